"""One guess at who answers and who is ranked, from which the other columns' roles follow."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.dates import has_date
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.description import FILLER, IMPORT_ID, Column, Override, join_header, rows_below
from crewmatch.files.descriptions import wording
from crewmatch.files.descriptions.axes import Axis
from crewmatch.files.descriptions.glance import Glance, shortened
from crewmatch.files.descriptions.identity import heads_names
from crewmatch.files.mentions import Known
from crewmatch.model.arrays import Floats, Ints, Mask

Roles = dict[int, Column]


@dataclass(frozen=True, eq=False)
class Frame:
    axis: Axis
    others: Known
    override: Override

    @property
    def glance(self) -> Glance:
        return self.axis.glance

    @property
    def sheet(self) -> Sheet:
        return self.axis.sheet

    @cached_property
    def columns(self) -> list[int]:
        """Those that could hold answers."""
        taken = {*self.axis.roles, *self.glance.time_columns}
        return [column for column in self.glance.columns if column not in taken]

    @cached_property
    def names_in_cells(self) -> tuple[Ints, list[list[str]]]:
        counts, named = self.glance.names_in_cells(self.others)
        # Counters and durations may look like ids.
        counters = [
            at for at in self.glance.outer_columns if any(map(wording.is_any_number, self.glance.texts(at, 0, 1)))
        ]
        counts[:, [*self.axis.roles, *self.glance.time_columns, *counters]] = 0
        return counts, named

    @property
    def most_to_find(self) -> int:
        """How many of the other side a header could be seen to name."""
        return min(len(self.others), len(self.columns)) if self.glance.unseen else len(self.others)

    def own_cell(self, row: int) -> str:
        return "" if self.axis.column is None else self.sheet.text(row, self.axis.column)


@dataclass(frozen=True, eq=False)
class Body:
    """The first rows under one guess at the header."""

    frame: Frame
    header: range

    @cached_property
    def labels(self) -> list[str]:
        glance = self.frame.glance
        return (
            glance.row(self.header.start) if len(self.header) == 1 else shortened(join_header(glance.top, self.header))
        )

    @cached_property
    def rows(self) -> Ints:
        return rows_below(self.frame.glance.top, self.header)

    @cached_property
    def values(self) -> Floats:
        return self.frame.glance.values[self.rows]

    @cached_property
    def filled(self) -> Ints:
        """How many cells of each column say anything."""
        return np.asarray(np.count_nonzero(~np.isnan(self.values), axis=0))

    @cached_property
    def is_words(self) -> Mask:
        return np.asarray((self.values == UNREADABLE).sum(axis=0) * 2 > self.filled)

    @cached_property
    def is_numbers(self) -> Mask:
        return np.asarray(np.isfinite(self.values).sum(axis=0) * 2 > self.filled)

    @cached_property
    def names(self) -> Ints:
        """How many known people each cell names."""
        return self.frame.names_in_cells[0][self.rows]

    @cached_property
    def known_share(self) -> Floats:
        """Of each column's filled cells."""
        naming = np.count_nonzero(self.names, axis=0)
        return np.asarray(naming / np.maximum(np.maximum(self.filled, naming), 1))

    @cached_property
    def people(self) -> Ints:
        """The code of each row's name."""
        column = self.frame.axis.column
        return self.rows + 1 if column is None else self.frame.glance.codes[self.rows, column]


def header_around(frame: Frame, main: int) -> range:
    """The row that heads the answers, with any rows above and below that are part of the header too."""
    start, stop = main, main + 1
    while start > max(main - 2, 0) and _completes(frame, start - 1, start):
        start -= 1
    while stop < min(main + 3, len(frame.glance.codes)) and _continues(frame, main, stop):
        stop += 1
    return range(start, stop)


def header_above_names(frame: Frame) -> range:
    """For a table with names in its cells: what stands above the first row that names anyone."""
    glance, naming = frame.glance, np.asarray(frame.names_in_cells[0].any(axis=1))
    naming[[row for row in glance.top_rows if frame.own_cell(row) in FILLER]] = False
    first = int(naming.argmax()) if naming.any() else len(naming)
    above = [row for row in glance.top_rows if row < first and glance.codes[row, frame.columns].any()]
    if first in glance.top_rows[:3] and _heads_known_words(frame, first):
        above.append(first)
    above = [row for row in above if not _is_import_ids(frame, row) and not _has_date(frame, row)] or above[:1]
    above = [row for row in above if frame.own_cell(row) not in FILLER or has_choice_labels(frame, row)] or above[:1]
    labelled = [row for row in above if heads_names(frame.own_cell(row))]
    labelled = labelled or [row for row in above if has_choice_labels(frame, row)]
    if labelled or not above:
        return header_around(frame, labelled[-1]) if labelled else range(0)
    # Of rows that are equally full the first is the header, and the rest are answers that name nobody known.
    joined = [row for row in above if glance.codes[row : above[-1]].any(axis=1).all()]
    main = max(joined, key=lambda row: (_is_import_ids(frame, row + 1), np.count_nonzero(glance.codes[row]), -row))
    return header_around(frame, main)


def has_choice_labels(frame: Frame, row: int) -> bool:
    texts = shortened([frame.sheet.text(row, column) for column in frame.columns[:40]])
    return any(labels.choice_number(text) == 1 for text in texts if not text.isdigit() and text not in frame.others)


def _heads_known_words(frame: Frame, row: int) -> bool:
    """Two tables may have the same header, whose words then pass for people. Its numbers give it away."""
    values = frame.glance.values[:, frame.columns]
    below = values[row + 1 :]
    is_numbers = (np.isfinite(below).sum(axis=0) * 2 > len(below)) & ~(below == UNREADABLE).any(axis=0)
    is_once = frame.axis.column is not None and frame.glance.texts(frame.axis.column).count(frame.own_cell(row)) == 1
    # Under a full header, someone such as Jo Staff is a person.
    widths = np.count_nonzero(frame.glance.codes[: row + 1], axis=1)
    is_headed = row > 0 and heads_names(frame.own_cell(row - 1)) and widths[-2] >= widths[-1]
    return (heads_names(frame.own_cell(row)) and not is_headed) or (
        is_once and bool((is_numbers & (values[row] == UNREADABLE)).any())
    )


def _completes(frame: Frame, upper: int, row: int) -> bool:
    """Whether a row heads columns that the one below leaves unnamed or names alike. A title does neither."""
    codes, column = frame.glance.codes, frame.axis.column
    if np.count_nonzero(codes[upper]) < 2 - bool(codes[upper, 0] == 0):
        return False
    is_unnamed = (codes[upper] > 0) & (codes[row] == 0) & codes[row + 1 :].any(axis=0)
    named = codes[row][codes[row] > 0]
    has_gaps = np.count_nonzero(codes[upper]) < len(named)
    is_over_names = column is not None and heads_names(frame.own_cell(upper)) and not heads_names(frame.own_cell(row))
    return bool(
        is_unnamed.any()
        or frame.own_cell(row) in FILLER
        or is_over_names
        or (has_gaps and len(np.unique(named)) < len(named))
    )


def _continues(frame: Frame, main: int, row: int) -> bool:
    """Whether a row under the header has only more words of it."""
    values = frame.glance.values[row]
    is_nobodys = frame.axis.column is not None and frame.own_cell(row) in ("", frame.own_cell(main), *FILLER)
    numbers = values[np.isfinite(values)]
    is_places = len(numbers) > 1 and np.array_equal(numbers, np.arange(1, len(numbers) + 1))
    is_places = is_places and not frame.glance.codes[main, np.isfinite(values)][1:].any()
    is_words = (is_places or ((values == UNREADABLE).any() and not len(numbers))) and not _has_date(frame, row)
    names_anyone = frame.names_in_cells[0][row].any() and frame.own_cell(row) not in FILLER
    is_import_ids = _is_import_ids(frame, row if frame.glance.codes[row].any() else row + 1)
    return is_import_ids or bool(is_nobodys and is_words and not names_anyone)


def _is_import_ids(frame: Frame, row: int) -> bool:
    return row < len(frame.glance.codes) and frame.sheet.text(row, frame.glance.columns[0]).startswith(IMPORT_ID)


def _has_date(frame: Frame, row: int) -> bool:
    return any(has_date(frame.sheet.text(row, column)) for column in frame.glance.time_columns)
