"""Find which column of a staff list is which: by its header, or else by its cells."""

import re
from collections.abc import Callable, Iterator, Sequence

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Row, Table
from crewmatch.files.blocks.cutting import Clues, is_plain_name_header
from crewmatch.files.blocks.remarks import split_remark
from crewmatch.files.blocks.tables import LISTED_AS
from crewmatch.files.classification.fields import FieldTable, column_question, counts_rows, headed_fields
from crewmatch.files.classification.kinds import STAFF, is_side_header
from crewmatch.files.findings import Replies
from crewmatch.files.job_titles import is_job_header, side_of_job_title
from crewmatch.files.known_people import full_name, has_tag
from crewmatch.files.spelling import is_chinese
from crewmatch.languages.file_words import written
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import SIDES

NAME_FIELDS = "name", "given", "family", "names", "chiefs", "stewards"

_FORMERLY = re.compile(r"\b(?:previous|former|old|last)\b|^[原曾]")
_MOSTLY_DIFFERENT = 0.8  # of a column of names. The rest are namesakes
_ROWS_TO_JUDGE_BY = 200
_LONGEST_TITLE = 40  # characters of a job title


def _is_job_title(text: str) -> bool:
    """Whether a cell is a role, and not a head count or a line to sign on."""
    return len(text) < _LONGEST_TITLE and not re.search(r"[:：签]|\d人?[)）]?$", text) and bool(side_of_job_title(text))


def _is_header(text: str) -> bool:
    """Whether a cell is the header of a field, or of one seat in a team such as 'Member 2'."""
    return (
        STAFF.is_header(text)
        or is_job_header(text)
        or (text[-1] in "12" and is_side_header(text, "steward") and not keywords.side_named(text))
    )


STAFF_CLUES = Clues(_is_header, _is_job_title, STAFF.side_words)


def staff_fields(table: Table, replies: Replies) -> FieldTable:
    """Return a table with the columns that say who each person is. The others are left without a field."""
    fields = headed_fields(STAFF, table, replies)
    guessed = {label for label in fields if column_question(STAFF, table, label) not in replies}
    _settle_halves_of_name(table, fields, guessed)
    sides = [side for side in SIDES if any(is_side_header(header, side) for header in table.headers.values())]
    if "chief" in sides and (crew := next((label for label in guessed if key(label) == "crew"), None)):
        # Beside a column of chiefs, 'Crew' heads their stewards, or else the teams' names.
        del fields[crew]
        _find_side_columns(table, fields, guessed)
        fields |= {} if "steward" in sides else {crew: "stewards"}
    if not {"name", "names", "given", "chiefs", "stewards"} & set(fields.values()):
        _find_side_columns(table, fields, guessed)
    found = set(fields.values())
    if not {"role", "chiefs", "stewards"} & found and (role := _role_column(table, fields)):
        fields[role] = "role"
    if "role" in fields.values():
        fields = {label: field for label, field in fields.items() if field != "is chief"}
        if not set(NAME_FIELDS) & found:
            _find_names_by_cells(table, fields)
            _join_with_other_half(table, fields)
    if (listed_as := written(LISTED_AS)) in table.added:
        fields.setdefault(listed_as, "second role")
    found = set(fields.values())
    has_roles = bool({"role", "is chief", "chiefs", "stewards"} & found or side_in_title(table, table.rows[0]))
    has_roles = has_roles or has_marked_chiefs(FieldTable(STAFF, table, fields))
    return FieldTable(STAFF, table, fields, is_complete=has_roles and bool(set(NAME_FIELDS) & found))


def has_marked_chiefs(staff: FieldTable) -> bool:
    """Whether a list with no column of roles has a remark such as '(chief)', or a footnote, beside some names."""
    rows = () if staff.labels("role", "is chief", "chiefs", "stewards") else staff.table.rows[:_ROWS_TO_JUDGE_BY]
    said = (split_remark(name_in_row(staff, row))[1] for row in rows)
    return any(side_of_job_title(staff.table.footnotes.get(remark, remark)) == "chief" for remark in said)


def side_in_title(table: Table, row: Row) -> str:
    """Return the heading or sheet title above a row that names a side, or ''."""
    return next((text for text in (*row.headings[::-1], table.title) if keywords.side_named(text)), "")


def name_in_row(staff: FieldTable, row: Row) -> str:
    """Return a row's full name, from one column or from a given name and a surname."""
    if (whole := staff.labels("name")) and whole[0] in row.cells:
        return tidy(row.cells[whole[0]])
    return tidy(full_name(*(row.cells.get("".join(staff.labels(half)[:1]), "") for half in ("given", "family"))))


def has_name_header(staff: FieldTable) -> bool:
    """Whether a header says where the names are, so that it was not worked out from the cells."""
    headed = headed_fields(STAFF, staff.table, {})
    return bool(staff.labels("chiefs", "stewards") or set(NAME_FIELDS) & set(headed.values()))


def is_list_of_staff(staff: FieldTable) -> bool:
    """Whether a table gives people's roles and, unlike a table of answers, names nobody twice over."""
    table = staff.table
    if not (staff.is_complete and staff.labels("role")):
        return False
    if STAFF.is_title(table.title):
        return True
    others = [label for label in table.headers if label not in staff.fields]
    is_form = any(keywords.choice_number(label) or keywords.mentions_ranks(label) for label in others)
    rows = table.rows[:_ROWS_TO_JUDGE_BY]
    elsewhere = "\n".join(map(key, {*others, *(row.cells.get(label, "")[:2000] for row in rows for label in others)}))
    names = {key(name_in_row(staff, row)) for row in rows}
    return has_name_header(staff) and not is_form and sum(name in elsewhere for name in names if len(name) > 1) < 2


def field_headed(title: str) -> str | None:
    """Return the field that a title surely means, which one of the depot's own columns must not be called."""
    bare = keywords.bare_header(title)
    return next((field for field, means in STAFF.headers.items() if means and re.fullmatch(means[0], bare)), None)


def _settle_halves_of_name(table: Table, fields: dict[str, str], guessed: set[str]) -> None:
    """Decide, in `fields`, between a column of whole names and columns of given names and surnames.

    Beside only 'Surname' or 'First name', 'Name' is the other half, unless it holds the whole name already.
    """
    by_field = {field: label for label, field in fields.items()}
    halves, name = [half for half in ("given", "family") if half in by_field], by_field.get("name")
    if name is None:
        if len(halves) == 1 and by_field[halves[0]] in guessed:
            del fields[by_field[halves[0]]]
    elif len(halves) == 2 and name in guessed and _is_beside_whole_name(table, name, by_field["family"]):
        del fields[name]
    elif len(halves) == 1 and name in guessed and not _mostly_within(table, by_field[halves[0]], name):
        fields[name] = "family" if halves == ["given"] else "given"
    else:
        for half in halves:
            del fields[by_field[half]]


def _join_with_other_half(table: Table, fields: dict[str, str]) -> None:
    """Mark, in `fields`, given names and surnames, if the names found by their cells are only one of the two."""
    name = next((label for label, field in fields.items() if field == "name"), "")
    texts = table.column(name)[:_ROWS_TO_JUDGE_BY]
    if 2 * sum(" " in text or is_chinese(text) for text in texts) >= len(texts):
        return
    is_surname = keywords.is_surname_header(name)
    heads_other_half = keywords.is_given_name_header if is_surname else keywords.is_surname_header
    if other := next((label for label in table.headers if label not in fields and heads_other_half(label)), None):
        fields[name], fields[other] = ("family", "given") if is_surname else ("given", "family")


def _is_beside_whole_name(table: Table, label: str, surnames: str) -> bool:
    """Whether a column with a header such as 'Employee' or '名字' holds something else than whole names."""
    return not is_plain_name_header(label) and not _mostly_within(table, surnames, label)


def _mostly_within(table: Table, part: str, whole: str) -> bool:
    """Whether most cells of one column are part of the cell of another."""
    rows = (row.cells for row in table.rows[:_ROWS_TO_JUDGE_BY] if part in row.cells and whole in row.cells)
    is_within = [key(cells[part]) in key(cells[whole]) for cells in rows]
    return 2 * sum(is_within) >= len(is_within)


def _find_side_columns(table: Table, fields: dict[str, str], guessed: set[str]) -> None:
    """Mark, in `fields`, the columns headed Chief and Steward, and any with no header that follow the stewards."""
    previous = ""
    for label, header in table.headers.items():
        side = next((f"{side}s" for side in SIDES if is_side_header(header, side)), "")
        is_head_count = len(table.headers) > len(SIDES) and all(
            len(text) < 4 and text.isdigit() for text in table.column(label)
        )
        if (label not in fields or label in guessed) and not is_head_count:
            if side or (not header and previous == "stewards"):
                fields[label] = side or previous
            elif previous in ("chiefs", "stewards") and keywords.is_staff_number_header(header):
                fields[label] = "number"
        previous = fields.get(label, "")


def _role_column(table: Table, fields: dict[str, str]) -> str | None:
    """Return the column that holds the roles although no header plainly says so, or None."""
    by_cells = (label for label in _columns_where(table, _is_role, fields) if not _FORMERLY.search(key(label)))
    listed_as = written(LISTED_AS)
    if role := next(by_cells, listed_as if listed_as in table.added else None):
        return role
    if "is chief" in fields.values() or keywords.side_heading(table.title):
        return None
    if has_marked_chiefs(FieldTable(STAFF, table, fields)):
        return None
    by_header = (label for label, header in table.headers.items() if is_job_header(header) and label not in fields)
    return next(by_header, None if side_in_title(table, table.rows[0]) else next(iter(table.added), None))


def _is_role(text: str) -> bool:
    return bool(side_of_job_title(split_remark(text)[0]))


def _find_names_by_cells(table: Table, fields: dict[str, str]) -> None:
    """Mark, in `fields`, the names and any numbers and addresses of a list where no header says where the names are."""
    if "email" not in fields.values() and (email := next(_columns_where(table, lambda text: "@" in text, fields), "")):
        fields[email] = "email"
    worded = list(_columns_where(table, lambda text: not has_tag(text), fields))
    if not worded:
        return
    likeness = {label: _likeness_to_names(table.headers[label], table.column(label)) for label in worded}
    name = max(worded, key=likeness.__getitem__)
    are_different, is_headed_so, _ = likeness[name]
    if not (are_different or is_headed_so):
        return
    before = list(table.headers)[: list(table.headers).index(name)]
    numbers = [label for label in _columns_where(table, has_tag, fields) if label in before]
    fields[name] = "name"
    if "number" not in fields.values() and numbers and len(set(texts := table.column(numbers[-1]))) == len(texts):
        fields[numbers[-1]] = "number"


def _likeness_to_names(header: str, texts: Sequence[str]) -> tuple[bool, ...]:
    """Return a sort key that is higher for a column likelier to hold the names.

    Bases and managers repeat, and a whole name is better than what someone likes to be called.
    """
    are_different = len(set(texts)) >= min(_MOSTLY_DIFFERENT * len(texts), max(len(texts) - 1, 2))
    return are_different, keywords.is_name_header(header), 2 * sum(" " in text for text in texts) > len(texts)


def _columns_where(table: Table, fits: Callable[[str], object], fields: dict[str, str]) -> Iterator[str]:
    """Yield the file's own columns that have no field yet, and where most cells fit."""
    for label in list(table.headers)[:60]:
        if label not in fields and label not in table.added and not counts_rows(table, label):
            texts = [text for row in table.rows[:_ROWS_TO_JUDGE_BY] if (text := row.cells.get(label))]
            if 2 * sum(bool(fits(text[:80])) for text in texts) > len(texts):
                yield label
