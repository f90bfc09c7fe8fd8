"""The solvers, which turn a depot into a plan.

`methods/` has what a user can choose, and `engines/` the algorithms behind it. Internal: call `crewmatch.solve`.
"""
