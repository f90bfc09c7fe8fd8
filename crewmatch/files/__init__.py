"""Read files into a depot, with a folder for each step. Start at `reading.py`, which runs them.

This package is internal: programs call `read_depot`. Each step imports only from those before it:

    cells -> blocks -> classification -> detection -> entries -> people -> checks -> answers -> tables

The steps after `cells` share the other modules here:

    layout.py         a table's orientation, header rows and column roles
    findings.py       notes, problems, and the manager's corrections
    keywords.py       what headers and titles mean
    job_titles.py     which side a job title means
    known_people.py   whether a text refers to a known person
    name_lists.py     splitting a cell of several names
    spelling.py       which name a slip may stand for
"""
