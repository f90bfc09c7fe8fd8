"""Helps to choose among plans for one depot: which method to suggest, and what each plan gives up."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from crewmatch.analysis import figures
from crewmatch.analysis.figures import Measure
from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.languages import tr, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES
from crewmatch.model.settings import Settings

# More losses than this make a sentence that nobody reads. The table has the rest.
_MOST_LOSSES = 2
_LEAST_SHARE_SHOWN = 0.001  # any less could read as 0.0%
_ABOUT_THE_SAME = 1.1  # as a ratio. Equal say is rounded to a hundredth, so it seldom gives exactly 1
# What a plan gives up by a count, given how far it is short of the best.
_FEWER: dict[Measure, Callable[[int], str]] = {
    figures.STEWARDS_WITH_WISH: lambda short: tr_plural(
        "{count} fewer steward gets a wish.", "{count} fewer stewards get a wish.", short
    ),
    figures.CHIEFS_WITH_WISH: lambda short: tr_plural(
        "{count} fewer chief gets a wish.", "{count} fewer chiefs get a wish.", short
    ),
    figures.PEOPLE_WITH_WISH: lambda short: tr_plural(
        "{count} fewer person gets a wish.", "{count} fewer people get a wish.", short
    ),
    figures.FIRST_CHOICE: lambda short: tr_plural(
        "{count} fewer gets a first choice.", "{count} fewer get a first choice.", short
    ),
    figures.PRIORITY_WITH_WISH: lambda short: tr_plural(
        "{count} fewer with priority gets a wish.", "{count} fewer with priority get a wish.", short
    ),
    figures.WITH_COLLEAGUE: lambda short: tr_plural(
        "{count} fewer has a colleague.", "{count} fewer have a colleague.", short
    ),
}
_LESS_SATISFIED = {
    figures.STEWARDS_SATISFACTION: tr_lazy("Stewards are {own} satisfied, not {best}."),
    figures.CHIEFS_SATISFACTION: tr_lazy("Chiefs are {own} satisfied, not {best}."),
    figures.LOWEST_SATISFACTION: tr_lazy("The worst off is {own} satisfied, not {best}."),
}


@dataclass(frozen=True)
class Option:
    """One set of teams with its figures, which several methods may have found."""

    plans: tuple[int, ...]  # positions among the plans compared
    values: tuple[str, ...]
    is_best: tuple[bool, ...]
    gives_up: str


def suggested_method(depot: Depot) -> str:
    """Return the method to suggest: most wishes for short lists, colleagues or priority, or else `best`."""
    return "wishes" if lists_are_mostly_short(depot) or depot.has_colleagues_or_priority else "best"


def settings_for(method: str, depot: Depot, settings: Settings) -> Settings:
    """Return the settings with which the dashboard runs a method.

    `ga` gets the aim of the suggested method. The paper's algorithm keeps its own, but then counts wishes as it goes.
    """
    seeks_wishes = method in ("ga", "paper-ga") and suggested_method(depot) == "wishes"
    return replace(settings, method=method, aim="wishes" if seeks_wishes else "total")


def why_suggested(depot: Depot) -> str:
    """Say why the suggested method suits this depot."""
    if lists_are_mostly_short(depot):
        return tr("Most people named only a few others, so what matters most is that each gets one of them.")
    if depot.has_colleagues_or_priority:
        return tr("It is the method that heeds colleagues and priority.")
    if not any(depot.table(side).answered.any() for side in SIDES):
        if depot.criteria:
            return tr("Nobody has named anyone, so there are no wishes, and every rank comes from criteria.")
        return tr("There are no answers yet, so these teams follow nobody's wishes.")
    return tr("Most people ranked most of the other side, so the total of their ranks is a fair test of a plan.")


def side_by_side(plans: Sequence[Plan]) -> list[Option]:
    """Compare plans made from the same data, and return an option for each distinct set of teams."""
    identical: dict[bytes, list[int]] = {}
    for at, plan in enumerate(plans):
        identical.setdefault(plan.chief_of.astype("int64").tobytes(), []).append(at)
    measures = figures.all_measures(plans[0])
    rows = [[measure.of(plans[group[0]]) for measure in measures] for group in identical.values()]
    bests = [_best_value(measure, column) for measure, column in zip(measures, zip(*rows, strict=True), strict=True)]
    aim = measures[0] if suggested_method(plans[0].depot) == "wishes" else figures.RANK_TOTAL
    options: list[Option] = []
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
        is_tie = bool(options) and _ties_with_suggested(plans[group[0]], plans[0])
        tie = tr("By the suggested aim, it ties with the suggested plan.") if is_tie else ""
        about = words.sentences([tie, _describe_losses(losses, aim) if losses or not is_tie else ""])
        options.append(Option(tuple(group), values, tuple(is_best), about))
    return options


def _ties_with_suggested(plan: Plan, first: Plan) -> bool:
    """Whether `first` is the suggested plan, and another is just as good by its aims, whatever its other figures."""
    is_suggested = first.settings.method == suggested_method(first.depot)
    return is_suggested and replace(plan, aim=first.aim).aim_figures == first.aim_figures


def _best_value(measure: Measure, numbers: Sequence[float | None]) -> float | None:
    """Return the best of these values by this measure, or None if there is none."""
    known = [number for number in numbers if number is not None]
    return (min if measure.lower_is_better else max)(known, default=None)


def _describe_losses(losses: list[tuple[Measure, float, float]], aim: Measure) -> str:
    """Say what a plan gives up against the best of each figure: in the suggested aim first, then its largest loss."""

    def weight(loss: tuple[Measure, float, float]) -> tuple[bool, bool, float]:
        measure, own, best = loss
        # Beside a stable plan's none, any number of missed matches would be the largest loss.
        is_minor = measure in (figures.MISSED_MATCHES, figures.RANK_TOTAL)
        return measure is aim, not is_minor, abs(own - best) / max(own, best)

    largest = sorted(losses, key=weight, reverse=True)[:_MOST_LOSSES]
    return words.sentences(_describe_loss(*loss) for loss in largest) or tr("It gives up nothing on these figures.")


def _describe_loss(measure: Measure, own: float, best: float) -> str:
    """Say in a sentence how far one figure falls short of the best."""
    if measure in _FEWER:
        return _FEWER[measure](round(best - own))
    if measure in _LESS_SATISFIED:
        return _LESS_SATISFIED[measure].format(own=measure.shown(own), best=measure.shown(best))
    if measure is figures.MISSED_MATCHES:
        return tr_plural("It has {count} more missed match.", "It has {count} more missed matches.", round(own - best))
    share = own / best - 1
    rise = words.percent(share, 1) if share >= _LEAST_SHARE_SHOWN else words.figure(own - best)
    return tr("Its rank total is {rise} higher.", rise=rise)


def describe_chief_weight(depot: Depot, settings: Settings) -> str:
    """Say how much a chief's choice counts against a steward's, at this weight and these headcounts."""
    if settings.percent == 100:
        return tr("Only the chiefs' choices count. The stewards' settle ties.")
    if settings.percent == 0:
        return tr("Only the stewards' choices count. The chiefs' settle ties.")
    chiefs = settings.percent * (len(depot.stewards) - 1)
    stewards = (100 - settings.percent) * (len(depot.chiefs) - 1)
    if not chiefs or not stewards:
        return tr("One side has only one person to choose, so the weight changes little.")
    ratio = round(max(chiefs, stewards) / min(chiefs, stewards), 1)
    if ratio <= _ABOUT_THE_SAME:
        return tr("A chief's choice and a steward's count about the same.")
    if chiefs > stewards:
        return tr("A chief's choice counts {ratio} times as much as a steward's.", ratio=words.figure(ratio))
    return tr("A steward's choice counts {ratio} times as much as a chief's.", ratio=words.figure(ratio))
