"""One side's answers as they stand in a sheet, before any name is matched."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.description import Description, Role
from crewmatch.files.mentions import Signature
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.rules import Side

NOBODY = -1


@dataclass(frozen=True)
class Entries:
    """One item for each opinion: the cell it is in, whom it is about, and the rank, score or ban."""

    row: Ints
    column: Ints
    about: Ints  # an index into the table's names, or once those are matched into the other side
    value: Floats

    def plus(self, more: "Entries") -> "Entries":
        if not len(self.row) or not len(more.row):
            return self if len(self.row) else more
        mine, theirs = ((each.row, each.column, each.about) for each in (self, more))
        row, column, about = (np.append(*pair) for pair in zip(mine, theirs, strict=True))
        return Entries(row, column, about, np.append(self.value, more.value))

    def only(self, kept: Mask) -> "Entries":
        return self if kept.all() else Entries(self.row[kept], self.column[kept], self.about[kept], self.value[kept])

    def readable_rows(self) -> "Entries":
        """Without rows that have a word in them, as the rest of such a row may wrongly seem not to start from 1."""
        spoilt = self.row[self.value == UNREADABLE]
        return self.only(~np.isin(self.row, spoilt)) if len(spoilt) else self


@dataclass(frozen=True, eq=False)
class Rows:
    """The rows of a sheet that one side filled in."""

    description: Description
    side: Side
    numbers: Ints
    signatures: list[Signature]
    signed: Ints  # for each row of the sheet, an index into `signatures` or NOBODY

    @property
    def sheet(self) -> Sheet:
        return self.description.sheet

    @cached_property
    def first(self) -> list[int]:
        """The first row with each signature."""
        rows = np.flatnonzero(self.signed != NOBODY)
        found: list[int] = rows[first_places(self.signed[rows], len(self.signatures))].tolist()
        return found

    def person(self, row: int) -> str:
        return "" if self.signed[row] == NOBODY else next(filter(None, self.signatures[self.signed[row]]))

    def where(self, row: int) -> str:
        """The cell that says whose a row is."""
        return self.sheet.where(row, self.description.name_column)


@dataclass(frozen=True, eq=False)
class Table:
    rows: Rows
    names: list[str]  # the people ranked, as written
    name_cells: list[tuple[int, int]]  # where each first stands
    in_header: int  # so many of the first names are in the header
    entries: Entries
    answer_columns: list[int]
    typed_values: bool  # numbers that were typed, and so may be scores, rather than an order of names
    row_per_person: bool

    @property
    def description(self) -> Description:
        return self.rows.description

    @property
    def sheet(self) -> Sheet:
        return self.rows.sheet

    @property
    def side(self) -> Side:
        return self.rows.side

    @cached_property
    def has_answers(self) -> Mask:
        """For each row of the sheet."""
        has_answers = np.zeros(len(self.sheet.codes), dtype=bool)
        has_answers[self.entries.row] = True
        return has_answers

    def having(self, *roles: Role) -> list[int]:
        """Of the columns that this side answers in."""
        columns = self.description.having(*roles)
        return columns if self.description.whose != "both" else sorted({*columns} & {*self.answer_columns})


def first_places(indices: Ints, count: int) -> Ints:
    """Where each index below `count` first stands."""
    first = np.full(count, len(indices))
    np.minimum.at(first, indices, np.arange(len(indices)))
    return first
