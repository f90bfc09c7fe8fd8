"""Read today's teams from a file with a row for each steward, or a row for each team."""

from crewmatch.files import keywords
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.classification.table_headers import HeaderTests, find_header
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.name_lists import split_names
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables.records import PeopleLookup, Record, read_records
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side, other_side

_FIELDS: HeaderTests = {
    "steward": lambda text: keywords.side_heading(text) == "steward" or key(text) in ("name", "members", "姓名"),
    "chief": lambda text: keywords.side_heading(text) == "chief",
}
_NO_CHIEF = ("", "-", "reserve", "(reserve)", "in reserve", "备班", "后备")


def read_roster(source: Source, depot: Depot) -> tuple[dict[str, str | None], list[str]]:
    """Return each steward's chief, and notes.

    People who have since left the depot are passed over.
    """
    sheets, notes = read_sheets(source)
    findings = Findings(notes)
    people = PeopleLookup(depot, findings)
    sheet = max(sheets, key=lambda sheet: len(find_header(sheet, _FIELDS)[1]))
    rows = read_records(sheet, _FIELDS, people.resembles, findings)
    own, other = "steward", "chief"
    if sum((row[own] in people.on["chief"]) - (row[own] in people.on["steward"]) for row in rows) > 0:
        own, other = other, own

    roster: dict[str, str | None] = {}
    unknown_names: dict[tuple[Side, str], str] = {}
    for row, written in zip(rows, _chief_of_each_row(rows, other, findings), strict=True):
        is_known = written in people.on["chief"]
        chief = people.named("chief", written, row, other) if is_known else None
        if not is_known and key(written) not in _NO_CHIEF:
            unknown_names.setdefault(("chief", written), row.where(other))
        for text in _members(row, own, people):
            if text not in people.on["steward"]:
                unknown_names.setdefault(("steward", text), row.where(own))
            elif (steward := people.named("steward", text, row, own)) and roster.setdefault(steward, chief) != chief:
                findings.add_problem(f"{row.where(own)}: {steward} is in two teams. Delete one.")
    _report_unknown_names(unknown_names, roster, people)
    if not any(roster.values()):
        findings.add_problem(f"{sheet.name} has no teams from this depot. It needs the columns steward and chief.")
    findings.raise_if_problems()
    if missing := [name for name in depot.stewards if name not in roster and ("steward", name) not in depot.absent]:
        findings.notes.append(f"Not in {source.name}, so in no team yet: {words.listing(missing)}.")
    if away := [name for side, name in sorted(depot.absent) if side == "chief" and name in roster.values()]:
        findings.notes.append(f"The stewards of {words.listing(away)}, marked absent, have no team.")
    return roster, findings.notes


def _chief_of_each_row(rows: list[Record], field: str, findings: Findings) -> list[str]:
    """Return each row's chief, filling down where merged cells leave the name only in a team's first row."""
    written = [row[field] for row in rows]
    named = [text for text in written if text]
    is_first_column = bool(rows) and rows[0].columns.get(field) == min(rows[0].columns.values())
    if not (is_first_column and written[0] and len(set(named)) == len(named) and "" in written[: len(named)]):
        return written
    findings.notes.append(f"{rows[0].sheet.name}: an empty chief's cell was read as the chief above it.")
    for at in range(1, len(written)):
        written[at] = written[at] or written[at - 1]
    return written


def _members(row: Record, field: str, people: PeopleLookup) -> list[str]:
    """Return the stewards' names in a row, from one cell or several."""
    more = (text for header, text in row.others() if not header or keywords.side_heading(header) == "steward")
    cells, known = [row[field], *more], people.on["steward"]
    return [name for cell in cells for tier in split_names(cell, known) for name in tier]


def _report_unknown_names(
    unknown_names: dict[tuple[Side, str], str], roster: dict[str, str | None], people: PeopleLookup
) -> None:
    """Report the roster's names that look like slips or are on the wrong side, and note who has left."""
    seen: dict[Side, set[str | None]] = {"chief": set(roster.values()), "steward": set(roster)}
    unseen = {side: [name for name in people.depot.people(side) if name not in seen[side]] for side in SIDES}
    for (side, text), where in list(unknown_names.items())[:200]:
        # Every steward has one row, but a chief's name is written once for each member.
        close = near_misses(text, unseen[side] if side == "steward" else people.depot.chiefs)
        if close:
            people.findings.add_problem(
                f"{where}: {quoted(text)} is not a {side} in this depot. Did you mean '{close[0]}'?"
            )
        elif people.find(other_side(side), text):
            people.findings.add_problem(
                f"{where}: {quoted(text)} is a {other_side(side)}, not a {side}. Check the columns."
            )
    if unknown_names:
        gone = words.listing(text for _, text in unknown_names)
        people.findings.notes.append(f"In the roster but not in this depot, so taken to have left: {gone}.")
