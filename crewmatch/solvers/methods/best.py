"""The method `best`: the plan with the lowest objective, proved."""

from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import exact
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome


def solve(problem: Problem, control: Control) -> Outcome | None:
    """Return the plan with the lowest objective, or None if there is no plan."""
    return exact.minimise(problem.seating, control, on_plan=control.report_outcome)
