"""Changes to who works at a depot. Those who stay keep their answers, rules, sizes and skills."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from crewmatch.model.depot import Depot
from crewmatch.model.edits import carry_rules, same_people
from crewmatch.model.errors import InputError
from crewmatch.model.names import key
from crewmatch.model.plan import Plan
from crewmatch.model.preferences import UNLISTED, Preferences
from crewmatch.model.rules import SIDES, Side, other_side
from crewmatch.model.staff import Person

Who = tuple[Side, str]  # with the name as it is shown


@dataclass(frozen=True)
class Restaffed:
    depot: Depot
    stayed: Mapping[Who, str]  # with their new shown names. One person's arrival can make another a namesake

    @property
    def renamed(self) -> dict[Who, str]:
        return renamings(self.stayed)


def renamings(stayed: Mapping[Who, str]) -> dict[Who, str]:
    return {was: name for was, name in stayed.items() if name != was[1]}


def everyone(depot: Depot) -> dict[Who, Person]:
    return {(side, name): depot.person(side, name) for side in SIDES for name in depot.people(side)}


def recognised(old: Depot, new: Depot) -> dict[Who, str]:
    """Who is beyond doubt in both, with their new shown name: the same name, and no other staff number.

    For when the manager has not said who is who, and a mistake would give someone another's ballot.
    """

    def mark(person: Person) -> tuple[str, ...]:
        return person.side, key(person.name), key(person.tag)

    by_mark = {mark(person): who[1] for who, person in everyone(new).items()}
    found = {who: by_mark[mark(person)] for who, person in everyone(old).items() if mark(person) in by_mark}
    claimed = {(who[0], name) for who, name in found.items()}
    # Those who differ only in case come before those who differ in spaces too.
    for who, name in sorted(same_people(old, new).items(), key=lambda pair: key(pair[0][1]) != key(pair[1])):
        numbers = {key(old.person(*who).number), key(new.person(who[0], name).number)} - {""}
        if who not in found and (who[0], name) not in claimed and len(numbers) < 2:
            found[who] = name
            claimed.add((who[0], name))
    return found


def restaff(depot: Depot, people: Sequence[tuple[Who | None, Person]]) -> Restaffed:
    """The depot with just these people, each with who they were until now. A change of side is a new start."""
    _check_namesakes([person for _, person in people])
    new = Depot.from_people([person for _, person in people])
    names: dict[Who, str] = {}
    for side in SIDES:
        formerly = (was for was, person in people if person.side == side)
        names |= {was: name for was, name in zip(formerly, new.people(side), strict=True) if was and was[0] == side}
    new = replace(new, own_columns=depot.own_columns, has_staff_list=depot.has_staff_list)
    new = carry_rules(depot, _with_answers(depot, new, names), names)
    return Restaffed(new, names)


def add(depot: Depot, people: Iterable[Person]) -> Restaffed:
    return restaff(depot, [*everyone(depot).items(), *((None, person) for person in people)])


def remove(depot: Depot, gone: Iterable[Who]) -> Restaffed:
    """The sizes, skills and rules that name them go too."""
    leavers = set(gone)
    return restaff(depot, [(who, person) for who, person in everyone(depot).items() if who not in leavers])


def amend(depot: Depot, changed: Mapping[Who, Person]) -> Restaffed:
    return restaff(depot, list((everyone(depot) | dict(changed)).items()))


def without_column(depot: Depot, column: str) -> Depot:
    def cleared(person: Person) -> Person:
        return replace(person, details={title: text for title, text in person.details.items() if title != column})

    smaller = amend(depot, {who: cleared(person) for who, person in depot.staff.items()}).depot
    return replace(smaller, own_columns=tuple(title for title in depot.own_columns if title != column))


def rename_in_plan(plan: Plan, renamed: Mapping[Who, str], depot: Depot) -> Plan:
    """A renamed person is still the same person in an earlier plan, unless someone else there has the new name."""
    old = plan.depot
    names = {who: renamed.get(who, who[1]) for who in everyone(old)}
    while clashing := _clashing(names):
        names |= {who: who[1] for who in clashing}
    if all(name == who[1] for who, name in names.items()):
        return plan
    people = {
        (who[0], name): old.person(*who)
        if name == who[1]
        else _as_now_known(old.person(*who), depot.person(who[0], name))
        for who, name in names.items()
    }
    chiefs, stewards = (tuple(name for whose, name in people if whose == side) for side in SIDES)
    staff = {who: person for who, person in people.items() if person != Person(*who)}
    bare = replace(old, chiefs=chiefs, stewards=stewards, staff=staff, sizes={}, skills={}, rules=(), criteria=())
    previous = plan.previous and {
        names.get(("steward", steward), steward): chief and names.get(("chief", chief), chief)
        for steward, chief in plan.previous.items()
    }
    cover = {names["chief", chief]: size for chief, size in plan.cover.items()}
    return replace(plan, depot=carry_rules(old, bare, names), previous=previous, cover=cover)


def _as_now_known(then: Person, now: Person) -> Person:
    """The other cells stay, as the plan's criteria and rules were worked out from them."""
    return replace(then, name=now.name, number=now.number, email=now.email)


def _clashing(names: Mapping[Who, str]) -> list[Who]:
    bearers = Counter((side, key(name)) for (side, _), name in names.items())
    return [who for who, name in names.items() if name != who[1] and bearers[who[0], key(name)] > 1]


def _check_namesakes(people: Sequence[Person]) -> None:
    bearers = Counter((person.side, key(person.name)) for person in people)
    for person in people:
        if person.name and not person.tag and bearers[person.side, key(person.name)] > 1:
            raise InputError(f"Two {person.side}s would be called {person.name}. Give each a staff number first.")


def _with_answers(old: Depot, new: Depot, names: Mapping[Who, str]) -> Depot:
    was = {side: [old.index(*who) for who in names if who[0] == side] for side in SIDES}
    now = {side: [new.index(side, name) for who, name in names.items() if who[0] == side] for side in SIDES}

    def table(side: Side) -> Preferences:
        said = np.full(new.table(side).said.shape, UNLISTED, dtype=np.int32)
        if now[side] and now[other_side(side)]:
            kept = old.table(side).said[np.ix_(was[side], was[other_side(side)])]
            said[np.ix_(now[side], now[other_side(side)])] = kept
        return Preferences(said)

    return replace(new, by_chiefs=table("chief"), by_stewards=table("steward"))
