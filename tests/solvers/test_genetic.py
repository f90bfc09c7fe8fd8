from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from crewmatch import Settings, Size, random_depot, solve
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import flow
from crewmatch.solvers.methods import ga, paper_ga
from crewmatch.solvers.problem import Problem

DEPOT = random_depot(20, 60, agreement=0.3)


@pytest.mark.parametrize("agreement", [0, 0.8])
@pytest.mark.parametrize(("chiefs", "most"), [(64, 0.005), (150, 0.003)])
def test_ga_ends_near_the_optimum(chiefs, most, agreement):
    assert solve(random_depot(chiefs, 3 * chiefs, agreement=agreement, seed=9), Settings(method="ga")).gap <= most


@pytest.mark.parametrize("method", ["ga", "paper-ga"])
@pytest.mark.parametrize(("stewards", "size"), [(300, None), (270, Size(2, 5)), (200, Size(3, 3))])
def test_sizes_are_met_from_a_random_start(method, stewards, size):
    depot = replace(random_depot(90, stewards), team_size=size)
    plan = solve(depot, Settings(method=method, start="random", generations=3))
    assert not plan.audit.faults
    assert plan.history[-1].best == pytest.approx(plan.objective)


def test_ga_calls_no_exact_solver(monkeypatch):
    monkeypatch.setattr(flow, "SimpleMinCostFlow", None)
    assert len(ga.solve(Problem(DEPOT, Settings(generations=3)), Control()).columns) == 60


@pytest.mark.parametrize("method", ["ga", "paper-ga"])
def test_every_parameter_has_an_effect_and_the_seed_repeats(method):
    settings = Settings(method=method, generations=8)
    history = solve(DEPOT, settings).history
    assert solve(DEPOT, settings).history == history
    assert len(history) == 9
    assert all(later.best <= earlier.best <= earlier.mean for earlier, later in pairwise(history))
    for change in ({"population": 20}, {"crossover": 0.3}, {"mutation": 0.2}, {"start": "random"}, {"seed": 1}):
        assert solve(DEPOT, replace(settings, **change)).history != history


@pytest.mark.parametrize("method", ["ga", "paper-ga"])
def test_a_stop_keeps_the_best_so_far(method):
    seen = []
    plan = methods.run(Problem(DEPOT, Settings(method=method)), Control(lambda: len(seen) >= 4, seen.append))
    assert len(plan.history) == 4
    assert plan.objective == plan.history[-1].best
    assert [progress.share for progress in seen] == [0, 0.005, 0.01, 0.015]
    assert "Stopped" in plan.notes[0]


def test_the_greedy_start_takes_the_best_free_seat_position_by_position():
    cost = DEPOT.by_chiefs.said.T + DEPOT.by_stewards.said
    seats, total = dict.fromkeys(range(20), 3), 0
    for row in cost:
        chief = min((chief for chief in seats if seats[chief]), key=row.__getitem__)
        seats[chief] -= 1
        total += row[chief] / 2
    first = solve(DEPOT, Settings(method="paper-ga", population=2, generations=1)).history[0]
    assert total in (first.best, 2 * first.mean - first.best)


def test_repair_keeps_first_uses_and_fills_repeats_at_random():
    repaired = paper_ga.repair(np.tile([2, 0, 2, 4, 0], (50, 1)), np.random.default_rng(0))
    assert set(map(tuple, repaired.tolist())) == {(2, 0, 1, 4, 3), (2, 0, 3, 4, 1)}


def test_single_point_crossover_exchanges_tails():
    parents, rng = np.array([[0] * 6, [1] * 6, [2] * 6]), np.random.default_rng(0)
    one, other, odd = paper_ga.single_point_crossover(parents, 1, rng).tolist()
    assert one[0] == 0
    assert one[-1] == 1
    assert one == sorted(one)
    assert other == [1 - gene for gene in one]
    assert odd == [2] * 6
    assert (paper_ga.single_point_crossover(parents, 0, rng) == parents).all()


def test_roulette_favours_lower_objectives():
    drawn = paper_ga.roulette(np.tile([100.0, 300.0], 2000), np.random.default_rng(0))
    assert (drawn % 2 == 0).mean() == pytest.approx(0.75, abs=0.03)
