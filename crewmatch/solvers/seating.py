"""The problem in bare numbers: give each row one column."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.plan import Generation

# OR-Tools multiplies costs by the number of nodes, and needs room above that within 64 bits.
_MOST_COST_TIMES_NODES = 2**59


@dataclass(frozen=True)
class Aim:
    """Something to keep low: the `cost` of the chosen pairs, and 1 for each column that gets no row that it wants."""

    cost: Ints  # never negative
    wanted: Mask | None = None  # at most one of a seating's aims has this

    def total(self, columns: Ints) -> int:
        if self.wanted is None:
            return total(self.cost, columns)
        content = np.unique(columns[self.wanted[np.arange(len(columns)), columns]])
        return total(self.cost, columns) + int(self.wanted.any(axis=0).sum()) - len(content)

    @cached_property
    def dearest(self) -> int:
        """The most that one row can add to the total."""
        return int(self.cost.max(initial=0)) + (self.wanted is not None)

    @cached_property
    def spread(self) -> int:
        """No two plans' totals differ by more."""
        return int(np.ptp(self.cost, axis=1).sum()) + (0 if self.wanted is None else self.cost.shape[1])

    @property
    def counts_people(self) -> bool:
        """Whether it is a head count, such as moves, and not a sum of ranks."""
        return self.dearest <= 1 + (self.wanted is not None)


@dataclass(frozen=True)
class Quota:
    """In each column, the `counts` of its rows add up to between `low` and `high`."""

    counts: Ints
    low: Ints
    high: Ints


@dataclass(frozen=True)
class Budget:
    """Over the whole plan, the `spend` of the chosen pairs adds up to `most` or less."""

    spend: Ints
    most: int


@dataclass(frozen=True)
class Seating:
    """Rows are the stewards present. Columns are the chiefs present, and last the reserve."""

    aims: tuple[Aim, ...]  # each breaks the ties of the one before
    allowed: Mask
    low: Ints
    high: Ints
    together: tuple[tuple[int, int], ...] = ()
    quotas: tuple[Quota, ...] = ()
    budgets: tuple[Budget, ...] = ()

    @property
    def is_flow(self) -> bool:
        return not (self.together or self.quotas or self.budgets)

    def totals(self, columns: Ints) -> tuple[int, ...]:
        """By each aim, so that the lower of two such tuples is the better plan."""
        return tuple(aim.total(columns) for aim in self.aims)

    def meets_side_rules(self, columns: Ints) -> bool:
        """Whether a flow happens to meet what it could not take into account."""
        held = ((np.bincount(columns, quota.counts, len(self.low)), quota) for quota in self.quotas)
        return (
            all(columns[one] == columns[other] for one, other in self.together)
            and all(((quota.low <= counts) & (counts <= quota.high)).all() for counts, quota in held)
            and all(total(budget.spend, columns) <= budget.most for budget in self.budgets)
        )


@dataclass(frozen=True)
class Outcome:
    """What a solver found: a column for each row."""

    columns: Ints
    proved: bool
    bound: float = -np.inf  # no plan does better by the seating's first aim
    history: tuple[Generation, ...] = ()
    notes: tuple[str, ...] = ()


def total(cost: Ints, columns: Ints) -> int:
    return int(cost[np.arange(len(columns)), columns].sum())


def blendable(aims: Sequence[Aim]) -> int:
    """How many of the first aims fit into one cost without overflow."""
    nodes, dearest = sum(aims[0].cost.shape) + aims[0].cost.shape[1], aims[0].dearest
    for count, finer in enumerate(aims[1:], start=1):
        dearest = dearest * (finer.spread + 1) + finer.dearest
        if dearest * nodes > _MOST_COST_TIMES_NODES:
            return count
    return len(aims)


def blend(aims: Sequence[Aim]) -> tuple[Ints, int]:
    """One cost that orders plans as the aims do, and what a column's first wanted row takes off it."""
    cost, bonus = aims[0].cost.astype(np.int64, copy=len(aims) > 1), int(aims[0].wanted is not None)
    for finer in aims[1:]:
        cost *= finer.spread + 1
        cost += finer.cost
        bonus = bonus * (finer.spread + 1) + (finer.wanted is not None)
    return cost, bonus
