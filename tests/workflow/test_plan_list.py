from dataclasses import replace

from crewmatch import Settings, solve
from crewmatch.store import deleted
from crewmatch.store.connection import default_path
from crewmatch.workflow import plan_list
from tests.depots import tiny


def test_at_the_cap_the_oldest_plan_that_was_never_named_or_marked_retires(session, monkeypatch):
    monkeypatch.setattr(plan_list, "MOST_PLANS", 5)
    added = [session.add_plan(str(weight), solve(tiny(), Settings(chief_weight=weight / 100))) for weight in range(5)]
    session.rename_plan(added[0].id, "Spring")
    session.mark_current(added[1].id)
    session.mark_current(added[3].id)
    session.add_plan("5", added[4].plan)
    assert [named.name for named in session.plans] == ["Spring", "1", "3", "4", "5"]
    assert [each.name for each in deleted.plans(default_path(), session.workspace.id)] == ["2"]
    for named in session.plans:
        session.mark_current(named.id)
    session.add_plan("6", added[4].plan)
    assert len(session.plans) == 6


def test_the_latest_solve_is_for_the_present_settings_and_has_the_suggested_method_first(session):
    stable = session.add_plan("Stable", solve(tiny(), Settings(method="stable")))
    best = session.add_plan("Best", solve(tiny()))
    light = session.add_plan("Light", solve(tiny(), Settings(chief_weight=0.1)))
    assert plan_list.latest_solve(session.workspace) == [best, stable]
    assert list(plan_list.list_plans(session.workspace).earlier) == ["Light"]
    session.set_settings(replace(session.settings, chief_weight=0.1))
    assert plan_list.latest_solve(session.workspace) == [light]


def test_plans_with_one_name_get_different_labels(session):
    added = [session.add_plan("Spring", solve(tiny())) for _ in range(3)]
    plans = plan_list.list_plans(session.workspace)
    assert len({plans.label(named) for named in added}) == 3


def test_the_current_plan_is_the_baseline_for_every_plan_but_itself(session):
    current = session.add_plan("Spring", solve(tiny()))
    other = solve(tiny(), Settings(method="stable"))
    assert plan_list.todays_roster(session.workspace, other) is None
    session.mark_current(current.id)
    assert plan_list.todays_roster(session.workspace, other) == current.plan.roster
    assert plan_list.todays_roster(session.workspace, current.plan) is None
