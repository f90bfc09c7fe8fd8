"""Files to a depot, with a folder for each step. `reading.py` runs them in order. Internal: call `read_depot`.

cells -> descriptions -> entries -> people -> questions -> answers, and then the other tables.
"""
