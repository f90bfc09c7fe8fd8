import pytest

from crewmatch import InputError
from tests.depots import tiny
from tests.files import writers
from tests.files.asking import CHIEFS, STAFF, STEWARDS, problems
from tests.files.writers import read


@pytest.mark.parametrize(
    ("chiefs", "expected"),
    [
        ("Name,Cy,Di,Ed,Flo\nAnn,1,top,3,4\nBob,2,4,1,?\n", ["cell C2", "Ann", "'top'", "cell E3"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4\n,2,4,1,3\nBob,1,2,3,4\n", ["cell A3", "no name"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4,5\nBob,2,4,1,3\n", ["cell F1", "needs a name"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4\nBob,2,4,1,3\nann,4,3,2,1\n", ["A2 and A4", "staff number"]),
        ("Name,Cy,Di,Ed,Flo,Cy\nAnn,1,2,3,4,5\nBob,2,4,1,3,5\n", ["Cy twice", "cell F2"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,0,1,2,3\nBob,1,3,0,2\n", ["cell B2", "scores"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,9,7,7,3\nBob,5,2,8,4\n", ["scores"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,4,3,3,2\nBob,2,2,4,3\n", ["scores"]),
        ("Points: higher is better\n" + CHIEFS, ["higher is better", "Are they scores?"]),
        ("Name,Cy,Di,Ed,Florence\nAnn,1,2,3,4\nBob,2,4,1,3\n", ["'Florence'", "'Flo'"]),
        ("Name,1st,2nd\nAnn,Cy,Bob\nBob,Ed,Cy\n", ["'Bob' is a chief"]),
        ('Name,Cy,Di,Ed,Flo\n"Ann,1,2,3,4\nBob,2,4,1,3\n', ["line 2", "quote"]),
        ("Name,Cy,Di,Ed,Flo\nZoë Ébène,1,2,3,4\n".encode() + b"B\xe9,2,4,1,3\n", ["line 3", "UTF-8"]),
        ("Cy,Di,Ed,Flo\n1,2,3,4\n2,4,1,3\n", ["no column says who answered"]),
        (" \n,,\n", ["a.csv is empty"]),
        (STEWARDS, ["same table"]),
        (STEWARDS.replace("Cy,1,2", "Cy,2,1"), ["same people"]),
        (writers.xlsx({"A": [["Name", "Cy", "Di"], ["Ann", 1, "#REF!"], ["Bob", "=1+1", 1]]}, True), ["#REF!", "=1+1"]),
    ],
)
def test_ambiguous_files_say_where_and_why(chiefs, expected):
    with pytest.raises(InputError) as caught:
        read(chiefs, STEWARDS)
    assert [words for words in ["a.csv", *expected] if words not in str(caught.value)] == []


def test_problems_in_both_files_are_reported_at_once():
    found = problems(CHIEFS.replace("Ann,1", "Ann,?"), STEWARDS.replace("Di,1", "Di,??"))
    assert [problem.message[:5] for problem in found] == ["a.csv", "b.csv"]


def test_a_staff_list_is_not_read_as_preferences():
    with pytest.raises(InputError, match="is a staff list"):
        read(STAFF)
    assert read(STAFF, CHIEFS).depot.by_chiefs == tiny().by_chiefs


@pytest.mark.parametrize(
    "stewards", ["Name,Wish\nCy,Chief 1\nDi,Chief 2\n", "Name,Role,Wish\nCy,Steward,Chief 1\nDi,Steward,Chief 2\n"]
)
def test_preferences_are_not_read_as_a_staff_list(stewards):
    assert read("Name,Cy,Di\nChief 1,1,2\nChief 2,2,1\n", stewards).depot.by_stewards.said.tolist() == [[1, 0], [0, 1]]
