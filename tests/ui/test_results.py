"""The two genetic algorithms on Convergence, and how colleagues and priority are shown."""

import json
from dataclasses import replace

import pytest

from crewmatch import Depot, Rule, Settings, Size, random_depot, solve
from crewmatch.analysis import summary
from crewmatch.exports import report
from crewmatch.model import edits
from tests.depots import short_lists, tiny
from tests.ui.test_board import SWAP, act, on_the_board, pick
from tests.ui.visitor import Visitor

# Everyone has a wish in any plan, so the colleague decides: Cy and Flo share a team.
FRIENDS = tiny(colleagues={"Cy": ("Flo",)})
# Cy and Di both want Ann's one seat, and Ann wants neither.
SCARCE = Depot.from_lists({"Ann": [], "Bob": []}, {"Cy": ["Ann"], "Di": ["Ann"]})


@pytest.fixture(scope="module")
def too_large_to_prove():
    depot = replace(random_depot(24, 72), team_size=Size(3, 3))
    names = depot.stewards
    depot = replace(depot, colleagues={name: (names[at - 1], names[at - 7]) for at, name in enumerate(names)})
    return short_lists(depot, 8)


def first_chart(visitor):
    return json.loads(visitor.app.get("plotly_chart")[0].proto.spec)


def traces_named(chart, name):
    return [trace for trace in chart["data"] if trace["name"] == name]


def marked(visitor):
    return [seat["name"] for card in visitor.board["cards"] for seat in card["seats"] if seat["colleagues"]]


def test_one_click_draws_both_algorithms_and_a_changed_parameter_draws_other_curves():
    visitor = Visitor(link={}).click("Solve").open("convergence")
    chart = first_chart(visitor)
    panels = [key for key in chart["layout"] if key.startswith("yaxis")]
    assert len(traces_named(chart, "Genetic algorithm: best")) == len(panels)
    assert len(traces_named(chart, "Paper's genetic algorithm: best")) == len(panels)
    assert f"Proved fewest: {visitor.session.shown.plan.without_wish}" in str(chart["layout"]["annotations"])
    visitor.open("solve").set("number_input", "Population", 10).click("Solve").open("convergence")
    for name in "Genetic algorithm", "Paper's genetic algorithm":
        before, after = (
            traces_named(first_chart(visitor), f"{each}: best") for each in (name, f"{name}, population 10")
        )
        assert before[-1]["y"] != after[-1]["y"]


def test_the_papers_run_is_no_choice_of_plan_but_its_teams_can_be_seen():
    visitor = Visitor(random_depot(8, 24)).open("solve").click("Solve")
    assert "Paper" not in "".join(each.value for each in visitor.app.get("html"))
    assert "Paper's genetic algorithm" not in visitor.open("teams").find("selectbox", "Plan").options
    visitor.open("convergence").click("See the teams from the paper's algorithm")
    assert visitor.app.title[0].value == "Teams"
    assert visitor.find("selectbox", "Plan").value == "Paper's genetic algorithm"


def test_a_depot_that_never_ran_the_papers_algorithm_is_offered_it():
    visitor = Visitor(tiny())
    visitor.session.set_methods(("best", "ga"))
    visitor.open("convergence").click("Solve").click("Run the paper's genetic algorithm")
    assert "**Paper's genetic algorithm.**" in visitor.text
    assert visitor.session.shown.name == "Best overall"


def test_those_who_ranked_nobody_are_in_one_note():
    depot = Depot.from_lists({"Ann": [], "Bob": ["Cy"]}, {"Cy": ["Bob"], "Di": []})
    assert solve(depot).notes == ("Ranked nobody, so left out of the satisfaction figures: Ann and Di.",)


def test_a_depot_with_neither_hears_nothing_of_colleagues_or_priority():
    visitor = on_the_board(tiny())
    for page in "teams", "solve", "convergence", "what-if":
        said = (visitor.open(page).text + str([metric.label for metric in visitor.app.metric])).lower()
        assert "colleague" not in said
        assert "priority" not in said


def test_a_colleague_is_counted_and_marked_and_a_move_updates_both():
    visitor = on_the_board(FRIENDS)
    assert visitor.session.shown.name == "Most wishes granted"
    assert visitor.find("metric", "With a colleague").value == "1 of 1"
    assert visitor.find("metric", "With a colleague").delta.startswith("At random")
    assert marked(visitor) == ["Cy"]
    assert "Colleagues: Flo." in pick(visitor, "Cy (steward)").text
    assert "With a colleague 1 → 0" in act(visitor, SWAP).text
    assert marked(visitor) == []


def test_plans_are_compared_by_colleagues():
    visitor = Visitor(FRIENDS).open("solve").click("Solve")
    assert "1 fewer has a colleague." in visitor.text
    visitor.open("what-if", "Compare").set("selectbox", "Compare with", "Best overall")
    assert ["With a colleague", "0 of 1", "1 of 1"] in visitor.app.dataframe[0].value.values.tolist()


def test_hidden_ranks_hide_who_named_whom_and_who_has_priority():
    visitor = on_the_board(edits.with_priority(FRIENDS, [("steward", "Di")]))
    assert "priority" in json.dumps(visitor.board)
    pick(visitor.set("toggle", "hide_ranks", True), "Cy (steward)")
    assert marked(visitor) == []
    assert "priority" not in json.dumps(visitor.board)
    assert "Colleagues:" not in visitor.text


def test_only_the_confidential_report_says_who_is_with_a_colleague(too_large_to_prove):
    plan = solve(too_large_to_prove, Settings(method="wishes"))
    private, public = (report.report(plan, report.ReportContext("Depot"), each).decode() for each in (True, False))
    assert private.count("<small>with a colleague</small>") == plan.with_colleague
    assert f"With a colleague<b>{plan.with_colleague} of 72</b>" in private
    assert "<small>with a colleague" not in public
    assert "colleague" not in report.team_sheet(plan, "Depot").decode()


def test_what_is_proved_is_said_aim_by_aim():
    plan = solve(edits.with_priority(FRIENDS, [("steward", "Di")]), Settings(method="wishes"))
    assert list(summary.proved_aim_by_aim(plan)) == [
        "Proved: no plan leaves fewer people without a wish.",
        "Of such plans, none leaves fewer chiefs without one.",
        "Of such plans, none gives a wish to more people with priority.",
        "Of such plans, none gives more stewards a colleague.",
        "Of such plans, none has a lower rank total.",
    ]


def test_a_search_for_colleagues_is_drawn_and_is_not_called_optimal(too_large_to_prove):
    visitor = Visitor(too_large_to_prove)
    visitor.session.set_methods(("wishes",))
    visitor.open("teams").click("Solve")
    assert "no plan leaves fewer people without a wish. Colleagues were then found by a search" in visitor.text
    assert "optimal" not in visitor.text
    assert "none has a lower rank total" not in visitor.text
    chart = first_chart(visitor.open("convergence"))
    assert chart["layout"]["yaxis"]["title"]["text"] == "Stewards with a colleague"
    assert len(traces_named(chart, "Most wishes granted: best")) == 1


def test_one_click_gives_priority_to_those_without_a_wish_and_the_next_plan_counts_them():
    visitor = on_the_board(SCARCE)
    (unlucky,) = visitor.session.shown.plan.audit.without_wish["steward"]
    visitor.click("Give them priority next time")
    assert visitor.session.depot.rules == (Rule("priority", unlucky, "steward"),)
    assert visitor.find("button", "They have priority next time").disabled
    assert "It counts from the next solve" in visitor.text
    assert "Out of date" not in visitor.text
    visitor.open("solve").click("Solve").open("teams")
    assert visitor.session.shown.plan.teams["Ann"] == [unlucky]
    assert visitor.find("metric", "Priority met").value == "1 of 1"
