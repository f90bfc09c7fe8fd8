"""Step 6: work out which person each name means. Start at `matching.py`.

Two people are never merged, and a near miss is asked about rather than accepted.
"""
