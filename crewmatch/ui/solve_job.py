"""What one click on Solve does. No Streamlit here."""

from dataclasses import replace

import numpy as np

from crewmatch.analysis.choosing import suggested_method
from crewmatch.analysis.comparison import what_changed
from crewmatch.analysis.summary import plan_title
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import KINDS
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem
from crewmatch.store.workspace import NamedPlan, Workspace
from crewmatch.ui import jobs, shelf
from crewmatch.ui.desk import Desk


def start(desk: Desk, chosen: list[str], show: bool = True) -> None:
    """Add a plan for each method as it finishes, and show the first, which is the suggested one if that is chosen."""
    desk.change()  # an example gets its link now, so that a refresh finds the job
    workspace = desk.workspace
    in_order = shelf.in_order_of_suggestion(chosen, suggested_method(workspace.depot))

    def work(control: Control) -> None:
        failures: dict[str, InputError | NoPlanError] = {}
        solved = 0
        for number, method in enumerate(in_order):
            try:
                step = control.step(number, len(in_order), methods.METHODS[method].title)
                named = _plan_for(desk, workspace, method, step)
            except (InputError, NoPlanError) as error:
                # Where a method that keeps every rule finds no plan, the others will find none.
                if not solved and methods.METHODS[method].rules == KINDS:
                    raise
                failures[method] = error
            else:
                if show and not solved:
                    desk.choose(named.id)
                solved += 1
            if control.cancelled():
                break
        if not solved:
            raise next(iter(failures.values()))
        if not control.cancelled():
            reasons = {method: str(error).splitlines()[0] for method, error in failures.items()}
            desk.results["no plan from"] = (workspace.depot, workspace.settings), reasons

    desk.results.pop("no plan from", None)
    jobs.start(desk, "Solving", work)


def _plan_for(desk: Desk, workspace: Workspace, method: str, control: Control) -> NamedPlan:
    """Solving again adds no copy of a plan that still stands."""
    standing = next((each for each in shelf.latest_solve(workspace) if _stands(each, workspace, method)), None)
    standing = standing and desk.workspace.plan(standing.id)
    if standing and standing.plan.status == "optimal":
        return standing
    plan = methods.run(Problem(workspace.depot, replace(workspace.settings, method=method)), control)
    return standing if standing and _is_same(standing.plan, plan) else desk.add_plan(plan_title(plan), plan, show=False)


def _stands(named: NamedPlan, workspace: Workspace, method: str) -> bool:
    # One with no date is from an earlier release, whose method may have meant something else.
    is_candidate = named.made_at is not None and named.plan.settings.method == method
    return is_candidate and not what_changed(named.plan, workspace.depot, workspace.settings)


def _is_same(one: Plan, other: Plan) -> bool:
    return (one.status, one.history) == (other.status, other.history) and np.array_equal(one.chief_of, other.chief_of)
