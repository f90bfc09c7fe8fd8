"""Step 7: turn the matched entries into each side's `Preferences`. Start at `preferences.py`."""
