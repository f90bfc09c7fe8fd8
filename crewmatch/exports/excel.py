"""Excel workbooks: a plan, a whole depot, and a blank form."""

import io
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from itertools import zip_longest
from typing import Any

import xlsxwriter

from crewmatch.analysis import summary
from crewmatch.exports.text import PEOPLE_COLUMNS, grid_cells, people_rows
from crewmatch.files.cells.sheets import FORM_HELP, FORM_NAMES, PACKED
from crewmatch.files.tables.depot_tables import WORKBOOK_FORMAT
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES, Side, other_side
from crewmatch.model.settings import Settings

# Past these a cell for each pair would unpack to more than can be read back, or not fit Excel's columns.
_MOST_PLAIN_PAIRS, _MOST_COLUMNS = 500_000, 16_000
_PER_PACKED_CELL = 200
_FORM_CHOICES = {"chief": 15, "steward": 8}
_FORM_BANS = 2
_FORM_STEPS = (
    "Chiefs fill in the sheet Chiefs, and stewards the sheet Stewards.",
    "Find your own name in the first column.",
    "Pick the people you would like to work with from the drop-downs, best first. Stop when you like.",
    "Everyone you leave out counts as equal last.",
    "Use 'Never with' only for someone you cannot work with at all.",
    "Then upload this file on the Preferences page of CrewMatch.",
)

_Cell = str | float


class _Book:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        # In memory, because this is also the way out when the disk is full.
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._heading = self._book.add_format({"bold": True, "font_color": "white", "bg_color": "#0F6E6E"})
        self.text = self._book.add_format({"num_format": "@"})

    def sheet(self, title: str, header: Sequence[str], rows: Iterable[Sequence[_Cell]]) -> Any:
        """Text is written as text, so that no name becomes a formula, a link or a number."""
        sheet = self._book.add_worksheet(title)
        widths = [_width(text) for text in header]
        for column, text in enumerate(header):
            self._write_text(sheet, 0, column, text, self._heading)
        for row, cells in enumerate(rows, start=1):
            for column, cell in enumerate(cells):
                if not isinstance(cell, str):
                    sheet.write_number(row, column, cell)
                elif cell:
                    self._write_text(sheet, row, column, cell, self.text)
                    widths[column] = max(widths[column], _width(cell))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width + 3)
        sheet.freeze_panes(1, 1)
        return sheet

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup.
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
        else:
            sheet.write_string(row, column, text, style)

    def close(self) -> bytes:
        self._book.close()
        return self._file.getvalue()


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(sign) in "WF") for sign in text[:90])


def plan_workbook(plan: Plan) -> bytes:
    book = _Book()
    seats = max(map(len, plan.teams.values()), default=0)
    teams = [[chief, *team] for chief, team in plan.teams.items()] + [["Reserve", name] for name in plan.reserve]
    book.sheet("Teams", ["Chief", *(f"Steward {seat + 1}" for seat in range(max(seats, 1)))], teams)
    people = people_rows(plan)
    book.sheet("People", PEOPLE_COLUMNS, people).autofilter(0, 0, len(people), len(PEOPLE_COLUMNS) - 1)
    book.sheet(
        "Summary",
        ["Figure", "Value", "Meaning"],
        [
            ["Result", plan.status, f"{summary.verdict(plan)} {summary.leftovers(plan)}".rstrip()],
            *([each.label, each.value, each.help] for each in summary.headline(plan)),
            *(["Vacancies", str(count), chief] for chief, count in plan.audit.vacancies.items()),
            *(["Rule", outcome, rule] for rule, outcome in summary.rule_checks(plan)),
            *(["Note", "", note] for note in (*plan.audit.faults, *plan.notes)),
        ],
    )
    book.sheet("Settings", ["Setting", "Value"], summary.settings_used(plan).items())
    return book.close()


def depot_workbook(depot: Depot, settings: Settings) -> bytes:
    """Everything about a depot but its plans. It reads back to the same depot."""
    book = _Book()
    for side in SIDES:
        _grid(book, depot, side)
    book.sheet("Sizes", ["chief", "size"], [(chief, str(size)) for chief, size in depot.sizes.items()])
    book.sheet("Skills", ["steward", "skills"], [(name, "; ".join(has)) for name, has in depot.skills.items()])
    book.sheet(
        "Rules",
        ["rule", "who", "with", "on"],
        [
            (rule.kind, rule.who, rule.count if rule.kind == "require" else rule.other, "yes" if rule.on else "no")
            for rule in depot.rules
        ],
    )
    values = {"format": WORKBOOK_FORMAT, "team_size": str(depot.team_size or ""), **asdict(settings)}
    book.sheet("Settings", ["setting", "value"], [(name.replace("_", " "), value) for name, value in values.items()])
    return book.close()


def _grid(book: _Book, depot: Depot, side: Side) -> None:
    said, others = depot.table(side).said, depot.people(other_side(side))
    title, people = f"{side.capitalize()}s", zip(depot.people(side), said, strict=True)
    if said.size <= _MOST_PLAIN_PAIRS and len(others) <= _MOST_COLUMNS:
        plain = ([name, *(rank if rank > 0 else "x" if rank else "" for rank in row.tolist())] for name, row in people)
        book.sheet(title, [side.capitalize(), *others], plain)
        return

    def packed(cells: Sequence[str]) -> list[str]:
        return ["\n".join(cells[at : at + _PER_PACKED_CELL]) for at in range(0, len(cells), _PER_PACKED_CELL)]

    # Blanks are written as dashes, since a cell of only line breaks would be dropped.
    rows = ([name, *packed([cell or "-" for cell in grid_cells(row.tolist())])] for name, row in people)
    book.sheet(title, [side.capitalize() + PACKED, *packed(others)], rows)


def blank_form(depot: Depot) -> bytes:
    """A form with the depot's names as drop-downs. Filled in, it uploads."""
    book = _Book()
    book.sheet(FORM_HELP, ["Who would you like to work with?"], [[step] for step in _FORM_STEPS])
    for side, letter in zip(SIDES, "BA", strict=True):
        people, others = depot.people(side), depot.people(other_side(side))
        header = [
            side.capitalize(),
            *(f"Choice {place + 1}" for place in range(min(_FORM_CHOICES[side], len(others)))),
            *(f"Never with ({number + 1})" for number in range(_FORM_BANS)),
        ]
        sheet = book.sheet(f"{side.capitalize()}s", header, [[name] for name in people])
        sheet.set_column(1, len(header) - 1, max(14, *map(_width, others)) + 3, book.text)
        names = f"='{FORM_NAMES}'!${letter}$2:${letter}${len(others) + 1}"
        sheet.data_validation(1, 1, len(people), len(header) - 1, {"validate": "list", "source": names})
    names_in_rows = zip_longest(depot.chiefs, depot.stewards, fillvalue="")
    book.sheet(FORM_NAMES, ["Chiefs", "Stewards"], names_in_rows).hide()
    return book.close()
