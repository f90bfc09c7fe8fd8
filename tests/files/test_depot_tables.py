import pytest

from crewmatch import InputError, Rule, Size
from crewmatch.files.cells.source import Source
from crewmatch.files.reading import read_tables
from crewmatch.files.tables.roster import read_roster
from crewmatch.files.tables.rule_words import rule_kind
from crewmatch.model.depot import Depot
from crewmatch.model.rules import KINDS
from tests.depots import tiny


def with_table(kind, text, depot=None):
    return read_tables(depot or tiny(), {kind: Source("t.csv", text.encode())})[0]


def roster(text):
    return read_roster(Source("t.csv", text.encode()), tiny())


@pytest.mark.parametrize(
    "text",
    [
        "chief,size\nAnn,1\nBob,2-3\n",
        "Ann,1\nBob,2 to 3\n",
        "Spring\n\nCapacity;Leader\n1.0; ANN\n2～3;bob\n",
        "Crew,How many\nAnn,1\nBob,2-3\nTotal,4\n",
        "chief,carriages,stewards needed\nAnn,8,1\nBob,16,2-3\n",
        "列车长,现有人数,最多人数,最少人数\nAnn,4,1,1\nBob,4,3,2\n",
        "chief,min,max\nAnn,1,1\nBob,2,3\n",
        "列车长,人数\nAnn,1人\nBob,2至3\n",
    ],
)
def test_sizes(text):
    assert with_table("sizes", text).sizes == {"Ann": Size(1, 1), "Bob": Size(2, 3)}


@pytest.mark.parametrize(
    "text",
    [
        "steward,skills\nCy,first aid; English\nDi,\nEd,English\n",
        "Cy,first aid,English\nEd,English\n",
        "steward,skill\nCy,first aid\nCy,English\nEd,English\n",
        "Name,first aid,English,Notes\nCy,x,yes,new\nDi,no,,\nEd,,1,\n",
    ],
)
def test_skills(text):
    assert with_table("skills", text).skills == {"Cy": ("first aid", "English"), "Ed": ("English",)}


@pytest.mark.parametrize(
    "text",
    [
        "rule,who,with\npin,Cy,Ann\napart,Di,Ed\nabsent,Bob,\nrequire,first aid,2\n",
        "PIN,ann,cy\nkeep apart,Di,Ed\nleave,Bob\nrequire,first aid,2.0\n",
        "Our rules\n\nWith;Who;Rule;Why\nAnn;Cy;pin;asked\nEd;Di;apart;\n;Bob;absent;ill\n2;first aid;require;\n",
        "规则,人员,对象\n固定,Cy,Ann\n分开,Di,Ed\n请假,Bob,\n要求,first aid,2\n",
    ],
)
def test_rules(text):
    assert with_table("rules", text).rules == (
        Rule("pin", "Cy", "Ann"),
        Rule("apart", "Di", "Ed"),
        Rule("absent", "Bob", "chief"),
        Rule("require", "first aid", count=2),
    )


@pytest.mark.parametrize(
    ("kind", "text", "said"),
    [
        ("sizes", "chief,size\nAnne,2\nBob,many\n", ["cell A2", "Did you mean 'Ann'", "cell B3"]),
        ("sizes", "chief,size\nAnn,2026-02-05\n", ["date"]),
        ("sizes", "chief,size\nAnn,2\nAnn,3\n", ["already"]),
        ("rules", "rule,who,with\nglue,Cy,Di\npin,Cy,Di\napart,Cy,cy\n", ["'glue'", "not a chief", "twice"]),
        ("rules", "pinn,Cyy,Anne\npin,Di,Ann\n", ["'pinn'"]),
        ("rules", "rule,who,with\ntogether,Cy,Di,Ed\nabsent,Cy,Di\n", ["row for each pair", "one person"]),
        ("rules", "rule,who,with\nrequire,first aid,some\n", ["cell C2"]),
        ("skills", "Name,first aid\nCy,2025-01-01\nDi,yes\nEd,expired\n", ["'2025-01-01'", "'expired'"]),
        ("skills", "Cyy,first aid\nDi,first aid\n", ["Did you mean 'Cy'"]),
    ],
)
def test_bad_tables_say_where(kind, text, said):
    with pytest.raises(InputError) as caught:
        with_table(kind, text)
    assert [words for words in ["t.csv", *said] if words not in str(caught.value)] == []


def test_an_absence_must_say_which_side_when_both_have_the_name():
    depot = Depot.from_names(["1", "2"], ["1", "2", "3"])
    with pytest.raises(InputError, match="both a chief and a steward"):
        with_table("rules", "rule,who,with\nabsent,1,\n", depot)
    assert with_table("rules", "rule,who,with\nabsent,1,chief\n", depot).absent == {("chief", "1")}


@pytest.mark.parametrize(
    "text",
    [
        "steward,chief\nCy,Ann\nDi,Ann\nEd,Bob\nFlo,\n",
        "Ann,Cy\nAnn,Di\nBob,Ed\nReserve,Flo\n",
        "Chief,Steward 1,Steward 2\nAnn,Cy,Di\nBob,Ed,\nReserve,Flo,\n",
        "Chief,Members\nAnn,Cy; Di\nBob,Ed\n,Flo\n",
    ],
)
def test_rosters(text):
    assert roster(text) == ({"Cy": "Ann", "Di": "Ann", "Ed": "Bob", "Flo": None}, [])


def test_a_roster_with_each_chief_written_once():
    teams, notes = roster("chief,steward\nAnn,Cy\n,Di\nBob,Ed\n,Flo\n")
    assert teams == {"Cy": "Ann", "Di": "Ann", "Ed": "Bob", "Flo": "Bob"}
    assert "chief above" in notes[0]


def test_a_status_and_a_count_in_columns_of_their_own():
    depot = with_table("rules", "rule,who,with,count,status\npin,Cy,Bob,,off\nrequire,first aid,,2,on\n")
    assert depot.rules == (Rule("pin", "Cy", "Bob", on=False), Rule("require", "first aid", count=2))


def test_a_roster_notes_leavers_and_arrivals_but_asks_about_slips():
    teams, notes = roster("steward,chief\nCy,Ann\nDi,Zebedee\nQuentin,Bob\nEd,Bob\n")
    assert teams == {"Cy": "Ann", "Di": None, "Ed": "Bob"}
    assert "Zebedee and Quentin" in notes[0]
    assert "Flo" in notes[1]
    with pytest.raises(InputError, match="Did you mean 'Flo'"):
        roster("steward,chief\nCy,Ann\nFloo,Bob\n")
    with pytest.raises(InputError, match="two teams"):
        roster("steward,chief\nCy,Ann\nCy,Bob\n")


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_rule_is_recognised_by_its_own_name(kind):
    assert rule_kind(kind) == kind
