"""Exports from personnel and survey systems, with their own headers and habits. All the data is made up."""

from dataclasses import replace

import pytest

from crewmatch.files.findings import ReadError
from crewmatch.files.reading import read_detected
from tests.files import asking
from tests.files.asking import problems, said
from tests.files.tables.test_depot_papers import listed
from tests.files.tables.test_guesses import read as read_table
from tests.files.writers import answers, describe_files, read, xlsx


@pytest.mark.parametrize(
    "content",
    [
        "Surname,Forename,Grade,Payroll,ID\nHale,Ann,Chief,M1,021\nOakes,Cy,Steward,M1,022\n",
        "ID,Display name,First name,Role\n021,Ann Hale,Annie,Chief\n022,Cy Oakes,Cyrus,Steward\n",
        "ID,Name,Legal surname,Role\n021,Ann Hale,Smith,Chief\n022,Cy Oakes,,Steward\n",
        "Employee,Surname,Forename,Grade,ID\nE1,Hale,Ann,Chief,021\nE2,Oakes,Cy,Steward,022\n",
        "ID,Legal First Name,Legal Last Name,Title\n021,Ann,Hale,Chief\n022,Cy,Oakes,Steward\n\n2 items\n",
        "ID,Legal 1st,Surname,Position Name\n021,Ann,Hale,Chief\n022,Cy,Oakes,Steward\n",
        "人员编码,人员姓名,岗位名称\n021\t,Ann Hale,列车长\n022\t,Cy Oakes,乘务员\n",
    ],
)
def test_people_get_their_whole_name_and_their_number(content):
    assert [(each.name, each.number) for each in listed(content).staff.values()] == [
        ("Ann Hale", "021"),
        ("Cy Oakes", "022"),
    ]


@pytest.mark.parametrize(
    "content",
    [
        "组别,成员\n1组,Ann（列车长）、Cy\n2组,Bob（列车长）、Di\n",
        ",Crew 1,Crew 2\nChief,Ann,Bob\nSteward,Cy,Di\nHome depot,York,Hull\n",
    ],
)
def test_a_table_of_teams_gives_each_person_their_side(content):
    depot = listed(content)
    assert (depot.chiefs, depot.stewards) == (("Ann", "Bob"), ("Cy", "Di"))


def test_a_role_beside_a_row_for_each_wish_is_the_respondents():
    lists = {"Ann": "Cy Di Ed", "Bob": "Cy Ed Di", "Cy": "Ann Bob", "Di": "Ann Bob", "Ed": "Ann Bob"}
    rows = (
        f"{name},{'Chief' if name in ('Ann', 'Bob') else 'Steward'},{place},{other}\n"
        for name, others in lists.items()
        for place, other in enumerate(others.split(), start=1)
    )
    reading = read(f"Completed by,Grade,Preference no,Person requested\n{''.join(rows)}")
    assert reading.depot.chiefs == ("Ann", "Bob")
    assert said(reading) == [[1, 2, 3], [1, 3, 2]]


STAFF = "姓名,职名\n王芳,列车长\n赵磊,列车员\n陈静,列车员\n刘洋,列车员\n"
LETTERED = "姓名,您最想和谁搭班？,其次想和谁搭班？,{}\n王芳,C.刘洋,A.赵磊,B.陈静\n"


def test_a_third_choice_may_be_worded_unlike_the_first():
    assert said(read(LETTERED.format("第三想和谁搭班？"), staff=STAFF)) == [[2, 3, 1]]


def test_lettered_names_that_would_not_be_read_are_asked_about():
    (problem,) = problems(LETTERED.format("您还认识谁？"), staff=STAFF)
    assert "'您还认识谁？' names stewards" in problem.message


def test_choices_keep_their_places_where_one_sides_first_choices_are_on_another_sheet():
    header = ["姓名", "职名", "首选", "次选", "第三选择"]
    sheets = {
        "一队": [
            header,
            ["Ann", "列车长", "Ed", "Flo", "Cy"],
            ["Cy", "乘务员", "Ann", "Bob", "Gus"],
            ["Di", "乘务员", "Bob", "Ann", "Gus"],
            ["Hal", "乘务员", "Bob", "Gus", "Ann"],
        ],
        "二队": [
            header,
            ["Bob", "列车长", "Cy", "Ed", "Di"],
            ["Gus", "列车长", "Ed", "Cy", "Flo"],
            ["Ed", "乘务员", "Gus", "Bob", "Ann"],
            ["Flo", "乘务员", "Bob", "Gus", "Ann"],
        ],
    }
    assert answers(read(xlsx(sheets), names=["a.xlsx"]).depot, "chief")["Ann"] == {"Ed": 1, "Flo": 2, "Cy": 3}


def test_choices_that_would_be_tied_against_their_headers_are_asked_about():
    detected = describe_files("姓名,第一志愿,第二志愿\n王芳,刘洋,赵磊\n", staff=STAFF)
    (layout,) = detected.layouts
    tied = replace(layout, columns=(*layout.columns[:2], layout.columns[1]))
    with pytest.raises(ReadError, match="would be tied"):
        read_detected(replace(detected, layouts=[tied]))


@pytest.mark.parametrize(
    "content",
    [
        "First aid,Welsh\nCy; Di,Di\n",
        "Name,Skills,Course\nCy,First aid,Booked\nDi,First aid; Welsh,2\n",
        "Name,Assessor,Course,Passed on\nCy,Vi,First aid,1/5/2026\nDi,Vi,First aid,1/5/2026\nDi,Vi,Welsh,\n",
        "姓名,职名,First aid,Welsh,发证单位\nCy,乘务员,√,/,职教科\nDi,乘务员,√,√,职教科\n",
        "Who holds what\n\nFirst aid,Welsh\nCy,Di\nDi,\n",
        "姓名,证书名称,发证单位\nCy,First aid,职教科\nDi,Welsh,职教科\nDi,First aid,职教科\n",
    ],
)
def test_neither_people_nor_offices_become_skills(content):
    skills = read_table("skills", content).skills
    assert {name: set(has) for name, has in skills.items()} == {"Cy": {"First aid"}, "Di": {"First aid", "Welsh"}}


@pytest.mark.parametrize("header", ["Score", "Rank"])
def test_ties_do_not_turn_round_a_form_for_both_sides(header):
    rows = "Ann,Cy,1\nAnn,Di,1\nBob,Cy,2\nBob,Di,2\nCy,Ann,1\nCy,Bob,1\nDi,Ann,2\nDi,Bob,2\n"
    (layout,) = describe_files(f"Your name,Colleague,{header}\n{rows}", staff=asking.STAFF).layouts
    assert layout.name_column == 0


def test_a_matrix_of_skills_may_list_chiefs_too():
    depot = read_table("skills", "Name,First aid,Welsh\nAnn,Y,N\nCy,N,Y\n")
    assert depot.skills == {"Cy": ("Welsh",)}
    assert depot.person("chief", "Ann").chief_skills == ("First aid",)


def test_a_teams_chief_may_be_named_above_its_table():
    sheets = {
        team: [["Chief steward:", chief], [], ["No.", "Name"], [1, one], [2, two]]
        for team, chief, one, two in (("Red", "Ann", "Cy", "Di"), ("Blue", "Bob", "Ed", "Flo"))
    }
    assert read_table("roster", xlsx(sheets)) == {"Cy": "Ann", "Di": "Ann", "Ed": "Bob", "Flo": "Bob"}


def test_sizes_may_say_who_leads_each_team():
    assert set(read_table("sizes", "Crew,Led by,Size\nA,Ann,1\nB,Bob,3\n").sizes) == {"Ann", "Bob"}


def test_choices_may_be_numbered_without_the_word_for_place_and_have_a_count_of_forms_below():
    content = "姓名,职务,一志愿,二志愿\n王芳,列车长,刘洋,赵磊\n赵磊,列车员,王芳,\n应收4份，实收2份,,,\n"
    assert said(read(content, staff=STAFF)) == [[2, 0, 1]]
