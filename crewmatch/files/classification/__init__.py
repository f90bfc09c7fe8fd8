"""Step 3: sort sheets into possible answers and the depot's other tables. Start at `opened_files.py`."""
