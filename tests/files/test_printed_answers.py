"""Answers as an office types them up from paper: numbered lists, tallies, signatures and later pages."""

import pytest

from tests.files.asking import CHIEFS, STAFF, STEWARDS, problems, said
from tests.files.writers import read, xlsx

CHINESE_STAFF = "工号,姓名,职务\n101,王芳,列车长\n102,李强,列车长\n201,赵磊,列车员\n202,陈静,列车员\n203,刘洋,列车员\n"
GRID = "Name,Ann,Bob,Gus\nCy,1,2,\nDi,1,,2\nEd,2,1,\nFlo,1,3,2\n"
THREE_CHIEFS = "Name,Choice 1\nAnn,Cy\nBob,Di\nGus,Ed\n"
IN_ORDER = [[1, 2, 0, 0], [2, 0, 1, 0]]


@pytest.mark.parametrize(
    "cell",
    [
        "①赵磊②陈静",
        "②陈静 ①赵磊",
        "陈静②、赵磊①",
        "（1）赵磊（2）陈静",
        "2陈静1赵磊",
        "第二志愿：陈静；第一志愿：赵磊",
        "2nd 陈静 1st 赵磊",
    ],
)
def test_places_may_be_written_in_any_way_beside_the_names(cell):
    reading = read(f"姓名,意向人选\n王芳,{cell}\n李强,①刘洋\n", staff=CHINESE_STAFF)
    assert said(reading) == [[1, 2, 0], [0, 0, 1]]


@pytest.mark.parametrize("staff", [None, STAFF])
@pytest.mark.parametrize("word", ["TBC", "t.b.a.", "to be confirmed", "待定", "?", "——"])
def test_an_undecided_choice_is_none(word, staff):
    columns = f"Name,Choice 1,Choice 2,Choice 3\nAnn,Cy,Di,{word}\nBob,Ed,Cy,{word}\n"
    assert said(read(columns, STEWARDS, staff=staff)) == IN_ORDER
    assert said(read(f"Name,Ranking\nAnn,Cy; Di; {word}\nBob,Ed; Cy\n", STEWARDS, staff=staff)) == IN_ORDER


@pytest.mark.parametrize("staff", [None, STAFF])
def test_a_choice_may_have_its_job_beside_it(staff):
    stewards = "Name,Choice 1,Choice 2\nCy,Ann (chief),Bob\nDi,Ann,Bob (Chief)\nEd,Bob,Ann\nFlo,Ann,\n"
    assert said(read(CHIEFS, stewards, staff=staff), "steward") == [[1, 2], [1, 2], [2, 1], [1, 0]]


def test_a_chinese_job_needs_no_brackets():
    reading = read("姓名,第一志愿\n赵磊,王芳车长\n陈静,李强（列车长）\n刘洋,王芳\n", staff=CHINESE_STAFF)
    assert said(reading, "steward") == [[1, 0], [0, 1], [1, 0]]


def test_the_other_sides_job_beside_a_choice_is_asked_about():
    stewards = "Name,Choice 1,Choice 2\nCy,Ann (steward),Bob\nDi,Ann,Bob\n"
    assert "'Ann (steward)' is not a chief" in problems(stewards, staff=STAFF)[0].message


@pytest.mark.parametrize(
    "rows",
    [
        "First choices,3,1,0\nSecond choices,1,1,2",
        "Popularity,4,3,2",
        "人气,3,1,0",
        ",5,6,4",
        "Overall,1.25,2,2",
    ],
)
def test_a_tally_under_a_grid_is_nobody_whatever_its_label(rows):
    assert read(THREE_CHIEFS, f"{GRID}{rows}\n").depot.stewards == ("Cy", "Di", "Ed", "Flo")


def test_a_tally_beside_a_turned_grid_is_nobody():
    grid = ",Ann,Bob,First choices\nCy,1,2,1\nDi,2,4,0\nEd,3,1,1\nFlo,4,3,0\n"
    assert said(read(grid, staff=STAFF)) == [[1, 2, 3, 4], [2, 4, 1, 3]]


@pytest.mark.parametrize("name", ["Total", "Hal"])
def test_somebody_on_the_staff_list_is_no_tally(name):
    staff = f"{STAFF}0103,Gus,Chief,\n0205,{name},Steward,\n"
    assert said(read(f"{GRID}{name},3,3,2\n".replace("Cy,1,2,", "Cy,,2,"), staff=staff), "steward")[-1] == [3, 3, 2]


def test_first_choices_may_head_a_row_of_names():
    assert said(read("Name,Ann,Bob\nFirst choices,Cy,Ed\nSecond choices,Di,Cy\n", staff=STAFF)) == IN_ORDER


def test_an_example_row_is_passed_over_even_with_real_names():
    table = "序号,姓名,第一志愿\n示例,李强,刘洋\n1,王芳,赵磊\n"
    assert said(read(table, staff=CHINESE_STAFF)) == [[1, 0, 0], [0, 0, 0]]


@pytest.mark.parametrize(
    ("who", "signed"),
    [("赵磊", "赵磊"), ("赵 磊", "赵磊"), ("201", "赵磊"), ("赵磊 201", "赵磊"), ("赵磊", "赵磊（代）")],
)
def test_a_column_that_repeats_the_respondent_is_not_colleagues(who, signed):
    reading = read(f"姓名,第一志愿,意向确认 本人签字\n{who},王芳,{signed}\n陈静,李强,\n", staff=CHINESE_STAFF)
    assert "a.csv: not read as preferences: '意向确认 本人签字'." in reading.notes


@pytest.mark.parametrize(
    ("table", "bob"),
    [
        ("Name,Cy,Di,Ed\nAnn,1,2,\nName,Ed,Di,Cy\nBob,1,,2\n", [2, 0, 1, 0]),
        ("Name,Choice 1,Choice 2\nAnn,Cy,Di\n\nName,Choice 2,Choice 1\nBob,Cy,Ed\n", [2, 0, 1, 0]),
        ("Name,Choice 1,Choice 2\nAnn,Cy,Di\nName,Choice 1,Never with\nBob,Ed,Cy\n", [-1, 0, 1, 0]),
    ],
)
def test_a_later_page_is_read_by_its_own_header(table, bob):
    assert said(read(table, staff=STAFF)) == [[1, 2, 0, 0], bob]


def test_a_choice_merged_down_counts_in_each_row():
    rows = [["Name", "Choice 1", "Choice 2"], ["Ann", "Cy", "Di"], ["Bob", "", "Ed"]]
    reading = read(xlsx({"Sheet1": rows}, merged=["B2:B3"]), names=["a.xlsx"], staff=STAFF)
    assert said(reading) == [[1, 2, 0, 0], [1, 0, 2, 0]]


def test_a_person_may_take_up_two_merged_rows():
    rows = [["Name", "Choice 1", "Notes"], ["Ann", "Cy", "earlies"], ["", "", "no nights"], ["Bob", "Ed"]]
    reading = read(xlsx({"Sheet1": rows}, merged=["A2:A3", "B2:B3"]), names=["a.xlsx"], staff=STAFF)
    assert said(reading) == [[1, 0, 0, 0], [0, 0, 1, 0]]


def test_a_count_of_the_votes_beside_the_choices_is_not_the_answers():
    table = "Name,Choice 1,Choice 2,,Steward,Votes\nAnn,Cy,Di,,Cy,2\nBob,Ed,Cy,,Di,1\n"
    assert said(read(table, staff=STAFF)) == IN_ORDER


def test_names_past_an_empty_column_are_no_further_choice():
    (problem,) = problems("Name,Choice 1,Choice 2,,\nAnn,Cy,Di,,Flo\nBob,Ed,Cy,,Di\n", staff=STAFF)
    assert "'column E' names stewards" in problem.message


def test_a_later_page_may_word_its_header_differently():
    pages = "Name,1st choice,Notes\nCy,Ann,\nDi,Bob,\nName,First choice,Comments\nEd,Ann,\nFlo,Bob,\n"
    assert said(read(CHIEFS, pages), "steward") == [[1, 0], [0, 1], [1, 0], [0, 1]]


def test_blanks_to_sign_in_are_nobody():
    assert read(CHIEFS, f"{STEWARDS}Signed ______,Date ______\n").depot.stewards == ("Cy", "Di", "Ed", "Flo")


def test_the_note_on_a_footer_cites_the_cell_that_it_quotes():
    (note,) = read(CHIEFS, STEWARDS + ",Signed by: ____,Date: ____").notes
    assert "(cell B6): 'Signed by: ____'" in note


def test_tallies_do_not_turn_a_grid_round():
    reading = read(f"{GRID}人气,4,3,2\n总名次,5,6,4\n", staff=f"{STAFF}0103,Gus,Chief,\n")
    assert said(reading, "steward") == [[1, 2, 0], [1, 0, 2], [2, 1, 0], [1, 3, 2]]


def test_a_forms_numbers_for_its_options_are_no_places():
    table = "Name,Ranking\nAnn,2. Di;1. Cy;\nBob,3. Ed;1. Cy;\n"
    assert said(read(table, staff=STAFF)) == [[2, 1, 0, 0], [2, 0, 1, 0]]
