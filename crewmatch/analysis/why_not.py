"""Explains why a steward did not get a chief whom they wanted more, by solving with that wish granted."""

from dataclasses import dataclass, replace

from crewmatch.analysis.comparison import Change, changes
from crewmatch.analysis.replanning import grants_most_wishes
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Rule
from crewmatch.solvers import clash
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines import exact
from crewmatch.solvers.methods import METHODS
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Aim


@dataclass(frozen=True)
class Explanation:
    """Why a steward is not with one chief, and what it would cost to put them there."""

    chief: str
    choice: str
    reason: str
    cost: float | None = None  # the rise in the objective. None where the wish cannot be granted
    others: tuple[Change, ...] = ()  # who else would have to move
    without_wish: int | None = None  # the rise in the number of people without a wish


def wanted_more(plan: Plan, steward: str) -> list[str]:
    """Return the chiefs that the steward, or their criteria, rank above the one they got, best first."""
    depot = plan.depot
    index = depot.index("steward", steward)
    own, ranks = plan.chief_of[index], depot.by_stewards.doubled[index]
    return [depot.chiefs[chief] for chief in depot.by_stewards.ranking(index) if own < 0 or ranks[chief] < ranks[own]]


def why_not(plan: Plan, steward: str, chiefs: list[str], control: Control) -> list[Explanation]:
    """Explain for each of these chiefs why the steward is not with them, under the plan's own data and rules."""
    problem = Problem(plan.depot, plan.settings)
    table, answers = plan.depot.by_stewards, []
    for number, chief in enumerate(chiefs):
        if control.should_stop():
            break
        choice = table.choice(plan.depot.index("steward", steward), plan.depot.index("chief", chief))
        step = control.step(number, len(chiefs), "Trying each wish").within(plan.settings.time_limit)
        try:
            answers.append(_explain(plan, problem, Rule("pin", steward, chief), choice, step))
        except StoppedError:
            answers.append(Explanation(chief, choice, "The search was stopped before it had an answer."))
    return answers


def _explain(plan: Plan, problem: Problem, wish: Rule, choice: str, control: Control) -> Explanation:
    """Solve with one wish pinned, and report the rules in its way or what granting it costs."""
    steward, chief = wish.who, wish.other
    if ("chief", chief) in plan.depot.absent:
        return Explanation(chief, choice, f"{chief} is absent.")
    if not problem.unruled.high[problem.column(chief)]:
        return Explanation(chief, choice, f"{chief} has no team: the size is 0.")

    aims, way = _aims_for_granting(plan, problem)
    allowed = problem.seating.allowed & problem.under([wish]).allowed
    outcome = exact.minimise(replace(problem.seating, allowed=allowed, aims=aims), control)
    if outcome is None:
        rules, minimal = clash.clashing_rules(problem, control, given=[wish])
        if not minimal:
            return Explanation(chief, choice, "It cannot be done. The search for the rules in the way was cut short.")
        if not rules:
            return Explanation(chief, choice, "The team sizes leave no way to do it.")
        lead = "A rule stands in the way" if len(rules) == 1 else "These rules together stand in the way"
        return Explanation(chief, choice, f"{lead}: {words.listing(map(str, rules))}.")

    other = Plan(plan.depot, plan.settings, problem.chief_of(outcome.columns), "feasible")
    cost = round(other.objective - plan.objective, 6)
    others = tuple(change for change in changes(plan, other) if change.steward != steward)
    more_without = other.without_wish - plan.without_wish
    way = way if outcome.proved else "the best way found in the time allowed"
    effects = [_describe_rise("the rank total", cost)]
    if more_without or grants_most_wishes(plan):
        effects.insert(0, _describe_rise("the number of people without a wish", more_without))
    moving = f"{words.count(len(others), 'other steward')} would move" if others else "nobody else would move"
    reason = (
        f"No rule prevents it. {_describe_chiefs_rank(plan.depot, chief, steward)}. "
        f"Granted in {way}, it {' and '.join(effects)}, and {moving}."
    )
    return Explanation(chief, choice, reason, cost, others, more_without)


def _aims_for_granting(plan: Plan, problem: Problem) -> tuple[tuple[Aim, ...], str]:
    """Return the aims by which to choose a way of granting a wish, and that way in words.

    An optimal plan is measured against the best one by its own aim. Any other keeps its shape as far as it can.
    """
    moves = problem.changes_from(plan.chief_of)
    own = (problem.without_wish, problem.objective) if grants_most_wishes(plan) else (problem.objective,)
    if plan.status == "optimal" and plan.previous is None:
        if grants_most_wishes(plan):
            return (*own, moves), "the way that leaves the fewest without a wish"
        if METHODS[plan.settings.method].lowest_objective:
            return (*own, moves), "the cheapest way"
    return (moves, *own), "the way that moves the fewest people"


def _describe_chiefs_rank(depot: Depot, chief: str, steward: str) -> str:
    """Say where the chief ranks this steward."""
    table, pair = depot.by_chiefs, (depot.index("chief", chief), depot.index("steward", steward))
    if table.is_derived(*pair):
        return f"For {chief}, {steward} is {table.choice(*pair)}"
    if table.place(*pair):
        return f"{steward} is {chief}'s {table.choice(*pair)}"
    return f"{steward} is not on {chief}'s list" if table.answered[pair[0]] else f"{chief} named nobody"


def _describe_rise(figure: str, rise: float) -> str:
    """Say that something raises or lowers a figure by so much, or leaves it as it is."""
    if not rise:
        return f"leaves {figure} as it is"
    return f"{'raises' if rise > 0 else 'lowers'} {figure} by {words.figure(abs(rise))}"
