import pytest

from crewmatch import Rule
from crewmatch.model.rules import KINDS
from tests.depots import tiny
from tests.ui.visitor import Visitor


def test_the_form_offers_every_kind_of_rule():
    assert len(Visitor(tiny()).open("rules", "Rules").find("segmented_control", "kind").options) == len(KINDS)


@pytest.mark.parametrize(
    ("rule", "picks"),
    [
        (Rule("pin", "Cy", "Ann"), {"rule_steward": "Cy", "rule_chief": "Ann"}),
        (Rule("apart", "Cy", "Di"), {"rule_steward": "Cy", "rule_other": "Di"}),
        (Rule("require", "first aid", count=1), {"rule_skill": "first aid"}),
    ],
)
def test_a_rule_is_picked_and_added(rule, picks):
    visitor = Visitor(tiny(skills={"Cy": ("first aid",), "Di": ("first aid",)})).open("rules", "Rules")
    visitor.set("segmented_control", "kind", rule.kind)
    for key, value in picks.items():
        visitor.set("selectbox", key, value)
    assert visitor.click("Add rule").session.depot.rules == (rule,)


def test_priority_is_added_seen_in_one_box_and_removed():
    visitor = Visitor(tiny(rules=(Rule("priority", "Ann"), Rule("priority", "Di")))).open("rules", "Rules")
    visitor.find("segmented_control", "kind").set_value("priority")
    visitor.run().find("selectbox", "rule_priority").set_value(("steward", "Flo"))
    visitor.run().click("Add rule")
    box = visitor.find("multiselect", "priority")
    assert box.value == [("chief", "Ann"), ("steward", "Di"), ("steward", "Flo")]
    box.set_value([("steward", "Flo")])
    assert visitor.run().session.depot.with_priority == {("steward", "Flo")}
    assert visitor.click("Remove all").session.depot.rules == ()
