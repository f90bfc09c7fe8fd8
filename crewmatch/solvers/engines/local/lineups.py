"""Arrays of teams, each a column with some rows in it, and the sums over their members that pricing needs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from crewmatch.model.arrays import Floats, Ints
from crewmatch.solvers.seating import with_colleague


class Lineups(Protocol):
    """Any two-dimensional array of teams that can add up values over each team's members.

    Every sum has that array's shape.
    """

    @property
    def columns(self) -> Ints:
        """The seating's column for each place along the array's last axis."""

    def sum_of_rows(self, values: Floats) -> Floats:
        """Add up the members' `values`, which has one for each row."""

    def sum_of_pairs(self, values: Floats) -> Floats:
        """Add up the members' `values` in the team's own column. `values` is rows by columns."""

    def count_meetings(self, couples: Ints) -> Floats:
        """Count the `couples`, two rows on each line, that have both of their rows in the team."""

    def count_with_colleague(self, colleagues: Ints) -> Floats:
        """Count the members who name another member. `colleagues` has a row and one that it names on each line."""


@dataclass(frozen=True)
class PlanTeams:
    """The teams of some whole plans, as `Lineups` of plans by columns."""

    plans: Ints  # plans by rows: the column of each row
    width: int

    @property
    def columns(self) -> Ints:
        return np.arange(self.width)

    def sum_of_rows(self, values: Floats) -> Floats:
        """Add up the members' values for each team of each plan."""
        return self._add_up(self._teams, np.broadcast_to(values, self.plans.shape))

    def sum_of_pairs(self, values: Floats) -> Floats:
        """Add up the members' values in their own column for each team of each plan."""
        return self._add_up(self._teams, values.take(self.plans + np.arange(0, values.size, self.width)))

    def count_meetings(self, couples: Ints) -> Floats:
        """Count the couples who are both in the team, for each team of each plan."""
        one, other = self._teams[:, couples[:, 0]], self._teams[:, couples[:, 1]]
        return self._add_up(one, (one == other).astype(float))

    def count_with_colleague(self, colleagues: Ints) -> Floats:
        """Count the members who name another member, for each team of each plan."""
        return self._add_up(self._teams, with_colleague(self.plans, colleagues).astype(float))

    @cached_property
    def _teams(self) -> Ints:
        """Plans by rows: each row's team, numbered on from one plan to the next."""
        return self.plans + np.arange(len(self.plans))[:, None] * self.width

    def _add_up(self, teams: Ints, values: Floats) -> Floats:
        """Sum the `values` by their numbers in `teams`, into plans by columns."""
        sums = np.bincount(teams.ravel(), values.ravel(), len(self.plans) * self.width)
        return sums.astype(float, copy=False).reshape(-1, self.width)


@dataclass(frozen=True)
class Exchanges:
    """The teams that putting each block of rows into each hole would make: blocks by holes.

    A hole is what a block leaves when it is lifted out, so block 3 in hole 3 is a team as it was.
    """

    columns: Ints  # for each hole
    blocks: Ints  # blocks by places: the rows, with -1 for an empty place
    staying: Ints  # the rows that stay beside a hole
    beside: Ints  # for each of those, which hole
    height: int  # the number of rows in the seating

    def sum_of_rows(self, values: Floats) -> Floats:
        """Add up the members' values for each block in each hole."""
        in_blocks: Floats = np.where(self.blocks >= 0, values[self.blocks], 0).sum(axis=1)
        return in_blocks[:, None] + np.bincount(self.beside, values[self.staying], len(self.columns))

    def sum_of_pairs(self, values: Floats) -> Floats:
        """Add up the members' values in their own column for each block in each hole."""
        sums = np.zeros((len(self.columns), values.shape[1]))
        for rows in self.blocks.T:
            lines = values.take(rows, axis=0)
            lines[rows < 0] = 0
            sums += lines
        stays = values[self.staying, self.columns[self.beside]]
        return sums.take(self.columns, axis=1) + np.bincount(self.beside, stays, len(self.columns))

    def count_meetings(self, couples: Ints) -> Floats:
        """Count the couples who are both in the team, for each block in each hole."""
        holes = len(self.columns)
        blocks, beside = self._block_of[couples], self._hole_of[couples]

        def both_in(places: Ints) -> Floats:
            """Count, for each block or hole, the couples with both rows there. `places` is couples by 2."""
            return np.bincount(places[(places[:, 0] == places[:, 1]) & (places[:, 0] >= 0), 0], minlength=holes) * 1.0

        meetings = both_in(blocks)[:, None] + both_in(beside)
        block, hole = blocks.max(axis=1), beside.max(axis=1)
        one_in_each = (block >= 0) & (hole >= 0)
        np.add.at(meetings, (block[one_in_each], hole[one_in_each]), 1)
        return meetings

    def count_with_colleague(self, colleagues: Ints) -> Floats:
        """Count the members who name another member, for each block in each hole."""
        holes, (rows, named) = len(self.columns), colleagues.T

        def count(own: Ints, other: Ints) -> Floats:
            """Count those in one part of a team, block or hole, as (own part, other part). Both give each row's."""
            is_settled = np.zeros(self.height + 1, dtype=bool)
            is_settled[rows[(own[rows] >= 0) & (own[rows] == own[named])]] = True
            across = (own[rows] >= 0) & (other[named] >= 0) & ~is_settled[rows]
            # Two colleagues in the same part count once.
            row, part = np.divmod(np.unique(rows[across] * holes + other[named[across]]), holes)
            counts = np.bincount(own[row] * holes + part, minlength=holes * holes).reshape(holes, holes)
            return counts + np.bincount(own[np.flatnonzero(is_settled)], minlength=holes)[:, None] * 1.0

        return count(self._block_of, self._hole_of) + count(self._hole_of, self._block_of).T

    @cached_property
    def _block_of(self) -> Ints:
        """For each row, the block that it is lifted in, or -1."""
        block_of = np.full(self.height + 1, -1)  # the extra place takes the empty ones
        block_of[self.blocks] = np.arange(len(self.blocks))[:, None]
        return block_of

    @cached_property
    def _hole_of(self) -> Ints:
        """For each row, the hole that it stays beside, or -1."""
        hole_of = np.full(self.height, -1)
        hole_of[self.staying] = self.beside
        return hole_of
