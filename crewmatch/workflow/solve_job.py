"""The background job behind the Solve button: runs each chosen method and adds its plan to the depot."""

from dataclasses import replace
from functools import partial

import numpy as np

from crewmatch.analysis.choosing import settings_for, suggested_method
from crewmatch.analysis.comparison import what_changed
from crewmatch.analysis.convergence import proved_by, solved_for
from crewmatch.analysis.summary import only_colleagues_are_unproved, plan_title
from crewmatch.languages import tr
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import KINDS
from crewmatch.model.settings import Start
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.methods import METHODS, fair, unavailable
from crewmatch.solvers.problem import Problem
from crewmatch.store.workspace import NamedPlan, Workspace
from crewmatch.workflow import jobs, plan_list
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession


def runnable_methods(session: DepotSession) -> list[str]:
    """Return the ticked methods that can keep the rules in force."""
    return [name for name in METHODS if name in session.workspace.methods and not unavailable(name, session.depot)]


def start(session: DepotSession, chosen: list[str] | None = None, show: bool = True) -> None:
    """Start a job that solves by each chosen method, by default the ticked ones that can run."""
    chosen = (runnable_methods(session) or ["best"]) if chosen is None else chosen
    session.save()  # an example gets its link now, so that a refresh finds the job
    workspace = session.workspace
    in_order = plan_list.in_order_of_suggestion(chosen, suggested_method(workspace.depot))
    session.results.put(_failures_key(workspace), {})
    jobs.compute(
        session, _failures_key(workspace), tr("Solving"), partial(_solve_each, session, workspace, in_order, show)
    )


def failed_methods(session: DepotSession) -> dict[str, str]:
    """Return why each method that found no plan in the last solve failed, if the depot and settings are as then."""
    return session.results.get(_failures_key(session.workspace)) or {}


def _failures_key(workspace: Workspace) -> ResultKey[dict[str, str]]:
    """Return the key under which the session keeps the last solve's failures."""
    return ResultKey(_solve_each, (workspace.depot, workspace.settings))


def _solve_each(
    session: DepotSession, workspace: Workspace, in_order: list[str], show: bool, control: Control
) -> dict[str, str]:
    """Add a plan for each method as it finishes, and return the reasons of those that found none.

    With `show`, the first plan is chosen. It raises if no method finds a plan, and gives no reasons after a stop.
    """
    failures: dict[str, InputError | NoPlanError] = {}
    solved: dict[str, Plan] = {}
    for number, method in enumerate(in_order):
        try:
            step = control.step(number, len(in_order), METHODS[method].title)
            named = _plan_for(session, workspace, method, solved.get("wishes"), step)
        except (InputError, NoPlanError) as error:
            # Where an exact method that keeps every rule finds no plan, the others will find none.
            if not solved and METHODS[method].rules == KINDS and not METHODS[method].genetic:
                raise
            failures[method] = error
        else:
            if show and not solved:
                session.choose_plan(named.id)
            solved[method] = named.plan
        if control.cancelled():
            break
    if not solved:
        raise next(iter(failures.values()))
    return {} if control.cancelled() else {method: str(error).splitlines()[0] for method, error in failures.items()}


def _plan_for(
    session: DepotSession, workspace: Workspace, method: str, most_wishes: Plan | None, control: Control
) -> NamedPlan:
    """Solve by one method and return the plan. An equal plan that is still up to date is reused, not copied.

    `most_wishes` is this solve's plan by `wishes`, if it has one yet.
    """
    existing = _up_to_date_plan(session, workspace, method)
    if existing and existing.plan.status == "optimal":
        return existing
    problem = Problem(workspace.depot, settings_for(method, workspace.depot, workspace.settings))
    plan = fair.from_wishes(most_wishes, problem, control) if most_wishes and method == "fair" else None
    plan = plan or methods.run(problem, _with_proved_bounds(control, problem, session.workspace))
    if existing and _is_same_result(existing.plan, plan):
        return existing
    return session.add_plan(plan_title(plan, _first_start(workspace)), plan, show=False)


def _first_start(workspace: Workspace) -> Start:
    """Return how the depot's first genetic run began, or this one begins. A run's name tells only of another way."""
    starts = (named.plan.settings.start for named in workspace.plans if METHODS[named.plan.settings.method].genetic)
    return next(starts, workspace.settings.start)


def _with_proved_bounds(control: Control, problem: Problem, workspace: Workspace) -> Control:
    """Have a genetic algorithm's live curve drawn against a proved plan for the same aim, if there is one."""
    aim = problem.settings.aim if problem.settings.method == "ga" else "total"
    alike = solved_for(problem.depot, problem.settings, aim, (named.plan for named in workspace.plans))
    if not any(plan.status == "optimal" or only_colleagues_are_unproved(plan) for plan in alike):
        return control
    bounds = proved_by(alike).bounds
    return replace(control, report=lambda progress: control.report(replace(progress, bounds=bounds)))


def _up_to_date_plan(session: DepotSession, workspace: Workspace, method: str) -> NamedPlan | None:
    """Return the session's latest plan by this method, if it was made from the depot and settings of `workspace`."""
    for named in plan_list.latest_solve(replace(workspace, plans=session.plans)):
        # One with no date is from an earlier release, whose method may have meant something else.
        is_candidate = named.made_at is not None and named.plan.settings.method == method
        if is_candidate and not what_changed(named.plan, workspace.depot, workspace.settings):
            return named
    return None


def _is_same_result(one: Plan, other: Plan) -> bool:
    """Whether two runs ended with the same teams, status and history."""
    return (one.status, one.history) == (other.status, other.history) and np.array_equal(one.chief_of, other.chief_of)
