"""Find the tables of a staff list, and give every column its field."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Row, Table
from crewmatch.files.blocks.tables import find_tables, is_group_header, with_gaps_filled
from crewmatch.files.blocks.typed_lines import with_typed_lines_split
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.checks.name_shapes import SURNAMES
from crewmatch.files.classification.fields import FieldTable, column_question
from crewmatch.files.classification.staff_columns import (
    NAME_FIELDS,
    STAFF_CLUES,
    has_name_header,
    name_in_row,
    staff_fields,
)
from crewmatch.files.findings import Replies
from crewmatch.files.spelling import is_chinese
from crewmatch.files.tables import leavers, own_columns
from crewmatch.files.tables.choosing import FoundTables, choose_tables
from crewmatch.files.tables.shared_cells import means_no_team
from crewmatch.files.tables.struck_rows import without_struck
from crewmatch.model.depot import check_head_count
from crewmatch.model.names import tidy

NAME_TOPIC, STAYS = "name", "stays"
_FEWEST_IN_A_ROW = 3  # names. Beside one name, a second may be a town or a manager
_LISTED = re.compile(r"\w[;；、] ?\w")
_NAME_SHAPE = re.compile(rf"[{SURNAMES}]\s*[\u3400-\u9fff]{{1,2}}|(?:[^\Wa-z\d_][^\W\d_][\w'’-]*(?:,? |$)){{2,4}}")


def find_staff_tables(sheets: Sequence[Sheet], replies: Replies) -> FoundTables:
    """Return the tables that make up a staff list. In CrewMatch's own workbook, own columns stay as they are."""
    is_ours = all(sheet.is_ours for sheet in sheets)
    for sheet in sheets:
        check_head_count(1, max(int(np.count_nonzero(sheet.codes.any(axis=1))) - 1, 1))
    sheets = [sheet if sheet.title else with_typed_lines_split(sheet, comma=";") for sheet in sheets]
    clues = replace(
        STAFF_CLUES, people={name for (topic, name), reply in replies.items() if (topic, reply) == (NAME_TOPIC, STAYS)}
    )
    candidates = [staff_fields(table, {} if is_ours else replies) for table in find_tables(sheets, clues)]
    candidates = [_with_own_fields(each, replies, is_ours) for each in candidates]
    return without_struck(choose_tables(candidates, _people_in, replies))


def names_in_row(staff: FieldTable, row: Row) -> Iterator[tuple[str, str]]:
    """Yield the label of each column that names someone in a row, with the name. A team's cell may hold several."""
    sides = staff.labels("chiefs", "stewards", "names")
    if not sides:
        yield next(iter(staff.labels(*NAME_FIELDS)), ""), name_in_row(staff, row)
        return
    # Where chiefs are written 'Lee, Ann', so are stewards.
    chiefs = [each.cells.get(label, "") for label in staff.labels("chiefs") for each in staff.table.rows[:1]]
    separators = r"[;；、，/\n]| and | & " + ("|," if chiefs and "," not in chiefs[0] else "")
    for label in sides:
        cell = row.cells.get(label, "")
        for part in () if means_no_team(cell) else re.split(rf"(?:{separators})(?![^(（]*[)）])", cell):
            is_spaced_list = all(is_chinese(word) and len(word) > 1 for word in part.split())
            yield from (
                (label, tidy(name)) for name in (part.split() if is_spaced_list else [part]) if _is_someone(name)
            )


def unread_names(staff: FieldTable, label: str) -> list[str]:
    """Return the names in a column that has no header, has the names' header again, or has roles beside it."""
    header, texts = staff.table.headers[label], list(dict.fromkeys(staff.table.column(label)))
    names = [text for text in texts if _NAME_SHAPE.fullmatch(text[:80]) and not STAFF_CLUES.is_data(text)]
    is_mostly_names = 3 * len(names) >= 2 * len(staff.table.column(label))
    is_second = header and header in map(staff.table.headers.get, staff.labels(*NAME_FIELDS))
    following = list(staff.table.headers)[list(staff.table.headers).index(label) + 1 :][:2]
    is_in_doubt = not header or any(
        staff.fields.get(each) == "own" and _has_roles(staff.table, each) for each in following
    )
    return texts if is_second else names if is_mostly_names and is_in_doubt else []


def _has_roles(table: Table, label: str) -> bool:
    """Whether most of a column's first cells are job titles, as in a second list beside the first."""
    texts = [text for row in table.rows[:200] if (text := row.cells.get(label))]
    return 2 * sum(map(STAFF_CLUES.is_data, texts)) > len(texts)


def _is_someone(text: str) -> bool:
    return not (means_no_team(text) or keywords.is_no(text))


def _people_in(staff: FieldTable) -> list[str]:
    """Return the names in a table, as far as they can be told from other words."""
    if staff.labels(*NAME_FIELDS):
        names = [name for row in staff.table.rows for _, name in names_in_row(staff, row) if name]
        # Under another header, the words beside some roles may be the lists of a drop-down.
        is_sure = has_name_header(staff) or not any(staff.table.headers.values())
        return names if is_sure or any(_NAME_SHAPE.fullmatch(name[:80]) for name in names) else []
    return [name for label in staff.table.headers for name in unread_names(staff, label)]


def _with_own_fields(staff: FieldTable, replies: Replies, is_ours: bool) -> FieldTable:
    """Fill the gaps that merged cells leave in a text file, and give each remaining column its field."""
    table = staff.table
    for label in () if is_ours else staff.table.headers:
        if staff.fields.get(label) == "role" or (is_group_header(label) and label not in table.added):
            table = with_gaps_filled(table, label)
    own = {
        label: "own" if is_ours else _own_field(table, label) for label in table.headers if label not in staff.fields
    }
    for label in () if is_ours or staff.labels("number", "email") else staff.labels("name"):
        if column_question(staff.kind, table, label) not in replies and any(map(_LISTED.search, table.column(label))):
            own[label] = "names"
    if _is_only_names(staff):
        own = {label: "names" for label in table.headers if label not in (*table.added, *staff.labels("role"))}
    return replace(staff, table=table, fields={**staff.fields, **own})


def _is_only_names(staff: FieldTable) -> bool:
    """Whether a list has no header, and several different names to a row under or beside their side."""
    table = staff.table
    labels = [label for label in table.headers if label not in (*table.added, *staff.labels("role"))]
    if len(labels) < _FEWEST_IN_A_ROW or not staff.labels("role") or any(map(table.headers.get, labels)):
        return False
    texts = [text for label in labels for text in table.column(label)]
    return len(set(texts)) == len(texts) and 10 * sum(
        bool(_NAME_SHAPE.fullmatch(text[:80])) for text in texts
    ) >= 9 * len(texts)


def _own_field(table: Table, label: str) -> str:
    """Return the field of a column that does not say who someone is."""
    header, texts = table.headers[label], table.column(label)
    if leavers.is_status_header(label) or leavers.marks_of_leaving(label, texts) or leavers.odd_remarks(table, label):
        return "status"
    if own_columns.is_column_of_ticks(header, texts) and not leavers.is_plain_status(header):
        return "tick"
    is_of_remarks = keywords.asks_for_reason(header) or "remark" in header.lower()
    return "date" if own_columns.is_column_of_dates(header, texts) and not is_of_remarks else "own"
