from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given

from crewmatch import NoPlanError, Rule, Settings, Size, solve
from crewmatch.analysis import comparison, draft, summary
from crewmatch.analysis.draft import Step
from crewmatch.analysis.moves import Effect, MoveJudge
from crewmatch.model.audit import AWAY, RESERVE
from crewmatch.model.plan import plan_from_roster
from crewmatch.model.rules import KINDS
from tests.depots import SEEDS, WEIGHTS, small_depot, tiny, with_colleagues, with_priority


def by_the_audit(plan, moves):
    chief_of = plan.chief_of.copy()
    chief_of[list(moves)] = list(moves.values())
    after = replace(plan, chief_of=chief_of)
    was, now = (tuple(each.aim_figures.values()) for each in (plan, after))
    return "against" if after.audit.faults else "better" if now < was else "same" if now == was else "worse"


@pytest.mark.parametrize("aim", ["total", "wishes"])
@pytest.mark.parametrize("more_aims", [False, True])
@given(SEEDS, WEIGHTS)
def test_every_move_and_swap_is_judged_as_the_audit_would(aim, more_aims, seed, weight):
    depot = small_depot(seed, KINDS, most=(4, 9))
    depot = with_priority(with_colleagues(depot, seed), seed) if more_aims else depot
    try:
        # Made for another weight, so that some changes are for the better.
        plan = solve(depot, Settings(chief_weight=round(1 - weight, 2)))
    except NoPlanError:
        return
    plan = replace(plan, aim=aim, settings=Settings(chief_weight=weight, top=1 + seed % 3))
    judge, chief_of = MoveJudge(plan), plan.chief_of.tolist()
    stewards = [at for at, chief in enumerate(chief_of) if chief != AWAY]
    for one, other in combinations(stewards, 2):
        if chief_of[one] != chief_of[other]:
            assert judge.swap(one, other).kind == by_the_audit(plan, {one: chief_of[other], other: chief_of[one]})
    for steward in stewards:
        for chief in {RESERVE, *(depot.index("chief", name) for name in plan.teams)} - {chief_of[steward]}:
            assert judge.move(steward, chief).kind == by_the_audit(plan, {steward: chief})


def test_the_rule_is_named_and_mending_one_is_better_whatever_it_costs():
    depot = tiny(team_size=Size(2, 2), rules=(Rule("forbid", "Ed", "Ann"),))
    assert MoveJudge(solve(depot)).swap(1, 2) == Effect("against", "Ed must not be in Ann's team")
    crowded = plan_from_roster(depot, Settings(), {"Cy": "Ann", "Di": "Ann", "Flo": "Ann", "Ed": "Bob"}, "by hand")
    assert MoveJudge(crowded).move(0, 1).kind == "better"


def test_a_draft_shows_who_gains_and_is_not_called_optimal():
    plan = solve(tiny())
    steps = [Step({"Di": "Bob", "Flo": "Ann"})]
    swapped = draft.drafted_plan(plan, plan.depot, plan.settings, steps)
    changes = comparison.changes(plan, swapped)
    assert [(each.steward, each.effect) for each in changes] == [("Di", "loses"), ("Flo", "gains")]
    assert str(changes[0]) == "Di goes from Ann (1st choice) to Bob (2nd choice)."
    assert comparison.chief_changes(plan, swapped)["Ann"] == pytest.approx((5 / 6, 1 / 2))
    assert swapped.status == "by hand"
    assert "by hand" in summary.verdict(swapped)
    assert draft.pinning_step(swapped, steps).pins == {"Di": "Bob", "Flo": "Ann"}


def test_a_fault_of_size_is_told_from_a_rule_whatever_its_words():
    depot = tiny(team_size=Size(2, 2))
    assert MoveJudge(solve(depot)).move(0, 1).breaks_size
    skill = "a bag that would be too large"
    ruled = replace(depot, skills={"Cy": (skill,), "Ed": (skill,)}, rules=(Rule("require", skill),))
    effect = MoveJudge(solve(ruled)).swap(0, 3)
    assert effect.kind == "against"
    assert not effect.breaks_size
