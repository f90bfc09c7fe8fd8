"""Works out a plan's headline figures, and the same figures for today's roster or random teams."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from weakref import WeakKeyDictionary

import numpy as np

from crewmatch.analysis.lists import lists_are_mostly_short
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
    """The definition of one headline figure: its label, how to work it out and how to write it."""

    label: str
    help: str  # may speak of {top}
    of: Callable[[Plan], float | None]  # None where nobody's answer bears on it
    write: Callable[[float], str]
    out_of: Callable[[Plan], int] | None = None
    lower_is_better: bool = False

    def shown(self, number: float | None) -> str:
        """Write a value of this measure, or a dash if there is none."""
        return "–" if number is None else self.write(number)


@dataclass(frozen=True)
class HeadlineFigure:
    """One measure's value for one plan, as text to show."""

    label: str
    value: str  # with its total if it has one, as in "12 of 15"
    help: str
    number: str  # the value without its total


@dataclass(frozen=True)
class Yardstick:
    """A baseline for the headline figures: their values for today's teams, random ones or an earlier plan."""

    title: str
    about: str
    values: Sequence[str]  # one for each headline figure


def percent(share: float | None) -> str:
    """Write a share as a whole percentage, or a dash if there is none."""
    return "–" if share is None else f"{share:.0%}"


def _whole_number(number: float) -> str:
    return f"{number:,.0f}"


def _count_answered(plan: Plan, *sides: Side) -> int:
    """Count the people on these sides who are present and named anyone."""
    return sum(int((plan.depot.present(side) & plan.depot.table(side).answered).sum()) for side in sides)


def _wish_measure(label: str, help: str, *sides: Side) -> Measure:
    """Define the measure that counts people on these sides who got a wish."""

    def count(plan: Plan) -> int | None:
        answered = _count_answered(plan, *sides)
        return answered - sum(len(plan.audit.without_wish[side]) for side in sides) if answered else None

    return Measure(label, help, count, _whole_number, lambda plan: _count_answered(plan, *sides))


def _stewards_within(plan: Plan, place: int) -> int | None:
    """Count the stewards whose chief is among their first `place` choices. None if no steward named anyone."""
    granted = plan.depot.by_stewards.wishes(place)[ranked_seats(plan, "steward")]
    return int(granted.sum()) if _count_answered(plan, "steward") else None


def _mean_satisfaction(plan: Plan, side: Side) -> float | None:
    """Return one side's mean satisfaction over its seats, or None if nobody there has a ranking."""
    shares = plan.depot.table(side).satisfaction(*ranked_seats(plan, side))
    return float(shares.mean()) if len(shares) else None


def _lowest_satisfaction(plan: Plan) -> float | None:
    return plan.lowest_satisfaction if any(len(ranked_seats(plan, side)[0]) for side in SIDES) else None


STEWARDS_WITH_WISH = _wish_measure(
    "Stewards with a wish",
    "With a chief from their first {top}. Out of those who named anyone, the reserve included.",
    "steward",
)
CHIEFS_WITH_WISH = _wish_measure(
    "Chiefs with a wish", "With at least one steward from their first {top}. Out of those who named anyone.", "chief"
)
PEOPLE_WITH_WISH = _wish_measure(
    "People with a wish", "Stewards and chiefs with someone from their first {top}.", *SIDES
)
FIRST_CHOICE = Measure(
    "First choice", "Stewards with the chief they put first.", lambda plan: _stewards_within(plan, 1), _whole_number
)
TOP_THREE = Measure(
    "Top-3 choice",
    "Placed stewards with one of their first three chiefs.",
    lambda plan: _stewards_within(plan, 3),
    _whole_number,
    lambda plan: int(plan.depot.by_stewards.answered[plan.chief_of >= 0].sum()),
)
STEWARDS_SATISFACTION = Measure(
    "Stewards' satisfaction", f"The average. {_SCALE}", lambda plan: _mean_satisfaction(plan, "steward"), percent
)
CHIEFS_SATISFACTION = Measure(
    "Chiefs' satisfaction", f"The average over seats. {_SCALE}", lambda plan: _mean_satisfaction(plan, "chief"), percent
)
LOWEST_SATISFACTION = Measure(
    "Lowest satisfaction", "The least satisfied steward or chief.", _lowest_satisfaction, percent
)
MISSED_MATCHES = Measure(
    "Missed matches",
    "A steward and a chief who would both rather work together (a blocking pair).",
    lambda plan: plan.blocking_pairs,
    _whole_number,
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
    """Return the measures that suit this plan's headline, which depend on its lists and its method."""
    if lists_are_mostly_short(plan.depot):
        return FOR_SHORT_LISTS
    if plan.depot.criteria and not plan.depot.by_stewards.answered.any():
        return FOR_LONG_LISTS[1:]
    return (PEOPLE_WITH_WISH, *FOR_LONG_LISTS[1:]) if plan.settings.method == "wishes" else FOR_LONG_LISTS


def figure(plan: Plan, measure: Measure) -> HeadlineFigure:
    """Work out one measure for a plan, and write it as text."""
    number = measure.of(plan)
    total = f" of {measure.out_of(plan):,}" if measure.out_of and number is not None else ""
    shown = measure.shown(number)
    return HeadlineFigure(measure.label, shown + total, measure.help.format(top=_wish_phrase(plan)), shown)


def _wish_phrase(plan: Plan) -> str:
    """Return "choice" or "3 choices", to follow "their first"."""
    return "choice" if plan.settings.top == 1 else f"{plan.settings.top:,} choices"


def headline(plan: Plan) -> list[HeadlineFigure]:
    """Return the plan's headline figures."""
    return [figure(plan, measure) for measure in measures(plan)]


def yardstick(plan: Plan, today: Roster | None) -> Yardstick:
    """Return what the headline figures would be for today's teams, or with None for random ones."""
    if today is None:
        if plan not in _random_yardsticks:
            _random_yardsticks[plan] = _random_yardstick(plan)
        return _random_yardsticks[plan]
    scored = todays_plan(plan, today)
    values = [_baseline_value(plan, scored, measure) for measure in measures(plan)]
    return Yardstick("Today", "The present teams in full, judged by the same answers.", values)


def _baseline_value(plan: Plan, other: Plan, measure: Measure) -> str:
    """Write a measure for the baseline plan `other`, with its own total where that differs from the plan's.

    Without that total an absence would read as a lost wish.
    """
    if measure.out_of and measure.out_of(other) != measure.out_of(plan):
        return figure(other, measure).value
    return measure.shown(measure.of(other))


def headline_sentence(plan: Plan, today: Roster | None) -> str:
    """Say in a sentence what the stewards got, and in another what today's or random teams would give."""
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
    return f"{value} {who} from their first {_wish_phrase(plan)}. {other} {beside}."


def todays_plan(plan: Plan, today: Roster) -> Plan:
    """Score today's roster by this plan's answers, with everyone on it counted as present.

    Otherwise an absence would flatter its totals, and put a chief's team in reserve.
    """
    on_it = {("steward", steward) for steward in today} | {("chief", chief) for chief in today.values()}
    rules = tuple(rule for rule in plan.depot.rules if rule.kind != "absent" or rule.people[0] not in on_it)
    depot = plan.depot if rules == plan.depot.rules else replace(plan.depot, rules=rules)
    return plan_from_roster(depot, plan.settings, today, "roster")


def random_plans(plan: Plan) -> list[Plan]:
    """Return several copies of the plan, with its seats dealt at random."""
    rng, present = np.random.RandomState(0), plan.chief_of != AWAY
    count = min(max(_PAIRS_FOR_DRAWS // plan.depot.by_chiefs.said.size, _FEWEST_DRAWS), _MOST_DRAWS)
    draws = []
    for _ in range(count):
        chief_of = plan.chief_of.copy()
        chief_of[present] = rng.permutation(chief_of[present])
        draws.append(replace(plan, chief_of=chief_of, previous=None))
    return draws


def _random_yardstick(plan: Plan) -> Yardstick:
    """Average each headline figure over random teams of the same sizes."""
    draws = random_plans(plan)
    values = []
    for measure in measures(plan):
        numbers = [number for draw in draws if (number := measure.of(draw)) is not None]
        write = _whole_number if measure is RANK_TOTAL else measure.write
        values.append(write(fmean(numbers)) if numbers else "–")
    return Yardstick("At random", "The average for teams of the same sizes drawn at random, with no rules.", values)
