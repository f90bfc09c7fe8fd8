"""Step 1: turn a file's bytes into sheets of text cells, within stated limits. Start at `sheets.py`."""
