from crewmatch import Rule
from crewmatch.examples import EXAMPLES
from crewmatch.model.criteria import Criterion
from tests.depots import tiny
from tests.model.test_criteria import RANKED, STAFF
from tests.ui.visitor import Visitor


def order(visitor):
    return visitor.app.get("dataframe")[0].value.to_numpy().tolist()


def test_criteria_are_picked_and_show_one_persons_order_at_once():
    visitor = Visitor(STAFF).open("preferences", "Criteria").click("Add a criterion").click("Add a criterion")
    assert visitor.set("number_input", "criterion_weight_1", 2).session.depot == RANKED
    assert order(visitor)[1] == ["Di", "2nd by criteria: same base, 2 years"]
    visitor.set("toggle", "own_criteria", True).set("selectbox", "criterion_prefer_2", "lower")
    assert order(visitor)[0][0] == "Di"
    assert Visitor(link=visitor.click("drop_3").link).session.depot.criteria[2:] == (
        Criterion("chief", "Years", "lower", person="Ann"),
    )
    assert visitor.set("toggle", "own_criteria", False).session.depot == RANKED


def test_without_columns_the_tab_says_what_to_do():
    assert "need a staff list" in Visitor(tiny()).open("preferences", "Criteria").text


def test_a_balance_rule_is_picked_beside_the_spread_and_its_cost_can_be_asked():
    visitor = Visitor(EXAMPLES["criteria"].build()).open("solve").click("Solve").open("rules", "Rules")
    visitor.set("segmented_control", "kind", "average").set("selectbox", "rule_column", "Years")
    visitor.set("number_input", "From", 2).set("number_input", "To", 7)
    assert "0 of 24 teams would break this rule" in visitor.text
    visitor.set("segmented_control", "kind", "limit").set("selectbox", "rule_label", "North")
    assert visitor.set("number_input", "rule_most", 3).click("Add rule").session.depot.rules[1] == Rule(
        "limit", "North", count=3
    )
    assert "It costs no wishes. It adds nothing to the rank total." in visitor.click("What does it cost?").text


def test_how_sure_leads_with_the_cost(visitor):
    visitor.click("Solve").open("what-if", "How sure?").set("segmented_control", "amount", 0)
    assert "typically cost 0.0%, and at worst 0.0%" in visitor.click("Test this plan").text
    assert "no close calls" in visitor.text
    visitor.set("segmented_control", "amount", 3).click("Test this plan")
    assert "Runner-up team" in visitor.app.dataframe[0].value
    assert "proved best" in visitor.set("selectbox", "Plan", "Stable").text
