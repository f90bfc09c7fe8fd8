"""Running any method: checking that it suits the problem, and turning its outcome into an audited plan."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from crewmatch.languages import tr, tr_lazy
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES
from crewmatch.solvers import clash, proofs
from crewmatch.solvers.control import Control, Progress, StoppedError
from crewmatch.solvers.engines import exact, flow
from crewmatch.solvers.engines.evolution import RulesNotMetError
from crewmatch.solvers.engines.integer import tallies
from crewmatch.solvers.methods.catalogue import METHODS, Method, unavailable
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome

_MOST_SILENT_NAMED = 20  # more than in other lists of names, as the manager may want to ask each of them
_RANKS_FROM_CRITERIA = {
    "chief": tr_lazy("Where chiefs did not name someone, the rank comes from criteria, and is not a wish."),
    "steward": tr_lazy("Where stewards did not name someone, the rank comes from criteria, and is not a wish."),
}


class SearchFellShortError(NoPlanError):
    """A genetic algorithm found no plan that keeps the rules, though there is one."""


def run(problem: Problem, control: Control) -> Plan:
    """Solve a problem by the method in its settings, and return the audited plan."""
    started = time.perf_counter()
    method = _checked_method(problem)

    def report(progress: Progress) -> None:
        """Pass progress on to the caller, with the method's name and any plan so far after its audit."""
        if progress.outcome is not None:
            progress = replace(progress, plan=_audited_plan(problem, progress.outcome, started, ()))
        control.report(replace(progress, method=problem.settings.method))

    limited = replace(control.within(problem.settings.time_limit), report=report)
    try:
        outcome = (_run_genetic if method.genetic else method.solve)(problem, limited)
        if outcome is None:
            raise clash.explain(problem, limited)
    except StoppedError:
        if not limited.should_stop():
            raise NoPlanError(
                tr(
                    "The search ran into numerical trouble and has no plan. One may still exist. If there is an "
                    "average rule, round its column's values or widen its range."
                )
            ) from None
        raise NoPlanError(
            tr("The search was stopped before it found a plan. One may still exist: solve again and let it finish.")
            if control.cancelled()
            else tr(
                "No plan was found within the time limit of {seconds} s. One may still exist: raise the limit.",
                seconds=words.figure(problem.settings.time_limit),
            )
        ) from None
    return _audited_plan(problem, outcome, started, _cut_short_notes(problem, outcome, limited))


def _audited_plan(problem: Problem, outcome: Outcome, started: float, remarks: Sequence[str]) -> Plan:
    """Turn an outcome into a plan with its bounds and notes, and raise if it fails the audit."""
    plan = Plan(
        depot=problem.depot,
        settings=problem.settings,
        chief_of=problem.chief_of(outcome.columns),
        status="optimal" if outcome.proved else "feasible",
        lower_bound=proofs.lower_bound(problem, outcome),
        without_wish_bound=proofs.without_wish_bound(problem, outcome),
        bounds=proofs.by_aim(problem, outcome),
        aim=outcome.aim,
        seconds=time.perf_counter() - started,
        notes=(*outcome.notes, *remarks, *_passed_over_notes(problem.depot, outcome), *_depot_notes(problem.depot)),
        curve=outcome.curve,
        previous=problem.previous,
        max_moves=problem.max_moves,
    )
    if plan.audit.faults or (problem.max_moves is not None and len(plan.audit.moved) > problem.max_moves):
        raise RuntimeError(f"The plan from '{problem.settings.method}' failed its audit: {plan.audit.faults}")
    return plan


def _run_genetic(problem: Problem, control: Control) -> Outcome | None:
    """Run a genetic algorithm and add the flow's bounds to its outcome. Return None if there is provably no plan."""
    name = problem.settings.method
    aim = problem.settings.aim if name == "ga" else "total"
    seating = problem.seating_for(aim)
    relaxed = problem.floor if aim == "total" else flow.cheapest(seating.without_colleagues)
    if relaxed is None or len(tallies.misfits(seating)):
        return None
    bounds = proofs.by_aim(problem, Outcome(relaxed, False, seating.bounds_from(relaxed, relaxed), aim=aim))
    if aim == "wishes" and (not seating.is_flow or problem.depot.has_colleagues_or_priority):
        # It holds only among plans with all the flow's head counts, not among all with the fewest without a wish.
        bounds = replace(bounds, objective=None)
    watched = replace(control, report=lambda progress: control.report(replace(progress, bounds=bounds)))
    try:
        outcome = METHODS[name].solve(problem, watched)
    except RulesNotMetError:
        if control.should_stop():
            raise StoppedError from None
        if exact.minimise(seating.without_colleagues, control, first=True) is None:
            return None
        raise SearchFellShortError(
            tr(
                "The genetic algorithm ended without a plan that keeps every rule, though one exists. Give it "
                "more generations or a higher mutation rate, or use the method 'best'."
            )
        ) from None
    return outcome and replace(outcome, bounds=seating.bounds_from(relaxed, outcome.columns))


def _checked_method(problem: Problem) -> Method:
    """Return the method that the settings name, or raise if it cannot take this problem."""
    name = problem.settings.method
    if name not in METHODS:
        raise InputError(tr("'{name}' is not a method. Use one of {methods}.", name=name, methods=", ".join(METHODS)))
    if reason := unavailable(name, problem.depot):
        others = _choices(lambda other: not unavailable(other, problem.depot))
        raise InputError(
            tr(
                "The method '{name}' is not available here. {reason} Use {others}.",
                name=name,
                reason=reason,
                others=others,
            )
        )
    if problem.previous is not None and not METHODS[name].replans:
        others = _choices(lambda other: METHODS[other].replans)
        raise InputError(
            tr("The method '{name}' cannot replan from a previous plan. Use {others}.", name=name, others=others)
        )
    if problem.max_moves is not None and (problem.previous is None or problem.max_moves < 0):
        raise InputError(tr("A limit on moves must be 0 or more, and needs a previous plan to count moves from."))
    return METHODS[name]


def _choices(suits: Callable[[str], bool]) -> str:
    """List the names of the methods that suit, with "or" before the last."""
    return words.alternatives(repr(name) for name in METHODS if suits(name))


def _cut_short_notes(problem: Problem, outcome: Outcome, control: Control) -> list[str]:
    """Return a note on why the search ended early, if it did."""
    if not outcome.cut_short:
        return []
    if outcome.gave_up and not control.should_stop():
        return [tr("The search could not finish its proof. This is the best plan that it found.")]
    if control.cancelled():
        return [tr("Stopped. This is the best plan found by then.")]
    seconds = words.figure(problem.settings.time_limit)
    return [tr("Reached the time limit of {seconds} s. This is the best plan found by then.", seconds=seconds)]


def _passed_over_notes(depot: Depot, outcome: Outcome) -> list[str]:
    """Return a note on the colleagues and the priority that a plan with another aim than wishes took no heed of."""
    if outcome.aim == "wishes":
        return []
    notes = []
    if depot.colleagues:
        notes.append(tr("This method passes over the colleagues whom stewards named. Most wishes granted uses them."))
    if depot.with_priority:
        notes.append(tr("This method passes over priority. Most wishes granted uses it."))
    return notes


def _depot_notes(depot: Depot) -> list[str]:
    """Return the notes that every plan for this depot carries, whatever the method."""
    notes, silent = [], []
    for side in SIDES:
        table = depot.table(side)
        if table.scorer:
            notes.append(str(_RANKS_FROM_CRITERIA[side]))
        silent += [depot.people(side)[at] for at in np.flatnonzero(depot.present(side) & ~table.has_ranking)]
    if silent:
        notes.append(
            tr(
                "Ranked nobody, so left out of the satisfaction figures: {names}.",
                names=words.listing(silent, _MOST_SILENT_NAMED),
            )
        )
    for rule in depot.rules:
        if rule.on and rule.kind != "absent" and not depot.absent.isdisjoint(rule.people):
            away = (name for side, name in rule.people if (side, name) in depot.absent)
            notes.append(
                tr("Set aside because of the absence of {names}: {rule}.", names=words.listing(away), rule=rule)
            )
    if depot.sizes and depot.team_size is None:
        unsized = [name for name in depot.chiefs if name not in depot.sizes and ("chief", name) not in depot.absent]
        if unsized:
            notes.append(
                tr(
                    "No team size was given for {names}, so the other stewards are shared evenly.",
                    names=words.listing(unsized),
                )
            )
    return notes
