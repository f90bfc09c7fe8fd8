"""The loop that every genetic algorithm here shares: it takes generations, records them, and knows when to stop."""

from collections.abc import Iterator
from dataclasses import dataclass

from crewmatch.model.arrays import Ints
from crewmatch.model.plan import Curve, Generation, WithoutWish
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


def evolve(problem: Problem, aim: AimName, populations: Iterator[Population], control: Control) -> Outcome:
    """Take as many generations as the settings ask for, and return the best plan with the curve of the run."""
    seating, generations = problem.seating, problem.settings.generations
    has_choice = seating.allowed.sum(axis=1) > 1
    if not has_choice.any():
        only_plan = seating.allowed.argmax(axis=1)
        if not seating.meets_side_rules(only_plan):
            raise RulesNotMetError
        return Outcome(only_plan, False, aim=aim, notes=("The rules leave only one plan, so there was no search.",))

    history: list[Generation] = []
    without_wish: list[WithoutWish] = []
    rule_breaking = 0
    for number, population in enumerate(populations):
        plans, best = population.plans, population.best
        objectives = problem.objective.totals(plans) * problem.unit
        diversity = (plans != plans[best]).sum() / (len(plans) * has_choice.sum())
        if aim == "wishes":
            people = problem.without_wish.totals(plans) + problem.hopeless_chiefs
            without_wish.append(WithoutWish(int(people[best]), float(people.mean())))
        history.append(Generation(float(objectives[best]), float(objectives.mean()), float(diversity)))
        rule_breaking += not population.keeps_rules
        control.report(Progress(number / generations, curve=Curve(history, without_wish, rule_breaking)))
        if number == generations or control.should_stop():
            break
    if not population.keeps_rules:
        raise RulesNotMetError
    curve = Curve(tuple(history), tuple(without_wish), rule_breaking)
    return Outcome(plans[best], proved=False, cut_short=number < generations, curve=curve, aim=aim)
