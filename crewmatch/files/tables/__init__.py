"""The tables besides the preferences: the staff list, sizes, skills, rules, settings and rosters."""
