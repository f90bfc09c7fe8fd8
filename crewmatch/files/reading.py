"""Files to a depot: the steps in order."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from crewmatch.files.answers import notes
from crewmatch.files.answers.preferences import read_preferences
from crewmatch.files.cells.sheets import Sheet, read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.description import Description
from crewmatch.files.descriptions.guessing import describe_sheets
from crewmatch.files.descriptions.own_workbook import own_grids
from crewmatch.files.entries.tables import read_entries
from crewmatch.files.findings import Corrections, Findings, OnlyStaffListError, ReadError, Values
from crewmatch.files.mentions import Known, Signature
from crewmatch.files.opening import Files
from crewmatch.files.people.crew import Crew
from crewmatch.files.people.matching import check_same_depot, find_people
from crewmatch.files.questions.check import questions
from crewmatch.files.questions.gaps import gaps
from crewmatch.files.tables import depot_tables
from crewmatch.files.tables.criteria import read_criteria
from crewmatch.files.tables.rules import read_rules
from crewmatch.files.tables.staff import read_staff
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.settings import Settings
from crewmatch.model.sizes import Size

# In the order that they are read, as rules speak of skills.
TABLE_READERS: dict[str, Callable[[Sheet, Depot, Findings], Depot]] = {
    "sizes": depot_tables.read_sizes,
    "skills": depot_tables.read_skills,
    "rules": read_rules,
    "criteria": read_criteria,
}


@dataclass(frozen=True)
class Reading:
    """A depot as it was understood. `settings` are those in its workbook, or else the defaults."""

    depot: Depot
    settings: Settings
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Described:
    """Files whose sheets have been described. Nothing is guessed from here on."""

    files: Files
    descriptions: Sequence[Description]
    corrections: Corrections
    findings: Findings
    staff: Depot | None  # the people, where a staff list gives them
    details: Depot | None  # what a workbook keeps of people's numbers, where its depot had no staff list
    settings: Settings
    team_size: Size | None
    is_ours: bool  # a workbook as CrewMatch wrote it


@dataclass(frozen=True)
class Understanding:
    """A reading, with what the manager needs to check and correct it."""

    described: Described
    reading: Reading
    values: Mapping[Side, Values | None]  # for the sides that have a table. None where it has names, not numbers
    without_rows: Sequence[tuple[Side, str]]


def describe(
    files: Files, corrections: Corrections, staff: Depot | None = None, has_criteria: bool = False
) -> Described:
    """`staff` replaces any staff list among the files. With criteria, it needs no preferences beside it."""
    findings = Findings(list(files.notes))
    settings, team_size, is_ours = Settings(), None, False
    if "settings" in files.others:
        settings, team_size, is_ours = depot_tables.read_settings(files.others["settings"], findings)
    details = None
    if staff is None and "staff" in files.others and not corrections.without_staff_list:
        listed = read_staff(files.others["staff"], corrections, findings)
        staff, details = (listed, None) if has_staff_list(files) else (None, listed)
        if not is_ours:
            findings.notes.append(f"{files.others['staff'].name} was read as the staff list.")
    if not files.sheets:
        if staff is None or not (has_criteria or "criteria" in files.others):
            raise _no_preferences(files)
        return Described(files, [], corrections, findings, staff, details, settings, team_size, is_ours=False)

    is_untouched = is_ours and not corrections.tables and len({sheet.file for sheet in files.sheets}) == 1
    own = own_grids(files.sheets) if is_untouched else None
    if is_ours:
        corrections = Corrections(values=dict.fromkeys(SIDES, "ranks")).plus(corrections)
    found = own or describe_sheets(files.sheets, files.in_order, _known(staff), corrections, findings)
    return Described(files, found, corrections, findings, staff, details, settings, team_size, bool(own))


def has_staff_list(files: Files) -> bool:
    return "staff" in files.others and (
        "settings" not in files.others or depot_tables.has_staff_list(files.others["settings"])
    )


def understand(described: Described) -> Understanding:
    """Check the descriptions and follow them. Raises with every problem found."""
    files, descriptions = described.files, described.descriptions
    corrections, staff = described.corrections, described.staff
    findings, known = Findings(list(described.findings.notes), list(described.findings.problems)), _known(staff)
    if staff and not files.sheets:
        depot = _with_other_tables(staff, described, findings)
        return Understanding(described, Reading(depot, described.settings, tuple(findings.notes)), {}, [])
    if not descriptions:
        raise InputError(
            f"Nothing is read from {words.listing(sheet.name for sheet in files.sheets)}. Say whose answers they are."
        )
    if known:
        check_same_depot(descriptions, known, findings)
    tables_needed = 1 if staff else len(SIDES)
    for description in descriptions:
        findings.problems += gaps(description, staff is not None, can_be_left_out=len(descriptions) > tables_needed)
    findings.check()

    tables = read_entries(descriptions, known, corrections.new_people, findings)
    crews, matched = find_people(tables, staff, corrections, findings)
    doubted = findings.doubted | corrections.not_people
    if not described.is_ours and (asked := questions(matched, crews, doubted, files.in_order, corrections)):
        raise ReadError(asked + findings.problems)
    (by_chiefs, chiefs_values), (by_stewards, stewards_values) = (
        read_preferences(side, matched, crews, corrections, findings) for side in SIDES
    )
    findings.check()

    depot = replace(staff or _people(crews, described), by_chiefs=by_chiefs, by_stewards=by_stewards)
    depot = _with_other_tables(depot, described, findings)
    findings.notes += notes.on_sheets(files, descriptions) + notes.on_unfilled(files, tables)
    findings.notes += notes.on_people(depot, matched, crews)
    values = dict(zip(SIDES, (chiefs_values, stewards_values), strict=True))
    return Understanding(
        described,
        Reading(depot, described.settings, tuple(findings.notes)),
        {side: values[side] for side in SIDES if any(table.side == side for table in tables)},
        [(side, name) for side, crew in crews.items() for name in crew.shown[crew.vouched :]],
    )


def read_tables(depot: Depot, sources: Mapping[str, Source]) -> tuple[Depot, list[str]]:
    """Replace the depot's sizes, skills, rules or criteria with those in files. Returns notes too."""
    findings = Findings()
    for kind, read in TABLE_READERS.items():
        if kind in sources:
            sheets, notes = read_sheets(sources[kind])
            findings.notes += notes
            sheet = next((sheet for sheet in sheets if depot_tables.kind_of_sheet(sheet) == kind), sheets[0])
            if len(sheets) > 1:
                findings.notes.append(f"The {kind} were read from {sheet.name}.")
            depot = read(sheet, depot, findings)
    findings.check()
    return depot, findings.notes


def _with_other_tables(depot: Depot, described: Described, findings: Findings) -> Depot:
    others = described.files.others
    depot = replace(depot, team_size=described.team_size) if "settings" in others else depot
    for kind, read in TABLE_READERS.items():
        depot = read(others[kind], depot, findings) if kind in others else depot
        if staff := described.staff:  # whose sizes and skills stand for anyone whom a sheet leaves out
            depot = replace(depot, sizes={**staff.sizes, **depot.sizes}, skills={**staff.skills, **depot.skills})
    findings.check()
    return depot


def _known(staff: Depot | None) -> dict[Side, Known] | None:
    if staff is None:
        return None
    people = {side: [staff.person(side, name) for name in staff.people(side)] for side in SIDES}
    return {side: Known.of([Signature(each.name, each.number, each.email) for each in people[side]]) for side in SIDES}


def _people(crews: Mapping[Side, Crew], described: Described) -> Depot:
    people = [person for crew in crews.values() for person in crew.people]
    details = described.details
    if details:
        people = [details.staff.get((person.side, person.name), person) for person in people]
    try:
        depot = Depot.from_people(people)
    except InputError as error:
        raise InputError(f"{words.listing(each.sheet.name for each in described.descriptions)}: {error}") from None
    return replace(depot, own_columns=details.own_columns) if details else depot


def _no_preferences(files: Files) -> InputError:
    if "staff" in files.others:
        return OnlyStaffListError(
            f"{files.others['staff'].name} is a staff list: it says who works here, but not whom they want. "
            "Give the preferences as well, or criteria."
        )
    if not files.others:
        return InputError("Give the chiefs' and the stewards' preferences, or a staff list and criteria.")
    return InputError(
        f"{next(iter(files.others.values())).file} has no table of preferences. Give the chiefs' and the stewards'."
    )
