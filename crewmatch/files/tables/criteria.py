"""The table of criteria: who, column, prefer, weight."""

import re
from dataclasses import replace

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables.fields import one_of
from crewmatch.files.tables.records import Columns, People, Record, records
from crewmatch.model import columns, words
from crewmatch.model.criteria import ON_A_SCALE, Criterion
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import SIDES, Side, other_side
from crewmatch.model.validation import check_criterion

FIELDS: Columns = {
    "who": one_of("who|whose|for|name|person|谁|人员|评价者"),
    "column": one_of("columns?|criteri(?:on|a)|attribute|field|列|指标|项目"),
    "prefer": one_of("prefers?|preferred|preference|direction|偏好|方向"),
    "weight": one_of("weights?|importance|权重"),
    "role?": one_of("role|side"),
}
_WHOLE_SIDE = {
    "chief": one_of("(?:all |every )?(?:chiefs?|chief stewards?)|(?:所有|全体)?(?:列车长|乘务长)"),
    "steward": one_of("(?:all |every )?stewards?|(?:所有|全体)?(?:列车员|乘务员)"),
}
_PREFERENCES = {
    "higher": one_of("high(?:er|est)?|more|max|越高越好|越大越好"),
    "lower": one_of("low(?:er|est)?|less|fewer|min|越低越好|越小越好"),
    "same": one_of("(?:the )?same|相同|一致"),
}
_COMPARISON = re.compile(r"[<>≥≤=]|(?:different|not|other|over|under|above|below|at least|at most)\b|不同|大于|小于")


def read_criteria(sheet: Sheet, depot: Depot, findings: Findings) -> Depot:
    people = People(depot, findings)
    rows = records(sheet, FIELDS, lambda text: bool(_sides_named(text)) or people.has(text), findings)
    if not depot.own_columns and not depot.has_staff_list and any(key(row["column"]) != "skills" for row in rows):
        findings.problem(f"{sheet.name}: criteria look at the columns of a staff list. Give one too.")
        return depot
    found = (_criterion(record, people) for record in rows)
    return replace(depot, criteria=tuple(criterion for criterion in found if criterion))


def known_column(record: Record, field: str, people: People) -> str | None:
    """The staff list's column that a cell names."""
    titles = (*people.depot.own_columns, columns.SKILLS)
    title = next((title for title in titles if key(title) == key(record[field])), None)
    if title is None:
        close = near_misses(record[field], titles)
        advice = f"Did you mean '{close[0]}'?" if close else f"It has {words.listing(titles, 20)}."
        people.findings.problem(
            f"{record.where(field)}: the staff list has no column {quoted(record[field])}. {advice}"
        )
    return title


def _sides_named(text: str) -> list[Side]:
    return [side for side in SIDES if _WHOLE_SIDE[side](text)]


def _criterion(record: Record, people: People) -> Criterion | None:
    who, title = _who(record, people), known_column(record, "column", people)
    weight = columns.number_in(record["weight"] or "1")
    if not record["weight"]:
        people.findings.notes.append(f"{record.where('weight')} is empty, so the weight is 1.")
    if weight is None or not weight >= 0:
        weight = None
        people.findings.problem(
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
        people.findings.problem(f"{record.where('prefer')}: {error}")
        return None
    if criterion.prefer not in (*ON_A_SCALE, "same") and not columns.holding(cells, criterion.prefer).any():
        _report_unmet(record, criterion, cells, people.findings)
    return criterion


def _preference(text: str, cells: tuple[str, ...]) -> str:
    """'High' is a direction, unless it is a value of the column."""
    if key(text) not in _PREFERENCES and columns.holding(cells, text).any():
        return tidy(text)
    return next((word for word, means in _PREFERENCES.items() if means(text)), tidy(text))


def _report_unmet(record: Record, criterion: Criterion, cells: tuple[str, ...], findings: Findings) -> None:
    values = dict.fromkeys(part for text in cells for part in columns.parts_of(text))
    said = (
        f"{record.where('prefer')}: no {other_side(criterion.side)}'s {criterion.column} is {quoted(criterion.prefer)}."
    )
    # A table with a column for the role was saved from a depot, and has to read back as it was.
    if "role?" in record.columns:
        findings.notes.append(f"{said} That criterion changes nothing.")
        return
    if close := near_misses(criterion.prefer, [*_PREFERENCES, *list(values)[:1000]]):
        findings.problem(f"{said} Did you mean '{close[0]}'?")
    elif _COMPARISON.match(key(criterion.prefer)):
        findings.problem(f"{said} Write higher, lower, same, or a value of that column.")
    else:
        findings.notes.append(f"{said} That criterion changes nothing.")


def _who(record: Record, people: People) -> tuple[Side, str] | None:
    """The side, and the person if it is one. A role says that it is one person, and on which side."""
    text, role = record["who"], _sides_named(record["role?"])
    if not role and (whole := _sides_named(text)):
        return whole[0], ""
    sides = [side for side in role or SIDES if text in people.on[side]]
    if len(sides) == 1:
        name = people.need(sides[0], record, "who")
        return (sides[0], name) if name else None
    advice = "Add the staff number." if sides else people.advice(text, people.depot.chiefs + people.depot.stewards)
    what = "could be a chief or a steward" if sides else "is not chiefs, stewards or a person in this depot"
    people.findings.problem(f"{record.where('who')}: {quoted(text)} {what}. {advice}")
    return None
