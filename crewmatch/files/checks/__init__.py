"""Step 7: check each layout, and ask the manager about what it may get wrong. Start at `all_checks.py`.

Like the audit of a plan, it shares no code with what it checks: it has its own keywords, and its own way of finding
names in a cell. A column whose role the manager has set is never asked about.
"""
