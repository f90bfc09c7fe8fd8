"""Step 8: turn the matched entries into each side's `Preferences`. Start at `preferences.py`."""
