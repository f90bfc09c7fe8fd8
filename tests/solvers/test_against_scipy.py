"""Depots too large for brute force, where the shortcuts come into play."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import LinearConstraint, linear_sum_assignment, milp

from crewmatch import NoPlanError, Rule, Settings, Size, random_depot, solve
from crewmatch.model.edits import with_table
from crewmatch.solvers.engines import flow
from tests import brute
from tests.depots import ruled_depot, short_lists

SIZES = [Size(3, 3), Size(2, 4), Size(2, 2)]


def costs(depot, weight=0.5):
    """Stewards by chiefs."""
    return weight * np.array(brute.ranks(depot.by_chiefs)).T + (1 - weight) * np.array(brute.ranks(depot.by_stewards))


def seat_rows(depot):
    n, m, size = len(depot.stewards), len(depot.chiefs), depot.team_size
    return [
        (sparse.kron(sparse.eye(n), np.ones(m)), int(n <= m * size.high), 1),
        (sparse.kron(np.ones(n), sparse.eye(m)), size.low if n <= m * size.high else size.high, size.high),
    ]


def lowest(cost, rows):
    constraints = [LinearConstraint(*row) for row in rows]
    return milp(cost, constraints=constraints, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0}).fun


def scipy_optimum(depot, rows=(), weight=0.5):
    """`rows` are further constraints, each a matrix of coefficients and two limits."""
    return lowest(costs(depot, weight).ravel(), [*seat_rows(depot), *rows])


def scipy_wishes(depot, rows=(), top=5):
    """The fewest without a wish, and the lowest objective with so few. Each chief has a variable for getting one."""
    n, m = len(depot.stewards), len(depot.chiefs)
    of_chiefs = brute.wishes(depot.by_chiefs, range(m), range(n), top)
    of_stewards = brute.wishes(depot.by_stewards, range(n), range(m), top)
    granted = np.array([c in of_stewards.get(s, ()) for s, c in np.ndindex(n, m)] + [True] * m) * 1
    wanted = np.array([s in of_chiefs.get(c, ()) for s, c in np.ndindex(n, m)]) * 1
    content = sparse.hstack([sparse.kron(np.ones(n), sparse.eye(m)).multiply(wanted), -sparse.eye(m)])
    rows = [(sparse.hstack([row, np.zeros((row.shape[0], m))]), *limits) for row, *limits in [*seat_rows(depot), *rows]]
    most = round(-lowest(-granted, [*rows, (content, 0, np.inf)]))
    objective = lowest(np.pad(costs(depot).ravel(), (0, m)), [*rows, (content, 0, np.inf), (granted, most, np.inf)])
    return len(of_chiefs) + len(of_stewards) - most, pytest.approx(objective)


@pytest.mark.parametrize("agreement", [0, 0.8, 1])
@pytest.mark.parametrize("size", [Size(3, 3), Size(2, 2), Size(0, 4)])
def test_the_priced_flow_is_optimal(agreement, size):
    depot = replace(random_depot(240, 720, agreement=agreement, seed=1), team_size=size)
    seats = costs(depot, 0.37).repeat(size.high, axis=1)
    assert solve(depot, Settings(chief_weight=0.37)).objective == pytest.approx(
        seats[linear_sum_assignment(seats)].sum()
    )


def always_shortlist(monkeypatch):
    for name in ("_FULL_GRAPH_UP_TO", "_FULL_GRAPH_FOR_STAGES_UP_TO", "_FULL_GRAPH_UNDER_COLUMNS"):
        monkeypatch.setattr(flow, name, 0)
    monkeypatch.setattr(flow, "_PAIRS_EACH", 2)


@pytest.mark.parametrize("seed", range(12))
def test_the_priced_flow_meets_four_aims_as_the_full_graph_does(seed, monkeypatch):
    depot = short_lists(replace(random_depot(30, 90, agreement=0.5, seed=seed), team_size=SIZES[seed % 3]), 12)
    previous = {name: depot.chiefs[index // 5] for index, name in enumerate(depot.stewards[:70])}

    def figures():
        plan = solve(depot, Settings(method="wishes", chief_weight=seed % 2), previous=previous)
        return plan.moves, plan.without_wish, plan.chief_rank_sum, plan.steward_rank_sum

    in_full = figures()
    always_shortlist(monkeypatch)
    assert figures() == in_full


@pytest.mark.parametrize("seed", range(6))
def test_the_priced_flow_grants_the_most_wishes(seed, monkeypatch):
    always_shortlist(monkeypatch)
    depot = replace(random_depot(30, 90, agreement=0.5, seed=seed), team_size=SIZES[seed % 3])
    depot, top = (short_lists(depot), 5) if seed % 2 else (depot, 2 + 3 * seed)
    plan = solve(depot, Settings(method="wishes", top=top))
    fewest, lowest = scipy_wishes(depot, top=top)
    assert plan.without_wish == fewest
    assert plan.objective == lowest


def test_the_priced_flow_under_heavy_bans():
    depot = random_depot(240, 720, agreement=0.5)
    banned = np.random.default_rng(0).random((720, 240)) < 0.97
    banned[np.arange(720), np.arange(720) // 3] = False
    depot = with_table(depot, "steward", np.where(banned, -1, depot.by_stewards.said))
    seats = np.where(banned, 1e9, costs(depot)).repeat(3, axis=1)
    assert solve(depot).objective == seats[linear_sum_assignment(seats)].sum()


def rule_rows(depot):
    each_team, one = sparse.eye(len(depot.chiefs)), dict(zip(depot.stewards, np.eye(len(depot.stewards)), strict=True))
    for rule in depot.rules:
        if rule.kind == "require":
            holders = sum(one[name] for name, skills in depot.skills.items() if rule.who in skills)
            yield sparse.kron(holders, each_team), rule.count, np.inf
        elif rule.kind == "apart":
            yield sparse.kron(one[rule.who] + one[rule.other], each_team), 0, 1
        else:
            yield sparse.kron(one[rule.who] - one[rule.other], each_team), 0, 0


@pytest.mark.parametrize("seed", range(12))
def test_pair_and_skill_rules(seed):
    depot = ruled_depot(seed)
    plan = solve(depot)
    assert plan.status == "optimal"
    assert plan.objective == pytest.approx(scipy_optimum(depot, rule_rows(depot)))
    assert solve(depot).roster == plan.roster
    plan = solve(depot := short_lists(depot), Settings(method="wishes"))
    fewest, lowest = scipy_wishes(depot, rule_rows(depot))
    assert plan.status == "optimal"
    assert plan.without_wish == fewest
    assert plan.objective == lowest


@pytest.mark.parametrize("seed", range(6))
def test_fewest_moves_after_adding_rules(seed):
    depot = ruled_depot(seed)
    before = solve(replace(depot, rules=()))
    stays = (before.chief_of[:, None] == np.arange(len(depot.chiefs))).ravel() * 1
    staying = -lowest(-stays, [*seat_rows(depot), *rule_rows(depot)])
    plan = solve(depot, previous=before.roster)
    assert plan.status == "optimal"
    assert plan.moves == round(np.count_nonzero(before.chief_of >= 0) - staying)
    assert plan.objective == pytest.approx(scipy_optimum(depot, [*rule_rows(depot), (stays, staying - 0.5, np.inf)]))
    assert plan.lower_bound <= solve(depot).objective


@pytest.mark.parametrize("most", [2, 7])
def test_a_limit_on_moves(most):
    depot = replace(random_depot(24, 72, agreement=0.5), team_size=Size(3, 3))
    previous = {name: depot.chiefs[index // 3] for index, name in enumerate(depot.stewards)}
    moves = (np.arange(72)[:, None] // 3 != np.arange(24)).ravel()
    assert solve(depot, previous=previous, max_moves=most).objective == pytest.approx(
        scipy_optimum(depot, [(moves, 0, most)])
    )


@pytest.mark.parametrize("seed", range(24))
def test_the_best_stable_plan(seed):
    m, n, seats, weight = [(20, 20, 1, 0.5), (10, 30, 3, 0.8), (12, 25, 2, 0.3)][seed % 3]
    depot = replace(random_depot(m, n, seed=seed), team_size=Size(seats, seats))
    given, got = depot.by_chiefs.said.T, depot.by_stewards.said
    # A steward does at least as well elsewhere, or the chief is full of stewards whom they like more.
    stability = np.zeros((n, m, n, m))
    for steward, chief in np.ndindex(n, m):
        stability[steward, chief, steward] = seats * (got[steward] <= got[steward, chief])
        stability[steward, chief, :, chief] += given[:, chief] < given[steward, chief]
    plan = solve(depot, Settings(method="stable", chief_weight=weight))
    assert plan.status == "optimal"
    assert plan.blocking_pairs == 0
    assert plan.objective == pytest.approx(
        scipy_optimum(depot, [(stability.reshape(n * m, -1), seats, np.inf)], weight)
    )


def test_a_clash_is_found_among_many_innocent_rules():
    depot = random_depot(30, 90)
    names = depot.stewards
    innocent = [Rule("apart", names[at], names[at + 1]) for at in range(10, 40, 2)]
    guilty = {Rule("together", names[at], names[at + 1]) for at in range(3)}
    with pytest.raises(NoPlanError) as caught:
        solve(replace(depot, rules=(*innocent[:7], *guilty, *innocent[7:])))
    assert set(caught.value.rules) == guilty


@pytest.mark.parametrize("first", ["highspy", "ortools.graph.python.min_cost_flow"])
def test_highs_and_or_tools_share_a_process_in_either_order(first):
    script = (
        f"import {first}; from crewmatch import *; print(solve(random_depot(2, 6), Settings(method='milp')).status)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "optimal\n"
