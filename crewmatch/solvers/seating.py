"""The problem in bare numbers: give each row one column."""

from dataclasses import dataclass

import numpy as np

from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.plan import Generation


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

    costs: tuple[Ints, ...]  # each breaks the ties of the one before
    allowed: Mask
    low: Ints
    high: Ints
    together: tuple[tuple[int, int], ...] = ()
    quotas: tuple[Quota, ...] = ()
    budgets: tuple[Budget, ...] = ()

    @property
    def is_flow(self) -> bool:
        return not (self.together or self.quotas or self.budgets)

    def meets_side_rules(self, columns: Ints) -> bool:
        """Whether a flow happens to meet what it could not take into account."""
        held = ((np.bincount(columns, quota.counts, len(self.low)), quota) for quota in self.quotas)
        return (
            all(columns[one] == columns[other] for one, other in self.together)
            and all(((quota.low <= counts) & (counts <= quota.high)).all() for counts, quota in held)
            and all(total(budget.spend, columns) <= budget.most for budget in self.budgets)
        )

    def single_cost(self) -> Ints:
        """One matrix that orders plans as `costs` does.

        Tie-breaks that would overflow OR-Tools' 64-bit prices are left out. That takes
        thousands of people and a chief weight of 0 or 1.
        """
        cost = self.costs[0]
        for finer in self.costs[1:]:
            scale = int(np.ptp(finer, axis=1).sum()) + 1
            if (int(cost.max(initial=0)) + 1) * scale * sum(cost.shape) > 2**59:
                break
            cost = cost * scale + finer
        return cost


@dataclass(frozen=True)
class Outcome:
    """What a solver found: a column for each row."""

    columns: Ints
    proved: bool
    bounds: tuple[float, ...] = ()  # for the first of `Seating.costs`, as far as the solver got
    history: tuple[Generation, ...] = ()
    notes: tuple[str, ...] = ()


def total(cost: Ints, columns: Ints) -> int:
    return int(cost[np.arange(len(columns)), columns].sum())


def lowest_in_rows(values: Floats, count: int) -> Mask:
    """Mark the `count` lowest finite values of each row."""
    count = min(count, values.shape[1])
    marked = np.zeros(values.shape, dtype=bool)
    np.put_along_axis(marked, np.argpartition(values, count - 1, axis=1)[:, :count], True, axis=1)
    return marked & np.isfinite(values)


def promising(cost: Ints, allowed: Mask, count: int) -> Mask:
    """About `count` pairs for each row that are cheap for the two people in them, and all the reserve."""
    # Taking out each person's mean stops everyone from picking the same few favourites.
    relative = cost.astype(np.float32)
    relative -= relative.mean(axis=0)
    relative -= relative.mean(axis=1, keepdims=True)
    relative += np.random.default_rng(0).random(cost.shape, dtype=np.float32) * relative[::7].std() / 4
    relative[~allowed] = np.inf
    rows, columns = cost.shape
    pairs = lowest_in_rows(relative, count)
    pairs |= lowest_in_rows(np.ascontiguousarray(relative.T), count * -(-rows // columns)).T
    pairs[:, -1] = allowed[:, -1]
    return pairs
