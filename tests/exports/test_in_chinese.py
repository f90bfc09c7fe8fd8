"""Downloads that are made in Chinese read back whole, in either language."""

import gettext
import io
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crewmatch import Settings, Size, languages, solve
from crewmatch.examples import EXAMPLES
from crewmatch.exports import excel, text
from crewmatch.files.cells.source import Source
from crewmatch.files.tables.roster import read_roster
from crewmatch.files.tables.staff import read_staff_file
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model import staffing
from crewmatch.model.criteria import ON_A_SCALE, Criterion
from crewmatch.model.rules import KINDS, SIDES
from crewmatch.model.settings import STARTS
from crewmatch.solvers.methods import METHODS
from tests.depots import SEEDS, TOPS, awkward, small_depot, tiny, with_colleagues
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


@st.composite
def depots_with_our_words(draw):
    """Depots with every kind of table, whose own columns and cells may be words that the workbook uses itself."""
    depot = with_colleagues(small_depot(seed := draw(SEEDS), KINDS), seed)
    title = draw(st.sampled_from(["驻地", "技能", "职名", "定员", "设置", "附注"]))
    cells = st.sampled_from(["相同", "越高越好", "列车长", "是", "缺勤", "北"])

    def described(side, name):
        person = depot.person(side, name)
        return replace(person, details={**person.details, title: draw(cells), "工龄": str(draw(st.integers(0, 9)))})

    staff = {who: described(*who) for who in staffing.everyone(depot)}
    criteria = (
        Criterion("chief", title, "same", 2),
        Criterion("steward", "工龄", draw(st.sampled_from(ON_A_SCALE)), person=depot.stewards[0]),
        Criterion("steward", title, staff["chief", depot.chiefs[0]].details[title]),
        *[Criterion("chief", "Skills", "First aid")] * bool(depot.skills),
    )
    return replace(
        depot,
        staff=staff,
        own_columns=(*depot.own_columns, title, "工龄"),
        has_staff_list=draw(st.booleans()),
        criteria=criteria,
        colleagues={name: named for name, named in depot.colleagues.items() if named},
        rules=tuple(replace(rule, on=draw(st.booleans())) for rule in depot.rules),
    )


@settings(max_examples=max(5, settings().max_examples // 3))  # each starts a process to read its workbook
@given(
    depots_with_our_words(),
    st.builds(Settings, method=st.sampled_from(list(METHODS)), start=st.sampled_from(STARTS), top=TOPS),
    st.sampled_from(["zh", "zh", "en"]),
)
def test_any_depot_workbook_reads_back(depot, chosen, language):
    with writing_for(Audience(language)):
        content = excel.depot_workbook(depot, chosen)
    reading = read(content)
    assert reading.depot == depot
    assert reading.settings == chosen


@pytest.mark.parametrize("depot", [REALISTIC, awkward(), in_chinese(EXAMPLES["rules"].build)])
@pytest.mark.parametrize("most_plain_pairs", [0, 10_000])
def test_a_depot_workbook_reads_back_plain_or_packed(depot, most_plain_pairs, monkeypatch):
    monkeypatch.setattr(excel, "_MOST_PLAIN_PAIRS", most_plain_pairs)
    content = in_chinese(excel.depot_workbook, depot, Settings())
    assert ("格式", "CrewMatch depot 3") in opened(content)["设置"].values
    assert read(content).depot == depot


def test_the_depot_workbook_does_not_depend_on_the_catalogue(monkeypatch):
    def cells():
        book = opened(in_chinese(excel.depot_workbook, small_depot(3, KINDS), Settings()))
        return {sheet.title: list(sheet.values) for sheet in book}

    before = cells()
    monkeypatch.setattr(languages, "_catalogue", lambda _: gettext.NullTranslations())
    assert cells() == before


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
