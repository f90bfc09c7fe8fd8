"""Read a staff list: a row for each person, with a name and a role, and any other columns."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.sheets import Sheet, read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.classification.staff_columns import (
    STAFF_SHEET_TITLE,
    StaffColumns,
    find_staff_columns,
    has_name_header,
    is_staff_list,
    lists_side_by_side,
    name_in_row,
)
from crewmatch.files.findings import Corrections, Findings, Fix, quoted
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.keywords import is_no, is_tick
from crewmatch.files.layout import LayoutOverride
from crewmatch.files.tables.fields import read_size, split_skills
from crewmatch.model import words
from crewmatch.model.depot import Depot, check_head_count
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key, tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person

_MOST_NAMED = 4


@dataclass(frozen=True)
class _StaffRow:
    """One person as the list gives them, and their place in the file."""

    person: Person
    where: str
    size: Size | None
    skills: tuple[str, ...]


def read_staff_file(source: Source, corrections: Corrections | None = None) -> tuple[Depot, list[str]]:
    """Read a staff list file as a depot where nobody has answered yet, and return notes too.

    A workbook may have a sheet for each side.
    """
    sheets, notes = read_sheets(source)
    findings = Findings(notes)
    by_side = [sheet for sheet in sheets if keywords.side_heading(sheet.title)]
    chosen = [sheet for sheet in sheets if STAFF_SHEET_TITLE.fullmatch(key(sheet.title))][:1]
    if not chosen and {keywords.side_heading(sheet.title) for sheet in by_side} == set(SIDES):
        chosen = by_side
    chosen = chosen or [next(filter(is_staff_list, sheets), sheets[0])]
    if len(chosen) < len(sheets):
        findings.notes.append(f"The staff list was read from {words.listing(sheet.name for sheet in chosen)}.")
    return _build_depot(chosen, corrections or Corrections(), findings), findings.notes


def read_staff(sheet: Sheet, corrections: Corrections, findings: Findings) -> Depot:
    """Read one sheet as a staff list.

    Raises with every problem found, as nothing else can be read without the people.
    """
    return _build_depot([sheet], corrections, findings)


def _build_depot(sheets: list[Sheet], corrections: Corrections, findings: Findings) -> Depot:
    """Build a depot from the people on these sheets. Raises with every problem found."""
    rows: list[_StaffRow] = []
    own_columns: dict[str, None] = {}
    for sheet, columns in (each for whole in sheets for each in _lists_on(whole)):
        rows += _read_people(sheet, columns, corrections.table(sheet.name), findings)
        own_columns |= dict.fromkeys(columns.own.values())
    _check_told_apart(rows, findings)
    findings.raise_if_problems()
    on_side = {side: [row for row in rows if row.person.side == side] for side in SIDES}
    for side in SIDES:
        if not on_side[side]:
            raise InputError(f"{sheets[0].name} lists no {side}s. Give each person a row, with chief or steward.")
    depot = Depot.from_people([row.person for row in rows])
    return replace(
        depot,
        sizes={name: row.size for name, row in zip(depot.chiefs, on_side["chief"], strict=True) if row.size},
        skills={name: row.skills for name, row in zip(depot.stewards, on_side["steward"], strict=True) if row.skills},
        own_columns=tuple(own_columns),
        has_staff_list=True,
    )


def _lists_on(sheet: Sheet) -> list[tuple[Sheet, StaffColumns]]:
    """Return the one list on a sheet, or the two that stand side by side, each with its columns."""
    columns = find_staff_columns(sheet)
    if columns is None and (lists := lists_side_by_side(sheet)):
        return lists
    if columns is None:
        raise InputError(f"{sheet.name}: no column holds the people's names. Head one Name, and another Role.")
    if not ({"role", "is chief"} & set(columns.known) or keywords.side_heading(sheet.title)):
        raise InputError(
            f"{sheet.name}: no column says who is a chief. Add one headed Role, with chief or steward for each person."
        )
    return [(sheet, columns)]


def _read_people(sheet: Sheet, columns: StaffColumns, said: LayoutOverride, findings: Findings) -> list[_StaffRow]:
    """Read a list's people, and ask about each role that is neither chief nor steward."""
    rows, unclear = [], defaultdict(list)
    numbers = _named_rows(sheet, columns, findings)
    for row in (row for row in numbers if row not in said.left_out):
        role = _cell(sheet, columns, row, "role") or _cell(sheet, columns, row, "is chief")
        if side := said.sides.get(role) or _side_of_row(sheet, columns, role):
            rows.append(_read_person(sheet, columns, row, side, findings))
        else:
            unclear[role].append(row)
    for role, holders in unclear.items():
        _ask_about_role(sheet, columns, role, holders, findings)
    if left_out := [name_in_row(sheet, columns, row) for row in numbers if row in said.left_out]:
        findings.notes.append(f"Left out of the staff list, as you asked: {words.listing(left_out)}.")
    return rows


def _named_rows(sheet: Sheet, columns: StaffColumns, findings: Findings) -> list[int]:
    """Return the rows that hold people, without empty rows, repeats of the header, and footers."""
    is_filled = sheet.codes.any(axis=1)
    if columns.header >= 0:
        is_filled &= (sheet.codes != sheet.codes[columns.header]).any(axis=1)
    if not has_name_header(sheet, columns):
        letter = sheet.cell(0, columns.name_column).removesuffix("1")
        findings.notes.append(f"{sheet.name} has no column headed Name, so column {letter} was read as the names.")
    numbers = [row for row in np.flatnonzero(is_filled).tolist() if row >= columns.first_row]
    check_head_count(1, max(len(numbers) - 1, 1))
    return [row for row in numbers if _has_a_name(sheet, columns, row, findings)]


def _has_a_name(sheet: Sheet, columns: StaffColumns, row: int, findings: Findings) -> bool:
    """Whether a row holds a person. Notes a footer or an example, and reports a missing name."""
    name, where = name_in_row(sheet, columns, row), sheet.where(row, columns.name_column)
    first, *rest = filter(None, sheet.row(row))
    is_footer = keywords.is_total(first) or (not rest and keywords.is_sentence(first))
    if keywords.is_example(name) or (is_footer and not _cell(sheet, columns, row, "role")):
        findings.notes.append(f"{where}: {quoted(name or first)} was not read as a person.")
        return False
    if not name or len(name) > LONGEST_NAME:
        findings.add_problem(f"{where} needs a name of up to {LONGEST_NAME} characters. Add one, or delete the row.")
        return False
    return True


def _ask_about_role(sheet: Sheet, columns: StaffColumns, role: str, rows: list[int], findings: Findings) -> None:
    """Ask which side the people with an unclear role are on.

    It asks once for each role, as a list from the personnel office may have a hundred hosts and a dozen drivers.
    """
    names = words.listing((name_in_row(sheet, columns, row) for row in rows), _MOST_NAMED)
    has = "has" if len(rows) == 1 else "have"
    answers = [
        ("Chiefs", LayoutOverride(sides={role: "chief"})),
        ("Stewards", LayoutOverride(sides={role: "steward"})),
        ("Leave them out", LayoutOverride(left_out=frozenset(rows))),
    ]
    findings.add_problem(
        f"{sheet.where(rows[0], columns.name_column)}: {names} {has} "
        f"{f'the role {quoted(role)}' if role else 'no role'}. Do they count as chiefs or as stewards?",
        [Fix(label, Corrections(tables={sheet.name: answer})) for label, answer in answers],
        "Write chief or steward, or delete their rows.",
        sheets=[sheet],
    )


def _cell(sheet: Sheet, columns: StaffColumns, row: int, field: str) -> str:
    """Return a row's text for a field, or '' if the list has no such column."""
    return sheet.text(row, columns.known[field]) if field in columns.known else ""


def _read_person(sheet: Sheet, columns: StaffColumns, row: int, side: Side, findings: Findings) -> _StaffRow:
    """Read one row's person, team size and skills."""
    cell = partial(_cell, sheet, columns, row)
    name, where = name_in_row(sheet, columns, row), sheet.where(row, columns.name_column)
    size = None
    if side == "chief" and cell("size") and cell("size") != "-":
        size = read_size(cell("size"), sheet.where(row, columns.known["size"]), findings)
    skills = split_skills(cell("skills"))
    details = {title: text for column, title in columns.own.items() if (text := sheet.text(row, column))}
    number, email = (tidy(text) if (text := cell(field)) != "-" else "" for field in ("number", "email"))
    return _StaffRow(Person(side, name, number, email, details, skills if side == "chief" else ()), where, size, skills)


def _side_of_row(sheet: Sheet, columns: StaffColumns, role: str) -> Side | None:
    """Return the side that a role cell, or else the header or the sheet's title, gives. None if it is unclear."""
    if "role" in columns.known:
        return side_of_job_title(role)
    if "is chief" in columns.known:
        return "chief" if is_tick(role) else "steward" if not role or is_no(role) else None
    return columns.side or keywords.side_heading(sheet.title)


def _check_told_apart(rows: list[_StaffRow], findings: Findings) -> None:
    """Report shared staff numbers, and namesakes whom nothing tells apart."""
    bearers = Counter((row.person.side, key(row.person.name)) for row in rows)
    by_number: dict[tuple[Side, str], _StaffRow] = {}
    by_name: dict[tuple[Side, str, str], _StaffRow] = {}
    for row in rows:
        person = row.person
        if person.number and (first := by_number.setdefault((person.side, key(person.number)), row)) is not row:
            findings.add_problem(
                f"{row.where}: {person.name} has the staff number {person.number}, and so has {first.person.name} "
                "in an earlier row. Change one number, or delete one row."
            )
        elif bearers[person.side, key(person.name)] > 1 and (
            not person.tag or by_name.setdefault((person.side, key(person.name), key(person.tag)), row) is not row
        ):
            findings.add_problem(
                f"{row.where}: more than one {person.side} is called {person.name}. Give each a staff number, "
                "in a column headed Staff number, or delete the extra row."
            )
