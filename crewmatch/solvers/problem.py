"""`Problem` converts a depot and its rules to a numeric `Seating`, and a solution back to the depot's numbering."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd
from typing import TypeVar, assert_never

import numpy as np
from numpy.typing import NDArray

from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.audit import AWAY, RESERVE, Roster
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Figure
from crewmatch.model.rules import Rule, Side
from crewmatch.model.settings import AimName, Settings
from crewmatch.solvers import quotas
from crewmatch.solvers.engines import flow
from crewmatch.solvers.headcount import team_limits
from crewmatch.solvers.seating import Aim, Budget, Quota, Seating

_Cell = TypeVar("_Cell", bound=np.generic)


@dataclass(frozen=True)
class Problem:
    """A depot and settings to solve, with the arrays that the methods derive from them.

    With `previous` it is a replan: fewest moves, or at most `max_moves`.
    """

    depot: Depot
    settings: Settings
    previous: Roster | None = None
    max_moves: int | None = None

    @cached_property
    def stewards(self) -> Ints:
        """The depot's index of each steward present, one for each row."""
        return np.flatnonzero(self.depot.present("steward"))

    @cached_property
    def chiefs(self) -> Ints:
        """The depot's index of each chief present, one for each column but the reserve."""
        return np.flatnonzero(self.depot.present("chief"))

    @cached_property
    def chief_ranks(self) -> Ints:
        """Twice the rank that each chief gives each steward, as stewards by chiefs."""
        return self.of_those_present(self.depot.by_chiefs.doubled.T)

    @cached_property
    def steward_ranks(self) -> Ints:
        """Twice the rank that each steward gives each chief, as stewards by chiefs."""
        return self.of_those_present(self.depot.by_stewards.doubled)

    @property
    def unit(self) -> float:
        """The factor that converts the solvers' whole-number cost into the objective that users see."""
        return gcd(self.settings.percent, 100) / 200

    @property
    def objective(self) -> Aim:
        """The aim of the lowest weighted rank total."""
        return self.unruled.aims[0]

    @property
    def seeks_fewest_moves(self) -> bool:
        """Whether this is a replan with no limit on moves, whose first aim is then the fewest."""
        return self.previous is not None and self.max_moves is None

    @cached_property
    def unruled(self) -> Seating:
        """The seating with sizes and costs, but no rules or bans yet."""
        low, high = team_limits(self.depot)
        quotas.check_counts(self.depot, low, high)
        reserve = max(len(self.stewards) - int(high.sum()), 0)
        low, high = np.append(high if reserve else low, reserve), np.append(high, reserve)
        allowed = np.tile(high > 0, (len(self.stewards), 1))
        objective, *tie_break = self.weigh(self.chief_ranks, self.steward_ranks)
        return Seating((replace(objective, figure="objective"), *tie_break), allowed, low, high)

    @cached_property
    def x_marks(self) -> Ints:
        """The pairs that someone marked with an x, as one (row, column) on each line."""
        return np.argwhere(self.of_those_present(self.depot.banned_pairs))

    @cached_property
    def seating(self) -> Seating:
        """The seating under all rules, whose aim is the objective, after the moves if they are to be fewest."""
        seating = self.under(self.depot.rules_in_force, self.x_marks)
        if self.max_moves is not None and self.max_moves < len(self.stewards):
            return replace(seating, budgets=(Budget(self.moves.cost, self.max_moves),))
        return replace(seating, aims=self.moves_first(*seating.aims))

    def seating_for(self, aim: AimName) -> Seating:
        """Return the seating under all rules, with the aims of `best` or those of `wishes`."""
        return replace(self.seating, aims=self.moves_first(*self.head_counts(aim), *self.unruled.aims))

    def head_counts(self, aim: AimName) -> tuple[Aim, ...]:
        """Return the aims that come between the moves and the objective, in the order of `Plan.aim_figures`."""
        return (*self.wish_aims, *self.colleague_aims) if aim == "wishes" else ()

    @cached_property
    def wish_aims(self) -> tuple[Aim, ...]:
        """The aims that count people without a wish: everyone, and where they apply chiefs and those with priority."""
        depot, counts = self.depot, [self.without_wish]
        if depot.has_colleagues_or_priority:
            counts.append(self._without_wish_among("chiefs_without_wish", lambda who: who[0] == "chief"))
        if depot.with_priority:
            counts.append(self._without_wish_among("priority_without_wish", depot.with_priority.__contains__))
        return tuple(counts)

    @cached_property
    def without_wish(self) -> Aim:
        """The aim that counts the people without a wish."""
        return self._without_wish_among("without_wish", lambda _: True)

    def _without_wish_among(self, figure: Figure, counts: Callable[[tuple[Side, str]], bool]) -> Aim:
        """Return the aim that counts those without a wish, among the people for whose side and name `counts` holds."""
        depot, top = self.depot, self.settings.top
        stewards = np.array([counts(("steward", name)) for name in self._rows], dtype=bool)
        chiefs = np.array([counts(("chief", name)) for name in self._columns], dtype=bool)
        reserve = (0, 0), (0, 1)
        granted = np.pad(self.of_those_present(depot.by_stewards.wishes(top)), reserve)
        missed = (stewards & depot.by_stewards.answered[self.stewards])[:, None] & ~granted
        wanted = self.of_those_present(depot.by_chiefs.wishes(top).T) & chiefs
        hopeless = np.count_nonzero(chiefs & depot.by_chiefs.answered[self.chiefs] & ~wanted.any(axis=0))
        return Aim(missed.astype(np.int8), np.pad(wanted, reserve), figure, int(hopeless))

    @cached_property
    def colleague_aims(self) -> tuple[Aim, ...]:
        """The one aim that counts stewards who named colleagues and are with none, or () if nobody named any."""
        if not self.depot.colleagues:
            return ()
        rows = self._rows
        named = {rows[name]: each for name, each in self.depot.colleagues.items() if name in rows}
        pairs = [(row, rows[name]) for row, each in named.items() for name in each if name in rows]
        cost = np.zeros(self.unruled.allowed.shape, dtype=np.int8)
        cost[sorted(named.keys() - {row for row, _ in pairs})] = 1  # all whom they named are absent
        return (Aim(cost, figure="without_colleague", colleagues=np.array(pairs, dtype=np.int64).reshape(-1, 2)),)

    @cached_property
    def hopeless_chiefs(self) -> int:
        """The number of chiefs whose wishes are all absent, and who so are without a wish in every plan."""
        return self.without_wish.hopeless if self.depot.absent else 0  # which spares building the aim

    @cached_property
    def moves(self) -> Aim:
        """The aim that counts moves: it costs 1 for each pair that takes a steward from their previous chief."""
        previous = self.previous or {}
        before = np.array([self._columns.get(previous.get(steward) or "", -1) for steward in self._rows])
        moved: Mask = (before[:, None] >= 0) & (before[:, None] != np.arange(len(self.chiefs) + 1))
        return Aim(moved.astype(np.int64), figure="moves")

    def changes_from(self, chief_of: Ints) -> Aim:
        """Return the aim that counts the stewards who are placed otherwise than in `chief_of`.

        Unlike in `moves`, leaving the reserve counts too.
        """
        return Aim((chief_of[self.stewards, None] != np.append(self.chiefs, RESERVE)).astype(np.int64))

    @cached_property
    def floor(self) -> Ints | None:
        """The plan with the lowest objective under sizes, pins and bans alone. None if even those leave no plan."""
        return flow.cheapest(replace(self.seating, aims=self.unruled.aims))

    @cached_property
    def floor_without_wish(self) -> int:
        """The least of `without_wish` under sizes, pins and bans alone, for a problem that has a plan."""
        columns = flow.cheapest(replace(self.seating, aims=(self.without_wish,)))
        assert columns is not None
        return self.without_wish.total(columns)

    def single_cost(self) -> Ints:
        """Return the objective and its tie-break as one matrix of rows by columns.

        The limits on a depot's size keep its sums within 64 bits.
        """
        cost = self.objective.cost
        for finer in self.unruled.aims[1:]:
            cost = cost * (int(np.ptp(finer.cost, axis=1).sum()) + 1) + finer.cost
        return cost

    def moves_first(self, *aims: Aim) -> tuple[Aim, ...]:
        """Return the aims, preceded by the number of moves if this replan seeks the fewest."""
        return (self.moves, *aims) if self.seeks_fewest_moves else aims

    def weigh(self, by_chiefs: Ints, by_stewards: Ints) -> tuple[Aim, ...]:
        """Return the aim that adds both sides' costs by the chief weight, and at 0 or 1 a tie-break by the other side.

        Both arrays are stewards by chiefs. The reserve costs nothing.
        """
        percent = self.settings.percent
        common = gcd(percent, 100)

        def weighted(chiefs: int, stewards: int) -> Aim:
            """Return the aim with these weights on the chiefs' and the stewards' costs."""
            cost = np.zeros((len(self.stewards), len(self.chiefs) + 1), dtype=np.int64)
            np.multiply(by_chiefs, chiefs, out=cost[:, :-1], dtype=np.int64)
            cost[:, :-1] += np.multiply(by_stewards, stewards, dtype=np.int64)
            return Aim(cost)

        weights = percent // common, (100 - percent) // common
        return (weighted(*weights),) if all(weights) else (weighted(*weights), weighted(*weights[::-1]))

    def under(self, rules: Iterable[Rule], x_marks: Ints | None = None) -> Seating:
        """Return the seating under just these rules and x marks."""
        base = self.unruled
        allowed = base.allowed.copy()
        if x_marks is not None:
            allowed[x_marks[:, 0], x_marks[:, 1]] = False
        columns, is_team = np.arange(len(base.low)), np.append(base.high[:-1] > 0, False)
        pairs: dict[str, list[tuple[int, int]]] = {"together": [], "apart": []}
        in_teams: list[Quota] = []
        for rule in rules:
            match rule.kind:
                case "pin":
                    allowed[self.row(rule.who)] &= columns == self.column(rule.other)
                case "forbid":
                    allowed[self.row(rule.who), self.column(rule.other)] = False
                case "together" | "apart":
                    pairs[rule.kind].append((self.row(rule.who), self.row(rule.other)))
                case "require":
                    in_teams += quotas.require_quotas(self.depot, rule, self.stewards, is_team)
                case "limit":
                    in_teams.append(quotas.limit_quota(self.depot, rule, self.stewards, is_team))
                case "average":
                    in_teams += quotas.average_quotas(self.depot, rule, self.stewards, is_team)
                case "absent":
                    pass  # those who are absent have no row or column
                case "priority":
                    pass  # it is an aim
                case _:
                    assert_never(rule.kind)
        together, apart = (np.array(rows, dtype=np.int64).reshape(-1, 2) for rows in pairs.values())
        return replace(base, allowed=allowed, together=together, apart=apart, quotas=tuple(in_teams))

    def as_rules(self, x_marks: Ints) -> list[Rule]:
        """Convert x marks, each a (row, column), into `forbid` rules."""
        stewards, chiefs = self.stewards[x_marks[:, 0]].tolist(), self.chiefs[x_marks[:, 1]].tolist()
        return [
            Rule("forbid", self.depot.stewards[steward], self.depot.chiefs[chief])
            for steward, chief in zip(stewards, chiefs, strict=True)
        ]

    def row(self, steward: str) -> int:
        """Return the seating's row of a steward who is present."""
        return self._rows[steward]

    def column(self, chief: str) -> int:
        """Return the seating's column of a chief who is present."""
        return self._columns[chief]

    @cached_property
    def _rows(self) -> dict[str, int]:
        """Each present steward's row, by name."""
        return {self.depot.stewards[steward]: row for row, steward in enumerate(self.stewards.tolist())}

    @cached_property
    def _columns(self) -> dict[str, int]:
        """Each present chief's column, by name."""
        return {self.depot.chiefs[chief]: column for column, chief in enumerate(self.chiefs.tolist())}

    def chief_of(self, columns: Ints) -> Ints:
        """Convert a column for each row into a chief's index, `RESERVE` or `AWAY` for each of the depot's stewards."""
        chief_of = np.full(len(self.depot.stewards), AWAY)
        chief_of[self.stewards] = np.append(self.chiefs, RESERVE)[columns]
        return chief_of

    def of_those_present(self, matrix: NDArray[_Cell]) -> NDArray[_Cell]:
        """Cut a matrix of all stewards by all chiefs down to those present."""
        return matrix[self.stewards][:, self.chiefs] if self.depot.absent else np.ascontiguousarray(matrix)
