"""The problem in bare numbers: give each row one column."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.plan import Generation


@dataclass(frozen=True)
class Aim:
    """Something to keep low: the `cost` of the chosen pairs, and 1 for each column that gets no row that it wants."""

    cost: Ints  # never negative
    wanted: Mask | None = None  # at most one of a seating's aims has this

    def total(self, columns: Ints) -> int:
        if self.wanted is None:
            return total(self.cost, columns)
        content = np.bincount(columns, self.wanted[np.arange(len(columns)), columns], self.wanted.shape[1]) > 0
        return total(self.cost, columns) + int(np.count_nonzero(self.wanted.any(axis=0) & ~content))

    @cached_property
    def counts_people(self) -> bool:
        """Whether it is a head count, such as moves, and not a sum of ranks."""
        return bool(self.cost.max(initial=0) <= 1)


@dataclass(frozen=True)
class Quota:
    """In each column, the `counts` of its rows add up to between `low` and `high`. All may be negative."""

    counts: Ints
    low: Ints
    high: Ints


@dataclass(frozen=True)
class Budget:
    """Over the whole plan, the `spend` of the chosen pairs adds up to `most` or less."""

    spend: Ints
    most: int


def _no_pairs() -> Ints:
    return np.zeros((0, 2), dtype=np.int64)


@dataclass(frozen=True)
class Seating:
    """Rows are the stewards present. Columns are the chiefs present, and last the reserve."""

    aims: tuple[Aim, ...]  # each breaks the ties of the one before
    allowed: Mask
    low: Ints
    high: Ints
    together: Ints = field(default_factory=_no_pairs)  # two rows on each line
    apart: Ints = field(default_factory=_no_pairs)  # likewise. They may share the reserve
    quotas: tuple[Quota, ...] = ()
    budgets: tuple[Budget, ...] = ()

    @property
    def is_flow(self) -> bool:
        return not (len(self.together) or len(self.apart) or self.quotas or self.budgets)

    @property
    def wanted(self) -> Mask:
        """The pairs that a column wants, by whichever aim has any."""
        return next((aim.wanted for aim in self.aims if aim.wanted is not None), np.zeros_like(self.allowed))

    def totals(self, columns: Ints) -> tuple[int, ...]:
        """By each aim, so that the lower of two such tuples is the better plan."""
        return tuple(aim.total(columns) for aim in self.aims)

    def meets_side_rules(self, columns: Ints) -> bool:
        """Whether a flow happens to meet what it could not take into account."""
        held = ((np.bincount(columns, quota.counts, len(self.low)), quota) for quota in self.quotas)
        together, apart = columns[self.together], columns[self.apart]
        return bool(
            (together[:, 0] == together[:, 1]).all()
            and ((apart[:, 0] != apart[:, 1]) | (apart[:, 0] == len(self.low) - 1)).all()
            and all(((quota.low <= counts) & (counts <= quota.high)).all() for counts, quota in held)
            and all(total(budget.spend, columns) <= budget.most for budget in self.budgets)
        )


@dataclass(frozen=True)
class Outcome:
    """What a solver found: a column for each row."""

    columns: Ints
    proved: bool
    bound: float = -np.inf  # no plan does better by the seating's first aim
    cut_short: bool = False  # by a stop or the time limit
    history: tuple[Generation, ...] = ()
    notes: tuple[str, ...] = ()


def total(cost: Ints, columns: Ints) -> int:
    return int(cost[np.arange(len(columns)), columns].sum())
