"""Writes Excel workbooks: a plan, a whole depot, the staff list and a blank form."""

import io
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from itertools import zip_longest
from typing import assert_never

from crewmatch.analysis import figures, summary, wishes
from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.analysis.rule_outcomes import rule_outcomes
from crewmatch.exports.text import STAFF_COLUMNS, people_table, side_title, staff_rows
from crewmatch.exports.workbook import MOST_COLUMNS, Book, Cell, width
from crewmatch.files.cells.packing import PACKED, packed, packed_ranks
from crewmatch.files.cells.sheets import FORM_HELP, FORM_NAMES
from crewmatch.files.cells.source import MOST_BYTES
from crewmatch.files.tables.depot_tables import WORKBOOK_FORMAT
from crewmatch.languages import file_words, tr, tr_as, tr_lazy, tr_side
from crewmatch.languages.file_words import written
from crewmatch.model import columns, words
from crewmatch.model.audit import Roster
from crewmatch.model.criteria import ON_A_SCALE, Criterion
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES, Rule, Side, other_side
from crewmatch.model.settings import Settings

# Past this a cell for each pair would unpack to more than can be read back.
_MOST_PLAIN_PAIRS = 500_000
_FORM_CHOICES = {"chief": 15, "steward": 8}  # columns for choices. A chief has several seats to fill
_FORM_BANS = 2  # columns for "Never with", few so that bans stay the exception
_STATUSES = {
    "optimal": tr_lazy("optimal"),
    "feasible": tr_lazy("feasible"),
    "by hand": tr_lazy("by hand"),
    "roster": tr_lazy("roster"),
}
_FORM_STEPS = (
    tr_lazy("Chiefs fill in the sheet Chiefs, and stewards the sheet Stewards."),
    tr_lazy("Find your own name in the first column."),
    tr_lazy("Pick the people you would like to work with from the drop-downs, best first. Stop when you like."),
    tr_lazy("Everyone you leave out counts as equal last."),
    tr_lazy("Use 'Never with' only for someone you cannot work with at all."),
    tr_lazy("Then upload this file on the Preferences page of CrewMatch."),
)


def plan_workbook(plan: Plan, today: Roster | None = None) -> bytes:
    """Write a plan as a workbook of its teams, people, summary and settings. Figures are compared with `today`."""
    book = Book()
    seats = max(map(len, plan.teams.values()), default=1)
    if seats < MOST_COLUMNS:  # or else the People sheet alone has the teams
        teams = [[chief, *team] for chief, team in plan.teams.items()] + [
            [tr("Reserve"), name] for name in plan.reserve
        ]
        book.sheet(
            tr("Teams"), [tr("Chief"), *(tr("Steward {seat}", seat=seat + 1) for seat in range(max(seats, 1)))], teams
        )
    header, *people = people_table(plan)
    book.sheet(tr_as("sheet", "People"), header, people).autofilter(0, 0, len(people), len(header) - 1)
    if lists_are_mostly_short(plan.depot):
        book.sheet(tr("Without a wish"), wishes.without_wish_columns(), wishes.without_wish(plan))
    result = words.sentences([summary.verdict(plan), summary.describe_reserve_and_moves(plan)])
    yardstick = figures.yardstick(plan, today, figures.all_measures(plan))
    headline = zip(figures.headline(plan, figures.all_measures(plan)), yardstick.values, strict=True)
    book.sheet(
        tr("Summary"),
        [tr("Figure"), tr("Value"), tr("Meaning"), yardstick.title],
        [
            [tr("Result"), str(_STATUSES[plan.status]), result],
            *([each.label, each.value, each.help, beside] for each, beside in headline),
            [yardstick.title, "", yardstick.about],
            *([tr("Vacancies"), str(count), chief] for chief, count in plan.audit.vacancies.items()),
            *([tr("Rule"), outcome.label, str(rule)] for rule, outcome in rule_outcomes(plan)),
            *([tr("Note"), "", note] for note in (*plan.audit.faults, *plan.notes)),
        ],
    )
    book.sheet(tr("Settings"), [tr("Setting"), tr("Value")], summary.settings_used(plan).items())
    return book.close()


def _with_cell(rule: Rule) -> str | int:
    """Return what goes in a rule's "with" column."""
    match rule.kind:
        case "require" | "limit":
            return rule.count
        case "pin" | "forbid" | "together" | "apart":
            return rule.other
        case "absent" | "priority":
            return written(rule.other)
        case "average":
            return rule.other.replace(" to ", written(" to "))
        case _:
            assert_never(rule.kind)


def _criterion_row(depot: Depot, criterion: Criterion) -> list[Cell]:
    """Return a criterion's cells. A word of ours stays English where its Chinese would be taken for the depot's own."""
    side, column, prefer = criterion.side, criterion.column, criterion.prefer
    is_shadowed = columns.holding(depot.column(other_side(side), column), written(prefer)).any()
    if prefer in (*ON_A_SCALE, "same") and not is_shadowed:
        prefer = written(prefer)
    if column == columns.SKILLS and not _is_own_column(depot, file_words.spellings(column)):
        column = written(column)
    who, own_side = (criterion.person, written(side)) if criterion.person else (written(f"{side}s"), "")
    return [who, column, prefer, criterion.weight, own_side]


def _is_own_column(depot: Depot, titles: Iterable[str]) -> bool:
    """Whether the depot has a column of its own with any of these titles."""
    return not set(map(key, titles)).isdisjoint(map(key, depot.own_columns))


def depot_workbook(depot: Depot, settings: Settings) -> bytes:
    """Write everything about a depot but its plans as a workbook, which reads back to the same depot."""
    book = Book()

    def add_sheet(title: str, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
        book.sheet(written(title), [*map(written, header)], rows)

    for side in SIDES:
        _add_ranks_sheet(book, depot, side)
    if depot.has_staff_list or depot.staff or depot.own_columns:
        _add_staff_sheet(book, depot)
    if not depot.has_staff_list:
        add_sheet("Sizes", ["chief", "size"], [(chief, str(size)) for chief, size in depot.sizes.items()])
        add_sheet("Skills", ["steward", "skills"], [(name, "; ".join(has)) for name, has in depot.skills.items()])
    rules = (
        (written(rule.kind), rule.who, _with_cell(rule), written("yes" if rule.on else "no")) for rule in depot.rules
    )
    add_sheet("Rules", ["rule", "who", "with", "on"], rules)
    if depot.criteria:
        criteria = (_criterion_row(depot, each) for each in depot.criteria)
        add_sheet("Criteria", ["who", "column", "prefer", "weight", "side"], criteria)
    if depot.colleagues:  # a row for each pair, as a name may hold any separator
        pairs = ((steward, colleague) for steward, named in depot.colleagues.items() for colleague in named)
        add_sheet("Colleagues", ["steward", "colleagues"], pairs)
    values = {
        "format": WORKBOOK_FORMAT,
        "staff_list": written("yes" if depot.has_staff_list else "no"),
        "team_size": str(depot.team_size or ""),
        **asdict(settings),
        "method": written(settings.method),
        "start": written(settings.start),
    }
    del values["aim"]  # no setting of a depot's: the dashboard works it out from the lists
    add_sheet("Settings", ["setting", "value"], [(written(name.replace("_", " ")), values[name]) for name in values])
    content = book.close()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_BYTES:
            raise InputError(tr("This depot's workbook would be too large to read back. Download a backup instead."))
    return content


def staff_workbook(depot: Depot) -> bytes:
    """Write the staff list alone as a workbook."""
    book = Book()
    _add_staff_sheet(book, depot)
    return book.close()


def _add_staff_sheet(book: Book, depot: Depot) -> None:
    """Add the staff list, with a row for each person and the depot's own columns last."""
    header = [*map(written, STAFF_COLUMNS)]
    if _is_own_column(depot, header):  # it would not be clear which column is which
        header = [*STAFF_COLUMNS]
    book.sheet(written("Staff"), [*header, *depot.own_columns], staff_rows(depot))


def _add_ranks_sheet(book: Book, depot: Depot, side: Side) -> None:
    """Add a sheet of one side's ranks: a cell for each pair, or packed text if there are too many."""
    said, others = depot.table(side).said, depot.people(other_side(side))
    title, corner = written(f"{side.capitalize()}s"), side_title(side)
    people = zip(depot.people(side), said, strict=True)
    if said.size <= _MOST_PLAIN_PAIRS and len(others) < MOST_COLUMNS:
        plain = ([name, *(rank if rank > 0 else "x" if rank else "" for rank in row.tolist())] for name, row in people)
        book.sheet(title, [corner, *others], plain)
        return
    rows = ([name, *packed_ranks(row.tolist())] for name, row in people)
    book.sheet(title, [corner + written(PACKED), *packed(others)], rows)


def blank_form(depot: Depot) -> bytes:
    """Write an empty preference form with the depot's names as drop-downs, to be filled in and uploaded."""
    book = Book()
    steps = [[str(step)] for step in _FORM_STEPS]
    book.sheet(written(FORM_HELP), [tr("Who would you like to work with?")], steps)
    for side, letter in zip(SIDES, "BA", strict=True):
        people, others = depot.people(side), depot.people(other_side(side))
        header = [
            side_title(side),
            *(tr("Choice {place}", place=place + 1) for place in range(min(_FORM_CHOICES[side], len(others)))),
            *(f"{written('Never with')} ({number + 1})" for number in range(_FORM_BANS)),
        ]
        sheet = book.sheet(tr_side(side, "Chiefs", "Stewards"), header, [[name] for name in people])
        sheet.set_column(1, len(header) - 1, max(14, *map(width, others)) + 3, book.text)
        names = f"='{written(FORM_NAMES)}'!${letter}$2:${letter}${len(others) + 1}"
        sheet.data_validation(1, 1, len(people), len(header) - 1, {"validate": "list", "source": names})
    names_in_rows = zip_longest(depot.chiefs, depot.stewards, fillvalue="")
    book.sheet(written(FORM_NAMES), [tr("Chiefs"), tr("Stewards")], names_in_rows).hide()
    return book.close()
