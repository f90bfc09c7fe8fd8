import csv
import io
import re
from dataclasses import replace
from html import escape

import openpyxl
import pytest
from hypothesis import given, settings

from crewmatch import Depot, InputError, Rule, Settings, random_depot, solve
from crewmatch.examples import EXAMPLES
from crewmatch.exports import choice_bars, excel, report, text
from crewmatch.exports.workbook import Book
from crewmatch.files.cells import packing
from crewmatch.files.cells.source import Source
from crewmatch.files.tables.roster import read_roster
from crewmatch.model import edits
from crewmatch.model.plan import plan_from_roster
from crewmatch.model.rules import KINDS
from crewmatch.model.staff import Person
from tests.depots import SEEDS, awkward, rename, small_depot, tiny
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
    assert reading.depot == depot
    assert reading.settings == chosen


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
            depot = rename(depot, side, name, new).depot
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(excel, "_MOST_PLAIN_PAIRS", 0 if packed else 1000)
        patch.setattr(packing, "PER_CELL", 2)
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
    assert depot.chiefs == tiny().chiefs
    assert depot.stewards == tiny().stewards
    assert depot.by_chiefs.said.tolist() == by_chiefs
    assert depot.by_stewards.said.tolist() == by_stewards


def test_similar_skills_that_nobody_has_yet_still_read_back():
    depot = replace(
        Depot.from_names(["Ann"], ["Cy"]), skills={"Cy": ("first aid",)}, rules=(Rule("require", "first aids"),)
    )
    assert read(excel.depot_workbook(depot, Settings())).depot == depot


def test_on_short_lists_the_workbook_and_the_report_lead_with_wishes():
    plan = solve(EXAMPLES["realistic"].build())
    unwished = [*plan.audit.without_wish["steward"], *plan.audit.without_wish["chief"]]
    book = openpyxl.load_workbook(io.BytesIO(excel.plan_workbook(plan, plan.roster)))
    assert [row[0] for row in book["Without a wish"].values][1:] == unwished
    header, _, (label, value, _, today), *rest = book["Summary"].values
    assert header[-1] == "Today"
    assert label == "Stewards with a wish"
    assert value.split()[0] == today
    assert not [row for row in rest if "satisfaction" in row[0]]
    page = report.report(plan, report.ReportContext("Depot")).decode()
    assert f"Without a wish ({len(unwished)})" in page
    assert "At random" in page
    assert "Lowest satisfaction" not in page


def test_exports_carry_staff_numbers_and_still_read_back():
    people = [Person("chief", "Ann", "01"), Person("steward", "Cy", "007"), Person("steward", "Cy", "008")]
    plan = solve(Depot.from_people(people))
    assert "Ann,Cy (007),no preference,no preference,01,007" in text.plan_csv(plan).decode()
    assert list(openpyxl.load_workbook(io.BytesIO(excel.plan_workbook(plan)))["People"].values)[2][-2:] == ("01", "008")
    assert ">01<" in report.team_sheet(plan, "Depot").decode()
    for write in text.plan_csv, excel.plan_workbook:
        assert read_roster(Source("plan", write(plan)), plan.depot) == (plan.roster, [])


@pytest.mark.parametrize(("header", "row"), [(["a"], ["x" * 32_768]), (["a"] * 16_385, [])])
def test_what_excel_cannot_hold_is_an_error_and_not_cut_off(header, row):
    with pytest.raises(InputError, match="Excel's limits"):
        Book().sheet("Long", header, [row])


def test_a_team_wider_than_excel_is_still_whole_in_the_workbook():
    plan = plan_from_roster(depot := random_depot(1, 16_400), Settings(), dict.fromkeys(depot.stewards, "C1"), "roster")
    assert read_roster(Source("plan", excel.plan_workbook(plan)), depot)[0] == plan.roster


def test_the_report_tells_its_story_first_and_can_leave_out_everyones_ranks():
    example = EXAMPLES["realistic"].build()
    depot = edits.add_rules(example, [Rule("forbid", example.stewards[0], example.chiefs[0])])
    plan, other = (solve(depot, Settings(method=method)) for method in ("wishes", "best"))
    context = report.ReportContext("Depot", other.roster, [("Ours", plan), ("<Rival>", other)])
    full, public = (report.report(plan, context, each).decode().split("</script>", 1)[1] for each in (True, False))
    story = public.split('<div class="chart">')[0]
    assert [words for words in ("Today it is", "Ours (this plan)", "&lt;Rival&gt;") if words not in story] == []
    assert {public.count(escape(name)) for name in depot.stewards} == {1}
    private = ["their 1st choice", "no wish<", "must not be", "Ranked nobody"]
    assert [each in full for each in private] == [True] * 4
    assert [each in public for each in private] == [False] * 4


@pytest.mark.parametrize("answering", [1, 4])
def test_with_few_answers_the_bars_have_no_zero_and_every_colour_has_its_key(answering):
    chiefs, stewards = list("ABCDEFGH"), [f"S{number}" for number in range(24)]
    lists = {name: chiefs[at : at + 3] if at < answering else [] for at, name in enumerate(stewards)}
    bars, key = choice_bars.bars_html(solve(Depot.from_lists({name: [] for name in chiefs}, lists)), None).split(
        "cm-key"
    )
    assert min(map(float, re.findall(r">([\d.]+)</span>", bars))) > 0
    assert set(re.findall(r"background:(#\w+)", bars)) == set(re.findall(r"background:(#\w+)", key))
