"""Find the clean tables on some sheets. Blocks and sheets with the same header are one table."""

import re
from collections.abc import Sequence
from dataclasses import replace

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cleaning import Row, Table, clean_block
from crewmatch.files.blocks.cutting import (
    Clues,
    SideWords,
    cut_into_blocks,
    filled_texts,
    is_plain_name_header,
    with_headings_joined,
)
from crewmatch.files.blocks.team_tables import TEAM, with_chiefs_from_headings, with_teams_as_rows
from crewmatch.files.blocks.typed_lines import with_whole_lines
from crewmatch.files.cells.sheets import Sheet
from crewmatch.languages import tr
from crewmatch.languages.file_words import written
from crewmatch.model import words
from crewmatch.model.names import key

# The labels of the columns that keep what headings and sheet names say. A table has them as they are `written`.
LISTED_AS, SECTION, SHEET = "Listed as", "Section", "Sheet"
_GROUP_TITLES = {
    "车队": "车队|队$",
    "班组": "[组班]$",
    "Fleet": r"\bfleet\b",
    TEAM: r"\b(?:team|crew)\b",
    "Base": r"\bbase\b",
}
_LINES_JUDGED = 50  # of a text file, to tell whether its spaces divide cells
_MOST_ROWS_ACROSS = 3  # the teams, their chiefs and their sizes
_ROWS_SEARCHED = 30  # for a header across the top


def find_tables(sheets: Sequence[Sheet], clues: Clues) -> list[Table]:
    """Return the tables on these sheets that have any rows, in order."""
    groups: list[list[Table]] = []
    for sheet in sheets:
        headings: tuple[str, ...] = ()
        plain = with_headings_joined(_upright(_with_names_rejoined(sheet, clues), clues))
        plain = printed_lines.with_dittos_filled(plain, printed_lines.DITTO_MARKS | printed_lines.DITTO_WORDS)
        for number, block in enumerate(cut_into_blocks(plain, clues.side_words, clues.is_data)):
            table = with_teams_as_rows(clean_block(block, clues, headings), clues)
            if clues.side_words is SideWords.TABLES:
                table = with_chiefs_from_headings(table, sheets)
            if not table.rows:
                continue
            headings = table.rows[-1].headings
            if group := next((group for group in groups if _continues(table, group)), None):
                group.append(table)
            else:
                corner = block.sheet.cell(block.header or 0, 0)
                groups.append([_named_as_block(table, corner) if number else table])
    return list(map(_joined, groups))


def _named_as_block(table: Table, corner: str) -> Table:
    """Name a table after its first cell, as it is not the first on its sheet."""
    shown_name = tr("{sheet}, the block at {cell}", sheet=table.shown_name, cell=corner)
    return replace(table, name=f"{table.name}, the block at {corner}", shown_name=shown_name)


def with_gaps_filled(table: Table, label: str) -> Table:
    """Fill a column's gaps from above, if it is written as merged cells leave it: each value once, atop its rows."""
    texts = table.column(label)
    is_once_each = all(text != following for text, following in zip(texts, texts[1:], strict=False))  # noqa: RUF007
    gaps = len(table.rows) - len(texts)
    if not (is_once_each and label in table.rows[0].cells and gaps > 1 and 3 * gaps >= len(table.rows)):
        return table
    rows: list[Row] = []
    above = ""
    for row in table.rows:
        # No merged cell reaches into another block or section.
        is_same_part = bool(rows) and (row.sheet, row.headings) == (rows[-1].sheet, rows[-1].headings)
        above = row.cells.get(label, above if is_same_part else "")
        rows.append(row._replace(cells={**row.cells, label: above}) if above else row)
    note = tr(
        "{table}: an empty cell under '{column}' was read as the one above it.", table=table.shown_name, column=label
    )
    return replace(table, rows=rows, notes=[*table.notes, note])


def _with_names_rejoined(sheet: Sheet, clues: Clues) -> Sheet:
    """Undo the splitting of a text file at spaces, if its lines are whole names and not several cells."""
    if not sheet.is_split_at_spaces:
        return sheet
    rows = [texts for row in sheet.top_rows(_LINES_JUDGED) if (texts := filled_texts(sheet, row))[1:]]
    have_cells = sum(any(map(clues.is_data, texts)) and not clues.is_data(" ".join(texts)) for texts in rows)
    have_roles = sum(bool(keywords.side_heading(texts[-1]) or keywords.side_heading(texts[0])) for texts in rows)
    return sheet if 2 * max(have_cells, have_roles) >= len(rows) else with_whole_lines(sheet)


def _upright(sheet: Sheet, clues: Clues) -> Sheet:
    """Turn a sheet that has its headers down the side, and a column for each person."""
    side = sheet.turn()

    def header_words(each: Sheet, row: int) -> set[str]:
        return {text for text in filled_texts(each, row) if clues.is_header(text)}

    words = max((header_words(side, row) for row in side.top_rows(1)), default=set())
    # Under a row of chiefs there may be one of their teams' sizes.
    rows = sheet.top_rows(_MOST_ROWS_ACROSS + 1)
    last = filled_texts(sheet, rows[-1])[1:] if 1 < len(rows) <= _MOST_ROWS_ACROSS else []
    are_sizes = len(last) > 1 and all(text[0].isdigit() for text in last)
    if len(words) < 2 or not (are_sizes or any(map(is_plain_name_header, words))):
        return sheet
    is_upright = any(len(header_words(sheet, row)) > 1 for row in sheet.top_rows(_ROWS_SEARCHED))
    return sheet if is_upright else replace(side, merged={})


def _continues(table: Table, group: Sequence[Table]) -> bool:
    """Whether a block goes on with the table that `group` began: it has that header, and is no other version of it."""
    first = group[0]
    own, theirs = ({key(label) for label, header in each.headers.items() if header} for each in (table, first))
    has_same_header = (own <= theirs or theirs <= own) if own and theirs else list(table.headers) == list(first.headers)
    if table.title == first.title or not has_same_header:
        return has_same_header
    if keywords.is_archive_title(table.title) or keywords.is_archive_title(first.title):
        return False
    # Unless a header says, the names are the worded column with the most different cells.
    labels = list(filter(is_plain_name_header, table.headers)) or table.headers
    worded = [{key(text) for text in table.column(label) if not text.isdigit()} for label in labels]
    names = max(worded, key=len)
    earlier = {key(text) for each in group for row in each.rows for text in row.cells.values()}
    return 2 * len(names & earlier) <= len(names)


def _joined(group: Sequence[Table]) -> Table:
    """Join blocks into one table, with a column for whatever their headings and sheet names say of each row."""
    if len(group) == 1 and group[0].rows[0].headings == () == group[0].rows[-1].headings:
        return group[0]
    labels = {key(label): label for table in reversed(group) for label in table.headers}
    headers = {labels[key(label)]: header for table in group for label, header in table.headers.items()}
    rows = [row for table in group for row in table.rows]
    # A heading over all of a sheet's rows is its title.
    titles: dict[str, set[str]] = {}
    sections = {(row.sheet.title, row.headings): row for row in rows}
    for title, headings in sections:
        titles.setdefault(title, set(headings)).intersection_update(headings)
    said = {each: _said_by_headings(row, titles[row.sheet.title], len(titles) > 1) for each, row in sections.items()}
    added: dict[str, str] = {}
    for label in (LISTED_AS, SECTION, SHEET):
        if values := {each[label] for each in said.values() if label in each}:
            wanted = (
                word for word, pattern in _GROUP_TITLES.items() if all(re.search(pattern, key(v)) for v in values)
            )
            free = (each for each in (*wanted, written(label), f"{label} name") if key(each) not in labels)
            added[label] = next(free, f"{label} (added)")
            labels[key(added[label])] = added[label]
    joined = [
        row._replace(
            cells={labels[key(label)]: text for label, text in row.cells.items()}
            | {added[label]: text for label, text in said[row.sheet.title, row.headings].items()},
        )
        for row in rows
    ]
    name, shown_name = group[0].name, group[0].shown_name
    if len(titles) > 1:
        name = f"{rows[0].sheet.file}, sheets {', '.join(titles)}"
        shown_name = tr("{file}, sheets {titles}", file=rows[0].sheet.file, titles=words.series(titles))
    notes = [note for table in group for note in table.notes]
    footnotes = {mark: meaning for table in group for mark, meaning in table.footnotes.items()}
    headers |= {each: each for each in added.values()}
    asides = [line for table in group for line in table.asides]
    return Table(name, shown_name, group[0].title, headers, joined, notes, [*added.values()], footnotes, asides)


def _said_by_headings(row: Row, titles: set[str], has_other_sheets: bool) -> dict[str, str]:
    """Return the cells that keep a row's section and sheet. A heading that names a side is kept apart."""
    sections = [text for text in row.headings if text not in titles]
    sheet = [row.sheet.title] if has_other_sheets else []
    cells = {
        LISTED_AS: next((text for text in [*sections[::-1], *sheet] if keywords.side_named(text)), ""),
        SECTION: " / ".join(text for text in sections if not keywords.side_named(text)),
        SHEET: "".join(text for text in sheet if not keywords.side_named(text)),
    }
    return {label: text for label, text in cells.items() if text}


def is_group_header(header: str) -> bool:
    """Whether a header such as 'Fleet' or '班组' says that its column puts people into groups."""
    return bool(
        re.fullmatch(r"(?:所[在属])?(?:车队|班组|车间|部门|组别)|fleet|team|crew|depot", keywords.bare_header(header))
    )
