"""Listing each column's cheapest whole teams, by dynamic programming over the rows and their tallies."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.integer.programme import Programme
from crewmatch.solvers.engines.integer.tallies import Tallies

_CELLS_AT_ONCE = 4_000_000  # which bounds the memory used, and the wait for a stop
_MOST_SPLITS = 2  # one within another. Each can double the work, and three cheap couples in one column are rare


@dataclass(frozen=True)
class Teams:
    """A list of possible teams, each a column and its members."""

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
        """Add up a table of rows by columns over each team's members."""
        teams, rows = self.seats
        return np.bincount(teams, by_pair[rows, self.columns[teams]], len(self)).astype(float)

    def distinct(self) -> "Teams":
        """Drop the repeats."""
        return self[np.array(list({key: at for at, key in enumerate(self.keys())}.values()), dtype=np.int64)]

    def keys(self) -> list[tuple[int, bytes]]:
        """Return a value for each team by which to find it in a set."""
        return list(zip(self.columns.tolist(), map(bytes, np.packbits(self.members, axis=1)), strict=True))


def cheapest(
    programme: Programme, tallies: Tallies, prices: Floats, count: int, control: Control
) -> tuple[Teams, Floats]:
    """List about `count` valid teams for each column but the reserve, and the least that any other there would cost.

    `prices` is rows by columns. Only the pairs with a finite price are gone through, so fewer are quicker.
    """
    return _cheapest_kept_apart(
        programme, tallies, prices, np.arange(prices.shape[1] - 1), count, control, _MOST_SPLITS
    )


def _cheapest_kept_apart(
    programme: Programme, tallies: Tallies, prices: Floats, columns: Ints, count: int, control: Control, splits: int
) -> tuple[Teams, Floats]:
    """List the cheapest valid teams in some columns, looking again without either of two who are kept apart.

    The tallies know nothing of them, so where both are cheap, every team on a column's list may have both.
    """
    listed, others = _cheapest_by_tallies(programme, tallies, prices, columns, count, control)
    one, other = programme.apart.T
    meetings = listed.members[:, one] & listed.members[:, other]  # teams by `apart` rules
    in_column = np.zeros((prices.shape[1], len(one)), dtype=np.int64)
    np.add.at(in_column, listed.columns, meetings)
    teams = listed[~meetings.any(axis=1) & _within_quotas(programme, listed)]
    spoilt = np.flatnonzero(in_column.sum(axis=1) > count / 2)
    if not (splits and len(spoilt)):
        return teams, others
    again = np.full(len(others), np.inf)
    for rows in programme.apart[in_column[spoilt].argmax(axis=1)].T:
        without = prices.copy()
        without[rows, spoilt] = np.inf
        more, beyond = _cheapest_kept_apart(programme, tallies, without, spoilt, count, control, splits - 1)
        teams, again = teams + more, np.minimum(again, beyond)
    others[spoilt] = np.maximum(others, again)[spoilt]
    return teams.distinct(), others


def _cheapest_by_tallies(
    programme: Programme, tallies: Tallies, prices: Floats, columns: Ints, count: int, control: Control
) -> tuple[Teams, Floats]:
    """List the cheapest teams that the tallies allow in these columns, and the least that any other would cost."""
    is_offered = np.isfinite(prices)
    offers = is_offered.sum(axis=0)
    at_once = max(_CELLS_AT_ONCE // (max(int(offers[columns].max()), 1) * max(len(tallies.complete), count)), 1)
    teams = Teams(np.zeros(0, dtype=np.int64), np.zeros((0, len(prices)), dtype=bool))
    others = np.zeros(prices.shape[1] - 1)
    # Columns with about as many offers go together, as each batch takes as many turns as its longest.
    for batch in np.array_split(columns[np.argsort(offers[columns], kind="stable")], -(-len(columns) // at_once)):
        if control.should_stop():
            raise StoppedError
        rows = np.argsort(~is_offered[:, batch], axis=0, kind="stable")[: offers[batch].max()]
        turns = _Turns(rows, prices[rows, batch], programme.wanted[rows, batch])
        lacks_wish = np.asarray(programme.wanted[:, batch].any(axis=0))
        to_go = _costs_to_complete(tallies.after, tallies.complete[:, batch].T, turns, bool(lacks_wish.any()))
        joins, totals = _trace_cheapest(tallies.after, to_go, turns, lacks_wish, count)
        members = np.zeros((len(batch), count, len(prices)), dtype=bool)
        turn, column, team = np.nonzero(joins)
        members[column, team, rows[turn, column]] = True
        teams += Teams(np.repeat(batch, count), members.reshape(-1, len(prices)))[np.isfinite(totals).ravel()]
        others[batch] = totals.max(axis=1)
    return teams, others


@dataclass(frozen=True)
class _Turns:
    """The rows that are offered to some columns one after another. Each array is turns by columns."""

    rows: Ints
    prices: Floats
    wanted: Mask


def _costs_to_complete(after: Ints, complete: Mask, turns: _Turns, has_wishes: bool) -> Floats:
    """Return the least that completing a team costs from each state, by dynamic programming.

    Its axes are the next turn, whether the team still lacks a wish, the column and the tally.
    """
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


def _trace_cheapest(after: Ints, to_go: Floats, turns: _Turns, lacks_wish: Mask, count: int) -> tuple[Mask, Floats]:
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


def _within_quotas(programme: Programme, teams: Teams) -> Mask:
    """Mark the teams that meet every quota by the exact counts, which the tallies may have rounded."""
    valid = np.ones(len(teams), dtype=bool)
    owners, rows = teams.seats
    for quota in programme.quotas:
        held = np.bincount(owners, quota.counts[rows], len(teams))
        valid &= (quota.low[teams.columns] <= held) & (held <= quota.high[teams.columns])
    return valid
