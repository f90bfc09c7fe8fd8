"""The layout of a table of answers: its orientation, its header rows and each column's role.

Detection produces a `Layout`, the manager may override any part of it, and the later steps follow it.
"""

from bisect import bisect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from typing import Literal

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import SKIP_CODES
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.rules import Side

Whose = Side | Literal["both"]

# What SurveyMonkey and Qualtrics put in a header row where they have nothing to add.
FILLER = ("Response", "Open-Ended Response")
IMPORT_ID = '{"ImportId"'
_MOST_AROUND, _LONGEST_AROUND = 20, 1000  # titles or notes, and the characters of each


class Role(Enum):
    """What a column of a table of answers holds."""

    WHO = auto()  # the name of whoever answers. Of several such columns, the first that is filled
    SURNAME = auto()  # the rest of that name
    NUMBER = auto()
    EMAIL = auto()
    SIDE = auto()
    TIME = auto()
    CHOICE = auto()  # the nth choice. Several names in a cell are tied
    LIST = auto()  # names in order, in one cell
    RANK_FOR = auto()  # the rank or score for one named person
    NAME = auto()  # someone ranked by the number beside them, or else by the order of the rows
    RANK_BESIDE = auto()
    NUMBER_BESIDE = auto()  # the staff number or address of the person named beside it
    NEVER = auto()  # names of those ruled out
    NEVER_FOR = auto()  # a tick rules out one named person
    COLLEAGUES = auto()  # names of the other stewards whom a steward would like in their team
    IGNORED = auto()


IDENTITY = (Role.WHO, Role.SURNAME, Role.NUMBER, Role.EMAIL)
IN_ORDER = (Role.CHOICE, Role.LIST)
NAMES_IN_CELLS = (*IN_ORDER, Role.NAME, Role.NEVER)
NAME_IN_HEADER = (Role.RANK_FOR, Role.NEVER_FOR)
ANSWERS = (*NAMES_IN_CELLS, *NAME_IN_HEADER)


@dataclass(frozen=True, slots=True)
class Column:
    """One column's role, with the details that some roles need."""

    role: Role
    place: int = 0  # of a choice, or of one part of a list
    person: str = ""  # whom the header names
    asked_of: Side | None = None  # in a form for both sides, whose section it is in
    confirmed: bool = False  # by the manager, so it is not asked about


IGNORED = Column(Role.IGNORED)


@dataclass(frozen=True, eq=False)
class Layout:
    """How one sheet of answers is laid out, and whose answers it holds."""

    sheet: Sheet  # turned, if those who answer are across the top
    header: range  # of rows. With no header it is empty, and stops where the answers start
    columns: tuple[Column, ...]
    whose: Whose = "both"
    sides: Mapping[str, Side] = field(default_factory=dict)  # what each answer to the role question means
    words: Mapping[str, float] = field(default_factory=dict)  # what ranks written in words mean
    says_scores: bool = False
    fills_down: bool = False  # an empty name cell is the name above, as merged cells leave it
    roles_fill_down: bool = False
    footers: tuple[int, ...] = ()  # rows that are nobody's

    @cached_property
    def labels(self) -> list[str]:
        """The header text of each column."""
        return join_header(self.sheet, self.header)

    @cached_property
    def rows(self) -> Ints:
        """The indices of the rows that hold answers: those below the header, without footers."""
        rows = rows_below(self.sheet, self.header)
        return np.setdiff1d(rows, self.footers) if self.footers else rows

    @cached_property
    def titles(self) -> list[str]:
        """The sheet's title, and the texts above the table."""
        sheet = self.sheet
        above = (
            sheet.codes[:, : min(self.identity_columns, default=0)]
            if sheet.turned
            else sheet.codes[: self.header.start]
        )
        return [text[:_LONGEST_AROUND] for text in (sheet.title, *sheet.distinct(above)[:_MOST_AROUND]) if text]

    @cached_property
    def asides(self) -> list[str]:
        """The texts of the lines that were passed over, such as notes and keys."""
        sheet, top = self.sheet, self.sheet.origin[0]
        cleared = [text for row, text in sheet.cleared.items() if 0 <= row - top < sheet.codes.shape[sheet.turned]]
        footers = sheet.distinct(sheet.codes[list(self.footers)])
        return [text[:_LONGEST_AROUND] for text in (*footers[-_MOST_AROUND:], *cleared[-_MOST_AROUND:])]

    @cached_property
    def values(self) -> Floats:
        """What each of the sheet's texts is worth as a rank."""
        values, texts = self.sheet.texts.values, self.sheet.texts.all
        if not self.words:
            return values
        return np.array([self.words.get(text, value) for text, value in zip(texts, values, strict=True)])

    @cached_property
    def is_answer(self) -> Mask:
        """For each of the sheet's texts, whether it is an answer, as opposed to a blank or a skip code.

        A survey writes skip codes in the questions that it skipped, such as the other side's.
        """
        return np.asarray(~np.isnan(self.values) & ~np.isin(self.values, SKIP_CODES))

    @cached_property
    def identity_columns(self) -> dict[int, Role]:
        """The columns that say who answered."""
        return {at: self.columns[at].role for at in self.columns_with(*IDENTITY)}

    @property
    def name_column(self) -> int:
        """The column to point at in a message about who answered."""
        return (self.columns_with(Role.WHO) or self.columns_with(*IDENTITY))[0]

    def columns_with(self, *roles: Role) -> list[int]:
        """Return the columns that have any of these roles, from the left."""
        return sorted(at for role in roles for at in self._by_role.get(role, ()))

    def partner_columns(self, role: Role, *named: Role) -> dict[int, int]:
        """Map each column of names to the column in `role` that goes with it.

        The partners all come after their names, or all before.
        """
        partners, names = self.columns_with(role), self.columns_with(*named)
        if len(partners) == len(names) or not (partners and names):
            return dict(zip(names, partners, strict=False))
        step = -1 if partners[0] > names[0] else 0
        return {names[min(bisect(names, at) + step, len(names) - 1)]: at for at in partners}

    def filled(self, columns: Sequence[int], rows: Ints) -> list[int]:
        """Return those of these columns that hold an answer in any of these rows."""
        counts = np.count_nonzero(self.is_answer[self.sheet.codes[:, columns][rows]], axis=0)
        return [columns[at] for at in np.flatnonzero(counts).tolist()]

    def title(self, column: int) -> str:
        """Return what a message calls a column: its header, or else its letter."""
        return self.labels[column] or self.sheet.column_name(column)

    @cached_property
    def _by_role(self) -> dict[Role, list[int]]:
        by_role: dict[Role, list[int]] = {}
        for at, column in enumerate(self.columns):
            by_role.setdefault(column.role, []).append(at)
        return by_role


@dataclass(frozen=True)
class LayoutOverride:
    """The parts of a layout that the manager has set by hand. The rest is still detected."""

    whose: Whose | Literal["nobody"] | None = None
    turned: bool | None = None
    header: range | None = None
    columns: Mapping[int, Column] = field(default_factory=dict)
    sides: Mapping[str, Side] = field(default_factory=dict)
    words: Mapping[str, float] = field(default_factory=dict)
    fills_down: bool = False
    left_out: frozenset[int] = frozenset()  # rows

    def within(self, sheet: Sheet) -> "LayoutOverride":
        """Drop the rows and columns that the sheet does not have.

        A file may have been replaced by a smaller one of the same name.
        """
        height, width = sheet.codes.shape[:: -1 if self.turned else 1]
        return replace(
            self,
            header=self.header if self.header is not None and self.header.stop <= height else None,
            columns={at: column for at, column in self.columns.items() if at < width},
            left_out=frozenset(row for row in self.left_out if row < height),
        )

    def plus(self, more: "LayoutOverride") -> "LayoutOverride":
        """Merge in a later override, which wins where both say something."""
        # Rows and columns mean something else once the table is turned.
        kept = (
            self if more.turned in (None, self.turned) else replace(self, header=None, columns={}, left_out=frozenset())
        )
        return LayoutOverride(
            more.whose or kept.whose,
            kept.turned if more.turned is None else more.turned,
            kept.header if more.header is None else more.header,
            {**kept.columns, **more.columns},
            {**kept.sides, **more.sides},
            {**kept.words, **more.words},
            kept.fills_down or more.fills_down,
            kept.left_out | more.left_out,
        )


def join_header(sheet: Sheet, header: range) -> list[str]:
    """Join the header rows into one label for each column.

    A heading over several columns is written only above the first of them.
    """
    if len(header) == 1:
        return sheet.row(header.start)
    labels = [""] * sheet.codes.shape[1]
    for row in reversed(header):
        heading = ""
        for at, text in enumerate(sheet.row(row)):
            if text in FILLER or text.startswith(IMPORT_ID):
                text = "" if row != header.start else text
            below = labels[at]
            heading = (text or heading) if below else ""
            labels[at] = f"{heading} - {below}" if heading and heading != below else below or text
    return labels


def rows_below(sheet: Sheet, header: range) -> Ints:
    """Return the rows below the header, without empty rows and repeats of the header."""
    kept = np.asarray(sheet.codes.any(axis=1))
    kept[: header.stop] = False
    for row in header:
        telling = int(sheet.codes[row].argmax())
        alike = np.flatnonzero(sheet.codes[:, telling] == sheet.codes[row, telling])
        kept[alike[(sheet.codes[alike] == sheet.codes[row]).all(axis=1)]] = False
    return np.flatnonzero(kept)


def filled_down(cells: Ints, is_empty: Mask) -> Ints:
    """Replace each empty cell with the nearest filled one above it."""
    return cells[np.maximum.accumulate(np.where(is_empty, 0, np.arange(len(cells))))]
