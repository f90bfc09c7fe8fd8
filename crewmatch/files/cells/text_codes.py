"""Give each distinct cell text an integer code, so that it is tidied and checked only once."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from crewmatch.files.cells.source import LONGEST_CELL, MOST_TEXTS, check_range
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.arrays import Ints
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key

_PLAIN_NUMBER = re.compile(r"[\d.,eE%+-]+")
# No script stacks this many accents on a letter, and putting them in order takes quadratic time.
_MOST_ACCENTS = 100
# How spreadsheets, and our own CSV files, keep a cell from becoming a formula or a number.
_GUARDED = re.compile(r"'([=+\-@].*|\d+)" r'|="(.*)"')
_BLOCK = 4000  # cells or rows: few enough to stay in the processor's cache


@dataclass(frozen=True)
class RowBlock:
    """A run of a sheet's rows, as codes.

    The limits are checked after each block, so a huge file is never read to its end.
    """

    lengths: Ints  # 0 for an empty row
    codes: Ints  # row after row


class TextCoder(dict[str, int]):
    """Maps a cell as it was written to its index in `texts`, adding new texts as it meets them."""

    def __init__(self, file: str, is_csv: bool) -> None:
        self.texts, self.file, self.is_csv, self.worded = [""], file, is_csv, 0
        self.is_split_at_spaces = False

    def codes(self, cells: list[str]) -> Ints:
        """Return the code of each cell."""
        return np.fromiter(map(self.__getitem__, cells), np.int32, len(cells))

    def __missing__(self, raw: str) -> int:
        """Tidy and check a cell that has not been met before, and give it a code."""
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
                raise InputError(
                    tr(
                        "{file} is past the limit of {most} different texts. Check the file.",
                        file=self.file,
                        most=words.figure(MOST_TEXTS),
                    )
                )
        else:
            self[raw] = 0
        return self[raw]


def encode_rows(rows: Iterable[list[str]], coder: TextCoder) -> Iterator[RowBlock]:
    """Turn rows of text into blocks of codes."""
    cells: list[str] = []
    lengths: list[int] = []
    for row in rows:
        if any(row):
            cells += row
            lengths.append(len(row))
        else:
            lengths.append(0)
        if len(cells) > _BLOCK or len(lengths) > _BLOCK:
            check_range(coder.file, 1, lengths[-1])
            yield RowBlock(np.array(lengths), coder.codes(cells))
            cells, lengths = [], []
    if lengths:
        yield RowBlock(np.array(lengths), coder.codes(cells))


def _check_long_cell(file: str, text: str) -> None:
    """Refuse a cell that is too long, or has a long run of stray accents."""
    if len(text) > LONGEST_CELL:
        raise InputError(
            tr(
                "{file} has a cell past the limit of {most} characters. It starts '{text}'.",
                file=file,
                most=words.figure(LONGEST_CELL),
                text=text[:20],
            )
        )
    for at in () if text.isascii() else range(0, len(text) - _MOST_ACCENTS, _MOST_ACCENTS):
        if all(unicodedata.combining(unicodedata.normalize("NFKD", sign)[0]) for sign in text[at : at + _MOST_ACCENTS]):
            raise InputError(
                tr("{file} has a cell with a long run of stray accents. Save it again as xlsx or CSV UTF-8.", file=file)
            )
