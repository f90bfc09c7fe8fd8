"""The staff list: a row for each person, with a name and a role, and any other columns."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.sheets import Sheet, read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.tables.fields import is_no, is_tick, read_size, split_skills
from crewmatch.files.tables.staff_columns import StaffColumns, find_columns, is_headed, role_named
from crewmatch.model import words
from crewmatch.model.depot import Depot, check_head_count
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key, tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person

_TITLE = re.compile(r"staff(?: list)?|people|employees|personnel|(?:员工|人员|职工)(?:名单|名册|信息)?|花名册|名单")
_CHINESE = re.compile(r"[\u3400-\u9fff]+")


@dataclass(frozen=True)
class _Row:
    person: Person
    where: str
    size: Size | None
    skills: tuple[str, ...]


def is_staff_list(sheet: Sheet) -> bool:
    """Whether it gives people's roles and, unlike one form for both sides, names nobody twice over."""
    columns = find_columns(sheet)
    if columns is None or "role" not in columns.known:
        return False
    if _TITLE.fullmatch(key(sheet.title)):
        return True
    if not is_headed(sheet, columns):
        return False
    sample = sheet.sample().codes
    names = {key(_name(sheet, columns, row)) for row in range(columns.header + 1, len(sample))} - {""}
    texts = [*columns.own.values(), *sheet.distinct(sample[columns.header + 1 :, list(columns.own)])]
    elsewhere = "\n".join(map(key, texts[:2000]))
    is_form = any(labels.choice_number(title) or labels.is_rank(title) for title in columns.own.values())
    return not is_form and sum(name in elsewhere for name in list(names)[:200] if len(name) > 1) < 2


def read_staff_file(source: Source) -> tuple[Depot, list[str]]:
    """A depot where nobody has answered yet, and notes. A workbook may have a sheet for each side."""
    sheets, notes = read_sheets(source)
    findings = Findings(notes)
    by_side = [sheet for sheet in sheets if labels.side_heading(sheet.title)]
    chosen = [sheet for sheet in sheets if _TITLE.fullmatch(key(sheet.title))][:1]
    if not chosen and {labels.side_heading(sheet.title) for sheet in by_side} == set(SIDES):
        chosen = by_side
    chosen = chosen or [next(filter(is_staff_list, sheets), sheets[0])]
    if len(chosen) < len(sheets):
        findings.notes.append(f"The staff list was read from {words.listing(sheet.name for sheet in chosen)}.")
    return _depot(chosen, findings), findings.notes


def read_staff(sheet: Sheet, findings: Findings) -> Depot:
    """Raises with every problem found, as nothing else can be read without the people."""
    return _depot([sheet], findings)


def _depot(sheets: list[Sheet], findings: Findings) -> Depot:
    rows: list[_Row] = []
    own_columns: dict[str, None] = {}
    for sheet in sheets:
        columns = _needed_columns(sheet)
        rows += _rows(sheet, columns, findings)
        own_columns |= dict.fromkeys(columns.own.values())
    _check_told_apart(rows, findings)
    findings.check()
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


def _needed_columns(sheet: Sheet) -> StaffColumns:
    columns = find_columns(sheet)
    if columns is None:
        raise InputError(f"{sheet.name}: no column holds the people's names. Head one Name, and another Role.")
    if not ({"role", "is chief"} & set(columns.known) or labels.side_heading(sheet.title)):
        raise InputError(
            f"{sheet.name}: no column says who is a chief. Add one headed Role, with chief or steward for each person."
        )
    return columns


def _rows(sheet: Sheet, columns: StaffColumns, findings: Findings) -> list[_Row]:
    is_filled = sheet.codes.any(axis=1)
    if columns.header >= 0:
        is_filled &= (sheet.codes != sheet.codes[columns.header]).any(axis=1)
    else:
        findings.notes.append(f"{sheet.name} has no header, so column {_letter(sheet, columns)} was read as the names.")
    numbers = [row for row in np.flatnonzero(is_filled).tolist() if row >= columns.first_row]
    check_head_count(1, max(len(numbers) - 1, 1))
    rows = (_row(sheet, columns, row, findings) for row in numbers)
    return [row for row in rows if row]


def _letter(sheet: Sheet, columns: StaffColumns) -> str:
    return sheet.cell(0, columns.name_column).removesuffix("1")


def _row(sheet: Sheet, columns: StaffColumns, row: int, findings: Findings) -> _Row | None:
    def cell(field: str) -> str:
        return sheet.text(row, columns.known[field]) if field in columns.known else ""

    name, where = _name(sheet, columns, row), sheet.where(row, columns.name_column)
    filled = [text for text in sheet.row(row) if text]
    if not cell("role") and (labels.is_total(filled[0]) or (len(filled) == 1 and labels.is_sentence(filled[0]))):
        findings.notes.append(f"{where}: {quoted(filled[0])} was not read as a person.")
        return None
    if not name or len(name) > LONGEST_NAME:
        findings.problem(f"{where} needs a name of up to {LONGEST_NAME} characters. Add one, or delete the row.")
        return None
    side = _side(sheet, columns, cell("role"), cell("is chief"))
    if side is None:
        said = f"the role {quoted(text)}" if (text := cell("role") or cell("is chief")) else "no role"
        findings.problem(f"{where}: {name} has {said}. Write chief or steward, or delete the row.")
        return None
    size = None
    if side == "chief" and cell("size") and cell("size") != "-":
        size = read_size(cell("size"), sheet.where(row, columns.known["size"]), findings)
    skills = split_skills(cell("skills"))
    details = {title: text for column, title in columns.own.items() if (text := sheet.text(row, column))}
    number, email = (tidy(text) if (text := cell(field)) != "-" else "" for field in ("number", "email"))
    return _Row(Person(side, name, number, email, details, skills if side == "chief" else ()), where, size, skills)


def _name(sheet: Sheet, columns: StaffColumns, row: int) -> str:
    if "name" in columns.known:
        return tidy(sheet.text(row, columns.known["name"]))
    given, family = (sheet.text(row, columns.known[part]) for part in ("given", "family"))
    return tidy(family + given if _CHINESE.fullmatch(family + given) else f"{given} {family}")


def _side(sheet: Sheet, columns: StaffColumns, role: str, is_chief: str) -> Side | None:
    if "role" in columns.known:
        return role_named(role)
    if "is chief" in columns.known:
        return "chief" if is_tick(is_chief) else "steward" if not is_chief or is_no(is_chief) else None
    return labels.side_heading(sheet.title)


def _check_told_apart(rows: list[_Row], findings: Findings) -> None:
    bearers = Counter((row.person.side, key(row.person.name)) for row in rows)
    by_number: dict[tuple[Side, str], _Row] = {}
    by_name: dict[tuple[Side, str, str], _Row] = {}
    for row in rows:
        person = row.person
        if person.number and (first := by_number.setdefault((person.side, key(person.number)), row)) is not row:
            findings.problem(
                f"{row.where}: {person.name} has the staff number {person.number}, and so has {first.person.name} "
                "in an earlier row. Change one number, or delete one row."
            )
        elif bearers[person.side, key(person.name)] > 1 and (
            not person.tag or by_name.setdefault((person.side, key(person.name), key(person.tag)), row) is not row
        ):
            findings.problem(
                f"{row.where}: more than one {person.side} is called {person.name}. Give each a staff number, "
                "in a column headed Staff number, or delete the extra row."
            )
