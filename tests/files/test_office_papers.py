"""Replies, lists and rosters as an office writes them down. All the data is made up."""

import pytest

from crewmatch import InputError, Rule, Size
from crewmatch.files.tables.staff import read_staff_file
from tests.files.asking import CHIEFS, STAFF, STEWARDS, problems, said
from tests.files.tables.test_depot_papers import listed, source
from tests.files.tables.test_guesses import PEOPLE, TODAY, staff
from tests.files.tables.test_guesses import read as read_table
from tests.files.writers import read, xlsx

CHIEFS_LINES, STEWARDS_LINES = "Ann: Cy, Di\nBob: Ed, Cy, Flo\n", "Cy: Bob, Ann\nDi: Ann\nEd: Bob, Ann\n"
CHIEFS_SAID, STEWARDS_SAID = [[1, 2, 0, 0], [2, 0, 1, 3]], [[2, 1], [1, 0], [2, 1], [0, 0]]


@pytest.mark.parametrize(
    "text",
    [
        f"Replies from the mess room, 4 December\n\n{CHIEFS_LINES}{STEWARDS_LINES}",
        f"Replies from the mess room, 4 December\n\nChiefs\n{CHIEFS_LINES}\nStewards\n{STEWARDS_LINES}",
        f"Chiefs\n{CHIEFS_LINES}\nStewards\n{STEWARDS_LINES}",
        "#接龙\n请按顺序填写想搭班的人\n\n1. Ann：Cy、Di\n2. Bob：Ed、Cy、Flo\n3. Cy：Bob、Ann\n"
        "4. Di：Ann\n5. Ed：Bob、Ann\n",
    ],
)
def test_typed_lines_may_have_opening_words_and_headings(text):
    reading = read(text, staff=STAFF)
    assert said(reading) == CHIEFS_SAID
    assert said(reading, "steward") == STEWARDS_SAID


@pytest.mark.parametrize("line", ["Ed, Flo", "Bob would like to have Ed, Flo"])
def test_a_typed_line_with_no_colon_is_asked_about(line):
    found = problems(f"Ann: Cy, Di,\n{line}\nBob: Ed, Cy\n", staff=STAFF)
    assert any("row 2 (cell A2) has answers but no name" in problem.message for problem in found)


def test_a_date_under_the_answers_is_nobody():
    assert read(CHIEFS, f"{STEWARDS}12/05/2026\n").depot.stewards == ("Cy", "Di", "Ed", "Flo")


def test_both_sides_may_share_a_table_with_names_merged_down_their_choices():
    rows = "Name,Choice no.,Would like\nAnn,1,Cy\n,2,Di\nBob,1,Ed\n,2,Cy\nCy,1,Bob\n,2,Ann\nDi,1,Ann\n,2,Bob"
    book = xlsx({"Sheet": [line.split(",") for line in rows.split("\n")]}, merged=["A2:A3", "A4:A5", "A6:A7", "A8:A9"])
    reading = read(book, names=["a.xlsx"], staff=STAFF)
    assert said(reading) == [[1, 2, 0, 0], [2, 0, 1, 0]]
    assert said(reading, "steward")[:2] == [[2, 1], [1, 2]]


@pytest.mark.parametrize(
    "line", ["\n6 rows selected", "共6条记录", ",Number qualified,,4", "考勤员：钱小会,,,车队长：金大为"]
)
def test_a_line_under_a_staff_list_is_nobody(line):
    depot = listed(staff(below=f"{line}\n"))
    assert depot.chiefs + depot.stewards == PEOPLE


def test_a_staff_lists_lower_header_may_only_number_the_days():
    depot = listed("序号,姓名,职名,日期,,\n,,,1,2,3\n1,王芳,列车长,乘,乘,休\n2,赵磊,列车员,休,乘,乘\n")
    assert depot.chiefs + depot.stewards == ("王芳", "赵磊")


def test_a_rosters_heading_may_give_the_train_before_the_chief():
    blocks = "1组（G71次） 列车长：Ann,\n序号,姓名\n1,Cy\n2,Di\n,\n2组（G73次） 列车长：Bob,\n序号,姓名\n1,Ed\n2,Flo\n"
    assert read_table("roster", blocks) == TODAY


def test_whoever_applied_for_colleagues_is_the_steward():
    depot = read_table("colleagues", "序号,申请人,希望同组人员,理由\n1,Cy,Di、Ed,同路\n2,Di,Cy,同路\n")
    assert depot.colleagues == {"Cy": ("Di", "Ed"), "Di": ("Cy",)}


def test_a_table_of_colleagues_is_not_read_as_having_none():
    with pytest.raises(InputError, match="'Requested by' is about Cy and Di, but would not be read"):
        read_table("colleagues", "Requested by,Wanted in the team\nCy,Ed\nDi,Flo\n")


@pytest.mark.parametrize("header", ["Stewards needed", "No. of stewards", "列车员定员", "需配列车员", "列车员人数"])
def test_a_staff_lists_sizes_may_be_headed_as_a_number_of_stewards(header):
    depot = listed(f"Name,Role,{header}\nAnn,Chief,1\nBob,Chief,3\nCy,Steward,\nDi,Steward,\n")
    assert depot.sizes == {"Ann": Size(1, 1), "Bob": Size(3, 3)}


def test_a_reserve_does_not_hide_that_a_head_count_has_the_chief_in_it():
    with pytest.raises(InputError, match="count the chief too"):
        listed("Crew,Chief,Steward 1,Steward 2,Team size\nA,Ann,Cy,Di,3\nB,Bob,Ed,Flo,3\nSpare,,Gus,Hal,\n")


def test_a_reports_heading_is_not_noted_as_a_table_that_was_passed_over():
    _, notes = read_staff_file(source(f"Report:,Head count\nRun by:,HR\n\n{staff()}"))
    assert notes == []


def test_a_table_of_teams_may_have_other_columns_before_its_chiefs():
    depot = listed("Crew,Route,Chief steward,Stewards,Headcount\nA,York,Ann,Cy; Di,3\nB,Hull,Bob,Ed; Flo,3\n")
    assert depot.chiefs == ("Ann", "Bob")
    assert depot.stewards == ("Cy", "Di", "Ed", "Flo")


def test_stewards_required_are_the_size_beside_other_numbers():
    depot = read_table("sizes", "Chief,Coaches,Stewards required\nAnn,4,1\nBob,5,2\n")
    assert depot.sizes == {"Ann": Size(1, 1), "Bob": Size(2, 2)}


def test_separate_teams_keeps_two_stewards_apart():
    assert read_table("rules", "Rule,Who,With\nSeparate teams,Cy,Di\n").rules == (Rule("apart", "Cy", "Di"),)
