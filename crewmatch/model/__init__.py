"""Depots, plans and ballots as frozen dataclasses, and the audit of a plan.

Internal: the public names are in `crewmatch.__all__`.
"""
