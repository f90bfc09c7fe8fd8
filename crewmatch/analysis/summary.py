"""Sentences that describe a plan, shared by the pages, the reports and the command line."""

import math
from collections.abc import Iterator

import numpy as np

from crewmatch.analysis import cover
from crewmatch.analysis.replanning import grants_most_wishes
from crewmatch.analysis.wishes import all_seats
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.settings import GA_FIELDS, Settings
from crewmatch.solvers.methods import METHODS

NO_GAP = 1e-9  # but for rounding
_MOST_IN_TITLE = 3  # changed settings, so that a name fits the plan selector
_CHOICES_SHOWN = 3  # enough to tell whether an answer was read the right way round


def verdict(plan: Plan) -> str:
    """Return a short text that says what is proved about a plan, and no more."""
    if plan.status == "by hand":
        return "Changed by hand, so not claimed to be the best."
    if plan.status == "roster":
        return "Teams from an uploaded roster, scored as they are."
    if plan.previous is not None and plan.lower_bound is None:
        return "Covers for a chief with few changes. Not claimed to be the best."
    method, proved = plan.settings.method, plan.status == "optimal"
    if grants_most_wishes(plan):
        method = "wishes"
    elif method == "fair" and _gives_someone_left_out(plan):
        proved = False  # saved by a release in which such a partner counted as partly satisfying
    if proved and (method == "wishes" or METHODS[method].lowest_objective):
        does_better = "leaves fewer people without a wish" if method == "wishes" else "has a lower rank total"
        return _proof_sentence(plan, does_better)
    if not proved and (plan.aim == "wishes" or (plan.previous is not None and plan.bounds.objective is not None)):
        return " ".join(_proved_aim_by_aim(plan)) or "Not proved optimal."
    promises = {"stable": "Proved the best stable plan.", "fair": "Proved the fairest plan."}
    claim = promises[method] if proved else "Not proved optimal."
    if method == "stable" and not proved:
        claim = "Stable, but not proved the best stable plan."
    if plan.gap is None:
        return claim
    if plan.gap < NO_GAP:
        claim = claim if proved else "Found by search."
        return f"{claim} Its rank total equals the lowest possible."
    return f"{claim} Its rank total is at most {percent_at_most(plan.gap)} above the lowest possible."


def percent_at_most(share: float) -> str:
    """Write a share as a percentage, rounded up so that "at most" stays true of it."""
    return f"{math.ceil(share * 10_000 - NO_GAP) / 100:.2f}%"


def _proved_aim_by_aim(plan: Plan) -> Iterator[str]:
    """Yield a sentence on what is proved about each aim in turn, up to the first that is not proved."""
    bounds = plan.bounds
    if plan.max_moves is not None and bounds.objective is not None:
        yield f"Only plans within {words.count(plan.max_moves, 'move')} are compared."
    if bounds.moves is not None and plan.moves is not None:
        if bounds.moves < plan.moves:
            yield f"It has {words.count(plan.moves, 'move')}, and no plan has fewer than {bounds.moves:,}."
            return
        yield "Proved: no plan moves fewer people."
    if bounds.without_wish is not None:
        rivals = "no plan" if bounds.moves is None else "no plan with as few moves"
        if bounds.without_wish < plan.without_wish:
            people = words.count(plan.without_wish, "person", "people")
            yield f"It leaves {people} without a wish, and {rivals} leaves fewer than {bounds.without_wish:,}."
            return
        yield f"Proved: {rivals} leaves fewer people without a wish."
    if bounds.objective:
        gap = plan.objective / bounds.objective - 1
        yield (
            "Of such plans, none has a lower rank total."
            if gap < NO_GAP
            else f"Its rank total is at most {percent_at_most(gap)} above the lowest that such a plan can have."
        )


def _proof_sentence(plan: Plan, does_better: str) -> str:
    """Say which plans a proved plan was proved to beat. `does_better` is what none of them does."""
    if plan.previous is None:
        rivals = "plan that keeps the rules" if plan.depot.rules_in_force else "plan"
        return f"Proved optimal: no {rivals} {does_better}."
    if plan.max_moves is None:
        return f"Proved: no plan moves fewer people, and none with as few moves {does_better}."
    return f"Proved: no plan within {words.count(plan.max_moves, 'move')} {does_better}."


def _gives_someone_left_out(plan: Plan) -> bool:
    """Whether anyone in the plan has a partner whom they left off their list."""
    return any(seat.wish(side).is_left_out for seat in all_seats(plan) for side in SIDES)


def describe_reserve_and_moves(plan: Plan) -> str:
    """Return sentences that count a plan's moves, reserve and vacancies, as far as there are any."""
    vacant = sum(plan.audit.vacancies.values())
    parts = [
        *_move_sentences(plan),
        f"{len(plan.reserve):,} in reserve." if plan.reserve else "",
        f"{words.count(vacant, 'vacancy', 'vacancies')}." if vacant else "",
    ]
    return " ".join(filter(None, parts))


def unanswered(plan: Plan) -> str:
    """Return a sentence on how many people named nobody, or "" if that is everyone or no one."""
    depot = plan.depot
    answered = np.concatenate([depot.table(side).answered[depot.present(side)] for side in SIDES])
    if answered.all() or not answered.any():
        return ""
    return f"{np.count_nonzero(~answered):,} of {len(answered):,} people named nobody."


def _move_sentences(plan: Plan) -> list[str]:
    """Return sentences that count a replan's moves.

    Those whose chief is away, or who leave the reserve, do not count as moves, so they are spoken of apart.
    """
    if plan.moves is None:
        return []
    previous = plan.previous or {}
    called_up = sum(bool(chief) and previous.get(steward, "") is None for steward, chief in plan.roster.items())
    from_reserve = f", and {called_up:,} called from the reserve" if called_up else ""
    if leaderless := cover.what_became_of(plan):
        others = words.count(plan.moves, "other steward moves", "other stewards move")
        return [*leaderless, f"{others if plan.moves else 'No other moves'}{from_reserve}."]
    return [f"{words.count(plan.moves, 'move')}{from_reserve}."]


def settings_used(plan: Plan) -> dict[str, str]:
    """Return the settings that had a part in making a plan, as labels and values to show."""
    settings, depot = plan.settings, plan.depot
    solved = plan.status in ("optimal", "feasible")
    used = {
        "Method": METHODS[settings.method].title if solved else plan.status.capitalize(),
        "Team size": sizes_in_words(depot),
        "Chiefs' weight": f"{settings.percent}%",
        "Wishes": f"first {words.count(settings.top, 'choice')}",
        "Rules": str(sum(rule.on for rule in depot.rules) or "none"),
    }
    for whose, criteria in _criteria_by_owner(depot).items():
        used[f"Criteria of {whose}"] = "; ".join(criteria)
    if solved and METHODS[settings.method].genetic:
        used["Aim"] = METHODS["wishes" if plan.aim == "wishes" else "best"].title
        used |= {name.capitalize(): str(getattr(settings, name)) for name in GA_FIELDS}
    if solved and plan.previous is not None:
        used["Moves allowed"] = "fewest possible" if plan.max_moves is None else str(plan.max_moves)
    return used


def _criteria_by_owner(depot: Depot) -> dict[str, list[str]]:
    """Describe each criterion in words, grouped by the person or side that it belongs to."""
    owned: dict[str, list[str]] = {}
    for each in depot.criteria:
        described = f"{each.column}: {each.prefer} (weight {each.weight:g})"
        owned.setdefault(each.person or f"the {each.side}s", []).append(described)
    return owned


def plan_title(plan: Plan) -> str:
    """Return a plan's default name: its method, and for a genetic algorithm the settings that are not the default."""
    method, usual = METHODS[plan.settings.method], Settings()
    changed = [
        f"{name} {value}" for name in GA_FIELDS if (value := getattr(plan.settings, name)) != getattr(usual, name)
    ]
    return ", ".join([method.title, *changed[:_MOST_IN_TITLE]]) if method.genetic else method.title


def sizes_in_words(depot: Depot) -> str:
    """Describe a depot's team sizes in a few words, such as "3, but for 2 chiefs"."""
    if len(depot.sizes) == len(depot.chiefs):
        return "set for each chief"
    usual = str(depot.team_size or "even")
    return f"{usual}, but for {words.count(len(depot.sizes), 'chief')}" if depot.sizes else usual


def missed_matches(plan: Plan, most: int) -> list[str]:
    """Return a sentence for each of a plan's first `most` blocking pairs."""
    depot, sentences = plan.depot, []
    pinned = [depot.index("steward", rule.who) for rule in depot.rules_in_force if rule.kind == "pin"]
    for steward, chief in plan.audit.blocking[:most].tolist():
        members = np.setdiff1d(np.flatnonzero(plan.chief_of == chief), pinned)
        least = int(members[depot.by_chiefs.doubled[chief, members].argmax()])
        own = int(plan.chief_of[steward])
        now = f"{depot.chiefs[own]} ({depot.by_stewards.choice(steward, own)})" if own >= 0 else "in reserve"
        sentences.append(
            f"{depot.stewards[steward]} would rather be with {depot.chiefs[chief]} "
            f"({depot.by_stewards.choice(steward, chief)}) than {now}, and {depot.chiefs[chief]} would rather have "
            f"them ({depot.by_chiefs.choice(chief, steward)}) than {depot.stewards[least]} "
            f"({depot.by_chiefs.choice(chief, least)})."
        )
    return sentences


def top_choices(depot: Depot, side: Side, person: int) -> str:
    """Return a sentence with one person's first choices, by which to check that a file was read rightly."""
    table, others = depot.table(side), depot.stewards if side == "chief" else depot.chiefs
    choices = [f"{others[other]} ({table.choice(person, other)})" for other in table.in_order(person)[:_CHOICES_SHOWN]]
    name = depot.people(side)[person]
    return f"{name} most wants {words.listing(choices)}." if choices else f"{name} has no preference."
