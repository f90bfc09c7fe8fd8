"""Read one block as a header and rows, apart from its titles, headings, totals and signature lines."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines, remarks
from crewmatch.files.blocks.cutting import Block, Clues, SideWords, filled_texts
from crewmatch.files.blocks.headers import HEADER_WITHIN, find_header, read_header
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.findings import quoted
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.known_people import has_tag
from crewmatch.languages import tr
from crewmatch.languages.file_words import written
from crewmatch.model.arrays import Mask
from crewmatch.model.names import key, tidy

_ROWS_COMPARED = 50  # above a line of counts, which is enough to show what each column holds
_COMMON = 50  # cells with one text, such as a role
_COLON_OR_EXAMPLE = re.compile(r"^\D.*[:：]|^\(?e\.?g|example|例", re.IGNORECASE)
_MOST_COLUMNS = 1000  # filled ones. None of the depot's other tables has more, and a grid may have 100,000


class Row(NamedTuple):
    """One row of a table: its filled cells by their column's label, and where they are in the file."""

    cells: Mapping[str, str]
    sheet: Sheet
    row: int
    columns: Mapping[str, int]  # in the sheet
    headings: tuple[str, ...] = ()  # the titles and section rows that it stands under, outermost first

    def where(self, label: str = "") -> str:
        """Return the place of one cell, or else of the row's first, for a message."""
        return self.sheet.where(self.row, self.columns.get(label, min(self.columns.values())))


@dataclass(frozen=True, eq=False)
class Table:
    """A clean table. Each column has a label of its own: its header, or else a text such as 'Column C'."""

    name: str  # the same in every language, for replies
    shown_name: str  # for messages
    title: str  # of its sheet or block
    headers: Mapping[str, str]  # by label. Empty where the column has none
    rows: Sequence[Row]
    notes: Sequence[str] = ()
    added: Sequence[str] = ()  # the labels of the columns that hold section and sheet names
    footnotes: Mapping[str, str] = field(default_factory=dict)  # what marks such as * mean
    asides: Sequence[Row] = ()  # the titles, headings, totals, signatures and notes, for a reader to check

    def column(self, label: str) -> list[str]:
        """Return a column's filled cells."""
        return [row.cells[label] for row in self.rows if label in row.cells]


def clean_block(block: Block, clues: Clues, headings: tuple[str, ...]) -> Table:
    """Return a block's header and rows. `headings` are those that the block before it ended under."""
    sheet, notes = block.sheet, []
    header = block.header if block.header is not None else find_header(sheet, clues)
    is_titled = header is not None and any(map(clues.is_header, filled_texts(sheet, header)))
    if header is not None and block.header is None and not is_titled:
        notes.append(tr("{where} was read as a header, not as data.", where=sheet.where(header, 0)))
    titles, start = ([""] * sheet.codes.shape[1], 0) if header is None else read_header(sheet, header, clues)
    columns = _labelled_columns(sheet, titles, start)
    asides = [_line_above(sheet, row) for row in sheet.top_rows(HEADER_WITHIN) if row < (header or 0)]
    above = (list(line.cells.values()) for line in asides)
    pending = [texts[0] for texts in above if len(texts) == 1 and not printed_lines.is_signature(texts)]
    lines = list(_lines(sheet, start, header, columns))
    names = next((label for label, at in columns.items() if at == block.name_column), None)
    are_headings = _lone_cells_are_headings(lines)
    rows: list[Row] = []
    footnotes = remarks.footnotes_in(";".join(pending))
    is_plain = _plain_rows(sheet, clues).tolist()
    for line in lines:
        texts = list(line.cells.values())
        if len(texts) == 1 and _only_numbers_a_row(line, titles):
            continue
        is_vouched_for = bool(clues.people) and not clues.people.isdisjoint(map(key, texts))
        if not (is_plain[line.row] or is_vouched_for) and (
            _is_aside(line, clues) or _counts_those_above(line, rows, clues)
        ):
            asides.append(line._replace(headings=_under(headings, pending)))
            footnotes |= remarks.footnotes_in(" ".join(texts))
            notes.append(_note_on_unread(line))
        elif not (texts[1:] or is_vouched_for) and (
            are_headings or _is_heading(line, names, clues, not (rows or start))
        ):
            pending, last_heading = [*pending, texts[0]], line
            asides.append(line._replace(headings=_under(headings, pending)))
        else:
            headings, pending = _under(headings, pending) if pending else headings, []
            rows.append(line._replace(headings=headings) if headings else line)
    if pending and rows:  # a heading over nobody
        notes.append(_note_on_unread(last_heading))
    headers = {label: titles[at] for label, at in columns.items()}
    return Table(sheet.name, sheet.shown_name, sheet.title, headers, rows, notes, footnotes=footnotes, asides=asides)


def _note_on_unread(line: Row) -> str:
    label, text = next(iter(line.cells.items()))
    return tr("{where}: {text} was not read as a row of the table.", where=line.where(label), text=quoted(text))


def _line_above(sheet: Sheet, row: int) -> Row:
    """Return a row above the header, whose cells belong to no column and so go by their addresses."""
    columns = {sheet.cell(row, at): at for at in np.flatnonzero(sheet.codes[row])[:_MOST_COLUMNS].tolist()}
    return Row({label: sheet.text(row, at) for label, at in columns.items()}, sheet, row, columns)


def _labelled_columns(sheet: Sheet, titles: list[str], start: int) -> dict[str, int]:
    """Give a distinct label to each column that has a header or any cell under it."""
    is_used = sheet.codes[start:].any(axis=0) | np.array(list(map(bool, titles)))
    columns: dict[str, int] = {}
    taken: set[str] = set()
    for at in np.flatnonzero(is_used)[:_MOST_COLUMNS].tolist():
        place = sheet.place(0, at)[0] + 1 if sheet.turned else sheet.letters(0, at)
        label = tidy(titles[at]) or written("Row {}" if sheet.turned else "Column {}").format(place)
        label = f"{label} ({place})" if key(label) in taken else label
        columns[label] = at
        taken.add(key(label))
    return columns


def _lines(sheet: Sheet, start: int, header: int | None, columns: Mapping[str, int]) -> Iterator[Row]:
    """Yield the filled rows under the header, without its repeats. A merged cell counts in each of its rows."""
    is_kept = np.asarray(sheet.codes[:, list(columns.values())].any(axis=1))
    for row in range(header or 0, start):
        is_kept &= (sheet.codes != sheet.codes[row]).any(axis=1)
    is_kept[:start] = False
    codes = printed_lines.with_merges_filled(sheet, is_kept).codes
    rows, texts = np.flatnonzero(is_kept), sheet.texts.all
    for row, own in zip(rows.tolist(), codes[rows][:, list(columns.values())].tolist(), strict=True):
        yield Row({label: texts[code] for label, code in zip(columns, own, strict=True) if code}, sheet, row, columns)


def _only_numbers_a_row(line: Row, titles: list[str]) -> bool:
    """Whether a row is a spare one of a printed form, which holds only its number."""
    ((label, text),) = line.cells.items()
    return text.isdigit() and keywords.is_bare_id_header(titles[line.columns[label]])


def _plain_rows(sheet: Sheet, clues: Clues) -> Mask:
    """Mark the rows of a long table that need no closer look: as full as the one above, and with a common value."""
    counts = np.count_nonzero(sheet.codes, axis=1)
    above = np.append(0, counts[:-1])
    common = np.flatnonzero(np.bincount(sheet.codes.ravel()) >= _COMMON).tolist()
    values = [code for code in common if code and clues.is_data(sheet.texts.all[code])]
    if not values:
        return np.zeros(len(counts), dtype=bool)
    is_marked = sheet.where_text(_COLON_OR_EXAMPLE.search).any(axis=1)
    return np.asarray((above > 1) & (above <= counts) & np.isin(sheet.codes, values).any(axis=1) & ~is_marked)


def _is_aside(line: Row, clues: Clues) -> bool:
    """Whether a row is a total, a signature line, an example or a note."""
    texts = list(line.cells.values())
    if any(keywords.is_example(text) and not clues.is_data(text) for text in texts[:2]):
        return True
    if len(texts) == 1 and _is_footnote(texts[0], line.sheet):
        return True
    above = filled_texts(line.sheet, line.row - 1) if line.row else []
    # Under the total, 'Secretary: Cy' is who signed, whatever their title.
    if above and texts[1:] and all(map(printed_lines.has_colon, texts)) and printed_lines.is_total(above):
        return not any(map(clues.is_data, texts))
    if printed_lines.is_signature(texts):
        # Whoever signs may be on the staff, but their line has no role on it, and is not filled like the row above.
        is_like_above = 1 < len(above) <= len(texts)
        is_like_above = is_like_above and not any(map(printed_lines.has_colon, texts))
        is_like_above = is_like_above and not printed_lines.says_who_signs(texts[0])
        return not (is_like_above or clues.is_data(texts[0]) or any(map(keywords.side_heading, texts)))
    may_count_heads = clues.side_words is not SideWords.VALUES and len(texts) > 1 and line.row > 0
    if may_count_heads and not line.sheet.codes[line.row - 1].any() and printed_lines.is_head_count(texts):
        return True
    is_sum = printed_lines.is_total(texts[:1]) and all(map(str.isdigit, texts[1:]))
    if any(map(clues.is_data, texts)) and not (is_sum and clues.side_words is SideWords.TABLES):
        return False
    first = remarks.split_remark(texts[0])[0][:200]
    is_note = len(texts) == 1 and keywords.is_sentence(first) and not printed_lines.is_heading(first)
    return printed_lines.is_total(texts) or is_note


def _counts_those_above(line: Row, rows: Sequence[Row], clues: Clues) -> bool:
    """Whether a row such as 'In post, 16' is a label with counts, where no row of the table could have them.

    That is under roles, people or ticks, or anywhere if the label stands under numbers. One count alone must also be
    set apart from the rows.
    """
    counts = [label for label, text in line.cells.items() if printed_lines.is_count(text)]
    if not (rows and counts) or len(line.cells) != len(counts) + 1 or any(map(clues.is_data, line.cells.values())):
        return False

    def has_only(label: str, fits: Callable[[str], object]) -> bool:
        above = [row.cells[label] for row in rows[-_ROWS_COMPARED:] if label in row.cells]
        return bool(above) and all(map(fits, above))

    is_under_numbers = all(has_only(label, has_tag) for label in line.cells if label not in counts)

    def cannot_be_a_number(text: str) -> bool:
        is_mark = keywords.is_tick(text) or keywords.is_no(text) or text in ("×", "/")
        return not has_tag(text) and (is_under_numbers or is_mark or clues.is_data(text))

    is_set_apart = line.row > rows[-1].row + 1
    return sum(has_only(label, cannot_be_a_number) for label in counts) >= (1 if is_set_apart else 2)


def _is_footnote(text: str, sheet: Sheet) -> bool:
    """Whether a text such as '* on probation' explains a mark that ends some other cell."""
    mark = next(iter(remarks.footnotes_in(text)), "")
    return bool(mark) and text.startswith(mark) and any(each.endswith(mark) for each in sheet.texts.all)


def _is_heading(line: Row, names: str | None, clues: Clues, is_first: bool) -> bool:
    """Whether a row's only cell is a title or a section's heading, and not someone about whom nothing is said."""
    ((label, text),) = line.cells.items()
    bare, remark = remarks.split_remark(text)
    is_left_of_names = names is not None and line.columns[label] < line.columns[names] and not text.isdigit()
    stands_as_one = is_first or is_left_of_names or line.sheet.is_merged_across(line.row, line.columns[label])
    if remark and not printed_lines.is_heading(bare):
        return stands_as_one and len(line.columns) > 1 and not clues.is_data(text)
    # In any other table a phrase may be a rule or a list of names, which must not be passed over.
    if (
        clues.side_words is SideWords.TABLES
        and label in (names, next(iter(line.columns)))
        and printed_lines.is_phrase(text)
    ):
        return True
    if len(line.columns) == 1 or clues.is_data(text):
        is_of_a_list = side_of_job_title(text) or printed_lines.is_list_title(bare)
        return bool(is_of_a_list) and printed_lines.is_heading(bare if remark else text)
    return stands_as_one or printed_lines.is_heading(text)


def _lone_cells_are_headings(lines: Sequence[Row]) -> bool:
    """Whether rows of one cell divide a list whose other rows all give a role, from its first row on."""
    is_alone = [len(line.cells) == 1 for line in lines]
    if sum(is_alone) < 2 or not is_alone[0]:
        return False
    others = (line.cells.values() for line in lines if len(line.cells) > 1)
    has_roles = sum(any(side_of_job_title(text[:80]) for text in texts) for texts in others)
    return has_roles > max(sum(is_alone), (len(lines) - sum(is_alone)) / 2)


def _under(headings: tuple[str, ...], new: Sequence[str]) -> tuple[str, ...]:
    """Return the headings that hold after some new ones, which replace as many of the innermost.

    A title that is printed again on a later page changes nothing.
    """
    names = [printed_lines.heading_name(text) for text in new]
    names = [name for name in names if name not in headings[: max(len(headings) - len(names), 1)]]
    return (*headings[: max(len(headings) - len(names), 0)], *names) if names else headings
