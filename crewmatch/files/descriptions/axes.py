"""The sheets that may be preferences, and the ways in which each could say who is answering."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.description import IDENTITY, Override, Role, Whose
from crewmatch.files.descriptions.glance import Glance
from crewmatch.files.descriptions.identity import heads_names, name_columns, searchable, surname_column, tag_columns
from crewmatch.files.mentions import Known, signatures

_HEADINGS = 4  # a column's header is among so many of its first texts
_LONGEST_LIST_DOWN = 20_000
_QUICK_TO_TURN = 200  # rows


@dataclass(frozen=True, eq=False)
class Axis:
    """A column that may hold the names of those who answer, with the columns that say more about them."""

    glance: Glance
    column: int | None  # None where no column says who answered
    roles: Mapping[int, Role]

    @property
    def sheet(self) -> Sheet:
        return self.glance.sheet

    @cached_property
    def heading_row(self) -> int:
        """The last row at the top that heads this column as names, or -1."""
        rows = [] if self.column is None else np.flatnonzero(self.glance.codes[:, self.column])[:_HEADINGS].tolist()
        return max((row for row in rows if heads_names(self.sheet.text(row, self.column or 0))), default=-1)

    @cached_property
    def known(self) -> Known:
        return self.people_from(self.heading_row + 1)

    def people_from(self, start: int) -> Known:
        if self.column is None:
            return Known([])
        rows = start + np.flatnonzero(self.sheet.codes[start:, list(self.roles)].any(axis=1))
        # A footer is nobody, even if the other table has the same one, or a column of totals.
        footers = [row for row in rows[-3:].tolist() if self._is_footer(row, self.sheet.text(row, self.column)[:200])]
        rows = rows[~np.isin(rows, footers)] if footers else rows
        if len(self.roles) > 1:
            return Known.of(signatures(self.sheet, rows, self.roles)[0])
        codes = np.flatnonzero(np.bincount(self.sheet.codes[rows, self.column]))
        return Known([self.sheet.texts.all[code] for code in codes.tolist()])

    def _is_footer(self, row: int, text: str) -> bool:
        is_set_apart = np.count_nonzero(self.sheet.codes[row]) == 1 and not self.sheet.codes[row - 1].any()
        return labels.is_total(text) or bool(is_set_apart and labels.is_sentence(text))


@dataclass(frozen=True, eq=False)
class Candidate:
    """A sheet that may hold preferences."""

    sheet: Sheet
    override: Override

    @cached_property
    def glances(self) -> list[Glance]:
        """The ways round that are worth a look."""
        if self.override.turned is not None:
            return [Glance(self.sheet.turn() if self.override.turned else self.sheet)]
        upright, height = Glance(self.sheet), len(self.sheet.codes)
        is_numbers = np.isfinite(upright.values).sum() * 3 > np.count_nonzero(upright.codes)
        if (height > _LONGEST_LIST_DOWN and not is_numbers) or upright.time_columns:
            return [upright]
        # With a row for each pair the first column repeats, and turning would give thousands of columns to search.
        top = self.sheet.codes[:_LONGEST_LIST_DOWN, :8]
        can_turn = height < _QUICK_TO_TURN or any(2 * len(np.unique(column)) > len(column) for column in top.T)
        return [upright, Glance(self.sheet.turn())] if can_turn else [upright]

    @cached_property
    def words(self) -> str:
        return searchable(self.sheet.texts.all[:20_000])

    @cached_property
    def size(self) -> int:
        return int(np.count_nonzero(self.sheet.codes))

    def axes(self, elsewhere: str) -> list[Axis]:
        """`elsewhere` is what the other tables or the staff list say, made `searchable`."""
        return [axis for glance in self.glances for axis in _axes(glance, elsewhere, self.override)]

    def may_be(self, whose: Whose) -> bool:
        return self.override.whose in (None, whose)


def overlap(one: Axis, other: Axis) -> bool:
    """Whether they are mostly the same people. Small numbers say nothing, as both sides may count from 1."""
    shared = sum(not name.isdigit() for name in one.known.name_keys & other.known.name_keys)
    return shared > min(len(one.known), len(other.known)) / 2


def _axes(glance: Glance, elsewhere: str, override: Override) -> list[Axis]:
    settled = {at: column.role for at, column in override.columns.items() if column.role in IDENTITY}
    free = [
        column for column in glance.outer_columns if column not in override.columns and not _holds_roles(glance, column)
    ]
    chosen = [at for at, role in settled.items() if role is Role.WHO]
    axes = []
    for column in chosen[:1] or name_columns(glance, free, elsewhere):
        others = [at for at in free if at != column]
        roles = {column: Role.WHO, **surname_column(glance, column, others)}
        if not glance.sheet.turned:
            roles |= tag_columns(glance, column, [at for at in others if at not in roles], elsewhere)
        axes.append(Axis(glance, column, roles | settled))
    # Numbers and addresses that go with a column of names are not tried alone: the names must bear them out.
    tags = {at for axis in axes if axis.heading_row >= 0 for at in axis.roles if at != axis.column}
    return [
        axis for axis in axes if axis.column not in tags or any(at in tags for at in axis.roles if at != axis.column)
    ]


def _holds_roles(glance: Glance, column: int) -> bool:
    """Each 'Chief' and 'Steward' would otherwise pass for the heading of a column of names."""
    texts = glance.texts(column)[1:]
    return len(texts) > 1 and all(not text[-1].isdigit() and labels.side_heading(text) for text in texts)
