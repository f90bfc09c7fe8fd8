"""Grids of ticks, graded headers, options with details, and corrections that a depot remembers."""

import pytest

from crewmatch.files.findings import Corrections
from crewmatch.files.layout import LayoutOverride
from tests.files.asking import CHIEFS, STAFF, STEWARDS, fix_labelled, fixed, labels, problems, said
from tests.files.writers import describe_files, read

CROSSES = "Name,Cy,Di,Ed,Flo\nAnn,X,,X,\nBob,,X,,X\n"
WANTED, BANNED = [[1, 0, 1, 0], [0, 1, 0, 1]], [[-1, 0, -1, 0], [0, -1, 0, -1]]


@pytest.mark.parametrize("mark", ["X", "✓", "√"])
@pytest.mark.parametrize("title", ["Mark the stewards you would like", "请在希望搭班的人下面打勾"])
def test_marks_under_a_title_that_asks_for_wishes_are_tied_wishes(title, mark):
    reading = read(f"{title}\n{CROSSES.replace('X', mark)}", STEWARDS)
    assert said(reading) == WANTED
    assert f"a.csv: those marked '{mark}' were read as wanted, all equally." in reading.notes


def test_a_grid_of_only_crosses_under_words_for_and_against_is_a_question():
    files = f"Mark those you want, or leave it if you have no wish\n{CROSSES}", STEWARDS
    assert said(fixed(files, "Wanted, all equally")) == WANTED
    assert said(fixed(files, "Never")) == BANNED
    assert said(read(*files, values={"chief": "ranks"})) == BANNED


def test_ticks_with_no_title_are_wishes_unless_anything_speaks_against():
    ticks = CROSSES.replace("X", "√")
    assert said(read(ticks, STEWARDS)) == WANTED
    assert "not a rank" in problems(ticks, STEWARDS, names=["cannot_work_with.csv", "b.csv"])[0].message
    assert "not a rank" in problems(f"Trips so far\n{ticks}", STEWARDS)[0].message


def test_crosses_are_bans_unless_the_title_speaks_of_wanting():
    assert said(read(CROSSES, STEWARDS)) == BANNED
    assert said(read(f"Cross those you do not want\n{CROSSES}", STEWARDS)) == BANNED
    assert said(read("Name,Cy,Di,Ed,Flo\nAnn,x,,,\nBob,,,,\n", STEWARDS)) == [[-1, 0, 0, 0], [0, 0, 0, 0]]


def test_a_cross_beside_ticks_may_be_only_a_no():
    (problem,) = problems("Whom do you want?\nName,Cy,Di,Ed,Flo\nAnn,✓,x,✓,x\nBob,x,✓,x,✓\n", STEWARDS)
    assert labels(problem) == ["Not ranked", "Never"]


@pytest.mark.parametrize("header", ["最想,比较想,其他", "非常想,比较想,一般", "Most wanted,Also like,Acceptable"])
def test_degrees_of_wanting_are_an_order(header):
    assert said(read(f"Name,{header}\nAnn,Cy,Di,Ed\nBob,Flo,Cy,\n", STEWARDS)) == [[1, 2, 3, 0], [2, 0, 0, 1]]


@pytest.mark.parametrize("staff", [None, STAFF])
@pytest.mark.parametrize(
    "names", ["Name,Base\nCy,N\nDi,S\nEd,N\nFlo,S\n", "序号,姓名,工龄\n1,Cy,3\n2,Di,1\n3,Ed,2\n4,Flo,7\n"]
)
def test_bare_names_may_have_facts_beside_them(names, staff):
    depot = read(CHIEFS, names, staff=staff).depot
    assert depot.silent("steward") == ["Cy", "Di", "Ed", "Flo"]


@pytest.mark.parametrize("staff", [None, STAFF])
def test_details_may_follow_a_bar(staff):
    chiefs = "Name,Choice 1,Choice 2\nAnn,Cy | Hull | 3 years,Di | York | 1 year\nBob,Ed | Hull,Cy | Hull | 3 years\n"
    assert said(read(chiefs, STEWARDS, staff=staff)) == [[1, 2, 0, 0], [2, 0, 1, 0]]


@pytest.mark.parametrize("staff", [None, STAFF])
def test_a_bar_between_people_still_makes_a_list(staff):
    assert said(read("Name,Ranking\nAnn,Cy | Di\nBob,Ed | Flo\n", STEWARDS, staff=staff)) == [
        [1, 2, 0, 0],
        [0, 0, 1, 2],
    ]


def test_ditto_marks_and_page_lines_among_answers():
    chiefs = "Name,Choice 1,Choice 2\nAnn,Cy,Di\nContinued overleaf,,\nName,Choice 1,Choice 2\nBob,〃,Ed\n"
    assert said(read(chiefs, STEWARDS)) == [[1, 2, 0, 0], [1, 0, 2, 0]]


def replies_after(files, *clicked):
    """What a depot would remember after the manager clicked these fixes."""
    corrections = Corrections()
    for label in clicked:
        corrections = corrections.plus(fix_labelled(label, *problems(*files, **vars(corrections))).corrections)
    return describe_files(*files, **vars(corrections)).replies_after(corrections)


def test_a_corrected_column_is_remembered_only_for_its_side():
    replies = replies_after(["Name,Choice 1,Q7\nAnn,Cy,Di\nBob,Ed,Flo\n", STEWARDS], "People they never want")
    later = "Name,Q7,Choice 1\nAnn,Ed,Di\nBob,Cy,Flo\n"
    assert said(read(later, STEWARDS, replies=replies)) == [[0, 1, -1, 0], [-1, 0, 0, 1]]
    (problem,) = problems(CHIEFS, "Name,Choice 1,Q7\nCy,Ann,Bob\nDi,Bob,Ann\nEd,Ann,\nFlo,Bob,\n", replies=replies)
    assert "'Q7' names chiefs" in problem.message


def test_words_for_ranks_are_remembered_but_the_meaning_of_a_cross_is_not():
    keen = CROSSES.replace("X", "Keen")
    assert said(read(keen, STEWARDS, replies=replies_after([keen, STEWARDS], "Read as 1"))) == WANTED
    assert replies_after([f"Mark those you want, or none if no wish\n{CROSSES}", STEWARDS], "Wanted, all equally") == {}


def test_a_header_row_is_remembered_wherever_it_stands():
    table = "Who,A,B\nfill in,best,next\nAnn,Cy,Di\nBob,Ed,Cy\n"
    replies = describe_files(table, STEWARDS, tables={"a.csv": LayoutOverride(header=range(2))}).replies_after(
        Corrections()
    )
    assert describe_files(f"June\n{table}", STEWARDS).layouts[0].header != range(1, 3)
    assert describe_files(f"June\n{table}", STEWARDS, replies=replies).layouts[0].header == range(1, 3)


def test_a_form_for_both_sides_may_ask_for_the_name_last():
    form = "Who would you like most?,Your name\nDi,Ann\nEd,Bob\nBob,Cy\nAnn,Di\n"
    assert said(read(form, staff=STAFF)) == [[0, 1, 0, 0], [0, 0, 1, 0]]
