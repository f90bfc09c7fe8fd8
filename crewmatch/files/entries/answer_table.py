"""The types that hold one side's answers as they stand in a sheet, before any name is matched."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.known_people import Respondent
from crewmatch.files.layout import Layout, Role
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.rules import Side

NOBODY = -1


@dataclass(frozen=True)
class Entries:
    """Parallel arrays with one item for each opinion: its cell, whom it is about, and the rank, score or ban."""

    row: Ints
    column: Ints
    about: Ints  # an index into the table's names, or once those are matched into the other side
    value: Floats

    def plus(self, more: "Entries") -> "Entries":
        """Return these entries followed by more."""
        if not len(self.row) or not len(more.row):
            return self if len(self.row) else more
        mine, theirs = ((each.row, each.column, each.about) for each in (self, more))
        row, column, about = (np.append(*pair) for pair in zip(mine, theirs, strict=True))
        return Entries(row, column, about, np.append(self.value, more.value))

    def filtered(self, kept: Mask) -> "Entries":
        """Return the entries that the mask keeps."""
        return self if kept.all() else Entries(self.row[kept], self.column[kept], self.about[kept], self.value[kept])

    def readable_rows(self) -> "Entries":
        """Drop the rows that have a word for a rank, as the rest of such a row may seem not to start from 1."""
        spoilt = self.row[self.value == UNREADABLE]
        return self.filtered(~np.isin(self.row, spoilt)) if len(spoilt) else self


@dataclass(frozen=True, eq=False)
class SideRows:
    """The rows of a sheet that one side filled in."""

    layout: Layout
    side: Side
    numbers: Ints
    respondents: list[Respondent]
    respondent_of_row: Ints  # for each row of the sheet, an index into `respondents` or NOBODY

    @property
    def sheet(self) -> Sheet:
        return self.layout.sheet

    @cached_property
    def first(self) -> list[int]:
        """The first row of each respondent."""
        rows = np.flatnonzero(self.respondent_of_row != NOBODY)
        found: list[int] = rows[first_occurrences(self.respondent_of_row[rows], len(self.respondents))].tolist()
        return found

    def person(self, row: int) -> str:
        """Return the name, or else the number or address, that a row gives for its respondent."""
        return (
            ""
            if self.respondent_of_row[row] == NOBODY
            else next(filter(None, self.respondents[self.respondent_of_row[row]]))
        )

    def where(self, row: int) -> str:
        """Return the place of the cell that says whose a row is, for a message."""
        return self.sheet.where(row, self.layout.name_column)


@dataclass(frozen=True, eq=False)
class AnswerTable:
    """One side's answers in one sheet: the rows, the names ranked as written, and the entries."""

    rows: SideRows
    names: list[str]  # the people ranked, as written
    name_cells: list[tuple[int, int]]  # where each first stands
    in_header: int  # so many of the first names are in the header
    entries: Entries
    answer_columns: list[int]
    typed_values: bool  # numbers that were typed, and so may be scores, rather than an order of names
    row_per_person: bool

    @property
    def layout(self) -> Layout:
        return self.rows.layout

    @property
    def sheet(self) -> Sheet:
        return self.rows.sheet

    @property
    def side(self) -> Side:
        return self.rows.side

    @cached_property
    def has_answers(self) -> Mask:
        """For each row of the sheet, whether it has any entry."""
        has_answers = np.zeros(len(self.sheet.codes), dtype=bool)
        has_answers[self.entries.row] = True
        return has_answers

    def columns_with(self, *roles: Role) -> list[int]:
        """Return the columns with any of these roles that this side answers in."""
        columns = self.layout.columns_with(*roles)
        return columns if self.layout.whose != "both" else sorted({*columns} & {*self.answer_columns})


def first_occurrences(indices: Ints, count: int) -> Ints:
    """Return where each index below `count` first occurs."""
    first = np.full(count, len(indices))
    np.minimum.at(first, indices, np.arange(len(indices)))
    return first
