"""The methods on offer, and the one way to run any of them."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import KINDS, SIDES, Kind
from crewmatch.solvers import best, clash, fair, ga, milp, paper_ga, stable
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome, total

_SIMPLE_RULES: tuple[Kind, ...] = ("pin", "forbid", "absent")


@dataclass(frozen=True)
class Method:
    title: str
    about: str
    solve: Callable[[Problem, Control], Outcome | None]  # None where there is provably no plan
    rules: tuple[Kind, ...] = KINDS
    lowest_objective: bool = False  # whether that is its promise. Only such a method can replan
    genetic: bool = False


METHODS = {
    "best": Method(
        "Best overall",
        "The teams that grant the most wishes in total, with proof that none are better.",
        best.solve,
        lowest_objective=True,
    ),
    "stable": Method(
        "Stable",
        "No steward and chief would both rather have each other, at some cost to the total.",
        stable.solve,
        _SIMPLE_RULES,
    ),
    "fair": Method("Fair", "Makes the worst-off person as well off as possible, then evens out the rest.", fair.solve),
    "ga": Method(
        "Genetic algorithm",
        "Breeds better and better plans while you watch, and ends very near the best.",
        ga.solve,
        _SIMPLE_RULES,
        genetic=True,
    ),
    "paper-ga": Method(
        "Paper's genetic algorithm",
        "The search as the paper describes it, for comparison: it ends well short of the best.",
        paper_ga.solve,
        _SIMPLE_RULES,
        genetic=True,
    ),
    "milp": Method(
        "Integer programme",
        "The paper's exact model, which reaches the same total as Best overall, more slowly.",
        milp.solve,
        lowest_objective=True,
    ),
}


def unavailable(method: str, depot: Depot) -> str | None:
    """Why a method cannot be used under the depot's rules, if it cannot."""
    kinds = dict.fromkeys(rule.kind for rule in depot.rules_in_force if rule.kind not in METHODS[method].rules)
    if not kinds:
        return None
    return f"It cannot keep {words.listing(repr(kind) for kind in kinds)} rules."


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
    optimum = total(problem.unruled.costs[0], problem.floor) * problem.unit
    watched = replace(control, report=lambda progress: control.report(replace(progress, optimum=optimum)))
    return METHODS[problem.settings.method].solve(problem, watched)


def _checked_method(problem: Problem) -> Method:
    name = problem.settings.method
    if name not in METHODS:
        raise InputError(f"'{name}' is not a method. Use one of {', '.join(METHODS)}.")
    if reason := unavailable(name, problem.depot):
        raise InputError(f"The method '{name}' is not available here. {reason} Use 'best', 'milp' or 'fair'.")
    if problem.previous is not None and not METHODS[name].lowest_objective:
        raise InputError(f"The method '{name}' cannot replan from a previous plan. Use 'best' or 'milp'.")
    if problem.max_moves is not None and (problem.previous is None or problem.max_moves < 0):
        raise InputError("A limit on moves must be 0 or more, and needs a previous plan to count moves from.")
    return METHODS[name]


def _bound(problem: Problem, method: Method, outcome: Outcome) -> float:
    """A cost that no plan under the rules can beat."""
    own = outcome.bounds[problem.objective_stage :][:1] if method.lowest_objective else ()
    if own and outcome.proved:
        return own[0]
    assert problem.floor is not None
    return max([total(problem.unruled.costs[0], problem.floor), *own])


def _why_cut_short(problem: Problem, outcome: Outcome, control: Control) -> list[str]:
    if outcome.proved or len(outcome.history) > problem.settings.generations or not control.should_stop():
        return []
    cause = "Stopped" if control.cancelled() else f"Reached the time limit of {problem.settings.time_limit:g} s"
    return [f"{cause}. This is the best plan found by then."]


def _depot_notes(depot: Depot) -> list[str]:
    notes = []
    for side in SIDES:
        if silent := [name for name in depot.silent(side) if (side, name) not in depot.absent]:
            notes.append(f"Ranked nobody, so left out of the satisfaction figures: {words.listing(silent, 20)}.")
    for rule in depot.rules:
        if rule.on and rule.kind != "absent" and rule not in depot.rules_in_force:
            away = (name for side, name in rule.people if (side, name) in depot.absent)
            notes.append(f"Set aside because of the absence of {words.listing(away)}: {rule}.")
    if depot.sizes and depot.team_size is None:
        unsized = [name for name in depot.chiefs if name not in depot.sizes and ("chief", name) not in depot.absent]
        if unsized:
            notes.append(
                f"No team size was given for {words.listing(unsized)}, so the other stewards are shared evenly."
            )
    return notes
