"""Solving the integer programme to a proved optimum without writing down every pair.

The linear relaxation is solved on promising pairs, and pairs are added until none has a negative
reduced cost. That gives a lower bound, and for each pair the least that using it would add. A plan
found among the pairs that add little is optimal once every pair left out adds more than its gap.
"""

from dataclasses import dataclass, replace

import numpy as np

from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.integer.pulp_model import Form, Programme, Result, merge_groups, run
from crewmatch.solvers.engines.shortlist import lowest_in_rows, promising
from crewmatch.solvers.seating import Aim, Budget, Outcome, Seating, total

_PAIRS_EACH = 8
_NOISE = 1e-6


@dataclass(frozen=True)
class _Relaxation:
    result: Result
    pairs: Mask
    bound: float
    extra: Floats  # a plan that uses a pair costs at least `bound` plus this


def minimise(seating: Seating, control: Control, *, in_full: bool = False, first: bool = False) -> Outcome | None:
    """The best plan, or None if there is provably none.

    `in_full` hands HiGHS every pair at once. `first` settles for any plan.
    """
    stages, group = merge_groups(seating)
    allowed, budgets = stages[0].allowed, stages[0].budgets
    columns: Ints | None = None
    bounds: list[float] = []
    for stage in stages:
        stage = replace(stage, allowed=allowed, budgets=budgets)
        try:
            if in_full:
                result = run(stage, allowed, "integer", control)
            else:
                result, allowed = _shortcut(stage, columns, control, first)
        except StoppedError:
            result = Result(finished=False)
        if result.columns is None and columns is None:
            if result.finished:
                return None
            raise StoppedError
        columns = _cheaper(stage, columns, result.columns)
        assert columns is not None
        proved = result.finished and result.columns is not None and not first
        bounds.append(total(stage.cost, columns) if proved else float(np.ceil(result.bound - 1e-4)))
        if not proved:
            break
        budgets = (*budgets, Budget(stage.cost, total(stage.cost, columns)))
    assert columns is not None
    return Outcome(columns[group], proved, bounds[0])


def _shortcut(programme: Programme, known: Ints | None, control: Control, first: bool) -> tuple[Result, Mask]:
    """One stage's result, and the pairs that an equally good plan could use."""
    if not programme.allowed.any(axis=1).all():
        return Result(finished=True), programme.allowed
    pairs = promising(Aim(programme.cost), programme.allowed, _PAIRS_EACH)
    if known is not None:
        pairs[np.arange(len(known)), known] = True
    relaxed = _relax(programme, pairs, control)
    if relaxed is None:
        return Result(finished=True), programme.allowed
    rounded = relaxed.result.columns
    if relaxed.result.whole and rounded is not None and total(programme.cost, rounded) < relaxed.bound + 0.9:
        result = Result(True, rounded, bound=relaxed.bound)
    else:
        result = _branch(programme, relaxed, known, control, first)
    if result.columns is None:
        return result, programme.allowed
    return result, relaxed.extra <= total(programme.cost, result.columns) - relaxed.bound + 1e-3


def _branch(programme: Programme, relaxed: _Relaxation, best: Ints | None, control: Control, first: bool) -> Result:
    extra, bound = relaxed.extra, relaxed.bound
    wanted = 5 * len(extra)
    pairs = relaxed.pairs & (extra <= _smallest(extra, wanted))
    while True:
        below = np.inf if best is None else total(programme.cost, best) - 0.5
        result = run(programme, pairs, "integer", control, first, below)
        best = _cheaper(programme, best, result.columns)
        inside = min(below + 0.5, np.inf if result.finished and result.columns is None else result.bound)
        bound = max(bound, min(inside, relaxed.bound + extra[~pairs].min(initial=np.inf)))
        if not result.finished or (first and best is not None):
            return Result(False, best, bound=bound)
        # Costs are whole, so a better plan is better by at least 1.
        room = np.inf if best is None else total(programme.cost, best) - 1 - relaxed.bound + 1e-3
        missing = programme.allowed & (extra <= room) & ~pairs
        if not missing.any():
            return Result(True, best, bound=bound)
        wanted *= 4
        pairs = pairs | (missing & (extra <= _smallest(extra, wanted)))


def _relax(programme: Programme, pairs: Mask, control: Control) -> _Relaxation | None:
    """The linear relaxation over all allowed pairs, or None if even that has no solution."""
    relaxed = _price(programme, pairs, "linear", control)
    if relaxed is None:
        elastic = _price(programme, pairs, "elastic", control)
        assert elastic is not None
        if elastic.bound > 1e-4:
            return None
        relaxed = _price(programme, elastic.pairs, "linear", control)
    return relaxed or _price(programme, programme.allowed, "linear", control)


def _price(programme: Programme, pairs: Mask, form: Form, control: Control) -> _Relaxation | None:
    cost = programme.cost * (form == "linear")
    tie_break = np.random.default_rng(0).random(cost.shape) * _NOISE / cost.size
    while True:
        result = run(programme, pairs, form, control)
        if not result.finished:
            raise StoppedError
        if result.prices is None:
            return None
        reduced = np.where(programme.allowed, cost - result.prices, np.inf)
        lowest = reduced.min(axis=1)
        # The Lagrangian bound holds for any duals of the right sign, however loosely HiGHS solved.
        bound = result.bound + float(lowest.sum())
        extra = reduced - lowest[:, None]
        to_gain = np.where(pairs, extra, np.inf).min(axis=1).sum()
        # Costs are whole, so the last fraction of the bound is not worth another round.
        if (to_gain < 0.5) if form == "linear" else (to_gain < _NOISE or bound > 1e-4):
            return _Relaxation(result, pairs, bound, extra)
        # Near misses come too, or each round's new duals would ask for a few more of them.
        fresh = np.where(pairs, np.inf, extra + tie_break)
        pairs = pairs | lowest_in_rows(fresh, _PAIRS_EACH) & (fresh <= _smallest(fresh, 2 * len(fresh)))


def _smallest(values: Floats, count: int) -> float:
    finite = values[np.isfinite(values)]
    return float(np.partition(finite, count)[count] if count < len(finite) else finite.max())


def _cheaper(programme: Programme, *plans: Ints | None) -> Ints | None:
    found = [plan for plan in plans if plan is not None]
    return min(found, key=lambda plan: total(programme.cost, plan), default=None)
