"""The check between guessing and the depot. What a description would get wrong becomes a question. See `check.py`.

Like the audit of a plan, it shares no code with what it checks: it has its own vocabulary, and its own way of
finding names in a cell. A column whose role the manager has set is never asked about.
"""
