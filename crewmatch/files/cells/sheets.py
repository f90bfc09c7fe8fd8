"""Any file as sheets of text cells."""

import re
import unicodedata
from array import array
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from crewmatch.files.cells import delimited, packing, workbooks
from crewmatch.files.cells.decoding import decode
from crewmatch.files.cells.source import LONGEST_CELL, MOST_TEXTS, Source, check_bytes, check_empty_rows, check_range
from crewmatch.files.cells.values import read_values
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key

# Sheets of our own forms that hold no answers.
FORM_HELP, FORM_NAMES = "How to fill in", "Drop-down names"
_PLAIN_NUMBER = re.compile(r"[\d.,eE%+-]+")
# No script stacks this many accents on a letter, and putting them in order takes quadratic time.
_MOST_ACCENTS = 100
_ROWS_BETWEEN_CHECKS = 16
# How spreadsheets, and our own CSV files, keep a cell from becoming a formula or a number.
_GUARDED = re.compile(r"'([=+\-@].*|\d+)" r'|="(.*)"')


@dataclass(frozen=True, eq=False)
class Texts:
    """A sheet's distinct texts. The first is the empty one."""

    all: list[str]

    @cached_property
    def values(self) -> Floats:
        return read_values(self.all)


@dataclass(frozen=True, eq=False)
class Sheet:
    """Cells as indices into `texts`, so that each distinct text is looked at only once."""

    file: str
    title: str
    codes: Ints
    texts: Texts
    turned: bool = False

    @property
    def name(self) -> str:
        return f"{self.file}, sheet {self.title}" if self.title else self.file

    def text(self, row: int, column: int) -> str:
        return self.texts.all[int(self.codes[row, column])]

    def row(self, row: int) -> list[str]:
        return [self.texts.all[code] for code in self.codes[row].tolist()]

    def distinct(self, codes: Ints) -> list[str]:
        return [self.texts.all[code] for code in np.unique(codes).tolist() if code]

    def top_rows(self, count: int) -> list[int]:
        """The first rows that are not empty."""
        rows: list[int] = np.flatnonzero(self.codes[:2000].any(axis=1))[:count].tolist()
        return rows

    def cell(self, row: int, column: int) -> str:
        """Where a cell is, as a spreadsheet names it."""
        row, column = (column, row) if self.turned else (row, column)
        letters, number = "", column + 1
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(65 + letter) + letters
        return f"{letters}{row + 1}"

    def where(self, row: int, column: int) -> str:
        return f"{self.name}, row {(column if self.turned else row) + 1} (cell {self.cell(row, column)})"

    def turn(self) -> "Sheet":
        return replace(self, codes=self.codes.T, turned=not self.turned)

    def sample(self) -> "Sheet":
        """Enough rows to tell the layout: fewer where they are wide, or hold a whole list in a cell."""
        longest = max(map(len, self.texts.all[:400]))
        return replace(self, codes=self.codes[: max(25, 30_000 // max(self.codes.shape[1], longest))])


def read_sheets(source: Source) -> tuple[list[Sheet], list[str]]:
    """The sheets that hold anything, and notes on what was assumed."""
    check_bytes(source.name, len(source.data))
    if workbooks.is_workbook(source):
        sheets, notes = [], []
        for title, hidden, rows in workbooks.sheets(source):
            if title in (FORM_HELP, FORM_NAMES):
                continue
            if hidden:
                notes.append(f"{source.name}: the hidden sheet '{title}' was not read.")
            else:
                sheets.append(_sheet(source.name, title, packing.unpacked(rows)))
    else:
        text, notes = decode(source.name, source.data)
        sheets = [_sheet(source.name, "", delimited.rows(source.name, text))]
    sheets = [sheet for sheet in sheets if sheet.codes.any()]
    if not sheets:
        raise InputError(f"{source.name} is empty. Check that it is the right file, and that it was saved.")
    return sheets, notes


class _Coder(dict[str, int]):
    def __init__(self, file: str, is_csv: bool) -> None:
        self.texts, self.file, self.is_csv, self.worded = [""], file, is_csv, 0

    def __missing__(self, raw: str) -> int:
        if len(raw) > LONGEST_NAME:
            _check_long_cell(self.file, raw)
        text = raw.strip()
        if not (text.isascii() and text.isprintable()) and not key(text):
            text = ""
        elif self.is_csv and (kept := _GUARDED.fullmatch(text)):
            text = (kept[1] or kept[2]).strip()
        if text != raw:
            self[raw] = self[text]
        elif text:
            self[raw] = len(self.texts)
            self.texts.append(text)
            self.worded += not _PLAIN_NUMBER.fullmatch(text)
            if self.worded > MOST_TEXTS:
                raise InputError(f"{self.file} is past the limit of {MOST_TEXTS:,} different texts. Check the file.")
        else:
            self[raw] = 0
        return self[raw]


def _check_long_cell(file: str, text: str) -> None:
    if len(text) > LONGEST_CELL:
        raise InputError(f"{file} has a cell past the limit of {LONGEST_CELL:,} characters. It starts '{text[:20]}'.")
    for at in () if text.isascii() else range(0, len(text) - _MOST_ACCENTS, _MOST_ACCENTS):
        if all(unicodedata.combining(unicodedata.normalize("NFKD", sign)[0]) for sign in text[at : at + _MOST_ACCENTS]):
            raise InputError(f"{file} has a cell with a long run of stray accents. Save it again as xlsx or CSV UTF-8.")


def _sheet(file: str, title: str, rows: Iterable[list[str]]) -> Sheet:
    coder, flat, lengths = _Coder(file, is_csv=not title), array("i"), array("i")
    height = width = empty = 0
    for row in rows:
        if any(row):
            height = len(lengths) + 1
            if len(row) > width or not height % _ROWS_BETWEEN_CHECKS:
                width = max(width, len(row))
                check_range(file, height, width)
            flat.fromlist(list(map(coder.__getitem__, row)))
            lengths.append(len(row))
        else:
            lengths.append(0)
            empty += 1
            check_empty_rows(file, empty, len(lengths) - empty)
    check_range(file, height, width)
    codes = np.zeros((height, width), dtype=np.int32)
    codes[np.arange(width) < np.array(lengths[:height], dtype=np.int32)[:, None]] = np.frombuffer(flat, np.int32)
    return Sheet(file, title, codes, Texts(coder.texts))
