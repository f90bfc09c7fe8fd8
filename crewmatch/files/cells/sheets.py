"""Read any supported file as sheets of text cells."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from crewmatch.files.cells import delimited, markup, workbooks
from crewmatch.files.cells.decoding import decode
from crewmatch.files.cells.markup import MergedCells
from crewmatch.files.cells.source import Source, check_bytes, check_empty_rows, check_range
from crewmatch.files.cells.struck import Struck
from crewmatch.files.cells.text_codes import RowBlock, TextCoder, encode_rows
from crewmatch.files.cells.values import read_values
from crewmatch.languages import file_words, tr
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.errors import InputError

FORM_HELP, FORM_NAMES = "How to fill in", "Drop-down names"  # the blank form's sheets that hold no answers
OUR_FORMAT = "CrewMatch depot "  # on the Settings sheet of our own workbook, followed by a number


@dataclass(frozen=True, eq=False)
class Texts:
    """A sheet's distinct texts. The first is the empty one."""

    all: list[str]

    @cached_property
    def values(self) -> Floats:
        """Each text as a number, or as BLANK, BAN or UNREADABLE."""
        return read_values(self.all)


@dataclass(frozen=True, eq=False)
class Sheet:
    """One sheet or text file, as a (rows, columns) array of indices into its distinct texts.

    Each distinct text then needs to be looked at only once. A turned sheet has its rows and columns exchanged.
    """

    file: str
    title: str
    codes: Ints
    texts: Texts
    turned: bool = False
    merged: MergedCells = field(default_factory=dict)  # by the file's own rows and columns
    struck: Struck = field(default_factory=Struck)
    origin: tuple[int, int] = (0, 0)  # of a block that was cut out, its first row and column in the file
    is_split_at_spaces: bool = False  # a text file with no other separator, whose lines may be whole names
    title_in_file: str | None = None  # where `title` has been changed
    corner: str = ""  # the first cell of a block that is read as a sheet of its own
    is_ours: bool = False  # in a workbook that CrewMatch wrote, so each cell means just what it says
    cleared: Mapping[int, str] = field(default_factory=dict)  # what stood in the rows that printing added, by file row

    @property
    def name(self) -> str:
        """What corrections and replies call this sheet. It is the same in every language."""
        name = f"{self.file}, sheet {self.tab}" if self.tab else self.file
        return f"{name}, the block at {self.corner}" if self.corner else name

    @property
    def shown_name(self) -> str:
        """What messages call this sheet."""
        name = tr("{file}, sheet {title}", file=self.file, title=self.tab) if self.tab else self.file
        return tr("{sheet}, the block at {cell}", sheet=name, cell=self.corner) if self.corner else name

    @property
    def tab(self) -> str:
        """The title that the sheet has in its file."""
        return self.title if self.title_in_file is None else self.title_in_file

    def text(self, row: int, column: int) -> str:
        return self.texts.all[int(self.codes[row, column])]

    def row(self, row: int) -> list[str]:
        return [self.texts.all[code] for code in self.codes[row].tolist()]

    def distinct(self, codes: Ints) -> list[str]:
        """Return the distinct texts that these codes stand for, without the empty one."""
        return [self.texts.all[code] for code in np.unique(codes).tolist() if code]

    def top_rows(self, count: int) -> list[int]:
        """Return the indices of the first rows that are not empty."""
        rows: list[int] = np.flatnonzero(self.codes[:2000].any(axis=1))[:count].tolist()
        return rows

    def place(self, row: int, column: int) -> tuple[int, int]:
        """Return a cell's row and column in the original file, counted from 0."""
        row, column = (column, row) if self.turned else (row, column)
        return row + self.origin[0], column + self.origin[1]

    def letters(self, row: int, column: int) -> str:
        """Return the letters of a cell's column in the original file."""
        letters, number = "", self.place(row, column)[1] + 1
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(65 + letter) + letters
        return letters

    def cell(self, row: int, column: int) -> str:
        """Return a cell's address in the original file, such as B7."""
        return f"{self.letters(row, column)}{self.place(row, column)[0] + 1}"

    def where(self, row: int, column: int) -> str:
        """Return a cell's file, sheet, row and address, for a message."""
        return tr(
            "{sheet}, row {row} (cell {cell})",
            sheet=self.shown_name,
            row=self.place(row, column)[0] + 1,
            cell=self.cell(row, column),
        )

    def column_name(self, column: int) -> str:
        """Return what a message calls a column with no header. In a turned sheet it is one of the file's rows."""
        if self.turned:
            return tr("row {row}", row=self.place(0, column)[0] + 1)
        return tr("column {column}", column=self.letters(0, column))

    def is_merged_across(self, row: int, column: int) -> bool:
        """Whether a cell is merged with those to its right."""
        place = self.place(row, column)
        return self.merged.get(place, place)[1] > place[1]

    def part(self, rows: range, columns: range) -> "Sheet":
        """Cut out a block, whose cells keep their addresses."""
        codes = self.codes[rows.start : rows.stop, columns.start : columns.stop]
        return replace(self, codes=codes, origin=self.place(rows.start, columns.start))

    def turn(self) -> "Sheet":
        """Return the sheet with its rows and columns exchanged."""
        return replace(self, codes=self.codes.T, turned=not self.turned)

    def rewritten(self, rewrite: Callable[[str], str]) -> "Sheet":
        """Return the sheet with each filled cell's text replaced."""
        new = ["", *map(rewrite, self.texts.all[1:])]
        if new == self.texts.all:
            return self
        texts: dict[str, int] = {}
        codes = np.array([texts.setdefault(text, len(texts)) for text in new], dtype=np.int32)
        return replace(self, codes=codes[self.codes], texts=Texts(list(texts)))

    def with_rows(self, rows: Sequence[Sequence[str]]) -> "Sheet":
        """Return the sheet with other cells, given as rows of equal length."""
        texts = {"": 0}
        codes = [[texts.setdefault(text.strip(), len(texts)) for text in row] for row in rows]
        return replace(self, codes=np.array(codes, dtype=np.int32), texts=Texts(list(texts)))

    def where_text(self, fits: Callable[[str], object]) -> Mask:
        """Mark the filled cells whose text fits."""
        return np.array([False, *map(bool, map(fits, self.texts.all[1:]))])[self.codes]

    def sample(self) -> "Sheet":
        """Return enough of the first rows to detect the layout: fewer where they are wide, or cells are long."""
        longest = max(map(len, self.texts.all[:400]))
        return replace(self, codes=self.codes[: max(25, 30_000 // max(self.codes.shape[1], longest))])


def read_sheets(source: Source) -> tuple[list[Sheet], list[str]]:
    """Return a file's sheets that hold anything, and notes on what was assumed."""
    check_bytes(source.name, len(source.data))
    sheets: list[Sheet] = []
    text, notes = ("", []) if workbooks.is_workbook(source) else decode(source.name, source.data)
    found: Iterable[tuple[str, bool, Iterable[list[str]], MergedCells, Struck]] = ()
    if workbooks.is_workbook(source):
        found = workbooks.sheets(source)
    elif markup.is_markup(text):
        found = [
            (each.title, each.is_hidden, each.rows, each.merged, Struck()) for each in markup.sheets(source.name, text)
        ]
    else:
        coder = TextCoder(source.name, is_csv=True)
        sheets = [_assemble_sheet("", delimited.encode_text(text, coder), coder)]
    for title, hidden, rows, merged, struck in found:
        if title in (*file_words.spellings(FORM_HELP), *file_words.spellings(FORM_NAMES)):
            continue
        if hidden:
            notes.append(tr("{name}: the hidden sheet '{title}' was not read.", name=source.name, title=title))
        else:
            coder = TextCoder(source.name, is_csv=False)
            sheets.append(
                replace(_assemble_sheet(title, encode_rows(rows, coder), coder), merged=merged, struck=struck)
            )
    sheets = [sheet for sheet in sheets if sheet.codes.any()]
    if not sheets:
        raise InputError(
            tr("{name} is empty. Check that it is the right file, and that it was saved.", name=source.name)
        )
    settings = (sheet for sheet in sheets if sheet.title in file_words.spellings("Settings"))
    if any(text.startswith(OUR_FORMAT) for sheet in settings for text in sheet.texts.all):
        sheets = [replace(sheet, is_ours=True) for sheet in sheets]
    return sheets, notes


def _assemble_sheet(title: str, blocks: Iterable[RowBlock], coder: TextCoder) -> Sheet:
    """Assemble blocks of rows into a sheet, checking the size limits as they arrive."""
    placed: list[tuple[int, RowBlock]] = []
    rows = filled = height = width = 0
    for block in blocks:
        own = np.flatnonzero(block.lengths)
        if len(own):
            placed.append((rows, block))
            height, width = rows + int(own[-1]) + 1, max(width, int(block.lengths.max()))
            check_range(coder.file, height, width)
        rows, filled = rows + len(block.lengths), filled + len(own)
        check_empty_rows(coder.file, rows - filled, filled)
    codes = np.zeros((height, width), dtype=np.int32)
    for start, block in placed:
        lengths = block.lengths[: height - start]
        codes[start : start + len(lengths)][np.arange(width) < lengths[:, None]] = block.codes
    return Sheet(coder.file, title, codes, Texts(coder.texts), is_split_at_spaces=coder.is_split_at_spaces)
