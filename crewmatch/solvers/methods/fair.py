"""The method `fair`: the highest possible lowest satisfaction, then the lowest weighted sum of squared ranks."""

from dataclasses import replace

import numpy as np

from crewmatch.languages import tr_lazy
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.plan import Plan
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines import exact
from crewmatch.solvers.methods import wishes
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome, Seating

_WISHES_INSTEAD = tr_lazy(
    "Every plan gives someone a partner whom they left out, so the lowest satisfaction is 0% in all of them. "
    "This is the plan of Most wishes granted instead."
)


def solve(problem: Problem, control: Control) -> Outcome | None:
    """Return the fairest plan, or that of `wishes` if someone must get a partner whom they left out."""
    squares = problem.weigh(
        *(np.square(ranks, dtype=np.int64) for ranks in (problem.chief_ranks, problem.steward_ranks))
    )
    seating = replace(problem.seating, aims=squares)
    left_out = _left_out_pairs(problem) & seating.allowed
    if (found := _any_plan_without(left_out, seating, control)) is not None:
        return _maximise_lowest_satisfaction(seating, _pair_satisfaction(problem), found.columns, control)
    if left_out.any() and (instead := wishes.solve(problem, control)) is not None:
        return replace(instead, notes=(str(_WISHES_INSTEAD),))
    return None


def from_wishes(solved: Plan, problem: Problem, control: Control) -> Plan | None:
    """Return the fair plan without a second search, if it is the one that `wishes` has just found for this depot."""
    limited = control.within(problem.settings.time_limit)
    try:
        if _any_plan_without(_left_out_pairs(problem), problem.seating, limited) is not None:
            return None
    except StoppedError:
        return None
    return replace(solved, settings=problem.settings, notes=(str(_WISHES_INSTEAD), *solved.notes))


def _any_plan_without(pairs: Mask, seating: Seating, control: Control) -> Outcome | None:
    """Return some plan that has none of these pairs, or None if every plan has one."""
    return exact.minimise(replace(seating, allowed=seating.allowed & ~pairs), control, first=True)


def _maximise_lowest_satisfaction(seating: Seating, satisfaction: Floats, columns: Ints, control: Control) -> Outcome:
    """From any plan, bisect for the highest level that everyone can have, and find the best plan there."""
    levels = np.unique(satisfaction)

    def at_least(level: int) -> Seating:
        """Return the seating with only the pairs whose satisfaction reaches this level."""
        return replace(seating, allowed=seating.allowed & (satisfaction >= levels[level]))

    def level_of(plan: Ints) -> int:
        """Return the level of a plan's least satisfied pair."""
        return int(np.searchsorted(levels, satisfaction[np.arange(len(plan)), plan].min()))

    # Nobody can do better than with their best pair.
    ceiling = np.where(seating.allowed, satisfaction, 0).max(axis=1).min()
    highest = int(np.searchsorted(levels, ceiling))
    try:
        while (reached := level_of(columns)) < highest:
            if control.should_stop():
                raise StoppedError
            middle = (reached + highest + 1) // 2
            if found := exact.minimise(at_least(middle), control, first=True):
                columns = found.columns
            else:
                highest = middle - 1
        found = exact.minimise(at_least(reached), control)
    except StoppedError:
        return Outcome(columns, proved=False, cut_short=True)
    assert found is not None
    return replace(found, columns=min(found.columns, columns, key=seating.totals))


def _left_out_pairs(problem: Problem) -> Mask:
    """Mark the pairs, rows by columns, in which one of the two ranks others but not this partner."""
    by_chiefs, by_stewards = (
        (table.order <= 0) & table.has_ranking[:, None]
        for table in (problem.depot.by_chiefs, problem.depot.by_stewards)
    )
    return np.pad(problem.of_those_present(by_chiefs.T | by_stewards), ((0, 0), (0, 1)))


def _pair_satisfaction(problem: Problem) -> Floats:
    """Return the lower of the two people's satisfaction in each pair, as rows by columns.

    Those who ranked nobody do not count.
    """
    chiefs, stewards = problem.depot.by_chiefs, problem.depot.by_stewards
    rows, columns = problem.stewards[:, None], problem.chiefs
    lower = np.minimum(
        np.where(chiefs.has_ranking[problem.chiefs], chiefs.satisfaction(columns, rows), 1),
        np.where(stewards.has_ranking[problem.stewards, None], stewards.satisfaction(rows, columns), 1),
    )
    return np.pad(lower, ((0, 0), (0, 1)), constant_values=1)
