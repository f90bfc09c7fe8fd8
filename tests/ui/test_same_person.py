import pytest

from crewmatch import Depot, Rule
from crewmatch.model import edits
from crewmatch.model.roll import Roll
from crewmatch.model.staff import Person
from crewmatch.store import voters
from crewmatch.ui.panels.staff import same_person
from crewmatch.ui.panels.staff.table import with_cells
from tests.ballots.depot import Polled
from tests.ui.visitor import Visitor

NAME, NUMBER, EMAIL = (1, 0), (1, 2), (1, 3)
CY = ("steward", "Cy")


def depot():
    people = [Person("chief", "Ann"), Person("steward", "Cy", "11", "cy@example.org"), Person("steward", "Di")]
    return edits.add_rules(edits.with_list(Depot.from_people(people), *CY, ["Ann"], []), [Rule("pin", "Cy", "Ann")])


@pytest.mark.parametrize(
    ("cells", "with_ballots", "without_ballots"),
    [
        ({NAME: "Zed", NUMBER: "12"}, [CY], [CY]),
        ({NAME: "Zed"}, [CY], []),
        ({NUMBER: "12"}, [CY], []),
        ({NAME: "CY"}, [], []),
        ({EMAIL: "c@example.org"}, [], []),
        ({(2, 2): "13"}, [], []),
    ],
)
def test_a_replaced_name_or_number_is_asked_about(cells, with_ballots, without_ballots):
    session, change = Polled(depot()).session, with_cells(depot(), cells, {})
    assert same_person.in_doubt(session, change) == with_ballots
    session.set_roll(Roll())
    assert same_person.in_doubt(session, change) == without_ballots


def test_a_newcomer_in_a_leavers_row_has_nothing_of_theirs():
    change = with_cells(depot(), {NAME: "Zed"}, {}, [CY])
    assert CY not in change.stayed
    assert change.depot.stewards == ("Zed", "Di")
    assert change.depot.person("steward", "Zed") == Person("steward", "Zed")
    assert change.depot.silent("steward") == ["Zed", "Di"]
    assert change.depot.rules == ()


@pytest.mark.parametrize("is_same_person", [False, True])
def test_an_uploaded_list_passes_a_slip_to_a_new_name_under_the_same_number_only_if_the_manager_says_so(is_same_person):
    polled, staff = Polled(depot()), "Name,Role,Staff number\nAnn,Chief,\nZed,Steward,11\nDi,Steward,\n"
    code = polled.code("Cy")
    visitor = Visitor(link={"depot": polled.id}).open("staff", "Upload").upload(0, "june.csv", staff)
    if is_same_person:
        visitor.set("selectbox", "Cy is now", "Zed")
    assert "Zed" in visitor.click("Use this list").session.depot.stewards
    assert (voters.find(polled.path, code) is not None) == is_same_person


def test_a_staff_list_that_shares_only_a_number_with_the_open_example_becomes_a_new_depot():
    visitor = Visitor(link={})
    number = visitor.session.depot.person("chief", visitor.session.depot.chiefs[0]).number
    visitor.open("staff", "Upload").upload(0, "june.csv", f"Name,Role,Staff number\nAnn,Chief,{number}\nCy,Steward,7\n")
    assert "These are other people" in visitor.text


def test_a_list_of_strangers_with_a_like_name_can_become_a_new_depot_without_questions():
    people = [Person("chief", "何志强", "11"), Person("steward", "蔡磊", "12")]
    visitor = Visitor(link={"depot": Polled(Depot.from_people(people)).id}).open("staff", "Upload")
    visitor.upload(0, "june.csv", "Name,Role,Staff number\n曾志强,Chief,21\n赵磊,Steward,22\n")
    assert "Nobody here is clearly in the open depot" in visitor.text
    assert visitor.click("Start a new depot from this list").session.workspace.name == "june"
