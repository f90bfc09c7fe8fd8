"""What is said to be proved, about plans that were cut short and about genetic runs."""

from dataclasses import replace

import pytest

from crewmatch import Rule, Settings, solve
from crewmatch.analysis import convergence
from crewmatch.analysis.summary import percent_at_most, verdict
from crewmatch.model.plan import Bounds, Curve, Generation, HeadCount
from tests.depots import real_depot, tiny

SETTINGS = Settings(method="wishes", top=1)


@pytest.mark.parametrize(
    ("bounds", "said"),
    [
        (Bounds(without_wish=0, objective=6), "It leaves 1 person without a wish, and no plan leaves fewer than 0."),
        (
            Bounds(without_wish=1, objective=5),
            "Proved: no plan leaves fewer people without a wish. "
            "Its rank total is at most 20.00% above the lowest that such a plan can have.",
        ),
        (
            Bounds(without_wish=1, objective=6),
            "Proved: no plan leaves fewer people without a wish. Of such plans, none has a lower rank total.",
        ),
        (Bounds(), "Not proved optimal."),
    ],
)
def test_an_unproved_plan_is_told_aim_by_aim(bounds, said):
    assert verdict(replace(solve(tiny(), SETTINGS), status="feasible", bounds=bounds)) == said


def test_a_replan_claims_nothing_past_its_unproved_moves():
    plan = replace(solve(tiny(), SETTINGS), status="feasible", bounds=Bounds(moves=1, without_wish=1, objective=6))
    swapped = {**plan.roster, "Cy": "Bob", "Ed": "Ann"}
    assert verdict(replace(plan, previous=swapped)) == "It has 2 moves, and no plan has fewer than 1."


def test_at_most_is_rounded_up():
    assert percent_at_most(0.00001) == "0.01%"
    assert percent_at_most(0.0123) == "1.23%"


def test_a_run_is_measured_against_the_proof_for_its_own_aim_and_depot():
    depot = real_depot(20, 1)
    run = solve(depot, Settings(method="ga", aim="wishes", generations=8))
    proved = solve(depot, Settings(method="wishes"))
    others = [solve(depot), solve(depot, SETTINGS), solve(replace(depot, rules=()), Settings(method="wishes"))]
    assert convergence.proved_for(run, others) == convergence.proved_for(run, [])
    assert convergence.proved_for(run, [*others, proved]).bounds == proved.bounds
    (floor,) = convergence.floors_for([run], [proved], "without_wish")
    assert floor.label == f"Proved fewest: {proved.without_wish}"


def test_a_flows_bound_is_not_called_the_optimum_under_other_rules():
    depot = real_depot(20, 1)
    run, best = solve(depot, Settings(method="ga", generations=8)), solve(depot)
    assert run.lower_bound < best.objective
    assert convergence.floors_for([run], [], "objective")[0].label.startswith("No plan is below")
    assert convergence.floors_for([run], [best], "objective")[0].label.startswith("Proved optimum")


def test_the_best_plan_was_not_found_before_the_rules_were_kept():
    history = [Generation(total, 0, 0) for total in (7, 9, 7, 7, 7)]
    people = [HeadCount(count, 0) for count in (2, 3, 3, 2, 2)]
    assert convergence.last_gain(Curve(history, people, rule_breaking=1)) == 3


def test_a_proof_still_counts_after_an_edit_that_leaves_its_plan_up_to_date():
    depot = real_depot(8, 1)
    edited = replace(depot, rules=(*depot.rules, Rule("absent", depot.stewards[0], on=False)))
    run, best = solve(edited, Settings(method="ga", generations=8)), solve(depot)
    assert run.lower_bound < best.objective
    assert convergence.proved_for(run, [best]).bounds.objective == best.objective
