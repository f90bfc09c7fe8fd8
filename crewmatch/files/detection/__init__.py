"""Step 3: detect the `Layout` of each sheet of answers. Start at `all_sheets.py`."""
