"""Who each name is. Two people are never merged, and a near miss is never guessed. Start at `matching.py`."""
