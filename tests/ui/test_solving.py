import pytest

from crewmatch import Rule, Size
from crewmatch.examples import EXAMPLES
from tests.depots import tiny
from tests.ui.visitor import Visitor

OWN_SIZES = {"Ann": Size(1, 1), "Bob": Size(3, 3)}


def test_where_every_chief_has_a_size_the_control_says_so_and_offers_one_for_all():
    visitor = Visitor(tiny(team_size=Size(2, 2), sizes=OWN_SIZES)).open("solve")
    assert "Every chief has a team size of their own" in visitor.text
    assert visitor.find("number_input", "Stewards").disabled
    visitor.click("Use one size for all")
    assert not visitor.find("number_input", "Stewards").disabled
    assert visitor.session.depot == tiny(team_size=Size(2, 2))
    assert visitor.open("staff").click("Undo").session.depot.sizes == OWN_SIZES


def test_the_control_is_unused_too_when_the_only_chief_without_a_size_is_absent():
    depot = tiny(sizes={"Ann": Size(4, 4)}, rules=(Rule("absent", "Bob"),))
    assert Visitor(depot).open("solve").find("segmented_control", "size_mode").disabled


def test_without_own_sizes_nothing_is_offered(visitor):
    assert "Use one size for all" not in [button.label for button in visitor.open("solve").app.button]


@pytest.mark.parametrize(
    ("size", "outcome"),
    [(1, "2 of the 4 stewards will be in reserve."), (2, "Every steward gets a place."), (3, "2 seats will stay")],
)
def test_the_control_says_what_a_size_leaves_over(size, outcome):
    assert outcome in Visitor(tiny(team_size=Size(size, size))).open("solve").text


def test_the_dashboard_opens_on_the_realistic_example_whose_teams_follow_the_control():
    visitor = Visitor(link={}).open("solve")
    assert visitor.session.depot == EXAMPLES["realistic"].build()
    assert visitor.session.settings == EXAMPLES["realistic"].settings
    assert "6 chiefs have a size of their own" in visitor.text
    assert "38 of the 152 stewards will be in reserve." in visitor.set("number_input", "Stewards", 3).text


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_link_opens_each_example_by_name(name):
    assert Visitor(link={"example": name}).session.example == name
