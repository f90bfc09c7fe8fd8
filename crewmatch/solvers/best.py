"""`best`: the lowest objective, proved."""

from crewmatch.solvers import flow
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome, Seating, total


def solve(problem: Problem, control: Control) -> Outcome | None:
    return minimise(problem.seating, control)


def minimise(seating: Seating, control: Control, first: bool = False) -> Outcome | None:
    """The cheapest plan, or None if there is none. With `first`, any plan will do."""
    columns = flow.cheapest(seating)
    if columns is None:
        return None
    if seating.meets_side_rules(columns):
        return Outcome(columns, True, tuple(total(cost, columns) for cost in seating.costs))
    from crewmatch.solvers import integer  # PuLP and HiGHS are slow to load, and most depots need neither

    return integer.minimise(seating, control, first=first)
