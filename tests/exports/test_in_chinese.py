"""Downloads that are made in Chinese read back whole, in either language."""

import io
from dataclasses import replace

import openpyxl
import pytest

from crewmatch import Settings, Size, solve
from crewmatch.examples import EXAMPLES
from crewmatch.exports import excel, text
from crewmatch.files.cells.source import Source
from crewmatch.files.tables.roster import read_roster
from crewmatch.files.tables.staff import read_staff_file
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model.rules import KINDS, SIDES
from tests.depots import awkward, small_depot, tiny
from tests.files.writers import meaning, read

REALISTIC = EXAMPLES["realistic"].build()


def in_chinese(write, *arguments):
    with writing_for(Audience("zh")):
        return write(*arguments)


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


@pytest.fixture(params=["en", "zh"], autouse=True)
def read_in(request):
    with writing_for(Audience(request.param)):
        yield


@pytest.mark.parametrize("depot", [REALISTIC, awkward(), small_depot(3, KINDS)])
def test_a_depot_workbook_reads_back(depot):
    content = in_chinese(excel.depot_workbook, depot, Settings(method="fair"))
    assert ("format", "CrewMatch depot 3") in opened(content)["Settings"].values
    assert read(content).depot == depot
    assert read(content).settings == Settings(method="fair")


@pytest.mark.parametrize("write", [text.plan_csv, excel.plan_workbook])
@pytest.mark.parametrize("plan", [solve(awkward()), solve(REALISTIC), solve(tiny(team_size=Size(1, 1)))])
def test_a_plan_reads_back_as_a_roster(write, plan):
    roster, notes = read_roster(Source("plan", in_chinese(write, plan)), plan.depot)
    assert roster == plan.roster
    assert notes == []


def test_the_plan_workbook_is_in_chinese():
    book = opened(in_chinese(excel.plan_workbook, solve(tiny())))
    assert book.sheetnames == ["班组", "人员", "汇总", "设置"]
    assert next(book["班组"].values) == ("列车长", "列车员1", "列车员2")


@pytest.mark.parametrize(("more_columns", "first_header"), [((), "姓名"), (("职名",), "Name")])
def test_a_staff_list_reads_back(more_columns, first_header):
    depot = replace(REALISTIC, own_columns=(*REALISTIC.own_columns, *more_columns))
    content = in_chinese(excel.staff_workbook, depot)
    listed, _ = read_staff_file(Source("staff.xlsx", content))
    assert opened(content).active["A1"].value == first_header
    assert listed.staff == depot.staff
    assert listed.sizes == depot.sizes
    assert listed.skills == depot.skills


@pytest.mark.parametrize("depot", [tiny(), awkward()])
def test_grids_read_back(depot):
    grids = [in_chinese(text.grid_csv, depot, side) for side in SIDES]
    assert meaning(read(*grids).depot) == meaning(depot)


def test_a_filled_in_form_is_read():
    book = opened(in_chinese(excel.blank_form, tiny()))
    for cell, name in {"B2": "Flo", "C2": "Cy", "F2": "Di"}.items():
        book["列车长"][cell] = name
    book["列车员"]["B3"] = "Bob"
    book.save(filled := io.BytesIO())
    depot = read(filled.getvalue()).depot
    assert depot.by_chiefs.said.tolist() == [[2, -1, 0, 1], [0] * 4]
    assert depot.by_stewards.said.tolist() == [[0, 0], [0, 1], [0, 0], [0, 0]]
