from dataclasses import replace

import pytest

from crewmatch import Depot, Rule, Settings, Size, random_depot, solve
from crewmatch.analysis import choosing, figures, lists, summary, wishes
from crewmatch.analysis.rule_outcomes import rule_outcomes
from crewmatch.examples import EXAMPLES
from crewmatch.model.plan import plan_from_roster
from tests.depots import tiny

SHORT = Depot.from_lists(
    {"Ann": ["Cy"], "Bob": ["Cy"], "Kim": []},
    {"Cy": ["Ann"], "Di": ["Ann", "Bob"], "Ed": ["Ann"], "Flo": [], "Gus": ["Bob"]},
)
SHORT = replace(SHORT, team_size=Size(1, 1), rules=(Rule("absent", "Gus"),))
ROSTER = {"Cy": "Ann", "Di": "Bob", "Flo": "Kim"}


def test_who_got_no_wish_counts_the_reserve_but_not_the_absent_or_the_silent():
    plan = plan_from_roster(SHORT, Settings(), ROSTER, "roster")
    assert wishes.without_wish(plan) == [("Ed", "Steward", "Reserve", "Ann"), ("Bob", "Chief", "Di", "Cy")]
    assert {each.label: each.value for each in figures.headline(plan)[:3]} == {
        "Stewards with a wish": "2 of 3",
        "Chiefs with a wish": "1 of 2",
        "Stewards' first choice": "1",
    }
    strict = replace(plan, settings=Settings(top=1))
    assert wishes.without_wish(strict)[0] == ("Di", "Steward", "Bob (2nd choice)", "Ann")


def test_the_yardstick_is_todays_teams_or_what_chance_gives():
    today = {"Cy": "Bob", "Di": "Bob", "Ed": "Ann", "Flo": "Ann"}
    assert figures.yardstick(solve(tiny()), today).values[-1] == "10"
    by_chance = figures.yardstick(solve(random_depot(30, 90)), None).values
    assert int(by_chance[0]) == pytest.approx(90 * 5 / 30 + 30 * (1 - (85 / 90) ** 3), abs=2)
    assert int(by_chance[1].rstrip("%")) == pytest.approx(50, abs=2)


def test_the_rank_total_heads_only_full_lists_and_they_count_wishes_as_the_ticks_do():
    short, full = solve(SHORT), solve(random_depot(12, 36), Settings(top=2))
    assert figures.RANK_TOTAL not in figures.headline_measures(short)
    assert figures.RANK_TOTAL in figures.all_measures(short)
    assert figures.headline_measures(full) == figures.all_measures(full)
    assert figures.headline(full)[0].value == f"{48 - full.without_wish} of 48"


def test_the_sentence_over_the_heatmap_follows_the_side():
    plan = plan_from_roster(SHORT, Settings(), ROSTER, "roster")
    assert figures.headline_sentence(plan, ROSTER) == "2 of 3 stewards have a chief they wished for. Today it is 2."
    assert figures.headline_sentence(plan, ROSTER, "chief").startswith("1 of 2 chiefs")
    assert figures.headline_sentence(plan, ROSTER, None).startswith("3 of 5 people")


def test_todays_figure_has_its_own_total_when_someone_is_absent():
    without_cy = replace(SHORT, rules=(*SHORT.rules, Rule("absent", "Cy")))
    plan = plan_from_roster(without_cy, Settings(), ROSTER, "roster")
    assert [each.value for each in figures.headline(plan)[:2]] == ["1 of 2", "0 of 2"]
    assert figures.yardstick(plan, ROSTER).values[:2] == ["2 of 3", "1"]


def test_the_realistic_example_has_short_lists_and_a_tenth_silent():
    depot = EXAMPLES["realistic"].build()
    for side, silent in ("chief", 4), ("steward", 15):
        assert set(depot.table(side).list_lengths) == {0, *range(3, 9)}
        assert len(depot.silent(side)) == silent
    assert [lists.lists_are_mostly_short(each) for each in (depot, tiny(), Depot.from_names(["A"], ["B"]))] == [
        True,
        False,
        False,
    ]


def test_side_by_side_marks_the_best_and_says_what_each_gives_up():
    plans = [
        plan_from_roster(SHORT, Settings(), roster, "roster")
        for roster in (ROSTER, {"Cy": "Bob", "Flo": "Ann", "Ed": "Kim"}, ROSTER)
    ]
    good, bad = choosing.side_by_side(plans)
    assert good.plans == (0, 2)
    assert good.gives_up == "It gives up nothing on these figures."
    assert bad.values[:3] == ("0", "1", "0")
    assert bad.is_best[:3] == (False, True, False)
    assert bad.gives_up == "2 fewer stewards get a wish. 1 fewer gets a first choice."


def test_verdicts_claim_only_the_methods_own_aim():
    claims = {method: summary.verdict(solve(SHORT, Settings(method=method))) for method in ("best", "wishes")}
    assert claims == {
        "best": "Proved optimal: no plan has a lower rank total.",
        "wishes": "Proved optimal: no plan leaves fewer people without a wish.",
    }
    fair = solve(SHORT, Settings(method="fair"))
    assert summary.verdict(fair) == claims["wishes"]
    assert summary.verdict(replace(fair, notes=())) == claims["wishes"]
    assert summary.verdict(replace(fair, aim="total")).startswith(("Not proved", "Found by search"))


def test_a_plan_that_ties_with_the_suggested_one_is_said_to():
    depot = Depot.from_lists({"Ann": [], "Bob": [], "Kim": []}, {"Cy": ["Ann"], "Di": ["Ann"], "Ed": ["Kim"]})
    suggested = solve(depot, Settings(method="wishes"))
    swapped = {"Cy": suggested.roster["Di"], "Di": suggested.roster["Cy"], "Ed": "Kim"}
    rivals = (plan_from_roster(depot, Settings(), each, "roster") for each in (swapped, swapped | {"Ed": "Bob"}))
    _, tied, worse = choosing.side_by_side([suggested, *rivals])
    assert "ties with the suggested plan" in tied.gives_up
    assert "ties" not in worse.gives_up


def test_priority_is_not_listed_as_a_rule_that_was_met():
    plan = solve(tiny(rules=(Rule("priority", "Cy"), Rule("pin", "Di", "Ann"))))
    assert [rule.kind for rule, _ in rule_outcomes(plan)] == ["pin"]
