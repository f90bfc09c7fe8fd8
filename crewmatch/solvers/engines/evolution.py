"""The loop that every genetic algorithm here shares: it takes generations, records them, and knows when to stop."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from crewmatch.languages import tr
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.plan import Curve, Generation, HeadCount
from crewmatch.model.settings import AimName
from crewmatch.solvers.control import Control, Progress
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome


@dataclass(frozen=True)
class Population:
    """One generation's plans, which always include the best so far."""

    plans: Ints  # individuals by rows: the column of each row
    best: int  # which individual that is
    keeps_rules: bool  # whether it does


class RulesNotMetError(Exception):
    """A genetic algorithm ended without a plan that keeps the rules. It cannot tell whether there is one."""


def evolve(
    problem: Problem, aim: AimName, populations: Iterator[Population], control: Control, generations: int = 0
) -> Outcome:
    """Take so many generations, by default those of the settings, and return the best plan with the run's curve."""
    seating, generations = problem.seating, generations or problem.settings.generations
    has_choice = seating.allowed.sum(axis=1) > 1
    if not has_choice.any():
        only_plan = seating.allowed.argmax(axis=1)
        if not seating.meets_side_rules(only_plan):
            raise RulesNotMetError
        return Outcome(only_plan, False, aim=aim, notes=(tr("The rules leave only one plan, so there was no search."),))

    naming_colleagues = sum(("steward", name) not in problem.depot.absent for name in problem.depot.colleagues)
    history: list[Generation] = []
    without_wish: list[HeadCount] = []
    with_colleague: list[HeadCount] = []
    rule_breaking = 0
    for number, population in enumerate(populations):
        plans, best = population.plans, population.best
        objectives = problem.objective.totals(plans) * problem.unit
        diversity = (plans != plans[best]).sum() / (len(plans) * has_choice.sum())
        # The paper's algorithm seeks only the rank total, but is counted in the same terms for comparison.
        if "wishes" in (aim, problem.settings.aim):
            without_wish.append(_head_count(problem.without_wish.totals(plans) + problem.hopeless_chiefs, best))
            for alone in problem.colleague_aims:
                with_colleague.append(_head_count(naming_colleagues - alone.totals(plans), best))
        history.append(Generation(float(objectives[best]), float(objectives.mean()), float(diversity)))
        rule_breaking += not population.keeps_rules
        control.report(
            Progress(number / generations, curve=Curve(history, without_wish, rule_breaking, with_colleague))
        )
        if number == generations or control.should_stop():
            break
    if not population.keeps_rules:
        raise RulesNotMetError
    curve = Curve(tuple(history), tuple(without_wish), rule_breaking, tuple(with_colleague))
    return Outcome(plans[best], proved=False, cut_short=number < generations, curve=curve, aim=aim)


def tournament(costs: Floats, rng: Generator) -> Ints:
    """Draw a mate's index for each individual: the cheaper of two drawn at random."""
    one, other = rng.integers(len(costs), size=(2, len(costs)))
    return np.asarray(np.where(costs[one] <= costs[other], one, other))


def _head_count(people: Ints, best: int) -> HeadCount:
    """Return a generation's best and mean, from a number of people for each of its plans."""
    return HeadCount(int(people[best]), float(people.mean()))
