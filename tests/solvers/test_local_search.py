"""The local search on bare seatings, against trying every plan, and `ga` and the quick plan on depots under rules."""

import itertools
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from crewmatch import NoPlanError, Settings, Size, solve
from crewmatch.analysis.summary import verdict
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import exact, flow, team_breeding
from crewmatch.solvers.engines.integer import narrowing
from crewmatch.solvers.engines.local import quick_plan, reassignment
from crewmatch.solvers.engines.local.cooling import Cooling
from crewmatch.solvers.engines.local.lineups import PlanTeams
from crewmatch.solvers.engines.local.pricing import broken_rules, tariff_for
from crewmatch.solvers.methods import ga
from crewmatch.solvers.problem import Problem
from tests.depots import real_depot
from tests.solvers.test_integer import COLUMNS, PLANS, every_plan
from tests.solvers.test_teams import averaged_seating

DEPOT = real_depot(20, 1)
WISHES = Settings(method="ga", aim="wishes", generations=30)


def of_right_sizes(seating):
    sizes = np.eye(COLUMNS, dtype=int)[PLANS].sum(axis=1)
    return PLANS[((seating.low <= sizes) & (sizes <= seating.high)).all(axis=1)]


def some_prices(seating, rng):
    return Cooling(tariff_for(seating), rng).prices(0.5, np.zeros(COLUMNS, dtype=bool))


def test_a_plan_is_charged_just_when_it_breaks_a_rule():
    for seed in range(30):
        seating = replace(averaged_seating(seed), budgets=())
        plans = of_right_sizes(seating)
        charged = broken_rules(tariff_for(seating), PlanTeams(plans, COLUMNS)).sum(axis=1) > 0
        assert plans[~charged].tolist() == every_plan(seating).tolist()


def test_a_step_is_the_cheapest_dealing_of_its_blocks_that_keeps_the_sizes():
    changed = 0
    for seed in range(150):
        seating, rng = averaged_seating(seed), np.random.default_rng(seed)
        fitting, prices = of_right_sizes(seating), some_prices(seating, rng)
        plan = rng.choice(fitting)
        lifted = reassignment._lift_blocks(plan, seating, np.random.default_rng(seed))
        after = reassignment.reassign(plan, prices, np.random.default_rng(seed))
        assert after.tolist() in fitting.tolist()
        changed += (after != plan).any()
        if np.count_nonzero(plan == COLUMNS - 1) > 1:
            continue  # several blocks of the reserve are priced one at a time, which these limits on it would show
        dealt = np.tile(np.append(plan, 0), (len(orders := list(itertools.permutations(lifted.columns))), 1))
        dealt[:, lifted.blocks] = np.array(orders)[:, :, None]
        rivals = np.array([each for each in dealt[:, :-1].tolist() if each in fitting.tolist()])
        cheapest = prices.of(PlanTeams(rivals, COLUMNS)).sum(axis=1).min()
        assert prices.of(PlanTeams(after[None], COLUMNS)).sum() == pytest.approx(cheapest)
    assert changed > 40


def test_crossover_gives_whole_teams_of_the_parents_and_no_dearer_a_plan_than_either():
    rng = np.random.default_rng(0)
    mothers, cost = rng.permuted(np.tile(np.arange(24) // 2, (200, 1)), axis=1), rng.random((24, 12))
    fathers = mothers.copy()
    fathers[:, :3], fathers[:, 3:5] = mothers[:, [1, 2, 0]], mothers[:, [4, 3]]
    hers, his = (PlanTeams(each, 12).sum_of_pairs(cost) for each in (mothers, fathers))
    children, prices = team_breeding.team_crossover(mothers, fathers, hers, his)
    assert prices == pytest.approx(PlanTeams(children, 12).sum_of_pairs(cost))
    assert ((prices == hers) | (prices == his)).all()
    saving = np.minimum(hers.sum(axis=1), his.sum(axis=1)) - prices.sum(axis=1)
    assert saving.min() > -1e-9
    assert np.count_nonzero(saving > 1e-9) > 20


@pytest.mark.parametrize(("stewards", "size"), [(60, Size(3, 3)), (68, Size(3, 3)), (66, Size(2, 5)), (58, Size(3, 3))])
def test_ga_ends_near_the_proved_plan_with_any_sizes_and_a_reserve(stewards, size):
    depot = real_depot(20, 1, stewards=stewards, size=size)
    proved, found = solve(depot, Settings(method="wishes")), solve(depot, replace(WISHES, generations=100))
    assert proved.status == "optimal"
    assert found.without_wish <= proved.without_wish + 1
    assert found.objective <= 1.02 * proved.objective


def test_ga_sees_no_exact_method(monkeypatch):
    monkeypatch.setattr(flow, "SimpleMinCostFlow", None)
    monkeypatch.setattr(exact, "minimise", None)
    problem = Problem(DEPOT, WISHES)
    assert problem.seating.meets_side_rules(ga.solve(problem, Control()).columns)


def generations(**changes):
    """The plans of the first eleven generations."""
    problem = Problem(DEPOT, replace(WISHES, **changes))
    return [each.plans.copy() for each in itertools.islice(team_breeding.generations(problem, Control()), 11)]


def teams_in(plans):
    return {(column, tuple(np.flatnonzero(plan == column))) for plan in plans for column in set(plan.tolist())}


@pytest.mark.parametrize("size", [2, 7, 80])
def test_population_is_the_number_of_plans_in_each_generation(size):
    assert {len(plans) for plans in generations(population=size)} == {size}


def test_with_neither_crossover_nor_mutation_no_new_plan_arises():
    first, *_, last = generations(crossover=0, mutation=0)
    assert set(map(tuple, last)) <= set(map(tuple, first))


def test_crossover_alone_makes_new_plans_but_only_of_the_teams_that_there_were():
    first, *later = generations(mutation=0, population=200)
    assert not set(map(tuple, np.vstack(later))) <= set(map(tuple, first))
    assert teams_in(later[-1]) <= teams_in(first)


def test_mutation_makes_new_teams_in_proportion_to_its_rate(monkeypatch):
    steps, reassign = [], team_breeding.reassign
    monkeypatch.setattr(team_breeding, "reassign", lambda *given: steps.append(1) or reassign(*given))
    first, *_, last = generations(crossover=0, mutation=0.01)
    at_the_default = len(steps)
    generations(crossover=0, mutation=0.04)
    assert not teams_in(last) <= teams_in(first)
    assert len(steps) - at_the_default == pytest.approx(4 * at_the_default, rel=0.25)


def test_the_curve_is_the_true_history_of_so_many_generations():
    plan, problem = solve(DEPOT, WISHES), Problem(DEPOT, WISHES)
    curve = plan.curve
    assert len(curve.history) == len(curve.without_wish) == 31
    for number, plans in enumerate(generations()):
        scored = [replace(plan, chief_of=problem.chief_of(each)) for each in plans]
        assert curve.history[number].mean == pytest.approx(np.mean([each.objective for each in scored]))
        assert curve.without_wish[number].mean == pytest.approx(np.mean([each.without_wish for each in scored]))
        assert any(not each.audit.faults for each in scored) == (number >= curve.rule_breaking)
    assert 0 < curve.rule_breaking < 11
    bests = [(people.best, each.best) for people, each in zip(curve.without_wish, curve.history, strict=True)]
    assert all(later <= earlier for earlier, later in pairwise(bests[curve.rule_breaking :]))
    assert curve.without_wish[-1].best == plan.without_wish
    assert curve.history[-1].best == plan.objective


def test_a_seed_gives_one_plan_and_another_seed_another_run():
    first, again, other = (solve(DEPOT, replace(WISHES, seed=seed)) for seed in (0, 0, 1))
    assert again.curve == first.curve
    assert again.roster == first.roster
    assert other.curve != first.curve


def test_a_ga_that_never_keeps_the_rules_says_so_and_gives_no_plan():
    with pytest.raises(NoPlanError, match="though one exists"):
        solve(DEPOT, replace(WISHES, mutation=0))


@pytest.mark.parametrize("search", [quick_plan.first_plan, quick_plan.good_plan])
def test_the_quick_searches_mend_the_flows_plan(search):
    for seed in range(5):
        seating = Problem(real_depot(30, seed), Settings()).seating_for("wishes")
        start = flow.cheapest(seating)
        assert not seating.meets_side_rules(start)
        assert seating.meets_side_rules(search(seating, start, 30, Control()))


def test_a_polished_plan_keeps_the_rules_and_is_no_worse_than_before():
    bettered = 0
    for seed in range(60):
        seating = averaged_seating(seed)
        plans = every_plan(seating).tolist()
        for plan in map(np.array, plans[:1]):
            better = quick_plan.polished(seating, plan)
            assert better.tolist() in plans
            assert seating.totals(better) <= seating.totals(plan)
            bettered += seating.totals(better) < seating.totals(plan)
    assert bettered > 15


@pytest.mark.parametrize("method", ["best", "wishes"])
@pytest.mark.parametrize("replan", [None, "fewest", "within"])
def test_a_plan_is_reported_before_the_proof_begins_and_a_stop_keeps_it(method, replan, monkeypatch):
    previous = replan and solve(replace(DEPOT, rules=()), Settings(method=method)).roster
    monkeypatch.setattr(narrowing.cuts, "violated", None)  # which the proof would soon call
    seen = []
    problem = Problem(DEPOT, Settings(method=method), previous, 40 if replan == "within" else None)
    kept = methods.run(problem, Control(lambda: bool(seen), seen.append))
    (so_far,) = (progress.plan for progress in seen)
    assert not so_far.audit.faults
    assert so_far.status == kept.status == "feasible"
    assert "Stopped" in kept.notes[0]
    totals = problem.seating_for(kept.aim).totals
    assert totals(kept.chief_of) <= totals(so_far.chief_of)


def test_a_stop_after_the_first_aim_is_proved_says_just_that():
    seen, settings = [], Settings(method="wishes")
    kept = methods.run(Problem(DEPOT, settings), Control(lambda: len(seen) >= 2, seen.append))
    proved = solve(DEPOT, settings)
    assert kept.status == "feasible"
    assert kept.without_wish == kept.without_wish_bound == proved.without_wish
    assert kept.bounds.objective <= proved.objective <= kept.objective
    assert kept.lower_bound == proved.lower_bound
    assert verdict(kept).startswith("Proved: no plan leaves fewer people without a wish. Its rank total is at most")
