"""Adding, removing and renaming a depot's people. Those who stay keep their answers, rules, sizes and skills."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from crewmatch.languages import tr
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
    """A depot after a change of staff, and the new shown name of everyone who stayed."""

    depot: Depot
    stayed: Mapping[Who, str]  # one person's arrival can make another a namesake

    @property
    def renamed(self) -> dict[Who, str]:
        """The new shown names of only those whose name changed."""
        return renamings(self.stayed)


def renamings(stayed: Mapping[Who, str]) -> dict[Who, str]:
    """Keep only the entries of `stayed` whose shown name changed."""
    return {was: name for was, name in stayed.items() if name != was[1]}


def everyone(depot: Depot) -> dict[Who, Person]:
    """Return every chief and steward of the depot, by side and shown name."""
    return {(side, name): depot.person(side, name) for side in SIDES for name in depot.people(side)}


def recognised(old: Depot, new: Depot) -> dict[Who, str]:
    """Map the people of `old` who are beyond doubt in `new` to their shown names there.

    They have the same name, and no other staff number. This is for when the manager has not said who is who,
    and a mistake would give someone another's ballot.
    """

    def identity(person: Person) -> tuple[str, ...]:
        """Return what must be equal for two rows to be the same person."""
        return person.side, key(person.name), key(person.tag)

    by_identity = {identity(person): who[1] for who, person in everyone(new).items()}
    found = {
        who: by_identity[identity(person)] for who, person in everyone(old).items() if identity(person) in by_identity
    }
    claimed = {(who[0], name) for who, name in found.items()}
    # Those who differ only in case come before those who differ in spaces too.
    for who, name in sorted(same_people(old, new).items(), key=lambda pair: key(pair[0][1]) != key(pair[1])):
        numbers = {key(old.person(*who).number), key(new.person(who[0], name).number)} - {""}
        if who not in found and (who[0], name) not in claimed and len(numbers) < 2:
            found[who] = name
            claimed.add((who[0], name))
    return found


def restaff(depot: Depot, people: Sequence[tuple[Who | None, Person]]) -> Restaffed:
    """Rebuild the depot with exactly these people, each paired with who they were until now, or None if new.

    Someone who changes side starts afresh.
    """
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
    """Add people to the depot, with no answers yet."""
    return restaff(depot, [*everyone(depot).items(), *((None, person) for person in people)])


def remove(depot: Depot, gone: Iterable[Who]) -> Restaffed:
    """Remove people from the depot, with the sizes, skills and rules that name them."""
    leavers = set(gone)
    return restaff(depot, [(who, person) for who, person in everyone(depot).items() if who not in leavers])


def amend(depot: Depot, changed: Mapping[Who, Person]) -> Restaffed:
    """Replace some people's rows of the staff list, which may rename them."""
    return restaff(depot, list((everyone(depot) | dict(changed)).items()))


def without_column(depot: Depot, column: str) -> Depot:
    """Remove one of the depot's own columns from its staff list."""

    def cleared(person: Person) -> Person:
        return replace(person, details={title: text for title, text in person.details.items() if title != column})

    smaller = amend(depot, {who: cleared(person) for who, person in depot.staff.items()}).depot
    return replace(smaller, own_columns=tuple(title for title in depot.own_columns if title != column))


def rename_in_plan(plan: Plan, renamed: Mapping[Who, str], depot: Depot) -> Plan:
    """Return an earlier plan with people under their new names, unless someone else in it has that name.

    `depot` is the depot after the renaming.
    """
    old = plan.depot
    names = {who: renamed.get(who, who[1]) for who in everyone(old)}
    while clashing := _clashing_renames(names):
        names |= {who: who[1] for who in clashing}
    if all(name == who[1] for who, name in names.items()):
        return plan
    people = {
        (who[0], name): old.person(*who)
        if name == who[1]
        else _with_new_identity(old.person(*who), depot.person(who[0], name))
        for who, name in names.items()
    }
    chiefs, stewards = (tuple(name for whose, name in people if whose == side) for side in SIDES)
    staff = {who: person for who, person in people.items() if person != Person(*who)}
    bare = replace(
        old, chiefs=chiefs, stewards=stewards, staff=staff, sizes={}, skills={}, colleagues={}, rules=(), criteria=()
    )
    previous = plan.previous and {
        names.get(("steward", steward), steward): chief and names.get(("chief", chief), chief)
        for steward, chief in plan.previous.items()
    }
    cover = {names["chief", chief]: size for chief, size in plan.cover.items()}
    return replace(plan, depot=carry_rules(old, bare, names), previous=previous, cover=cover)


def _with_new_identity(then: Person, now: Person) -> Person:
    """Return the row `then` with the name, number and address of `now`.

    The other cells stay, as the plan's criteria and rules were worked out from them.
    """
    return replace(then, name=now.name, number=now.number, email=now.email)


def _clashing_renames(names: Mapping[Who, str]) -> list[Who]:
    """Return the renamed people whose new name someone else on their side also has."""
    bearers = Counter((side, key(name)) for (side, _), name in names.items())
    return [who for who, name in names.items() if name != who[1] and bearers[who[0], key(name)] > 1]


def _check_namesakes(people: Sequence[Person]) -> None:
    """Raise `InputError` if someone shares a name on their side, and has no number or address."""
    bearers = Counter((person.side, key(person.name)) for person in people)
    for person in people:
        if person.name and not person.tag and bearers[person.side, key(person.name)] > 1:
            raise InputError(
                tr("Two chiefs would be called {name}. Give each a staff number first.", name=person.name)
                if person.side == "chief"
                else tr("Two stewards would be called {name}. Give each a staff number first.", name=person.name)
            )


def _with_answers(old: Depot, new: Depot, names: Mapping[Who, str]) -> Depot:
    """Return `new` with the ranks from `old` between the people who stayed, whose new names are `names`."""
    was = {side: [old.index(*who) for who in names if who[0] == side] for side in SIDES}
    now = {side: [new.index(side, name) for who, name in names.items() if who[0] == side] for side in SIDES}

    def table(side: Side) -> Preferences:
        """Return one side's new table, with the ranks between those who stayed."""
        said = np.full(new.table(side).said.shape, UNLISTED, dtype=np.int32)
        if now[side] and now[other_side(side)]:
            kept = old.table(side).said[np.ix_(was[side], was[other_side(side)])]
            said[np.ix_(now[side], now[other_side(side)])] = kept
        return Preferences(said)

    return replace(new, by_chiefs=table("chief"), by_stewards=table("steward"))
