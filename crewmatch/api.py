"""The public functions `read_depot` and `solve`."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from typing import Literal

from crewmatch.files.cells.source import Source
from crewmatch.files.classification.opened_files import open_files
from crewmatch.files.detection.ignored_headers import ignoring_headers
from crewmatch.files.findings import Corrections, ReadError
from crewmatch.files.reading import Reading, detect, ignoring_in_tables, possible_headers, read_detected, read_tables
from crewmatch.files.tables.staff import read_staff_file
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES
from crewmatch.model.settings import Settings
from crewmatch.model.staffing import everyone
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem

_Path = str | PathLike[str]


def read_depot(
    chiefs: _Path | None = None,
    stewards: _Path | None = None,
    /,
    *,
    values: Literal["ranks", "scores"] | None = None,
    teams: _Path | None = None,
    rules: _Path | None = None,
    skills: _Path | None = None,
    staff: _Path | None = None,
    criteria: _Path | None = None,
    colleagues: _Path | None = None,
    ignore_columns: Iterable[str] = (),
) -> Reading:
    """Read the chiefs' and the stewards' preferences, or one workbook or form with both.

    `teams`, `rules`, `skills`, `staff`, `criteria` and `colleagues` replace any such sheets in the workbook. With a
    staff list one side's preferences are enough, and with criteria too, none are needed. `ignore_columns` are the
    headers of columns in the preferences or the small tables that are not to be read, or in the staff list that are
    not to be asked about as saying who has left.
    Raises `InputError` with every problem found.
    """
    if values not in (None, "ranks", "scores"):
        raise InputError(f"The values must be 'ranks' or 'scores', not '{values}'.")
    sources = [Source.open(path) for path in (chiefs, stewards) if path is not None]
    paths = {"sizes": teams, "rules": rules, "skills": skills, "criteria": criteria, "colleagues": colleagues}
    tables = {kind: Source.open(path) for kind, path in paths.items() if path is not None}
    headers = [ignore_columns] if isinstance(ignore_columns, str) else list(ignore_columns)
    staff_file = None if staff is None else Source.open(staff)
    corrections = Corrections(
        values=dict.fromkeys(SIDES, values) if values else {}, replies=ignoring_in_tables(headers)
    )
    try:
        return _read(sources, staff_file, tables, headers, corrections)
    except ReadError as error:
        # A list may mark people as gone or away whom the rules, which are read later, mark as absent already.
        settled = [problem.if_absent for problem in error.problems if problem.if_absent]
        if len(settled) < len(error.problems):
            raise
        staying = Corrections(replies={question: reply for each in settled for question, reply in each.replies.items()})
        with suppress(InputError):  # the first question comes first
            reading = _read(sources, staff_file, tables, headers, corrections.plus(staying))
            if _are_absent(reading.depot, {name for each in settled for name in each.names}):
                return reading
        raise


def _read(
    sources: list[Source], staff: Source | None, tables: dict[str, Source], ignored: list[str], corrections: Corrections
) -> Reading:
    """Read the staff list, then the preferences in `sources` without the `ignored` columns, then the other tables."""
    people, staff_notes = (None, []) if staff is None else read_staff_file(staff, corrections)
    files = open_files(sources, in_order=True)
    detected = detect(files, corrections, people, has_criteria="criteria" in tables)
    if ignored:
        listed = [*(detected.staff.own_columns if detected.staff else ()), *possible_headers(files, tables.values())]
        corrections = corrections.plus(ignoring_headers(ignored, detected.layouts, listed))
        detected = detect(files, corrections, people, has_criteria="criteria" in tables)
    reading = read_detected(detected).reading
    depot, notes = read_tables(reading.depot, tables, corrections.replies)
    return replace(reading, depot=depot, notes=(*staff_notes, *reading.notes, *notes))


def _are_absent(depot: Depot, names: set[str]) -> bool:
    """Whether the rules mark everyone who has one of these names as absent."""
    absent = {depot.person(*who).name for who in depot.absent}
    present = {person.name for who, person in everyone(depot).items() if who not in depot.absent}
    return names <= absent - present


def solve(
    depot: Depot,
    settings: Settings | None = None,
    *,
    previous: Mapping[str, str | None] | None = None,
    max_moves: int | None = None,
) -> Plan:
    """Solve a depot by the method in `settings`, and return the audited plan.

    `previous` maps stewards to their chiefs, as `Plan.roster` does. With it, the plan has the fewest
    moves, or else the lowest objective within `max_moves`. Raises `InputError` or `NoPlanError`.
    """
    roster = None if previous is None else dict(previous)
    return methods.run(Problem(depot, settings or Settings(), roster, max_moves), Control())
