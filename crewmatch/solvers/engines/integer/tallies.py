"""Lists the tallies of a team: the running totals of its seats and of each quota as rows join it.

Small teams have few such tallies, however many teams there are, so dynamic programming can go through them all.
"""

from dataclasses import dataclass

import numpy as np

from crewmatch.model.arrays import Ints, Mask
from crewmatch.solvers.engines.integer.programme import Programme, from_seating
from crewmatch.solvers.seating import Quota, Seating

_MOST_SEATS = 10  # larger teams meet an average so easily that on trial depots the search among pairs was quicker
_MOST_CELLS = 40_000_000  # pairs times tallies. A pass over so many takes about a quarter of a second
_MOST_SUMS = 300_000  # of a tally and a kind of row, which take about as long to sort
_GRADES = (64, 32, 16, 8)  # that a quota's counts are rounded to, finest first. Fewer say little about a team


@dataclass(frozen=True)
class Tallies:
    """A table of the running totals that a team can have: which follows which, and which make a valid team.

    The first is the empty team's, and the last stands for all that can no longer meet the quotas.
    """

    after: Ints  # rows by tallies: the tally once the row has joined
    complete: Mask  # tallies by teams' columns. Every valid team ends on one, as may others if counts were rounded


def of(programme: Programme) -> Tallies | None:
    """Return the tallies, as finely as is quick to go through, or None if there are too many even in rough grades."""
    seats = int(programme.sizes.high[:-1].max(initial=0))
    if not 0 < seats <= _MOST_SEATS:
        return None
    for grades in _GRADES:
        quotas = [programme.sizes, *(_rounded(quota, grades, seats) for quota in programme.quotas)]
        if tallies := _reachable_tallies(quotas, _MOST_CELLS // programme.allowed.size):
            return tallies
    return None


def misfits(seating: Seating) -> Ints:
    """Return the stewards whom no choice of teammates brings within the quotas, if the reserve cannot hold them all.

    Any such steward proves that there is no plan, which the relaxation over pairs is blind to. It may miss some,
    and looks only under an average.
    """
    if not seating.has_average or (tallies := of(programme := from_seating(seating))) is None:
        return np.zeros(0, dtype=np.int64)
    can_complete = np.asarray(tallies.complete.any(axis=1))
    for after in tallies.after:
        can_complete = can_complete | can_complete[after]
    stewards = np.flatnonzero(~can_complete[tallies.after[programme.row_of, 0]])
    return stewards if len(stewards) > seating.high[-1] else stewards[:0]


def _rounded(quota: Quota, grades: int, seats: int) -> Quota:
    """Return a quota with coarser counts, and limits that any team within the quota still meets."""
    unit = max(-(-int(np.ptp(quota.counts)) // grades), 1)
    counts, lost = np.divmod(quota.counts, unit)
    return Quota(counts, -((seats * lost.max() - quota.low) // unit), quota.high // unit)


def _reachable_tallies(quotas: list[Quota], most: int) -> Tallies | None:
    """List the tallies that could still lead to a valid team, or return None if there are over `most`."""
    kinds, kind_of = np.unique(np.column_stack([quota.counts for quota in quotas]), axis=0, return_inverse=True)
    low, high = (np.column_stack(each)[:-1] for each in zip(*((each.low, each.high) for each in quotas), strict=True))
    staffed = high[:, 0] > 0
    lowest, highest = low[staffed].min(axis=0), high[staffed].max(axis=0)
    per_seat = kinds[kinds[:, 0] > 0] / kinds[kinds[:, 0] > 0, :1]
    rise, fall = per_seat.max(axis=0, initial=0), per_seat.min(axis=0, initial=0)
    # Past a minimum that has no maximum, one count is as good as another.
    only_minimum = (fall == 0) & (high[staffed].min(axis=0) >= rise * highest[0])
    only_minimum[0] = False
    enough = np.where(only_minimum, low.max(axis=0, initial=0), np.iinfo(np.int64).max)

    found, after = [(0,) * len(quotas)], []
    numbers = {found[0]: 0}
    for tally in found:  # which grows meanwhile
        if len(found) > min(most, _MOST_SUMS // len(kinds)):
            return None
        sums = np.minimum(kinds + tally, enough)
        free = highest[0] - sums[:, :1]
        hopeful = (free >= 0) & (sums + free * rise > lowest - 0.5) & (sums + free * fall < highest + 0.5)
        following = np.full(len(kinds), -1)
        for kind in np.flatnonzero(hopeful.all(axis=1)).tolist():
            reached = tuple(sums[kind].tolist())
            following[kind] = numbers.setdefault(reached, len(found))
            if len(numbers) > len(found):
                found.append(reached)
        after.append(following)
    totals = np.array(found)[:, None]
    complete = ((low <= totals) & (totals <= high)).all(axis=2)
    return Tallies(
        np.vstack([*after, np.full(len(kinds), -1)]).T[kind_of.ravel()],
        np.vstack([complete, np.zeros(len(low), dtype=bool)]),
    )
