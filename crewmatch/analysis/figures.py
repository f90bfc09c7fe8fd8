"""A plan's headline figures, and the same figures for today's roster or random teams."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from weakref import WeakKeyDictionary

import numpy as np

from crewmatch.analysis.lists import mostly_short
from crewmatch.analysis.wishes import ranked_seats
from crewmatch.model import words
from crewmatch.model.audit import AWAY, Roster
from crewmatch.model.plan import Plan, plan_from_roster
from crewmatch.model.rules import SIDES, Side

# Enough draws for a steady mean. Large depots average out by themselves, and each draw looks at every pair.
_MOST_DRAWS, _FEWEST_DRAWS, _PAIRS_FOR_DRAWS = 60, 2, 2_000_000
_SCALE = "100% is a first choice, and 0% a last choice or someone not on their list. Any criteria rank those not named."


@dataclass(frozen=True)
class Measure:
    label: str
    help: str  # may speak of {top}
    of: Callable[[Plan], float | None]  # None where nobody's answer bears on it
    write: Callable[[float], str]
    out_of: Callable[[Plan], int] | None = None
    lower_is_better: bool = False

    def shown(self, number: float | None) -> str:
        return "–" if number is None else self.write(number)


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    help: str


@dataclass(frozen=True)
class Yardstick:
    title: str
    about: str
    values: Sequence[str]  # one for each headline figure


def percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.0%}"


def _whole(number: float) -> str:
    return f"{number:,.0f}"


def _hoping(plan: Plan, *sides: Side) -> int:
    return sum(int((plan.depot.present(side) & plan.depot.table(side).answered).sum()) for side in sides)


def _with_wish(label: str, help: str, *sides: Side) -> Measure:
    def count(plan: Plan) -> int | None:
        hoping = _hoping(plan, *sides)
        return hoping - sum(len(plan.audit.without_wish[side]) for side in sides) if hoping else None

    return Measure(label, help, count, _whole, lambda plan: _hoping(plan, *sides))


def _within(plan: Plan, place: int) -> int | None:
    granted = plan.depot.by_stewards.wishes(place)[ranked_seats(plan, "steward")]
    return int(granted.sum()) if _hoping(plan, "steward") else None


def _satisfaction(plan: Plan, side: Side) -> float | None:
    shares = plan.depot.table(side).satisfaction(*ranked_seats(plan, side))
    return float(shares.mean()) if len(shares) else None


def _lowest(plan: Plan) -> float | None:
    return plan.lowest_satisfaction if any(len(ranked_seats(plan, side)[0]) for side in SIDES) else None


STEWARDS_WITH_WISH = _with_wish(
    "Stewards with a wish",
    "With a chief from their first {top}. Out of those who named anyone, the reserve included.",
    "steward",
)
CHIEFS_WITH_WISH = _with_wish(
    "Chiefs with a wish", "With at least one steward from their first {top}. Out of those who named anyone.", "chief"
)
PEOPLE_WITH_WISH = _with_wish("People with a wish", "Stewards and chiefs with someone from their first {top}.", *SIDES)
FIRST_CHOICE = Measure("First choice", "Stewards with the chief they put first.", lambda plan: _within(plan, 1), _whole)
TOP_THREE = Measure(
    "Top-3 choice",
    "Placed stewards with one of their first three chiefs.",
    lambda plan: _within(plan, 3),
    _whole,
    lambda plan: int(plan.depot.by_stewards.answered[plan.chief_of >= 0].sum()),
)
STEWARDS_SATISFACTION = Measure(
    "Stewards' satisfaction", f"The average. {_SCALE}", lambda plan: _satisfaction(plan, "steward"), percent
)
CHIEFS_SATISFACTION = Measure(
    "Chiefs' satisfaction", f"The average over seats. {_SCALE}", lambda plan: _satisfaction(plan, "chief"), percent
)
LOWEST_SATISFACTION = Measure("Lowest satisfaction", "The least satisfied steward or chief.", _lowest, percent)
MISSED_MATCHES = Measure(
    "Missed matches",
    "A steward and a chief who would both rather work together (a blocking pair).",
    lambda plan: plan.blocking_pairs,
    _whole,
    lower_is_better=True,
)
RANK_TOTAL = Measure(
    "Rank total",
    "The ranks that each side gave its partners, added up and then averaged by the chiefs' weight. "
    "Someone left out counts as tied last. Lower is better. This is the objective.",
    lambda plan: plan.objective,
    words.figure,
    lower_is_better=True,
)

# On short lists the lowest satisfaction is nearly always 0, and the averages only echo who got a wish.
FOR_SHORT_LISTS = (STEWARDS_WITH_WISH, CHIEFS_WITH_WISH, FIRST_CHOICE, MISSED_MATCHES, RANK_TOTAL)
FOR_LONG_LISTS = (
    TOP_THREE,
    STEWARDS_SATISFACTION,
    CHIEFS_SATISFACTION,
    LOWEST_SATISFACTION,
    MISSED_MATCHES,
    RANK_TOTAL,
)

_random_yardsticks: WeakKeyDictionary[Plan, Yardstick] = WeakKeyDictionary()


def measures(plan: Plan) -> tuple[Measure, ...]:
    if mostly_short(plan.depot):
        return FOR_SHORT_LISTS
    if plan.depot.criteria and not plan.depot.by_stewards.answered.any():
        return FOR_LONG_LISTS[1:]
    return (PEOPLE_WITH_WISH, *FOR_LONG_LISTS[1:]) if plan.settings.method == "wishes" else FOR_LONG_LISTS


def figure(plan: Plan, measure: Measure) -> Figure:
    number = measure.of(plan)
    total = f" of {measure.out_of(plan):,}" if measure.out_of and number is not None else ""
    return Figure(measure.label, measure.shown(number) + total, measure.help.format(top=_top(plan)))


def _top(plan: Plan) -> str:
    return "choice" if plan.settings.top == 1 else f"{plan.settings.top:,} choices"


def headline(plan: Plan) -> list[Figure]:
    return [figure(plan, measure) for measure in measures(plan)]


def yardstick(plan: Plan, today: Roster | None) -> Yardstick:
    """What the headline would be for today's teams, or with None for random ones."""
    if today is None:
        if plan not in _random_yardsticks:
            _random_yardsticks[plan] = _at_random(plan)
        return _random_yardsticks[plan]
    scored = todays_plan(plan, today)
    values = [_beside(plan, scored, measure) for measure in measures(plan)]
    return Yardstick("Today", "The present teams in full, judged by the same answers.", values)


def _beside(plan: Plan, other: Plan, measure: Measure) -> str:
    """With its own total where that differs, or an absence would read as a lost wish."""
    if measure.out_of and measure.out_of(other) != measure.out_of(plan):
        return figure(other, measure).value
    return measure.shown(measure.of(other))


def in_a_sentence(plan: Plan, today: Roster | None) -> str:
    """What the stewards got, against the yardstick."""
    is_about_wishes = measures(plan)[0] in (STEWARDS_WITH_WISH, PEOPLE_WITH_WISH)
    at = 0 if is_about_wishes else measures(plan).index(STEWARDS_SATISFACTION)
    measure, value, beside = measures(plan)[at], headline(plan)[at].value, yardstick(plan, today).values[at]
    if measure.of(plan) is None:
        return "No steward in a team has named anyone, so there is nothing to count."
    other = "In teams drawn at random it would be about" if today is None else "In today's teams it is"
    if not is_about_wishes:
        judged = ", going by criteria for chiefs they did not name" if plan.depot.by_stewards.scorer else ""
        return f"The stewards are {value} satisfied on average{judged}. {other} {beside}."
    who = "people work with someone" if measure is PEOPLE_WITH_WISH else "stewards work with a chief"
    return f"{value} {who} from their first {_top(plan)}. {other} {beside}."


def todays_plan(plan: Plan, today: Roster) -> Plan:
    """With everyone who is on the roster, or an absence would flatter its totals and bench a chief's team."""
    on_it = {("steward", steward) for steward in today} | {("chief", chief) for chief in today.values()}
    rules = tuple(rule for rule in plan.depot.rules if rule.kind != "absent" or rule.people[0] not in on_it)
    depot = plan.depot if rules == plan.depot.rules else replace(plan.depot, rules=rules)
    return plan_from_roster(depot, plan.settings, today, "roster")


def random_plans(plan: Plan) -> list[Plan]:
    """The plan's seats, dealt at random a number of times."""
    rng, present = np.random.RandomState(0), plan.chief_of != AWAY
    count = min(max(_PAIRS_FOR_DRAWS // plan.depot.by_chiefs.said.size, _FEWEST_DRAWS), _MOST_DRAWS)
    draws = []
    for _ in range(count):
        chief_of = plan.chief_of.copy()
        chief_of[present] = rng.permutation(chief_of[present])
        draws.append(replace(plan, chief_of=chief_of, previous=None))
    return draws


def _at_random(plan: Plan) -> Yardstick:
    draws = random_plans(plan)
    values = []
    for measure in measures(plan):
        numbers = [number for draw in draws if (number := measure.of(draw)) is not None]
        write = _whole if measure is RANK_TOTAL else measure.write
        values.append(write(fmean(numbers)) if numbers else "–")
    return Yardstick("At random", "The average for teams of the same sizes drawn at random, with no rules.", values)
