"""Sorts a depot's plans for the selector, and decides which old ones are retired to make room."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from crewmatch.analysis.choosing import suggested_method
from crewmatch.analysis.comparison import what_changed
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.audit import Roster
from crewmatch.model.plan import Plan
from crewmatch.solvers.methods import METHODS
from crewmatch.store.workspace import NamedPlan, Workspace

MOST_PLANS = 100
_REPLANS_IN_VIEW = 3


@dataclass(frozen=True)
class PlanList:
    """A depot's plans by their labels, split into those in the selector and the rest."""

    in_view: dict[str, NamedPlan]  # the latest solve, and what was kept or made since
    earlier: dict[str, NamedPlan]  # latest first
    for_comparison: dict[str, NamedPlan]  # runs of the paper's algorithm, whose place is the Convergence page

    @property
    def by_label(self) -> dict[str, NamedPlan]:
        """All the plans, those in the selector first."""
        return self.in_view | self.earlier | self.for_comparison

    def label(self, named: NamedPlan) -> str:
        """Return a plan's label, which unlike its name is unique."""
        return next((label for label, each in self.by_label.items() if each.id == named.id), named.name)


def is_from_solve(plan: Plan) -> bool:
    """Whether the Solve button made this plan, and not a replan, an upload or a change by hand."""
    return plan.status in ("optimal", "feasible") and plan.previous is None and not plan.cover


def in_order_of_suggestion(methods: Sequence[str], suggested: str) -> list[str]:
    """Sort methods with the suggested one first, and the rest in the catalogue's order."""
    return sorted(methods, key=lambda method: (method != suggested, list(METHODS).index(method)))


def latest_solve(workspace: Workspace) -> list[NamedPlan]:
    """Return each method's latest plan for the depot as it is, with the suggested one first.

    If there are none, it returns those for the depot as it was when last solved.
    """
    solved = [named for named in workspace.plans if is_from_solve(named.plan)]
    if not solved:
        return []

    def made_for(depot_and_settings: Workspace | Plan) -> list[NamedPlan]:
        depot, settings = depot_and_settings.depot, depot_and_settings.settings
        return [named for named in solved if not what_changed(named.plan, depot, settings, parameters=False)]

    alike = made_for(workspace) or made_for(solved[-1].plan)
    latest = {named.plan.settings.method: named for named in alike}
    return [latest[method] for method in in_order_of_suggestion(list(latest), suggested_method(alike[0].plan.depot))]


def plans_to_choose_from(workspace: Workspace) -> list[NamedPlan]:
    """Return the latest solve's plans without the paper's run, which is only for comparison, unless it is alone."""
    latest = latest_solve(workspace)
    return [named for named in latest if not _is_papers_run(named)] or latest


def _is_papers_run(named: NamedPlan) -> bool:
    return named.plan.settings.method == "paper-ga"


def list_plans(workspace: Workspace, shown: NamedPlan | None = None) -> PlanList:
    """Give each plan a unique label, and put it in the selector or among the earlier plans."""
    latest, newest_first = latest_solve(workspace), workspace.plans[::-1]
    replans = [named for named in newest_first if not is_from_solve(named.plan) and not named.kept]
    wanted = {workspace.current, shown and shown.id, *(named.id for named in replans[:_REPLANS_IN_VIEW])}
    wanted |= {named.id for named in plans_to_choose_from(workspace)}
    in_latest = {named.id for named in latest}
    bearers = Counter(named.name for named in workspace.plans)
    plan_list, used = PlanList({}, {}, {}), Counter[str]()
    for named in [*latest, *(named for named in newest_first if named.id not in in_latest)]:
        label = named.name
        if named.made_at and named.id not in in_latest and bearers[label] > 1:
            label += f" · {words.moment(named.made_at)}"
        while used[label]:
            used[label] += 1
            label = f"{label} ({used[label]})"
        used[label] += 1
        out_of_view = plan_list.for_comparison if _is_papers_run(named) else plan_list.earlier
        group = plan_list.in_view if named.kept or named.id in wanted else out_of_view
        group[tr("★ {plan} (current)", plan=label) if named.id == workspace.current else label] = named
    return plan_list


def plans_after_retiring(workspace: Workspace) -> tuple[NamedPlan, ...]:
    """Return the plans without the oldest that were never named or marked, so that one more fits the cap."""
    excess = len(workspace.plans) + 1 - MOST_PLANS
    if excess <= 0:
        return workspace.plans
    needed = {workspace.current, workspace.chosen, *(named.id for named in latest_solve(workspace))}
    retired = [named.id for named in workspace.plans if not named.kept and named.id not in needed][:excess]
    return tuple(named for named in workspace.plans if named.id not in retired)


def todays_roster(workspace: Workspace, plan: Plan) -> Roster | None:
    """Return the teams to measure a plan against: the current plan's, or else the latest uploaded roster's."""
    current = workspace.plan(workspace.current)
    rosters = [named for named in workspace.plans[::-1] if named.plan.status == "roster"]
    others = (named.plan.roster for named in [current, *rosters] if named and named.plan is not plan)
    return next(others, None)
