"""What one move or swap would do to a plan, quickly enough to judge all of a steward's at once."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from crewmatch.model.arrays import Ints
from crewmatch.model.audit import RESERVE
from crewmatch.model.errors import NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Rule
from crewmatch.solvers.balance import margins
from crewmatch.solvers.headcount import team_limits

Moves = Mapping[int, int]  # the new chief, or RESERVE, by steward
Kind = Literal["better", "same", "worse", "against"]

_TOO_LARGE, _TOO_SMALL = "would be too large", "would be too small"


@dataclass(frozen=True)
class Effect:
    kind: Kind
    rule: str = ""  # one that it would break

    @property
    def is_of_size(self) -> bool:
        return self.rule.endswith((_TOO_LARGE, _TOO_SMALL))


@dataclass(frozen=True)
class _Quota:
    """In every team, the `counts` of its stewards add up to `least` or more."""

    fault: str
    counts: list[int]
    least: int
    totals: Counter[int]  # in the plan, by team


class Judge:
    """Looks only at the people and teams that a change touches. The audit still checks any change that is made.

    Better and worse are by the plan's aim. Mending a broken rule is better whatever it costs.
    """

    def __init__(self, plan: Plan) -> None:
        depot = self._depot = plan.depot
        self._settings, self._chief_of = plan.settings, plan.chief_of.tolist()
        self._limits = _limits(plan)
        self._heads = Counter(self._chief_of)
        placed = np.flatnonzero(plan.chief_of >= 0)
        self._chiefs_wishes = depot.by_chiefs.wishes(plan.settings.top)
        self._wished = Counter(plan.chief_of[placed][self._chiefs_wishes[plan.chief_of[placed], placed]].tolist())
        self._personal: dict[int, list[Rule]] = defaultdict(list)
        self._quotas = [quota for rule in depot.rules_in_force for quota in _quotas(plan, rule)]
        for rule in depot.rules_in_force:
            for side, name in rule.people:
                if side == "steward":
                    self._personal[depot.index(side, name)].append(rule)

    def move(self, steward: int, chief: int) -> Effect:
        return self._effect({steward: chief})

    def swap(self, one: int, other: int) -> Effect:
        return self._effect({one: self._chief_of[other], other: self._chief_of[one]})

    def _effect(self, moves: Moves) -> Effect:
        staying = {steward: self._chief_of[steward] for steward in moves}
        teams = sorted({*moves.values(), *staying.values()}, reverse=True)
        before, after = (self._faults(each, teams) for each in (staying, moves))
        if broken := after - before:
            return Effect("against", next(iter(broken)))
        was, now = ((faults.total(), *self._aims(each, teams)) for faults, each in ((before, staying), (after, moves)))
        return Effect("better" if now < was else "same" if now == was else "worse")

    def _arrivals(self, moves: Moves, team: int, counts: Callable[[int], int] = lambda _: 1) -> int:
        """Less those who leave."""
        return sum(((new == team) - (self._chief_of[who] == team)) * counts(who) for who, new in moves.items())

    def _faults(self, moves: Moves, teams: list[int]) -> Counter[str]:
        """By how much each rule is broken, as far as it concerns these stewards and teams."""
        depot, faults = self._depot, Counter[str]()
        for steward, chief in moves.items():
            if chief != RESERVE and depot.crossed_out[steward, chief]:
                faults[f"{depot.stewards[steward]} and {depot.chiefs[chief]} are ruled out with an x"] = 1
            faults.update({str(rule): 1 for rule in self._personal[steward] if self._breaks(rule, moves)})
        for team in teams:
            if team not in self._limits:
                continue
            low, high = self._limits[team]
            heads = self._heads[team] + self._arrivals(moves, team)
            whose = "The reserve" if team == RESERVE else f"{depot.chiefs[team]}'s team"
            faults[f"{whose} {_TOO_LARGE}"] = max(heads - high, 0)
            faults[f"{whose} {_TOO_SMALL}"] = max(low - heads, 0)
            for quota in self._quotas if high and team != RESERVE else ():
                total = quota.totals[team] + self._arrivals(moves, team, quota.counts.__getitem__)
                faults[f"{whose} would {quota.fault}"] += max(quota.least - total, 0)
        return faults

    def _breaks(self, rule: Rule, moves: Moves) -> bool:
        def chief_of(name: str) -> int:
            steward = self._depot.index("steward", name)
            return moves.get(steward, self._chief_of[steward])

        own = chief_of(rule.who)
        if rule.kind in ("pin", "forbid"):
            return (own == self._depot.index("chief", rule.other)) != (rule.kind == "pin")
        is_same = own == chief_of(rule.other)
        return not is_same if rule.kind == "together" else is_same and own != RESERVE

    def _aims(self, moves: Moves, teams: list[int]) -> tuple[int, int]:
        """These people's part of the number without a wish, where that is the aim, and of the objective."""
        depot, percent = self._depot, self._settings.percent
        pairs = [(steward, chief) for steward, chief in moves.items() if chief != RESERVE]
        cost = sum(
            percent * int(depot.by_chiefs.doubled[chief, steward])
            + (100 - percent) * int(depot.by_stewards.doubled[steward, chief])
            for steward, chief in pairs
        )
        if self._settings.method != "wishes":
            return 0, cost
        granted = sum(bool(depot.by_stewards.wishes(self._settings.top)[pair]) for pair in pairs)
        for chief in set(teams) - {RESERVE}:
            granted += self._wished[chief] + self._arrivals(moves, chief, self._chiefs_wishes[chief].item) > 0
        return -granted, cost


def _quotas(plan: Plan, rule: Rule) -> list[_Quota]:
    def quota(fault: str, counts: Ints, least: int) -> _Quota:
        totals = Counter[int]()
        for chief, count in zip(plan.chief_of.tolist(), counts.tolist(), strict=True):
            totals[chief] += count
        return _Quota(fault, counts.tolist(), least, totals)

    depot = plan.depot
    if rule.kind == "require":
        return [quota(f"lack {rule.who}", depot.skilled(rule.who).astype(int), rule.count)]
    if rule.kind == "limit":
        return [quota(f"have too many with {rule.who}", -depot.labelled(rule.who).astype(int), -rule.count)]
    if rule.kind == "average":
        above_low, below_high = margins(depot, rule)
        return [
            quota(f"have too {way} a mean {rule.who}", each, 0)
            for way, each in (("low", above_low), ("high", below_high))
        ]
    return []


def _limits(plan: Plan) -> dict[int, tuple[int, int]]:
    """The fewest and most stewards for each team, and for the reserve. Empty where no sizes can be met."""
    try:
        low, high = team_limits(plan.depot)
    except NoPlanError:
        return {}
    chiefs = np.flatnonzero(plan.depot.present("chief")).tolist()
    reserve = max(len(plan.roster) - int(high.sum()), 0)
    return dict(zip(chiefs, zip(low.tolist(), high.tolist(), strict=True), strict=True)) | {RESERVE: (reserve, reserve)}
