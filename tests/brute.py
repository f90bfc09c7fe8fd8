"""The model restated in plain Python, and solved by trying every plan. It shares no logic with the package."""

import itertools
import math
from dataclasses import dataclass
from fractions import Fraction

from scipy.stats import rankdata


@dataclass
class Tried:
    roster: dict
    key: tuple  # the objective, then the other side's sum where it breaks ties
    squares: float
    lowest: float
    blocking: int
    without_wish: int
    has_left_out: bool  # whether someone has a partner whom they left out
    wish_aims: tuple  # the head counts of `wishes`, in their order
    chiefs_without_wish: int
    with_colleague: int


def ranks(table):
    return [rankdata([value if value > 0 else 10**6 for value in row]).tolist() for row in table.said.tolist()]


def limits(depot, chiefs, heads):
    asked = {chief: depot.sizes.get(chief, depot.team_size) for chief in chiefs}
    given = [size for size in asked.values() if size]
    rest = len(asked) - len(given)
    for short in range(max([size.high for size in given], default=0) + 1):
        found = {}
        for chief, size in asked.items():
            if size is None:
                low = math.floor(max(heads - sum(each.high for each in given), 0) / rest)
                found[chief] = (low, math.ceil(max(heads - sum(each.low for each in given), 0) / rest))
            else:
                found[chief] = (max(size.low - short, 0) if size.low == size.high else size.low, size.high)
        if sum(low for low, _ in found.values()) <= heads:
            return found
    return None


def wishes(table, people, others, top):
    """For each person who named anyone, those with fewer than `top` named ahead of them."""
    return {
        person: {
            other
            for other, value in zip(others, row, strict=True)
            if value > 0 and sum(0 < ahead < value for ahead in row) < top
        }
        for person, row in zip(people, table.said.tolist(), strict=True)
        if max(row) > 0
    }


def every_plan(depot, weight=0.5, top=5):
    away = {rule.who for rule in depot.rules if rule.on and rule.kind == "absent"}
    rules = [rule for rule in depot.rules if rule.on and not {rule.who, rule.other} & away]
    chiefs, stewards = ([name for name in side if name not in away] for side in (depot.chiefs, depot.stewards))
    bounds = limits(depot, chiefs, len(stewards))
    if not bounds or not stewards:
        return []
    by_chiefs, by_stewards = ranks(depot.by_chiefs), ranks(depot.by_stewards)
    given, got, banned = {}, {}, {(rule.who, rule.other) for rule in rules if rule.kind == "forbid"}
    happiness, left_out = {}, set()
    for (c, chief), (s, steward) in itertools.product(enumerate(depot.chiefs), enumerate(depot.stewards)):
        pair = steward, chief
        given[pair], got[pair] = by_chiefs[c][s], by_stewards[s][c]
        if -1 in (depot.by_chiefs.said[c, s], depot.by_stewards.said[s, c]):
            banned.add(pair)
        sides = (depot.by_chiefs.said[c], given[pair]), (depot.by_stewards.said[s], got[pair])
        if any(max(row) > 0 >= row[at] for (row, _), at in zip(sides, (s, c), strict=True)):
            left_out.add(pair)
        happiness[pair] = [
            (len(row) - rank) / (len(row) - 1) if row[at] > 0 else 0
            for (row, rank), at in zip(sides, (s, c), strict=True)
            if max(row) > 0 and len(row) > 1
        ]
    of_chiefs = wishes(depot.by_chiefs, depot.chiefs, depot.stewards, top)
    of_stewards = wishes(depot.by_stewards, depot.stewards, depot.chiefs, top)
    pinned = {rule.who for rule in rules if rule.kind == "pin"}
    first = {rule.who for rule in rules if rule.kind == "priority"}
    placed = min(len(stewards), sum(high for _, high in bounds.values()))

    def meets(rule, roster, teams):
        if rule.kind == "require":
            has = [name for name, skills in depot.skills.items() if rule.who.lower() in map(str.lower, skills)]
            return all(len(set(team) & set(has)) >= rule.count for c, team in teams.items() if bounds[c][1])
        if rule.kind == "limit":
            return all(sum(name in depot.skills for name in team) <= rule.count for team in teams.values())
        if rule.kind == "average":
            low, high = map(Fraction, rule.other.split(" to "))
            years = ([depot.person("steward", name).details.get("Years") for name in team] for team in teams.values())
            known = ([Fraction(text) for text in team if text] for team in years)
            return all(low <= sum(team) / len(team) <= high for team in known if team)
        if rule.kind == "apart":
            return not any({rule.who, rule.other} <= set(team) for team in teams.values())
        if rule.kind == "together":
            return roster[rule.who] == roster[rule.other]
        return rule.kind != "pin" or roster[rule.who] == rule.other

    plans = []
    for choice in itertools.product([*chiefs, None], repeat=len(stewards)):
        if len(choice) - choice.count(None) != placed:
            continue
        roster = dict(zip(stewards, choice, strict=True))
        teams = {chief: [name for name in stewards if roster[name] == chief] for chief in chiefs}
        pairs = [pair for pair in roster.items() if pair[1]]
        if banned & set(pairs) or not all(bounds[c][0] <= len(team) <= bounds[c][1] for c, team in teams.items()):
            continue
        if not all(meets(rule, roster, teams) for rule in rules):
            continue
        sums = sum(given[pair] for pair in pairs), sum(got[pair] for pair in pairs)
        blocking = sum(
            (s, c) not in banned
            and s not in pinned
            and (roster[s] is None or got[s, c] < got[s, roster[s]])
            and any(given[s, c] < given[member, c] for member in teams[c] if member not in pinned)
            for s, c in itertools.product(stewards, chiefs)
        )
        sad_chiefs = {name for name in chiefs if name in of_chiefs and of_chiefs[name].isdisjoint(teams[name])}
        sad = sad_chiefs | {name for name in stewards if name in of_stewards and roster[name] not in of_stewards[name]}
        naming = [name for name in stewards if name in depot.colleagues]
        content = sum(not set(depot.colleagues[name]).isdisjoint(teams.get(roster[name], ())) for name in naming)
        later = (len(sad_chiefs), len(sad & first), len(naming) - content) if first or depot.colleagues else ()
        plans.append(
            Tried(
                roster,
                (round(weight * sums[0] + (1 - weight) * sums[1], 6), sum(sums) if weight in (0, 1) else 0),
                round(sum(weight * given[pair] ** 2 + (1 - weight) * got[pair] ** 2 for pair in pairs), 6),
                min([value for pair in pairs for value in happiness[pair]], default=1),
                blocking,
                len(sad),
                not left_out.isdisjoint(pairs),
                (len(sad), *later),
                len(sad_chiefs),
                content,
            )
        )
    return plans


def moves(previous, roster, chiefs_present):
    return sum(previous.get(name) in chiefs_present and previous[name] != chief for name, chief in roster.items())


def find(plans, plan):
    """The tried plan with the same teams, whose figures the package's must match."""
    (same,) = (each for each in plans if each.roster == plan.roster)
    assert math.isclose(plan.objective, same.key[0], abs_tol=1e-6)
    assert math.isclose(plan.lowest_satisfaction, same.lowest, abs_tol=1e-9)
    assert plan.blocking_pairs == same.blocking
    assert plan.without_wish == same.without_wish
    assert plan.chiefs_without_wish == same.chiefs_without_wish
    assert plan.with_colleague == same.with_colleague
    return same
