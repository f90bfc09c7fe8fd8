"""Listing each column's cheapest whole teams, by dynamic programming over the rows and their tallies."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.integer.programme import Programme
from crewmatch.solvers.engines.integer.tallies import Tallies

_CELLS_AT_ONCE = 4_000_000  # which bounds the memory used, and the wait for a stop


@dataclass(frozen=True)
class Teams:
    columns: Ints
    members: Mask  # teams by rows

    def __len__(self) -> int:
        return len(self.columns)

    def __add__(self, more: "Teams") -> "Teams":
        return Teams(np.append(self.columns, more.columns), np.vstack([self.members, more.members]))

    def __getitem__(self, which: Ints | Mask) -> "Teams":
        return Teams(self.columns[which], self.members[which])

    @cached_property
    def seats(self) -> tuple[Ints, Ints]:
        """The team and the row of each member, team by team."""
        return np.divmod(np.flatnonzero(self.members), self.members.shape[1])

    def sums(self, by_pair: Ints | Floats | Mask) -> Floats:
        teams, rows = self.seats
        return np.bincount(teams, by_pair[rows, self.columns[teams]], len(self)).astype(float)

    def keys(self) -> list[tuple[int, bytes]]:
        return list(zip(self.columns.tolist(), map(bytes, np.packbits(self.members, axis=1)), strict=True))


def cheapest(
    programme: Programme, tallies: Tallies, prices: Floats, count: int, control: Control
) -> tuple[Teams, Floats]:
    """Up to `count` valid teams for each column but the reserve, and the least that any other there would cost."""
    width = prices.shape[1] - 1
    at_once = max(_CELLS_AT_ONCE // (len(prices) * max(len(tallies.complete), count)), 1)
    teams, others = Teams(np.zeros(0, dtype=np.int64), np.zeros((0, len(prices)), dtype=bool)), np.zeros(width)
    for columns in np.array_split(np.arange(width), -(-width // at_once)):
        if control.should_stop():
            raise StoppedError
        price, wanted = prices[:, columns], programme.wanted[:, columns]
        to_go = _to_go(tallies.after, tallies.complete[:, columns], price, wanted)
        members, totals = _follow(tallies.after, to_go, price, wanted, count)
        listed = Teams(np.repeat(columns, count), members)[np.isfinite(totals).ravel()]
        teams += listed[_valid(programme, listed)]
        others[columns] = totals.max(axis=1)
    return teams, others


def _to_go(after: Ints, complete: Mask, prices: Floats, wanted: Mask) -> Floats:
    """The least that completing a team costs: by the next row, whether it still lacks a wish, tally and column."""
    to_go = np.empty((len(prices) + 1, 1 + int(wanted.any()), *complete.shape))
    to_go[-1] = np.inf
    to_go[-1, 0][complete] = 0
    for row in reversed(range(len(prices))):
        joined = to_go[row + 1].take(after[row], axis=1)
        granted = np.flatnonzero(wanted[row])
        joined[-1][:, granted] = joined[0][:, granted]
        joined += prices[row]
        np.minimum(to_go[row + 1], joined, out=to_go[row])
    return to_go


def _follow(after: Ints, to_go: Floats, prices: Floats, wanted: Mask, count: int) -> tuple[Mask, Floats]:
    """The members and the totals. As `to_go` is exact, keeping the best `count` beginnings loses none of the best."""
    columns = np.arange(prices.shape[1])[:, None]
    spent = np.full((len(columns), count), np.inf)
    spent[:, 0] = 0
    tally = np.zeros(spent.shape, dtype=np.int64)
    lacking = tally + np.reshape(wanted.any(axis=0), (-1, 1))
    choices = []
    for row in range(len(prices)):
        spent = np.concatenate([spent, spent + prices[row, :, None]], axis=1)
        tally = np.concatenate([tally, after[row][tally]], axis=1)
        lacking = np.concatenate([lacking, lacking * ~wanted[row, :, None]], axis=1)
        # A stable sort, as a partition may break ties differently from one processor to the next.
        kept = np.argsort(spent + to_go[row + 1][lacking, tally, columns], axis=1, kind="stable")[:, :count]
        flat = kept + 2 * count * columns
        spent, tally, lacking = spent.take(flat), tally.take(flat), lacking.take(flat)
        choices.append(kept.astype(np.int32))
    members, at = np.zeros((len(prices), *spent.shape), dtype=bool), np.arange(count)
    for row in reversed(range(len(prices))):
        choice = choices[row][columns, at]
        members[row] = choice >= count
        at = choice - count * members[row]
    return members.reshape(len(prices), -1).T, spent + to_go[-1][lacking, tally, columns]


def _valid(programme: Programme, teams: Teams) -> Mask:
    """By what the tallies leave out: the exact counts, and who is kept apart."""
    one, other = programme.apart.T
    valid = np.asarray(~(teams.members[:, one] & teams.members[:, other]).any(axis=1))
    owners, rows = teams.seats
    for quota in programme.quotas:
        held = np.bincount(owners, quota.counts[rows], len(teams))
        valid &= (quota.low[teams.columns] <= held) & (held <= quota.high[teams.columns])
    return valid
