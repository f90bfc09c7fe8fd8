"""Read the table of criteria: who, column, prefer, weight."""

import re
from dataclasses import replace

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.table_headers import CRITERION_HEADERS
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.keywords import matcher
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables.records import PeopleLookup, Record, read_records
from crewmatch.model import columns, words
from crewmatch.model.criteria import ON_A_SCALE, Criterion
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import SIDES, Side, other_side
from crewmatch.model.validation import check_criterion

_WHOLE_SIDE = {
    "chief": matcher("(?:all |every )?(?:chiefs?|chief stewards?)|(?:所有|全体)?(?:列车长|乘务长)"),
    "steward": matcher("(?:all |every )?stewards?|(?:所有|全体)?(?:列车员|乘务员)"),
}
_PREFERENCES = {
    "higher": matcher("high(?:er|est)?|more|max|越高越好|越大越好"),
    "lower": matcher("low(?:er|est)?|less|fewer|min|越低越好|越小越好"),
    "same": matcher("(?:the )?same|相同|一致"),
}
_COMPARISON = re.compile(r"[<>≥≤=]|(?:different|not|other|over|under|above|below|at least|at most)\b|不同|大于|小于")


def read_criteria(sheet: Sheet, depot: Depot, findings: Findings) -> Depot:
    """Return the depot with its criteria replaced by those in the sheet."""
    people = PeopleLookup(depot, findings)
    rows = read_records(sheet, CRITERION_HEADERS, lambda text: bool(_sides_named(text)) or people.has(text), findings)
    if not depot.own_columns and not depot.has_staff_list and any(key(row["column"]) != "skills" for row in rows):
        findings.add_problem(f"{sheet.name}: criteria look at the columns of a staff list. Give one too.")
        return depot
    found = (_read_criterion(record, people) for record in rows)
    return replace(depot, criteria=tuple(criterion for criterion in found if criterion))


def known_column(record: Record, field: str, people: PeopleLookup) -> str | None:
    """Return the staff list's column that a cell names, or report that it has none."""
    titles = (*people.depot.own_columns, columns.SKILLS)
    title = next((title for title in titles if key(title) == key(record[field])), None)
    if title is None:
        close = near_misses(record[field], titles)
        advice = f"Did you mean '{close[0]}'?" if close else f"It has {words.listing(titles, 20)}."
        people.findings.add_problem(
            f"{record.where(field)}: the staff list has no column {quoted(record[field])}. {advice}"
        )
    return title


def _sides_named(text: str) -> list[Side]:
    """Return the sides that a text such as 'all chiefs' names as a whole."""
    return [side for side in SIDES if _WHOLE_SIDE[side](text)]


def _read_criterion(record: Record, people: PeopleLookup) -> Criterion | None:
    """Read one row as a criterion, or report what is wrong with it and return None."""
    who, title = _read_owner(record, people), known_column(record, "column", people)
    weight = columns.number_in(record["weight"] or "1")
    if not record["weight"]:
        people.findings.notes.append(f"{record.where('weight')} is empty, so the weight is 1.")
    if weight is None or not weight >= 0:
        weight = None
        people.findings.add_problem(
            f"{record.where('weight')}: {quoted(record['weight'])} is not a weight. Write 0 or more, such as 2."
        )
    if who is None or title is None or weight is None:
        return None
    side, person = who
    cells = people.depot.column(other_side(side), title)
    criterion = Criterion(side, title, _preference(record["prefer"], cells), weight, person)
    try:
        check_criterion(people.depot, criterion)
    except InputError as error:
        people.findings.add_problem(f"{record.where('prefer')}: {error}")
        return None
    if criterion.prefer not in (*ON_A_SCALE, "same") and not columns.holding(cells, criterion.prefer).any():
        _report_unmet(record, criterion, cells, people.findings)
    return criterion


def _preference(text: str, cells: tuple[str, ...]) -> str:
    """Return 'higher', 'lower' or 'same' for a text that means one, and otherwise the value that it prefers.

    'High' is a direction, unless it is a value of the column.
    """
    if key(text) not in _PREFERENCES and columns.holding(cells, text).any():
        return tidy(text)
    return next((word for word, means in _PREFERENCES.items() if means(text)), tidy(text))


def _report_unmet(record: Record, criterion: Criterion, cells: tuple[str, ...], findings: Findings) -> None:
    """Report a preferred value that nobody has: as a problem if it looks like a slip, or else as a note."""
    values = dict.fromkeys(part for text in cells for part in columns.parts_of(text))
    said = (
        f"{record.where('prefer')}: no {other_side(criterion.side)}'s {criterion.column} is {quoted(criterion.prefer)}."
    )
    # A table with a column for the role was saved from a depot, and has to read back as it was.
    if "role?" in record.columns:
        findings.notes.append(f"{said} That criterion changes nothing.")
        return
    if close := near_misses(criterion.prefer, [*_PREFERENCES, *list(values)[:1000]]):
        findings.add_problem(f"{said} Did you mean '{close[0]}'?")
    elif _COMPARISON.match(key(criterion.prefer)):
        findings.add_problem(f"{said} Write higher, lower, same, or a value of that column.")
    else:
        findings.notes.append(f"{said} That criterion changes nothing.")


def _read_owner(record: Record, people: PeopleLookup) -> tuple[Side, str] | None:
    """Return the side whose criterion this is, and the person's name, or '' for the whole side.

    A role says that it is one person, and on which side.
    """
    text, role = record["who"], _sides_named(record["role?"])
    if not role and (whole := _sides_named(text)):
        return whole[0], ""
    sides = [side for side in role or SIDES if text in people.on[side]]
    if len(sides) == 1:
        name = people.require(sides[0], record, "who")
        return (sides[0], name) if name else None
    advice = "Add the staff number." if sides else people.advice(text, people.depot.chiefs + people.depot.stewards)
    what = "could be a chief or a steward" if sides else "is not chiefs, stewards or a person in this depot"
    people.findings.add_problem(f"{record.where('who')}: {quoted(text)} {what}. {advice}")
    return None
