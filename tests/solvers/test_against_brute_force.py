import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crewmatch import NoPlanError, Settings, solve
from crewmatch.model.edits import lift
from crewmatch.model.rules import KINDS
from crewmatch.solvers.methods import WISHES_INSTEAD
from crewmatch.solvers.problem import Problem
from tests import brute
from tests.depots import SEEDS, TOPS, WEIGHTS, small_depot

SIMPLE = ("pin", "forbid", "absent")


def by_aim(method, tried):
    return (tried.without_wish, *tried.key) if method == "wishes" else tried.key


def solved(depot, plans, method, weight, top=5, **options):
    """The method's plan among the tried ones. It must fail just when there are none."""
    settings = Settings(method=method, chief_weight=weight, top=top, population=20, generations=30, mutation=0.1)
    if not plans:
        with pytest.raises(NoPlanError):
            solve(depot, settings, **options)
        return None, None
    plan = solve(depot, settings, **options)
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
        assert (plan.status, plan.lower_bound) == ("optimal", plan.objective)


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
        assert plan.status == "optimal"
        assert plan.lower_bound <= min(each.key[0] for each in plans)


@pytest.mark.parametrize("kinds", [(), KINDS])
@given(SEEDS, WEIGHTS, TOPS)
def test_fair(kinds, seed, weight, top):
    depot = small_depot(seed, kinds)
    plans = brute.every_plan(depot, weight, top)
    plan, tried = solved(depot, plans, "fair", weight, top)
    if plan:
        assert (WISHES_INSTEAD in plan.notes) == all(each.has_left_out for each in plans)
        if WISHES_INSTEAD in plan.notes:
            assert plan.roster == solved(depot, plans, "wishes", weight, top)[0].roster
        else:
            assert (-tried.lowest, tried.squares) == min((-each.lowest, each.squares) for each in plans)
        assert plan.status == "optimal"
        assert plan.lower_bound <= min(each.key[0] for each in plans)


@pytest.mark.parametrize(("ties", "fixed"), [(False, True), (False, False), (True, True), (True, False)])
@given(SEEDS, WEIGHTS)
def test_stable(ties, fixed, seed, weight):
    depot = small_depot(seed, SIMPLE, ties, fixed, most=(4, 6))
    plans = [each for each in brute.every_plan(depot, weight) if not each.blocking]
    plan, tried = solved(depot, plans, "stable", weight)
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
        assert (plan.status, plan.moves) == ("optimal", brute.moves(previous, plan.roster, present))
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
            for innocent in {*problem.as_rules(problem.crossings), *depot.rules_in_force} - set(rules):
                depot = lift(depot, innocent)
            assert not brute.every_plan(depot)
            assert all(brute.every_plan(lift(depot, rule)) for rule in rules)
    assert clashes > 20
