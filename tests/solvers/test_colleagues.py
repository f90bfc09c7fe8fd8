"""Colleagues and priority, against brute force on small depots and by their promises on larger ones."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crewmatch import Depot, InputError, Rule, Settings, Size, random_depot, solve
from crewmatch.model import staffing
from crewmatch.model.rules import KINDS
from crewmatch.model.staff import Person
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import colleagues
from crewmatch.solvers.engines.local import reassignment
from crewmatch.solvers.problem import Problem
from tests import brute
from tests.depots import (
    SEEDS,
    TOPS,
    WEIGHTS,
    real_depot,
    short_lists,
    small_depot,
    tiny,
    with_colleagues,
    with_priority,
)
from tests.solvers.test_against_brute_force import by_aim, check_replan, solved

WISHES = Settings(method="wishes")


def with_both(depot, seed=0):
    return with_priority(with_colleagues(depot, seed), seed)


@pytest.fixture
def search_only(monkeypatch):
    """Treat every depot as too large to solve exactly."""
    monkeypatch.setattr(colleagues, "_MOST_OPEN_PAIRS", -1)
    monkeypatch.setattr(colleagues, "SEARCH", replace(colleagues.SEARCH, mutation=0.03))


@pytest.mark.parametrize(
    ("kinds", "add"),
    [((), with_priority), (KINDS, with_priority), (KINDS, with_both), *(((kind,), with_both) for kind in KINDS)],
)
@given(SEEDS, WEIGHTS, TOPS)
def test_a_small_depot_is_proved_by_every_aim(kinds, add, seed, weight, top):
    depot = add(small_depot(seed, kinds), seed)
    plans = brute.every_plan(depot, weight, top)
    plan, tried = solved(depot, plans, "wishes", weight, top)
    if plan:
        assert by_aim("wishes", tried) == min(by_aim("wishes", each) for each in plans)
        assert plan.status == "optimal"
        assert plan.meets_its_bounds


@given(SEEDS, WEIGHTS, TOPS, st.sampled_from([None, None, 0, 1, 2, 3]))
def test_replans_are_proved_too(seed, weight, top, max_moves):
    check_replan(with_both(small_depot(seed, KINDS), seed), "wishes", seed, weight, top, max_moves)


@pytest.mark.parametrize("method", ["wishes", "ga"])
def test_the_genetic_searches_find_the_optimum_and_claim_no_false_bound(method, search_only):
    for seed in range(16):
        depot = with_both(small_depot(seed, KINDS), seed)
        plans = brute.every_plan(depot, top=1)
        plan, tried = solved(depot, plans, method, 0.5, 1, "wishes")
        if plan:
            assert by_aim("wishes", tried) == min(by_aim("wishes", each) for each in plans), seed
            assert all(aim.bound <= aim.value for aim in plan.by_aim)


def test_a_step_counts_those_with_a_colleague_as_the_whole_plan_does():
    problem = Problem(with_colleagues(random_depot(5, 20), circle=9), WISHES)
    (aim,), rng = problem.colleague_aims, np.random.default_rng(0)
    for _ in range(30):
        plan = rng.permutation(20) % 5
        exchanges = reassignment._lift_blocks(plan, problem.seating, rng)
        holes, after = rng.permutation(5), np.append(plan, 0)
        after[exchanges.blocks] = exchanges.columns[holes][:, None]
        counted = exchanges.count_with_colleague(aim.colleagues)[np.arange(5), holes].sum()
        assert counted == len(problem.depot.colleagues) - aim.total(after[:-1])


@pytest.mark.parametrize(
    ("depot", "gain"), [(short_lists(random_depot(24, 72, seed=3)), 3), (real_depot(30, 1), 2)], ids=["free", "rules"]
)
def test_colleagues_cost_nobody_a_wish_and_the_plan_says_what_is_proved(depot, gain):
    without = replace(solve(depot, WISHES), depot=with_colleagues(depot))
    plan = solve(with_colleagues(depot), WISHES)
    assert plan.without_wish == without.without_wish
    assert plan.chiefs_without_wish <= without.chiefs_without_wish
    assert plan.with_colleague > gain * without.with_colleague
    assert plan.status == "feasible"
    assert [aim.figure for aim in plan.by_aim if aim.value == aim.bound] == ["without_wish", "chiefs_without_wish"]
    assert plan.curve.with_colleague[-1].best == plan.with_colleague


def test_a_seed_gives_the_same_plan_each_time(search_only):
    depot = with_colleagues(short_lists(random_depot(20, 60, seed=1)))
    first, again, other = (solve(depot, replace(WISHES, seed=seed)) for seed in (1, 1, 2))
    assert first.roster == again.roster
    assert first.curve != other.curve


def test_the_search_spends_the_moves_that_it_is_allowed_and_no_more():
    names = random_depot(20, 60)
    depot = with_colleagues(Depot.from_names(names.chiefs, names.stewards))
    before = solve(depot)
    plan = solve(depot, WISHES, previous=before.roster, max_moves=10)
    assert 0 < plan.moves <= 10
    assert plan.with_colleague >= before.with_colleague + 5


def test_a_stop_keeps_the_proved_counts():
    depot, reports = with_colleagues(short_lists(random_depot(20, 60, seed=1))), []
    plan = methods.run(Problem(depot, WISHES), Control(lambda: len(reports) > 4, reports.append))
    assert len(plan.history) < 10
    assert plan.bounds.without_wish == plan.without_wish
    assert "Stopped. This is the best plan found by then." in plan.notes


def test_priority_is_still_a_proved_flow_at_any_size():
    depot = short_lists(random_depot(150, 450, seed=2))
    first = solve(depot, WISHES)
    missed = tuple(Rule("priority", name) for name in first.audit.without_wish["steward"])
    second = solve(replace(depot, rules=missed), WISHES)
    assert second.status == "optimal"
    assert second.without_wish == first.without_wish
    assert len(second.audit.priority_without_wish) < len(missed) / 2


@pytest.mark.parametrize("method", ["best", "stable", "milp", "paper-ga", "ga"])
def test_the_other_methods_pass_over_both_and_say_so(method):
    settings = Settings(method=method, generations=5)
    plan = solve(tiny(rules=(Rule("priority", "Flo"),), colleagues={"Cy": ("Flo",)}), settings)
    assert plan.roster == solve(tiny(), settings).roster
    assert any("passes over the colleagues" in note for note in plan.notes)
    assert any("passes over priority" in note for note in plan.notes)


def test_the_reserve_is_no_team():
    depot = tiny(team_size=Size(1, 1), colleagues={"Di": ("Flo",), "Flo": ("Di",)})
    plan = solve(depot, WISHES)
    assert plan.reserve == ["Di", "Flo"]
    assert plan.with_colleague == 0


def test_colleagues_follow_renamings_and_departures():
    depot = tiny(colleagues={"Cy": ("Flo", "Di"), "Di": ("Ed",)})
    renamed = staffing.amend(depot, {("steward", "Di"): Person("steward", "Diana")})
    assert renamed.depot.colleagues == {"Cy": ("Diana", "Flo"), "Diana": ("Ed",)}
    assert staffing.rename_in_plan(solve(depot), renamed.renamed, renamed.depot).depot == renamed.depot
    assert staffing.remove(depot, [("steward", "Ed")]).depot.colleagues == {"Cy": ("Di", "Flo")}


@pytest.mark.parametrize(("named", "message"), [("Cy", "their own colleague"), ("Ann", "no steward called 'Ann'")])
def test_only_other_stewards_can_be_named(named, message):
    with pytest.raises(InputError, match=message):
        tiny(colleagues={"Cy": (named,)})


def test_a_live_curve_gets_no_bound_on_the_rank_total_where_priority_comes_before_it():
    depot, reports = with_priority(short_lists(random_depot(6, 18))), []
    methods.run(Problem(depot, Settings(method="ga", aim="wishes", generations=1)), Control(report=reports.append))
    assert reports[-1].bounds.without_wish is not None
    assert reports[-1].bounds.objective is None


@pytest.mark.parametrize("colleagues", [{}, {"Cy": ("Flo",)}])
@pytest.mark.parametrize("rules", [(), (Rule("priority", "Flo"),)])
def test_a_plan_is_judged_by_the_aims_that_the_search_had_and_in_their_order(colleagues, rules):
    depot = tiny(colleagues=colleagues, rules=rules)
    searched = [aim.figure for aim in Problem(depot, WISHES).seating_for("wishes").aims]
    assert list(solve(depot, WISHES).aim_figures) == searched
