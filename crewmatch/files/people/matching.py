"""Find the chiefs and the stewards, and match every table's rows and names to them."""

from collections.abc import Mapping, Sequence

from crewmatch.files.entries.answer_table import AnswerTable
from crewmatch.files.findings import Corrections, Findings, Fix, quoted
from crewmatch.files.known_people import KnownPeople, Respondent, read_respondents
from crewmatch.files.layout import Layout, Role
from crewmatch.files.name_lists import NamesOrOptions
from crewmatch.files.people import ranked_names, respondents
from crewmatch.files.people.options import spellings_of_options
from crewmatch.files.people.row_owners import corrected_respondents, match_rows
from crewmatch.files.people.side_people import MatchedTable, SidePeople
from crewmatch.files.people.spelling_patterns import ask_about_spelling_patterns
from crewmatch.files.people.unknown_names import NamedInLists, UnknownName, ask_about_unknown_names
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import Depot, check_head_count
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side, other_side

# Of those who answer. With fewer on the staff list, naming each of the rest would hide the cause.
_ENOUGH_LISTED = 1 / 3
_EXAMINED_ROWS = 5000

_RespondentsByTable = dict[AnswerTable, list[Respondent | None]]


def find_people(
    tables: Sequence[AnswerTable], staff: Depot | None, corrections: Corrections, findings: Findings
) -> tuple[dict[Side, SidePeople], list[MatchedTable]]:
    """Return each side's people, and the tables matched to them. Reports the names that are in doubt."""
    corrections = Corrections(spellings=spellings_of_options(tables, staff, findings)).plus(corrections)
    names = {table: ranked_names.corrected_names(table, corrections) for table in tables}
    people_by_side: dict[Side, SidePeople] = {}
    owner = {}
    unknown_names: dict[Side, list[UnknownName]] = {side: [] for side in SIDES}
    for side in SIDES:
        mentioned = [name for table in tables if table.side != side for name in names[table] if name]
        by_table = {table: corrected_respondents(table, corrections) for table in tables if table.side == side}
        side_people, by_table = (
            (_people_from_staff_list(side, staff), by_table)
            if staff
            else _people_from_respondents(side, by_table, mentioned, findings)
        )
        for table, found in by_table.items():
            owner[table], unlisted = match_rows(table, found, side_people, corrections, findings)
            unknown_names[side] += unlisted
        people_by_side[side] = side_people if staff else ranked_names.add_people_only_named(side_people, mentioned)
    check_head_count(*(max(len(people_by_side[side].people), 1) for side in SIDES))

    matched = []
    for table in tables:
        side_people = people_by_side[other_side(table.side)]
        each, unknown = ranked_names.match_names(table, owner[table], names[table], side_people, corrections, findings)
        matched.append(each)
        unknown_names[side_people.side] += ranked_names.reject_own_side_names(
            unknown, table, side_people, people_by_side[table.side], findings
        )
    for side, side_people in people_by_side.items():
        distinct: dict[str, UnknownName] = {}
        for unknown_name in unknown_names[side]:
            distinct.setdefault(key(unknown_name.text), unknown_name)
        unsettled = [each for name, each in distinct.items() if staff or (side, name) not in corrections.new_people]
        lists = NamedInLists.of(side_people, matched)
        ask_about_unknown_names(
            ask_about_spelling_patterns(unsettled, side_people, lists, findings),
            side_people,
            people_by_side[other_side(side)],
            lists,
            findings,
        )
    return people_by_side, matched


def _people_from_staff_list(side: Side, staff: Depot) -> SidePeople:
    people = [staff.person(side, name) for name in staff.people(side)]
    return SidePeople(side, people, len(people), is_listed=True)


def _people_from_respondents(
    side: Side, by_table: _RespondentsByTable, mentioned: list[str], findings: Findings
) -> tuple[SidePeople, _RespondentsByTable]:
    """Build a side from those who have a row. Also returns the respondents, with numbers split from names."""
    if respondents.are_named_by_parts([each.name for found in by_table.values() for each in found if each], mentioned):
        by_table = {
            table: [each and respondents.split_name_and_tag(each) for each in found]
            for table, found in by_table.items()
        }
    people = respondents.distinct_people(side, [each for found in by_table.values() for each in found if each])
    tags = [(table.layout, at) for table in by_table for at in table.layout.columns_with(Role.NUMBER, Role.EMAIL)]
    columns = words.listing(dict.fromkeys(quoted(layout.title(at)) for layout, at in tags), 3)
    side_people = SidePeople(side, people, len(people), told_apart_by=columns)
    respondents.check_numbers_are_unique(side_people, list(by_table), findings)
    return side_people, by_table


def check_same_depot(layouts: Sequence[Layout], staff: Mapping[Side, KnownPeople], findings: Findings) -> None:
    """Raises if in every table most of those who answer are not on the staff list."""
    unlisted: list[str] = []
    for layout in (each for each in layouts if each.identity_columns and len(each.rows)):
        found, _ = read_respondents(layout.sheet, layout.rows[:_EXAMINED_ROWS], layout.identity_columns)
        people = [each for each in found if any(each)]
        others = [next(filter(None, each)) for each in people if not _is_listed(each, staff)]
        if people and len(others) <= (1 - _ENOUGH_LISTED) * len(people):
            return
        unlisted += others
    if len(unlisted) > 2:
        findings.add_problem(
            tr(
                "Most of those who answer in {sheets} are not on the staff list: {names}. Are these another "
                "depot's files?",
                sheets=words.listing(each.sheet.shown_name for each in layouts),
                names=words.listing(map(quoted, unlisted), 5),
            ),
            [Fix(tr("Read them as another depot"), Corrections(without_staff_list=True))],
            tr("Check that the files and the staff list belong together."),
            sheets=[each.sheet for each in layouts],
        )
        findings.raise_if_problems()


def _is_listed(respondent: Respondent, staff: Mapping[Side, KnownPeople]) -> bool:
    """Whether a respondent is on the staff list, on either side and in any spelling."""
    # Any two depots may count their people from 1, so a number counts only where there is no name.
    texts = list(filter(None, (respondent.name or respondent.number, respondent.email)))
    is_exact = any(text in NamesOrOptions(known) for text in texts for known in staff.values())
    return is_exact or any(text in known.leniently for text in texts for known in staff.values())
