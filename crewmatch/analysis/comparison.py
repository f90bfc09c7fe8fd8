"""Finds what differs between two plans, or between a plan and the depot as it is now."""

from collections import Counter
from dataclasses import dataclass, replace
from enum import Enum
from typing import Literal, assert_never

import numpy as np

from crewmatch.analysis.summary import settings_used
from crewmatch.analysis.wishes import Wish, wish
from crewmatch.languages import tr, tr_lazy
from crewmatch.model.audit import Roster
from crewmatch.model.columns import SKILLS
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES
from crewmatch.model.settings import GA_FIELDS, SETTING_NAMES, Settings
from crewmatch.solvers.methods import METHODS

Effect = Literal["gains", "loses", "same", ""]
# What can change in a depot, as an item in a list and as the heading of a row.
_PARTS = {
    "people": (tr_lazy("people"), tr_lazy("People")),
    "staff_numbers": (tr_lazy("staff numbers"), tr_lazy("Staff numbers")),
    "preferences": (tr_lazy("preferences"), tr_lazy("Preferences")),
    "colleagues": (tr_lazy("colleagues"), tr_lazy("Colleagues")),
    "sizes": (tr_lazy("team sizes"), tr_lazy("Team sizes")),
    "rules": (tr_lazy("rules"), tr_lazy("Rules")),
    "priority": (tr_lazy("priority"), tr_lazy("Priority")),
    "skills": (tr_lazy("skills"), tr_lazy("Skills")),
    "criteria": (tr_lazy("criteria"), tr_lazy("Criteria")),
    "details": (tr_lazy("staff details"), tr_lazy("Staff details")),
    "chief_weight": (tr_lazy("chiefs' weight"), tr_lazy("Chiefs' weight")),
    "top": (tr_lazy("number of wishes"), tr_lazy("Number of wishes")),
}
_PARAMETERS = SETTING_NAMES | {"start": tr_lazy("first generation")}


class Cause(Enum):
    """Why a steward's place differs between two plans. The value is a label for a count of such stewards."""

    GONE = tr_lazy("{count} absent or gone")
    ARRIVED = tr_lazy("{count} new or back")
    FROM_RESERVE = tr_lazy("{count} called from the reserve")
    CHIEF_GONE = tr_lazy("{count} whose chief has gone")
    CHIEF_AWAY = tr_lazy("{count} whose chief is away")
    MOVED = tr_lazy("{count} moved")


@dataclass(frozen=True)
class Change:
    """One steward's change of place."""

    steward: str
    before: str
    after: str
    choice_before: str
    choice_after: str
    effect: Effect  # for the steward. Empty if they are in only one of the plans

    def __str__(self) -> str:
        before, after = (
            tr("{name} ({choice})", name=place, choice=choice) if choice else place
            for place, choice in ((self.before, self.choice_before), (self.after, self.choice_after))
        )
        return tr("{steward} goes from {before} to {after}.", steward=self.steward, before=before, after=after)


def changes(old: Plan, new: Plan) -> list[Change]:
    """Return each steward whose place differs. Both places are judged by the newer plan's preferences if possible."""
    before, after = old.roster, new.roster
    found = []
    for steward in _stewards_elsewhere(before, after):
        was, was_wish = _place_and_wish(old, new.depot, before, steward)
        now, now_wish = _place_and_wish(new, new.depot, after, steward)
        effect: Effect = _effect(was_wish, now_wish) if steward in before and steward in after else ""
        was_choice, now_choice = (each.choice if each else "" for each in (was_wish, now_wish))
        found.append(Change(steward, was, now, was_choice, now_choice, effect))
    return found


def _stewards_elsewhere(before: Roster, after: Roster) -> list[str]:
    """Return the stewards whose place differs, with those who are on only one of the rosters."""
    return [steward for steward in {**after, **before} if before.get(steward, "") != after.get(steward, "")]


def causes(old: Plan, new: Plan) -> Counter[Cause]:
    """Count how many stewards are somewhere else for each reason. Each of the `changes` counts once."""
    before, after, depot = old.roster, new.roster, new.depot

    def cause(steward: str) -> Cause:
        if steward not in after:
            return Cause.GONE
        if steward not in before:
            return Cause.ARRIVED
        if (chief := before[steward]) is None:
            return Cause.FROM_RESERVE
        if not depot.has("chief", chief):
            return Cause.CHIEF_GONE
        return Cause.CHIEF_AWAY if ("chief", chief) in depot.absent else Cause.MOVED

    return Counter(map(cause, _stewards_elsewhere(before, after)))


def chief_changes(old: Plan, new: Plan) -> dict[str, tuple[float | None, float | None]]:
    """Return the mean satisfaction before and after, or None, of each chief in `new` whose team differs."""
    before = old.teams
    return {
        chief: (
            _chief_satisfaction(new.depot, chief, before.get(chief, [])),
            _chief_satisfaction(new.depot, chief, team),
        )
        for chief, team in new.teams.items()
        if set(before.get(chief, [])) != set(team)
    }


def _chief_satisfaction(depot: Depot, chief: str, team: list[str]) -> float | None:
    """Return a chief's mean satisfaction with a team, or None if it is empty or they ranked nobody."""
    index = depot.index("chief", chief)
    members = [depot.index("steward", name) for name in team if depot.has("steward", name)]
    if not members or not depot.by_chiefs.has_ranking[index]:
        return None
    return float(depot.by_chiefs.satisfaction(index, np.array(members)).mean())


def what_changed(plan: Plan, depot: Depot, settings: Settings, parameters: bool = True) -> list[str]:
    """Name for the reader what has changed since a plan was made, such as "rules". Nothing means it is up to date.

    Without `parameters` those of the genetic algorithms are not compared.
    """
    changed = _changed_parts(plan, depot, settings, parameters)
    return [str(_PARTS[part][0] if part in _PARTS else _PARAMETERS[part]) for part in changed]


def only_priority_changed(plan: Plan, depot: Depot, settings: Settings) -> bool:
    """Whether who has priority is all that has changed since a plan was made."""
    return _changed_parts(plan, depot, settings, parameters=True) == ["priority"]


def _changed_parts(plan: Plan, depot: Depot, settings: Settings, parameters: bool) -> list[str]:
    """Return the keys in `_PARTS` and `_PARAMETERS` of what has changed since a plan was made."""
    old, then = plan.depot, plan.settings
    has_same_people = (old.chiefs, old.stewards) == (depot.chiefs, depot.stewards)
    other_rules = {rule for rule in old.rules if rule.on} ^ {rule for rule in depot.rules if rule.on}
    changed = {
        "people": not has_same_people,
        "staff_numbers": has_same_people
        and old.staff is not depot.staff
        and _staff_numbers(old) != _staff_numbers(depot),
        "preferences": (old.by_chiefs, old.by_stewards) != (depot.by_chiefs, depot.by_stewards),
        "colleagues": old.colleagues != depot.colleagues,
        "sizes": (old.team_size, old.sizes) != (depot.team_size, {**depot.sizes, **plan.cover}),
        "rules": any(rule.kind != "priority" for rule in other_rules),
        "priority": any(rule.kind == "priority" for rule in other_rules),
        "skills": old.skills != depot.skills,
        "criteria": old.criteria != depot.criteria,
        "details": has_same_people and _cells_used(old, old) != _cells_used(old, depot),
        "chief_weight": then.percent != settings.percent,
        "top": then.top != settings.top,
    }
    if parameters and plan.status == "feasible" and METHODS[then.method].genetic:
        changed |= {name: getattr(then, name) != getattr(settings, name) for name in GA_FIELDS}
    return [what for what, differs in changed.items() if differs]


def _cells_used(old: Depot, depot: Depot) -> list[object]:
    """Return the cells of `depot`'s staff list that the old depot's criteria and rules look at."""
    titles = {each.column for each in old.criteria}
    cells: list[object] = []
    for rule in old.rules_in_force:
        match rule.kind:
            case "average":
                titles.add(rule.who)
            case "limit":
                cells.append(depot.labelled(rule.who).tolist())
            case "pin" | "forbid" | "together" | "apart" | "absent" | "priority" | "require":
                pass  # these look only at names and skills, which are compared whole
            case _:
                assert_never(rule.kind)
    present = {key(title) for title in depot.own_columns} | {key(SKILLS)}
    return cells + [depot.column(side, title) for title in sorted(titles) if key(title) in present for side in SIDES]


def _staff_numbers(depot: Depot) -> dict[tuple[str, str], str]:
    return {who: person.number for who, person in depot.staff.items() if person.number}


def differing_settings(old: Plan, new: Plan) -> dict[str, tuple[str, str]]:
    """Return each setting, rule or kind of data that differs between two plans, with both values."""
    # Rules are listed one by one below, so their count must not show as a difference too.
    before, after = (settings_used(replace(plan, depot=replace(plan.depot, rules=()))) for plan in (old, new))
    found = {name: (before.get(name, "–"), after.get(name, "–")) for name in before | after}
    rules = [[rule for rule in plan.depot.rules if rule.on] for plan in (old, new)]
    for rule in dict.fromkeys(rules[0] + rules[1]):
        found[str(rule)] = (tr("yes") if rule in rules[0] else tr("no"), tr("yes") if rule in rules[1] else tr("no"))
    for part in _changed_parts(old, new.depot, old.settings, parameters=False):
        if part not in ("rules", "priority"):
            found.setdefault(str(_PARTS[part][1]), (tr("as they were"), tr("changed")))
    return {name: pair for name, pair in found.items() if pair[0] != pair[1]}


def _place_and_wish(plan: Plan, depot: Depot, roster: Roster, steward: str) -> tuple[str, Wish | None]:
    """Return a steward's place in words, and which choice their chief was, by `depot` if it has both."""
    chief = roster.get(steward)
    if chief is None:
        return tr("Reserve") if steward in roster else tr("Not there"), None
    depot = depot if depot.has("steward", steward) and depot.has("chief", chief) else plan.depot
    return chief, wish(depot.by_stewards, depot.index("steward", steward), depot.index("chief", chief))


def _effect(before: Wish | None, after: Wish | None) -> Effect:
    """Say whether a steward gains, loses or stays the same by a change of chief."""
    was, now = _place_merit(before), _place_merit(after)
    return "gains" if now > was else "loses" if now < was else "same"


def _place_merit(granted: Wish | None) -> tuple[bool, bool, float]:
    """Return a key by which a steward's better place sorts higher.

    Any team beats the reserve, and a chief whom they named, even last, beats one whom they did not.
    """
    if granted is None:
        return False, False, 0
    return True, granted.place is not None, granted.satisfaction or 0
