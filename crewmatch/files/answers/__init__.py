"""What each person said about the other side, as ranks. Start at `preferences.py`."""
