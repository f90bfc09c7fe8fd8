"""A plan in the manager's words, the same on pages, in reports and on the command line."""

from dataclasses import dataclass

import numpy as np

from crewmatch.analysis.wishes import all_seats, mean_satisfaction
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Side
from crewmatch.model.settings import GA_FIELDS, Settings
from crewmatch.solvers.methods import METHODS


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    help: str


def percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.0%}"


def headline(plan: Plan) -> list[Figure]:
    seats = all_seats(plan)
    places = [seat.of_steward.place for seat in seats if seat.of_steward.satisfaction is not None]
    top_three = sum(place is not None and place <= 3 for place in places)
    lowest = None if mean_satisfaction(seats, None) is None else plan.lowest_satisfaction
    scale = "100% is a first choice and 0% a last."
    return [
        Figure(
            "Top-3 choice",
            f"{top_three:,} of {len(places):,}" if places else "–",
            "Stewards with one of their first three chiefs.",
        ),
        Figure("Stewards' satisfaction", percent(mean_satisfaction(seats, "steward")), f"The average. {scale}"),
        Figure("Chiefs' satisfaction", percent(mean_satisfaction(seats, "chief")), f"The average over seats. {scale}"),
        Figure("Lowest satisfaction", percent(lowest), "The least satisfied steward or chief."),
        Figure(
            "Missed matches",
            f"{plan.blocking_pairs:,}",
            "A steward and a chief who would both rather work together (a blocking pair).",
        ),
        Figure(
            "Rank total",
            words.figure(plan.objective),
            "The ranks that each side gave its partners, added up and then averaged by the chiefs' weight. "
            "Lower is better. This is the objective.",
        ),
    ]


def verdict(plan: Plan) -> str:
    """What is proved about a plan, and no more."""
    if plan.status == "by hand":
        return "Changed by hand, so not claimed to be the best."
    if plan.status == "roster":
        return "Teams from an uploaded roster, scored as they are."
    method, proved = plan.settings.method, plan.status == "optimal"
    if proved and plan.previous is not None:
        if plan.max_moves is None:
            return "Proved: no plan moves fewer people, and none with as few moves has a lower rank total."
        return f"Proved: no plan within {words.count(plan.max_moves, 'move')} has a lower rank total."
    if proved and METHODS[method].lowest_objective:
        return "Proved optimal: no plan has a lower rank total."
    promises = {"stable": "Proved the best stable plan.", "fair": "Proved the fairest plan."}
    claim = promises.get(method, "Proved optimal for its method.") if proved else "Not proved optimal."
    if method == "stable" and not proved:
        claim = "Stable, but not proved the best stable plan."
    if plan.gap is None:
        return claim
    if plan.gap < 1e-9:
        return f"{claim if proved else 'Found by search.'} Its rank total equals the lowest possible."
    return f"{claim} Its rank total is at most {plan.gap:.2%} above the lowest possible."


def leftovers(plan: Plan) -> str:
    """The reserve, the vacancies and the moves, as far as there are any."""
    vacant = sum(plan.audit.vacancies.values())
    parts = [
        f"{len(plan.reserve):,} in reserve." if plan.reserve else "",
        f"{words.count(vacant, 'vacancy', 'vacancies')}." if vacant else "",
        f"{words.count(plan.moves, 'move')}." if plan.moves is not None else "",
    ]
    return " ".join(filter(None, parts))


def settings_used(plan: Plan) -> dict[str, str]:
    """The settings that had a part in making a plan."""
    settings, depot = plan.settings, plan.depot
    solved = plan.status in ("optimal", "feasible")
    used = {
        "Method": METHODS[settings.method].title if solved else plan.status.capitalize(),
        "Team size": sizes_in_words(depot),
        "Chiefs' weight": f"{settings.percent}%",
        "Rules": str(sum(rule.on for rule in depot.rules) or "none"),
    }
    if solved and METHODS[settings.method].genetic:
        used |= {name.capitalize(): str(getattr(settings, name)) for name in GA_FIELDS}
    if solved and plan.previous is not None:
        used["Moves allowed"] = "fewest possible" if plan.max_moves is None else str(plan.max_moves)
    return used


def plan_title(plan: Plan) -> str:
    """The method, and for a genetic algorithm whatever is not the default."""
    method, usual = METHODS[plan.settings.method], Settings()
    changed = [
        f"{name} {value}" for name in GA_FIELDS if (value := getattr(plan.settings, name)) != getattr(usual, name)
    ]
    return ", ".join([method.title, *changed[:3]]) if method.genetic else method.title


def sizes_in_words(depot: Depot) -> str:
    if len(depot.sizes) == len(depot.chiefs):
        return "set for each chief"
    return f"{depot.team_size or 'even'}" + (f", and {len(depot.sizes)} set apart" if depot.sizes else "")


def missed_matches(plan: Plan, most: int) -> list[str]:
    """The blocking pairs, as sentences."""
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


def rule_checks(plan: Plan) -> list[tuple[str, str]]:
    """Each rule that is switched on, and what the audit found."""
    depot = plan.depot
    in_force, broken = set(depot.rules_in_force), set(plan.audit.broken_rules)
    return [
        (str(rule), "Broken" if rule in broken else "Met" if rule in in_force or rule.kind == "absent" else "Set aside")
        for rule in depot.rules
        if rule.on
    ]


def top_choices(depot: Depot, side: Side, person: int) -> str:
    """One person's answer as a sentence, to check a reading by."""
    table, others = depot.table(side), depot.stewards if side == "chief" else depot.chiefs
    choices = [f"{others[other]} ({table.choice(person, other)})" for other in table.in_order(person)[:3]]
    name = depot.people(side)[person]
    return f"{name} most wants {words.listing(choices)}." if choices else f"{name} has no preference."
