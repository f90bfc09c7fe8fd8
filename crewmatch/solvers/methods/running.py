"""The one way to run any method."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES
from crewmatch.solvers import clash
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.methods.catalogue import METHODS, Method, unavailable
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome


def run(problem: Problem, control: Control) -> Plan:
    """Solve, and audit the plan."""
    started = time.perf_counter()
    method = _checked_method(problem)
    control = control.within(problem.settings.time_limit)
    try:
        outcome = (_search if method.genetic else method.solve)(problem, control)
        if outcome is None:
            raise clash.explain(problem, control)
    except StoppedError:
        raise NoPlanError(
            "The search was stopped before it found a plan. One may still exist: solve again and let it finish."
            if control.cancelled()
            else f"No plan was found within the time limit of {problem.settings.time_limit:g} s. "
            "One may still exist: raise the limit."
        ) from None
    plan = Plan(
        depot=problem.depot,
        settings=problem.settings,
        chief_of=problem.chief_of(outcome.columns),
        status="optimal" if outcome.proved else "feasible",
        lower_bound=round(_bound(problem, method, outcome) * problem.unit, 6),
        seconds=time.perf_counter() - started,
        notes=(*outcome.notes, *_why_cut_short(problem, outcome, control), *_depot_notes(problem.depot)),
        history=outcome.history,
        previous=problem.previous,
        max_moves=problem.max_moves,
    )
    if plan.audit.faults or (problem.max_moves is not None and len(plan.audit.moved) > problem.max_moves):
        raise RuntimeError(f"The plan from '{problem.settings.method}' failed its audit: {plan.audit.faults}")
    return plan


def _search(problem: Problem, control: Control) -> Outcome | None:
    """A genetic algorithm cannot tell that there is no plan, nor how good one could be. The flow can."""
    if problem.floor is None:
        return None
    optimum = problem.objective.total(problem.floor) * problem.unit
    watched = replace(control, report=lambda progress: control.report(replace(progress, optimum=optimum)))
    return METHODS[problem.settings.method].solve(problem, watched)


def _checked_method(problem: Problem) -> Method:
    name = problem.settings.method
    if name not in METHODS:
        raise InputError(f"'{name}' is not a method. Use one of {', '.join(METHODS)}.")
    if reason := unavailable(name, problem.depot):
        others = _choices(lambda other: not unavailable(other, problem.depot))
        raise InputError(f"The method '{name}' is not available here. {reason} Use {others}.")
    if problem.previous is not None and not METHODS[name].replans:
        others = _choices(lambda other: METHODS[other].replans)
        raise InputError(f"The method '{name}' cannot replan from a previous plan. Use {others}.")
    if problem.max_moves is not None and (problem.previous is None or problem.max_moves < 0):
        raise InputError("A limit on moves must be 0 or more, and needs a previous plan to count moves from.")
    return METHODS[name]


def _choices(suits: Callable[[str], bool]) -> str:
    *first, last = (repr(name) for name in METHODS if suits(name))
    return f"{', '.join(first)} or {last}"


def _bound(problem: Problem, method: Method, outcome: Outcome) -> float:
    """A cost that no plan under the rules can beat, however many people it moves."""
    is_of_objective = method.lowest_objective and not problem.seeks_fewest_moves and not problem.seating.budgets
    if is_of_objective and outcome.proved:
        return outcome.bound
    assert problem.floor is not None
    floor = problem.objective.total(problem.floor)
    return max(floor, outcome.bound) if is_of_objective else floor


def _why_cut_short(problem: Problem, outcome: Outcome, control: Control) -> list[str]:
    if not outcome.cut_short:
        return []
    cause = "Stopped" if control.cancelled() else f"Reached the time limit of {problem.settings.time_limit:g} s"
    return [f"{cause}. This is the best plan found by then."]


def _depot_notes(depot: Depot) -> list[str]:
    notes = []
    for side in SIDES:
        table = depot.table(side)
        if table.scorer:
            notes.append(f"Where {side}s did not name someone, the rank comes from criteria, and is not a wish.")
        if silent := [depot.people(side)[at] for at in np.flatnonzero(depot.present(side) & ~table.has_ranking)]:
            notes.append(f"Ranked nobody, so left out of the satisfaction figures: {words.listing(silent, 20)}.")
    for rule in depot.rules:
        if rule.on and rule.kind != "absent" and not depot.absent.isdisjoint(rule.people):
            away = (name for side, name in rule.people if (side, name) in depot.absent)
            notes.append(f"Set aside because of the absence of {words.listing(away)}: {rule}.")
    if depot.sizes and depot.team_size is None:
        unsized = [name for name in depot.chiefs if name not in depot.sizes and ("chief", name) not in depot.absent]
        if unsized:
            notes.append(
                f"No team size was given for {words.listing(unsized)}, so the other stewards are shared evenly."
            )
    return notes
