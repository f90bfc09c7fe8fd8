"""Step 5: follow each layout to list who gave what to whom, with names as written. Start at `extraction.py`."""
