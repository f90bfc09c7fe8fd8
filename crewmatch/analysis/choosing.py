"""Helps to choose among plans for one depot: which method to suggest, and what each plan gives up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from crewmatch.analysis import figures
from crewmatch.analysis.figures import Measure
from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES
from crewmatch.model.settings import Settings

_FOR_LONG_LISTS = (figures.PEOPLE_WITH_WISH, *figures.FOR_LONG_LISTS[1:])
# More losses than this make a sentence that nobody reads. The table has the rest.
_MOST_LOSSES = 2
_LEAST_SHARE_SHOWN = 0.001  # any less could read as 0.0%
_ABOUT_THE_SAME = 1.1  # as a ratio. Equal say is rounded to a hundredth, so it seldom gives exactly 1
_ONE_FEWER = {
    figures.STEWARDS_WITH_WISH: ("steward gets a wish", "stewards get a wish"),
    figures.CHIEFS_WITH_WISH: ("chief gets a wish", "chiefs get a wish"),
    figures.PEOPLE_WITH_WISH: ("person gets a wish", "people get a wish"),
    figures.FIRST_CHOICE: ("gets a first choice", "get a first choice"),
}
_WHO_IS_LESS_SATISFIED = {
    figures.STEWARDS_SATISFACTION: "stewards are",
    figures.CHIEFS_SATISFACTION: "chiefs are",
    figures.LOWEST_SATISFACTION: "the worst off is",
}


@dataclass(frozen=True)
class Option:
    """One set of teams with its figures, which several methods may have found."""

    plans: tuple[int, ...]  # positions among the plans compared
    values: tuple[str, ...]
    is_best: tuple[bool, ...]
    gives_up: str


def suggested_method(depot: Depot) -> str:
    """Return the method to suggest: most wishes where lists are short, or else the lowest rank total."""
    return "wishes" if lists_are_mostly_short(depot) else "best"


def settings_for(method: str, depot: Depot, settings: Settings) -> Settings:
    """Return the settings with which the dashboard runs a method. It gives `ga` the aim of the suggested method."""
    seeks_wishes = method == "ga" and suggested_method(depot) == "wishes"
    return replace(settings, method=method, aim="wishes" if seeks_wishes else "total")


def why_suggested(depot: Depot) -> str:
    """Say why the suggested method suits this depot."""
    if lists_are_mostly_short(depot):
        return "Most people named only a few others, so what matters most is that each gets one of them."
    if depot.criteria and not any(depot.table(side).answered.any() for side in SIDES):
        return "Nobody has named anyone, so there are no wishes, and every rank comes from criteria."
    return "Most people ranked most of the other side, so the total of their ranks is a fair test of a plan."


def compared_measures(plan: Plan) -> tuple[Measure, ...]:
    """Return the measures by which plans for this depot are set side by side."""
    if lists_are_mostly_short(plan.depot):
        return figures.FOR_SHORT_LISTS
    return _FOR_LONG_LISTS[1:] if figures.PEOPLE_WITH_WISH.of(plan) is None else _FOR_LONG_LISTS


def side_by_side(plans: Sequence[Plan]) -> list[Option]:
    """Compare plans made from the same data, and return an option for each distinct set of teams."""
    identical: dict[bytes, list[int]] = {}
    for at, plan in enumerate(plans):
        identical.setdefault(plan.chief_of.astype("int64").tobytes(), []).append(at)
    measures = compared_measures(plans[0])
    rows = [[measure.of(plans[group[0]]) for measure in measures] for group in identical.values()]
    bests = [_best_value(measure, column) for measure, column in zip(measures, zip(*rows, strict=True), strict=True)]
    aim = figures.STEWARDS_WITH_WISH if lists_are_mostly_short(plans[0].depot) else figures.RANK_TOTAL
    options = []
    for group, row in zip(identical.values(), rows, strict=True):
        cells = list(zip(measures, row, bests, strict=True))
        # Judged as written, so that two figures which read the same are marked the same.
        is_best = [own is not None and measure.shown(own) == measure.shown(best) for measure, own, best in cells]
        losses = [
            (measure, own, best)
            for (measure, own, best), wins in zip(cells, is_best, strict=True)
            if own is not None and best is not None and not wins
        ]
        values = tuple(measure.shown(own) for measure, own, _ in cells)
        options.append(Option(tuple(group), values, tuple(is_best), _describe_losses(losses, aim)))
    return options


def _best_value(measure: Measure, numbers: Sequence[float | None]) -> float | None:
    """Return the best of these values by this measure, or None if there is none."""
    known = [number for number in numbers if number is not None]
    return (min if measure.lower_is_better else max)(known, default=None)


def _describe_losses(losses: list[tuple[Measure, float, float]], aim: Measure) -> str:
    """Say what a plan gives up against the best of each figure: in the suggested aim first, then its largest loss."""

    def weight(loss: tuple[Measure, float, float]) -> tuple[bool, bool, float]:
        measure, own, best = loss
        # Beside a stable plan's none, any number of missed matches would be the largest loss.
        return measure is aim, measure is not figures.MISSED_MATCHES, abs(own - best) / max(own, best)

    largest = sorted(losses, key=weight, reverse=True)[:_MOST_LOSSES]
    sentence = ", and ".join(_describe_loss(*loss) for loss in largest)
    return f"{sentence[0].upper()}{sentence[1:]}." if sentence else "It gives up nothing on these figures."


def _describe_loss(measure: Measure, own: float, best: float) -> str:
    """Put one figure's shortfall from the best into words."""
    if measure in _ONE_FEWER:
        return words.count(round(best - own), *(f"fewer {ending}" for ending in _ONE_FEWER[measure]))
    if measure in _WHO_IS_LESS_SATISFIED:
        return f"{_WHO_IS_LESS_SATISFIED[measure]} {measure.shown(own)} satisfied, not {measure.shown(best)}"
    if measure is figures.MISSED_MATCHES:
        return f"it has {words.count(round(own), 'missed match', 'missed matches')}"
    share = own / best - 1
    rise = f"{share:.1%}" if share >= _LEAST_SHARE_SHOWN else words.figure(own - best)
    return f"its rank total is {rise} higher"


def describe_chief_weight(depot: Depot, settings: Settings) -> str:
    """Say how much a chief's choice counts against a steward's, at this weight and these headcounts."""
    if settings.percent in (0, 100):
        first, second = ("chiefs", "stewards") if settings.percent else ("stewards", "chiefs")
        return f"Only the {first}' choices count. The {second}' settle ties."
    chiefs = settings.percent * (len(depot.stewards) - 1)
    stewards = (100 - settings.percent) * (len(depot.chiefs) - 1)
    if not chiefs or not stewards:
        return "One side has only one person to choose, so the weight changes little."
    ratio = round(max(chiefs, stewards) / min(chiefs, stewards), 1)
    if ratio <= _ABOUT_THE_SAME:
        return "A chief's choice and a steward's count about the same."
    more, less = ("chief", "steward") if chiefs > stewards else ("steward", "chief")
    return f"A {more}'s choice counts {ratio:g} times as much as a {less}'s."
