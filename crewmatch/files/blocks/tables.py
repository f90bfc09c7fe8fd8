"""Find the clean tables on some sheets. Blocks and sheets with the same header are one table."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cleaning import Clues, Row, Table, clean_block
from crewmatch.files.blocks.cutting import cut_into_blocks, filled_texts
from crewmatch.files.cells.sheets import Sheet, Texts
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.model.names import key

# The labels of the columns that keep what headings and sheet names say.
LISTED_AS, SECTION, SHEET = "Listed as", "Section", "Sheet"
TEAM = "Team"

_GROUP_TITLES = {
    "车队": "车队|队$",
    "班组": "[组班]$",
    "Fleet": r"\bfleet\b",
    TEAM: r"\b(?:team|crew)\b",
    "Base": r"\bbase\b",
}
_TEAM_LABEL = re.compile(rf"{printed_lines.TEAM_WORD}|^(?:[a-z]|[a-z]?\d[\d/]*)$")


def find_tables(sheets: Sequence[Sheet], clues: Clues) -> list[Table]:
    """Return the tables on these sheets that have any rows, in order."""
    groups: list[list[Table]] = []
    for sheet in sheets:
        headings: tuple[str, ...] = ()
        for number, block in enumerate(
            cut_into_blocks(_with_whole_lines(sheet, clues), clues.side_words, clues.is_data)
        ):
            table = _one_row_for_each_person(clean_block(block, clues, headings))
            if not table.rows:
                continue
            headings = table.rows[-1].headings
            if group := next((group for group in groups if _continues(table, group)), None):
                group.append(table)
            else:
                corner = block.sheet.cell(block.header or 0, 0)
                groups.append([replace(table, name=f"{table.name}, the block at {corner}") if number else table])
    return list(map(_joined, groups))


def filled_down(table: Table, label: str) -> Table:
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
        rows.append(replace(row, cells={**row.cells, label: above}) if above else row)
    note = f"{table.name}: an empty cell under '{label}' was read as the one above it."
    return replace(table, rows=rows, notes=[*table.notes, note])


def _with_whole_lines(sheet: Sheet, clues: Clues) -> Sheet:
    """Undo the splitting of a text file at spaces, if its lines are whole names and not several cells."""
    if not sheet.is_split_at_spaces:
        return sheet
    rows = [filled_texts(sheet, row) for row in range(len(sheet.codes))]
    have_cells = [
        any(map(clues.is_data, texts)) and not clues.is_data(" ".join(texts)) for texts in rows[:50] if texts[1:]
    ]
    has_roles = [
        bool(keywords.side_heading(texts[-1]) or keywords.side_heading(texts[0])) for texts in rows[:50] if texts[1:]
    ]
    if 2 * max(sum(have_cells), sum(has_roles)) >= len(have_cells):
        return sheet
    texts = {"": 0}
    codes = np.array([[texts.setdefault(" ".join(row), len(texts))] for row in rows], dtype=np.int32)
    return replace(sheet, codes=codes, texts=Texts(list(texts)))


def _one_row_for_each_person(table: Table) -> Table:
    """Turn a table with a column for each team and the roles down the side into rows of team, role and name."""
    if len(table.headers) < 3 or not table.rows:
        return table
    side, *teams = table.headers
    are_teams = 2 * sum(bool(table.headers[team] and _TEAM_LABEL.search(key(team))) for team in teams) > len(teams)
    if not are_teams or side_of_job_title(table.rows[0].cells.get(side, "")) != "chief":
        return table
    rows, role, names = [], "", dict(zip(teams, teams, strict=True))
    for row in table.rows:
        label = row.cells.get(side, "")
        are_labels = all(_TEAM_LABEL.search(key(text)) for team, text in row.cells.items() if team != side)
        if are_labels and not keywords.side_named(label):
            names = dict(row.cells) if label in ("", side) else names  # the next band of teams, or their trains
            continue
        role = row.cells.get(side, role)
        rows += [
            replace(row, cells={"Name": text, "Role": role, TEAM: names.get(team, team)}, columns={"Name": at})
            for team, at in row.columns.items()
            if team != side and (text := row.cells.get(team)) and not keywords.is_not_a_person(team)
        ]
    return replace(table, headers={label: label for label in ("Name", "Role", TEAM)}, rows=rows)


def _continues(table: Table, group: Sequence[Table]) -> bool:
    """Whether a block goes on with the table that `group` began: it has that header, and is no other version of it."""
    first = group[0]
    own, theirs = ({key(label) for label, header in each.headers.items() if header} for each in (table, first))
    has_same_header = (own <= theirs or theirs <= own) if own and theirs else list(table.headers) == list(first.headers)
    if table.title == first.title or not has_same_header:
        return has_same_header
    if keywords.is_archive_title(table.title) or keywords.is_archive_title(first.title):
        return False
    # The names are the worded column with the most different cells.
    worded = [{key(text) for text in table.column(label) if not text.isdigit()} for label in table.headers]
    names = max(worded, key=len)
    earlier = {key(text) for each in group for row in each.rows for text in row.cells.values()}
    return 2 * len(names & earlier) <= len(names)


def _joined(group: Sequence[Table]) -> Table:
    """Join blocks into one table, with a column for whatever their headings and sheet names say of each row."""
    labels = {key(label): label for table in reversed(group) for label in table.headers}
    headers = {labels[key(label)]: header for table in group for label, header in table.headers.items()}
    rows = [row for table in group for row in table.rows]
    # A heading over all of a sheet's rows is its title.
    titles: dict[str, set[str]] = {}
    for row in rows:
        titles.setdefault(row.sheet.title, set(row.headings)).intersection_update(row.headings)
    said = [_said_by_headings(row, titles[row.sheet.title], len(titles) > 1) for row in rows]
    added: dict[str, str] = {}
    for label in (LISTED_AS, SECTION, SHEET):
        if values := {each[label] for each in said if label in each}:
            wanted = (
                word for word, pattern in _GROUP_TITLES.items() if all(re.search(pattern, key(v)) for v in values)
            )
            free = (each for each in (*wanted, label, f"{label} name") if key(each) not in labels)
            added[label] = next(free, f"{label} (added)")
            labels[key(added[label])] = added[label]
    joined = [
        replace(
            row,
            cells={labels[key(label)]: text for label, text in row.cells.items()}
            | {added[label]: text for label, text in more.items()},
        )
        for row, more in zip(rows, said, strict=True)
    ]
    name = group[0].name if len(titles) == 1 else f"{rows[0].sheet.file}, sheets {', '.join(titles)}"
    notes = [note for table in group for note in table.notes]
    return Table(
        name, group[0].title, headers | {each: each for each in added.values()}, joined, notes, [*added.values()]
    )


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
