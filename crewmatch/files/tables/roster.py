"""Read today's teams: from a row for each steward, team or person, a column for each team, or the staff list."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from crewmatch.files.blocks.printed_lines import means_reserve
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.classification.kinds import ROSTER, is_side_header
from crewmatch.files.findings import LEFT_OUT, Findings, Replies, quoted, reply_fixes
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.name_lists import split_names
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.leavers import is_of_leavers
from crewmatch.files.tables.records import PeopleLookup, Record, not_in_depot, read_records
from crewmatch.files.tables.roster_tables import find_roster, is_row_of_chiefs, may_name_teams, team_columns, team_of
from crewmatch.files.tables.shared_cells import means_no_team
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.rules import SIDES, Side, other_side

TEAM_TOPIC = "team"
Teams = dict[str, str | None]  # each steward's chief


class _Name(NamedTuple):
    """A name as it is written in a roster, with its row and the label of its column."""

    text: str
    record: Record
    label: str


_Seat = tuple[_Name, _Name | None]  # a steward, and their chief


def read_roster(source: Source, depot: Depot) -> tuple[Teams, list[str]]:
    """Return each steward's chief, and notes."""
    sheets, notes = read_sheets(source)
    findings = Findings(notes)
    return read_teams(find_roster(sheets, depot, {}), source.name, depot, findings), findings.notes


def read_teams(found: FoundTables, name: str, depot: Depot, findings: Findings) -> Teams:
    """Return each steward's chief in the tables of the roster called `name`. Raises with every problem found.

    People who have since left the depot are passed over.
    """
    people, records = PeopleLookup(depot, findings), read_records(found, findings)
    roster: Teams = {}
    unknown_names: dict[tuple[Side, str], str] = {}

    def person(side: Side, written: _Name | None) -> str | None:
        if written and written.text in people.on[side]:
            return people.named(side, written.text, written.record, written.record.source.fields[written.label])
        if written and not (means_no_team(written.text) or ROSTER.is_header(written.text)):
            unknown_names.setdefault((side, written.text), written.record.row.where(written.label))
        return None

    for table in found.tables:
        by_team = partial(_by_team, replies=found.replies)
        read = _by_columns if table.labels("one team") else by_team if table.labels("person") else _beside_chiefs
        for member, leader in read([record for record in records if record.source is table], people):
            chief, steward = person("chief", leader), person("steward", member)
            if steward and roster.setdefault(steward, chief) != chief:
                findings.add_problem(
                    tr(
                        "{where}: {steward} is in two teams. Delete one.",
                        where=member.record.row.where(member.label),
                        steward=steward,
                    )
                )
    _report_unknown_names(unknown_names, roster, people)
    if not any(roster.values()) and not findings.problems:
        findings.add_problem(
            tr(
                "{name} has no teams from this depot. It needs the columns steward and chief, or a line for each team "
                "such as 'Ann: Cy, Di'.",
                name=name,
            )
        )
    findings.raise_if_problems()
    if missing := [each for each in depot.stewards if each not in roster and ("steward", each) not in depot.absent]:
        findings.notes.append(tr("Not in {name}, so in no team yet: {names}.", name=name, names=words.listing(missing)))
    if away := [each for side, each in sorted(depot.absent) if side == "chief" and each in roster.values()]:
        findings.notes.append(tr("The stewards of {names}, marked absent, have no team.", names=words.listing(away)))
    return roster


def teams_in_staff_list(depot: Depot) -> tuple[str, Teams] | None:
    """Return the title of a staff list's column that gives today's teams, and those teams. None if it has none."""
    members = [(side, depot.person(side, name).details) for side in SIDES for name in depot.people(side)]
    if columns := team_columns(list(filter(may_name_teams, depot.own_columns)), members, depot.own_columns):
        teams = [team_of(cells, columns) for _, cells in members]
        chiefs = {team: chief for chief, team in zip(depot.chiefs, teams, strict=False) if team}
        stewards = zip(depot.stewards, teams[len(depot.chiefs) :], strict=True)
        return columns[0], {steward: (team and chiefs.get(team)) or None for steward, team in stewards}
    people = PeopleLookup(depot, Findings())
    for title in (title for title in depot.own_columns if is_side_header(title, "chief")):
        cells = zip(depot.stewards, depot.column("steward", title), strict=True)
        if any((roster := {steward: people.find("chief", text) for steward, text in cells}).values()):
            return title, roster
    return None


def _names_in(record: Record, label: str, people: PeopleLookup) -> list[_Name]:
    """Return the names in one cell."""
    text = record.row.cells[label]
    is_dashed = " - " in text and text not in people and all(map(people.has, text.split(" - ")))
    tiers = [text.split(" - ")] if is_dashed else split_names(text, people)
    return [_Name(name, record, label) for tier in tiers for name in tier]


def _beside_chiefs(records: list[Record], people: PeopleLookup) -> Iterator[_Seat]:
    """Yield the seats of a table with each chief beside one steward or several.

    Where chiefs come first and each is written once, an empty cell is the chief above, as merged cells leave it.
    """
    written = [record["chief"] for record in records]
    named = [text for text in written if text]
    is_first = bool(named) and records[0].source.labels("chief", "steward")[0] in records[0].source.labels("chief")
    fills_down = is_first and written[0] and len(set(named)) == len(named) and "" in written[: len(named)]
    if fills_down:
        people.findings.notes.append(
            tr(
                "{table}: an empty chief's cell was read as the chief above it.",
                table=records[0].source.table.shown_name,
            )
        )
    chief = None
    for record in records:
        cells = record.cells("chief")
        chief = _Name(cells[0][1], record, cells[0][0]) if cells else chief if fills_down else None
        is_reserve = not cells and any(map(means_reserve, (*record.row.headings[-1:], *record.row.cells.values())))
        for label, text in record.cells("steward"):
            # A staff list has the chiefs' own rows too.
            if text in people.on["steward"] or text not in people.on["chief"] or not _is_own_row(text, record):
                yield from ((name, None if is_reserve else chief) for name in _names_in(record, label, people))


def _is_own_row(chief: str, record: Record) -> bool:
    """Whether a row is a chief's own: it gives them no other chief, or gives their role."""
    return record["chief"] in ("", chief) or any(side_of_job_title(text[:80]) == "chief" for _, text in record.others())


def _by_columns(records: list[Record], people: PeopleLookup) -> Iterator[_Seat]:
    """Yield the seats of a table with a column for each team. A further row of chiefs starts further teams."""

    # Where no two chiefs stand side by side, each heads all the columns.
    are_headings = all(len(each.cells("one team")) == 1 for each in records if is_row_of_chiefs(each.row, people))

    def chiefs_in(record: Record) -> dict[str, _Name]:
        own = {label: _Name(text, record, label) for label, text in record.cells("one team")}
        return dict.fromkeys(record.source.labels("one team"), *own.values()) if are_headings else own

    chiefs = next((chiefs_in(record) for record in records if is_row_of_chiefs(record.row, people)), {})
    for record in records:
        row = record.row
        if is_row_of_chiefs(row, people):
            chiefs = chiefs_in(record)
            continue
        if any(map(means_reserve, (*row.headings[-1:], *(text for _, text in record.others())))):
            chiefs = {}
        names = [name for label, _ in record.cells("one team") for name in _names_in(record, label, people)]
        for name in (name for name in names if means_reserve(name.text)):
            chiefs.pop(name.label, None)
        # A row that names nobody gives the teams' names or trains.
        if any(people.resembles(name.text) for name in names):
            yield from ((name, chiefs.get(name.label)) for name in names)


def _by_team(records: list[Record], people: PeopleLookup, replies: Replies) -> Iterator[_Seat]:
    """Yield the seats of a table with a row for each person and a column that says their team."""
    chiefs: dict[tuple[str, ...] | None, _Name] = {}
    stewards = []
    for record in records:
        team = team_of(record.row.cells, record.source.labels("team"))
        role = next(filter(None, (side_of_job_title(text[:80]) for _, text in record.others())), None)
        for name in (name for label, _ in record.cells("person") for name in _names_in(record, label, people)):
            sides = [side for side in SIDES if name.text in people.on[side]]
            if (sides[0] if len(sides) == 1 else role) != "chief":
                stewards.append((name, team))
            elif team and (first := chiefs.setdefault(team, name)) is not name:
                people.findings.add_problem(
                    tr(
                        "{where}: {name} and {other} are both chiefs, but in one team. Give each chief a team of "
                        "their own.",
                        where=record.where("person"),
                        name=name.text,
                        other=first.text,
                    )
                )
    # Someone who is not in the depot may have been that team's chief.
    led = {*chiefs, None, *(team for name, team in stewards if name.text not in people)}
    for team, name in {team: name for name, team in reversed(stewards) if chiefs and team not in led}.items():
        _ask_about_team(name, " ".join(filter(None, team or ())), people, replies)
    return ((name, chiefs.get(team)) for name, team in stewards)


def _ask_about_team(member: _Name, team: str, people: PeopleLookup, replies: Replies) -> None:
    """Ask about a team that has no chief, whose name may be a slip for another's."""
    if (TEAM_TOPIC, team) not in replies and not is_of_leavers(team):
        written = " ".join(text for _, text in member.record.cells("team"))
        people.findings.add_problem(
            tr(
                "{where}: {name} is in {team}, which has no chief in this table.",
                where=member.record.where("team"),
                name=member.text,
                team=quoted(written),
            ),
            reply_fixes({tr("Its stewards are in no team"): LEFT_OUT}, (TEAM_TOPIC, team)),
            tr("Write the team just as in its chief's row, or write Reserve."),
        )


def _report_unknown_names(unknown_names: dict[tuple[Side, str], str], roster: Teams, people: PeopleLookup) -> None:
    """Report the roster's names that look like slips or are on the wrong side, and note who has left."""
    seen: dict[Side, set[str | None]] = {"chief": set(roster.values()), "steward": set(roster)}
    unseen = {side: [name for name in people.depot.people(side) if name not in seen[side]] for side in SIDES}
    for (side, text), where in list(unknown_names.items())[:200]:
        # Every steward has one row, but a chief's name is written once for each member.
        close = near_misses(text, unseen[side] if side == "steward" else people.depot.chiefs)
        if close:
            people.findings.add_problem(
                words.sentences([not_in_depot(side, text, where), tr("Did you mean '{name}'?", name=close[0])])
            )
        elif people.find(other_side(side), text):
            people.findings.add_problem(
                tr("{where}: {name} is a steward, not a chief. Check the columns.", where=where, name=quoted(text))
                if side == "chief"
                else tr("{where}: {name} is a chief, not a steward. Check the columns.", where=where, name=quoted(text))
            )
    if unknown_names:
        gone = words.listing(text for _, text in unknown_names)
        people.findings.notes.append(
            tr("In the roster but not in this depot, so taken to have left: {names}.", names=gone)
        )
