"""Find the rows above and below a table's main header row that belong to the header too."""

import re
from collections.abc import Callable

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cutting import filled_texts
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import UNREADABLE, read_value
from crewmatch.files.layout import FILLER, IMPORT_ID
from crewmatch.model.names import key

_MOST_MORE_ROWS = 2  # on either side. Qualtrics has the most
_LONGEST_HEADING = 120  # characters. Longer instructions may well mention a name
_NUMBERED_PERSON = re.compile(r"(?: [a-z]| \d+|(?:chief|steward)\d+)$")


def header_around(sheet: Sheet, main: int, names: int | None, is_data: Callable[[int], bool]) -> range:
    """Return the rows of the header whose main row is given.

    `names` is the column that says whom a row is about, and `is_data` tells of a row that it is no header.
    """
    start, stop = main, main + 1
    while start > max(main - _MOST_MORE_ROWS, 0) and _goes_on_above(sheet, start, names):
        start -= 1
    while stop <= min(main + _MOST_MORE_ROWS, len(sheet.codes) - 1) and (
        is_import_ids(sheet, stop if sheet.codes[stop].any() else stop + 1)
        or (_goes_on_in(sheet, main, stop, names) and not is_data(stop))
    ):
        stop += 1
    return range(start, stop)


def heads_names(text: str) -> bool:
    """Whether a text heads a column of names, as 'Name' and 'Chief' do. 'Chief 1' and 'Person A' are people."""
    is_heading = (
        len(text) < _LONGEST_HEADING and keywords.is_name_header(text) and not _NUMBERED_PERSON.search(key(text))
    )
    return is_heading or text in FILLER


def is_import_ids(sheet: Sheet, row: int) -> bool:
    """Whether a row is the line of ImportId codes that Qualtrics puts under its header."""
    return row < len(sheet.codes) and "".join(filled_texts(sheet, row)[:1]).startswith(IMPORT_ID)


def _goes_on_above(sheet: Sheet, row: int, names: int | None) -> bool:
    """Whether the row above heads columns that this one leaves unnamed or names alike. A title does neither."""
    upper, own, texts = sheet.codes[row - 1], sheet.codes[row], filled_texts(sheet, row - 1)
    if len(texts) < (2 if upper[0] else 1) or printed_lines.is_signature(texts):
        return False
    heads_unnamed = ((upper > 0) & (own == 0) & sheet.codes[row + 1 :].any(axis=0)).any()
    named = own[own > 0]
    are_groups = np.count_nonzero(upper) < len(named) or all(map(keywords.side_heading, texts))
    over_names, on_names = ("", "") if names is None else (sheet.text(row - 1, names), sheet.text(row, names))
    return bool(
        heads_unnamed
        or on_names in FILLER
        or (heads_names(over_names) and not heads_names(on_names))
        or (are_groups and len(np.unique(named)) < len(named))
    )


def _goes_on_in(sheet: Sheet, main: int, row: int, names: int | None) -> bool:
    """Whether a row under the header is about nobody, and holds only words, or numbers a heading's columns."""
    if names is None or sheet.text(row, names) not in ("", sheet.text(main, names), *FILLER):
        return False
    texts = filled_texts(sheet, row)
    values = np.array([keywords.labelled_rank(text) or read_value(text) for text in texts])
    numbered = np.flatnonzero(sheet.codes[row])[: len(texts)][np.isfinite(values)]
    if not len(numbered):
        return UNREADABLE in values
    is_unheaded = sheet.codes[main, numbered] == 0
    if all(map(keywords.mentions_choice, texts)) and len(set(texts)) == len(texts):
        return bool(is_unheaded.any())
    counts_up = np.array_equal(values[np.isfinite(values)], 1 + np.arange(len(numbered)))
    return len(numbered) > 1 and counts_up and bool(is_unheaded[1:].all())
