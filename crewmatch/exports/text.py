"""Writes plans, rankings and benchmark runs as CSV or JSON, and builds the rows that the workbooks share."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from crewmatch.analysis.experiments import Run
from crewmatch.analysis.wishes import all_seats
from crewmatch.languages import tr, tr_as
from crewmatch.languages.file_words import written
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.preferences import BANNED, UNLISTED
from crewmatch.model.rules import SIDES, Side, other_side

STAFF_COLUMNS = ("Name", "Role", "Staff number", "E-mail", "Team size", "Skills")


def side_title(side: Side) -> str:
    """Return the header of a column of chiefs or stewards, which is also their role in a staff list."""
    return written(side.capitalize())


def people_table(plan: Plan) -> list[tuple[str, ...]]:
    """Return a plan as a header and a row for each steward present, with their chief and both choices."""
    header = (tr("Chief"), tr("Steward"), tr("Steward's choice"), tr("Chief's choice"))
    rows = [(seat.chief, seat.steward, seat.of_steward.choice, seat.of_chief.choice) for seat in all_seats(plan)]
    rows += [("", steward, tr("in reserve"), "") for steward in plan.reserve]
    person = plan.depot.person
    if not any(each.number for each in plan.depot.staff.values()):
        return [header, *rows]
    return [
        (*header, tr("Chief's number"), tr("Steward's number")),
        *((*row, person("chief", row[0]).number, person("steward", row[1]).number) for row in rows),
    ]


def staff_rows(depot: Depot) -> list[list[str]]:
    """Return the staff list as a row for each person, under `STAFF_COLUMNS` and the depot's own columns."""

    def row(side: Side, name: str) -> list[str]:
        person = depot.person(side, name)
        size = str(depot.sizes.get(name, "")) if side == "chief" else ""
        skills = person.chief_skills if side == "chief" else depot.skills.get(name, ())
        own = (person.details.get(column, "") for column in depot.own_columns)
        return [person.name, side_title(side), person.number, person.email, size, "; ".join(skills), *own]

    return [row(side, name) for side in SIDES for name in depot.people(side)]


def grid_cells(said: Iterable[int]) -> list[str]:
    """Write ranks as a user would type them: a number, "x" for a ban, or nothing for someone left out."""
    return ["" if rank == UNLISTED else "x" if rank == BANNED else str(rank) for rank in said]


def plan_csv(plan: Plan) -> bytes:
    """Write a plan as CSV, with a row for each steward present."""
    return csv_bytes(people_table(plan))


def grid_csv(depot: Depot, side: Side) -> bytes:
    """Write one side's ranks as a CSV grid, with a row for each person who ranks."""
    rows = zip(depot.people(side), depot.table(side).said, strict=True)
    header = [side_title(side), *depot.people(other_side(side))]
    return csv_bytes([header, *([name, *grid_cells(said.tolist())] for name, said in rows)])


def benchmark_csv(runs: Iterable[Run]) -> bytes:
    """Write benchmark runs as CSV, without their number of trials."""
    header = [
        tr_as("header", "chiefs"),
        tr_as("header", "method"),
        tr_as("header", "objective"),
        tr_as("header", "ratio"),
        tr_as("header", "seconds"),
    ]
    return csv_bytes(
        [header, *((run.chiefs, written(run.method), run.objective, run.ratio, run.seconds) for run in runs)]
    )


def plan_json(plan: Plan) -> dict[str, Any]:
    """Return a plan's teams, figures and notes as the object that `--json` prints."""
    short = [f"{chief} ({seats})" for chief, seats in plan.audit.vacancies.items()]
    return {
        "status": plan.status,
        "objective": plan.objective,
        "lower_bound": plan.lower_bound,
        "chief_rank_sum": plan.chief_rank_sum,
        "steward_rank_sum": plan.steward_rank_sum,
        "lowest_satisfaction": plan.lowest_satisfaction,
        "blocking_pairs": plan.blocking_pairs,
        "without_wish": plan.without_wish,
        "without_wish_bound": plan.without_wish_bound,
        "chiefs_without_wish": plan.chiefs_without_wish,
        "with_colleague": plan.with_colleague,
        "teams": plan.teams,
        "reserve": plan.reserve,
        "vacancies": dict(plan.audit.vacancies),
        **({} if plan.moves is None else {"moves": plan.moves}),
        "seconds": round(plan.seconds, 4),
        "notes": [*plan.notes, *([f"Too few stewards. Vacancies: {words.listing(short, 40)}."] if short else [])],
    }


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """Write rows as CSV that Excel opens safely.

    It has a byte-order mark, and an apostrophe before anything that Excel would take for a formula.
    """
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@")) else cell for cell in row]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig")
