import pytest

from tests.files import writers
from tests.files.asking import fixed, problems, said
from tests.files.writers import read


def test_a_near_miss_is_suggested_and_never_guessed():
    stewards = "Name,1st\nCyrus Bell,Ann\nDiana Cole,Ann\n"
    files = "Name,1st,2nd\nAnn,Cyrus Bel,Diana Cole\n", stewards
    assert "Did you mean 'Cyrus Bell'" in problems(*files)[0].message
    assert fixed(files, "Read as Cyrus Bell").depot.by_chiefs.said.tolist() == [[1, 2]]
    assert fixed(files, "Both are Cyrus Bel").depot.stewards == ("Cyrus Bel", "Diana Cole")
    assert fixed(files, "Two different people").depot.stewards == ("Cyrus Bell", "Diana Cole", "Cyrus Bel")


def test_similar_names_in_one_list_are_two_people():
    reading = read("姓名,志愿\n李强,王芳、王方\n", "姓名,第一志愿\n王芳,李强\n")
    assert reading.depot.stewards == ("王芳", "王方")
    assert reading.depot.silent("steward") == ["王方"]
    assert "王方" in reading.notes[0]


def test_ids_keep_their_zeros_and_whole_numbers_match():
    depot = read("ID,007,7,12\n1.0,1,2,3\n2.0,3,2,1\n", "ID,1,2\n007,1,2\n7,2,1\n12.0,1,2\n").depot
    assert depot.chiefs == ("1", "2")
    assert depot.stewards == ("007", "7", "12")


FULL = ["Cy Oakes", "Di Förster", "Ed Roy"]


@pytest.mark.parametrize("staff", [False, True])
@pytest.mark.parametrize("layout", [writers.grid, writers.choices, writers.one_cell])
@pytest.mark.parametrize(
    "written",
    [
        ["Oakes, Cy", "Förster, Di", "Roy, Ed"],
        ["C. Oakes", "D. Förster", "E. Roy"],
        ["Cy", "Di", "Ed"],
        ["cy.oakes@x.org", "di.forster@x.org", "ed.roy@x.org"],
        ["Mr Cy Oakes", "Ms Di Forster", "Mr Ed Roy"],
    ],
)
def test_a_habit_of_writing_names_is_one_question(written, layout, staff):
    chiefs = writers.text(layout({"Ann Lee": dict(zip(written[::-1], (1, 2, 3), strict=True))}, written))
    files = chiefs, writers.text(writers.grid({name: {"Ann Lee": 1} for name in FULL}, ["Ann Lee"]))
    staff = staff and "Name,Role\nAnn Lee,chief\n" + "".join(f"{name},steward\n" for name in FULL)
    (problem,) = problems(*files, staff=staff or None)
    assert f"'{written[1]}' and 'Di Förster'" in problem.message
    reading = fixed(files, problem.fixes[0].label, staff=staff or None)
    assert list(reading.depot.stewards) == FULL
    assert said(reading) == [[3, 2, 1]]


def test_a_habit_can_be_turned_down():
    files = "Name,Order\nAnn,Li Na; Wu Yi; Cy\n", "Name,Ann\nNa Li,1\nYi Wu,1\nCy,1\n"
    assert len(fixed(files, "All different people").depot.stewards) == 5


def test_someone_who_did_not_answer_may_share_parts_of_their_name_with_others():
    reading = read(
        "Name,Choice 1,Choice 2\nAnn,Cy Roy,Ed Oakes\nBob,Ed Roy,Cy Oakes\n", "Name,Ann,Bob\nCy Oakes,1,2\nEd Roy,2,1\n"
    )
    assert reading.depot.silent("steward") == ["Cy Roy", "Ed Oakes"]
