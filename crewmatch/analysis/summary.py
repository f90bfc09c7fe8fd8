"""Sentences that describe a plan, shared by the pages, the reports and the command line."""

import math
from collections.abc import Iterator

import numpy as np

from crewmatch.analysis import cover
from crewmatch.analysis.setting_names import setting_label, setting_value, setting_with_value
from crewmatch.analysis.wishes import all_seats
from crewmatch.languages import tr, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.columns import shown_title
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.settings import GA_FIELDS, Settings, Start
from crewmatch.solvers.methods import METHODS

NO_GAP = 1e-9  # but for rounding
_MOST_IN_TITLE = 3  # changed settings, so that a name fits the plan selector
_CHOICES_SHOWN = 3  # enough to tell whether an answer was read the right way round
# What is said of each aim that colleagues or priority add, if it is proved and if it is not.
_FURTHER_AIMS = {
    "chiefs_without_wish": (
        tr_lazy("Of such plans, none leaves fewer chiefs without one."),
        tr_lazy("The number of chiefs without one is {value}, and no such plan has fewer than {bound}."),
    ),
    "priority_without_wish": (
        tr_lazy("Of such plans, none gives a wish to more people with priority."),
        tr_lazy("The number with priority but no wish is {value}, and no such plan has fewer than {bound}."),
    ),
    "without_colleague": (
        tr_lazy("Of such plans, none gives more stewards a colleague."),
        tr_lazy("Colleagues were then found by a search, which may have missed some."),
    ),
}


_MISSED_MATCH = tr_lazy(
    "{steward} would rather be with {chief} ({for_steward}) than {now}, and {chief} would rather have "
    "them ({for_chief}) than {least}."
)
_MISSED_MATCH_IN_RESERVE = tr_lazy(
    "{steward} would rather be with {chief} ({for_steward}) than in reserve, and {chief} would rather "
    "have them ({for_chief}) than {least}."
)


def verdict(plan: Plan, brief: bool = False) -> str:
    """Return a short text that says what is proved about a plan, and no more.

    With `brief`, it passes over the proved aims that colleagues and priority add.
    """
    if plan.status == "by hand":
        return tr("Changed by hand, so not claimed to be the best.")
    if plan.status == "roster":
        return tr("Teams from an uploaded roster, scored as they are.")
    if plan.previous is not None and plan.lower_bound is None:
        return tr("Covers for a chief with few changes. Not claimed to be the best.")
    if has_further_aims(plan) and not (brief and plan.status == "optimal"):
        return words.sentences(proved_aim_by_aim(plan, brief)) or tr("Not proved optimal.")
    method, proved = plan.settings.method, plan.status == "optimal"
    if plan.aim == "wishes":
        method = "wishes"
    elif method == "fair" and _gives_someone_left_out(plan):
        proved = False  # saved by a release in which such a partner counted as partly satisfying
    if proved and (method == "wishes" or METHODS[method].lowest_objective):
        return _wishes_proof(plan) if method == "wishes" else _rank_total_proof(plan)
    if not proved and (plan.aim == "wishes" or (plan.previous is not None and plan.bounds.objective is not None)):
        return words.sentences(proved_aim_by_aim(plan)) or tr("Not proved optimal.")
    promises = {"stable": tr("Proved the best stable plan."), "fair": tr("Proved the fairest plan.")}
    claim = promises[method] if proved else tr("Not proved optimal.")
    if method == "stable" and not proved:
        claim = tr("Stable, but not proved the best stable plan.")
    if plan.gap is None:
        return claim
    if plan.gap < NO_GAP:
        claim = claim if proved else tr("Found by search.")
        return words.sentences([claim, tr("Its rank total equals the lowest possible.")])
    return words.sentences(
        [claim, tr("Its rank total is at most {gap} above the lowest possible.", gap=percent_at_most(plan.gap))]
    )


def percent_at_most(share: float) -> str:
    """Write a share as a percentage, rounded up so that "at most" stays true of it."""
    return words.percent(math.ceil(share * 10_000 - NO_GAP) / 10_000, 2)


def has_further_aims(plan: Plan) -> bool:
    """Whether a search for this plan heeded colleagues or priority."""
    return plan.bounds.chiefs_without_wish is not None


def only_colleagues_are_unproved(plan: Plan) -> bool:
    """Whether every aim before colleagues is proved, and that one is not. At real sizes no search can prove it."""
    return next((aim.figure for aim in plan.by_aim if aim.value > aim.bound), None) == "without_colleague"


def proved_aim_by_aim(plan: Plan, brief: bool = False) -> Iterator[str]:
    """Yield a sentence on what is proved about each aim in turn, up to the first that is not proved."""
    bounds = plan.bounds
    if plan.max_moves is not None and bounds.objective is not None:
        yield tr_plural(
            "Only plans within {count} move are compared.",
            "Only plans within {count} moves are compared.",
            plan.max_moves,
        )
    if bounds.moves is not None and plan.moves is not None:
        if bounds.moves < plan.moves:
            yield tr_plural(
                "It has {count} move, and no plan has fewer than {bound}.",
                "It has {count} moves, and no plan has fewer than {bound}.",
                plan.moves,
                bound=words.figure(bounds.moves),
            )
            return
        yield tr("Proved: no plan moves fewer people.")
    if bounds.without_wish is not None:
        if bounds.without_wish < plan.without_wish:
            yield _wishes_bound(plan, bounds.without_wish)
            return
        yield (
            tr("Proved: no plan leaves fewer people without a wish.")
            if bounds.moves is None
            else tr("Proved: no plan with as few moves leaves fewer people without a wish.")
        )
    for aim in plan.by_aim:
        if aim.figure in _FURTHER_AIMS:
            proved, unproved = _FURTHER_AIMS[aim.figure]
            if aim.value > aim.bound:
                yield unproved.format(value=words.figure(aim.value), bound=words.figure(aim.bound))
                return
            if not brief:
                yield str(proved)
    if bounds.objective:
        gap = plan.objective / bounds.objective - 1
        yield (
            tr("Of such plans, none has a lower rank total.")
            if gap < NO_GAP
            else tr(
                "Its rank total is at most {gap} above the lowest that such a plan can have.", gap=percent_at_most(gap)
            )
        )


def _wishes_bound(plan: Plan, fewest: int) -> str:
    """Say how many a plan leaves without a wish, and the bound on that."""
    if plan.bounds.moves is None:
        return tr_plural(
            "It leaves {count} person without a wish, and no plan leaves fewer than {bound}.",
            "It leaves {count} people without a wish, and no plan leaves fewer than {bound}.",
            plan.without_wish,
            bound=words.figure(fewest),
        )
    return tr_plural(
        "It leaves {count} person without a wish, and no plan with as few moves leaves fewer than {bound}.",
        "It leaves {count} people without a wish, and no plan with as few moves leaves fewer than {bound}.",
        plan.without_wish,
        bound=words.figure(fewest),
    )


def _wishes_proof(plan: Plan) -> str:
    """Say among which plans this one is proved to grant the most wishes."""
    if plan.previous is None and plan.depot.rules_in_force:
        return tr("Proved optimal: no plan that keeps the rules leaves fewer people without a wish.")
    if plan.previous is None:
        return tr("Proved optimal: no plan leaves fewer people without a wish.")
    if plan.max_moves is None:
        return tr("Proved: no plan moves fewer people, and none with as few moves leaves fewer people without a wish.")
    return tr_plural(
        "Proved: no plan within {count} move leaves fewer people without a wish.",
        "Proved: no plan within {count} moves leaves fewer people without a wish.",
        plan.max_moves,
    )


def _rank_total_proof(plan: Plan) -> str:
    """Say among which plans this one is proved to have the lowest rank total."""
    if plan.previous is None and plan.depot.rules_in_force:
        return tr("Proved optimal: no plan that keeps the rules has a lower rank total.")
    if plan.previous is None:
        return tr("Proved optimal: no plan has a lower rank total.")
    if plan.max_moves is None:
        return tr("Proved: no plan moves fewer people, and none with as few moves has a lower rank total.")
    return tr_plural(
        "Proved: no plan within {count} move has a lower rank total.",
        "Proved: no plan within {count} moves has a lower rank total.",
        plan.max_moves,
    )


def _gives_someone_left_out(plan: Plan) -> bool:
    """Whether anyone in the plan has a partner whom they left off their list."""
    return any(seat.wish(side).is_left_out for seat in all_seats(plan) for side in SIDES)


def describe_reserve_and_moves(plan: Plan) -> str:
    """Return sentences that count a plan's moves, reserve and vacancies, as far as there are any."""
    vacant = sum(plan.audit.vacancies.values())
    parts = [
        *_move_sentences(plan),
        tr("{count} in reserve.", count=words.figure(len(plan.reserve))) if plan.reserve else "",
        tr_plural("{count} vacancy.", "{count} vacancies.", vacant) if vacant else "",
    ]
    return words.sentences(parts)


def unanswered(plan: Plan) -> str:
    """Return a sentence on how many people named nobody, or "" if all answered or criteria alone rank them."""
    depot = plan.depot
    answered = np.concatenate([depot.table(side).answered[depot.present(side)] for side in SIDES])
    if answered.all():
        return ""
    if not answered.any():
        return "" if depot.criteria else tr("There are no answers yet, so these teams follow nobody's wishes.")
    return tr(
        "{count} of {total} people named nobody.",
        count=words.figure(int((~answered).sum())),
        total=words.figure(len(answered)),
    )


def _move_sentences(plan: Plan) -> list[str]:
    """Return sentences that count a replan's moves.

    Those whose chief is away, or who leave the reserve, do not count as moves, so they are spoken of apart.
    """
    if plan.moves is None:
        return []
    previous = plan.previous or {}
    called_up = sum(bool(chief) and previous.get(steward, "") is None for steward, chief in plan.roster.items())
    leaderless, called = cover.what_became_of(plan), words.figure(called_up)
    if not leaderless and called_up:
        moves = tr_plural(
            "{count} move, and {called} called from the reserve.",
            "{count} moves, and {called} called from the reserve.",
            plan.moves,
            called=called,
        )
    elif not leaderless:
        moves = tr_plural("{count} move.", "{count} moves.", plan.moves)
    elif not plan.moves:
        moves = (
            tr("No other moves, and {called} called from the reserve.", called=called)
            if called_up
            else tr("No other moves.")
        )
    elif called_up:
        moves = tr_plural(
            "{count} other steward moves, and {called} called from the reserve.",
            "{count} other stewards move, and {called} called from the reserve.",
            plan.moves,
            called=called,
        )
    else:
        moves = tr_plural("{count} other steward moves.", "{count} other stewards move.", plan.moves)
    return [*leaderless, moves]


def settings_used(plan: Plan) -> dict[str, str]:
    """Return the settings that had a part in making a plan, as labels and values to show."""
    settings, depot = plan.settings, plan.depot
    solved = plan.status in ("optimal", "feasible")
    unsolved = tr("Roster") if plan.status == "roster" else tr("By hand")
    used = {
        tr("Method"): METHODS[settings.method].title if solved else unsolved,
        tr("Team size"): sizes_in_words(depot),
        tr("Chiefs' weight"): words.percent(settings.percent / 100),
        tr("Wishes"): tr_plural("first {count} choice", "first {count} choices", settings.top),
        tr("Rules"): str(sum(rule.on for rule in depot.rules) or tr("none")),
    }
    for label, criteria in _criteria_by_owner(depot).items():
        used[label] = words.clauses(criteria)
    if solved and METHODS[settings.method].genetic:
        used[tr("Aim")] = METHODS["wishes" if plan.aim == "wishes" else "best"].title
        used |= {setting_label(name): setting_value(name, getattr(settings, name)) for name in GA_FIELDS}
    if solved and plan.previous is not None:
        used[tr("Moves allowed")] = tr("fewest possible") if plan.max_moves is None else str(plan.max_moves)
    return used


def _criteria_by_owner(depot: Depot) -> dict[str, list[str]]:
    """Describe each criterion in words, under a label for the person or side that it belongs to."""
    owned: dict[str, list[str]] = {}
    directions = {"higher": tr("higher"), "lower": tr("lower"), "same": tr("same")}
    for each in depot.criteria:
        prefer = directions.get(each.prefer, each.prefer)
        described = tr(
            "{column}: {prefer} (weight {weight})",
            column=shown_title(each.column),
            prefer=prefer,
            weight=words.figure(each.weight),
        )
        of_side = tr("Criteria of the chiefs") if each.side == "chief" else tr("Criteria of the stewards")
        owned.setdefault(tr("Criteria of {name}", name=each.person) if each.person else of_side, []).append(described)
    return owned


def plan_title(plan: Plan, usual_start: Start = "greedy") -> str:
    """Return a plan's default name: its method, and for a genetic algorithm the settings that are not the default."""
    method, usual = METHODS[plan.settings.method], Settings(start=usual_start)
    changed = [
        setting_with_value(name, value)
        for name in GA_FIELDS
        if (value := getattr(plan.settings, name)) != getattr(usual, name)
    ]
    return words.series([method.title, *changed[:_MOST_IN_TITLE]]) if method.genetic else method.title


def sizes_in_words(depot: Depot) -> str:
    """Describe a depot's team sizes in a few words, such as "3, but for 2 chiefs"."""
    if len(depot.sizes) == len(depot.chiefs):
        return tr("set for each chief")
    usual = str(depot.team_size or tr("even"))
    return (
        tr_plural("{usual}, but for {count} chief", "{usual}, but for {count} chiefs", len(depot.sizes), usual=usual)
        if depot.sizes
        else usual
    )


def missed_matches(plan: Plan, most: int) -> list[str]:
    """Return a sentence for each of a plan's first `most` blocking pairs."""
    depot, sentences = plan.depot, []
    pinned = [depot.index("steward", rule.who) for rule in depot.rules_in_force if rule.kind == "pin"]
    for steward, chief in plan.audit.blocking[:most].tolist():
        members = np.setdiff1d(np.flatnonzero(plan.chief_of == chief), pinned)
        least = int(members[depot.by_chiefs.doubled[chief, members].argmax()])
        own = int(plan.chief_of[steward])
        pair = {
            "steward": depot.stewards[steward],
            "chief": depot.chiefs[chief],
            "for_steward": depot.by_stewards.choice(steward, chief),
            "for_chief": depot.by_chiefs.choice(chief, steward),
            "least": _with_choice(depot.stewards[least], depot.by_chiefs.choice(chief, least)),
        }
        if own >= 0:
            now = _with_choice(depot.chiefs[own], depot.by_stewards.choice(steward, own))
            sentence = _MISSED_MATCH.format(now=now, **pair)
        else:
            sentence = _MISSED_MATCH_IN_RESERVE.format(**pair)
        sentences.append(sentence)
    return sentences


def _with_choice(name: str, choice: str) -> str:
    return tr("{name} ({choice})", name=name, choice=choice)


def top_choices(depot: Depot, side: Side, person: int) -> str:
    """Return a sentence with one person's first choices, by which to check that a file was read rightly."""
    table, others = depot.table(side), depot.stewards if side == "chief" else depot.chiefs
    choices = [
        _with_choice(others[other], table.choice(person, other)) for other in table.in_order(person)[:_CHOICES_SHOWN]
    ]
    name = depot.people(side)[person]
    return (
        tr("{name} most wants {choices}.", name=name, choices=words.listing(choices))
        if choices
        else tr("{name} has no preference.", name=name)
    )
