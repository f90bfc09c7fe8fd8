"""`fair`: the highest possible lowest satisfaction, then the lowest weighted sum of squared ranks."""

from dataclasses import replace

import numpy as np

from crewmatch.model.arrays import Floats, Ints
from crewmatch.solvers import best
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome, Seating, total


def solve(problem: Problem, control: Control) -> Outcome | None:
    squares = problem.weigh(
        *(np.square(ranks, dtype=np.int64) for ranks in (problem.chief_ranks, problem.steward_ranks))
    )
    seating = replace(problem.seating, costs=squares)
    satisfaction = _satisfaction(problem)
    levels = np.unique(satisfaction)

    def at_least(level: int) -> Seating:
        return replace(seating, allowed=seating.allowed & (satisfaction >= levels[level]))

    def level_of(columns: Ints) -> int:
        return int(np.searchsorted(levels, satisfaction[np.arange(len(columns)), columns].min()))

    found = best.minimise(seating, control, first=True)
    if found is None:
        return None
    # Nobody can do better than with their best pair.
    ceiling = np.where(seating.allowed, satisfaction, 0).max(axis=1).min()
    columns, highest = found.columns, int(np.searchsorted(levels, ceiling))
    try:
        while (reached := level_of(columns)) < highest:
            if control.should_stop():
                raise StoppedError
            middle = (reached + highest + 1) // 2
            if found := best.minimise(at_least(middle), control, first=True):
                columns = found.columns
            else:
                highest = middle - 1
        found = best.minimise(at_least(reached), control)
    except StoppedError:
        return Outcome(columns, proved=False)
    assert found is not None
    if total(squares[0], found.columns) <= total(squares[0], columns):
        columns = found.columns
    return Outcome(columns, found.proved)


def _satisfaction(problem: Problem) -> Floats:
    """For each pair, that of the less satisfied of the two. Those who ranked nobody do not count."""
    chiefs, stewards = problem.depot.by_chiefs, problem.depot.by_stewards
    rows, columns = problem.stewards[:, None], problem.chiefs
    lower = np.minimum(
        np.where(chiefs.answered[problem.chiefs], chiefs.satisfaction(columns, rows), 1),
        np.where(stewards.answered[problem.stewards, None], stewards.satisfaction(rows, columns), 1),
    )
    return np.pad(lower, ((0, 0), (0, 1)), constant_values=1)
