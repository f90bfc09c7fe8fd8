import contextlib

import pytest

from crewmatch import InputError
from crewmatch.files import reading as reading_steps
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.layout import Column, LayoutOverride, Role
from crewmatch.files.name_lists import split_names
from crewmatch.model.names import LONGEST_NAME
from tests.depots import tiny
from tests.files import writers
from tests.files.asking import STEWARDS, fixed, problems, said
from tests.files.writers import meaning, read


def test_ties_and_bans_in_lists():
    depot = read("Name,Order,Never with\nAnn,Cy > Di = Ed,Flo\nBob,Ed; Cy,\n", STEWARDS).depot
    assert depot.by_chiefs.said.tolist() == [[1, 2, 2, -1], [2, 0, 1, 0]]


def test_too_many_pairs_are_refused():
    chiefs = "Name,1st\n" + "".join(f"C{n},S{n}\n" for n in range(3200))
    with pytest.raises(InputError, match="10 million"):
        read(chiefs, "Name,1st\n" + "".join(f"S{n},C{n}\n" for n in range(3200)))
    with pytest.raises(InputError, match="10 million"):
        read("Name" + ",x" * 5000 + "\n" + "a\n" * 5000, STEWARDS)


@pytest.mark.parametrize(
    "order", ["Cy, (Di, Ed), Flo", "Cy > [Di; Ed] > Flo", "Cy、（Di、Ed）、Flo", "(Cy); {Di = Ed}; Flo"]
)
def test_names_in_brackets_are_tied(order):
    assert said(read(writers.text([["Name", "Order"], ["Ann", order], ["Bob", "Ed"]]), STEWARDS))[0] == [1, 2, 2, 3]


def test_a_namesakes_number_is_not_a_tie():
    assert split_names("(Cy (0101), Di), Cy (0102)", KnownPeople(["Cy", "Di"])) == [["Cy (0101)", "Di"], ["Cy (0102)"]]


@pytest.mark.parametrize("text", ["No preference.", "Don’t mind", "都可以"])
def test_saying_nobody_names_nobody(text):
    assert read(f"Name,Choice 1,Choice 2\nAnn,Cy,{text}\nBob,Ed,Di\n", STEWARDS).depot.stewards == tiny().stewards


def test_one_missing_name_in_a_row_for_each_pair_is_not_filled_in_unasked():
    files = "Chief,Steward,Rank\nAnn,Cy,1\nAnn,Di,2\n,Ed,3\nBob,Ed,1\nBob,Cy,2\nBob,Flo,3\n", STEWARDS
    assert "cell A4" in problems(*files)[0].message
    assert meaning(fixed(files, "An empty cell means the name above").depot) == meaning(tiny())
    assert said(fixed(files, "Leave this row out"))[0] == [1, 2, 0, 0]


def test_reading_follows_the_description_however_unlikely():
    backwards = LayoutOverride(columns={at: Column(Role.CHOICE, 4 - at, confirmed=True) for at in (1, 2, 3)})
    reading = read("Name,Choice 1,Choice 2,Choice 3\nAnn,Cy,Di,Ed\nBob,Ed,,\n", STEWARDS, tables={"a.csv": backwards})
    assert said(reading) == [[3, 2, 1, 0], [0, 0, 3, 0]]


def test_too_many_people_are_refused_before_anyone_is_looked_up(monkeypatch):
    monkeypatch.setattr(reading_steps, "find_people", None)
    with pytest.raises(InputError, match="110,000 people"):
        read("Name,Order\nAnn," + ";".join(["Cy", *(f"S{n}" for n in range(115_000))]), "Name,Ann\nCy,1\n")


@pytest.mark.parametrize("filler", ["-", " ", "(", "[ - ", "1", "a", "a ", ", ", "1.", "a@", "王"])
def test_long_runs_in_a_header_or_a_cell(filler):
    """With a quadratic pattern, each of these would take many minutes."""
    run = "Cy" + filler * (150_000 // len(filler)) + "x)"
    for rows in ([["Name", run, "Di"], ["Ann", 1, 2]], [["Name", "Order"], ["Ann", run], [run, "Cy"]]):
        with contextlib.suppress(InputError):
            assert max(map(len, read(writers.text(rows), STEWARDS).depot.stewards)) <= LONGEST_NAME
