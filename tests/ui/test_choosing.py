from dataclasses import replace

from crewmatch import Depot, Rule
from crewmatch.examples import EXAMPLES
from crewmatch.model import edits
from tests.depots import tiny
from tests.ui.visitor import Visitor

SHORT = EXAMPLES["realistic"].build()


def uses(visitor):
    return [button.key for button in visitor.app.button if (button.key or "").startswith("use_")]


def test_short_lists_open_on_wishes_and_a_choice_survives_a_refresh():
    visitor = Visitor(SHORT).open("solve").click("Solve")
    assert "We suggest **Most wishes granted**" in visitor.text
    assert Visitor(link=visitor.link).session.shown.plan.settings.method == "wishes"
    assert visitor.click("use_stable").app.title[0].value == "Teams"
    assert Visitor(link=visitor.link).session.shown.plan.settings.method == "stable"


def test_long_lists_open_on_best_and_identical_plans_appear_once():
    visitor = Visitor(tiny()).open("solve").click("Solve")
    assert visitor.session.shown.name == "Best overall"
    assert uses(visitor)[0] == "use_best"
    assert len(uses(visitor)) == len({str(named.plan.teams) for named in visitor.session.plans[:5]}) < 5


def test_a_method_with_no_plan_does_not_spoil_the_others():
    depot = Depot.from_lists({"Ann": ["Cy", "Di"], "Bob": ["Cy", "Di"]}, {"Cy": ["Ann", "Bob"], "Di": ["Ann", "Bob"]})
    visitor = Visitor(replace(depot, rules=(Rule("forbid", "Di", "Bob"),))).open("solve").click("Solve")
    assert "No plan from Stable" in visitor.text
    assert len(visitor.session.plans) == 5
    assert len(visitor.app.error) == 0


def test_repeated_solves_do_not_bury_the_selector():
    visitor = Visitor(tiny()).open("solve").click("Solve").click("Solve")
    assert len(visitor.session.plans) == 6
    for weight in 10, 20, 50:
        visitor.set("slider", "weight", weight).click("Solve")
    assert len(visitor.open("teams").find("selectbox", "Plan").options) == 5
    earlier = visitor.session.plans[12]
    assert visitor.click(f"show_{earlier.id}").session.shown.plan.settings.percent == 20


def test_equal_say_is_one_click(visitor):
    assert "A chief's choice counts 3.3 times as much" in visitor.open("solve").text
    assert "count about the same" in visitor.click("Equal say").text
    assert visitor.session.settings.chief_weight == 0.23


def test_the_headline_stands_beside_random_teams_until_there_is_a_roster():
    visitor = Visitor(SHORT).open("teams").click("Solve")
    assert visitor.app.metric[0].label == "Stewards with a wish"
    assert visitor.app.metric[0].delta.startswith("At random")
    granted = visitor.app.metric[0].value.split()[0]
    assert all(name in visitor.text for name in visitor.session.shown.plan.audit.without_wish["steward"])
    visitor.click("Mark as current").set("selectbox", "Plan", "Stable")
    assert visitor.app.metric[0].delta == f"Today: {granted}"


def test_a_replan_keeps_the_aim_of_its_start():
    visitor = Visitor(SHORT).open("teams").click("Solve").open("what-if", "Replan")
    assert visitor.click("Replan").session.shown.plan.settings.method == "wishes"
    visitor.set("selectbox", "Start from", "Best overall")
    assert visitor.click("Replan").session.shown.plan.settings.method == "best"


def test_answers_that_need_a_look_are_pointed_out():
    depot = edits.with_list(edits.with_list(tiny(), "chief", "Ann", ["Cy"], []), "chief", "Bob", [], ["Cy", "Di", "Ed"])
    text = Visitor(depot).open("preferences").text
    assert "Ann names only Cy" in text
    assert "Bob rules out 3 of 4 stewards" in text


def test_a_plan_from_no_answers_says_so():
    visitor = Visitor(Depot.from_names(["Ann", "Bob"], ["Cy", "Di"])).open("solve").click("Solve")
    assert "these teams follow nobody's wishes" in visitor.text
    assert "these teams follow nobody's wishes" in visitor.open("teams").text


def test_a_new_rule_does_not_disown_a_method_that_ran_before_it():
    visitor = Visitor(tiny()).open("solve").click("Solve")
    visitor.session.edit(edits.add_rules(visitor.session.depot, [Rule("apart", "Cy", "Di")]), "the rule")
    assert "did not run" not in visitor.run().text
    assert "Stable cannot keep this depot's rules, and did not run" in visitor.click("Solve").text
