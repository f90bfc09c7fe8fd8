"""Find a table's header, which may take up several rows."""

import re
from collections.abc import Callable

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cutting import Clues, filled_texts, is_plain_name_header
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import UNREADABLE, read_value
from crewmatch.files.layout import FILLER, IMPORT_ID, filled_down
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES

HEADER_WITHIN = 15  # filled rows
_MOST_MORE_ROWS = 2  # on either side. Qualtrics has the most
_LONGEST_HEADING = 120  # characters. Longer instructions may well mention a name
_NUMBERED_PERSON = re.compile(r"(?: [a-z]| \d+|(?:chief|steward)\d+)$")


def find_header(sheet: Sheet, clues: Clues) -> int | None:
    """Return the row near the top with the most header words, or else the last full one above the data, or None."""
    top = {row: filled_texts(sheet, row) for row in sheet.top_rows(HEADER_WITHIN)}
    wide = {row: texts for row, texts in top.items() if len(texts) > 1 and not printed_lines.is_signature(texts)}
    with_data = [row for row, texts in wide.items() if any(map(clues.is_data, texts))]
    first_data = min(with_data, default=None)
    # Job titles in one row alone, with both sides among them, head a table of teams. A lone C may be a team's name.
    titled = [row for row in with_data if any(text[1:] and clues.is_data(text) for text in wide[row])]
    if len(titled) == 1 < len(wide) and set(SIDES) <= set(map(keywords.side_heading, wide[titled[0]])):
        return titled[0]
    counts = {row: len({key(text) for text in texts if clues.is_header(text)}) for row, texts in wide.items()}
    above = [row for row in wide if first_data is None or row < first_data]
    best = max([row for row in wide if counts[row] > (row not in above)], key=counts.__getitem__, default=None)
    return best if best is not None or first_data is None else max(above, default=None)


def read_header(sheet: Sheet, header: int, clues: Clues) -> tuple[list[str], int]:
    """Return each column's header and the first row under it. Of a header of two rows, the lower word counts."""
    own = sheet.codes[header]

    def is_data(row: int) -> bool:
        """Whether a row under the header is data. It is, unless it fills the header's gaps and names nobody."""
        new = np.flatnonzero((sheet.codes[row] > 0) & (sheet.codes[row] != own)).tolist()
        is_of_someone = any(
            is_plain_name_header(sheet.text(header, at)) or clues.is_data(sheet.text(row, at)) for at in new
        )
        return row > header + 1 or len(new) < 2 or bool(own[new].all()) or is_of_someone

    rows = header_around(sheet, header, int(np.flatnonzero(own)[0]), is_data)
    titles = sheet.row(rows[-1])
    if len(rows) == 1:
        return titles, rows.stop
    uppers = sheet.row(rows[-2])
    groups = [sheet.texts.all[code] for code in filled_down(sheet.codes[rows[-2]], sheet.codes[rows[-2]] == 0).tolist()]
    with_names = {group for group, lower in zip(groups, titles, strict=True) if is_plain_name_header(lower)}

    def is_seat(at: int) -> bool:
        """Whether a header such as 'First class' stands over words, where its heading has no column called Name."""
        first = sheet.text(rows.stop, at) if rows.stop < len(sheet.codes) else ""
        is_of_words = len(first) > 1 and not (first[0].isdigit() or keywords.is_tick(first) or keywords.is_no(first))
        is_known = groups[at] in with_names or clues.is_header(titles[at]) or keywords.is_not_a_person(titles[at])
        return is_of_words and not is_known

    # Over a column of names, 'Chief' and 'Steward' say more than the words below them.
    of_a_side = [at for at, lower in enumerate(titles) if lower and keywords.side_heading(groups[at])]
    named = {at for at in of_a_side if is_plain_name_header(titles[at]) or is_seat(at)}
    return [groups[at] if at in named else lower or uppers[at] for at, lower in enumerate(titles)], rows.stop


def header_around(sheet: Sheet, main: int, names: int | None, is_data: Callable[[int], bool]) -> range:
    """Return the rows of the header whose main row is given.

    `names` is the column that says whom a row is about, and `is_data` tells of a row that it is no header.
    """
    start, stop = main, main + 1
    while start > max(main - _MOST_MORE_ROWS, 0) and _goes_on_above(sheet, start, names):
        start -= 1
    while stop <= min(main + _MOST_MORE_ROWS, len(sheet.codes) - 1) and (
        is_import_ids(sheet, stop if sheet.codes[stop].any() else stop + 1)
        or (_goes_on_below(sheet, main, stop, names) and not is_data(stop))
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


def _goes_on_below(sheet: Sheet, main: int, row: int, names: int | None) -> bool:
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
