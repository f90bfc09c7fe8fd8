from dataclasses import replace

import pytest
from hypothesis import given

from crewmatch import Depot, NoPlanError, Rule, Settings, Size, solve
from crewmatch.analysis import comparison, cover, summary
from crewmatch.model import edits, staffing
from crewmatch.model.rules import KINDS
from crewmatch.model.staff import Person
from crewmatch.solvers.control import Control
from tests.depots import SEEDS, small_depot

# Kim and Lou are spare, and Gus is in reserve.
DEPOT = replace(
    Depot.from_lists(
        {"Ann": ["Cy", "Di"], "Bob": ["Ed", "Flo", "Gus"], "Kim": ["Gus"], "Lou": ["Di", "Cy"]},
        {"Cy": ["Ann", "Lou"], "Di": ["Ann"], "Ed": ["Bob"], "Flo": ["Bob"], "Gus": ["Kim"]},
    ),
    team_size=Size(2, 2),
    sizes={"Kim": Size(0, 0), "Lou": Size(0, 0)},
)
ROSTER = {"Cy": "Ann", "Di": "Ann", "Ed": "Bob", "Flo": "Bob", "Gus": None}
AWAY = edits.add_rules(DEPOT, [Rule("absent", "Ann")])


def covered(heirs):
    return cover.replan_with_cover(AWAY, Settings(), ROSTER, heirs, None, Control())


def test_the_spare_chief_who_suits_the_team_best_takes_it_unless_that_is_banned():
    assert cover.pick_stand_ins(AWAY, Settings(), ROSTER) == {"Ann": "Lou"}
    assert cover.pick_stand_ins(edits.add_rules(AWAY, [Rule("forbid", "Di", "Lou")]), Settings(), ROSTER) == {
        "Ann": "Kim"
    }
    plan = covered({"Ann": "Lou"})
    assert plan.teams == {"Bob": ["Ed", "Flo"], "Kim": [], "Lou": ["Cy", "Di"]}
    assert (
        summary.describe_reserve_and_moves(plan)
        == "Ann is away. Lou takes over the team. No other moves. 1 in reserve."
    )
    assert "Not claimed" in summary.verdict(plan)


def test_spreading_places_the_team_and_leaves_the_reserve_alone():
    plan = covered({})
    assert plan.teams["Bob"] == ["Cy", "Di", "Ed", "Flo"]
    assert plan.reserve == ["Gus"]
    assert plan.cover == {"Bob": Size(4, 4)}
    assert summary.describe_reserve_and_moves(plan).startswith("Ann is away. 2 stewards join other teams.")


def test_a_benched_team_is_not_reported_as_no_moves():
    said = summary.describe_reserve_and_moves(solve(AWAY, previous=ROSTER))
    assert said == "Ann is away. 2 stewards go to the reserve. No other moves. 3 in reserve."


def test_a_chief_who_has_left_or_changed_role_is_not_said_to_be_away():
    left = staffing.remove(DEPOT, [("chief", "Ann")]).depot
    assert summary.describe_reserve_and_moves(solve(left, previous=ROSTER)).startswith("Ann has left.")
    demoted = staffing.add(left, [Person("steward", "Ann")]).depot
    assert summary.describe_reserve_and_moves(solve(demoted, previous=ROSTER)).startswith("Ann is no longer a chief.")


def test_the_stretched_sizes_last_only_while_the_chief_is_away():
    plan = covered({"Ann": "Lou"})
    assert comparison.what_changed(plan, AWAY, Settings()) == []
    assert cover.with_cover_sizes(AWAY, plan)[0] == plan.depot
    assert cover.with_cover_sizes(DEPOT, plan) == (DEPOT, {})


@pytest.mark.parametrize("hands_over", [False, True])
@given(SEEDS)
def test_nobody_who_had_a_team_is_benched(hands_over, seed):
    depot = small_depot(seed, KINDS if seed % 2 else (), most=(5, 12))
    try:
        before = solve(depot).roster
        away = edits.add_rules(depot, [Rule("absent", depot.chiefs[0])])
        heirs = cover.pick_stand_ins(away, Settings(), before) if hands_over else {}
        plan = cover.replan_with_cover(away, Settings(), before, heirs, None, Control())
    except NoPlanError:
        return
    assert not plan.audit.faults
    if not depot.rules and not depot.banned_pairs.any():
        assert [name for name in plan.reserve if before[name]] == []


def test_a_team_that_grows_past_its_size_is_said_to():
    assert "Teams grow past their usual size" in summary.describe_reserve_and_moves(covered({}))
