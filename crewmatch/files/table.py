"""What a layout is given, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.names import Directory


@dataclass(frozen=True)
class Frame:
    """A sheet, a guess at the column that says who is answering, and the people on the other side."""

    sheet: Sheet
    name_column: int
    others: Directory

    @cached_property
    def columns(self) -> list[int]:
        """The other columns that hold anything."""
        filled = np.flatnonzero(self.sheet.codes.any(axis=0)).tolist()
        return [column for column in filled if column != self.name_column]

    def rows_below(self, header: int) -> Ints:
        """Without empty rows, repeats of the header, and the row of import ids that Qualtrics adds."""
        codes = self.sheet.codes
        kept = np.asarray(codes.any(axis=1))
        kept[: header + 1] = False
        if header >= 0:
            alike = np.flatnonzero(codes[:, self.name_column] == codes[header, self.name_column])
            kept[alike[(codes[alike] == codes[header]).all(axis=1)]] = False
        for row in np.flatnonzero(kept)[:2]:
            kept[row] = not self.sheet.text(row, self.name_column).startswith('{"ImportId"')
        return np.flatnonzero(kept)


@dataclass(frozen=True)
class Entries:
    """One item for each opinion: the cell it is in, whom it is about, and the rank, score or ban."""

    row: Ints
    column: Ints
    about: Ints  # an index into `Table.names`
    value: Floats

    def only(self, kept: Mask) -> "Entries":
        return self if kept.all() else Entries(self.row[kept], self.column[kept], self.about[kept], self.value[kept])

    def readable_rows(self) -> "Entries":
        """Without rows that have a word in them, as the rest of such a row may wrongly seem not to start from 1."""
        spoilt = self.row[self.value == UNREADABLE]
        return self.only(~np.isin(self.row, spoilt)) if len(spoilt) else self

    def first_cells(self, names: int) -> list[tuple[int, int]]:
        """For each name, the cell of the first entry about it."""
        first = np.full(names, len(self.about))
        np.minimum.at(first, self.about, np.arange(len(self.about)))
        return list(zip(self.row[first].tolist(), self.column[first].tolist(), strict=True))


@dataclass(frozen=True)
class Table:
    """One side's answers as they stand in a sheet, before any name is matched."""

    frame: Frame
    layout: str
    header: int  # -1 if there is none
    rows: Ints
    names: list[str]  # the people ranked, as written
    entries: Entries
    name_cells: list[tuple[int, int]]  # where each of `names` first stands
    typed_values: bool = False  # numbers that were typed, and so may be scores, rather than an order of names
    lists_everyone: bool = False
    row_per_person: bool = True
    says_scores: bool = False
    about: Sequence[str] = ()  # titles and questions, which may say what the numbers are
    skipped_columns: tuple[int, ...] = ()
    notes: Sequence[str] = ()

    @property
    def sheet(self) -> Sheet:
        return self.frame.sheet

    @property
    def heading(self) -> str:
        """The header of the name column."""
        return self.sheet.text(self.header, self.frame.name_column) if self.header >= 0 else ""

    def person(self, row: int) -> str:
        return self.sheet.text(row, self.frame.name_column)

    @cached_property
    def people(self) -> list[str]:
        return self.sheet.distinct(self.sheet.codes[self.rows, self.frame.name_column])

    @cached_property
    def matched(self) -> int:
        """How many of the other side's people it names."""
        return len({self.frame.others.find(name) for name in self.names} - {None})
