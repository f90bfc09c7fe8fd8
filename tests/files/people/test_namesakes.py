import pytest

from crewmatch.model.staff import Person
from tests.files import writers
from tests.files.asking import STAFF, STEWARDS, fixed, labels, problems, said
from tests.files.writers import read


def test_two_people_with_one_name_in_a_survey_are_not_merged():
    chiefs = (
        "Timestamp,Email,Name,Order\n2026/5/4,a@x.org,Ann,Cy;Di\n2026/5/5,b@x.org,Ann,Ed;Di\n2026/5/5,c@x.org,Bob,Ed\n"
    )
    assert "different people" in problems(chiefs, STEWARDS)[0].message


TWO_CYS = "工号,Name,Ann,Bob\n0201,Cy,1,2\n0202,Cy,2,1\n0203,Ed,1,\n"
WITH_TWO_CYS = STAFF.replace("Di", "Cy")


@pytest.mark.parametrize("staff", [None, WITH_TWO_CYS])
@pytest.mark.parametrize("form", ["Cy ({})", "Cy（{}）", "{} Cy", "{}-Cy", "{}"])
@pytest.mark.parametrize(
    "layout", [writers.grid, writers.choices, writers.one_cell, writers.pairs, writers.google_forms]
)
def test_namesakes_are_told_apart_by_number(layout, form, staff):
    first, second = form.format("0201"), form.format("0202")
    chiefs = layout({"Ann": {second: 1, "Ed": 2}, "Bob": {first: 1, second: 2}}, [first, second, "Ed"])
    depot = read(writers.text(chiefs), TWO_CYS, staff=staff).depot
    assert depot.stewards[:3] == ("Cy (0201)", "Cy (0202)", "Ed")
    assert depot.by_chiefs.said[:, :3].tolist() == [[0, 1, 2], [1, 2, 0]]
    assert depot.by_stewards.said[:2].tolist() == [[1, 2], [2, 1]]
    assert depot.person("steward", "Cy (0202)").name == "Cy"
    assert depot.person("steward", "Ed").number == "0203"


def test_namesakes_are_told_apart_by_address():
    depot = read(
        "Name,Choice 1\nAnn,d@x.org\nBob,Cy <c@x.org>\n", "Name,Email,Ann,Bob\nCy,c@x.org,1,\nCy,d@x.org,,1\n"
    ).depot
    assert depot.stewards == ("Cy (c@x.org)", "Cy (d@x.org)")
    assert depot.by_chiefs.said.tolist() == [[0, 1], [1, 0]]


def test_the_number_may_be_in_a_column_beside_the_name():
    chiefs = "Name,Steward no,Steward,Rank\nAnn,0202,Cy,1\nAnn,0201,Cy,2\nBob,0203,Ed,1\n"
    assert said(read(chiefs, TWO_CYS)) == [[2, 1, 0], [0, 0, 1]]


@pytest.mark.parametrize("staff", [None, WITH_TWO_CYS])
def test_an_unclear_mention_offers_both_for_each_cell(staff):
    files = "Name,Choice 1,Choice 2\nAnn,Cy,Ed\nBob,Cy,\n", TWO_CYS
    assert [labels(problem) for problem in problems(*files, staff=staff)] == [
        ["Cy (0201)", "Cy (0202)", "Leave it out"]
    ] * 2
    assert [row[:3] for row in said(fixed(files, "Cy (0202)", "Cy (0201)", staff=staff))] == [[0, 1, 2], [1, 0, 0]]


def test_a_namesake_who_signs_with_no_number_is_asked_about():
    files = ["Name,Ann,Bob\nCy,1,2\nCy,2,1\nEd,1,2\n"]
    assert said(fixed(files, "Cy (0202)", "Cy (0201)", staff=WITH_TWO_CYS), "steward")[:2] == [[2, 1], [1, 2]]


def test_a_namesake_who_did_not_answer_is_someone_else_if_one_list_has_both():
    stewards = "Staff number,Name,Ann\n0201,Cy,1\n"
    assert read("Name,Order\nAnn,Cy 0209; Cy 0201\n", stewards).depot.stewards == ("Cy (0201)", "Cy (0209)")
    assert "Did you mean 'Cy (0201)'" in problems("Name,Order\nAnn,Cy 0209\n", stewards)[0].message


@pytest.mark.parametrize(
    ("mention", "row"), [("4410 Cy Oh", "Cy Oh"), ("Cy Oh", "4410 Cy Oh"), ("Cy Oh (4410)", "4410 Cy Oh")]
)
def test_a_number_written_with_the_name_in_either_table_is_kept(mention, row):
    depot = read(f"Name,Choice 1\nAnn,{mention}\n", f"Name,Ann\n{row},1\n").depot
    assert depot.staff == {("steward", "Cy Oh"): Person("steward", "Cy Oh", "4410")}


def test_one_number_under_two_names_is_asked_about():
    files = "Name,Choice 1\nAnn,Cyrus\n", "Timestamp,Staff number,Name,Ann\n2026/5/4,77,Cyrus,1\n2026/5/5,77,Cy,1\n"
    assert fixed(files, "Both are Cyrus").depot.stewards == ("Cyrus",)
