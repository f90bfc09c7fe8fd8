"""Cutting planes: constraints that every plan meets anyway, but that the linear relaxation would break.

The relaxation is weak around stewards who stay together, as it fills a team of three with one and a half
pairs. It is weak too where a team needs three things, which three halves of people with two each can supply.
Every cut comes from a knapsack: a sum of whole counts over one column that has an upper limit.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from crewmatch.model.arrays import Floats, Ints
from crewmatch.solvers.engines.integer.constraints import Constraint, Constraints
from crewmatch.solvers.engines.integer.programme import Programme
from crewmatch.solvers.seating import Quota

_WORTH_CUTTING = 0.01  # a smaller violation barely moves the bound
_MOST_COMBINED = 5  # minimums that are tried in twos and threes, as a long list of skills would be slow
_NOISE = 1e-6  # in HiGHS's solution, which is no violation


def tightened(programme: Programme) -> Programme:
    """Return a programme with the same plans, in which no group counts for more than a quota's minimum."""
    return replace(programme, quotas=tuple(_capped(quota) for quota in programme.quotas))


def violated(programme: Programme, shares: Floats) -> Constraints:
    """Return the cuts and `apart` rules that the relaxation's `shares`, rows by columns, break."""
    meetings = programme.kept_apart(shares > 0)
    broken = np.bincount(meetings.owners, shares.ravel()[meetings.pairs], len(meetings)) > 1 + _NOISE
    found = [each for each, is_broken in zip(meetings, broken, strict=True) if is_broken]
    is_split = (shares > _WORTH_CUTTING) & (shares < 1 - _WORTH_CUTTING)
    for column in np.flatnonzero(is_split.any(axis=0)).tolist():
        in_column = shares[:, column].copy()
        for counts, room in _knapsacks(programme, column):
            for weights, most in _knapsack_cuts(counts, room, in_column):
                if (weights * in_column).sum() > most + _WORTH_CUTTING:
                    rows = np.flatnonzero((weights != 0) & programme.allowed[:, column])
                    found.append(Constraint(rows * shares.shape[1] + column, weights[rows], -np.inf, most))
    return Constraints.of(found)


def _capped(quota: Quota) -> Quota:
    """Return the quota with its counts capped at its minimum, if it has no maximum that could bind."""
    if quota.counts.min() < 0 or quota.high.min() < quota.counts.sum():
        return quota
    return replace(quota, counts=np.minimum(quota.counts, max(quota.low.max(), 0)))


def _knapsacks(programme: Programme, column: int) -> Iterator[tuple[Ints, int]]:
    """Yield the upper limits that hold in a column, each as a count for each row and the most that they sum to.

    They are each quota's maximum, seats included; any three minimums added up; and the seats that one or two minimums
    leave.
    """
    for quota in (programme.sizes, *programme.quotas):
        yield quota.counts, int(quota.high[column])
    minimums = [(quota.counts, int(quota.low[column])) for quota in programme.quotas if quota.low[column] > 0]
    if programme.wanted[:, column].any():
        minimums.append((programme.wanted[:, column].astype(np.int64), 1))
    few = minimums[-_MOST_COMBINED:]
    for three in combinations(few, 3):
        yield -np.sum([counts for counts, _ in three], axis=0), -sum(low for _, low in three)
    for some in (*combinations(minimums, 1), *combinations(few, 2)):
        yield (
            programme.sizes.counts - sum(counts for counts, _ in some),
            int(programme.sizes.high[column]) - sum(low for _, low in some),
        )


def _knapsack_cuts(counts: Ints, room: int, shares: Floats) -> Iterator[tuple[Ints, int]]:
    """Yield a rounding cut and a cover cut, each as weights and a limit, from `counts` that sum to `room` or less."""
    # An odd seat is of no use to a pair.
    yield counts // 2, room // 2
    # A cover. Take any room - 1 rows that count 1, all that count more less 1 each, and all that count below 0.
    # With none of the second kind chosen that is room - 1 at most, and each of them leaves 1 of the room uncounted.
    if room > 0:
        singles = np.flatnonzero((counts == 1) & (shares > 0))
        weights = counts - (counts > 0)
        weights[singles[np.argsort(-shares[singles], kind="stable")[: room - 1]]] = 1
        yield weights, room - 1
