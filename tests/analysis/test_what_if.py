from dataclasses import replace

import pytest

from crewmatch import Depot, Rule, Settings, Size, random_depot, solve
from crewmatch.analysis import comparison, replanning, summary, tradeoff
from crewmatch.model.plan import plan_from_roster
from crewmatch.solvers.control import Control
from tests import brute
from tests.depots import tiny


def test_the_trade_off_holds_an_optimal_plan_for_every_weight():
    depot = random_depot(8, 24, agreement=0.3)
    plans = tradeoff.optimal_plans(depot, Settings(), Control())
    for weight in (percent / 100 for percent in range(101)):
        lowest = min(weight * plan.chief_rank_sum + (1 - weight) * plan.steward_rank_sum for plan in plans)
        assert lowest == pytest.approx(solve(depot, Settings(chief_weight=weight)).objective)
    assert tradeoff.random_average_ranks(plans[0]) == pytest.approx((12.5, 4.5))


def test_each_further_move_buys_what_brute_force_says():
    depot, previous = tiny(), {"Cy": "Bob", "Di": "Bob", "Ed": "Ann", "Flo": "Ann"}
    curve = replanning.moves_curve(depot, Settings(), previous, Control())
    within = [
        min(each.key[0] for each in brute.every_plan(depot) if brute.moves(previous, each.roster, depot.chiefs) <= most)
        for most in range(5)
    ]
    assert [plan.objective for plan in curve] == within[: within.index(min(within)) + 1]


def test_a_search_that_is_cut_short_never_makes_a_further_move_look_harmful(monkeypatch):
    poor, replan = {"Cy": "Bob", "Di": "Bob", "Ed": "Ann", "Flo": "Ann"}, replanning.replan

    def cut_short_at_three(depot, settings, previous, max_moves, control):
        if max_moves == 3:
            return replace(plan_from_roster(depot, settings, poor, "feasible"), previous=previous, max_moves=3)
        return replan(depot, settings, previous, max_moves, control)

    monkeypatch.setattr(replanning, "replan", cut_short_at_three)
    none, _, two, three, _ = replanning.moves_curve(tiny(), Settings(), poor, Control())
    assert three.objective == two.objective < none.objective
    assert three.max_moves == 3
    assert three.status == "feasible"


def test_a_plan_goes_out_of_date_only_through_what_it_depends_on():
    best, genetic = (solve(tiny(), Settings(method=method, generations=2)) for method in ("best", "ga"))
    settings = Settings(generations=2, mutation=0.5)
    assert comparison.what_changed(best, tiny(), settings) == []
    assert comparison.what_changed(genetic, tiny(), settings) == ["mutation"]
    changed = tiny(team_size=Size(1, 1), rules=(Rule("absent", "Cy"),))
    assert comparison.what_changed(best, changed, replace(settings, chief_weight=1)) == [
        "team sizes",
        "rules",
        "chiefs' weight",
    ]


def test_blocking_pairs_in_plain_words():
    plan = plan_from_roster(tiny(), Settings(), {"Cy": "Ann", "Di": "Bob", "Ed": "Bob", "Flo": "Ann"}, "roster")
    assert summary.missed_matches(plan, 9) == [
        "Di would rather be with Ann (1st choice) than Bob (2nd choice), "
        "and Ann would rather have them (2nd choice) than Flo (4th choice)."
    ]


def test_every_steward_and_chief_whose_team_changes_is_counted_once():
    was = {"Cy": "Ann", "Di": "Bob", "Ed": "Kim", "Flo": "Kim", "Gus": None, "Hal": "Lou", "Ivy": "Max"}
    now = {"Cy": "Ned", "Di": "Ned", "Ed": "Lou", "Gus": "Kim", "Ivy": "Max", "Jo": "Kim", "Flo": "Kim"}
    earlier = Depot.from_names(["Ann", "Bob", "Kim", "Lou", "Max"], list(was))
    later = replace(Depot.from_names(["Bob", "Kim", "Lou", "Max", "Ned"], list(now)), rules=(Rule("absent", "Bob"),))
    old, new = plan_from_roster(earlier, Settings(), was, "roster"), plan_from_roster(later, Settings(), now, "roster")
    assert comparison.causes(old, new) == {
        comparison.Cause.CHIEF_GONE: 1,
        comparison.Cause.CHIEF_AWAY: 1,
        comparison.Cause.MOVED: 1,
        comparison.Cause.FROM_RESERVE: 1,
        comparison.Cause.ARRIVED: 1,
        comparison.Cause.GONE: 1,
    }
    assert len(comparison.changes(old, new)) == 6
    assert comparison.chief_changes(old, new) == dict.fromkeys(["Kim", "Lou", "Ned"], (None, None))
