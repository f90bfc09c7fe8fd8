"""Step 2: find the tables on sheets that are laid out for printing. Start at `tables.py`.

`cutting.py` cuts a sheet into blocks, and `printed_lines.py` knows the lines that are no data. `tables.py` makes clean
tables of the blocks for the depot's other tables, and `answer_sheets.py` makes sheets of them for detection.
"""
