"""Works out a plan's headline figures, and the same figures for today's roster or random teams."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from weakref import WeakKeyDictionary

import numpy as np

from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.analysis.wishes import ranked_seats
from crewmatch.languages import LazyText, tr, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.audit import AWAY, Roster
from crewmatch.model.plan import Plan, plan_from_roster
from crewmatch.model.rules import SIDES, Side

# Enough draws for a steady mean. Large depots average out by themselves, and each draw looks at every pair.
_MOST_DRAWS, _FEWEST_DRAWS, _PAIRS_FOR_DRAWS = 60, 2, 2_000_000


@dataclass(frozen=True)
class Measure:
    """The definition of one headline figure: its label, how to work it out and how to write it."""

    label: LazyText
    help: LazyText
    of: Callable[[Plan], float | None]  # None where nobody's answer bears on it
    write: Callable[[float], str]
    out_of: Callable[[Plan], int] | None = None
    lower_is_better: bool = False
    is_about_wishes: bool = False  # so its help goes on to say what a wish is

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
    return "–" if share is None else words.percent(share)


def _whole_number(number: float) -> str:
    return words.fixed(number, 0)


def _count_answered(plan: Plan, *sides: Side) -> int:
    """Count the people on these sides who are present and named anyone."""
    return sum(int((plan.depot.present(side) & plan.depot.table(side).answered).sum()) for side in sides)


def _wish_measure(label: LazyText, help: LazyText, *sides: Side) -> Measure:
    """Define the measure that counts people on these sides who got a wish."""

    def count(plan: Plan) -> int | None:
        answered = _count_answered(plan, *sides)
        return answered - sum(len(plan.audit.without_wish[side]) for side in sides) if answered else None

    return Measure(label, help, count, _whole_number, lambda plan: _count_answered(plan, *sides), is_about_wishes=True)


def _first_choices(plan: Plan) -> int | None:
    """Count the stewards who have the chief whom they put first. None if no steward named anyone."""
    granted = plan.depot.by_stewards.wishes(1)[ranked_seats(plan, "steward")]
    return int(granted.sum()) if _count_answered(plan, "steward") else None


def _count_naming_colleagues(plan: Plan) -> int:
    """Count the stewards who are present and named colleagues."""
    return plan.with_colleague + len(plan.audit.without_colleague)


def _count_with_priority(plan: Plan) -> int:
    """Count the people who have priority, are present and named anyone."""
    depot = plan.depot
    return sum(bool(depot.table(side).answered[depot.index(side, name)]) for side, name in depot.with_priority)


def _priority_with_wish(plan: Plan) -> int | None:
    """Count the people with priority who got a wish. None if nobody with priority named anyone."""
    total = _count_with_priority(plan)
    return total - len(plan.audit.priority_without_wish) if total else None


def _mean_satisfaction(plan: Plan, side: Side) -> float | None:
    """Return one side's mean satisfaction over its seats, or None if nobody there has a ranking."""
    shares = plan.depot.table(side).satisfaction(*ranked_seats(plan, side))
    return float(shares.mean()) if len(shares) else None


def _lowest_satisfaction(plan: Plan) -> float | None:
    return plan.lowest_satisfaction if any(len(ranked_seats(plan, side)[0]) for side in SIDES) else None


STEWARDS_WITH_WISH = _wish_measure(
    tr_lazy("Stewards with a wish"),
    tr_lazy("With a chief they wished for. Out of those who named anyone, the reserve included."),
    "steward",
)
CHIEFS_WITH_WISH = _wish_measure(
    tr_lazy("Chiefs with a wish"),
    tr_lazy("With at least one steward they wished for. Out of those who named anyone."),
    "chief",
)
PEOPLE_WITH_WISH = _wish_measure(
    tr_lazy("People with a wish"), tr_lazy("Stewards and chiefs with someone they wished for."), *SIDES
)
FIRST_CHOICE = Measure(
    tr_lazy("Stewards' first choice"), tr_lazy("Stewards with the chief they put first."), _first_choices, _whole_number
)
WITH_COLLEAGUE = Measure(
    tr_lazy("With a colleague"),
    tr_lazy("Stewards whose team has a colleague whom they named. Out of those who named any."),
    lambda plan: plan.with_colleague if _count_naming_colleagues(plan) else None,
    _whole_number,
    _count_naming_colleagues,
)
PRIORITY_WITH_WISH = Measure(
    tr_lazy("Priority met"),
    tr_lazy("People with priority who got a wish. Out of those with priority who named anyone."),
    _priority_with_wish,
    _whole_number,
    _count_with_priority,
)
STEWARDS_SATISFACTION = Measure(
    tr_lazy("Stewards' satisfaction"),
    tr_lazy(
        "The average. 100% is a first choice, and 0% a last choice or someone not on their list. Any "
        "criteria rank those not named."
    ),
    lambda plan: _mean_satisfaction(plan, "steward"),
    percent,
)
CHIEFS_SATISFACTION = Measure(
    tr_lazy("Chiefs' satisfaction"),
    tr_lazy(
        "The average over seats. 100% is a first choice, and 0% a last choice or someone not on their list."
        " Any criteria rank those not named."
    ),
    lambda plan: _mean_satisfaction(plan, "chief"),
    percent,
)
LOWEST_SATISFACTION = Measure(
    tr_lazy("Lowest satisfaction"), tr_lazy("The least satisfied steward or chief."), _lowest_satisfaction, percent
)
MISSED_MATCHES = Measure(
    tr_lazy("Missed matches"),
    tr_lazy("A steward and a chief who would both rather work together (a blocking pair)."),
    lambda plan: plan.blocking_pairs,
    _whole_number,
    lower_is_better=True,
)
RANK_TOTAL = Measure(
    tr_lazy("Rank total"),
    tr_lazy(
        "The ranks that each side gave its partners, added up and then averaged by the chiefs' weight. "
        "Someone left out counts as tied last. Lower is better. This is the objective."
    ),
    lambda plan: plan.objective,
    words.figure,
    lower_is_better=True,
)

# On short lists the lowest satisfaction is nearly always 0, and the averages only echo who got a wish.
_FOR_SHORT_LISTS = (STEWARDS_WITH_WISH, CHIEFS_WITH_WISH, FIRST_CHOICE)
_FOR_LONG_LISTS = (STEWARDS_SATISFACTION, CHIEFS_SATISFACTION, LOWEST_SATISFACTION)

_SENTENCES = {
    STEWARDS_WITH_WISH: tr_lazy("{value} of {total} stewards have a chief they wished for."),
    CHIEFS_WITH_WISH: tr_lazy("{value} of {total} chiefs have a steward they wished for."),
    PEOPLE_WITH_WISH: tr_lazy("{value} of {total} people work with someone they wished for."),
    STEWARDS_SATISFACTION: tr_lazy("The stewards are {value} satisfied on average."),
    CHIEFS_SATISFACTION: tr_lazy("The chiefs are {value} satisfied on average."),
    LOWEST_SATISFACTION: tr_lazy("The worst off is {value} satisfied."),
}

_random_means: WeakKeyDictionary[Plan, dict[Measure, str]] = WeakKeyDictionary()


def counts_wishes(plan: Plan) -> bool:
    """Whether a plan is first judged by its wishes. Otherwise lists are long, and a sixth choice is no hardship."""
    return lists_are_mostly_short(plan.depot) or plan.aim == "wishes"


def all_measures(plan: Plan) -> tuple[Measure, ...]:
    """Return the measures that suit this plan's depot, by which plans are compared and exported."""
    depot = plan.depot
    further = (PRIORITY_WITH_WISH,) * bool(depot.with_priority) + (WITH_COLLEAGUE,) * bool(depot.colleagues)
    if lists_are_mostly_short(depot):
        return (*_FOR_SHORT_LISTS, *further, MISSED_MATCHES, RANK_TOTAL)
    wishes = (PEOPLE_WITH_WISH,) if _count_answered(plan, *SIDES) else ()
    return (*wishes, *further, *_FOR_LONG_LISTS, MISSED_MATCHES, RANK_TOTAL)


def headline_measures(plan: Plan) -> tuple[Measure, ...]:
    """Return the measures that head a plan. The rank total is left out where it is the last of the depot's aims."""
    is_last_aim = lists_are_mostly_short(plan.depot) or plan.depot.has_colleagues_or_priority
    return tuple(measure for measure in all_measures(plan) if not (is_last_aim and measure is RANK_TOTAL))


def figure(plan: Plan, measure: Measure) -> HeadlineFigure:
    """Work out one measure for a plan, and write it as text."""
    number = measure.of(plan)
    value = shown = measure.shown(number)
    if measure.out_of and number is not None:
        value = tr("{value} of {total}", value=shown, total=words.figure(measure.out_of(plan)))
    wish = tr_plural(
        "A wish is their first choice.", "A wish is any of their first {count} choices.", plan.settings.top
    )
    about = words.sentences([str(measure.help), wish if measure.is_about_wishes else ""])
    return HeadlineFigure(str(measure.label), value, about, shown)


def headline(plan: Plan, measures: Sequence[Measure] = ()) -> list[HeadlineFigure]:
    """Return the plan's figures by these measures, which are by default those of its headline."""
    return [figure(plan, measure) for measure in measures or headline_measures(plan)]


def yardstick(plan: Plan, today: Roster | None, measures: Sequence[Measure] = ()) -> Yardstick:
    """Return what the figures of `headline` would be for today's teams, or with None for random ones."""
    measures = measures or headline_measures(plan)
    if today is None:
        about = tr("The average for teams of the same sizes drawn at random, with no rules.")
        return Yardstick(tr("At random"), about, _at_random(plan, measures))
    scored = todays_plan(plan, today)
    values = [_baseline_value(plan, scored, measure) for measure in measures]
    return Yardstick(tr("Today"), tr("The present teams in full, judged by the same answers."), values)


def _baseline_value(plan: Plan, other: Plan, measure: Measure) -> str:
    """Write a measure for the baseline plan `other`, with its own total where that differs from the plan's.

    Without that total an absence would read as a lost wish.
    """
    if measure.out_of and measure.out_of(other) != measure.out_of(plan):
        return figure(other, measure).value
    return measure.shown(measure.of(other))


def headline_sentence(plan: Plan, today: Roster | None, side: Side | None = "steward") -> str:
    """Say in a sentence what one side or everyone got, and in another what today's or random teams would give."""
    is_about_wishes = counts_wishes(plan)
    if side is None:
        measure = PEOPLE_WITH_WISH if _count_answered(plan, *SIDES) else LOWEST_SATISFACTION
    elif side == "steward":
        measure = STEWARDS_WITH_WISH if is_about_wishes else STEWARDS_SATISFACTION
    else:
        measure = CHIEFS_WITH_WISH if is_about_wishes else CHIEFS_SATISFACTION
    number = measure.of(plan)
    if number is None:
        return tr("There are no answers to count here.")
    total = measure.out_of(plan) if measure.out_of else 0
    got = _SENTENCES[measure].format(value=measure.shown(number), total=words.figure(total))
    (beside,) = yardstick(plan, today, [measure]).values
    return words.sentences(
        [
            got,
            tr("At random it would be about {value}.", value=beside)
            if today is None
            else tr("Today it is {value}.", value=beside),
        ]
    )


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


def _at_random(plan: Plan, measures: Sequence[Measure]) -> list[str]:
    """Write each measure's average over random teams of the same sizes. It is worked out once for each plan."""
    means = _random_means.setdefault(plan, {})
    if missing := [measure for measure in measures if measure not in means]:
        draws = random_plans(plan)
        for measure in missing:
            numbers = [number for draw in draws if (number := measure.of(draw)) is not None]
            write = _whole_number if measure is RANK_TOTAL else measure.write
            means[measure] = write(fmean(numbers)) if numbers else "–"
    return [means[measure] for measure in measures]
