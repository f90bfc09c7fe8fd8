"""The search among whole teams, against trying every team and every plan."""

import itertools
from dataclasses import replace

import highspy
import numpy as np
import pytest

from crewmatch import Settings, solve
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import exact
from crewmatch.solvers.engines.integer import cp_sat, pulp_highs, tallies, team_relaxation, team_search, teams
from crewmatch.solvers.engines.integer.programme import from_seating
from crewmatch.solvers.engines.integer.team_relaxation import Partition
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Quota
from tests.depots import balanced_depot, short_lists
from tests.solvers.test_integer import COLUMNS, ROWS, every_plan, random_seating


def averaged_seating(seed):
    """With an average on top. For odd seeds its counts are so many that the tallies round them."""
    seating, rng = random_seating(seed), np.random.default_rng([seed, 1])
    top = 1_000 if seed % 2 else 5
    reach = np.array([top, top, top * ROWS])
    return replace(seating, quotas=(*seating.quotas, Quota(rng.integers(-top, top + 1, ROWS), -reach, reach)))


def every_team(programme, column):
    members = np.array(list(itertools.product([False, True], repeat=len(programme.allowed))))
    fine = (programme.allowed[:, column] | ~members).all(axis=1) & ~members[:, programme.apart].all(axis=2).any(axis=1)
    for quota in (programme.sizes, *programme.quotas):
        fine &= (quota.low[column] <= members @ quota.counts) & (members @ quota.counts <= quota.high[column])
    wanted = programme.wanted[:, column]
    return members[fine & ((members & wanted).any(axis=1) | ~wanted.any())]


def test_every_team_listed_is_valid_and_none_left_out_is_cheaper_than_said():
    left_out = 0
    for seed in range(80):
        programme = from_seating(averaged_seating(seed))
        prices = np.where(programme.allowed, np.random.default_rng(seed).normal(size=programme.allowed.shape), np.inf)
        listed, others = teams.cheapest(programme, tallies.of(programme), prices, 3, Control())
        for column in range(COLUMNS - 1):
            valid = set(map(tuple, every_team(programme, column)))
            found = set(map(tuple, listed.members[listed.columns == column]))
            assert found <= valid
            assert all(prices[list(team), column].sum() >= others[column] - 1e-9 for team in valid - found)
            left_out += len(valid - found)
    assert left_out > 100


def test_two_cheap_rows_who_are_kept_apart_do_not_hide_the_valid_teams():
    seating = Problem(balanced_depot(8, 0), Settings()).seating
    programme = from_seating(replace(seating, apart=np.array([[10, 11]]), quotas=()))
    prices = np.random.default_rng(0).random(programme.allowed.shape)
    prices[10:12] = -100
    listed, others = teams.cheapest(programme, tallies.of(programme), prices, 3, Control())
    assert set(listed.columns.tolist()) == set(range(8))
    assert listed.sums(prices).min() > -100
    assert others.min() > -100


@pytest.mark.parametrize(("finish", "seeds"), [(cp_sat.solve, 60), (pulp_highs.solve, 15)])
@pytest.mark.parametrize("counts", [(1,), (1, 2, 200)])
def test_teams_alone_give_true_bounds_and_proofs(finish, seeds, counts, monkeypatch):
    monkeypatch.setattr(team_search, "_TEAMS_TO_SEARCH", counts)
    monkeypatch.setattr(team_relaxation, "_TEAMS_A_ROUND", 2)
    seen = set()
    for seed in range(seeds):
        seating = averaged_seating(seed)
        programme, plans = from_seating(seating), every_plan(seating)
        partition = Partition(programme, tallies.of(programme), programme.costs[0], programme.beyond_teams())
        result = team_search.minimise(partition, np.zeros(len(programme.allowed)), None, finish, Control())
        optimum = min(map(seating.aims[0].total, plans), default=np.inf)
        assert result.bound <= optimum
        assert result.finished or counts == (1,)
        if result.chosen is not None:
            assert programme.plan(result.chosen).tolist() in plans.tolist()
        if result.finished:
            assert optimum == (np.inf if result.chosen is None else partition.cost[result.chosen].sum())
        seen.add((result.finished, result.chosen is None))
    assert {(True, True), (True, False)} <= seen


@pytest.mark.parametrize("limit", [None, (team_search, "_TEAMS_TO_SEARCH", ()), (tallies, "_MOST_CELLS", 0)])
def test_the_optimum_by_every_aim_even_where_teams_are_too_many(limit, monkeypatch):
    if limit:
        monkeypatch.setattr(*limit)
    for seed in range(60):
        seating = averaged_seating(seed)
        plans, outcome = every_plan(seating), exact.minimise(seating, Control())
        assert (outcome is None) == (not len(plans))
        if outcome:
            assert outcome.columns.tolist() in plans.tolist()
            assert outcome.proved
            assert seating.totals(outcome.columns) == min(map(seating.totals, plans))


def test_tied_teams_give_the_same_plan_each_time_and_as_good_a_one_as_pairs(monkeypatch):
    depot, settings = short_lists(balanced_depot(14, 0), longest=4), Settings(method="wishes")
    calls, break_ties = [], team_relaxation.with_ties_broken
    monkeypatch.setattr(team_relaxation, "with_ties_broken", lambda *given: calls.append(1) or break_ties(*given))
    plan = solve(depot, settings)
    assert calls
    assert plan.status == "optimal"
    assert plan.roster == solve(depot, settings).roster
    monkeypatch.setattr(tallies, "_MOST_CELLS", 0)
    assert plan.objective == solve(depot, settings).objective


def test_a_stop_at_any_point_leaves_a_true_bound_and_no_false_proof():
    programme = from_seating(Problem(balanced_depot(12, 0), Settings()).seating)
    partition = Partition(programme, tallies.of(programme), programme.costs[0], programme.beyond_teams())

    def stopped_after(checks):
        asked = itertools.count()
        control = Control(lambda: next(asked) >= checks)
        return team_search.minimise(partition, np.zeros(len(programme.allowed)), None, cp_sat.solve, control)

    optimum, results = stopped_after(np.inf).bound, [stopped_after(checks) for checks in range(0, 40, 3)]
    assert all(each.bound <= optimum for each in results)
    assert all(partition.cost[each.chosen].sum() == optimum for each in results if each.finished)
    assert any(np.isfinite(each.bound) and not each.finished for each in results)


def test_the_duals_radius_stays_bounded_where_nothing_holds_them(monkeypatch):
    programme = from_seating(Problem(balanced_depot(6, 0), Settings()).seating)
    partition = Partition(programme, tallies.of(programme), programme.costs[0], programme.beyond_teams())
    master = team_relaxation._Master
    radii, confine = [], master.confine_duals
    monkeypatch.setattr(master, "is_confined", lambda _: True)
    monkeypatch.setattr(master, "confine_duals", lambda *given: radii.append(given[2]) or confine(*given))
    team_relaxation.solve(partition, np.zeros(len(programme.allowed)), np.inf, Control())
    assert len(radii) > 10
    assert max(radii) < 1e7


def test_a_status_that_highs_does_not_explain_ends_as_an_unproved_plan(monkeypatch):
    depot = balanced_depot(12, 0)
    optimum = solve(depot).objective
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: highspy.HighsModelStatus.kUnknown)
    plan = solve(depot)
    assert plan.status == "feasible"
    assert plan.lower_bound <= optimum <= plan.objective
    assert plan.notes == ("The search could not finish its proof. This is the best plan that it found.",)
