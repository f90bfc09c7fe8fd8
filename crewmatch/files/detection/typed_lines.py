"""Turn lines that were typed by hand into tables: 'Name: a, b, c' for each person, or nothing but a name.

A text file has been split at its commas or spaces already, so each line is first put together again.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from crewmatch.files.cells.sheets import Sheet, Texts
from crewmatch.files.known_people import loose_keys, split_tag

_COLON = re.compile(r"(?<!\d)[:：]|[:：](?!\d)")  # but not that of 8:30
_LINE_NUMBER = re.compile(r"^\d{1,3}(?:[.)] |、)")
_MOST_LINES, _MOST_PIECES = 3000, 200  # nobody types more
_COMPARED = 20_000  # texts of another sheet, and characters of each


def with_lines_as_rows(sheet: Sheet, others: Sequence[Sheet], listed_names: Sequence[str]) -> Sheet:
    """Return a sheet of typed lines with the names in its first column and any lists in its second.

    Any other sheet is returned as it is. The other sheets and the staff list show what a whole name is.
    """
    if sheet.codes.shape[0] > _MOST_LINES or sheet.codes.shape[1] > _MOST_PIECES:
        return sheet
    rows = [list(filter(None, sheet.row(row))) for row in range(len(sheet.codes))]
    is_split_at_spaces = not sheet.title and not any(" " in text for text in sheet.texts.all)
    table = _names_and_lists(rows, is_split_at_spaces)
    if table is None and is_split_at_spaces:
        table = _whole_names(rows, others, listed_names)
    if table is None:
        return sheet
    texts = {"": 0}
    codes = [[texts.setdefault(text.strip(), len(texts)) for text in row] for row in table]
    return replace(sheet, codes=np.array(codes, dtype=np.int32), texts=Texts(list(texts)))


def _names_and_lists(rows: list[list[str]], is_split_at_spaces: bool) -> list[list[str]] | None:
    """Split each line at its colon, or return None unless all have one, apart from titles and bare names."""
    is_plainly_typed = is_split_at_spaces and any(cell.endswith((":", "：", ">")) for row in rows for cell in row[:-1])
    has_spaces = is_plainly_typed or (is_split_at_spaces and not all(_COLON.search(row[0]) for row in rows if row[1:]))
    lines = [_COLON.split(_LINE_NUMBER.sub("", (" " if has_spaces else ", ").join(row))) for row in rows]
    if any(len(parts) > 2 for parts in lines) or 2 * sum(len(parts) == 2 for parts in lines) <= sum(map(bool, rows)):
        return None
    # In a table that has columns of its own, the header has no colon, or '4410: Cy' is one person.
    is_table = any(
        len(parts) == 1 or (split_tag(row[0]) and not row[1].isdigit())
        for row, parts in zip(rows, lines, strict=True)
        if row[1:] and not is_plainly_typed
    )
    return None if is_table else [[parts[0], "".join(parts[1:]).lstrip(", ")] for parts in lines]


def _whole_names(rows: list[list[str]], others: Sequence[Sheet], listed_names: Sequence[str]) -> list[list[str]] | None:
    """Join each line into one name, or return None unless many such names occur elsewhere."""
    rows = [[cell.strip('"') for cell in row] for row in rows]
    texts = [*listed_names, *(text[:_COMPARED] for sheet in others for text in sheet.texts.all[:_COMPARED])]
    split = [row for row in rows if row[1:] and not any(map(str.isdigit, row))]
    elsewhere = "\n".join(loose_keys(texts)) if split else ""
    for joiner in (" ", ", "):
        if 3 * sum(name in elsewhere for name in loose_keys([joiner.join(row) for row in split])) > len(rows):
            return [[joiner.join(row)] for row in rows]
    return None
