import pytest
from hypothesis import given

from crewmatch import Depot, Rule, Settings, solve
from crewmatch.analysis.why_not import wanted_more, why_not
from crewmatch.model.rules import KINDS
from crewmatch.solvers.control import Control
from tests import brute
from tests.depots import SEEDS, TOPS, small_depot, tiny


@pytest.mark.parametrize(
    ("method", "replan", "order"),
    [
        ("best", False, ("cost", "moves")),
        ("wishes", False, ("without", "cost", "moves")),
        ("wishes", True, ("moves", "without", "cost")),
        ("fair", False, ("moves", "cost")),
    ],
)
@given(SEEDS, TOPS)
def test_why_not_finds_the_best_way_by_the_plans_aim(method, replan, order, seed, top):
    depot = small_depot(seed, KINDS)
    if not (plans := brute.every_plan(depot, top=top)):
        return
    plan = solve(depot, Settings(method=method, top=top), previous=plans[0].roster if replan else None)
    if method == "fair" and plan.aim == "wishes":
        order = "without", "cost", "moves"
    for steward in list(plan.roster)[:3]:
        for answer in why_not(plan, steward, wanted_more(plan, steward), Control()):
            ways = [
                {
                    "without": each.without_wish - plan.without_wish,
                    "cost": round(each.key[0] - plan.objective, 6),
                    "moves": len(each.roster.items() - plan.roster.items()) - 1,
                }
                for each in plans
                if each.roster[steward] == answer.chief
            ]
            found = {"without": answer.without_wish, "cost": answer.cost, "moves": len(answer.others)}
            assert (answer.cost is None) == (not ways)
            assert not ways or [found[aim] for aim in order] == min([way[aim] for aim in order] for way in ways)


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
