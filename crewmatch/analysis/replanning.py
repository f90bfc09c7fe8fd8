"""Replans from an earlier plan: picks the method and the name, and tries out how much further moves help."""

from dataclasses import replace

from crewmatch.analysis.choosing import suggested_method
from crewmatch.languages import tr, tr_plural
from crewmatch.model import words
from crewmatch.model.audit import Roster
from crewmatch.model.depot import Depot
from crewmatch.model.errors import NoPlanError
from crewmatch.model.plan import Bounds, Plan
from crewmatch.model.settings import Settings
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem

_MOST_FURTHER_MOVES = 10  # on the curve, where each takes a search of its own


def replan_method(plan: Plan) -> str:
    """Return the method to replan by: `wishes` if that was the aim, else `best`, or for a roster the suggested one."""
    if plan.status == "roster":
        return suggested_method(plan.depot)
    return "wishes" if plan.aim == "wishes" else "best"


def replan_name(depot: Depot, before: Depot | None = None) -> str:
    """Return a replan's default name, which lists who is absent, or else who was absent `before` it."""
    if away := sorted(name for _, name in depot.absent):
        return tr("Replan without {names}", names=words.listing(away, 3))
    back = sorted(name for _, name in before.absent) if before else []
    return tr("Replan with {names} back", names=words.listing(back, 3)) if back else tr("Replan")


def replan(depot: Depot, settings: Settings, previous: Roster, max_moves: int | None, control: Control) -> Plan:
    """Return the plan with the fewest moves from `previous`, or with `max_moves` the best within so many."""
    return methods.run(Problem(depot, settings, previous, max_moves), control)


def _aim_values(plan: Plan) -> tuple[float, ...]:
    """Return a plan's figures in the order of its aims, so that lower is better."""
    return tuple(plan.aim_figures.values())


def moves_curve(depot: Depot, settings: Settings, previous: Roster, control: Control) -> list[Plan]:
    """Return the plan with the fewest moves, then the best with one more, and so on while moves can buy anything."""
    plans = [replan(depot, settings, previous, None, control)]
    unlimited = replan(depot, settings, previous, len(depot.stewards), control)
    fewest = len(plans[0].audit.moved)
    for extra in range(1, _MOST_FURTHER_MOVES + 1):
        if _aim_values(plans[-1]) <= _aim_values(unlimited):
            break
        try:
            step = control.step(
                extra - 1, _MOST_FURTHER_MOVES, tr_plural("Trying {count} move", "Trying {count} moves", fewest + extra)
            )
            found = replan(depot, settings, previous, fewest + extra, step)
        except NoPlanError:  # it can only have been stopped, as a plan with fewer moves exists
            if len(plans) == 1:
                raise
            break
        if _aim_values(found) > _aim_values(plans[-1]):  # it was cut short, and the last plan is within this limit too
            found = replace(plans[-1], status="feasible", max_moves=found.max_moves, bounds=Bounds())
        plans.append(found)
    return plans
