"""From a depot and its rules to a `Seating`, and back."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.audit import AWAY, RESERVE, Roster
from crewmatch.model.depot import Depot
from crewmatch.model.rules import Rule
from crewmatch.model.settings import Settings
from crewmatch.solvers import balance
from crewmatch.solvers.engines import flow
from crewmatch.solvers.headcount import check_skills, team_limits
from crewmatch.solvers.seating import Aim, Budget, Quota, Seating

_Cell = TypeVar("_Cell", bound=np.generic)


@dataclass(frozen=True)
class Problem:
    """What every method is given. With `previous` it is a replan: fewest moves, or at most `max_moves`."""

    depot: Depot
    settings: Settings
    previous: Roster | None = None
    max_moves: int | None = None

    @cached_property
    def stewards(self) -> Ints:
        return np.flatnonzero(self.depot.present("steward"))

    @cached_property
    def chiefs(self) -> Ints:
        return np.flatnonzero(self.depot.present("chief"))

    @cached_property
    def chief_ranks(self) -> Ints:
        """Stewards by chiefs: twice the rank that the chief gives the steward."""
        return self.of_those_present(self.depot.by_chiefs.doubled.T)

    @cached_property
    def steward_ranks(self) -> Ints:
        return self.of_those_present(self.depot.by_stewards.doubled)

    @property
    def unit(self) -> float:
        """The objective that one unit of cost stands for."""
        return gcd(self.settings.percent, 100) / 200

    @property
    def objective(self) -> Aim:
        return self.unruled.aims[0]

    @property
    def seeks_fewest_moves(self) -> bool:
        return self.previous is not None and self.max_moves is None

    @cached_property
    def unruled(self) -> Seating:
        """The seating with sizes and costs, but no rules or bans yet."""
        low, high = team_limits(self.depot)
        check_skills(self.depot, high)
        balance.check_counts(self.depot, high)
        reserve = max(len(self.stewards) - int(high.sum()), 0)
        low, high = np.append(high if reserve else low, reserve), np.append(high, reserve)
        allowed = np.tile(high > 0, (len(self.stewards), 1))
        return Seating(self.weigh(self.chief_ranks, self.steward_ranks), allowed, low, high)

    @cached_property
    def crossings(self) -> Ints:
        """A row and a column for each x in the tables."""
        return np.argwhere(self.of_those_present(self.depot.crossed_out))

    @cached_property
    def seating(self) -> Seating:
        seating = self.under(self.depot.rules_in_force, self.crossings)
        if self.max_moves is not None and self.max_moves < len(self.stewards):
            return replace(seating, budgets=(Budget(self.moves.cost, self.max_moves),))
        return replace(seating, aims=self.moves_first(*seating.aims))

    @cached_property
    def moves(self) -> Aim:
        """1 for each pair that would count as a move."""
        previous = self.previous or {}
        before = np.array([self._columns.get(previous.get(steward) or "", -1) for steward in self._rows])
        moved: Mask = (before[:, None] >= 0) & (before[:, None] != np.arange(len(self.chiefs) + 1))
        return Aim(moved.astype(np.int64))

    def changes_from(self, chief_of: Ints) -> Aim:
        """1 for each pair that a plan does not have. Unlike in `moves`, leaving the reserve counts too."""
        return Aim((chief_of[self.stewards, None] != np.append(self.chiefs, RESERVE)).astype(np.int64))

    @cached_property
    def floor(self) -> Ints | None:
        """The lowest objective under sizes, pins and bans alone. None if even those leave no plan."""
        return flow.cheapest(replace(self.seating, aims=self.unruled.aims))

    def single_cost(self) -> Ints:
        """The objective and its tie-break as one matrix. The limits on a depot's size keep its sums within 64 bits."""
        cost = self.objective.cost
        for finer in self.unruled.aims[1:]:
            cost = cost * (int(np.ptp(finer.cost, axis=1).sum()) + 1) + finer.cost
        return cost

    def moves_first(self, *aims: Aim) -> tuple[Aim, ...]:
        """The aims, behind that of fewest moves if this is such a replan."""
        return (self.moves, *aims) if self.seeks_fewest_moves else aims

    def weigh(self, by_chiefs: Ints, by_stewards: Ints) -> tuple[Aim, ...]:
        """Both sides' costs by the chief weight. At 0 or 1 the other side breaks ties."""
        percent = self.settings.percent
        common = gcd(percent, 100)

        def weighted(chiefs: int, stewards: int) -> Aim:
            cost = np.zeros((len(self.stewards), len(self.chiefs) + 1), dtype=np.int64)
            np.multiply(by_chiefs, chiefs, out=cost[:, :-1], dtype=np.int64)
            cost[:, :-1] += np.multiply(by_stewards, stewards, dtype=np.int64)
            return Aim(cost)

        weights = percent // common, (100 - percent) // common
        return (weighted(*weights),) if all(weights) else (weighted(*weights), weighted(*weights[::-1]))

    def under(self, rules: Iterable[Rule], crossings: Ints | None = None) -> Seating:
        """The seating under just these rules and crossings."""
        base = self.unruled
        allowed = base.allowed.copy()
        if crossings is not None:
            allowed[crossings[:, 0], crossings[:, 1]] = False
        columns, is_team = np.arange(len(base.low)), np.append(base.high[:-1] > 0, False)
        pairs: dict[str, list[tuple[int, int]]] = {"together": [], "apart": []}
        quotas = []
        for rule in rules:
            if rule.kind == "pin":
                allowed[self.row(rule.who)] &= columns == self.column(rule.other)
            elif rule.kind == "forbid":
                allowed[self.row(rule.who), self.column(rule.other)] = False
            elif rule.kind in pairs:
                pairs[rule.kind].append((self.row(rule.who), self.row(rule.other)))
            elif rule.kind == "require" and rule.count:
                holders = self.depot.skilled(rule.who)[self.stewards].astype(np.int64)
                quotas.append(Quota(holders, is_team * rule.count, np.full_like(base.low, len(allowed))))
            elif rule.kind in ("limit", "average"):
                quotas += balance.quotas(self.depot, rule, self.stewards, is_team)
        together, apart = (np.array(rows, dtype=np.int64).reshape(-1, 2) for rows in pairs.values())
        return replace(base, allowed=allowed, together=together, apart=apart, quotas=tuple(quotas))

    def as_rules(self, crossings: Ints) -> list[Rule]:
        """Each x as the forbid rule that it amounts to."""
        stewards, chiefs = self.stewards[crossings[:, 0]].tolist(), self.chiefs[crossings[:, 1]].tolist()
        return [
            Rule("forbid", self.depot.stewards[steward], self.depot.chiefs[chief])
            for steward, chief in zip(stewards, chiefs, strict=True)
        ]

    def row(self, steward: str) -> int:
        return self._rows[steward]

    def column(self, chief: str) -> int:
        return self._columns[chief]

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {self.depot.stewards[steward]: row for row, steward in enumerate(self.stewards.tolist())}

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {self.depot.chiefs[chief]: column for column, chief in enumerate(self.chiefs.tolist())}

    def chief_of(self, columns: Ints) -> Ints:
        """A seating's columns in the depot's own numbering."""
        chief_of = np.full(len(self.depot.stewards), AWAY)
        chief_of[self.stewards] = np.append(self.chiefs, RESERVE)[columns]
        return chief_of

    def of_those_present(self, matrix: NDArray[_Cell]) -> NDArray[_Cell]:
        return matrix[self.stewards][:, self.chiefs] if self.depot.absent else np.ascontiguousarray(matrix)
