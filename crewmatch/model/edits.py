"""Changes to a depot's answers and rules. Each returns a new depot, so that undo is just the depot before."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from crewmatch.model.arrays import Ints
from crewmatch.model.depot import Depot, check_head_count
from crewmatch.model.names import Directory, tidy
from crewmatch.model.preferences import BANNED, UNLISTED, Preferences
from crewmatch.model.rules import SIDES, Rule, Side, other_side

_Renaming = Mapping[tuple[Side, str], str]


def with_table(depot: Depot, side: Side, said: Ints) -> Depot:
    """Replace one side's whole table of ranks."""
    table = Preferences(said)
    return replace(depot, by_chiefs=table) if side == "chief" else replace(depot, by_stewards=table)


def with_list(depot: Depot, side: Side, person: str, choices: Sequence[str], never: Iterable[str]) -> Depot:
    """Replace one person's answer with names in order of choice, and those they rule out."""
    return with_lists(depot, side, {person: (choices, never)})


def with_lists(depot: Depot, side: Side, lists: Mapping[str, tuple[Sequence[str], Iterable[str]]]) -> Depot:
    """Replace several people's answers, each with their choices in order and those whom they rule out."""
    said = depot.table(side).said.copy()
    for person, (choices, never) in lists.items():
        row = said[depot.index(side, person)]
        row[:] = UNLISTED
        row[[depot.index(other_side(side), name) for name in choices]] = np.arange(1, len(choices) + 1)
        row[[depot.index(other_side(side), name) for name in never]] = BANNED
    return with_table(depot, side, said)


def with_colleagues(depot: Depot, colleagues: Mapping[str, Iterable[str]]) -> Depot:
    """Replace the colleagues whom some stewards named. An empty list takes a steward's away."""
    changed = {steward: tuple(named) for steward, named in colleagues.items()}
    return replace(depot, colleagues={**depot.colleagues, **changed})


def add_people(depot: Depot, side: Side, names: Sequence[str]) -> Depot:
    """Append people to one side. They rank nobody, and nobody ranks them."""
    added = tuple(tidy(name) for name in names)
    chiefs, stewards = (added, ()) if side == "chief" else ((), added)
    check_head_count(len(depot.chiefs + chiefs), len(depot.stewards + stewards))
    return replace(
        depot,
        chiefs=depot.chiefs + chiefs,
        stewards=depot.stewards + stewards,
        by_chiefs=Preferences(np.pad(depot.by_chiefs.said, ((0, len(chiefs)), (0, len(stewards))))),
        by_stewards=Preferences(np.pad(depot.by_stewards.said, ((0, len(stewards)), (0, len(chiefs))))),
    )


def same_people(old: Depot, new: Depot) -> _Renaming:
    """Map each person of `old` who is also in `new`, going by name, to their spelling there."""
    directories = {side: Directory(new.people(side)) for side in SIDES}
    found = {(side, name): directories[side].find(name) for side in SIDES for name in old.people(side)}
    return {person: new.people(person[0])[index] for person, index in found.items() if index is not None}


def carry_rules(old: Depot, new: Depot, names: _Renaming) -> Depot:
    """Copy the sizes, skills, colleagues, rules and criteria of `old` to `new`, renaming people by `names`.

    Whatever is about someone who is not in `names` is dropped.
    """
    return replace(
        new,
        team_size=old.team_size,
        sizes={names["chief", name]: size for name, size in old.sizes.items() if ("chief", name) in names},
        skills={names["steward", name]: has for name, has in old.skills.items() if ("steward", name) in names},
        colleagues={
            names["steward", name]: tuple(names["steward", each] for each in named if ("steward", each) in names)
            for name, named in old.colleagues.items()
            if ("steward", name) in names
        },
        rules=tuple(rule.renamed(names) for rule in old.rules if all(person in names for person in rule.people)),
        criteria=tuple(
            replace(each, person=each.person and names[each.side, each.person])
            for each in old.criteria
            if not each.person or (each.side, each.person) in names
        ),
    )


def merge_answers(old: Depot, new: Depot) -> Depot:
    """Return `old` with the people and answers of `new` added.

    Whoever ranks or bans nobody in `new` keeps their answer.
    """
    known = {(side, name): was for (side, was), name in same_people(old, new).items()}
    merged = old
    for side in SIDES:
        merged = add_people(merged, side, [name for name in new.people(side) if (side, name) not in known])
    index = {
        side: np.array([merged.index(side, known.get((side, name), name)) for name in new.people(side)])
        for side in SIDES
    }
    for side in SIDES:
        said, fresh = merged.table(side).said.copy(), new.table(side).said
        answered = fresh.any(axis=1)
        said[index[side][answered]] = UNLISTED
        said[np.ix_(index[side][answered], index[other_side(side)])] = fresh[answered]
        merged = with_table(merged, side, said)
    spelling = {name: known.get(("steward", name), name) for name in new.stewards}
    return with_colleagues(
        merged, {spelling[name]: [spelling[each] for each in named] for name, named in new.colleagues.items()}
    )


def changed_answers(old: Depot, new: Depot) -> list[str]:
    """Name the people who have an answer in both depots, and not the same one."""
    same = same_people(old, new)
    found = []
    for side in SIDES:
        before, after = old.table(side).said, new.table(side).said
        was_about, now_about = _indices_in_both(old, new, same, other_side(side))
        for was, now in zip(*_indices_in_both(old, new, same, side), strict=True):
            is_as_long = np.count_nonzero(before[was]) == np.count_nonzero(after[now])
            is_same = is_as_long and np.array_equal(before[was, was_about], after[now, now_about])
            if before[was].any() and after[now].any() and not is_same:
                found.append(old.people(side)[was])
    return found


def _indices_in_both(old: Depot, new: Depot, same: _Renaming, side: Side) -> tuple[Ints, Ints]:
    """Return the indices in `old`, and those in `new`, of one side's people who are in both."""
    both = [(old.index(side, was), new.index(side, now)) for (whose, was), now in same.items() if whose == side]
    in_old, in_new = np.array(both, dtype=np.int64).reshape(-1, 2).T
    return in_old, in_new


def add_rules(depot: Depot, rules: Iterable[Rule]) -> Depot:
    """Add rules. One that is there already, switched off, is replaced."""
    added = tuple(rules)
    return replace(depot, rules=(*(rule for rule in depot.rules if replace(rule, on=True) not in added), *added))


def with_priority(depot: Depot, people: Iterable[tuple[Side, str]]) -> Depot:
    """Give priority to just these people, in place of those who had it."""
    kept = (rule for rule in depot.rules if rule.kind != "priority")
    return replace(depot, rules=(*kept, *(Rule("priority", name, side) for side, name in people)))


def repin(depot: Depot, chief_of: Mapping[str, str | None]) -> Depot:
    """Pin stewards to chiefs in place of any pins they had. None only unpins."""
    kept = tuple(rule for rule in depot.rules if rule.kind != "pin" or rule.who not in chief_of)
    pins = (Rule("pin", steward, chief) for steward, chief in chief_of.items() if chief is not None)
    return replace(depot, rules=(*kept, *pins))


def switch(depot: Depot, rule: Rule, on: bool) -> Depot:
    """Switch one rule on or off."""
    return replace(depot, rules=tuple(replace(own, on=on) if own == rule else own for own in depot.rules))


def switch_off_clashing(depot: Depot, rule: Rule) -> Depot:
    """Switch off a rule that clashes. For a ban, also clear any x for that pair in either table."""
    depot = switch(depot, rule, on=False)
    if rule.kind == "forbid" and all(depot.has(*person) for person in rule.people):
        pair = depot.index("chief", rule.other), depot.index("steward", rule.who)
        for side, cell in zip(SIDES, (pair, pair[::-1]), strict=True):
            if depot.table(side).said[cell] == BANNED:
                said = depot.table(side).said.copy()
                said[cell] = UNLISTED
                depot = with_table(depot, side, said)
    return depot
