"""A sample of a sheet's first rows in one orientation, with the facts that every guess needs cached."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.dates import has_date
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import UNREADABLE, read_values
from crewmatch.files.known_people import KnownPeople, loose_keys
from crewmatch.files.name_lists import NamesOrOptions, may_be_list, split_names
from crewmatch.model.arrays import Floats, Ints

HEADER_ROWS = 15  # titles and headers are looked for among so many rows
_LEADING_COLUMNS = 60  # and what says who is answering, among so many columns, or the last few
_MOST_SEEN, _LAST_SEEN = 3200, 10
_MOST_HEADINGS = 4
_CELL_PREFIX = 320  # characters of a cell, which hold two names at the least
_PROBED = 30  # cells of a column that are searched for lists of names before it is given up
_LONGEST_HEADING = 200  # characters. A longer cell is instructions


@dataclass(frozen=True, eq=False)
class SheetSample:
    """A sheet's first rows in one orientation, with cached facts about their cells."""

    sheet: Sheet
    _named: dict[KnownPeople, tuple[Ints, list[list[str]]]] = field(default_factory=dict)

    @cached_property
    def top(self) -> Sheet:
        """The sampled rows as a sheet, with the middle columns of a very wide one blanked."""
        top = self.sheet.sample()
        if self.skipped_columns:
            top = replace(top, codes=top.codes.copy())
            top.codes[:, self.skipped_columns.start : self.skipped_columns.stop] = 0
        return top

    @cached_property
    def skipped_columns(self) -> range:
        """The middle columns of a very wide sheet. They are taken to go on like those before them."""
        return range(_MOST_SEEN, self.sheet.codes.shape[1] - _LAST_SEEN)

    @property
    def codes(self) -> Ints:
        """The sampled cells as codes of the sheet's texts, with shape (rows, columns)."""
        return self.top.codes

    @cached_property
    def top_rows(self) -> list[int]:
        """The first rows that are not empty, among which titles and the header are looked for."""
        return self.top.top_rows(HEADER_ROWS)

    @cached_property
    def columns(self) -> list[int]:
        """The sampled columns that hold anything, anywhere in the sheet."""
        filled = np.flatnonzero(self.sheet.codes.any(axis=0))
        columns: list[int] = filled[
            (filled < self.skipped_columns.start) | (filled >= self.skipped_columns.stop)
        ].tolist()
        return columns

    @cached_property
    def outer_columns(self) -> list[int]:
        """The first and the last few filled columns, where a survey says who answered and when."""
        return sorted({*self.columns[:_LEADING_COLUMNS], *self.columns[-_LAST_SEEN:]})

    @cached_property
    def words(self) -> dict[str, float]:
        """The rank in each text that has a label too, such as '1 (best)'."""
        unread = (self._texts[at] for at in np.flatnonzero(self._plain_values == UNREADABLE).tolist())
        ranks = ((text, keywords.labelled_rank(text)) for text in unread if text[0].isdigit() or text[-1] in ")）")
        return {text: rank for text, rank in ranks if rank is not None}

    @cached_property
    def values(self) -> Floats:
        """Each sampled cell as a number, with shape (rows, columns)."""
        values = self._plain_values
        if self.words:
            values = np.array([self.words.get(text, value) for text, value in zip(self._texts, values, strict=True)])
        return values[self._distinct[1]]

    @cached_property
    def below_titles(self) -> int:
        """The first row with more than one cell."""
        return next((row for row in self.top_rows if np.count_nonzero(self.codes[row]) > 1), 0)

    @cached_property
    def heading_rows(self) -> list[int]:
        """The rows that may be part of the header: the first few, until one has a number or a date."""
        rows = [row for row in self.top_rows if row >= self.below_titles][:_MOST_HEADINGS]
        for at, row in enumerate(rows[1:], start=1):
            texts = (self.sheet.text(row, column) for column in self.outer_columns)
            is_late_header = np.count_nonzero(self.codes[row]) > 2 * np.count_nonzero(self.codes[rows[at - 1]])
            if not is_late_header and any(text.isdigit() or has_date(text) for text in texts):
                return rows[: at + (not self.codes[row - 1].any())]
        return rows

    def row(self, row: int) -> list[str]:
        """Return a row's texts, with long ones shortened."""
        texts = [""] * self.codes.shape[1]
        seen = shorten_headers([self.sheet.texts.all[code] for code in self.codes[row, self.columns].tolist()])
        for column, text in zip(self.columns, seen, strict=True):
            texts[column] = text
        return texts

    def headings(self, column: int) -> list[str]:
        """Return a column's texts in the rows that may be part of the header."""
        return [text for row in self.heading_rows if 0 < len(text := self.sheet.text(row, column)) < _LONGEST_HEADING]

    def texts(self, column: int, start: int = 0, most: int = 50) -> list[str]:
        """The first filled cells of a column, from its header on."""
        codes = self.codes[max(start, self.below_titles) :, column]
        return [self.sheet.texts.all[code][:_CELL_PREFIX] for code in codes[codes > 0][:most].tolist()]

    @cached_property
    def time_columns(self) -> list[int]:
        """The columns in which a survey says when each answer was sent."""
        tops = {column: self.texts(column, most=8) for column in self.outer_columns}
        return [
            column
            for column, texts in tops.items()
            if any(has_date(text) for text in texts) and any(map(keywords.is_time_sent_header, self.headings(column)))
        ]

    @cached_property
    def id_columns(self) -> list[int]:
        """The columns that are headed just 'ID' or 'No.'."""
        return [at for at in self.outer_columns if any(map(keywords.is_bare_id_header, self.texts(at, 0, 1)))]

    def names_in_cells(self, known: KnownPeople) -> tuple[Ints, list[list[str]]]:
        """How many known people each cell names, and for each distinct text which."""
        if known not in self._named:
            is_known = known.contains_each(self._texts, self._keys)
            named = [[text] if is_so else [] for text, is_so in zip(self._texts, is_known, strict=True)]
            for cells in self._possible_lists:
                self._split(cells, known, named)
            self._named[known] = np.array(list(map(len, named)))[self._distinct[1]], named
        counts, named = self._named[known]
        return counts.copy(), named

    def _split(self, cells: list[int], known: KnownPeople, named: list[list[str]]) -> None:
        """Split one column's cells into known names, stored in `named`. Gives up if the first cells name nobody."""
        found, people = 0, NamesOrOptions(known)
        for tried, at in enumerate(cells):
            if tried == _PROBED and not found:
                return
            if not named[at]:
                named[at] = [
                    name
                    for tier in split_names(self._texts[at], people, not known.lenient)
                    for name in tier
                    if name in people
                ]
            found += len(named[at])

    @cached_property
    def _possible_lists(self) -> list[list[int]]:
        """For each column, the distinct texts that could be several names."""
        is_possible = np.array([bool(text) and may_be_list(text) for text in self._texts])
        cells = self._distinct[1]
        columns = [at for at in np.flatnonzero(is_possible[cells].any(axis=0)).tolist() if at not in self.time_columns]
        return [list(dict.fromkeys(cells[is_possible[cells[:, at]], at].tolist())) for at in columns[:_LEADING_COLUMNS]]

    def distinct_in(self, rows: Ints, columns: list[int]) -> list[int]:
        """Return the indices of the distinct texts that are in these cells."""
        found: list[int] = np.unique(self._distinct[1][rows][:, columns]).tolist()
        return found

    @cached_property
    def _distinct(self) -> tuple[Ints, Ints]:
        """The sample's distinct codes, and each cell's index among them."""
        codes, position = np.unique(self.codes, return_inverse=True)
        return codes, position.reshape(self.codes.shape)

    @cached_property
    def _texts(self) -> list[str]:
        """The start of each distinct text in the sample."""
        return [self.sheet.texts.all[code][:_CELL_PREFIX] for code in self._distinct[0].tolist()]

    @cached_property
    def _keys(self) -> list[str]:
        """The loose key of each distinct text."""
        return loose_keys(self._texts)

    @cached_property
    def _plain_values(self) -> Floats:
        """Each distinct text as a number, before labelled ranks are taken into account."""
        return read_values(self._texts)


def shorten_headers(headers: list[str]) -> list[str]:
    """Cut the middle out of long headers, as a question stands at the start and a name at the end."""
    return [text if len(text) <= 2 * _CELL_PREFIX else text[:_CELL_PREFIX] + text[-_CELL_PREFIX:] for text in headers]
