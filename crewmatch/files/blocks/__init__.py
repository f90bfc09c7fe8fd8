"""Step 2: find the tables on sheets that are laid out for printing.

`tables.py` makes clean tables for the depot's other readers, and `answer_sheets.py` makes sheets for detection.
Both start from `typed_lines.py` and `cutting.py`, and share `headers.py` and `printed_lines.py`.
"""
