"""`wishes`: the fewest people without a wish, then the lowest objective, proved."""

from dataclasses import replace

import numpy as np

from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import exact
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Aim, Outcome


def solve(problem: Problem, control: Control) -> Outcome | None:
    aims = problem.moves_first(without_wish(problem), *problem.unruled.aims)
    return exact.minimise(replace(problem.seating, aims=aims), control)


def without_wish(problem: Problem) -> Aim:
    """The number of people without a wish, short of chiefs whose wishes are all absent, as no plan changes that."""
    depot, top = problem.depot, problem.settings.top
    reserve = (0, 0), (0, 1)
    granted = np.pad(problem.of_those_present(depot.by_stewards.wishes(top)), reserve)
    missed = depot.by_stewards.answered[problem.stewards, None] & ~granted
    return Aim(missed.astype(np.int8), wanted=np.pad(problem.of_those_present(depot.by_chiefs.wishes(top).T), reserve))
