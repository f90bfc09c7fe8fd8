"""Judges what one move or swap would do to a plan, quickly enough to judge all of a steward's at once."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, assert_never

import numpy as np

from crewmatch.languages import LazyText, tr, tr_lazy
from crewmatch.model.arrays import Ints
from crewmatch.model.audit import RESERVE
from crewmatch.model.errors import NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Rule
from crewmatch.solvers.headcount import team_limits
from crewmatch.solvers.quotas import margins

Moves = Mapping[int, int]  # the new chief, or RESERVE, by steward
Verdict = Literal["better", "same", "worse", "against"]


@dataclass(frozen=True)
class Effect:
    """Whether a move or swap makes a plan better, worse or the same, or goes against a rule."""

    kind: Verdict
    fault: str = ""  # in words, one rule or size that it would break
    breaks_size: bool = False  # whether that fault is one of size


class _Fault(NamedTuple):
    """A broken rule or team size."""

    message: str
    is_of_size: bool = False


@dataclass(frozen=True)
class _Quota:
    """A rule in numbers: in every team, the `counts` of its stewards add up to `least` or more."""

    fault: LazyText
    subject: str  # the skill, label or column
    counts: list[int]
    least: int
    totals: Counter[int]  # in the plan, by team


class MoveJudge:
    """Judges moves and swaps in one plan, by looking only at the people and teams that they touch.

    Better and worse are by the plan's aims, in their order. Mending a broken rule is better whatever it costs. The
    audit still checks any change that is made.
    """

    def __init__(self, plan: Plan) -> None:
        depot = self._depot = plan.depot
        self._settings, self._chief_of = plan.settings, plan.chief_of.tolist()
        self._limits = _size_limits(plan)
        self._aims = list(plan.aim_figures)
        self._members: dict[int, list[int]] = defaultdict(list)
        for steward, chief in enumerate(self._chief_of):
            self._members[chief].append(steward)
        placed = np.flatnonzero(plan.chief_of >= 0)
        self._chiefs_wishes = depot.by_chiefs.wishes(plan.settings.top)
        self._wishes_granted_to_chief = Counter(
            plan.chief_of[placed][self._chiefs_wishes[plan.chief_of[placed], placed]].tolist()
        )
        self._rules_by_steward: dict[int, list[Rule]] = defaultdict(list)
        self._quotas = [quota for rule in depot.rules_in_force for quota in _quotas(plan, rule)]
        for rule in depot.rules_in_force:
            for side, name in rule.people:
                if side == "steward":
                    self._rules_by_steward[depot.index(side, name)].append(rule)

    def move(self, steward: int, chief: int) -> Effect:
        """Judge moving a steward to this chief, or to the RESERVE."""
        return self._effect({steward: chief})

    def swap(self, one: int, other: int) -> Effect:
        """Judge two stewards changing places."""
        return self._effect({one: self._chief_of[other], other: self._chief_of[one]})

    def _effect(self, moves: Moves) -> Effect:
        """Compare the faults and aims of the teams concerned, before and after the moves."""
        staying = {steward: self._chief_of[steward] for steward in moves}
        teams = sorted({*moves.values(), *staying.values()}, reverse=True)
        before, after = (self._faults(each, teams) for each in (staying, moves))
        if broken := after - before:
            first = next(iter(broken))
            return Effect("against", first.message, first.is_of_size)
        was, now = (
            (faults.total(), *self._aim_totals(each, teams)) for faults, each in ((before, staying), (after, moves))
        )
        return Effect("better" if now < was else "same" if now == was else "worse")

    def _net_change(self, moves: Moves, team: int, counts: Callable[[int], int] = lambda _: 1) -> int:
        """Return a team's arrivals minus its departures, each weighed by `counts`."""
        return sum(((new == team) - (self._chief_of[who] == team)) * counts(who) for who, new in moves.items())

    def _faults(self, moves: Moves, teams: list[int]) -> Counter[_Fault]:
        """Return by how much each rule or size is broken after the moves, for these stewards and teams."""
        depot, faults = self._depot, Counter[_Fault]()
        for steward, chief in moves.items():
            if chief != RESERVE and depot.banned_pairs[steward, chief]:
                crossed = tr(
                    "{steward} and {chief} are ruled out with an x",
                    steward=depot.stewards[steward],
                    chief=depot.chiefs[chief],
                )
                faults[_Fault(crossed)] = 1
            faults.update(
                {_Fault(str(rule)): 1 for rule in self._rules_by_steward[steward] if self._breaks(rule, moves)}
            )
        for team in teams:
            if team not in self._limits:
                continue
            low, high = self._limits[team]
            heads = len(self._members[team]) + self._net_change(moves, team)
            if not low <= heads <= high:
                faults[self._size_fault(team, is_too_large=heads > high)] = max(heads - high, low - heads)
            for quota in self._quotas if high and team != RESERVE else ():
                total = quota.totals[team] + self._net_change(moves, team, quota.counts.__getitem__)
                if total < quota.least:
                    message = quota.fault.format(chief=depot.chiefs[team], subject=quota.subject)
                    faults[_Fault(message)] += quota.least - total
        return faults

    def _size_fault(self, team: int, is_too_large: bool) -> _Fault:
        """Return the fault of a team, or the reserve, that would be too large or too small."""
        if team == RESERVE:
            message = tr("The reserve would be too large") if is_too_large else tr("The reserve would be too small")
        elif is_too_large:
            message = tr("{chief}'s team would be too large", chief=self._depot.chiefs[team])
        else:
            message = tr("{chief}'s team would be too small", chief=self._depot.chiefs[team])
        return _Fault(message, is_of_size=True)

    def _breaks(self, rule: Rule, moves: Moves) -> bool:
        """Whether a rule that names stewards is broken after the moves."""

        def chief_of(name: str) -> int:
            steward = self._depot.index("steward", name)
            return moves.get(steward, self._chief_of[steward])

        match rule.kind:
            case "pin":
                return chief_of(rule.who) != self._depot.index("chief", rule.other)
            case "forbid":
                return chief_of(rule.who) == self._depot.index("chief", rule.other)
            case "together":
                return chief_of(rule.who) != chief_of(rule.other)
            case "apart":
                return chief_of(rule.who) == chief_of(rule.other) != RESERVE
            case "absent" | "priority" | "require" | "limit" | "average":
                return False  # the absent are never moved, and the others are judged as quotas
            case _:
                assert_never(rule.kind)

    def _aim_totals(self, moves: Moves, teams: list[int]) -> list[int]:
        """Return the part that these people and teams have in each of the plan's aims, in order. Lower is better."""
        depot, percent = self._depot, self._settings.percent
        pairs = [(steward, chief) for steward, chief in moves.items() if chief != RESERVE]
        cost = sum(
            percent * int(depot.by_chiefs.doubled[chief, steward])
            + (100 - percent) * int(depot.by_stewards.doubled[steward, chief])
            for steward, chief in pairs
        )
        if self._aims == ["objective"]:
            return [cost]
        wishes, granted = depot.by_stewards.wishes(self._settings.top), self._wishes_granted_to_chief
        stewards = [("steward", depot.stewards[steward]) for steward, chief in pairs if wishes[steward, chief]]
        chiefs = [
            ("chief", depot.chiefs[chief])
            for chief in set(teams) - {RESERVE}
            if granted[chief] + self._net_change(moves, chief, self._chiefs_wishes[chief].item) > 0
        ]
        totals = {
            "without_wish": -len(stewards) - len(chiefs),
            "chiefs_without_wish": -len(chiefs),
            "priority_without_wish": -sum(who in depot.with_priority for who in (*stewards, *chiefs)),
            "without_colleague": -sum(self._with_colleague(moves, team) for team in teams) if depot.colleagues else 0,
            "objective": cost,
        }
        return [totals[aim] for aim in self._aims]

    def _with_colleague(self, moves: Moves, team: int) -> int:
        """Count the stewards of one team who have a colleague in it after the moves. The reserve is no team."""
        if team == RESERVE:
            return 0
        members = (who for who in {*self._members[team], *moves} if moves.get(who, team) == team)
        names = {self._depot.stewards[who] for who in members}
        return sum(not names.isdisjoint(self._depot.colleagues.get(name, ())) for name in names)


def _quotas(plan: Plan, rule: Rule) -> list[_Quota]:
    """Return the quotas that a rule sets on every team. Rules that name people set none."""

    def quota(fault: LazyText, counts: Ints, least: int) -> _Quota:
        """Build a quota, with each team's total in the plan."""
        totals = Counter[int]()
        for chief, count in zip(plan.chief_of.tolist(), counts.tolist(), strict=True):
            totals[chief] += count
        return _Quota(fault, rule.who, counts.tolist(), least, totals)

    depot = plan.depot
    match rule.kind:
        case "require":
            return [
                quota(tr_lazy("{chief}'s team would lack {subject}"), depot.skilled(rule.who).astype(int), rule.count)
            ]
        case "limit":
            return [
                quota(
                    tr_lazy("{chief}'s team would have too many with {subject}"),
                    -depot.labelled(rule.who).astype(int),
                    -rule.count,
                )
            ]
        case "average":
            above_low, below_high = margins(depot, rule)
            return [
                quota(tr_lazy("{chief}'s team would have too low a mean {subject}"), above_low, 0),
                quota(tr_lazy("{chief}'s team would have too high a mean {subject}"), below_high, 0),
            ]
        case "pin" | "forbid" | "together" | "apart" | "absent" | "priority":
            return []
        case _:
            assert_never(rule.kind)


def _size_limits(plan: Plan) -> dict[int, tuple[int, int]]:
    """Return the fewest and most stewards for each team and the reserve, or nothing if no sizes can be met."""
    try:
        low, high = team_limits(plan.depot)
    except NoPlanError:
        return {}
    chiefs = np.flatnonzero(plan.depot.present("chief")).tolist()
    reserve = max(len(plan.roster) - int(high.sum()), 0)
    return dict(zip(chiefs, zip(low.tolist(), high.tolist(), strict=True), strict=True)) | {RESERVE: (reserve, reserve)}
