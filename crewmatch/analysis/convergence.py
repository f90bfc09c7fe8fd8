"""Compares a genetic algorithm's run with the proved bounds, for the convergence charts and their captions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from crewmatch.analysis.summary import NO_GAP, percent_at_most
from crewmatch.model import words
from crewmatch.model.plan import Bounds, Curve, Plan
from crewmatch.solvers.methods.catalogue import FLOW_KINDS

# What a curve can show.
Measure = Literal["without_wish", "objective"]

_FLAT_GENERATIONS = 10  # drawn even after a very early last gain, to show that the run has settled


@dataclass(frozen=True)
class Floor:
    """A lower bound to draw as a line under a curve, with its label."""

    label: str
    value: float


@dataclass(frozen=True)
class Proved:
    """The best lower bounds known for one depot and aim, and whether some plan reaches them."""

    bounds: Bounds  # with the aim of wishes, its objective is among the plans with the fewest without a wish
    fewest_is_reached: bool = False  # whether some plan has as few without a wish as the bound
    lowest_is_reached: bool = False  # likewise for the objective

    def floors(self, measure: Measure) -> list[Floor]:
        """Return the line to draw under a curve of this measure, if anything is proved about it."""
        people, total = self.bounds.without_wish, self.bounds.objective
        if measure == "without_wish":
            label = f"Proved fewest: {people}" if self.fewest_is_reached else f"No plan has fewer than {people}"
            return [] if people is None else [Floor(label, people)]
        if total is None:
            return []
        figure = words.figure(total)
        if people is not None:
            return [Floor(f"No plan with just {people:,} without a wish is below {figure}", total)]
        return [Floor(f"Proved optimum: {figure}" if self.lowest_is_reached else f"No plan is below {figure}", total)]


def proved_for(run: Plan, plans: Iterable[Plan]) -> Proved:
    """Return the best bounds from a run and from those `plans` that were solved for the same data and aim."""
    alike = [run, *(plan for plan in plans if _solves_same_problem(plan, run))]
    if run.aim == "total":
        lowest = max(plan.lower_bound or 0 for plan in alike)
        # Under sizes, pins and bans alone the bound is a flow's, which is itself a plan.
        is_flow = all(rule.kind in FLOW_KINDS for rule in run.depot.rules_in_force)
        is_reached = is_flow or any(plan.objective - lowest < NO_GAP for plan in alike)
        return Proved(Bounds(objective=lowest), lowest_is_reached=is_reached)
    fewest = max(plan.without_wish if plan.status == "optimal" else plan.without_wish_bound or 0 for plan in alike)
    with_fewest = [plan for plan in alike if plan.without_wish == fewest]
    lowest_there = max((plan.bounds.objective or 0 for plan in with_fewest), default=0)
    is_reached = any(plan.objective - lowest_there < NO_GAP for plan in with_fewest)
    return Proved(Bounds(None, fewest, lowest_there or None), bool(with_fewest), is_reached)


def floors_for(runs: Sequence[Plan], plans: Iterable[Plan], measure: Measure) -> list[Floor]:
    """Return the lines to draw under these runs' curves of one measure: one for each aim among them."""
    known, one_of_each_aim = [*runs, *plans], {run.aim: run for run in runs}
    return [floor for run in one_of_each_aim.values() for floor in proved_for(run, known).floors(measure)]


def _solves_same_problem(plan: Plan, run: Plan) -> bool:
    """Whether a plan was solved afresh for the same depot, weight and aim as a run."""
    is_fresh_solve = plan.status in ("optimal", "feasible") and plan.previous is None
    same_settings = (plan.settings.percent, plan.settings.top) == (run.settings.percent, run.settings.top)
    return is_fresh_solve and plan.aim == run.aim and same_settings and plan.depot == run.depot


def measures_of(curves: Iterable[Curve]) -> list[Measure]:
    """Return the measures to chart for these curves: the objective, after people without a wish if any has them."""
    return ["without_wish", "objective"] if any(curve.without_wish for curve in curves) else ["objective"]


def last_gain(curve: Curve) -> int:
    """Return the generation in which a run found its best plan."""
    people = [each.best for each in curve.without_wish] or [0] * len(curve.history)
    bests = list(zip(people, (each.best for each in curve.history), strict=False))
    return bests.index(bests[-1], min(curve.rule_breaking, len(bests) - 1))


def generations_worth_drawing(curves: Iterable[Curve]) -> int:
    """Return how many generations are worth drawing: half as many again as up to the last gain, and a few more.

    Runs often settle early, and the flat rest would squeeze the curve.
    """
    return max(map(last_gain, curves), default=0) * 3 // 2 + 1 + _FLAT_GENERATIONS


def first_generations(curve: Curve, length: int | None) -> Curve:
    """Cut a curve short after so many generations. With None it stays whole."""
    return Curve(curve.history[:length], curve.without_wish[:length], curve.rule_breaking)


def describe_run(run: Plan, proved: Proved) -> str:
    """Say how near a run came to what is proved, when it found its best plan, and when it first kept the rules."""
    found, first_valid = last_gain(run.curve), run.curve.rule_breaking
    sentences = [
        _describe_people(run, proved) if run.aim == "wishes" else _describe_total(run, proved),
        f"Its first plan that keeps the rules came in generation {first_valid:,}." if first_valid else "",
        f"It found its best plan in generation {found:,}." if found else "It had its best plan before any breeding.",
    ]
    return " ".join(filter(None, sentences))


def _describe_total(run: Plan, proved: Proved) -> str:
    """Say how far a run's rank total is from the proved bound."""
    lowest = proved.bounds.objective
    if not lowest or run.objective - lowest < NO_GAP:
        return f"It reached the proved optimum of {words.figure(run.objective)}."
    gap = percent_at_most(run.objective / lowest - 1)
    if proved.lowest_is_reached:
        return f"It ended {gap} above the proved optimum."
    return f"It ended at most {gap} above the optimum."


def _describe_people(run: Plan, proved: Proved) -> str:
    """Say how far a run that sought wishes is from the proved bounds, on people and then on rank total."""
    people = words.count(run.without_wish, "person", "people")
    fewest, lowest = proved.bounds.without_wish, proved.bounds.objective
    if run.without_wish != fewest:
        if proved.fewest_is_reached:
            return f"It left {people} without a wish, and the proved fewest is {fewest:,}."
        return f"It left {people} without a wish, and no plan leaves fewer than {fewest:,}."
    if lowest and run.objective - lowest < NO_GAP:
        return f"It reached the proved optimum: {people} without a wish, and a rank total of {words.figure(lowest)}."
    gap = percent_at_most(run.objective / (lowest or run.objective) - 1)
    return (
        f"It left {people} without a wish, the proved fewest. "
        f"Its rank total is at most {gap} above the lowest that such a plan can have."
    )
