"""Checking a plan against its depot's sizes and rules, and working out its figures.

Every plan passes this before anyone sees it. On purpose, it shares no code with the solvers.
"""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass
from typing import assert_never

import numpy as np

from crewmatch.languages import tr, tr_plural
from crewmatch.model.arrays import Ints
from crewmatch.model.depot import Depot
from crewmatch.model.rules import STEPS_IN_ONE, Rule, Side
from crewmatch.model.settings import Settings

# A plan gives each steward a chief's index, or one of these.
RESERVE = -1
AWAY = -2

# Each steward's chief by name, or None for the reserve.
Roster = Mapping[str, str | None]


@dataclass(frozen=True, eq=False)
class Audit:
    """A plan's figures, and everything in it that breaks a size or a rule."""

    objective: float
    chief_rank_sum: float
    steward_rank_sum: float
    lowest_satisfaction: float
    blocking: Ints  # a row of steward and chief for each blocking pair
    without_wish: Mapping[Side, tuple[str, ...]]
    priority_without_wish: tuple[tuple[Side, str], ...]
    # Each steward present who named colleagues is in one of these two.
    with_colleague: tuple[str, ...]
    without_colleague: tuple[str, ...]
    moved: tuple[str, ...]
    vacancies: Mapping[str, int]
    broken_rules: tuple[Rule, ...]
    faults: tuple[str, ...]  # all that is wrong, broken rules included


def audit(depot: Depot, chief_of: Ints, settings: Settings, previous: Roster | None = None) -> Audit:
    """Work out the figures and faults of a plan.

    `chief_of` has a chief's index, RESERVE or AWAY for each steward. Moves are counted from `previous`.
    """
    stewards = np.flatnonzero(chief_of >= 0)
    chiefs = chief_of[stewards]
    chief_ranks = depot.by_chiefs.doubled[chiefs, stewards]
    steward_ranks = depot.by_stewards.doubled[stewards, chiefs]
    chief_sum, steward_sum = float(chief_ranks.sum()) / 2, float(steward_ranks.sum()) / 2
    satisfaction = np.concatenate(
        [
            depot.by_chiefs.satisfaction(chiefs, stewards)[depot.by_chiefs.has_ranking[chiefs]],
            depot.by_stewards.satisfaction(stewards, chiefs)[depot.by_stewards.has_ranking[stewards]],
        ]
    )
    counts = dict(zip(depot.chiefs, np.bincount(chiefs, minlength=len(depot.chiefs)).tolist(), strict=True))
    limits, vacancies = _size_limits(depot, counts)
    teams = [depot.index("chief", chief) for chief, (_, high) in limits.items() if high]
    broken = tuple(rule for rule in depot.rules_in_force if not _keeps_rule(depot, chief_of, rule, teams))
    faults = [
        *_size_faults(depot, chief_of, counts, limits),
        *(tr("Broken rule: {rule}.", rule=rule) for rule in broken),
        *(
            tr(
                "{steward} is with {chief}, a pair marked with an x.",
                steward=depot.stewards[steward],
                chief=depot.chiefs[chief_of[steward]],
            )
            for steward in stewards[depot.banned_pairs[stewards, chiefs]]
        ),
    ]
    without_wish = _without_wish(depot, stewards, chiefs, settings.top)
    has_colleague = _has_colleague(depot, chief_of)
    return Audit(
        objective=round(settings.chief_weight * chief_sum + (1 - settings.chief_weight) * steward_sum, 6),
        chief_rank_sum=chief_sum,
        steward_rank_sum=steward_sum,
        lowest_satisfaction=float(satisfaction.min(initial=1)),
        blocking=_blocking_pairs(depot, chief_of),
        without_wish=without_wish,
        priority_without_wish=tuple(sorted(who for who in depot.with_priority if who[1] in without_wish[who[0]])),
        with_colleague=tuple(steward for steward, has_one in has_colleague.items() if has_one),
        without_colleague=tuple(steward for steward, has_one in has_colleague.items() if not has_one),
        moved=_moved(depot, chief_of, previous or {}),
        vacancies=vacancies,
        broken_rules=broken,
        faults=tuple(faults),
    )


def _size_limits(depot: Depot, counts: Mapping[str, int]) -> tuple[dict[str, tuple[int, int]], dict[str, int]]:
    """Return the fewest and most stewards for each chief who is present, and each fixed team's vacancies.

    When stewards are short, every fixed team may fall below its size by the same number. Chiefs with no size share the
    remaining stewards evenly.
    """
    heads = int(depot.present("steward").sum())
    asked = {
        chief: depot.sizes.get(chief, depot.team_size) for chief in depot.chiefs if ("chief", chief) not in depot.absent
    }
    sized = {chief: size for chief, size in asked.items() if size}
    limits = {chief: (size.low, size.high) for chief, size in sized.items()}
    fixed = [chief for chief, size in sized.items() if size.fixed]
    for_fixed_teams = heads - sum(size.low for size in sized.values() if not size.fixed)
    sizes = np.array([sized[chief].low for chief in fixed], dtype=int)
    shortfall = bisect_left(
        range(sizes.max(initial=0)), True, key=lambda each: np.maximum(sizes - each, 0).sum() <= for_fixed_teams
    )
    limits |= {chief: (max(sized[chief].low - shortfall, 0), sized[chief].high) for chief in fixed}
    if free := len(asked) - len(sized):
        fewest = max(heads - sum(size.high for size in sized.values()), 0) // free
        most = -(-max(heads - sum(size.low for size in sized.values()), 0) // free)
        limits |= {chief: (fewest, most) for chief in asked if chief not in sized}
    short = {chief: sized[chief].low - counts[chief] for chief in fixed}
    return limits, {chief: seats for chief, seats in short.items() if seats > 0}


def _size_faults(
    depot: Depot, chief_of: Ints, counts: Mapping[str, int], limits: Mapping[str, tuple[int, int]]
) -> list[str]:
    """Return a sentence for each team of the wrong size, each misplaced steward, and a wrong total placed."""
    faults = []
    for chief, count in counts.items():
        low, high = limits.get(chief, (0, 0))
        if not low <= count <= high:
            wanted = str(low) if low == high else tr("{low} to {high}", low=low, high=high)
            faults.append(
                tr_plural(
                    "{chief}'s team has {count} steward and should have {size}.",
                    "{chief}'s team has {count} stewards and should have {size}.",
                    count,
                    chief=chief,
                    size=wanted,
                )
            )
    present = depot.present("steward")
    for steward in np.flatnonzero(present == (chief_of == AWAY)):
        name = depot.stewards[steward]
        faults.append(
            tr("{name} is here but has no place.", name=name)
            if present[steward]
            else tr("{name} is absent but has a place.", name=name)
        )
    due = min(int(present.sum()), sum(high for _, high in limits.values()))
    if sum(counts.values()) != due:
        faults.append(
            tr_plural(
                "The teams hold {count} steward and should hold {due}.",
                "The teams hold {count} stewards and should hold {due}.",
                sum(counts.values()),
                due=due,
            )
        )
    return faults


def _keeps_rule(depot: Depot, chief_of: Ints, rule: Rule, teams: list[int]) -> bool:
    """Whether the plan keeps a rule. `teams` are the chiefs who are present and have seats."""

    def team_of(steward: str) -> int:
        return int(chief_of[depot.index("steward", steward)])

    is_placed = chief_of >= 0
    match rule.kind:
        case "pin":
            return team_of(rule.who) == depot.index("chief", rule.other)
        case "forbid":
            return team_of(rule.who) != depot.index("chief", rule.other)
        case "together":
            return team_of(rule.who) == team_of(rule.other)
        case "apart":
            return team_of(rule.who) != team_of(rule.other) or team_of(rule.who) < 0
        case "absent":
            return True  # `_size_faults` reports anyone absent who has a place
        case "priority":
            return True  # it orders the plans, and bars none
        case "require":
            holders = np.bincount(chief_of[depot.skilled(rule.who) & is_placed], minlength=len(depot.chiefs))
            return bool((holders[teams] >= rule.count).all())
        case "limit":
            holders = np.bincount(chief_of[depot.labelled(rule.who) & is_placed])
            return bool(holders.max(initial=0) <= rule.count)
        case "average":
            return _keeps_average(depot, chief_of, rule)
        case _:
            assert_never(rule.kind)


def _keeps_average(depot: Depot, chief_of: Ints, rule: Rule) -> bool:
    """Whether every team's mean is in the rule's range, counting only stewards who have a number."""
    steps = depot.in_thousandths(rule.who)
    counted = (chief_of >= 0) & ~np.isnan(steps)
    sums, heads = np.bincount(chief_of[counted], steps[counted]), np.bincount(chief_of[counted])
    low, high = (round(bound * STEPS_IN_ONE) for bound in rule.bounds)
    return bool(((low * heads <= sums) & (sums <= high * heads)).all())


def _blocking_pairs(depot: Depot, chief_of: Ints) -> Ints:
    """Return a (steward, chief) row for each pair who would both rather have each other than a present partner.

    Pinned stewards, banned pairs and anyone absent do not count.
    """
    can_move = chief_of != AWAY
    barred = depot.banned_pairs | ~depot.present("chief")
    for rule in depot.rules_in_force:
        match rule.kind:
            case "pin":
                can_move[depot.index("steward", rule.who)] = False
            case "forbid":
                barred[depot.index("steward", rule.who), depot.index("chief", rule.other)] = True
            case "together" | "apart" | "absent" | "require" | "limit" | "average" | "priority":
                pass  # a pair blocks even if acting on it would break one of these
            case _:
                assert_never(rule.kind)
    members = np.flatnonzero(can_move & (chief_of >= 0))
    least_liked = np.zeros(len(depot.chiefs), dtype=np.int32)
    np.maximum.at(least_liked, chief_of[members], depot.by_chiefs.doubled[chief_of[members], members])
    own_chiefs_rank = np.where(can_move, np.iinfo(np.int32).max, 0)
    own_chiefs_rank[members] = depot.by_stewards.doubled[members, chief_of[members]]
    wanted = (depot.by_chiefs.doubled < least_liked[:, None]).T
    return np.argwhere((depot.by_stewards.doubled < own_chiefs_rank[:, None]) & wanted & ~barred)


def _without_wish(depot: Depot, stewards: Ints, chiefs: Ints, top: int) -> dict[Side, tuple[str, ...]]:
    """Name, for each side, those present who listed someone and got none of their first `top` choices.

    `stewards` and `chiefs` are the placed pairs.
    """

    def names_without_wish(side: Side, people: Ints, partners: Ints) -> tuple[str, ...]:
        table = depot.table(side)
        hoping = depot.present(side) & table.answered
        hoping[people[table.wishes(top)[people, partners]]] = False
        return tuple(depot.people(side)[index] for index in np.flatnonzero(hoping))

    return {
        "chief": names_without_wish("chief", chiefs, stewards),
        "steward": names_without_wish("steward", stewards, chiefs),
    }


def _has_colleague(depot: Depot, chief_of: Ints) -> dict[str, bool]:
    """Say, for each steward present who named colleagues, whether one of them is in their team. The reserve is none."""
    team_of = dict(zip(depot.stewards, chief_of.tolist(), strict=True)) if depot.colleagues else {}
    return {
        steward: team_of[steward] != RESERVE and any(team_of[each] == team_of[steward] for each in named)
        for steward, named in depot.colleagues.items()
        if team_of[steward] != AWAY
    }


def _moved(depot: Depot, chief_of: Ints, previous: Roster) -> tuple[str, ...]:
    """Name the stewards who are no longer with their previous chief, although both are present."""
    return tuple(
        steward
        for steward, now in zip(depot.stewards, chief_of.tolist(), strict=True)
        if (before := previous.get(steward)) is not None
        and depot.has("chief", before)
        and ("chief", before) not in depot.absent
        and now not in (AWAY, depot.index("chief", before))
    )
