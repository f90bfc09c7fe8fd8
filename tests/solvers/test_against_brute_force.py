import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crewmatch import NoPlanError, Settings, solve
from crewmatch.model.edits import switch_off_clashing
from crewmatch.model.rules import KINDS
from crewmatch.solvers.problem import Problem
from tests import brute
from tests.depots import SEEDS, TOPS, WEIGHTS, small_depot

SIMPLE = ("pin", "forbid", "absent")
SMALL_GA = {"population": 20, "generations": 40, "mutation": 0.05}


def by_aim(method, tried):
    return (*tried.wish_aims, *tried.key) if method == "wishes" else tried.key


def solved(depot, plans, method, weight, top=5, aim="total", **options):
    """The method's plan among the tried ones. It must fail just when there are none."""
    settings = Settings(method=method, chief_weight=weight, top=top, aim=aim, **SMALL_GA)
    if not plans:
        with pytest.raises(NoPlanError):
            solve(depot, settings, **options)
        return None, None
    plan = solve(depot, settings, **options)
    assert options or plan.without_wish_bound <= min(each.without_wish for each in plans)
    return plan, brute.find(plans, plan)


@pytest.mark.parametrize("method", ["best", "milp"])
@pytest.mark.parametrize(
    "kinds", [(), SIMPLE, ("together",), ("apart",), ("require",), ("limit",), ("average", "together"), KINDS]
)
@given(SEEDS, WEIGHTS)
def test_lowest_objective(method, kinds, seed, weight):
    depot = small_depot(seed, kinds)
    plans = brute.every_plan(depot, weight)
    plan, tried = solved(depot, plans, method, weight)
    if plan:
        assert tried.key == min(each.key for each in plans)
        assert plan.status == "optimal"
        assert plan.lower_bound == plan.objective


@pytest.mark.parametrize(
    "kinds", [(), SIMPLE, ("together",), ("apart",), ("require",), ("limit",), ("average", "together"), KINDS]
)
@given(SEEDS, WEIGHTS, TOPS)
def test_wishes(kinds, seed, weight, top):
    depot = small_depot(seed, kinds)
    plans = brute.every_plan(depot, weight, top)
    plan, tried = solved(depot, plans, "wishes", weight, top)
    if plan:
        assert by_aim("wishes", tried) == min(by_aim("wishes", each) for each in plans)
        assert plan.without_wish_bound == plan.without_wish
        assert plan.meets_its_bounds
        assert plan.status == "optimal"
        assert plan.lower_bound <= min(each.key[0] for each in plans)


@pytest.mark.parametrize("kinds", [(), KINDS])
@given(SEEDS, WEIGHTS, TOPS)
def test_fair(kinds, seed, weight, top):
    depot = small_depot(seed, kinds)
    plans = brute.every_plan(depot, weight, top)
    plan, tried = solved(depot, plans, "fair", weight, top)
    if plan:
        assert (plan.aim == "wishes") == all(each.has_left_out for each in plans)
        if plan.aim == "wishes":
            assert plan.roster == solved(depot, plans, "wishes", weight, top)[0].roster
        else:
            assert tried.lowest == max(each.lowest for each in plans)
            assert tried.squares == min(each.squares for each in plans if each.lowest == tried.lowest)
        assert plan.status == "optimal"
        assert plan.lower_bound <= min(each.key[0] for each in plans)


@pytest.mark.parametrize(("ties", "fixed"), [(False, True), (False, False), (True, True), (True, False)])
@given(SEEDS, WEIGHTS)
def test_stable(ties, fixed, seed, weight):
    depot = small_depot(seed, SIMPLE, ties, fixed, most=(4, 6))
    stable_or_not = brute.every_plan(depot, weight)
    plans = [each for each in stable_or_not if not each.blocking]
    plan, tried = solved(depot, plans, "stable", weight)
    if plan:
        assert plan.lower_bound <= min(each.key[0] for each in stable_or_not)
    if plan and plan.status == "optimal":
        assert tried.key == min(each.key for each in plans)
    if plan and fixed and not ties and not plan.audit.vacancies:
        assert plan.status == "optimal"


@pytest.mark.parametrize("method", ["ga", "paper-ga"])
@given(SEEDS, WEIGHTS)
def test_genetic_algorithms_give_valid_plans(method, seed, weight):
    depot = small_depot(seed, SIMPLE)
    plans = brute.every_plan(depot, weight)
    plan, _ = solved(depot, plans, method, weight)
    if plan:
        assert plan.status == "feasible"
        assert plan.lower_bound == min(each.key[0] for each in plans)
        assert not plan.history or plan.history[-1].best == pytest.approx(plan.objective)


@pytest.mark.parametrize("aim", ["total", "wishes"])
@pytest.mark.parametrize("kinds", [*((kind,) for kind in KINDS), KINDS], ids=[*KINDS, "all"])
def test_ga_finds_the_optimum_under_every_rule(aim, kinds):
    for seed in range(60 if kinds == KINDS else 12):
        depot, weight, top = small_depot(seed, kinds), (0.5, 0, 0.3)[seed % 3], 1 + seed % 2
        plans = brute.every_plan(depot, weight, top)
        plan, tried = solved(depot, plans, "ga", weight, top, aim)
        if plan:
            assert by_aim(aim, tried) == min(by_aim(aim, each) for each in plans), seed
            assert plan.lower_bound <= min(each.key[0] for each in plans)
            rivals = [each for each in plans if aim == "total" or each.wish_aims <= tried.wish_aims]
            assert plan.bounds.objective <= min(each.key[0] for each in rivals)


def check_replan(depot, method, seed, weight, top, max_moves):
    rng = np.random.default_rng(seed)
    previous = {name: [*depot.chiefs, None][rng.integers(len(depot.chiefs) + 1)] for name in depot.stewards}
    present = [chief for chief in depot.chiefs if ("chief", chief) not in depot.absent]
    plans = brute.every_plan(depot, weight, top)
    moves = [brute.moves(previous, each.roster, present) for each in plans]
    most = min(moves, default=0) if max_moves is None else max_moves
    within = [each for each, count in zip(plans, moves, strict=True) if count <= most]
    plan, tried = solved(depot, within, method, weight, top, previous=previous, max_moves=max_moves)
    if plan:
        assert by_aim(method, tried) == min(by_aim(method, each) for each in within)
        assert plan.status == "optimal"
        assert plan.moves == brute.moves(previous, plan.roster, present)
        assert plan.meets_its_bounds
        assert plan.without_wish_bound <= min(each.without_wish for each in plans)
        assert plan.lower_bound <= min(each.key[0] for each in plans)


@pytest.mark.parametrize("method", ["best", "wishes", "milp"])
@pytest.mark.parametrize("kinds", [SIMPLE, KINDS])
@given(SEEDS, WEIGHTS, TOPS, st.sampled_from([None, None, 0, 1, 2, 3]))
def test_replanning(method, kinds, seed, weight, top, max_moves):
    check_replan(small_depot(seed, kinds), method, seed, weight, top, max_moves)


def test_clashing_rules_are_a_minimal_set():
    clashes = 0
    for seed in range(250):
        depot = small_depot(seed, ("pin", "forbid", "together", "apart", "require"))
        try:
            solve(depot)
        except NoPlanError as error:
            rules = error.rules
        else:
            continue
        if rules and "need" not in str(rules[0]):
            clashes += 1
            problem = Problem(depot, Settings())
            for innocent in {*problem.as_rules(problem.x_marks), *depot.rules_in_force} - set(rules):
                depot = switch_off_clashing(depot, innocent)
            assert not brute.every_plan(depot)
            assert all(brute.every_plan(switch_off_clashing(depot, rule)) for rule in rules)
    assert clashes > 20
