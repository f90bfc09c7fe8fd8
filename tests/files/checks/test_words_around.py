"""Titles, notes, keys and remarks that contradict how a table would be read."""

import pytest

from tests.files.asking import STAFF, STEWARDS, fixed, labels, problems, said
from tests.files.writers import read, xlsx

PEOPLE = "Name,Person 1,Person 2\nAnn,Cy,Di\nBob,Ed,Cy\n"
CHOICES = "Name,Choice 1,Choice 2\nAnn,Cy,Di\nBob,Ed,Cy\n"
IN_ORDER = [[1, 2, 0, 0], [2, 0, 1, 0]]
POINTS = "Name,Cy,Di,Ed,Flo\nAnn,3,2,1,\nBob,,1,2,3\n"
AS_SCORES = "They are scores: higher is better"


@pytest.mark.parametrize("title", ["People I would rather not work with", "Never with", "不愿搭班人员"])
def test_names_under_a_title_against_are_asked_about(title):
    reading = fixed([f"{title}\n{PEOPLE}", STEWARDS], "People they never want")
    assert said(reading) == [[-1, -1, 0, 0], [-1, 0, -1, 0]]


def test_a_sheets_name_counts_as_its_title():
    book = xlsx({"回避": [line.split(",") for line in PEOPLE.split("\n")]})
    (problem,) = problems(book, names=["a.xlsx"], staff=STAFF)
    assert labels(problem) == ["Wishes, best first", "People they never want"]


@pytest.mark.parametrize("title", ["Whom you want, and whom you do not want", "Leave blank those you do not want"])
def test_a_title_that_also_asks_for_wishes_is_no_question(title):
    assert said(read(f'"{title}"\n{PEOPLE}', STEWARDS)) == IN_ORDER


@pytest.mark.parametrize("table", [f"意向表（不分先后）\n{PEOPLE}", f"{PEOPLE}\nNote: in no particular order.\n"])
def test_a_sheet_that_says_there_is_no_order_is_asked_about(table):
    assert said(fixed([table, STEWARDS], "Wanted, all equally")) == [[1, 1, 0, 0], [1, 0, 1, 0]]
    assert said(fixed([table, STEWARDS], "In order")) == IN_ORDER


def test_headers_that_give_places_outweigh_such_a_title():
    table = "名单排名不分先后\n姓名,第一志愿,第二志愿\nAnn,Cy,Di\nBob,Ed,Cy\n"
    assert said(read(table, STEWARDS)) == IN_ORDER


@pytest.mark.parametrize(
    "table",
    [
        f"{POINTS}说明：第一志愿记3分\n",
        f"{POINTS}\nKey:,3 = first choice,1 = third\n",
        f"{POINTS}Note: a first choice gets 3 points\n",
        "Name,Cy,Di,Ed,Flo\nAnn,3分,2分,1分,\nBob,,1分,2分,3分\n",
    ],
)
def test_points_that_look_like_ranks_are_asked_about(table):
    assert said(fixed([table, STEWARDS], AS_SCORES)) == [[1, 2, 3, 0], [0, 3, 2, 1]]


@pytest.mark.parametrize(
    "line", ["Average score,3,1.5,1.5,3", "注：请于9点30分前交回，约需5分钟", "Key:,1 = best,x = never"]
)
def test_other_lines_under_ranks_are_no_sign_of_points(line):
    assert said(read(f"{POINTS}{line}\n", STEWARDS)) == [[3, 2, 1, 0], [0, 1, 2, 3]]


def test_a_key_may_say_that_a_cross_is_no_ban():
    grid = "Name,Cy,Di,Ed,Flo\nAnn,1,2,x,x\nBob,2,x,1,x\n\nx = {}\n"
    assert said(fixed([grid.format("not chosen"), STEWARDS], "Not ranked")) == IN_ORDER
    assert said(read(grid.format("never"), STEWARDS)) == [[1, 2, -1, -1], [2, -1, 1, -1]]


def test_a_key_may_say_that_a_number_is_a_ban():
    grid = "Name,Cy,Di,Ed,Flo\nAnn,1,2,,9\nBob,2,,1,\n注：9表示不愿同班\n"
    assert said(fixed([grid, STEWARDS], "Never")) == [[1, 2, 0, -1], [2, 0, 1, 0]]


@pytest.mark.parametrize("remark", ["Please not Flo", "Earlies. Anyone but Flo"])
def test_a_remark_against_somebody_is_asked_about(remark):
    table = f"Name,Choice 1,Choice 2,Comments\nAnn,Cy,Di,{remark} this year\nBob,Ed,Cy,\n"
    assert remark in problems(table, STEWARDS)[0].message
    assert said(fixed([table, STEWARDS], "Ignore it")) == IN_ORDER


@pytest.mark.parametrize("remark", ["Cy is never late", "Not nights please. I trained with Flo once"])
def test_other_remarks_are_passed_over(remark):
    assert said(read(f"Name,Choice 1,Choice 2,Comments\nAnn,Cy,Di,{remark}\nBob,Ed,Cy,\n", STEWARDS)) == IN_ORDER


def test_a_note_that_keeps_two_people_apart_is_asked_about():
    table = f"{CHOICES}Note: Ann must not work with Flo\n"
    assert "may rule somebody out" in problems(table, STEWARDS)[0].message
    assert said(fixed([table, STEWARDS], "Ignore it")) == IN_ORDER


@pytest.mark.parametrize("header", ["Requested by", "Chosen by (1st)", "选择该车长的乘务员"])
def test_a_column_of_those_who_chose_somebody_is_not_their_wishes(header):
    (problem,) = problems(f"Name,{header}\nAnn,Cy\nBob,Ed\n", staff=STAFF)
    assert "does not sound so" in problem.message


def test_an_arrow_within_one_choice_is_asked_about():
    table = "Name,Choice 1,Choice 2\nAnn,Flo → Cy,Di\nBob,Ed,Cy\n"
    assert said(fixed([table, STEWARDS], "In order")) == [[2, 3, 0, 1], [2, 0, 1, 0]]


def test_a_section_against_is_asked_about():
    rows = [["Name", "Person 1", "Person 2"], ["Ann", "Cy", "Di"], ["不愿搭班人员"], ["Bob", "Ed", "Cy"]]
    (problem,) = problems(xlsx({"Sheet1": rows}, merged=["A3:C3"]), names=["a.xlsx"], staff=STAFF)
    assert labels(problem) == ["Wishes, best first"]


@pytest.mark.parametrize("top", ["Chiefs: tick the stewards you would like\nSteward", "Chosen \\ Chooser"])
def test_ticks_that_may_be_from_those_across_the_top_are_asked_about(top):
    files = [f"{top},Ann,Bob\nCy,✓,✓\nDi,✓,\nEd,,✓\nFlo,,\n"]
    assert said(fixed(files, "The chiefs'", staff=STAFF)) == [[1, 1, 0, 0], [1, 0, 1, 0]]
    assert said(fixed(files, "The stewards'", staff=STAFF), "steward") == [[1, 1], [1, 0], [0, 1], [0, 0]]


def test_a_title_may_name_those_who_are_ticked():
    grid = "Tick the chiefs you would like\nName,Ann,Bob\nCy,✓,✓\nDi,✓,\nEd,,✓\nFlo,,\n"
    assert said(read(grid, staff=STAFF), "steward") == [[1, 1], [1, 0], [0, 1], [0, 0]]


@pytest.mark.parametrize("question", ["How happy would you be with {}?", "满意度[{}]"])
def test_numbers_that_answer_how_much_are_asked_about(question):
    header = ",".join(map(question.format, ["Cy", "Di", "Ed", "Flo"]))
    files = [POINTS.replace("Cy,Di,Ed,Flo", header)]
    assert said(fixed(files, AS_SCORES, staff=STAFF)) == [[1, 2, 3, 0], [0, 3, 2, 1]]


def test_a_row_that_is_marked_against_is_asked_about():
    table = "Name,Request,Person\nAnn,With,Cy\nBob,Not with,Di\n"
    assert said(fixed([table], "No, leave such rows out", staff=STAFF)) == [[1, 0, 0, 0], [0, 0, 0, 0]]


def test_a_yes_or_no_beside_each_pair_is_asked_about():
    (problem,) = problems("Chief,Steward,是否愿意\nAnn,Cy,是\nAnn,Di,否\nBob,Di,否\nBob,Ed,是\n", staff=STAFF)
    assert "'是否愿意' says things such as" in problem.message


def test_a_yes_or_no_beside_a_persons_choices_answers_another_question():
    assert said(read("Name,Nights,Choice 1,Choice 2\nAnn,Yes,Cy,Di\nBob,No,Ed,Cy\n", staff=STAFF)) == IN_ORDER


def test_two_columns_of_the_respondents_name_that_disagree_are_asked_about():
    form = "Name,Your name,Choice 1\nDi,Cy,Ann\nCy,Di,Bob\nEd,Ed,Ann\n"
    assert said(fixed([form], "Your name", staff=STAFF), "steward") == [[1, 0], [0, 1], [1, 0], [0, 0]]


def with_remark(remark):
    return f"Name,Choice 1,Choice 2,Notes\nAnn,Cy,Di,\nBob,Ed,Cy,{remark}\n"


@pytest.mark.parametrize("remark", ["Withdrawn", "WITHDRAWN - sent a new one", "please ignore this form", "已作废"])
def test_an_answer_marked_as_withdrawn_is_asked_about(remark):
    assert said(fixed([with_remark(remark), STEWARDS], "Ignore it")) == IN_ORDER


@pytest.mark.parametrize("remark", ["Late as my train was cancelled", "Cancelled trains are tiring", "handed in late"])
def test_other_remarks_on_an_answer_are_no_question(remark):
    assert said(read(with_remark(remark), STEWARDS)) == IN_ORDER


@pytest.mark.parametrize("heading", ["Last year", "上一轮志愿"])
def test_rows_headed_as_an_earlier_rounds_are_asked_about(heading):
    table = f"This year\nName,Choice 1,Choice 2\nAnn,Cy,Di\n\n{heading}\nName,Choice 1,Choice 2\nBob,Ed,Cy\n"
    assert said(fixed([table], "Yes, read them", staff=STAFF)) == IN_ORDER


@pytest.mark.parametrize("header", ["希望调出人员", "Steward to swap out"])
def test_those_to_be_moved_out_are_not_read_as_wishes(header):
    reading = fixed([f"Chief,{header}\nAnn,Cy\nBob,Ed\n"], "People they never want", staff=STAFF)
    assert said(reading) == [[-1, 0, 0, 0], [0, 0, -1, 0]]


def test_an_unread_sheet_of_bans_that_holds_someones_only_answer_is_asked_about():
    sheets = {"意向": "姓名,第一志愿,第二志愿\nAnn,Cy,Di", "回避": "姓名,人员1,人员2\nBob,Ed,Cy"}
    book = xlsx({title: [line.split(",") for line in text.split("\n")] for title, text in sheets.items()})
    (problem,) = problems(book, STEWARDS, names=["a.xlsx", "b.csv"])
    assert "would not be read, but has rows for Bob" in problem.message


@pytest.mark.parametrize(("finished", "ranks"), [("False", [1, 2, 0, 0]), ("True", [0, 0, 0, 1])])
def test_a_later_answer_that_was_broken_off_does_not_replace_a_finished_one(finished, ranks):
    table = (
        "StartDate,Finished,Name,Choice 1,Choice 2\n2026-12-01 09:00:00,True,Ann,Cy,Di\n"
        f"2026-12-02 09:00:00,True,Bob,Ed,Cy\n2026-12-03 09:00:00,{finished},Ann,Flo,\n"
    )
    assert said(read(table, STEWARDS))[0] == ranks
