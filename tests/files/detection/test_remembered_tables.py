"""Whose a table is, which way round it is and what its numbers are, remembered for next month's file."""

import pytest

from crewmatch.files.findings import Corrections
from crewmatch.files.layout import LayoutOverride
from tests.files.asking import STAFF, STEWARDS, problems, said
from tests.files.writers import describe_files, read

SCORES = Corrections(values={"chief": "scores"})
MARKS = "Name,Cy,Di,Ed,Flo\nAnn,5,3,3,2\nBob,2,4,4,5\n"
LATER_MARKS = "Name,Flo,Ed,Di,Cy\nBob,2,2,3,5\nAnn,5,4,4,2\n"
# Chiefs stand down the side, and nothing shows that the stewards gave these numbers.
EITHER_WAY = "Name,Cy,Di,Ed,Flo\nAnn,1,2,1,2\nBob,2,1,1,1\n"
TURNED = LayoutOverride("steward", turned=True)


def remembered(corrections, *files, replies=(), **options):
    given = Corrections(replies=dict(replies)).plus(corrections)
    return describe_files(*files, **options, **vars(given)).replies_after(corrections)


def way(file, name, replies):
    (layout,) = describe_files(file, names=[name], staff=STAFF, replies=replies).layouts
    return layout.whose, layout.sheet.turned


@pytest.fixture
def turned():
    return remembered(Corrections({"wishes May.csv": TURNED}), EITHER_WAY, names=["wishes May.csv"], staff=STAFF)


def test_scores_are_remembered_with_a_note():
    reading = read(LATER_MARKS, names=["june.csv"], staff=STAFF, replies=remembered(SCORES, MARKS, staff=STAFF))
    assert said(reading) == [[4, 2, 2, 1], [1, 2, 3, 3]]
    assert "june.csv was read as scores, with higher better, as you said of an earlier file." in reading.notes


def test_the_other_sides_form_with_the_same_header_is_still_asked_about():
    header = "Name,Person,Value\n"
    replies = remembered(SCORES, f"{header}Ann,Cy,7\nAnn,Di,5\nBob,Ed,6\nBob,Cy,9\n", staff=STAFF)
    (problem,) = problems(f"{header}Cy,Ann,7\nCy,Bob,5\nDi,Ann,6\nDi,Bob,9\n", staff=STAFF, replies=replies)
    assert "Are they scores?" in problem.message


def test_plain_ranks_outweigh_remembered_scores():
    ranks = "Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4\nBob,2,4,1,3\n"
    assert said(read(ranks, staff=STAFF, replies=remembered(SCORES, MARKS, staff=STAFF))) == [
        [1, 2, 3, 4],
        [2, 4, 1, 3],
    ]


@pytest.mark.parametrize("later", [f"1 = best\n{MARKS}", MARKS.replace("Name", "Chief")])
def test_a_new_key_or_header_outweighs_remembered_scores(later):
    (problem,) = problems(later, staff=STAFF, replies=remembered(SCORES, MARKS, staff=STAFF))
    assert "Are they scores?" in problem.message


def test_marks_out_of_100_outweigh_remembered_ranks():
    replies = remembered(Corrections(values={"chief": "ranks"}), MARKS, staff=STAFF)
    assert said(read(MARKS, staff=STAFF, replies=replies))[0] == [4, 2, 2, 1]
    assert "Are they scores?" in problems(MARKS.replace("5", "85"), staff=STAFF, replies=replies)[0].message


def test_remembered_scores_do_not_spread_to_another_table_of_that_side():
    staff, more = f"{STAFF}0103,Gus,Chief,\n", "Name,Cy,Di,Ed,Flo\nGus,1,2,3,4\n"
    replies = remembered(SCORES, MARKS, staff=staff)
    assert not describe_files(MARKS, more, staff=staff, replies=replies).corrections.values


def test_an_orientation_is_remembered_for_a_file_of_the_same_name_but_for_its_date(turned):
    assert way(EITHER_WAY, "wishes_June 2027.csv", {}) == ("chief", False)
    assert way(EITHER_WAY, "wishes_June 2027.csv", turned) == ("steward", True)
    notes = read(EITHER_WAY, names=["wishes 6.csv"], staff=STAFF, replies=turned).notes
    assert "wishes 6.csv was read as the stewards' answers, as you said of an earlier file." in notes


def test_a_grid_of_another_name_is_not_turned(turned):
    assert way(EITHER_WAY, "other.csv", turned) == ("chief", False)


def test_a_title_that_names_the_other_side_outweighs_the_memory(turned):
    assert way(f"Chiefs' wishes\n{EITHER_WAY}", "wishes June.csv", turned) == ("chief", False)


def test_a_grid_that_is_a_plain_ranking_as_it_stands_is_not_turned(turned):
    assert way("Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4\nBob,2,4,1,3\n", "wishes June.csv", turned) == ("chief", False)


def test_turning_a_table_back_replaces_the_memory(turned):
    back = Corrections({"wishes June.csv": LayoutOverride(turned=False)})
    replies = remembered(back, EITHER_WAY, names=["wishes June.csv"], staff=STAFF, replies=turned)
    assert way(EITHER_WAY, "wishes July.csv", replies) == ("chief", False)


def test_the_sides_go_by_who_answers_and_not_by_the_order_of_the_files():
    many, few = "Name,Choice 1\nCy,Ann\nDi,Bob\nEd,Ann\n", "Name,Choice 1\nAnn,Cy\nBob,Ed\n"
    replies = remembered(Corrections({"a.csv": LayoutOverride("chief")}), many, few, in_order=False)
    assert read(few, many, in_order=False).depot.chiefs == ("Ann", "Bob")
    assert read(few, many, in_order=False, replies=replies).depot.chiefs == ("Cy", "Di", "Ed")


def test_nothing_is_remembered_of_a_table_that_was_not_corrected():
    assert remembered(Corrections(), EITHER_WAY, STEWARDS) == {}
