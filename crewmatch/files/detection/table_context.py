"""What is assumed about a table while its columns' roles are guessed, and the figures that follow from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.detection.candidates import WhoColumn
from crewmatch.files.detection.sheet_sample import SheetSample, shorten_headers
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.layout import Column, LayoutOverride, join_header, rows_below
from crewmatch.model.arrays import Floats, Ints, Mask

ColumnRoles = dict[int, Column]
REPEATING = 0.75  # distinct values for each row. Fewer are more than a few second answers


@dataclass(frozen=True, eq=False)
class TableContext:
    """The assumptions behind one guess: which column says who answered, and who is on the other side."""

    who_column: WhoColumn
    others: KnownPeople
    override: LayoutOverride

    @property
    def sample(self) -> SheetSample:
        return self.who_column.sample

    @property
    def sheet(self) -> Sheet:
        return self.who_column.sheet

    @cached_property
    def columns(self) -> list[int]:
        """The columns that could hold answers."""
        taken = {*self.who_column.roles, *self.sample.time_columns}
        return [column for column in self.sample.columns if column not in taken]

    @cached_property
    def names_in_cells(self) -> tuple[Ints, list[list[str]]]:
        """How many of the other side each sampled cell names, and for each distinct text which."""
        counts, named = self.sample.names_in_cells(self.others)
        # Counters and durations may look like ids.
        counts[:, [*self.who_column.roles, *self.sample.time_columns, *self.sample.id_columns]] = 0
        return counts, named

    @property
    def most_to_find(self) -> int:
        """How many of the other side a header could be seen to name."""
        return min(len(self.others), len(self.columns)) if self.sample.skipped_columns else len(self.others)

    def who_cell(self, row: int) -> str:
        """Return a row's text in the column that says who answered."""
        return "" if self.who_column.column is None else self.sheet.text(row, self.who_column.column)


class InContext:
    """Shortcuts to the parts of a `TableContext`, for the classes that have one."""

    context: TableContext

    @property
    def who_column(self) -> WhoColumn:
        return self.context.who_column

    @property
    def sample(self) -> SheetSample:
        return self.context.sample

    @property
    def sheet(self) -> Sheet:
        return self.context.sheet

    @property
    def others(self) -> KnownPeople:
        return self.context.others

    @property
    def override(self) -> LayoutOverride:
        return self.context.override


@dataclass(frozen=True, eq=False)
class TableBody(InContext):
    """The sampled rows below one possible header, with figures for each column."""

    context: TableContext
    header: range

    @property
    def columns(self) -> list[int]:
        return self.context.columns

    @cached_property
    def labels(self) -> list[str]:
        """The header text of each column."""
        sample = self.sample
        return (
            sample.row(self.header.start)
            if len(self.header) == 1
            else shorten_headers(join_header(sample.top, self.header))
        )

    @cached_property
    def rows(self) -> Ints:
        """The indices of the sampled rows below the header."""
        return rows_below(self.sample.top, self.header)

    @cached_property
    def values(self) -> Floats:
        """Each cell as a number, with shape (rows, columns)."""
        return self.sample.values[self.rows]

    @cached_property
    def filled(self) -> Ints:
        """How many cells of each column say anything."""
        return np.asarray(np.count_nonzero(~np.isnan(self.values), axis=0))

    @cached_property
    def is_words(self) -> Mask:
        """For each column, whether most filled cells are words."""
        return np.asarray((self.values == UNREADABLE).sum(axis=0) * 2 > self.filled)

    @cached_property
    def is_numbers(self) -> Mask:
        """For each column, whether most filled cells are numbers."""
        return np.asarray(np.isfinite(self.values).sum(axis=0) * 2 > self.filled)

    @cached_property
    def names(self) -> Ints:
        """How many known people each cell names."""
        return self.context.names_in_cells[0][self.rows]

    @cached_property
    def known_share(self) -> Floats:
        """For each column, the share of its filled cells that name a known person."""
        naming = np.count_nonzero(self.names, axis=0)
        return np.asarray(naming / np.maximum(np.maximum(self.filled, naming), 1))

    @cached_property
    def people(self) -> Ints:
        """The code of each row's name."""
        column = self.who_column.column
        return self.rows + 1 if column is None else self.sample.codes[self.rows, column]

    @cached_property
    def has_each_name_once(self) -> bool:
        """Whether each name is written once, above the rest of that person's rows."""
        named = self.people[self.people > 0].tolist()
        return bool(named and self.people[0] and len(set(named)) == len(named) and 3 * len(named) <= 2 * len(self.rows))

    @cached_property
    def has_several_rows_each(self) -> bool:
        """Whether people have several rows each. In a survey those are second thoughts, unless sent all at once."""
        sent = self.sample.codes[self.rows][:, self.sample.time_columns[:1]].T.tolist()
        answers = set(zip(self.people.tolist(), *sent, strict=True))
        return self.has_each_name_once or len(answers) <= REPEATING * len(self.rows)
