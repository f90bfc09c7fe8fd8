from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from crewmatch import NoPlanError, Settings, random_depot, solve
from crewmatch.analysis import sureness
from crewmatch.model.preferences import Preferences
from crewmatch.model.rules import KINDS
from crewmatch.solvers.control import Control
from tests import brute
from tests.depots import SEEDS, WEIGHTS, small_depot


@pytest.mark.parametrize("method", ["best", "wishes", "milp"])
@given(SEEDS, WEIGHTS)
def test_with_no_variation_there_is_no_cost_and_no_close_call_however_many_plans_tie(method, seed, weight):
    try:
        plan = solve(small_depot(seed, KINDS), Settings(method=method, chief_weight=weight, top=2))
    except NoPlanError:
        return
    found = sureness.how_sure(plan, 0, Control(), variations=2)
    assert not found.rank_shares.any()
    assert not found.wishes.any()
    assert not found.moved.any()
    assert found.close_calls == ()


@given(SEEDS)
def test_the_cost_is_what_brute_force_says(seed):
    depot = small_depot(seed, KINDS)
    if not brute.every_plan(depot):
        return
    plan, rng = solve(depot), np.random.default_rng(0)
    tables = {
        name: sureness.with_shifted_choices(getattr(depot, name), 2, rng) for name in ("by_chiefs", "by_stewards")
    }
    plans = brute.every_plan(replace(depot, **tables))
    kept, lowest = next(each.key[0] for each in plans if each.roster == plan.roster), min(each.key[0] for each in plans)
    (share,) = sureness.how_sure(plan, 2, Control(), variations=1).rank_shares
    assert lowest * (1 + share) == pytest.approx(kept)


def test_a_variation_keeps_lists_ties_and_bans_and_moves_choices_only_nearby():
    table = Preferences(np.tile([1, 1, 0, -1, *range(3, 29)], (200, 1)))
    varied = sureness.with_shifted_choices(table, 1, np.random.default_rng(0))
    assert (np.sign(varied.said) == np.sign(table.said)).all()
    assert (varied.said[:, 0] == varied.said[:, 1]).all()
    assert 0.3 < np.abs(varied.doubled - table.doubled).mean() / 2 < 1.2


def test_close_calls_name_the_runner_up_and_a_stop_keeps_what_there_is():
    plan, steps = solve(random_depot(6, 18)), []
    control = Control(cancelled=lambda: len(steps) > 30, report=steps.append)
    found = sureness.how_sure(plan, 5, control)
    assert len(found.moved) == 30
    assert found.close_calls
    assert all(
        plan.roster[call.steward] == call.chief != call.runner_up and 0 < call.goes <= 1 - call.stays + 1e-9
        for call in found.close_calls
    )
    assert not sureness.can_be_tested(solve(plan.depot, Settings(method="paper-ga", start="random", generations=1)))
