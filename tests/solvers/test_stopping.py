"""Stops and time limits. Each is made to fall at a chosen step, so that nothing here depends on a clock."""

from dataclasses import replace

import numpy as np
import pytest

from crewmatch import NoPlanError, Rule, Settings, random_depot, solve
from crewmatch.model.edits import with_table
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines.integer import cp_sat, narrowing, pulp_highs
from crewmatch.solvers.problem import Problem
from tests.depots import ruled_depot, tiny


def paired_depot():
    depot = random_depot(30, 90, seed=2)
    pairs = zip(depot.stewards[:24:2], depot.stewards[1:24:2], strict=True)
    skills = {name: ("AB"[at % 2],) for at, name in enumerate(depot.stewards[:70])}
    rules = (*(Rule("together", *pair) for pair in pairs), Rule("require", "A"), Rule("require", "B"))
    return replace(depot, rules=rules, skills=skills)


def cut_short_once(monkeypatch):
    """The first search to find a plan settles for any, unproved. The list returned then has its result."""
    found = []
    for minimiser in (narrowing.Narrowing, pulp_highs.InFull):

        def minimise(self, cost, known, control, first, in_earnest=minimiser.minimise):
            if found:
                return in_earnest(self, cost, known, control, first)
            result = in_earnest(self, cost, known, control, True)
            found.extend([result] * (result.chosen is not None))
            return replace(result, finished=not found)

        monkeypatch.setattr(minimiser, "minimise", minimise)
    return found


@pytest.mark.parametrize("method", ["best", "wishes", "milp", "fair"])
def test_a_search_that_is_stopped_is_not_called_optimal(method, monkeypatch):
    depot = ruled_depot(6)
    optimum, found = solve(depot).objective, cut_short_once(monkeypatch)
    plan = methods.run(Problem(depot, Settings(method=method)), Control(lambda: bool(found)))
    assert plan.status == "feasible"
    assert plan.lower_bound <= optimum <= plan.objective
    assert any("Stopped" in note for note in plan.notes)


def test_a_replan_whose_moves_are_not_proved_fewest_still_gets_the_lowest_objective(monkeypatch):
    depot = paired_depot()
    previous = solve(replace(depot, rules=())).roster
    cut_short_once(monkeypatch)
    plan = solve(depot, previous=previous)
    assert plan.status == "feasible"
    assert plan.objective == solve(depot, previous=previous, max_moves=plan.moves).objective


def test_a_replan_that_is_stopped_before_the_objective_still_improves_it(monkeypatch):
    depot = paired_depot()
    problem = Problem(depot, Settings(), previous={depot.stewards[0]: depot.chiefs[0]})
    optimum, found = solve(depot).objective, cut_short_once(monkeypatch)
    plan = methods.run(problem, Control(lambda: bool(found)))
    at_random = 90 * (45.5 + 15.5) / 2
    assert plan.objective < (optimum + at_random) / 2


def test_a_stop_reaches_cp_sat_while_it_searches(monkeypatch):
    written, write = [], cp_sat._write
    monkeypatch.setattr(cp_sat, "_write", lambda *given: written.append(write(*given)) or written[-1])
    monkeypatch.setattr(narrowing, "_PAIRS_TO_SEARCH", 100)
    plan = methods.run(Problem(ruled_depot(0, chiefs=60), Settings()), Control(lambda: bool(written)))
    assert plan.status == "feasible"
    assert len(written) == 1


def test_a_stop_reaches_highs_while_it_searches(monkeypatch):
    written, write = [], pulp_highs.write
    monkeypatch.setattr(pulp_highs, "write", lambda *given: written.append(write(*given)) or written[-1])
    with pytest.raises(NoPlanError, match="stopped before it found a plan"):
        methods.run(Problem(random_depot(30, 90), Settings(method="milp")), Control(lambda: bool(written)))


@pytest.mark.parametrize(("stewards", "listed"), [(2, 60), (90, 0)])
def test_a_clash_search_that_is_cut_short_lists_its_suspects_only_if_they_are_few(stewards, listed):
    depot = random_depot(30, 90)
    depot = with_table(depot, "steward", np.where(np.arange(90)[:, None] < stewards, -1, depot.by_stewards.said))
    with pytest.raises(NoPlanError, match="cut short") as caught:
        methods.run(Problem(depot, Settings()), Control(deadline=0))
    assert len(caught.value.rules) == listed


@pytest.mark.parametrize("method", ["best", "wishes", "milp", "fair"])
def test_a_time_limit_with_no_plan_does_not_claim_that_there_is_none(method):
    with pytest.raises(NoPlanError, match="may still exist"):
        methods.run(
            Problem(tiny(rules=(Rule("apart", "Cy", "Di"),)), Settings(method=method, top=1)), Control(deadline=0)
        )
