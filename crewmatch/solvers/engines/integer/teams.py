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
    """List up to `count` valid teams for each column but the reserve, and the least that any other there would cost.

    `prices` is rows by columns. Only the pairs with a finite price are gone through, so fewer are quicker.
    """
    width, is_offered = prices.shape[1] - 1, np.isfinite(prices[:, :-1])
    offers = is_offered.sum(axis=0)
    in_turn = np.argsort(~is_offered, axis=0, kind="stable")  # for each column, the rows on offer come first
    at_once = max(_CELLS_AT_ONCE // (max(int(offers.max()), 1) * max(len(tallies.complete), count)), 1)
    teams, others = Teams(np.zeros(0, dtype=np.int64), np.zeros((0, len(prices)), dtype=bool)), np.zeros(width)
    # Columns with about as many offers go together, as each batch takes as many turns as its longest.
    for columns in np.array_split(np.argsort(offers, kind="stable"), -(-width // at_once)):
        if control.should_stop():
            raise StoppedError
        rows = in_turn[: offers[columns].max(), columns]
        turns = _Turns(rows, prices[rows, columns], programme.wanted[rows, columns])
        lacks_wish = np.asarray(programme.wanted[:, columns].any(axis=0))
        to_go = _to_go(tallies.after, tallies.complete[:, columns].T, turns, bool(lacks_wish.any()))
        joins, totals = _follow(tallies.after, to_go, turns, lacks_wish, count)
        members = np.zeros((len(columns), count, len(prices)), dtype=bool)
        turn, column, team = np.nonzero(joins)
        members[column, team, rows[turn, column]] = True
        listed = Teams(np.repeat(columns, count), members.reshape(-1, len(prices)))[np.isfinite(totals).ravel()]
        teams += listed[_valid(programme, listed)]
        others[columns] = totals.max(axis=1)
    return teams, others


@dataclass(frozen=True)
class _Turns:
    """The rows that are offered to some columns one after another. Each array is turns by columns."""

    rows: Ints
    prices: Floats
    wanted: Mask


def _to_go(after: Ints, complete: Mask, turns: _Turns, has_wishes: bool) -> Floats:
    """Return the least that completing a team costs: by the next turn, whether it lacks a wish, column and tally."""
    to_go = np.empty((len(turns.rows) + 1, 1 + has_wishes, *complete.shape))
    to_go[-1] = np.inf
    to_go[-1, 0][complete] = 0
    after = after % complete.shape[1]
    first_tally = np.arange(0, complete.size, complete.shape[1])[:, None]
    for turn in reversed(range(len(turns.rows))):
        later = to_go[turn + 1]
        joined = later.reshape(len(later), -1).take(after[turns.rows[turn]] + first_tally, axis=1)
        granted = np.flatnonzero(turns.wanted[turn])
        joined[-1][granted] = joined[0][granted]
        joined += turns.prices[turn, :, None]
        np.minimum(later, joined, out=to_go[turn])
    return to_go


def _follow(after: Ints, to_go: Floats, turns: _Turns, lacks_wish: Mask, count: int) -> tuple[Mask, Floats]:
    """Trace the `count` cheapest teams. As `to_go` is exact, keeping so many beginnings loses none of them.

    Returns who joins, as turns by columns by teams, and the totals, as columns by teams.
    """
    columns = np.arange(len(lacks_wish))[:, None]
    spent = np.full((len(columns), count), np.inf)
    spent[:, 0] = 0
    tally = np.zeros(spent.shape, dtype=np.int64)
    lacking = tally + lacks_wish[:, None]
    choices = []
    for turn, rows in enumerate(turns.rows):
        spent = np.concatenate([spent, spent + turns.prices[turn, :, None]], axis=1)
        tally = np.concatenate([tally, after[rows[:, None], tally]], axis=1)
        lacking = np.concatenate([lacking, lacking * ~turns.wanted[turn, :, None]], axis=1)
        # A stable sort, as a partition may break ties differently from one processor to the next.
        kept = np.argsort(spent + to_go[turn + 1][lacking, columns, tally], axis=1, kind="stable")[:, :count]
        flat = kept + 2 * count * columns
        spent, tally, lacking = spent.take(flat), tally.take(flat), lacking.take(flat)
        choices.append(kept.astype(np.int32))
    joins, at = np.zeros((len(turns.rows), *spent.shape), dtype=bool), np.arange(count)
    for turn in reversed(range(len(turns.rows))):
        choice = choices[turn][columns, at]
        joins[turn] = choice >= count
        at = choice - count * joins[turn]
    return joins, spent + to_go[-1][lacking, columns, tally]


def _valid(programme: Programme, teams: Teams) -> Mask:
    """By what the tallies leave out: the exact counts, and who is kept apart."""
    one, other = programme.apart.T
    valid = np.asarray(~(teams.members[:, one] & teams.members[:, other]).any(axis=1))
    owners, rows = teams.seats
    for quota in programme.quotas:
        held = np.bincount(owners, quota.counts[rows], len(teams))
        valid &= (quota.low[teams.columns] <= held) & (held <= quota.high[teams.columns])
    return valid
