from dataclasses import replace

import pytest

from crewmatch import Settings, random_depot, solve
from crewmatch.solvers.control import Control
from crewmatch.solvers.methods import wishes
from crewmatch.workflow import jobs, solve_job
from tests.depots import balanced_depot, real_depot


def plans_by_method(session, depot):
    session.edit(depot, "the depot")
    solve_job.start(session, ["wishes", "fair"])
    if job := jobs.running(session):
        assert job.done.wait(60)
    return {named.plan.settings.method: named.plan for named in session.plans}


def with_short_lists():
    return replace(real_depot(10, 1), rules=())


@pytest.mark.parametrize(("make_depot", "aim"), [(with_short_lists, "wishes"), (lambda: random_depot(4, 12), "total")])
def test_the_fair_plan_is_the_one_that_its_method_gives_alone(session, make_depot, aim):
    alone = solve(make_depot(), Settings(method="fair"))
    fair = plans_by_method(session, make_depot())["fair"]
    assert fair.aim == alone.aim == aim
    assert fair.teams == alone.teams
    assert fair.status == alone.status
    assert fair.notes == alone.notes


def test_where_fair_gives_the_plan_of_wishes_it_is_not_searched_for_twice(session, monkeypatch):
    searches, minimise = [], wishes.colleagues.minimise

    def counted(problem, *arguments, **keywords):
        searches.append(problem.settings.method)
        return minimise(problem, *arguments, **keywords)

    monkeypatch.setattr(wishes.colleagues, "minimise", counted)
    plans = plans_by_method(session, with_short_lists())
    assert plans["fair"].teams == plans["wishes"].teams
    assert searches == ["wishes"]


@pytest.mark.parametrize(("method", "make_depot"), [("wishes", real_depot), ("best", balanced_depot)])
def test_a_live_curve_is_drawn_against_the_plan_that_was_proved_before_it(session, method, make_depot):
    session.edit(make_depot(8, 1), "the depot")
    reports = []
    solve_job._solve_each(session, session.workspace, [method, "ga"], True, Control(report=reports.append))
    plans = {named.plan.settings.method: named.plan for named in session.plans}
    assert plans["ga"].bounds != plans[method].bounds
    assert reports[-1].bounds == plans[method].bounds
