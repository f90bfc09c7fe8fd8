"""What differs between two plans, or between a plan and the depot as it is now."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from crewmatch.analysis.summary import settings_used
from crewmatch.analysis.wishes import Wish, wish
from crewmatch.model.audit import Roster
from crewmatch.model.columns import SKILLS
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES
from crewmatch.model.settings import GA_FIELDS, Settings
from crewmatch.solvers.methods import METHODS


@dataclass(frozen=True)
class Change:
    """One steward's change of place."""

    steward: str
    before: str
    after: str
    choice_before: str
    choice_after: str
    effect: str  # for the steward: "gains", "loses", "same", or "" if they are in only one of the plans

    def __str__(self) -> str:
        before, after = (
            f"{place} ({choice})" if choice else place.lower()
            for place, choice in ((self.before, self.choice_before), (self.after, self.choice_after))
        )
        return f"{self.steward} goes from {before} to {after}"


def changes(old: Plan, new: Plan) -> list[Change]:
    """Who is somewhere else. Both places are judged by the newer plan's preferences where it has them."""
    before, after = old.roster, new.roster
    found = []
    for steward in _elsewhere(before, after):
        was, was_wish = _place(old, new.depot, before, steward)
        now, now_wish = _place(new, new.depot, after, steward)
        effect = _effect(was_wish, now_wish) if steward in before and steward in after else ""
        was_choice, now_choice = (each.choice if each else "" for each in (was_wish, now_wish))
        found.append(Change(steward, was, now, was_choice, now_choice, effect))
    return found


def _elsewhere(before: Roster, after: Roster) -> list[str]:
    return [steward for steward in {**after, **before} if before.get(steward, "") != after.get(steward, "")]


def causes(old: Plan, new: Plan) -> Counter[str]:
    """How many stewards are somewhere else for each reason. Each of the `changes` counts once."""
    before, after, depot = old.roster, new.roster, new.depot

    def cause(steward: str) -> str:
        if steward not in after:
            return "absent or gone"
        if steward not in before:
            return "new or back"
        if (chief := before[steward]) is None:
            return "called from the reserve"
        if not depot.has("chief", chief):
            return "whose chief has gone"
        return "whose chief is away" if ("chief", chief) in depot.absent else "moved"

    return Counter(map(cause, _elsewhere(before, after)))


def chief_changes(old: Plan, new: Plan) -> dict[str, tuple[float | None, float | None]]:
    """Before and after, the mean satisfaction of each chief in `new` whose team differs. None where there is none."""
    before = old.teams
    return {
        chief: (_satisfaction(new.depot, chief, before.get(chief, [])), _satisfaction(new.depot, chief, team))
        for chief, team in new.teams.items()
        if set(before.get(chief, [])) != set(team)
    }


def _satisfaction(depot: Depot, chief: str, team: list[str]) -> float | None:
    index = depot.index("chief", chief)
    members = [depot.index("steward", name) for name in team if depot.has("steward", name)]
    if not members or not depot.by_chiefs.has_ranking[index]:
        return None
    return float(depot.by_chiefs.satisfaction(index, np.array(members)).mean())


def what_changed(plan: Plan, depot: Depot, settings: Settings, parameters: bool = True) -> list[str]:
    """Why a plan is out of date, if it is. `parameters` are those of the genetic algorithms."""
    old, then = plan.depot, plan.settings
    changed = {
        "people": (old.chiefs, old.stewards) != (depot.chiefs, depot.stewards),
        "staff numbers": old.staff is not depot.staff and _numbers(old) != _numbers(depot),
        "preferences": (old.by_chiefs, old.by_stewards) != (depot.by_chiefs, depot.by_stewards),
        "team sizes": (old.team_size, old.sizes) != (depot.team_size, {**depot.sizes, **plan.cover}),
        "rules": {rule for rule in old.rules if rule.on} != {rule for rule in depot.rules if rule.on},
        "skills": old.skills != depot.skills,
        "criteria": old.criteria != depot.criteria,
        "staff details": _cells_used(old, old) != _cells_used(old, depot),
        "chiefs' weight": then.percent != settings.percent,
        "number of wishes": then.top != settings.top,
    }
    for follows in "staff numbers", "staff details":
        changed[follows] &= not changed["people"]
    if parameters and plan.status == "feasible" and METHODS[then.method].genetic:
        changed |= {name: getattr(then, name) != getattr(settings, name) for name in GA_FIELDS}
    return [what for what, differs in changed.items() if differs]


def _cells_used(old: Depot, depot: Depot) -> list[object]:
    """What the old depot's criteria and rules see in the staff list of `depot`."""
    titles = {each.column for each in old.criteria} | {
        rule.who for rule in old.rules_in_force if rule.kind == "average"
    }
    present = {key(title) for title in depot.own_columns} | {key(SKILLS)}
    cells: list[object] = [
        depot.column(side, title) for title in sorted(titles) if key(title) in present for side in SIDES
    ]
    return cells + [depot.labelled(rule.who).tolist() for rule in old.rules_in_force if rule.kind == "limit"]


def _numbers(depot: Depot) -> dict[tuple[str, str], str]:
    return {who: person.number for who, person in depot.staff.items() if person.number}


def differing_settings(old: Plan, new: Plan) -> dict[str, tuple[str, str]]:
    before, after = settings_used(old), settings_used(new)
    found = {name: (before.get(name, "–"), after.get(name, "–")) for name in before | after if name != "Rules"}
    rules = [[rule for rule in plan.depot.rules if rule.on] for plan in (old, new)]
    for rule in dict.fromkeys(rules[0] + rules[1]):
        found[str(rule)] = ("yes" if rule in rules[0] else "no", "yes" if rule in rules[1] else "no")
    for what in what_changed(old, new.depot, old.settings):
        if what != "rules":
            found.setdefault(what.capitalize(), ("as they were", "changed"))
    return {name: pair for name, pair in found.items() if pair[0] != pair[1]}


def _place(plan: Plan, depot: Depot, roster: Roster, steward: str) -> tuple[str, Wish | None]:
    chief = roster.get(steward)
    if chief is None:
        return "Reserve" if steward in roster else "Not there", None
    depot = depot if depot.has("steward", steward) and depot.has("chief", chief) else plan.depot
    return chief, wish(depot.by_stewards, depot.index("steward", steward), depot.index("chief", chief))


def _effect(before: Wish | None, after: Wish | None) -> str:
    was, now = _standing(before), _standing(after)
    return "gains" if now > was else "loses" if now < was else "same"


def _standing(granted: Wish | None) -> tuple[bool, bool, float]:
    """Any team beats the reserve, and a chief whom they named, even last, beats one whom they did not."""
    if granted is None:
        return False, False, 0
    return True, granted.place is not None, granted.satisfaction or 0
