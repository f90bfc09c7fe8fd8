"""Cut a sheet into the blocks that stand above or beside each other, going by where a header of names recurs."""

import re
from collections.abc import Callable, Iterator, Set
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import pairwise

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.remarks import STEWARDS_LABEL
from crewmatch.files.cells.sheets import Sheet, Texts
from crewmatch.files.job_titles import is_job_header
from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.names import key

_NAME_HEADER = re.compile(
    r"(?:(?:your|full|staff|employee|crew)[ _]?)?name:?|surname|last name|who|(?:员工|职工|人员|您的)?姓\s*名|反映人",
    re.IGNORECASE,
)
_WEAK_NAME_HEADER = re.compile("employee|person|colleague|staff member|名字|人员|员工", re.IGNORECASE)
_RULE_OR_OWNER = re.compile("rules?|type|person|规则|类型|人员|谁", re.IGNORECASE)  # what rules and criteria start with
_MAY_NAME_A_SIDE = re.compile(r"chief|steward|conductor|purser|leader|attendant|[长员]")
_LONGEST_HEADER = 40  # characters
_MOST_BLOCKS = 2000  # a sheet with more headers than this is not laid out for printing, and is left whole
_MOST_TITLES = 3  # rows above the first header. More are a table of their own
_MOST_IN_A_HEADING = 4  # cells
_CELLS_JUDGED = 60  # of a row, which in a grid may have 100,000


class SideWords(Enum):
    """What cells that say 'Chief' and 'Steward' can mean in one kind of table."""

    VALUES = auto()  # as in rules and criteria
    COLUMNS = auto()  # they head two columns of one table, as in a roster
    TABLES = auto()  # they may also head a table each, as in staff lists and answers


@dataclass(frozen=True)
class Clues:
    """What the reader of one kind of table knows, by which to tell a header and a title from a row of data."""

    is_header: Callable[[str], bool]
    is_data: Callable[[str], bool]
    side_words: SideWords
    people: Set[str] = frozenset()  # the keys of the names that the manager has said are no heading or note


@dataclass(frozen=True)
class Block:
    """A part of a sheet that holds one table, with the titles above it."""

    sheet: Sheet
    header: int | None = None  # the row with the header of the names, if one was recognised
    name_column: int | None = None


def cut_into_blocks(sheet: Sheet, side_words: SideWords, is_data: Callable[[str], bool]) -> list[Block]:
    """Return a sheet's blocks in reading order. A plain table is one block."""
    is_header = _header_cells(sheet, side_words, is_data)
    height, width = sheet.codes.shape
    if split := _gap_between_uneven_blocks(sheet, is_header):
        halves = (sheet.part(range(height), columns) for columns in (range(split), range(split, width)))
        return [block for half in halves for block in cut_into_blocks(half, side_words, is_data)]
    blocks = []
    for rows, header in _bands(sheet, is_header):
        if header is None:
            blocks.append(Block(sheet.part(rows, range(width))))
            continue
        band = sheet.part(rows, range(width))
        for columns in _side_by_side(band, header - rows.start, np.flatnonzero(is_header[header]).tolist(), side_words):
            names = int(is_header[header, columns.start : columns.stop].argmax())
            blocks.append(Block(_with_shared_headings(band, columns), header - rows.start, names))
    return blocks


def with_headings_joined(sheet: Sheet) -> Sheet:
    """Return the sheet with a heading's details, such as 'Train: G603' beside 'Crew 2', in the heading's own cell."""
    if sheet.is_ours:
        return sheet
    counts = np.count_nonzero(sheet.codes, axis=1)
    is_short = (counts > 1) & (counts <= _MOST_IN_A_HEADING)
    is_over_header = np.append(sheet.where_text(is_plain_name_header)[1:].any(axis=1), False)
    has_details = np.count_nonzero(sheet.where_text(printed_lines.has_colon), axis=1) == counts - 1
    rows = np.flatnonzero(is_short & (has_details | is_over_header))[:_MOST_BLOCKS].tolist()
    lines = {row: filled_texts(sheet, row) for row in rows if _is_heading_with_details(sheet, row)}
    if not lines:
        return sheet
    codes, texts = sheet.codes.copy(), {text: code for code, text in enumerate(sheet.texts.all)}
    for row, line in lines.items():
        first = int(np.flatnonzero(codes[row])[0])
        codes[row], codes[row, first] = 0, texts.setdefault(" ".join(line), len(texts))
    return replace(sheet, codes=codes, texts=Texts(list(texts)))


def _is_heading_with_details(sheet: Sheet, row: int) -> bool:
    """Whether a row is a group's name and details that have labels, or that stand between a gap and a header."""
    name, *details = filled_texts(sheet, row)
    if printed_lines.has_colon(name) or keywords.side_named(name) or not printed_lines.is_heading(name):
        return False
    if all(map(printed_lines.has_colon, details)):
        return not any(re.match(STEWARDS_LABEL, text) for text in details)
    is_after_gap = row == 0 or len(above := filled_texts(sheet, row - 1)) <= 1 or printed_lines.is_total(above)
    is_numbered = re.search(r"[\d一二三四五六七八九十]", name)  # unlike 'Team' in the upper row of a header
    return bool(is_after_gap and is_numbered) and not any(map(printed_lines.is_heading, details))


def filled_texts(sheet: Sheet, row: int) -> list[str]:
    """Return the first filled cells of a row."""
    codes = sheet.codes[row]
    return [sheet.texts.all[code] for code in codes[codes > 0][:_CELLS_JUDGED].tolist()]


def is_plain_name_header(text: str) -> bool:
    """Whether a text is plainly the header of a column of names, and could not be a value."""
    return len(text) < _LONGEST_HEADER and bool(_NAME_HEADER.fullmatch(text))


def _header_cells(sheet: Sheet, side_words: SideWords, is_data: Callable[[str], bool]) -> Mask:
    """Mark the cells that head a column of names: 'Name', or a word such as 'Chief' where it is not a value."""

    def has_data(row: int) -> bool:
        return any(map(is_data, filled_texts(sheet, row)))

    is_header = sheet.where_text(lambda text: _NAME_HEADER.fullmatch(text) and not is_data(text))
    # 'Employee' or 'Type' may also be a value, but not twice in one row.
    weak = _WEAK_NAME_HEADER if side_words is not SideWords.VALUES else _RULE_OR_OWNER
    is_weak = sheet.where_text(lambda text: weak.fullmatch(text) and not is_data(text))
    for row in np.flatnonzero(is_weak.any(axis=1))[:_MOST_BLOCKS].tolist():
        is_twice = np.count_nonzero(is_weak[row] | (is_header[row] & (side_words is SideWords.VALUES))) > 1
        is_header[row] |= is_weak[row] & (is_twice or (side_words is SideWords.VALUES and not has_data(row)))
    if side_words is SideWords.VALUES:
        return is_header
    has_role, cells = _side_word_cells(sheet)
    # Beside a role, a further 'Name' in a column is what somebody is called.
    is_header[has_role] &= ~is_header[: int(has_role.argmax())].any(axis=0)
    for row, column in cells:
        if not has_role[row] and not (side_words is SideWords.COLUMNS and has_data(row)):
            is_header[row, column] = _side_heads_column(sheet, row, column, np.flatnonzero(is_header[:row, column]))
    return is_header


def _side_word_cells(sheet: Sheet) -> tuple[Mask, list[tuple[int, int]]]:
    """Mark the rows that give someone's role, and return the other cells that name a side.

    A role stands under a header such as 'Position', or right above or below another role.
    """

    def names_a_side(text: str) -> bool:
        is_possible = not text[-1].isdigit() and len(text) < _LONGEST_HEADER and _MAY_NAME_A_SIDE.search(text.lower())
        return bool(is_possible and keywords.side_named(text))

    is_job, has_role = sheet.where_text(names_a_side), np.zeros(len(sheet.codes), dtype=bool)
    is_alone = np.count_nonzero(sheet.codes, axis=1) == 1
    cells: list[tuple[int, int]] = []
    for column in np.flatnonzero(is_job.any(axis=0))[:_CELLS_JUDGED].tolist():
        rows = np.flatnonzero((sheet.codes[:, column] > 0) & ~is_alone)
        jobs = np.pad(is_job[rows, column], 1)
        titles = [sheet.text(row, column) for row in rows[: int(jobs.argmax())][:_CELLS_JUDGED].tolist()]
        is_role = jobs[:-2] | jobs[2:] | any(is_job_header(title) or key(title) in ("角色", "职名") for title in titles)
        has_role[rows[jobs[1:-1] & is_role]] = True
        cells += [(row, column) for row in rows[jobs[1:-1] & ~is_role][:_MOST_BLOCKS].tolist()]
    return has_role, cells


def _side_heads_column(sheet: Sheet, row: int, column: int, earlier: Ints) -> bool:
    """Whether a word such as 'Chief' is a header.

    It is if it stands among header words, starts a row after a gap, or has the rest of an `earlier` header beside it.
    """
    texts = filled_texts(sheet, row)
    if not keywords.side_heading(sheet.text(row, column)):
        return False
    if (np.count_nonzero(sheet.codes[earlier[:1]] != sheet.codes[row], axis=1) == 1).any():
        return True
    words = [
        text
        for text in texts
        if keywords.side_heading(text) or keywords.is_not_a_person(text) or keywords.mentions_choice(text)
    ]
    is_after_gap = row == 0 or len(filled_texts(sheet, row - 1)) <= 1
    is_first = sheet.text(row, column) in (texts[0], texts[1] if texts[0] in words else "")
    is_first = is_first or (len(words) > 1 and column > 0 and not sheet.codes[:, column - 1].any())
    is_among_words = sum(not keywords.is_no(word) for word in words) >= max(2, len(texts) / 2)
    return (is_among_words or (is_after_gap and is_first)) and not printed_lines.is_head_count(texts)


def _gap_between_uneven_blocks(sheet: Sheet, is_header: Mask) -> int:
    """Return the empty column between two blocks whose headers are in different rows, or 0."""
    if np.count_nonzero(is_header.any(axis=0)) < 2:
        return 0
    for gap in np.flatnonzero(~sheet.codes.any(axis=0))[:_CELLS_JUDGED].tolist():
        left, right = (np.flatnonzero(half.any(axis=1)).tolist() for half in (is_header[:, :gap], is_header[:, gap:]))
        if left and right and left != right:
            return int(gap)
    return 0


def _bands(sheet: Sheet, is_header: Mask) -> Iterator[tuple[range, int | None]]:
    """Yield the rows of each table that stands above another, with its header's row.

    Of header rows that touch, the one that says 'Name' counts, or else the first.
    """
    counts = np.count_nonzero(sheet.codes, axis=1)
    headers: list[int] = []
    found = np.flatnonzero(is_header.any(axis=1)).tolist()
    for row in found if len(found) <= _MOST_BLOCKS else found[:1]:
        if not headers or row > headers[-1] + 1:
            headers.append(row)
        elif not any(map(is_plain_name_header, filled_texts(sheet, headers[-1]))):
            headers[-1] = row if any(map(is_plain_name_header, filled_texts(sheet, row))) else headers[-1]
    # The upper row of a header of two is the same on every page.
    upper = sheet.codes[headers[0] - 1 if headers else 0]
    tops = [
        row - int(row > 0 and counts[row - 1] > 1 and np.array_equal(sheet.codes[row - 1], upper)) for row in headers
    ]
    titles = {
        text for row in sheet.top_rows(_MOST_TITLES) if tops and row < tops[0] for text in filled_texts(sheet, row)[:1]
    }
    starts = [
        _first_title_row(sheet, top, above, titles if above >= 0 and tops[0] <= _MOST_TITLES else set())
        for above, top in zip([-1, *headers], tops, strict=False)
    ]
    has_table_above = bool(starts) and starts[0] < tops[0] and np.count_nonzero(counts[: starts[0]] > 1) > 1
    if has_table_above or not headers:
        yield range(starts[0] if starts else len(counts)), None
    elif starts:
        starts[0] = 0
    for header, (start, stop) in zip(headers, pairwise([*starts, len(counts)]), strict=False):
        yield range(start, stop), header


def _first_title_row(sheet: Sheet, header: int, above: int, titles: set[str]) -> int:
    """Return the row where a table starts, with the titles and empty rows that lead up to its header.

    A name alone in its row, right under the table above, is one of that table's people. `titles` start
    the lines at the top of the first page, which later pages repeat.
    """
    start = header
    while start - 1 > above:
        texts = filled_texts(sheet, start - 1)
        is_after_gap = start == 1 or not sheet.codes[start - 2].any()
        # In a list where people have roles, a row with none right above a header is its title.
        is_after_gap = is_after_gap or (
            start - 2 > above >= 0 and any(map(keywords.side_heading, filled_texts(sheet, start - 2)[1:]))
        )
        is_title = len(texts) == 1 and (is_after_gap or keywords.is_sentence(texts[0][: printed_lines.LONGEST_HEADING]))
        is_title = is_title or not titles.isdisjoint(map(printed_lines.heading_name, texts[:1]))
        if texts and not (is_title or all(map(printed_lines.is_heading, texts)) or printed_lines.is_signature(texts)):
            break
        start -= 1
    return start


def _side_by_side(sheet: Sheet, header: int, names: list[int], side_words: SideWords) -> list[range]:
    """Return the columns of each table under one header row. `names` are the columns headed as names.

    Each table must have the same headers before its names, such as a row number.
    """
    width = sheet.codes.shape[1]
    if len(names) == 1:
        return [range(width)]
    titles = [key(text[:_LONGEST_HEADER]) for text in sheet.row(header)]
    above = filled_texts(sheet, header - 1) if header else []
    if len(above) > 1 and not printed_lines.is_signature(above):  # the upper row of a header of two
        if side_words is SideWords.COLUMNS and len(set(map(keywords.side_heading, above)) - {None}) > 1:
            return [range(width)]
        for at in np.flatnonzero((sheet.codes[header] == 0) & sheet.codes[header:].any(axis=0)).tolist():
            titles[at] = key(sheet.text(header - 1, at)[:_LONGEST_HEADER])
    headed = [at for at, title in enumerate(titles) if title]
    lead = [titles[at] for at in headed if at < names[0]]
    is_same = [at for at in names if titles[at] == titles[names[0]]]
    for columns in [is_same, names] if side_words is SideWords.TABLES else [is_same]:
        starts = [0, *(headed[headed.index(at) - len(lead)] for at in columns[1:])]
        parts = [range(*ends) for ends in pairwise([*starts, width])]
        each = [[titles[at] for at in part if titles[at]] for part in parts]
        if len(parts) == 1 or any(own[: len(lead)] != lead or len(own) <= len(lead) for own in each):
            continue
        has_gaps = not any(sheet.codes[header:, start - 1].any() for start in starts[1:])
        share_a_header = all(set(own) & (set(each[0]) - {titles[names[0]]}) for own in each)
        if all(own == each[0] for own in each) or (min(map(len, each)) > 1 and (has_gaps or share_a_header)):
            return parts
    return [range(width)]


def _with_shared_headings(band: Sheet, columns: range) -> Sheet:
    """Cut out one of the blocks that stand side by side, with the headings that run across all of them."""
    block = band.part(range(len(band.codes)), columns)
    if not columns.start:
        return block
    codes, left = block.codes.copy(), band.codes[:, : min(columns.start, len(columns))]
    is_shared = (np.count_nonzero(band.codes, axis=1) == 1) & left.any(axis=1)
    is_shared[np.flatnonzero(codes.any(axis=1))[-1] :] = False
    codes[is_shared, : left.shape[1]] = left[is_shared]
    return replace(block, codes=codes)
