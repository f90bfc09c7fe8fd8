from dataclasses import replace
from itertools import permutations

import pytest

from crewmatch import Depot, Rule, Size, random_depot
from crewmatch.analysis import experiments, wishes
from crewmatch.analysis.tradeoff import optimal_plans
from crewmatch.examples import EXAMPLES
from crewmatch.exports import cards, choice_bars
from crewmatch.model import staffing
from crewmatch.model.staff import Person
from crewmatch.solvers.methods import METHODS
from crewmatch.workflow import replans
from crewmatch.workflow.results import ResultKey
from tests.depots import awkward, real_depot, tiny
from tests.ui.visitor import TABS, Visitor

DEPOTS = {
    "rules": EXAMPLES["rules"].build(),
    "realistic": EXAMPLES["realistic"].build(),
    "criteria": EXAMPLES["criteria"].build(),
    "awkward": awkward(),
    "one pair, no answers": Depot.from_names(["A"], ["B"]),
    "no seats": tiny(team_size=Size(0, 0)),
    "vacancies": tiny(team_size=Size(9, 9)),
    "large": random_depot(160, 480),
}


@pytest.mark.parametrize("name", DEPOTS)
def test_every_page_draws_before_and_after_solving(name):
    visitor = Visitor(DEPOTS[name])
    for page in TABS:
        assert visitor.open(page).app.title
    assert "no plan for this depot yet" in visitor.open("teams").text
    proved = "Proved: no plan leaves fewer" if DEPOTS[name].colleagues else "Proved optimal"
    assert proved in visitor.click("Solve").text
    for page, tabs in TABS.items():
        for tab in tabs or [None]:
            assert not visitor.open(page, tab).app.error


def test_one_click_fills_all_three_result_pages(visitor):
    assert visitor.click("Solve").app.title[0].value == "Teams"
    assert [named.name for named in visitor.session.plans] == [
        METHODS[name].title for name in ("best", "wishes", "stable", "fair", "ga", "paper-ga")
    ]
    assert len(visitor.open("satisfaction").app.get("plotly_chart")) == 1
    assert len(visitor.open("convergence").app.get("plotly_chart")) == 2


def test_settings_reach_the_solver_and_survive_a_page_switch(visitor):
    visitor.open("solve").set("number_input", "Stewards", 2).set("slider", "weight", 30)
    visitor.set("number_input", "Generations", 7).set("number_input", "Mutation", 0.2).click("Solve")
    run = visitor.session.plans[-2]
    assert run.name == "Genetic algorithm, mutation 0.2, generations 7"
    assert len(run.plan.history) == 8
    assert len(run.plan.reserve) == 8
    assert run.plan.settings.chief_weight == 0.3
    assert visitor.open("teams").open("solve").find("number_input", "Generations").value == 7
    visitor.set("segmented_control", "preset", "Paper's Table 9").click("Solve")
    assert visitor.session.settings.crossover == 0.65
    assert len(visitor.session.plans) == 8


def test_a_changed_depot_marks_the_plan_out_of_date_and_undo_restores_it():
    visitor = Visitor(tiny()).open("solve").click("Solve").open("staff")
    visitor.find("text_area", "added").set_value("Gus")
    assert "an answer from 6 of the 7 people" in visitor.click("Add").open("preferences").text
    assert "Out of date" in visitor.open("teams").text
    assert "Gus" not in str(visitor.board)
    assert "Out of date" not in visitor.open("preferences").click("Undo").open("teams").text


def test_impossible_sizes_say_what_to_change():
    visitor = Visitor(tiny(team_size=Size(3, 4))).open("solve").click("Solve")
    assert "need 6 stewards" in visitor.app.error[0].value
    assert not visitor.session.plans


def test_a_method_that_cannot_keep_the_rules_is_unavailable():
    visitor = Visitor(tiny(rules=(Rule("apart", "Cy", "Di"),))).open("solve")
    box = visitor.find("checkbox", "method_stable")
    assert box.disabled
    assert not box.value
    assert "cannot keep 'apart'" in box.label
    assert "Met: Cy and Di are kept apart" in visitor.click("Solve").open("teams").text


def test_rules_from_a_file():
    visitor = Visitor(tiny()).open("rules", "Upload").upload(2, "r.csv", "rule,who,with\npin,cy,bob\n")
    assert visitor.click("Replace the depot's rules").session.depot.rules == (Rule("pin", "Cy", "Bob"),)


def test_a_roster_is_scored_and_replanned_from():
    visitor = Visitor(tiny()).open("what-if").upload(0, "now.csv", "steward,chief\nCy,Bob\nDi,Bob\nEd,Ann\nFlo,Ann\n")
    assert visitor.find("metric", "Rank total").value == "10"
    visitor.click("Keep as the current plan").open("what-if", "Replan")
    plan = visitor.set("number_input", "Moves", 2).click("Replan").session.shown.plan
    assert plan.moves == 2
    assert plan.objective == 7
    assert visitor.click("What would more moves buy?").app.get("plotly_chart")


def test_plans_are_renamed_marked_and_deleted():
    visitor = Visitor(tiny()).open("teams").click("Solve")
    visitor.find("text_input", "Name of the plan").set_value("Spring")
    visitor.click("Rename").click("Mark as current")
    assert visitor.find("selectbox", "Plan").value == "★ Spring (current)"
    workspace = visitor.click("Delete this plan").session.workspace
    assert "Spring" not in [named.name for named in workspace.plans]
    assert workspace.current is None
    assert visitor.click("Restore").find("selectbox", "Plan").value == "Spring"
    assert "Restore" not in [button.label for button in visitor.click("Delete this plan").click("Erase now").app.button]


def test_the_trade_off(visitor):
    visitor.click("Solve").open("what-if", "Trade-off").click("Draw the trade-off")
    weight = visitor.session.results.get(ResultKey(optimal_plans, visitor.session.depot))[0].settings.percent
    plan = visitor.set("selectbox", "point", weight).click("Make this a plan").session.shown.plan
    assert plan.settings.percent == weight
    assert visitor.session.settings.percent == weight
    assert plan.status == "optimal"


def test_a_sweep_and_a_benchmark(monkeypatch):
    monkeypatch.setitem(experiments.STUDIES, "quick", replace(experiments.STUDIES["quick"], chiefs=(2, 3)))
    visitor = Visitor(tiny()).open("convergence").click("Solve").open("convergence", "What does a parameter do?")
    assert "band is their range" in visitor.set("number_input", "Seeds", 2).click("Run sweep").text
    assert "At 3 chiefs" in visitor.open("benchmark").click("Run").text
    assert set(visitor.app.dataframe[0].value["Source"]) == {"This computer", "The paper: other data and machine"}


def test_under_rules_the_genetic_algorithm_makes_a_plan_and_the_papers_only_a_curve():
    visitor = Visitor(DEPOTS["rules"]).open("convergence").click("Solve")
    plans = visitor.session.plans
    (run,) = (named.plan for named in plans if named.plan.history)
    assert run.depot == DEPOTS["rules"]
    assert "**Genetic algorithm.** It " in visitor.text
    text = visitor.click("Run without those rules").text
    assert "leave those rules out" in text
    assert text.count(", without rules.**") == 1
    assert visitor.session.plans == plans


def test_with_short_lists_the_genetic_algorithm_seeks_wishes_and_is_drawn_in_those_terms():
    visitor = Visitor(real_depot(6, 1)).open("solve").set("number_input", "Generations", 30).click("Solve")
    proved, *_, run = (named.plan for named in visitor.session.plans)
    assert run.aim == "wishes"
    visitor.open("convergence")
    assert f"{run.without_wish} " in visitor.text
    assert f"Proved fewest: {proved.without_wish}" in visitor.app.get("plotly_chart")[0].proto.spec


def test_a_sweep_under_rules_says_which_value_never_kept_them(monkeypatch):
    monkeypatch.setitem(experiments.SWEEPS, "mutation", (0.0, 0.01))
    visitor = Visitor(real_depot(12, 1)).open("solve").set("number_input", "Generations", 20).click("Solve")
    visitor.open("convergence", "What does a parameter do?").set("number_input", "Seeds", 2).click("Run sweep")
    assert "With mutation 0.0, only 0 of 2 runs ended with a plan that keeps the rules." in visitor.text
    assert len(visitor.app.get("plotly_chart")) == 1


def test_when_someone_is_back_the_teams_from_before_are_offered():
    visitor = Visitor(tiny(team_size=Size(1, 1))).open("solve").click("solve").open("what-if", "Replan")
    before = visitor.click("mark_current").session.shown.plan
    visitor.set("multiselect", "away", ["Cy (steward)"]).click("Replan")
    assert "0 moves, and 1 called from the reserve" in visitor.text
    assert "Back again: Cy" in visitor.click("replan_current").set("multiselect", "away", []).text
    assert visitor.click("Start from that plan").click("Replan").session.shown.plan.teams == before.teams
    assert "Against the current plan, Replan without Cy:\n**Something changes for 2 stewards**" in visitor.text
    assert "same teams" not in visitor.text
    assert visitor.session.shown.name == "Replan with Cy back"


def covering_for_cy():
    visitor = Visitor(tiny(team_size=Size(1, 1))).open("solve").click("solve").open("what-if", "Replan")
    visitor.click("mark_current").set("multiselect", "away", ["Cy (steward)"])
    return visitor.click("Replan").click("replan_current")


def test_no_made_up_absence_is_shown_beside_a_real_one():
    text = covering_for_cy().text
    assert "Replan without Cy already allows for these absences." in text
    assert "For example" not in text


def test_a_return_to_the_earlier_teams_is_previewed_against_the_current_plan():
    text = covering_for_cy().set("multiselect", "away", []).click("Start from that plan").text
    assert "Against the current plan, Replan without Cy:" in text
    assert "Cy<small>new or back" in text


def test_what_if_opens_on_an_example_that_saves_nothing():
    visitor = Visitor(tiny()).open("teams").click("Solve")
    before = visitor.session.workspace
    text = visitor.open("what-if", "Replan").text
    assert "For example, if Ann were absent" in text
    assert "<s>Cy</s><small>goes to Bob</small>" in text
    assert visitor.find("multiselect", "away").value == []
    assert visitor.session.workspace == before


def test_an_absence_is_previewed_and_saved_only_by_replan():
    visitor = Visitor(tiny(team_size=Size(1, 1))).open("teams").click("Solve").open("what-if", "Replan")
    plans = visitor.session.plans
    text = visitor.set("multiselect", "away", ["Cy (steward)"]).text
    assert "Di<small>from the reserve · 1st choice</small>" in text
    assert "For example" not in text
    assert visitor.session.depot.absent == set()
    assert visitor.session.plans == plans
    visitor.app.session_state["ranks_hidden"] = True
    assert "Di<small>from the reserve</small>" in visitor.run().text
    assert visitor.click("Replan").session.depot.absent == {("steward", "Cy")}
    assert visitor.session.shown.plan.teams["Ann"] == ["Di"]
    assert visitor.open("rules").click("Undo").open("what-if", "Replan").find("multiselect", "away").value == []


def test_a_preview_says_when_there_is_no_plan_or_no_time(monkeypatch):
    depot = tiny(skills={"Cy": ("first aid",), "Ed": ("first aid",)}, rules=(Rule("require", "first aid"),))
    visitor = Visitor(depot).open("teams").click("Solve").open("what-if", "Replan")
    assert "first aid" in visitor.set("multiselect", "away", ["Cy (steward)"]).app.warning[0].value
    monkeypatch.setattr(replans, "_PREVIEW_SECONDS", 0)
    assert "longer than a preview can wait" in visitor.set("multiselect", "away", ["Ed (steward)"]).text


def test_the_way_to_cover_names_a_new_chief_who_may_get_the_team():
    visitor = Visitor(tiny()).open("solve").click("solve")
    session = visitor.session
    session.restaff(staffing.remove(session.depot, [("chief", "Ann")]), "the removal")
    session.restaff(staffing.add(session.depot, [Person("chief", "Kim")]), "the arrival")
    assert visitor.open("what-if", "Replan").app.radio[0].options[0].startswith("Place them with Kim \\(no team")
    assert "Ann has left. Kim takes over the team" in visitor.click("Replan").text
    assert "The 1 chief whose team changes" in [each.label for each in visitor.app.expander]


def test_the_picture_on_start_shows_what_solve_gives_for_the_example_that_it_names(visitor):
    picture, name = visitor.text, visitor.session.workspace.name
    plan = visitor.open("solve").click("Solve").session.shown.plan
    assert f"Two teams of the example {name}" in picture
    assert choice_bars.bars_html(plan, None, "Teams from CrewMatch") in picture
    pairs = permutations(wishes.seats_by_team(plan).items(), 2)
    assert any(cards.team_cards(plan, dict(pair), []) in picture for pair in pairs)
