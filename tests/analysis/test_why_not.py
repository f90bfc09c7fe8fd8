from dataclasses import replace

import pytest
from hypothesis import given

from crewmatch import Depot, Rule, Settings, random_depot, solve
from crewmatch.analysis.why_not import wanted_more, why_not
from crewmatch.model.rules import KINDS
from crewmatch.solvers.control import Control
from tests import brute
from tests.depots import SEEDS, TOPS, short_lists, small_depot, tiny, with_colleagues, with_priority


@pytest.mark.parametrize(
    ("method", "replan", "order"),
    [
        ("best", False, ("cost", "moves")),
        ("wishes", False, ("without", "cost", "moves")),
        ("wishes", True, ("moves", "without", "cost")),
        ("fair", False, ("moves", "cost")),
    ],
)
@pytest.mark.parametrize("more_aims", [False, True])
@given(SEEDS, TOPS)
def test_why_not_finds_the_best_way_by_the_plans_aim(method, replan, order, more_aims, seed, top):
    depot = small_depot(seed, KINDS)
    depot = with_priority(with_colleagues(depot, seed), seed) if more_aims else depot
    if not (plans := brute.every_plan(depot, top=top)):
        return
    plan = solve(depot, Settings(method=method, top=top), previous=plans[0].roster if replan else None)
    if method == "fair" and plan.aim == "wishes":
        order = "without", "cost", "moves"
    for steward in list(plan.roster)[:3]:
        for answer in why_not(plan, steward, wanted_more(plan, steward), Control()):
            ways = [
                {
                    "without": each.wish_aims,
                    "cost": round(each.key[0] - plan.objective, 6),
                    "moves": len(each.roster.items() - plan.roster.items()) - 1,
                }
                for each in plans
                if each.roster[steward] == answer.chief
            ]
            assert (answer.cost is None) == (not ways)
            if ways:
                best = min(ways, key=lambda way: [way[aim] for aim in order])
                assert answer.cost == best["cost"]
                assert len(answer.others) == best["moves"]
                assert "without" not in order or answer.without_wish == best["without"][0] - plan.without_wish


def test_why_not_in_sentences():
    (answer,) = why_not(solve(tiny()), "Flo", ["Ann"], Control())
    assert "Flo is Ann's 4th choice" in answer.reason
    assert "raises the rank total by 1" in answer.reason
    assert len(answer.others) == 1
    depot = tiny(rules=(Rule("pin", "Cy", "Ann"), Rule("apart", "Cy", "Flo"), Rule("apart", "Di", "Ed")))
    (answer,) = why_not(solve(depot), "Flo", ["Ann"], Control())
    assert "Cy is pinned to Ann's team and Cy and Flo are kept apart." in answer.reason


def test_why_not_on_short_lists():
    depot = Depot.from_lists({"Ann": ["Cy"], "Bob": []}, {"Cy": ["Bob", "Ann"], "Di": ["Bob"]})
    (answer,) = why_not(solve(depot, Settings(method="wishes")), "Cy", ["Bob"], Control())
    assert "Bob named nobody" in answer.reason
    assert "raises the number of people without a wish by 2" in answer.reason


def test_why_not_names_the_aim_that_decided_against_a_wish():
    depot = Depot.from_lists({"Ann": [], "Bob": []}, {"Cy": ["Ann"], "Di": ["Ann"]})
    plan = solve(replace(depot, rules=(Rule("priority", "Di"),)), Settings(method="wishes"))
    (answer,) = why_not(plan, "Cy", ["Ann"], Control())
    assert "Among those with priority, it raises the number without a wish by 1." in answer.reason


def test_why_not_keeps_the_proved_counts_of_a_plan_whose_colleagues_are_not_proved():
    depot = with_colleagues(short_lists(random_depot(20, 60, seed=1)))
    plan = solve(depot, Settings(method="wishes"))
    steward = plan.audit.without_wish["steward"][0]
    (answer,) = why_not(plan, steward, wanted_more(plan, steward)[:1], Control())
    pinned = replace(depot, colleagues={}, rules=(Rule("pin", steward, answer.chief),))
    assert plan.status == "feasible"
    assert answer.without_wish == solve(pinned, Settings(method="wishes")).without_wish - plan.without_wish
