"""Files to a depot: the steps in order."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from crewmatch.files.answers import read_answers
from crewmatch.files.cells.sheets import Sheet, read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.findings import Corrections, Findings, ReadError, Values
from crewmatch.files.layouts.grid import grid
from crewmatch.files.matching import match_names
from crewmatch.files.pairing import find_tables
from crewmatch.files.respondents import respondents
from crewmatch.files.table import Frame, Table
from crewmatch.files.tables import depot_tables
from crewmatch.model import words
from crewmatch.model.depot import Depot, check_head_count
from crewmatch.model.errors import InputError
from crewmatch.model.names import Directory
from crewmatch.model.rules import SIDES, Side, other_side
from crewmatch.model.settings import Settings

# In the order that they are read, as rules speak of skills.
TABLE_READERS: dict[str, Callable[[Sheet, Depot, Findings], Depot]] = {
    "sizes": depot_tables.read_sizes,
    "skills": depot_tables.read_skills,
    "rules": depot_tables.read_rules,
}


@dataclass(frozen=True)
class Reading:
    """A depot as it was understood. `settings` are those in its workbook, or else the defaults."""

    depot: Depot
    settings: Settings
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Understanding:
    """A reading, with what the manager needs to check and correct it."""

    reading: Reading
    layouts: Mapping[Side, str]
    values: Mapping[Side, Values | None]  # None where the table has names in order, not numbers
    alternatives: Sequence[str] = ()
    without_rows: Sequence[tuple[Side, str]] = ()
    other_tables: frozenset[str] = field(default_factory=frozenset)


def understand(sources: Sequence[Source], corrections: Corrections) -> Understanding:
    """Read two files, the chiefs' first, or one workbook. Raises with every problem found."""
    findings = Findings()
    sheets, others = _sorted_sheets(sources, findings)
    settings, team_size, is_ours = Settings(), None, False
    if "settings" in others:
        settings, team_size, is_ours = depot_tables.read_settings(others["settings"], findings)
    own_tables = _own_tables(sheets) if is_ours and len(sources) == 1 else None
    if own_tables:
        corrections = Corrections(values=dict.fromkeys(SIDES, "ranks")).plus(corrections)
    found, alternatives = (
        (own_tables, []) if own_tables else find_tables(sheets, len(sources) > 1, corrections, findings)
    )
    tables = dict(zip(SIDES, found, strict=True))
    if unread := [sheet.name for sheet in sheets if all(sheet.texts is not each.sheet.texts for each in found)]:
        findings.notes.append(f"Not read, as the preferences are elsewhere: {'; '.join(unread)}.")

    depot, values, without_rows = _assemble(tables, corrections, findings)
    depot = replace(depot, team_size=team_size)
    for kind, read in TABLE_READERS.items():
        depot = read(others[kind], depot, findings) if kind in others else depot
    findings.check()
    if len(depot.chiefs) > len(depot.stewards):
        findings.notes.append(
            f"There are more chiefs ({len(depot.chiefs)}) than stewards ({len(depot.stewards)}). "
            "Check that the two tables are not the wrong way round."
        )
    return Understanding(
        Reading(depot, settings, tuple(findings.notes)),
        {side: f"{table.sheet.name}: {table.layout}" for side, table in tables.items()},
        {side: values[side] if table.typed_values else None for side, table in tables.items()},
        alternatives,
        without_rows,
        frozenset(others),
    )


def read_tables(depot: Depot, sources: Mapping[str, Source]) -> tuple[Depot, list[str]]:
    """Replace the depot's sizes, skills or rules with those in files. Returns notes too."""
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


def _sorted_sheets(sources: Sequence[Source], findings: Findings) -> tuple[list[Sheet], dict[str, Sheet]]:
    """The sheets that may be preferences, and the depot's other tables by kind."""
    sheets: list[Sheet] = []
    others: dict[str, Sheet] = {}
    for source in dict.fromkeys(sources):
        try:
            found, notes = read_sheets(source)
        except InputError as error:
            findings.problem(str(error))
            continue
        findings.notes += notes
        for sheet in found:
            if (kind := depot_tables.kind_of_sheet(sheet)) is None or others.setdefault(kind, sheet) is not sheet:
                sheets.append(sheet)
    findings.check()
    if len(sources) == 2 and len(sheets) <= 2 and sheets and _is_same(sheets[0], sheets[-1]):
        raise InputError(
            f"{sources[0].name} and {sources[1].name} hold the same table. "
            "One must have the chiefs' answers and the other the stewards'."
        )
    return sheets, others


def _is_same(one: Sheet, other: Sheet) -> bool:
    if one is not other and set(one.row(0)[1:]) == set(one.distinct(one.codes[1:, 0])):
        return False  # both sides have the same ids, and may well agree
    return one.texts.all == other.texts.all and np.array_equal(one.codes, other.codes)


def _own_tables(sheets: list[Sheet]) -> tuple[Table, Table] | None:
    """The grids of a workbook that CrewMatch wrote, which need no guessing."""
    titled = {sheet.title: sheet for sheet in sheets}
    if not {"Chiefs", "Stewards"} <= set(titled):
        return None
    chiefs, stewards = (
        grid(Frame(titled[own], 0, Directory(titled[other].distinct(titled[other].codes[1:, 0]))))
        for own, other in (("Chiefs", "Stewards"), ("Stewards", "Chiefs"))
    )
    return (chiefs, stewards) if chiefs and stewards else None


def _assemble(
    tables: Mapping[Side, Table], corrections: Corrections, findings: Findings
) -> tuple[Depot, dict[Side, Values], list[tuple[Side, str]]]:
    check_head_count(*(max(len(tables[side].people), 1) for side in SIDES))
    people, owner = {}, {}
    for side, table in tables.items():
        ranked = Directory(tables[other_side(side)].names)
        people[side], owner[side] = respondents(table, side, ranked, corrections, findings)
    with_rows = {side: Directory(people[side].names) for side in SIDES}
    index = {
        side: match_names(table, other_side(side), people[other_side(side)], with_rows[side], corrections, findings)
        for side, table in tables.items()
    }
    count = {side: len(people[side].names) for side in SIDES}
    if not all(count.values()):
        findings.check()
    check_head_count(count["chief"], count["steward"])

    preferences, values, without_rows = {}, {}, []
    for side, table in tables.items():
        shape = count[side], count[other_side(side)]
        preferences[side], values[side] = read_answers(
            table, side, owner[side], index[side], shape, corrections, findings
        )
        if missing := people[side].names[len(with_rows[side].names) :]:
            without_rows += [(side, name) for name in missing]
            findings.notes.append(
                f"Ranked by others but with no row in {table.sheet.name}, so read as {side}s with no preference: "
                f"{words.listing(missing, 20)}."
            )
        if table.lists_everyone and (unlisted := sorted(set(range(shape[1])) - set(index[side].tolist()))):
            names = (people[other_side(side)].names[person] for person in unlisted)
            findings.notes.append(f"Not in {table.sheet.name}, so on no {side}'s list: {words.listing(names, 20)}.")
    try:
        depot = Depot(
            tuple(people["chief"].names), tuple(people["steward"].names), preferences["chief"], preferences["steward"]
        )
    except InputError as error:
        findings.problem(f"{' or '.join(table.sheet.name for table in tables.values())}: {error}")
        raise ReadError(findings.problems) from None
    return depot, values, without_rows
