"""Explains why a steward did not get a chief whom they wanted more, by solving with that wish granted."""

from dataclasses import dataclass, replace

from crewmatch.analysis.comparison import Change, changes
from crewmatch.languages import LazyText, tr, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Figure, Plan
from crewmatch.model.rules import Rule
from crewmatch.solvers import clash
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines import colleagues
from crewmatch.solvers.methods import METHODS
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Aim

# What granting a wish does to each figure: where it falls, where it stays, and where it rises.
_EFFECTS: dict[Figure, tuple[LazyText, LazyText | None, LazyText]] = {
    "without_wish": (
        tr_lazy("It lowers the number of people without a wish by {amount}."),
        tr_lazy("It leaves the number of people without a wish as it is."),
        tr_lazy("It raises the number of people without a wish by {amount}."),
    ),
    "chiefs_without_wish": (
        tr_lazy("It lowers the number of chiefs without a wish by {amount}."),
        None,
        tr_lazy("It raises the number of chiefs without a wish by {amount}."),
    ),
    "priority_without_wish": (
        tr_lazy("Among those with priority, it lowers the number without a wish by {amount}."),
        None,
        tr_lazy("Among those with priority, it raises the number without a wish by {amount}."),
    ),
    "without_colleague": (
        tr_lazy("It raises the number of stewards with a colleague by {amount}."),
        None,
        tr_lazy("It lowers the number of stewards with a colleague by {amount}."),
    ),
    "objective": (
        tr_lazy("It lowers the rank total by {amount}."),
        tr_lazy("It leaves the rank total as it is."),
        tr_lazy("It raises the rank total by {amount}."),
    ),
}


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
        step = control.step(number, len(chiefs), tr("Trying each wish")).within(plan.settings.time_limit)
        try:
            answers.append(_explain(plan, problem, Rule("pin", steward, chief), choice, step))
        except StoppedError:
            answers.append(Explanation(chief, choice, tr("The search was stopped before it had an answer.")))
    return answers


def _explain(plan: Plan, problem: Problem, wish: Rule, choice: str, control: Control) -> Explanation:
    """Solve with one wish pinned, and report the rules in its way or what granting it costs."""
    steward, chief = wish.who, wish.other
    if ("chief", chief) in plan.depot.absent:
        return Explanation(chief, choice, tr("{chief} is absent.", chief=chief))
    if not problem.unruled.high[problem.column(chief)]:
        return Explanation(chief, choice, tr("{chief} has no team: the size is 0.", chief=chief))

    aims, way = _aims_for_granting(plan, problem)
    seating = replace(problem.seating, allowed=problem.seating.allowed & problem.under([wish]).allowed, aims=aims)
    outcome = colleagues.minimise(problem, seating, control, generations=colleagues.BRIEF_SEARCH)
    if outcome is None:
        rules, minimal = clash.clashing_rules(problem, control, given=[wish])
        if not minimal:
            return Explanation(
                chief, choice, tr("It cannot be done. The search for the rules in the way was cut short.")
            )
        if not rules:
            return Explanation(chief, choice, tr("The team sizes leave no way to do it."))
        reason = tr_plural(
            "A rule stands in the way: {rules}.",
            "These rules together stand in the way: {rules}.",
            len(rules),
            rules=words.listing(map(str, rules)),
        )
        return Explanation(chief, choice, reason)

    other = Plan(plan.depot, plan.settings, problem.chief_of(outcome.columns), "feasible", aim=plan.aim)
    others = tuple(change for change in changes(plan, other) if change.steward != steward)
    rises = {figure: round(value - plan.aim_figures[figure], 6) for figure, value in other.aim_figures.items()}
    more_without = other.without_wish - plan.without_wish
    if more_without:  # it is worth knowing even where it is no aim
        rises = {"without_wish": more_without, **rises}
    sentences = [
        tr("No rule prevents it."),
        _describe_chiefs_rank(plan.depot, chief, steward),
        tr("This is the best way to grant it that was found in the time allowed.") if outcome.cut_short else way,
        *(_describe_rise(figure, rise) for figure, rise in rises.items()),
        tr_plural("{count} other steward would move.", "{count} other stewards would move.", len(others))
        if others
        else tr("Nobody else would move."),
    ]
    return Explanation(chief, choice, words.sentences(sentences), rises["objective"], others, more_without)


def _aims_for_granting(plan: Plan, problem: Problem) -> tuple[tuple[Aim, ...], str]:
    """Return the aims by which to choose a way of granting a wish, and a sentence that introduces that way.

    A plan is measured against the best one by those of its aims that are proved. For the rest it keeps its shape as far
    as it can.
    """
    moves = problem.changes_from(plan.chief_of)
    own = (*problem.head_counts(plan.aim), problem.objective)
    if plan.previous is None and plan.aim == "wishes":
        way = tr("Take the way to grant it that leaves the fewest without a wish.")
        if plan.status == "optimal":
            return (*own, moves), way
        counts = problem.wish_aims
        is_proved = [aim.value == aim.bound for aim in plan.by_aim[: len(counts)]]
        if problem.colleague_aims and is_proved and all(is_proved):
            return (*counts, moves, *own[len(counts) :]), way
    elif plan.previous is None and plan.status == "optimal" and METHODS[plan.settings.method].lowest_objective:
        return (*own, moves), tr("Take the cheapest way to grant it.")
    return (moves, *own), tr("Take the way to grant it that moves the fewest people.")


def _describe_chiefs_rank(depot: Depot, chief: str, steward: str) -> str:
    """Say where the chief ranks this steward."""
    table, pair = depot.by_chiefs, (depot.index("chief", chief), depot.index("steward", steward))
    if table.is_derived(*pair):
        return tr("For {chief}, {steward} is {choice}.", chief=chief, steward=steward, choice=table.choice(*pair))
    if table.place(*pair):
        return tr("{steward} is {chief}'s {choice}.", steward=steward, chief=chief, choice=table.choice(*pair))
    return (
        tr("{steward} is not on {chief}'s list.", steward=steward, chief=chief)
        if table.answered[pair[0]]
        else tr("{chief} named nobody.", chief=chief)
    )


def _describe_rise(figure: Figure, rise: float) -> str:
    """Say what granting a wish does to a figure, or return "" if no change to it is not worth a sentence."""
    falls, stays, rises = _EFFECTS[figure]
    sentence = rises if rise > 0 else falls if rise < 0 else stays
    return sentence.format(amount=words.figure(abs(rise))) if sentence else ""
