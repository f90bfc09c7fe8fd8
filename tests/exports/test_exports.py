import csv
import io
import re
from dataclasses import replace
from html import escape

import openpyxl
import pytest
from hypothesis import given, settings

from crewmatch import Depot, Rule, Settings, solve
from crewmatch.examples import EXAMPLES
from crewmatch.exports import excel, report, text
from crewmatch.files.cells.source import Source
from crewmatch.files.tables.roster import read_roster
from crewmatch.model import edits, staffing
from crewmatch.model.rules import KINDS
from tests.depots import SEEDS, awkward, small_depot, tiny
from tests.files.writers import read

PLAN = solve(awkward())
NAMES = {*PLAN.depot.chiefs, *PLAN.depot.stewards}


@pytest.mark.parametrize(
    "build",
    [
        lambda: excel.plan_workbook(PLAN),
        lambda: excel.blank_form(PLAN.depot),
        lambda: excel.depot_workbook(PLAN.depot, Settings()),
    ],
)
def test_names_stay_text_in_workbooks(build):
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(build())) for row in sheet for cell in row]
    assert {cell.value for cell in cells if cell.data_type == "s" and not cell.hyperlink} >= NAMES
    assert not any(cell.data_type == "f" for cell in cells)


def test_the_plan_workbook_has_its_four_sheets():
    book = openpyxl.load_workbook(io.BytesIO(excel.plan_workbook(solve(tiny()))))
    assert book.sheetnames == ["Teams", "People", "Summary", "Settings"]
    assert list(book["Teams"].values)[1:] == [("Ann", "Cy", "Di"), ("Bob", "Ed", "Flo")]
    assert list(book["People"].values)[-1] == ("Bob", "Flo", "2nd choice", "3rd choice")


def test_csv_opens_in_excel_with_no_formulas():
    data = text.plan_csv(PLAN)
    cells = {cell for row in csv.reader(io.StringIO(data.decode("utf-8-sig"))) for cell in row}
    assert data.startswith(b"\xef\xbb\xbf")
    assert cells >= {"'=Bo", "'+Jo & Co", "陈静"}


@pytest.mark.parametrize("write", [text.plan_csv, excel.plan_workbook])
@pytest.mark.parametrize("plan", [PLAN, solve(EXAMPLES["realistic"].build())])
def test_a_downloaded_plan_reads_back_as_a_roster(write, plan):
    assert read_roster(Source("plan", write(plan)), plan.depot) == (plan.roster, [])


def test_the_team_sheet_has_names_and_no_ranks():
    page = report.team_sheet(PLAN, "<Depot>").decode()
    assert all(escape(name) in page for name in [*NAMES, "<Depot>"])
    assert not re.search("choice|list|<i>|%|<script", page.split("<body>")[1])


@pytest.mark.parametrize("depot", [*(example.build() for example in EXAMPLES.values()), awkward()])
def test_a_depot_workbook_reads_back(depot):
    chosen = Settings(method="fair", chief_weight=0.37, mutation=0.125, start="random", seed=2**32 - 1)
    reading = read(excel.depot_workbook(depot, chosen))
    assert (reading.depot, reading.settings) == (depot, chosen)


@pytest.mark.parametrize("packed", [False, True])
@settings(max_examples=25)
@given(SEEDS)
def test_any_depot_workbook_reads_back(packed, seed):
    depot = small_depot(seed, KINDS)
    if seed % 2 and depot.rules:
        depot = edits.switch(depot, depot.rules[0], on=False)
    odd = ["Total", "Name", "1", "<r>x</r>", "Choice 1", "'=x", "x", "S0", "Notes?", "_x0041_"]
    for side, name in ("chief", "C0"), ("steward", depot.stewards[-1]):
        if not depot.has(side, new := odd[(seed // 7 + len(side)) % len(odd)]):
            depot = staffing.rename(depot, side, name, new).depot
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(excel, "_MOST_PLAIN_PAIRS", 0 if packed else 1000)
        patch.setattr(excel, "_PER_PACKED_CELL", 2)
        assert read(excel.depot_workbook(depot, Settings())).depot == depot


@pytest.mark.parametrize(
    ("answers", "by_chiefs", "by_stewards"),
    [
        ({}, [[0] * 4] * 2, [[0, 0]] * 4),
        ({("Stewards", "B3"): "Bob"}, [[0] * 4] * 2, [[0, 0], [0, 1], [0, 0], [0, 0]]),
        (
            {("Chiefs", "B2"): "Flo", ("Chiefs", "C2"): "Cy", ("Chiefs", "D2"): "Ed", ("Chiefs", "F2"): "Di"},
            [[2, -1, 3, 1], [0] * 4],
            [[0, 0]] * 4,
        ),
    ],
)
def test_the_form_has_drop_downs_and_uploads(answers, by_chiefs, by_stewards):
    book = openpyxl.load_workbook(io.BytesIO(excel.blank_form(tiny())))
    (drop_down,) = book["Stewards"].data_validations.dataValidation
    sheet, cells = drop_down.formula1.split("!")
    assert [row[0].value for row in book[sheet.strip("'")][cells.replace("$", "")]] == ["Ann", "Bob"]
    for (title, cell), name in answers.items():
        book[title][cell] = name
    book.save(filled := io.BytesIO())
    depot = read(filled.getvalue()).depot
    assert (depot.chiefs, depot.stewards) == (tiny().chiefs, tiny().stewards)
    assert (depot.by_chiefs.said.tolist(), depot.by_stewards.said.tolist()) == (by_chiefs, by_stewards)


def test_similar_skills_that_nobody_has_yet_still_read_back():
    depot = replace(
        Depot.from_names(["Ann"], ["Cy"]), skills={"Cy": ("first aid",)}, rules=(Rule("require", "first aids"),)
    )
    assert read(excel.depot_workbook(depot, Settings())).depot == depot
