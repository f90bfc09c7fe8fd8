"""Files to a depot, with a folder for each step. Start at `reading.py`, which runs them. Internal: call `read_depot`.

    cells -> descriptions -> entries -> people -> questions -> answers, and then the other tables

`opening.py` sorts the sheets first. The other modules here are what the steps share:

    description.py   the only thing that guessing hands on
    findings.py      notes, problems, and the manager's replies to them
    labels.py        what headers mean
    mentions.py      how a table refers to a person
    name_lists.py    several names in one cell
    spelling.py      which name a slip may stand for
"""
