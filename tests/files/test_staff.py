from dataclasses import replace

import pytest

from crewmatch import Depot, InputError, Rule, Size
from crewmatch.exports.excel import staff_workbook
from crewmatch.files.cells.source import Source
from crewmatch.files.reading import read_tables
from crewmatch.files.tables import turnover
from crewmatch.files.tables.roster import read_roster
from crewmatch.files.tables.staff import read_staff_file
from crewmatch.model import edits
from crewmatch.model.staff import Person
from tests.depots import tiny
from tests.files import writers

NAMESAKES = "Staff no.,Name,Role\n1,Ann,Chief\n2,Bob,Chief\n11,Li Na,Steward\n12,Li Na,Steward\n13,Cy,Steward\n"


def listed(content):
    return read_staff_file(Source("staff.csv", content.encode() if isinstance(content, str) else content))[0]


@pytest.mark.parametrize(
    "content",
    [
        "Name,Role,Staff number\nAnn Lee,chief,07\nCy Oh,steward,11\n",
        "Crew list for May\n\nEmployee ID;Job;Full name\n07;Chief stewardess;Ann Lee\n11;Attendant;Cy Oh\nTotal: 2\n",
        "序号,工号,姓名,岗位\n1,07,Ann Lee,列车长\n2,11,Cy Oh,列车员\n".encode("gbk"),
        "No.,Surname,First name,Position,ID\n1,Lee,Ann,C,07\n2,Oh,Cy,S,11\n",
        "Name,Chief?,Staff #\nAnn Lee,yes,07\nCy Oh,,11\n",
        "07,Ann Lee,Chief\n11,Cy Oh,Steward\n",
        "ID,Name,Surname,Role\n07,Ann,Lee,Chief attendant\n11,Cy,Oh,Cabin crew\n",
        "ID,Name,First name,Role\n07,Lee,Ann,Chief\n11,Oh,Cy,Steward\n",
        "ID,Name,Surname,Role\n07,Ann Lee,Lee,Chief\n11,Cy Oh,Oh,Steward\n",
        "Base,Name of employee,Post,Staff no\nYork,Ann Lee,Chief,07\nHull,Cy Oh,Steward,11\n",
        "Employee ID,Preferred name,Legal name,Job\n07,Annie,Ann Lee,Chief\n11,Cy,Cy Oh,Steward\n",
        "ID,Name,Previous role,Current role\n07,Ann Lee,Steward,Chief\n11,Cy Oh,Chief,Team member\n",
        "ID,Name,Role\n99,e.g. Jo Smith,Steward\n07,Ann Lee,Chief\n11,Cy Oh,Steward\n",
        "Chiefs,Staff no,,Stewards,Staff no\nAnn Lee,07,,Cy Oh,11\n",
        "名单\n工号,列车员,工号,列车长\n11,Cy Oh,07,Ann Lee\n",
        "York North,07,Ann Lee,Chief\nYork North,11,Cy Oh,Steward\n",
        writers.xlsx({"Chiefs": [["Name", "ID"], ["Ann Lee", "07"]], "Stewards": [["Name", "ID"], ["Cy Oh", 11]]}),
    ],
)
def test_ordinary_lists_give_the_same_people(content):
    depot = listed(content)
    assert [(person.side, person.name, person.number) for person in depot.staff.values()] == [
        ("chief", "Ann Lee", "07"),
        ("steward", "Cy Oh", "11"),
    ]


def test_a_column_for_each_side_may_be_of_any_length():
    depot = listed("Chiefs,Stewards\nAnn,Cy\nBob,Di\n,Ed\n")
    assert depot.chiefs == ("Ann", "Bob")
    assert depot.stewards == ("Cy", "Di", "Ed")
    assert depot.own_columns == ()


def test_sizes_skills_and_own_columns_are_kept_and_read_back():
    depot = listed(
        "Name,Role,Team size,Skills,Base,Base,E-mail\nAnn,Chief,2-3,English,N,1,a@x.org\nCy,Steward,,a; b,S,,\n"
    )
    assert depot.sizes == {"Ann": Size(2, 3)}
    assert depot.skills == {"Cy": ("a", "b")}
    assert depot.person("chief", "Ann") == Person(
        "chief", "Ann", "", "a@x.org", {"Base": "N", "Base (F)": "1"}, ("English",)
    )
    assert listed(staff_workbook(depot)) == depot


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Name,Base\nAnn,N\nCy,S\n", "no column says who is a chief"),
        ("Base,Years\nN,3\nS,4\n", "no column holds the people's names"),
        ("Name,Role\nAnn,Chief\nCy,Driver\n", "row 3.*Cy has the role 'Driver'"),
        ("Name,Role\nAnn,Chief\nCy,Steward\nDi,Deputy chief\n", "Di has the role 'Deputy chief'"),
        ("Name,Role\nAnn,Chief\nCy,Steward\nDi,Head steward\n", "Di has the role 'Head steward'"),
        ("Who,Does\nDi,Driver\nAnn,Chief\nCy,Steward\nEd,Steward\n", "Di has the role 'Driver'"),
        ("Name,Job title\nAnn,Train manager\nCy,Host\nDi,Host\n", "Cy and Di have the role 'Host'"),
        ("Colleague,Position\nAnn,Train manager\nCy,Host\nDi,Host\n", "Cy and Di have the role 'Host'"),
        ("Name,Role\nAnn,Chief\nCy,Steward\nDi,\n", "Di has no role"),
        ("Name,Role\nAnn,Chief\nCy,Steward\ncy,Steward\n", "Give each a staff number"),
        ("Name,Role,ID\nAnn,Chief,1\nCy,Steward,2\nDi,Steward,2\n", "Di has the staff number 2, and so has Cy"),
        ("Name,Role,Size\nAnn,Chief,many\nCy,Steward,\n", "cell C2"),
        ("Name,Role\nAnn,Chief\n", "lists no stewards"),
        ("Chiefs,Stewards\nAnn,Cy\nAnn,Di\n", "more than one chief is called Ann"),
    ],
)
def test_unclear_lists_say_where_and_why(content, said):
    with pytest.raises(InputError, match=said):
        listed(content)


def test_only_namesakes_are_shown_with_their_number():
    assert listed(NAMESAKES).stewards == ("Li Na (11)", "Li Na (12)", "Cy")


def test_other_tables_name_people_by_number_and_ask_about_namesakes():
    def read(kind, text):
        return read_tables(listed(NAMESAKES), {kind: Source(f"{kind}.csv", text.encode())})[0]

    assert read("rules", "rule,who,with\npin,12,2\napart,11 Li Na,Cy (13)\n").rules == (
        Rule("pin", "Li Na (12)", "Bob"),
        Rule("apart", "Li Na (11)", "Cy"),
    )
    assert read("skills", "Staff number,Name,Skills\n12,Li Na,first aid\n").skills == {"Li Na (12)": ("first aid",)}
    roster, _ = read_roster(Source("r.csv", b"steward,chief\n11,Ann\nLi Na (12),2\n13,\n"), listed(NAMESAKES))
    assert roster == {"Li Na (11)": "Ann", "Li Na (12)": "Bob", "Cy": None}
    for rule in "pin,Li Na,Ann", "absent,Li Na,":
        with pytest.raises(InputError, match=r"could be Li Na \(11\) or Li Na \(12\)"):
            read("rules", f"rule,who,with\n{rule}\n")


def taken_in(depot, content):
    new = listed(content)
    compared = turnover.compare(depot, new)
    return turnover.take_in(depot, new, compared.stayed), compared.doubts


def answers(depot, side):
    return {name: list(ranks) for name, ranks in writers.answers(depot, side).items()}


def test_next_months_list_keeps_answers_through_a_change_of_name():
    depot = edits.with_list(listed(NAMESAKES), "chief", "Ann", ["Cy", "Li Na (11)", "Li Na (12)"], [])
    depot = replace(edits.with_list(depot, "steward", "Cy", ["Bob"], []), rules=(Rule("pin", "Cy", "Ann"),))
    change, doubts = taken_in(
        depot, "ID,Name,Role\n14,Di,Steward\n13,Cy Oh,Steward\n12,Li Na,Steward\n2,Bob,Chief\n1,Ann,Chief\n"
    )
    assert answers(change.depot, "chief") == {"Ann": ["Cy Oh", "Li Na"], "Bob": []}
    assert answers(change.depot, "steward") == {"Li Na": [], "Cy Oh": ["Bob"], "Di": []}
    assert change.depot.rules == (Rule("pin", "Cy Oh", "Ann"),)
    assert change.renamed == {("steward", "Li Na (12)"): "Li Na", ("steward", "Cy"): "Cy Oh"}
    assert doubts == {}


def test_a_first_list_finds_people_by_name_and_keeps_what_it_has_no_column_for():
    depot = tiny(sizes={"Ann": Size(1, 3)}, skills={"Cy": ("first aid",)})
    rows = ["1,Ann,Chief", "2,Bob,Chief", "3,Cy,Steward", "4,Di,Steward", "5,Ed,Steward", "6,Flo,Steward"]
    change, doubts = taken_in(depot, "\n".join(["ID,Name,Role", *rows[::-1]]))
    assert replace(change.depot, staff={}, has_staff_list=False) == depot
    assert doubts == {}
    assert change.depot.person("steward", "Flo").number == "6"


def test_answers_never_pass_to_a_namesake_or_a_renumbered_colleague_unasked():
    depot = Depot.from_lists({"Ann": ["Li Na"], "Bob": []}, {"Li Na": ["Ann"], "Cy": []})
    assert taken_in(depot, NAMESAKES)[1] == {("steward", "Li Na"): ["Li Na (11)", "Li Na (12)"]}
    change, doubts = taken_in(listed(NAMESAKES), NAMESAKES.replace("1,Ann", "2,Ann").replace("2,Bob", "1,Bob"))
    assert doubts == {("chief", "Ann"): ["Ann", "Bob"], ("chief", "Bob"): ["Bob", "Ann"]}
    assert change.renamed == {}


PADDED = "ID,Name,Role\n001,Ann,Chief\n002,Bob,Chief\n011,Li Na,Steward\n012,Li Na,Steward\n013,Cy,Steward\n"


def test_a_list_whose_numbers_lost_their_zeros_has_the_same_people():
    depot = edits.with_list(listed(PADDED), "chief", "Ann", ["Li Na (012)", "Cy"], [])
    change, doubts = taken_in(depot, NAMESAKES.replace("Cy", "Cy Oh"))
    assert answers(change.depot, "chief")["Ann"] == ["Li Na (012)", "Cy Oh"]
    assert doubts == {}
    assert change.depot.person("steward", "Cy Oh").number == "013"
    assert taken_in(listed(NAMESAKES), PADDED)[0].depot == listed(PADDED)


def test_a_joiner_with_a_leavers_number_but_for_its_zeros_is_someone_else():
    depot = listed("ID,Name,Role\n1,Ann,Chief\n007,Cy,Steward\n")
    assert turnover.compare(depot, listed("ID,Name,Role\n1,Ann,Chief\n7,Di,Steward\n")).stayed == {
        ("chief", "Ann"): "Ann"
    }
