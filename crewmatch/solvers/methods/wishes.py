"""The method `wishes`: the fewest people without a wish, then the lowest objective, proved.

In a depot with colleagues or priority, their aims come between those two.
"""

from dataclasses import replace

from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import colleagues
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome


def solve(problem: Problem, control: Control) -> Outcome | None:
    """Return the plan with the fewest people without a wish, or None if there is no plan."""

    def report(so_far: Outcome) -> None:
        control.report_outcome(replace(so_far, aim="wishes"))

    outcome = colleagues.minimise(problem, problem.seating_for("wishes"), control, on_plan=report)
    return outcome and replace(outcome, aim="wishes")
