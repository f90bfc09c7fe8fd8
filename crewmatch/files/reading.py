"""Run the steps that turn files into a depot."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from crewmatch.files.answers import notes
from crewmatch.files.answers.preferences import read_preferences
from crewmatch.files.answers.repeated_answers import keep_one_row_each
from crewmatch.files.cells.sheets import Sheet, read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.checks.all_checks import check_rows_that_count, run_checks
from crewmatch.files.checks.incomplete_layout import check_layout_is_complete
from crewmatch.files.classification.opened_files import OpenedFiles
from crewmatch.files.detection import remembered, remembered_tables
from crewmatch.files.detection.all_sheets import detect_layouts
from crewmatch.files.detection.own_workbook import own_workbook_layouts
from crewmatch.files.entries.extraction import read_entries
from crewmatch.files.findings import Corrections, Findings, OnlyStaffListError, ReadError, Replies, ValueKind
from crewmatch.files.known_people import KnownPeople, Respondent
from crewmatch.files.layout import Layout, LayoutOverride
from crewmatch.files.people.matching import check_same_depot, find_people
from crewmatch.files.people.side_people import SidePeople
from crewmatch.files.tables import depot_tables
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.colleagues import find_colleagues, read_colleagues, with_colleagues_in_answers
from crewmatch.files.tables.criteria import find_criteria, read_criteria
from crewmatch.files.tables.rule_tables import find_rules
from crewmatch.files.tables.rules import read_rules
from crewmatch.files.tables.skills import find_skills, read_skills
from crewmatch.files.tables.staff import read_staff
from crewmatch.files.tables.staff_leavers import STATUS_TOPIC
from crewmatch.files.tables.staff_tables import STAYS, find_staff_tables
from crewmatch.files.tables.unread_sheets import ask_about_unread, holds_rules, with_objections
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.settings import Settings
from crewmatch.model.sizes import Size


class TableReader(NamedTuple):
    """The two steps for one kind of small table. The manager can correct what the first finds."""

    find: Callable[[Sequence[Sheet], Depot, Replies], FoundTables]
    read: Callable[[FoundTables, Depot, Findings], Depot]


# In the order that they are read, as rules speak of skills.
TABLE_READERS = {
    "sizes": TableReader(depot_tables.find_sizes, depot_tables.read_sizes),
    "skills": TableReader(find_skills, read_skills),
    "colleagues": TableReader(find_colleagues, read_colleagues),
    "rules": TableReader(find_rules, read_rules),
    "criteria": TableReader(find_criteria, read_criteria),
}


@dataclass(frozen=True)
class Reading:
    """A depot as it was read from files, with notes on what was assumed.

    `settings` are those in its workbook, or else the defaults.
    """

    depot: Depot
    settings: Settings
    notes: tuple[str, ...]


@dataclass(frozen=True)
class DetectedFiles:
    """Opened files with a detected layout for each sheet of answers, and any staff list and settings."""

    files: OpenedFiles
    layouts: Sequence[Layout]
    corrections: Corrections
    findings: Findings
    staff: Depot | None  # the people, where a staff list gives them
    details: Depot | None  # what a workbook keeps of people's numbers, where its depot had no staff list
    settings: Settings
    team_size: Size | None
    is_ours: bool  # a workbook as CrewMatch wrote it

    def replies_after(self, said: Corrections) -> Replies:
        """Return all that a depot should remember for the next such files, given what the manager `said` of these."""
        replies = {**self.corrections.replies, **remembered.replies_about(self.layouts, self.corrections)}
        unaided: Sequence[Layout] = ()
        if said.tables or said.values:
            with suppress(InputError):  # left to itself, detection may find too many people
                known = _known_from_staff(self.staff)
                unaided = detect_layouts(self.files.sheets, self.files.in_order, known, Corrections(), Findings())
        return remembered_tables.with_tables_kept(replies, self.layouts, said, unaided)


@dataclass(frozen=True)
class ReadingDetails:
    """A finished reading, with the details that the dashboard shows so that the manager can correct it."""

    detected: DetectedFiles
    reading: Reading
    values: Mapping[Side, ValueKind | None]  # for the sides that have a table. None where it has names, not numbers
    without_rows: Sequence[tuple[Side, str]]


def detect(
    files: OpenedFiles, corrections: Corrections, staff: Depot | None = None, has_criteria: bool = False
) -> DetectedFiles:
    """Read any settings and staff list, and detect the layout of each sheet of answers.

    `staff` replaces any staff list among the files. With criteria, it needs no preferences beside it.
    """
    findings = Findings(list(files.notes))
    settings, team_size, is_ours = Settings(), None, False
    if "settings" in files.others:
        settings, team_size, is_ours = depot_tables.read_settings(files.others["settings"], findings)
    details = None
    if staff is None and "staff" in files.others and not corrections.without_staff_list:
        name = words.listing(sheet.shown_name for sheet in files.others["staff"])
        listed = read_staff(find_staff_tables(files.others["staff"], corrections.replies), name, findings)
        staff, details = (listed, None) if has_staff_list(files) else (None, listed)
        if not is_ours:
            findings.notes.append(tr("{name} was read as the staff list.", name=name))
    if not files.sheets:
        if staff is None or not (has_criteria or "criteria" in files.others):
            raise _no_preferences_error(files)
        return DetectedFiles(files, [], corrections, findings, staff, details, settings, team_size, is_ours=False)

    is_untouched = is_ours and not corrections.tables and len({sheet.file for sheet in files.sheets}) == 1
    own = own_workbook_layouts(files.sheets) if is_untouched else None
    if is_ours:
        corrections = Corrections(values=dict.fromkeys(SIDES, "ranks")).plus(corrections)
    if own:
        return DetectedFiles(files, own, corrections, findings, staff, details, settings, team_size, is_ours=True)
    found, corrections = _detect_with_remembered_tables(files, staff, corrections, findings)
    return DetectedFiles(files, found, corrections, findings, staff, details, settings, team_size, is_ours=False)


def _detect_with_remembered_tables(
    files: OpenedFiles, staff: Depot | None, said: Corrections, findings: Findings
) -> tuple[list[Layout], Corrections]:
    """Detect the layouts as the tables were read before, and again without those that the result does not bear out."""
    tables = remembered_tables.tables_like(files.sheets, said)
    while True:
        recalled, latest = remembered_tables.recalled_ways(tables, said), Findings()
        # Remembered scores would make another table of ranks pass for the other side's, so they are added afterwards.
        layouts, corrections = _detect_with_replies(files, staff, Corrections(recalled.tables).plus(said), latest)
        if (kept := remembered_tables.borne_out(tables, layouts)) == tables:
            findings.notes += [*remembered_tables.notes_on(recalled, layouts), *latest.notes]
            findings.problems += latest.problems
            return layouts, Corrections(values=recalled.values).plus(corrections)
        tables = kept


def _detect_with_replies(
    files: OpenedFiles, staff: Depot | None, corrections: Corrections, findings: Findings
) -> tuple[list[Layout], Corrections]:
    """Detect the layouts, and again with whatever the replies recall for their headers. Returns all corrections too."""
    known, latest = _known_from_staff(staff), Findings()
    layouts = detect_layouts(files.sheets, files.in_order, known, corrections, latest)
    recalled: dict[str, LayoutOverride] = {}
    for recall in (remembered.recalled_headers, remembered.recalled_columns) if corrections.replies else ():
        if (more := recall(layouts, corrections)).tables:
            corrections, latest = more.plus(corrections), Findings()
            layouts = detect_layouts(files.sheets, files.in_order, known, corrections, latest)
            recalled |= more.tables
    findings.notes += [
        tr("{name} was read with the corrections that you made to an earlier file.", name=name) for name in recalled
    ]
    findings.problems += latest.problems
    return layouts, corrections


def has_staff_list(files: OpenedFiles) -> bool:
    """Whether the files include a staff list, and not just a Staff sheet that keeps people's numbers."""
    return "staff" in files.others and (
        "settings" not in files.others or depot_tables.has_staff_list(files.others["settings"])
    )


def read_detected(detected: DetectedFiles) -> ReadingDetails:
    """Check the detected layouts and follow them to build the depot. Raises with every problem found."""
    files, layouts = detected.files, detected.layouts
    corrections, staff = detected.corrections, detected.staff
    findings = Findings(list(detected.findings.notes), list(detected.findings.problems))
    known = _known_from_staff(staff)
    if staff and not files.sheets:
        depot = _with_other_tables(staff, detected, findings)
        return ReadingDetails(detected, Reading(depot, detected.settings, tuple(findings.notes)), {}, [])
    if not layouts:
        raise InputError(
            tr(
                "Nothing is read from {sheets}. Say whose answers they are.",
                sheets=words.listing(sheet.shown_name for sheet in files.sheets),
            )
        )
    if known:
        check_same_depot(layouts, known, findings)
    tables_needed = 1 if staff else len(SIDES)
    for layout in layouts:
        findings.problems += check_layout_is_complete(
            layout, staff is not None, can_be_left_out=len(layouts) > tables_needed
        )
    findings.raise_if_problems()

    tables = read_entries(layouts, known, corrections.new_people, findings)
    people_by_side, matched = find_people(tables, staff, corrections, findings)
    doubted = findings.doubted | corrections.not_people
    if not detected.is_ours and (asked := run_checks(matched, people_by_side, doubted, files.in_order, corrections)):
        raise ReadError(asked + findings.problems)
    matched = [keep_one_row_each(each, people_by_side[each.table.side], corrections, findings) for each in matched]
    findings.problems += check_rows_that_count(matched, people_by_side, corrections)
    (by_chiefs, chiefs_values), (by_stewards, stewards_values) = (
        read_preferences(side, matched, people_by_side, corrections, findings) for side in SIDES
    )
    findings.raise_if_problems()

    depot = replace(staff or _depot_from_people(people_by_side, detected), by_chiefs=by_chiefs, by_stewards=by_stewards)
    depot = with_colleagues_in_answers(depot, matched, corrections, findings)
    depot, files = _with_other_sheets(depot, detected, findings)
    findings.notes += notes.on_sheets(files, layouts) + notes.on_blank_files(files, tables)
    findings.notes += notes.on_people(depot, matched, people_by_side)
    values = dict(zip(SIDES, (chiefs_values, stewards_values), strict=True))
    return ReadingDetails(
        detected,
        Reading(depot, detected.settings, tuple(findings.notes)),
        {side: values[side] for side in SIDES if any(table.side == side for table in tables)},
        [
            (side, name)
            for side, side_people in people_by_side.items()
            for name in side_people.shown[side_people.confirmed_count :]
        ],
    )


def ignoring_in_tables(headers: Sequence[str]) -> Replies:
    """Make the replies that stop guesses and questions about these columns of the staff list and the small tables.

    One header may be in several files, so a rule that it plainly switches off stays off.
    """
    unread = {(f"{kind} column", key(header)): "not asked" for kind in TABLE_READERS for header in headers}
    return unread | {(STATUS_TOPIC, key(header)): STAYS for header in headers}


def possible_headers(files: OpenedFiles, sources: Iterable[Source]) -> list[str]:
    """Return the texts near the top of the small tables, among the opened files and in files of their own."""
    sheets = [sheet for kind in TABLE_READERS for sheet in files.others.get(kind, ())]
    sheets += [sheet for source in sources for sheet in read_sheets(source)[0]]
    return [text for sheet in sheets for text in sheet.distinct(sheet.sample().codes)]


def find_in_files(depot: Depot, sources: Mapping[str, Source], replies: Replies) -> dict[str, FoundTables]:
    """Return the tables in files of sizes, skills, colleagues, rules or criteria, which are given by kind."""
    found = {}
    for kind in filter(sources.__contains__, TABLE_READERS):
        sheets, notes = read_sheets(sources[kind])
        found[kind] = TABLE_READERS[kind].find(sheets, depot, replies)
        found[kind].findings.notes += notes
        if not found[kind].tables:
            found[kind].findings.notes.append(tr("{sources} has a header but no rows.", sources=sources[kind].name))
    return found


def read_tables(depot: Depot, sources: Mapping[str, Source], replies: Replies | None = None) -> tuple[Depot, list[str]]:
    """Replace the depot's sizes, skills, colleagues, rules or criteria with those in files. Returns notes too."""
    return read_found(depot, find_in_files(depot, sources, replies or {}))


def read_found(depot: Depot, found: Mapping[str, FoundTables]) -> tuple[Depot, list[str]]:
    """Replace the depot's sizes, skills, colleagues, rules or criteria with those in tables. Returns notes too."""
    findings = Findings()
    for kind, tables in found.items():
        depot = TABLE_READERS[kind].read(tables, depot, findings)
    findings.raise_if_problems()
    return depot, findings.notes


def _with_other_sheets(depot: Depot, detected: DetectedFiles, findings: Findings) -> tuple[Depot, OpenedFiles]:
    """Add the other tables and any objections to the depot, and ask about the sheets that would not be read.

    Also returns the files without the sheets of objections, as those are no longer unread.
    """
    files, corrections = detected.files, detected.corrections
    read = {layout.sheet.name for layout in detected.layouts}
    unread = [each for each in files.sheets if each.name not in read]
    findings.problems += ask_about_unread(unread, depot, corrections)
    objections = [each for each in unread if holds_rules(each, corrections.replies)]
    depot = with_objections(_with_other_tables(depot, detected, findings), objections, corrections.replies, findings)
    findings.raise_if_problems()
    return depot, replace(files, sheets=[each for each in files.sheets if each not in objections])


def _with_other_tables(depot: Depot, detected: DetectedFiles, findings: Findings) -> Depot:
    """Add to the depot the sizes, skills, colleagues, rules and criteria that came with the files."""
    others = detected.files.others
    depot = replace(depot, team_size=detected.team_size) if "settings" in others else depot
    for kind, (find, read) in TABLE_READERS.items():
        if kind in others:
            depot = read(find(others[kind], depot, detected.corrections.replies), depot, findings)
        if staff := detected.staff:  # whose sizes and skills stand for anyone whom a sheet leaves out
            depot = replace(depot, sizes={**staff.sizes, **depot.sizes}, skills={**staff.skills, **depot.skills})
    findings.raise_if_problems()
    return depot


def _known_from_staff(staff: Depot | None) -> dict[Side, KnownPeople] | None:
    """Return each side's people on the staff list, or None if there is no list."""
    if staff is None:
        return None
    people = {side: [staff.person(side, name) for name in staff.people(side)] for side in SIDES}
    return {
        side: KnownPeople.of([Respondent(each.name, each.number, each.email) for each in people[side]])
        for side in SIDES
    }


def _depot_from_people(people_by_side: Mapping[Side, SidePeople], detected: DetectedFiles) -> Depot:
    """Build a depot, with no preferences yet, from the people found in the answers."""
    people = [person for side_people in people_by_side.values() for person in side_people.people]
    details = detected.details
    if details:
        people = [details.staff.get((person.side, person.name), person) for person in people]
    try:
        depot = Depot.from_people(people)
    except InputError as error:
        raise InputError(
            tr(
                "{where}: {problem}",
                where=words.listing(each.sheet.shown_name for each in detected.layouts),
                problem=error,
            )
        ) from None
    return replace(depot, own_columns=details.own_columns) if details else depot


def _no_preferences_error(files: OpenedFiles) -> InputError:
    """Make the error for files that hold no table of preferences."""
    if "staff" in files.others:
        return OnlyStaffListError(
            tr(
                "{others} is a staff list: it says who works here, but not whom they want. Give the "
                "preferences as well, or criteria.",
                others=files.others["staff"][0].shown_name,
            )
        )
    if "colleagues" in files.others:
        return InputError(
            tr(
                "{others} names colleagues, but not whom chiefs and stewards want. Give the preferences as "
                "well, or upload it alone on the Rules page.",
                others=files.others["colleagues"][0].shown_name,
            )
        )
    if not files.others:
        return InputError(tr("Give the chiefs' and the stewards' preferences, or a staff list and criteria."))
    return InputError(
        tr(
            "{name} has no table of preferences. Give the chiefs' and the stewards'.",
            name=next(iter(files.others.values()))[0].file,
        )
    )
