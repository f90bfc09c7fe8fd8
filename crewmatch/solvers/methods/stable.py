"""The method `stable`: no blocking pair and, among such plans, the lowest objective."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crewmatch.languages import tr, tr_plural
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.errors import NoPlanError
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import exact
from crewmatch.solvers.engines.rotations import NOWHERE, Market, cheapest_stable, deferred_acceptance
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Budget, Outcome, total

_TIE_BREAKS = 12  # the most ways of breaking ties that are tried, as each takes a search of its own
_PAIRS_FOR_ALL_TIE_BREAKS = 1_500_000  # each looks at every pair, so a large depot gets fewer, down to two
_MOST_PAIRS_FOR_PROGRAMME = 1_500  # each adds a budget over all pairs, so the size grows as their square
# Nudges that break ties. Together they stay below 1, so that they never reorder ranks that differ.
_FOR_BEST_PARTNER = 0.5
_FOR_KEENER_PARTNER = 0.3
_BY_LOT = 0.1
_BY_LOT_AT_FIRST = 1e-6  # the first attempt leaves to chance only what the other nudges do not settle


def solve(problem: Problem, control: Control) -> Outcome | None:
    """Return the cheapest stable plan found, or None if there is no plan at all. Raise if none found is stable."""
    seating = problem.seating
    best_overall = problem.floor
    if best_overall is None:
        return None
    cost = problem.single_cost()
    reserve = len(problem.chiefs)
    columns = np.full(len(cost), reserve)
    unpinned = np.ones(len(cost), dtype=bool)
    for rule in problem.depot.rules_in_force:
        if rule.kind == "pin":
            columns[problem.row(rule.who)], unpinned[problem.row(rule.who)] = problem.column(rule.other), False
    seats = np.bincount(best_overall[unpinned], minlength=cost.shape[1])[:-1]
    strict = not _has_ties(problem, unpinned)
    fixed = int(seating.high.sum()) == len(cost) or int(seating.low.sum()) == len(cost)

    plans = []
    for market in _tie_broken_markets(problem, unpinned, seats, best_overall, strict):
        start = deferred_acceptance(market)
        if np.count_nonzero(start != NOWHERE) == seats.sum():
            chief_of = cheapest_stable(market, start, cost[unpinned])
            columns[unpinned] = np.where(chief_of == NOWHERE, reserve, chief_of)
            plans.append(columns.copy())
        if plans and control.should_stop():
            break
    if not plans:
        left_out = [problem.depot.stewards[index] for index in problem.stewards[unpinned][start == NOWHERE]]
        return _solve_with_empty_seat(problem, control, unpinned, left_out, strict and fixed)

    columns = min(plans, key=lambda plan: total(cost, plan))
    proved = (strict and fixed) or total(cost, columns) == total(cost, best_overall)
    sized = tr("Team sizes were free, so the stable plan takes those of the best overall plan.")
    tied = tr_plural(
        "Some ranks are tied. This is the best of {count} tie-break.",
        "Some ranks are tied. This is the best of {count} tie-breaks.",
        len(plans),
    )
    notes = (*(() if fixed else (sized,)), *(() if strict else (tied,)))
    return Outcome(columns, proved, cut_short=not proved and control.should_stop(), notes=notes)


def _has_ties(problem: Problem, unpinned: Mask) -> bool:
    """Whether anyone ranks equally two people whom they could get."""
    allowed = problem.seating.allowed[unpinned, :-1]
    for ranks, could_get in (problem.steward_ranks[unpinned], allowed), (problem.chief_ranks[unpinned].T, allowed.T):
        ordered = np.sort(np.where(could_get, ranks, 0), axis=1)
        if ((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] > 0)).any():
            return True
    return False


def _tie_broken_markets(
    problem: Problem, unpinned: Mask, seats: Ints, best_overall: Ints, strict: bool
) -> Iterator[Market]:
    """Yield the depot as a market with strict ranks, several times with different tie-breaks if it has ties.

    Pinned stewards take no part.
    """
    allowed = problem.seating.allowed[unpinned, :-1]
    by_chiefs, by_stewards = problem.chief_ranks[unpinned], problem.steward_ranks[unpinned]

    def market(steward_ranks: Ints | Floats, chief_ranks: Ints | Floats) -> Market:
        """Build a market from ranks with no ties, both as stewards by chiefs."""
        order = np.argsort(np.ascontiguousarray(chief_ranks.T), axis=1)
        standing = np.empty(order.shape, dtype=np.int32)
        np.put_along_axis(standing, order, np.arange(len(allowed), dtype=np.int32), axis=1)
        return Market(np.argsort(steward_ranks, axis=1), np.where(allowed, standing.T, len(allowed)), seats)

    if strict:
        yield market(by_stewards, by_chiefs)
        return
    rng = np.random.default_rng(problem.settings.seed)
    not_in_best = best_overall[unpinned, None] != np.arange(len(seats))
    for attempt in range(min(_TIE_BREAKS, max(2, _PAIRS_FOR_ALL_TIE_BREAKS // max(allowed.size, 1)))):
        # Among equals, favour the partner in the best plan, or whoever wants you more. Ranks differ by 1 or more.
        follow, favour = _FOR_BEST_PARTNER * (attempt % 3 != 2), _FOR_KEENER_PARTNER * (attempt % 3 != 1)
        nudge = follow * not_in_best + rng.random(allowed.shape) * (_BY_LOT if attempt else _BY_LOT_AT_FIRST)
        yield market(
            by_stewards + nudge + favour * by_chiefs / by_chiefs.max(initial=1),
            by_chiefs + nudge + favour * by_stewards / by_stewards.max(initial=1),
        )


def _solve_with_empty_seat(
    problem: Problem, control: Control, unpinned: Mask, left_out: list[str], certain: bool
) -> Outcome:
    """Find a stable plan by integer search after bans left a seat empty, or raise an error that names them.

    Deferred acceptance tried only some sizes and tie-breaks, and others may still give a stable plan.
    """
    if not certain and problem.seating.allowed.size <= _MOST_PAIRS_FOR_PROGRAMME:
        outcome = exact.minimise(replace(problem.seating, budgets=_no_blocking_budgets(problem, unpinned)), control)
        if outcome is not None:
            return replace(outcome, bounds={})  # which hold for stable plans only
        certain = True
    names = set(left_out)
    x_marks = problem.x_marks[np.isin(problem.x_marks[:, 0], [problem.row(name) for name in left_out])]
    forbidden = (rule for rule in problem.depot.rules_in_force if rule.kind == "forbid" and rule.who in names)
    bans = tuple(dict.fromkeys([*problem.as_rules(x_marks), *forbidden]))
    if certain:
        reason = tr(
            "There is no stable plan: the only free seats are with chiefs whom {stewards} cannot join.",
            stewards=words.listing(left_out),
        )
    else:
        reason = tr(
            "No stable plan was found, though one may exist: "
            "the only free seats are with chiefs whom {stewards} cannot join.",
            stewards=words.listing(left_out),
        )
    raise NoPlanError(words.sentences([reason, tr("Use the method 'best', 'wishes' or 'fair', or lift a ban.")]), bans)


def _no_blocking_budgets(problem: Problem, unpinned: Mask) -> tuple[Budget, ...]:
    """Return a budget for each pair that keeps it from being a blocking pair.

    Either the steward does as well elsewhere, or the chief has nobody they like less.
    """
    seating = problem.seating
    budgets = []
    for steward, chief in np.argwhere(seating.allowed[:, :-1] & unpinned[:, None]):
        spend = np.zeros(seating.allowed.shape, dtype=np.int32)
        spend[:, chief] = unpinned & (problem.chief_ranks[:, chief] > problem.chief_ranks[steward, chief])
        as_good = problem.steward_ranks[steward] <= problem.steward_ranks[steward, chief]
        spend[steward, :-1] -= as_good * int(seating.high[chief])
        budgets.append(Budget(spend, 0))
    return tuple(budgets)
