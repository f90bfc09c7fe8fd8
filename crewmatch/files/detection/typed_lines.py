"""Turn lines that were typed by hand into tables: 'Name: a, b, c' for each person, or nothing but a name.

A text file has been split at its commas or spaces already, so each line is first put together again.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.known_people import loose_keys, split_tag

_COLON = re.compile(r"(?<!\d)[:：]|[:：](?!\d)")  # but not that of 8:30
_LINE_NUMBER = re.compile(r"^\d{1,3}(?:[.)] |、)")
_MOST_LINES, _MOST_PIECES = 3000, 200  # nobody types more
_COMPARED = 20_000  # texts of another sheet, and characters of each


def with_lines_as_rows(sheet: Sheet, others: Sequence[Sheet], listed_names: Sequence[str]) -> Sheet:
    """Return a sheet of typed lines with the names in its first column and any lists in its second.

    Any other sheet is returned as it is. The other sheets and the staff list show what a whole name is.
    """
    if (split := with_lists_after_colons(sheet)) is not sheet or not _may_be_split_at_spaces(sheet):
        return split
    table = _whole_names(_typed_rows(sheet), others, listed_names)
    return sheet.with_rows(table) if table else sheet


def with_lists_after_colons(sheet: Sheet, comma: str = ",") -> Sheet:
    """Return a sheet of lines such as 'Ann: Cy, Di' as two columns. Any other sheet is returned as it is.

    In a list that has no semicolon, `comma` replaces each comma.
    """
    rows = _typed_rows(sheet) if any(":" in text or "：" in text for text in sheet.texts.all) else []
    table = _names_and_lists(rows, _may_be_split_at_spaces(sheet))
    table = table and [[name, listed if ";" in listed else listed.replace(",", comma)] for name, listed in table]
    return replace(sheet.with_rows(table), is_split_at_spaces=False) if table else sheet


def _typed_rows(sheet: Sheet) -> list[list[str]]:
    """Return each row's filled cells, or no rows if there are more than anybody would type."""
    height, width = sheet.codes.shape
    return [
        list(filter(None, sheet.row(row))) for row in range(height) if height <= _MOST_LINES and width <= _MOST_PIECES
    ]


def _may_be_split_at_spaces(sheet: Sheet) -> bool:
    return not sheet.title and not any(" " in text for text in sheet.texts.all)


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
