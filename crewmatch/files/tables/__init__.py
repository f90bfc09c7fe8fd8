"""Step 9: read the tables besides the answers: the staff list, sizes, skills, rules, criteria and rosters.

The staff list and the settings are read ahead of detection, which is given their result.
"""
