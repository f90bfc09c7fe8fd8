"""The sheets that may hold answers, and for each the columns that may say who answered."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks.answer_rows import is_plainly_a_footer
from crewmatch.files.blocks.headers import heads_names
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.detection.identity_columns import possible_name_columns, searchable, surname_column, tag_columns
from crewmatch.files.detection.sheet_sample import SheetSample
from crewmatch.files.known_people import KnownPeople, read_respondents
from crewmatch.files.layout import IDENTITY, LayoutOverride, Role, Whose

_HEADINGS = 4  # a column's header is among so many of its first texts
_LONGEST_LIST_DOWN = 20_000
_QUICK_TO_TURN = 200  # rows


@dataclass(frozen=True, eq=False)
class WhoColumn:
    """A column that may hold the names of those who answer, with the columns that say more about them."""

    sample: SheetSample
    column: int | None  # None where no column says who answered
    roles: Mapping[int, Role]

    @property
    def sheet(self) -> Sheet:
        return self.sample.sheet

    @property
    def headings(self) -> list[str]:
        """The column's texts in the rows that may be part of the header."""
        return [] if self.column is None else self.sample.headings(self.column)

    @cached_property
    def heading_row(self) -> int:
        """The last row at the top that heads this column as names, or -1."""
        rows = [] if self.column is None else np.flatnonzero(self.sample.codes[:, self.column])[:_HEADINGS].tolist()
        return max((row for row in rows if heads_names(self.sheet.text(row, self.column or 0))), default=-1)

    @cached_property
    def known(self) -> KnownPeople:
        """The people named in this column, below its heading."""
        return self.people_from(self.heading_row + 1)

    @cached_property
    def footers(self) -> list[int]:
        """The last rows that are nobody's, even if the other table has the same one, or a column of totals."""
        rows = np.flatnonzero(self.sheet.codes[:, list(self.roles)].any(axis=1))[-3:].tolist()
        return [row for row in rows if self.column is not None and is_plainly_a_footer(self.sheet, row, self.column)]

    def people_from(self, start: int) -> KnownPeople:
        """Return the people named in this column from row `start` down, without footers."""
        if self.column is None:
            return KnownPeople([])
        rows = start + np.flatnonzero(self.sheet.codes[start:, list(self.roles)].any(axis=1))
        rows = rows[~np.isin(rows, self.footers)] if self.footers else rows
        if len(self.roles) > 1:
            return KnownPeople.of(read_respondents(self.sheet, rows, self.roles)[0])
        codes = np.flatnonzero(np.bincount(self.sheet.codes[rows, self.column]))
        return KnownPeople([self.sheet.texts.all[code] for code in codes.tolist()])


@dataclass(frozen=True, eq=False)
class CandidateSheet:
    """A sheet that may hold answers, with what the manager has set for it."""

    sheet: Sheet
    override: LayoutOverride

    @cached_property
    def samples(self) -> list[SheetSample]:
        """A sample of the sheet for each orientation that is worth trying."""
        if self.override.turned is not None:
            return [SheetSample(self.sheet.turn() if self.override.turned else self.sheet)]
        upright, height = SheetSample(self.sheet), len(self.sheet.codes)
        is_numbers = np.isfinite(upright.values).sum() * 3 > np.count_nonzero(upright.codes)
        if (height > _LONGEST_LIST_DOWN and not is_numbers) or upright.time_columns:
            return [upright]
        # With a row for each pair the first column repeats, and turning would give thousands of columns to search.
        top = self.sheet.codes[:_LONGEST_LIST_DOWN, :8]
        can_turn = height < _QUICK_TO_TURN or any(2 * len(np.unique(column)) > len(column) for column in top.T)
        return [upright, SheetSample(self.sheet.turn())] if can_turn else [upright]

    @cached_property
    def words(self) -> str:
        """The sheet's texts as one `searchable` string."""
        return searchable(self.sheet.texts.all[:20_000])

    @cached_property
    def size(self) -> int:
        """The number of filled cells."""
        return int(np.count_nonzero(self.sheet.codes))

    def who_columns(self, elsewhere: str) -> list[WhoColumn]:
        """Return the columns that may say who answered, in each orientation.

        `elsewhere` is what the other tables or the staff list say, made `searchable`.
        """
        return [
            who_column for sample in self.samples for who_column in _find_who_columns(sample, elsewhere, self.override)
        ]

    def may_be(self, whose: Whose) -> bool:
        """Whether the manager has left it open that this sheet holds that side's answers."""
        return self.override.whose in (None, whose)


def mostly_same_people(one: WhoColumn, other: WhoColumn) -> bool:
    """Whether two columns name mostly the same people.

    Small numbers say nothing, as both sides may count from 1.
    """
    shared = sum(not name.isdigit() for name in one.known.name_keys & other.known.name_keys)
    return shared > min(len(one.known), len(other.known)) / 2


def _find_who_columns(sample: SheetSample, elsewhere: str, override: LayoutOverride) -> list[WhoColumn]:
    """Return the columns of one sample that may say who answered, each with its surname, number and address."""
    settled = {at: column.role for at, column in override.columns.items() if column.role in IDENTITY}
    free = [
        column for column in sample.outer_columns if column not in override.columns and not _holds_roles(sample, column)
    ]
    chosen = [at for at, role in settled.items() if role is Role.WHO]
    who_columns = []
    for column in chosen[:1] or possible_name_columns(sample, free, elsewhere):
        others = [at for at in free if at != column]
        roles = {column: Role.WHO, **surname_column(sample, column, others)}
        if not sample.sheet.turned:
            roles |= tag_columns(sample, column, [at for at in others if at not in roles], elsewhere)
        who_columns.append(WhoColumn(sample, column, roles | settled))
    # Numbers and addresses that go with a column of names are not tried alone: the names must bear them out.
    tags = {
        at
        for who_column in who_columns
        if who_column.heading_row >= 0
        for at in who_column.roles
        if at != who_column.column
    }
    return [
        who_column
        for who_column in who_columns
        if who_column.column not in tags or any(at in tags for at in who_column.roles if at != who_column.column)
    ]


def _holds_roles(sample: SheetSample, column: int) -> bool:
    """Whether a column holds only the words for chief and steward.

    Each 'Chief' and 'Steward' would otherwise pass for the heading of a column of names.
    """
    texts = sample.texts(column)[1:]
    return len(texts) > 1 and all(not text[-1].isdigit() and keywords.side_heading(text) for text in texts)
