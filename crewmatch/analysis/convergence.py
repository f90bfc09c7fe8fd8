"""Compares a genetic algorithm's run with the proved bounds, for the convergence charts and their captions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from crewmatch.analysis.comparison import what_changed
from crewmatch.analysis.summary import NO_GAP, percent_at_most
from crewmatch.languages import tr, tr_plural
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Bounds, Curve, Plan
from crewmatch.model.settings import AimName, Settings
from crewmatch.solvers.methods.catalogue import FLOW_KINDS, METHODS

# What a curve can show.
Measure = Literal["without_wish", "with_colleague", "objective"]

_FLAT_GENERATIONS = 10  # drawn even after a very early last gain, to show that the run has settled
_VISIBLE_SHARE = 0.005  # of a curve's height, which is about the width of its line


@dataclass(frozen=True)
class Floor:
    """A proved limit to draw as a line beside a curve, with its label."""

    label: str
    value: float


@dataclass(frozen=True)
class Proved:
    """The best lower bounds known for one depot and aim, and whether some plan reaches them."""

    bounds: Bounds  # with the aim of wishes, its objective is among the plans with the fewest without a wish
    fewest_is_reached: bool = False  # whether some plan has as few without a wish as the bound
    lowest_is_reached: bool = False  # likewise for the objective
    most_with_colleague: int | None = None  # only where a plan is proved to have it, as a mere bound is far off

    def floors(self, measure: Measure) -> list[Floor]:
        """Return the line to draw under a curve of this measure, if anything is proved about it."""
        people, total, most = self.bounds.without_wish, self.bounds.objective, self.most_with_colleague
        if measure == "with_colleague":
            return [] if most is None else [Floor(tr("Proved most: {most}", most=words.figure(most)), most)]
        if measure == "without_wish":
            if self.fewest_is_reached:
                label = tr("Proved fewest: {people}", people=people)
            else:
                label = tr("No plan has fewer than {people}", people=people)
            return [] if people is None else [Floor(label, people)]
        if total is None:
            return []
        figure = words.figure(total)
        if people is not None and self.lowest_is_reached:
            label = tr("Lowest with most wishes: {figure}", figure=figure)
        elif people is not None:
            label = tr("With most wishes, none below {figure}", figure=figure)
        elif self.lowest_is_reached:
            label = tr("Proved optimum by rank total: {figure}", figure=figure)
        else:
            label = tr("No plan is below {figure}", figure=figure)
        return [Floor(label, total)]


def proved_for(run: Plan, plans: Iterable[Plan]) -> Proved:
    """Return the best bounds from a run and from those `plans` that were solved for the same data and aim."""
    return proved_by([run, *solved_for(run.depot, run.settings, run.aim, plans)])


def solved_for(depot: Depot, settings: Settings, aim: AimName, plans: Iterable[Plan]) -> list[Plan]:
    """Return those `plans` that were solved afresh for this aim, and are up to date with the depot and settings."""
    fresh = (plan for plan in plans if plan.status in ("optimal", "feasible") and plan.previous is None)
    return [plan for plan in fresh if plan.aim == aim and not what_changed(plan, depot, settings, parameters=False)]


def proved_by(alike: Sequence[Plan]) -> Proved:
    """Return the best bounds from one or more plans that were solved for the same data and aim."""
    depot = alike[0].depot
    if alike[0].aim == "total":
        lowest = max(plan.lower_bound or 0 for plan in alike)
        # Under sizes, pins and bans alone the bound is a flow's, which is itself a plan.
        is_flow = all(rule.kind in FLOW_KINDS for rule in depot.rules_in_force)
        is_reached = is_flow or any(plan.objective - lowest < NO_GAP for plan in alike)
        return Proved(Bounds(objective=lowest), lowest_is_reached=is_reached)
    fewest = max(plan.without_wish if plan.status == "optimal" else plan.without_wish_bound or 0 for plan in alike)
    with_fewest = [plan for plan in alike if plan.without_wish == fewest]
    if depot.has_colleagues_or_priority:
        # A bound on the rank total then holds only among plans that are as good by those aims too.
        most = next((plan.with_colleague for plan in alike if plan.status == "optimal" and plan.depot.colleagues), None)
        return Proved(Bounds(without_wish=fewest), bool(with_fewest), most_with_colleague=most)
    lowest_there = max((plan.bounds.objective or 0 for plan in with_fewest), default=0)
    is_reached = any(plan.objective - lowest_there < NO_GAP for plan in with_fewest)
    return Proved(Bounds(without_wish=fewest, objective=lowest_there or None), bool(with_fewest), is_reached)


def floors_for(runs: Sequence[Plan], plans: Iterable[Plan], measure: Measure) -> list[Floor]:
    """Return the lines to draw under these runs' curves of one measure: one for each aim among them."""
    known, one_of_each_aim = [*runs, *plans], {run.aim: run for run in runs}
    return [floor for run in one_of_each_aim.values() for floor in proved_for(run, known).floors(measure)]


def measures_of(runs: Iterable[tuple[str, Curve]]) -> list[Measure]:
    """Return the measures that some of these methods' curves show, in the order of the aims."""
    runs = list(runs)
    return [measure for measure in get_args(Measure) if any(series(*run, measure) for run in runs)]


def series(method: str, curve: Curve, measure: Measure) -> Sequence[tuple[float, ...]]:
    """Return, for each generation, a tuple that starts with the best and the mean by this measure.

    The search in `wishes` starts from proved counts and is only for colleagues, so it shows nothing else.
    """
    if measure == "with_colleague":
        return curve.with_colleague
    if not METHODS[method].genetic:
        return ()
    return curve.without_wish if measure == "without_wish" else curve.history


def last_gain(curve: Curve) -> int:
    """Return the generation in which a run found its best plan."""
    measured = (each for each in (curve.without_wish, curve.with_colleague, curve.history) if each)
    bests = list(zip(*([generation.best for generation in each] for each in measured), strict=False))
    return bests.index(bests[-1], min(curve.rule_breaking, len(bests) - 1))


def _last_visible_gain(curve: Curve) -> int:
    """Return the generation from which a run's best stays so near its last value, by each measure, as to look flat."""
    settled = [min(curve.rule_breaking, len(curve.history))]
    for figures in filter(None, (curve.without_wish, curve.with_colleague, curve.history)):
        bests = [generation[0] for generation in figures]
        visible = _VISIBLE_SHARE * (max(bests) - min(bests))
        settled += [number + 1 for number, best in enumerate(bests) if abs(best - bests[-1]) > visible][-1:]
    return max(settled)


def generations_worth_drawing(curves: Iterable[Curve]) -> int:
    """Return how many generations are worth drawing: twice as many as up to the last visible gain, and a few more.

    Runs often settle early, and the flat rest would squeeze the curve.
    """
    return max(map(_last_visible_gain, curves), default=0) * 2 + 1 + _FLAT_GENERATIONS


def first_generations(curve: Curve, length: int | None) -> Curve:
    """Cut a curve short after so many generations. With None it stays whole."""
    return Curve(
        curve.history[:length], curve.without_wish[:length], curve.rule_breaking, curve.with_colleague[:length]
    )


def describe_run(run: Plan, proved: Proved) -> str:
    """Say how near a run came to what is proved, and when it first kept the rules."""
    if not METHODS[run.settings.method].genetic:
        start, end = run.curve.with_colleague[0].best, run.with_colleague
        return tr(
            "With its wishes held, a search took the stewards with a colleague from {start} to {end}.",
            start=words.figure(start),
            end=words.figure(end),
        )
    first_valid = run.curve.rule_breaking
    sentences = [
        _describe_people(run, proved) if run.aim == "wishes" else _describe_total(run, proved),
        _describe_other_counts(run),
        tr("Its first plan that keeps the rules came in generation {number}.", number=words.figure(first_valid))
        if first_valid
        else "",
        "" if last_gain(run.curve) else tr("It had its best plan before any breeding."),
    ]
    return words.sentences(sentences)


def _describe_other_counts(run: Plan) -> str:
    """Say where a run ended by a count that is charted but was not its first aim, if there is one."""
    if run.aim == "total" and run.curve.without_wish:
        return tr("People without a wish: {count}.", count=words.figure(run.without_wish))
    return (
        tr("Stewards with a colleague: {count}.", count=words.figure(run.with_colleague))
        if run.curve.with_colleague
        else ""
    )


def _describe_total(run: Plan, proved: Proved) -> str:
    """Say how far a run's rank total is from the proved bound."""
    lowest = proved.bounds.objective
    if not lowest or run.objective - lowest < NO_GAP:
        return tr("It reached the proved optimum of {total}.", total=words.figure(run.objective))
    gap = percent_at_most(run.objective / lowest - 1)
    if proved.lowest_is_reached:
        return tr("It ended {gap} above the proved lowest rank total.", gap=gap)
    return tr("It ended at most {gap} above the optimum.", gap=gap)


def _describe_people(run: Plan, proved: Proved) -> str:
    """Say how far a run that sought wishes is from the proved bounds, on people and then on rank total."""
    people = run.without_wish
    fewest, lowest = proved.bounds.without_wish or 0, proved.bounds.objective
    if run.without_wish != fewest:
        if proved.fewest_is_reached:
            return tr_plural(
                "It left {count} person without a wish, and the proved fewest is {fewest}.",
                "It left {count} people without a wish, and the proved fewest is {fewest}.",
                people,
                fewest=words.figure(fewest),
            )
        return tr_plural(
            "It left {count} person without a wish, and no plan leaves fewer than {fewest}.",
            "It left {count} people without a wish, and no plan leaves fewer than {fewest}.",
            people,
            fewest=words.figure(fewest),
        )
    if not lowest:
        return tr("It reached the proved fewest without a wish, which is {fewest}.", fewest=words.figure(fewest))
    if run.objective - lowest < NO_GAP:
        return tr_plural(
            "It reached the proved optimum: {count} person without a wish, and a rank total of {total}.",
            "It reached the proved optimum: {count} people without a wish, and a rank total of {total}.",
            people,
            total=words.figure(lowest),
        )
    gap = percent_at_most(run.objective / lowest - 1)
    left = tr_plural(
        "It left {count} person without a wish, the proved fewest.",
        "It left {count} people without a wish, the proved fewest.",
        people,
    )
    return words.sentences(
        [left, tr("Its rank total is at most {gap} above the lowest that such a plan can have.", gap=gap)]
    )
