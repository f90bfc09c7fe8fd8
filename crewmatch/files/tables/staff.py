"""The staff list: a row for each person, with a name and a role, and any other columns."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.sheets import Sheet, read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.description import Override
from crewmatch.files.findings import Corrections, Findings, quoted
from crewmatch.files.tables.fields import is_no, is_tick, read_size, split_skills
from crewmatch.files.tables.staff_columns import StaffColumns, find_columns, is_headed, role_named, side_by_side
from crewmatch.model import words
from crewmatch.model.depot import Depot, check_head_count
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key, tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person

_TITLE = re.compile(r"staff(?: list)?|people|employees|personnel|(?:员工|人员|职工)(?:名单|名册|信息)?|花名册|名单")
_CHINESE = re.compile(r"[\u3400-\u9fff]+")
_MOST_NAMED = 4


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


def read_staff_file(source: Source, corrections: Corrections | None = None) -> tuple[Depot, list[str]]:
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
    return _depot(chosen, corrections or Corrections(), findings), findings.notes


def read_staff(sheet: Sheet, corrections: Corrections, findings: Findings) -> Depot:
    """Raises with every problem found, as nothing else can be read without the people."""
    return _depot([sheet], corrections, findings)


def _depot(sheets: list[Sheet], corrections: Corrections, findings: Findings) -> Depot:
    rows: list[_Row] = []
    own_columns: dict[str, None] = {}
    for sheet, columns in (each for whole in sheets for each in _lists_on(whole)):
        rows += _rows(sheet, columns, corrections.table(sheet.name), findings)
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


def _lists_on(sheet: Sheet) -> list[tuple[Sheet, StaffColumns]]:
    columns = find_columns(sheet)
    if columns is None and (lists := side_by_side(sheet)):
        return lists
    if columns is None:
        raise InputError(f"{sheet.name}: no column holds the people's names. Head one Name, and another Role.")
    if not ({"role", "is chief"} & set(columns.known) or labels.side_heading(sheet.title)):
        raise InputError(
            f"{sheet.name}: no column says who is a chief. Add one headed Role, with chief or steward for each person."
        )
    return [(sheet, columns)]


def _rows(sheet: Sheet, columns: StaffColumns, said: Override, findings: Findings) -> list[_Row]:
    rows, unclear = [], defaultdict(list)
    numbers = _named_rows(sheet, columns, findings)
    for row in (row for row in numbers if row not in said.left_out):
        role = _cell(sheet, columns, row, "role") or _cell(sheet, columns, row, "is chief")
        if side := said.sides.get(role) or _side(sheet, columns, role):
            rows.append(_row(sheet, columns, row, side, findings))
        else:
            unclear[role].append(row)
    for role, holders in unclear.items():
        _ask_about_role(sheet, columns, role, holders, findings)
    if left_out := [_name(sheet, columns, row) for row in numbers if row in said.left_out]:
        findings.notes.append(f"Left out of the staff list, as you asked: {words.listing(left_out)}.")
    return rows


def _named_rows(sheet: Sheet, columns: StaffColumns, findings: Findings) -> list[int]:
    """Without empty rows, repeats of the header, and footers."""
    is_filled = sheet.codes.any(axis=1)
    if columns.header >= 0:
        is_filled &= (sheet.codes != sheet.codes[columns.header]).any(axis=1)
    if not is_headed(sheet, columns):
        letter = sheet.cell(0, columns.name_column).removesuffix("1")
        findings.notes.append(f"{sheet.name} has no column headed Name, so column {letter} was read as the names.")
    numbers = [row for row in np.flatnonzero(is_filled).tolist() if row >= columns.first_row]
    check_head_count(1, max(len(numbers) - 1, 1))
    return [row for row in numbers if _has_a_name(sheet, columns, row, findings)]


def _has_a_name(sheet: Sheet, columns: StaffColumns, row: int, findings: Findings) -> bool:
    name, where = _name(sheet, columns, row), sheet.where(row, columns.name_column)
    first, *rest = filter(None, sheet.row(row))
    is_footer = labels.is_total(first) or (not rest and labels.is_sentence(first))
    if labels.is_example(name) or (is_footer and not _cell(sheet, columns, row, "role")):
        findings.notes.append(f"{where}: {quoted(name or first)} was not read as a person.")
        return False
    if not name or len(name) > LONGEST_NAME:
        findings.problem(f"{where} needs a name of up to {LONGEST_NAME} characters. Add one, or delete the row.")
        return False
    return True


def _ask_about_role(sheet: Sheet, columns: StaffColumns, role: str, rows: list[int], findings: Findings) -> None:
    """Once for all who have it, as a list from the personnel office may have a hundred hosts and a dozen drivers."""
    names = words.listing((_name(sheet, columns, row) for row in rows), _MOST_NAMED)
    has = "has" if len(rows) == 1 else "have"
    answers = {
        "Chiefs": Override(sides={role: "chief"}),
        "Stewards": Override(sides={role: "steward"}),
        "Leave them out": Override(left_out=frozenset(rows)),
    }
    findings.problem(
        f"{sheet.where(rows[0], columns.name_column)}: {names} {has} "
        f"{f'the role {quoted(role)}' if role else 'no role'}. Do they count as chiefs or as stewards?",
        {label: Corrections(tables={sheet.name: answer}) for label, answer in answers.items()},
        "Write chief or steward, or delete their rows.",
    )


def _cell(sheet: Sheet, columns: StaffColumns, row: int, field: str) -> str:
    return sheet.text(row, columns.known[field]) if field in columns.known else ""


def _row(sheet: Sheet, columns: StaffColumns, row: int, side: Side, findings: Findings) -> _Row:
    cell = partial(_cell, sheet, columns, row)
    name, where = _name(sheet, columns, row), sheet.where(row, columns.name_column)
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


def _side(sheet: Sheet, columns: StaffColumns, role: str) -> Side | None:
    if "role" in columns.known:
        return role_named(role)
    if "is chief" in columns.known:
        return "chief" if is_tick(role) else "steward" if not role or is_no(role) else None
    return columns.side or labels.side_heading(sheet.title)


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
