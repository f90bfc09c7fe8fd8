"""The two crews, and every table's names matched to them."""

from collections.abc import Mapping, Sequence

from crewmatch.files.description import Description, Role
from crewmatch.files.entries.table import Table
from crewmatch.files.findings import Corrections, Findings, quoted
from crewmatch.files.mentions import Known, Signature, signatures
from crewmatch.files.people import ranked, signers
from crewmatch.files.people.crew import Crew, Matched
from crewmatch.files.people.doubts import Lists, Stranger, ask_about
from crewmatch.files.people.habits import ask_about_habits
from crewmatch.files.people.owners import owners, signatures_of
from crewmatch.model import words
from crewmatch.model.depot import Depot, check_head_count
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side, other_side

# Of those who answer. With fewer on the staff list, naming each of the rest would hide the cause.
_ENOUGH_LISTED = 1 / 3
_EXAMINED_ROWS = 5000

_Signed = dict[Table, list[Signature | None]]


def find_people(
    tables: Sequence[Table], staff: Depot | None, corrections: Corrections, findings: Findings
) -> tuple[dict[Side, Crew], list[Matched]]:
    names = {table: ranked.names_of(table, corrections) for table in tables}
    crews: dict[Side, Crew] = {}
    owner = {}
    strangers: dict[Side, list[Stranger]] = {side: [] for side in SIDES}
    for side in SIDES:
        mentioned = [name for table in tables if table.side != side for name in names[table] if name]
        signed = {table: signatures_of(table, corrections) for table in tables if table.side == side}
        crew, signed = (_listed(side, staff), signed) if staff else _signers(side, signed, mentioned, findings)
        for table, found in signed.items():
            owner[table], unlisted = owners(table, found, crew, corrections, findings)
            strangers[side] += unlisted
        crews[side] = crew if staff else ranked.with_those_named(crew, mentioned)
    check_head_count(*(max(len(crews[side].people), 1) for side in SIDES))

    matched = []
    for table in tables:
        crew = crews[other_side(table.side)]
        each, unknown = ranked.match(table, owner[table], names[table], crew, corrections, findings)
        matched.append(each)
        strangers[crew.side] += ranked.of_right_side(unknown, table, crew, crews[table.side], findings)
    for side, crew in crews.items():
        distinct: dict[str, Stranger] = {}
        for stranger in strangers[side]:
            distinct.setdefault(key(stranger.text), stranger)
        unsettled = [each for name, each in distinct.items() if staff or (side, name) not in corrections.new_people]
        lists = Lists([each for each in matched if each.table.side != side], len(crew.people))
        ask_about(ask_about_habits(unsettled, crew, lists, findings), crew, crews[other_side(side)], lists, findings)
    return crews, matched


def _listed(side: Side, staff: Depot) -> Crew:
    people = [staff.person(side, name) for name in staff.people(side)]
    return Crew(side, people, len(people), is_listed=True)


def _signers(side: Side, signed: _Signed, mentioned: list[str], findings: Findings) -> tuple[Crew, _Signed]:
    if signers.go_by_parts([each.name for found in signed.values() for each in found if each], mentioned):
        signed = {table: [each and signers.taken_apart(each) for each in found] for table, found in signed.items()}
    people = signers.people_who_signed(side, [each for found in signed.values() for each in found if each])
    tags = [(table.description, at) for table in signed for at in table.description.having(Role.NUMBER, Role.EMAIL)]
    columns = words.listing(dict.fromkeys(quoted(description.title(at)) for description, at in tags), 3)
    crew = Crew(side, people, len(people), told_apart_by=columns and f", who are different people going by {columns}")
    signers.check_numbers_are_own(crew, list(signed), findings)
    return crew, signed


def check_same_depot(descriptions: Sequence[Description], staff: Mapping[Side, Known], findings: Findings) -> None:
    """Raises if in every table most of those who answer are not on the staff list."""
    unlisted: list[str] = []
    for description in (each for each in descriptions if each.identity and len(each.rows)):
        found, _ = signatures(description.sheet, description.rows[:_EXAMINED_ROWS], description.identity)
        people = [each for each in found if any(each)]
        others = [next(filter(None, each)) for each in people if not _is_listed(each, staff)]
        if people and len(others) <= (1 - _ENOUGH_LISTED) * len(people):
            return
        unlisted += others
    if len(unlisted) > 2:
        findings.problem(
            f"Most of those who answer in {words.listing(each.sheet.name for each in descriptions)} are not on the "
            f"staff list: {words.listing(map(quoted, unlisted), 5)}. Are these another depot's files?",
            {"Read them as another depot": Corrections(without_staff_list=True)},
            "Check that the files and the staff list belong together.",
        )
        findings.check()


def _is_listed(signature: Signature, staff: Mapping[Side, Known]) -> bool:
    # Any two depots may count their people from 1, so a number counts only where there is no name.
    texts = list(filter(None, (signature.name or signature.number, signature.email)))
    is_exact = any(text in known for text in texts for known in staff.values())
    return is_exact or any(text in known.leniently for text in texts for known in staff.values())
