"""Step 4: detect the `Layout` of each sheet of answers. Start at `all_sheets.py`."""
