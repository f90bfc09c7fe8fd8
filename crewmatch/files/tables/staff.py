"""Read a staff list: a row for each person with a name and a role, or a row for each team."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from crewmatch.files import keywords
from crewmatch.files.blocks import remarks
from crewmatch.files.blocks.tables import is_group_header
from crewmatch.files.blocks.team_tables import TEAM
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.classification.staff_columns import NAME_FIELDS, has_name_header
from crewmatch.files.findings import Corrections, Findings, Replies, quoted
from crewmatch.files.known_people import split_tag
from crewmatch.files.spelling import staff_number
from crewmatch.files.tables import own_columns
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.shared_cells import (
    counts_chief_apart,
    read_size,
    sizes_count_chief,
    split_skills,
    without_chief,
)
from crewmatch.files.tables.staff_leavers import leavers_among
from crewmatch.files.tables.staff_names import Mention, names_in
from crewmatch.files.tables.staff_roles import sides_of
from crewmatch.files.tables.staff_tables import find_staff_tables
from crewmatch.files.tables.totals import ask_about_totals
from crewmatch.languages import tr
from crewmatch.languages.file_words import written
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person

_OWN_FIELDS = "own", "tick", "status", "date", "day first", "month first"
_DAY_FIRST = {"date": None, "day first": True, "month first": False}


class _StaffRow(NamedTuple):
    """One person as the list gives them, and their place in the file."""

    person: Person
    mention: Mention
    size: Size | None
    skills: tuple[str, ...]


def find_staff_in_file(source: Source, replies: Replies) -> FoundTables:
    """Return the tables of a staff list file, with their columns' fields."""
    sheets, notes = read_sheets(source)
    found = find_staff_tables(sheets, replies)
    found.findings.notes += notes
    return found


def read_staff_file(source: Source, corrections: Corrections | None = None) -> tuple[Depot, list[str]]:
    """Read a staff list file as a depot where nobody has answered yet, and return notes too."""
    findings = Findings()
    found = find_staff_in_file(source, corrections.replies if corrections else {})
    return read_staff(found, source.name, findings), findings.notes


def read_staff(found: FoundTables, name: str, findings: Findings) -> Depot:
    """Build a depot from the people in the tables of the staff list called `name`.

    Raises with every problem found, as nothing else can be read without the people.
    """
    found.report_to(findings)
    if not found.tables:
        raise InputError(
            tr("{name} has no rows to read under its header. Give each person a row, with chief or steward.", name=name)
        )
    rows = [row for staff in found.tables for row in _read_people(staff, found.replies, findings)]
    _check_told_apart(rows, findings)
    findings.raise_if_problems()
    on_side = {side: [row for row in rows if row.person.side == side] for side in SIDES}
    for side in SIDES:
        if not on_side[side]:
            raise InputError(
                tr("{name} lists no chiefs. Give each person a row, with chief or steward.", name=name)
                if side == "chief"
                else tr("{name} lists no stewards. Give each person a row, with chief or steward.", name=name)
            )
    depot = Depot.from_people([row.person for row in rows])
    titles = [label for staff in found.tables for label in staff.labels(*_OWN_FIELDS)]
    return replace(
        depot,
        sizes={name: row.size for name, row in zip(depot.chiefs, on_side["chief"], strict=True) if row.size},
        skills={name: row.skills for name, row in zip(depot.stewards, on_side["steward"], strict=True) if row.skills},
        own_columns=tuple(dict.fromkeys([*titles, *(title for row in rows for title in row.person.details)])),
        has_staff_list=True,
    )


def _read_people(staff: FieldTable, replies: Replies, findings: Findings) -> list[_StaffRow]:
    """Read one table's people, and ask about leavers and about each role that is neither chief nor steward."""
    _check_columns(staff, findings)
    mentions = names_in(staff, replies, findings)
    left_out = leavers_among(staff, mentions, replies, findings)
    gone = set(map(id, left_out))
    people, others = sides_of(staff, [each for each in mentions if id(each) not in gone], replies, findings)
    if left_out := left_out + others:
        names = words.listing((each.name for each in left_out), 20)
        findings.notes.append(tr("Left out of the staff list, as you asked: {names}.", names=names))
    ticks = {label: own_columns.ticks_among(staff.table.column(label)) for label in staff.labels("tick")}
    findings.notes += [
        tr("Under {header}, {words} was not counted as a tick.", header=quoted(label), words=listed)
        for label in ticks
        if (listed := words.listing(map(quoted, sorted(own_columns.neither_yes_nor_no(staff.table.column(label))))))
    ]
    dates = {
        label: own_columns.standard_dates(staff.table.column(label), _DAY_FIRST[staff.fields[label]])
        for label in staff.labels(*_DAY_FIRST)
    }
    rows = [_read_person(staff, mention, side, ticks, dates, findings) for mention, side in people]
    has_teams = _has_teams(staff, mentions)
    rows = _as_teams(staff, rows) if has_teams else rows
    fit_everyone = has_teams and _sizes_fit_everyone(staff, rows)
    if sizes_count_chief(staff, fit_everyone, replies, findings, is_sure=fit_everyone and _sizes_count_rows(rows)):
        texts = (row.mention.row.cells.get(staff.labels("size")[0], "") for row in rows)
        rows = [
            row._replace(size=without_chief(row.size)) if row.size and not counts_chief_apart(text) else row
            for row, text in zip(rows, texts, strict=True)
        ]
    if not findings.problems:
        counted = [(row.mention.row, str(row.person.side)) for row in rows]
        counted += [(each.row, "gone" if id(each) in gone else "other role") for each in left_out]
        ask_about_totals(staff, counted, replies, findings)
    return rows


def _sizes_fit_everyone(staff: FieldTable, rows: list[_StaffRow]) -> bool:
    """Whether a table of teams has sizes that add up to its chiefs and stewards, with or without the reserve."""
    in_teams = sum(staff.labels("chiefs")[0] in row.mention.row.cells for row in rows)
    return sum(row.size.high for row in rows if row.size) in (len(rows), in_teams)


def _sizes_count_rows(rows: list[_StaffRow]) -> bool:
    """Whether each team's size is the number of people in its row, and there are too few stewards to be meant."""
    heads = Counter(id(row.mention.row) for row in rows)
    sizes = {id(row.mention.row): row.size for row in rows if row.size}
    stewards = sum(row.person.side == "steward" for row in rows)
    are_head_counts = all(size == Size(heads[at], heads[at]) for at, size in sizes.items())
    return are_head_counts and sum(size.low for size in sizes.values()) > stewards


def _check_columns(staff: FieldTable, findings: Findings) -> None:
    """Raise unless some column gives the names, and something the roles."""
    table, names = staff.table, staff.labels(*NAME_FIELDS)
    if not names:
        raise InputError(
            tr("{table}: no column holds the people's names. Head one Name, and another Role.", table=table.shown_name)
        )
    if not (staff.is_complete or table.title):
        raise InputError(
            tr(
                "{table}: no column says who is a chief. Add one headed Role, with chief or steward for each person.",
                table=table.shown_name,
            )
        )
    if not has_name_header(staff):
        findings.notes.append(
            tr(
                "{table} has no column headed Name, so {column} was read as the names.",
                table=table.shown_name,
                column=quoted(names[0]),
            )
        )


def _read_person(
    staff: FieldTable,
    mention: Mention,
    side: Side,
    ticks: Mapping[str, set[str]],
    dates: Mapping[str, Mapping[str, str]],
    findings: Findings,
) -> _StaffRow:
    """Read one person, with their team size and skills. `ticks` and `dates` say what those columns' texts mean."""
    row, name = mention.row, mention.name
    cells = {staff.fields[label]: text for label, text in row.cells.items() if text != "-"}
    if len(staff.labels("chiefs", "stewards")) > 1:
        # In a team's row, only a number in or right after someone's own cell is theirs.
        following = next((label for label, at in row.columns.items() if at == row.columns[mention.label] + 1), "")
        is_alone = remarks.split_remark(tidy(row.cells[mention.label]))[0] == remarks.split_remark(name)[0]
        is_theirs = staff.fields.get(following) == "number" and is_alone
        name, number = split_tag(name) or (name, row.cells.get(following, "") if is_theirs else "")
        cells = {"size": cells.get("size", ""), "number": number}
    size = None
    if side == "chief" and cells.get("size"):
        size = read_size(cells["size"], row.where(staff.labels("size")[0]), findings)
    skills = split_skills(cells["skills"]) if "skills" in cells else ()
    if ticked := [label for label, marks in ticks.items() if row.cells.get(label) in marks]:
        skills = tuple({key(skill): skill for skill in (*skills, *ticked)}.values())
    details = {
        label: dates.get(label, {}).get(text, text)
        for label, text in row.cells.items()
        if staff.fields[label] in _OWN_FIELDS
    }
    if mention.remark:
        title = written(remarks.REMARK)
        details[title] = "; ".join(filter(None, (details.get(title), mention.remark)))
    number, email = staff_number(cells.get("number", "")), tidy(cells.get("email", ""))
    person = Person(side, name, number, email, details, skills if side == "chief" else ())
    return _StaffRow(person, mention, size, skills)


def _has_teams(staff: FieldTable, mentions: list[Mention]) -> bool:
    """Whether a table puts stewards beside their chief, and is not just a list of each side."""
    chiefs = staff.labels("chiefs")
    if not (chiefs and staff.labels("stewards")):
        return False
    in_rows = Counter(id(mention.row) for mention in mentions if mention.label not in chiefs)
    return max(in_rows.values(), default=0) > 1 or not keywords.bare_header(chiefs[0]).endswith("s")


def _as_teams(staff: FieldTable, rows: list[_StaffRow]) -> list[_StaffRow]:
    """Count once a chief who is written beside each steward, and keep each person's team if no column does."""
    chiefs = staff.labels("chiefs")[0]
    groups = [label for label in staff.table.headers if is_group_header(label)]
    # With gaps among the chiefs, the two columns may only be two lists.
    is_clear = sum(chiefs not in row.cells for row in staff.table.rows) <= 1
    people: dict[object, _StaffRow] = {}
    for at, row in enumerate(rows):
        person, cells = row.person, row.mention.row.cells
        team = {written(TEAM): cells[chiefs]} if is_clear and not groups and chiefs in cells else {}
        identity = (key(person.name), person.number, *map(cells.get, groups)) if person.side == "chief" else at
        people.setdefault(identity, row._replace(person=replace(person, details={**person.details, **team})))
    return list(people.values())


def _check_told_apart(rows: list[_StaffRow], findings: Findings) -> None:
    """Report shared staff numbers, and namesakes whom nothing tells apart."""
    bearers = Counter((row.person.side, key(row.person.name)) for row in rows)
    by_number: dict[tuple[Side, str], _StaffRow] = {}
    by_name: dict[tuple[Side, str, str], _StaffRow] = {}
    for row in rows:
        person = row.person
        if person.number and (first := by_number.setdefault((person.side, key(person.number)), row)) is not row:
            findings.add_problem(
                tr(
                    "{where}: {name} has the staff number {number}, and so has {other} in an earlier row. "
                    "Change one number, or delete one row.",
                    where=row.mention.where,
                    name=person.name,
                    number=person.number,
                    other=first.person.name,
                )
            )
        elif bearers[person.side, key(person.name)] > 1 and (
            not person.tag or by_name.setdefault((person.side, key(person.name), key(person.tag)), row) is not row
        ):
            findings.add_problem(
                tr(
                    "{where}: more than one chief is called {name}. Give each a staff number, in a column "
                    "headed Staff number, or delete the extra row.",
                    where=row.mention.where,
                    name=person.name,
                )
                if person.side == "chief"
                else tr(
                    "{where}: more than one steward is called {name}. Give each a staff number, in a column "
                    "headed Staff number, or delete the extra row.",
                    where=row.mention.where,
                    name=person.name,
                )
            )
