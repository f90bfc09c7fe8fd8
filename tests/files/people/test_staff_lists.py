from dataclasses import replace
from pathlib import Path

import pytest

from crewmatch import Settings, Size, read_depot
from crewmatch.exports.excel import depot_workbook
from tests.depots import tiny
from tests.files import writers
from tests.files.asking import CHIEFS, STAFF, STEWARDS, fixed, labels, problems, said
from tests.files.writers import read


@pytest.mark.parametrize(
    "chiefs",
    [
        "Name,0201,0202,0203,0204\n0101,1,2,3,4\n0102,2,4,1,3\n",
        "Timestamp,Email Address,Order\n2026/5/4,A@x.org,c@x.org;d@x.org;e@x.org\n"
        "2026/5/4,b@x.org,Ed;0201;Flo (0204)\n",
        "Staff number,Name,Choice 1,Choice 2,Choice 3\n101,Ann,Cy 201,Di,Ed\n0102,,Ed,Cy,Flo\n",
        "Name,Email,Order\nAnn,at.home@y.org,Cy;Di;Ed\nBobb,b@x.org,Ed;Cy;Flo\n",
        "Name,Ann,Bob\nCy,1,2\nDi,2,4\nEd,3,1\nFlo,4,3\n",
    ],
)
def test_one_side_is_enough_and_may_go_by_name_number_or_address(chiefs):
    reading = read(chiefs, staff=STAFF)
    assert reading.depot.by_chiefs.doubled.tolist() == tiny().by_chiefs.doubled.tolist()
    assert reading.depot.has_staff_list
    assert reading.depot.silent("steward") == list(tiny().stewards)
    assert "no answers from the stewards" in reading.notes[-1]


def test_the_stewards_alone_are_not_taken_for_the_chiefs_turned():
    assert read(STEWARDS, staff=STAFF).depot.by_stewards == tiny().by_stewards


def test_someone_on_the_list_who_did_not_answer_is_named():
    reading = read(CHIEFS, STEWARDS, staff=STAFF + "0205,Gil,Steward,\n")
    assert reading.depot.silent("steward") == ["Gil"]
    assert "no preference: Gil" in reading.notes[-1] + reading.notes[0]


@pytest.mark.parametrize(
    ("chiefs", "stewards", "expected"),
    [
        (CHIEFS.replace("Flo", "Quentin"), STEWARDS, "'Quentin' is not a steward on the staff list"),
        (CHIEFS, STEWARDS + "Quentin,1,2\n", "'Quentin' is not a steward on the staff list"),
        (CHIEFS.replace("Flo", "Floo"), STEWARDS, "Did you mean 'Flo'"),
        (CHIEFS.replace("Flo", "Flo (0209)"), STEWARDS, "Did you mean 'Flo (0204)'"),
        ("Name,Choice 1,Choice 2\nAnn,Cy,Bob\nBob,Ed,Di\n", STEWARDS, "'Bob' is a chief"),
        ("Staff number,Name,Choice 1\n0102,Ann,Cy\n", STEWARDS, "could be Ann (0101) or Bob (0102)"),
        ("Staff number,Name,Choice 1\n0109,Ann,Cy\n", STEWARDS, "does not quite match Ann (0101)"),
    ],
)
def test_a_name_that_the_list_does_not_bear_out_is_a_question(chiefs, stewards, expected):
    assert expected in problems(chiefs, stewards, staff=STAFF)[0].message


def test_a_surveys_own_counter_is_not_taken_for_staff_numbers():
    staff = "Staff number,Name,Role\n1,Ann,chief\n2,Bob,chief\n1,Cy,steward\n2,Di,steward\n"
    survey = "ID,Start time,Order\n1,2026/5/4 8:00,Cy;Di\n2,2026/5/4 9:00,Di;Cy\n"
    assert "no column says who answered" in problems(survey, staff=staff)[0].message


def test_another_depots_files_are_one_question():
    (problem,) = problems("Name,Gil,Hal\nIda,1,2\n", "Name,Ida\nGil,1\nHal,1\n", staff=STAFF)
    assert "another depot" in problem.message


def test_a_workbooks_staff_sheet_is_the_list_unless_another_is_given(tmp_path):
    sheets = {"Answers": CHIEFS, "People": STAFF}
    book = tmp_path / "depot.xlsx"
    book.write_bytes(
        writers.xlsx({title: [line.split(",") for line in text.splitlines()] for title, text in sheets.items()})
    )
    (tmp_path / "staff.csv").write_text(STAFF + "0205,Gil,Steward,\n")
    assert read_depot(book).depot.stewards == tiny().stewards
    assert read_depot(book, staff=tmp_path / "staff.csv").depot.stewards == (*tiny().stewards, "Gil")


@pytest.mark.parametrize("has_staff_list", [True, False])
def test_our_own_workbook_reads_back_with_namesakes_and_details(has_staff_list):
    staff = "Name,Role,Staff number,Team size,Skills,Base\nAnn,chief,7,1-3,,N\n7,chief,8,,,\n"
    staff += "Cy,steward,1,,x-ray,S\nCy,steward,2,,,\n"
    depot = read("Name,Cy (1),Cy (2)\nAnn,1,x\n", staff=staff).depot
    depot = replace(depot, has_staff_list=has_staff_list, team_size=Size(1, 2))
    assert read(depot_workbook(depot, Settings())).depot == depot


def test_a_workbooks_empty_sheets_do_not_wipe_the_lists_sizes_and_skills():
    staff = "Name,Role,Team size,Skills\nAnn,chief,3,\nBob,chief,,\n"
    staff += "Cy,steward,,x-ray\nDi,steward,,\nEd,steward,,\nFlo,steward,,\n"
    depot = read(depot_workbook(tiny(sizes={"Bob": Size(1, 1)}), Settings()), staff=staff).depot
    assert depot.sizes == {"Ann": Size(3, 3), "Bob": Size(1, 1)}
    assert depot.skills == {"Cy": ("x-ray",)}


def test_a_former_name_is_matched_by_a_number_that_lost_its_zeros():
    chiefs = "Staff number,Name,Choice 1,Choice 2\n101,Ann,Cy,Di\n102,Roberta,Ed,Flo\n"
    assert said(fixed([chiefs], "Bob (0102)", staff=STAFF)) == [[1, 2, 0, 0], [0, 0, 1, 2]]


def test_someone_who_has_changed_role_is_not_taken_for_a_colleague_with_a_like_name():
    staff = STAFF + "0103,张红燕,Chief,\n0205,张红静,Steward,\n"
    (problem,) = problems(CHIEFS, STEWARDS + "张红燕,1,2\n", staff=staff)
    assert "It has them as a chief" in problem.message
    assert labels(problem) == ["Leave it out"]


def test_an_unclear_mention_names_its_author_and_can_be_left_out():
    chiefs, staff = "Name,Choice 1,Choice 2\nAnn,Cy,Di\nBob,Ed,Flo\n", STAFF + "0205,Cy,Steward,\n"
    assert "in the answer of Ann" in problems(chiefs, staff=staff)[0].message
    reading = fixed([chiefs], "Leave it out", staff=staff)
    assert reading.depot.by_chiefs.in_order(0) == [1]
    assert "'Cy' is left out" in " ".join(reading.notes)


@pytest.mark.parametrize("first", ["{} Mar 2026 08:32", "46083.{}5", "R_x{}kq"])
def test_a_column_of_times_or_tokens_before_the_names_is_not_who_answers(first):
    examples = Path(__file__).parents[3] / "examples"
    survey, staff = ((examples / name).read_text(encoding="utf-8") for name in ("survey.csv", "staff.csv"))
    header, *rows = survey.splitlines()
    lines = [f"{first.format(at + 1)},{row.partition(',')[2]}" for at, row in enumerate(rows)]
    assert read("\n".join([header, *lines]), staff=staff).depot == read(survey, staff=staff).depot
