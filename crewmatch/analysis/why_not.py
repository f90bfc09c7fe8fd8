"""Why a steward did not get a chief whom they wanted more, worked out by solving."""

from dataclasses import dataclass, replace

import numpy as np

from crewmatch.analysis import wishes
from crewmatch.analysis.comparison import Change, changes
from crewmatch.model import words
from crewmatch.model.audit import RESERVE
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Rule
from crewmatch.solvers import best, clash
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.methods import METHODS
from crewmatch.solvers.problem import Problem


@dataclass(frozen=True)
class Answer:
    chief: str
    choice: str
    reason: str
    cost: float | None = None  # the rise in the objective. None where the wish cannot be granted
    others: tuple[Change, ...] = ()  # who else would have to move


def wanted_more(plan: Plan, steward: str) -> list[str]:
    """The chiefs on the steward's list above the one they got, best first."""
    depot = plan.depot
    index = depot.index("steward", steward)
    own, ranks = plan.chief_of[index], depot.by_stewards.doubled[index]
    return [depot.chiefs[chief] for chief in depot.by_stewards.in_order(index) if own < 0 or ranks[chief] < ranks[own]]


def why_not(plan: Plan, steward: str, chiefs: list[str], control: Control) -> list[Answer]:
    """An answer for each chief, under the data and rules that made the plan."""
    problem = Problem(plan.depot, plan.settings)
    table, answers = plan.depot.by_stewards, []
    for number, chief in enumerate(chiefs):
        if control.should_stop():
            break
        choice = table.choice(plan.depot.index("steward", steward), plan.depot.index("chief", chief))
        step = control.step(number, len(chiefs), "Trying each wish").within(plan.settings.time_limit)
        try:
            answers.append(_answer(plan, problem, Rule("pin", steward, chief), choice, step))
        except StoppedError:
            answers.append(Answer(chief, choice, "The search was stopped before it had an answer."))
    return answers


def _answer(plan: Plan, problem: Problem, wish: Rule, choice: str, control: Control) -> Answer:
    steward, chief = wish.who, wish.other
    if ("chief", chief) in plan.depot.absent:
        return Answer(chief, choice, f"{chief} is absent.")
    if not problem.unruled.high[problem.column(chief)]:
        return Answer(chief, choice, f"{chief} has no team: the size is 0.")

    # An optimal plan is measured against the best one with the wish. Any other keeps its shape as far as it can.
    is_optimum = plan.status == "optimal" and METHODS[plan.settings.method].lowest_objective and plan.previous is None
    seating = problem.seating
    # Unlike in a replan, leaving the reserve counts as moving too.
    places = np.append(problem.chiefs, RESERVE)
    moves = (plan.chief_of[problem.stewards, None] != places).astype(np.int64)
    granted = replace(
        seating,
        allowed=seating.allowed & problem.under([wish]).allowed,
        costs=(seating.costs[0], moves) if is_optimum else (moves, seating.costs[0]),
    )
    outcome = best.minimise(granted, control)
    if outcome is None:
        rules, _ = clash.clashing_rules(problem, control, given=[wish])
        if not rules:
            return Answer(chief, choice, "The team sizes leave no way to do it.")
        lead = "A rule stands in the way" if len(rules) == 1 else "These rules together stand in the way"
        return Answer(chief, choice, f"{lead}: {words.listing(map(str, rules))}.")

    other = Plan(plan.depot, plan.settings, problem.chief_of(outcome.columns), "feasible")
    cost = round(other.objective - plan.objective, 6)
    others = tuple(change for change in changes(plan, other) if change.steward != steward)
    said = wishes.wish(plan.depot.by_chiefs, plan.depot.index("chief", chief), plan.depot.index("steward", steward))
    view = f"{steward} is {chief}'s {said.choice}" if said.place else f"{steward} is not on {chief}'s list"
    way = "the cheapest way" if is_optimum else "the way that moves the fewest people"
    way = way if outcome.proved else "the best way found in the time allowed"
    effect = f"{'raises' if cost > 0 else 'lowers'} the rank total by {words.figure(abs(cost))}"
    moving = f"{words.count(len(others), 'other steward')} would move" if others else "nobody else would move"
    reason = (
        f"No rule prevents it. {view}. Granted in {way}, the wish "
        f"{effect if cost else 'leaves the rank total as it is'}, and {moving}."
    )
    return Answer(chief, choice, reason, cost, others)
