"""A seating as an integer programme: a 0-1 variable for each pair, and one pair chosen in each row."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from crewmatch.model.arrays import Ints, Mask
from crewmatch.solvers.engines.integer.constraints import Constraint, Constraints, at_most
from crewmatch.solvers.seating import Budget, Quota, Seating


@dataclass(frozen=True)
class Programme:
    """A seating as an integer programme, in which a row is a steward or a group who stay together.

    After those rows comes a stand-in for each column that wants rows. It takes no seat, and goes to its column where
    that gets none of them, which is what the aim is charged for. Otherwise it rests in the reserve. The costs and masks
    are rows by columns.
    """

    costs: tuple[Ints, ...]  # for each of the seating's aims
    allowed: Mask
    sizes: Quota
    quotas: tuple[Quota, ...]
    budgets: tuple[Budget, ...]
    apart: Ints  # two rows on each line
    wanted: Mask  # by the column, stand-ins included
    row_of: Ints  # for each steward

    def constraints(self) -> Constraints:
        """Return the constraints for sizes, quotas, wishes and budgets.

        One choice in each row, and keeping people apart, are left for the solvers to add as suits them.
        """
        return self._constraints_from(0)

    def beyond_teams(self) -> Constraints:
        """Return the constraints that are not about one team: the reserve's, and the budgets."""
        return self._constraints_from(self.allowed.shape[1] - 1)

    def kept_apart(self, pairs: Mask) -> Constraints:
        """Return the constraints for `apart` rules, in each team where these pairs would let the two meet."""
        rules, teams = np.nonzero(pairs[self.apart[:, 0], :-1] & pairs[self.apart[:, 1], :-1])
        both = (self.apart[rules] * pairs.shape[1] + teams[:, None]).ravel()
        ones = np.ones(len(rules))
        return Constraints(np.arange(len(both)) // 2, both, np.ones_like(both), -np.inf * ones, ones)

    def chosen(self, plan: Ints) -> Mask:
        """Convert a seating's plan into a mask of the pairs that it uses, stand-ins included."""
        chosen = np.zeros_like(self.allowed)
        chosen[self.row_of, plan] = True
        stand_ins = slice(self.row_of.max() + 1, None)
        chosen[stand_ins] = self.wanted[stand_ins] & ~(chosen & self.wanted).any(axis=0)
        chosen[stand_ins, -1] = ~chosen[stand_ins].any(axis=1)
        return chosen

    def plan(self, chosen: Mask) -> Ints:
        """Convert a mask of chosen pairs into a seating's plan: a column for each steward."""
        columns: Ints = chosen.argmax(axis=1)[self.row_of]
        return columns

    def _constraints_from(self, start: int) -> Constraints:
        """Return the budgets, and the constraints of the columns from `start` on."""
        columns = range(start, self.allowed.shape[1])
        in_columns = (each for quota in (self.sizes, *self.quotas) for each in self._by_column(quota, columns))
        budgets = (at_most(budget.spend, budget.most, self.allowed) for budget in self.budgets)
        return Constraints.of([*in_columns, *self._wish_constraints(columns), *budgets])

    def _by_column(self, quota: Quota, columns: range) -> Iterator[Constraint]:
        """Yield a quota's constraint for each of these columns in which it could be broken."""
        counted = np.flatnonzero(quota.counts)
        for column in columns:
            low, high = int(quota.low[column]), int(quota.high[column])
            rows = counted[self.allowed[counted, column]]
            counts = quota.counts[rows]
            low_binds, high_binds = low > counts[counts < 0].sum(), high < counts[counts > 0].sum()
            if low_binds or high_binds:
                pairs = rows * len(quota.low) + column
                yield Constraint(pairs, counts, low if low_binds else -np.inf, high if high_binds else np.inf)

    def _wish_constraints(self, columns: range) -> Iterator[Constraint]:
        """Yield, for each column that wants rows, the constraint that it gets one of them or its stand-in."""
        for column in np.intersect1d(np.flatnonzero(self.wanted.any(axis=0)), columns):
            rows = np.flatnonzero(self.wanted[:, column])
            yield Constraint(rows * self.wanted.shape[1] + column, np.ones_like(rows), 1, np.inf)


@dataclass(frozen=True)
class Task:
    """What an integer solver is given: one of a programme's costs, over some of its pairs."""

    cost: Ints
    pairs: Mask
    rules: Constraints
    first: bool = False  # whether any solution will do
    effort: float = np.inf  # at which CP-SAT gives up, in its deterministic seconds, which are the same on every run

    def constraints(self) -> Iterator[Constraint]:
        """Yield one choice in each row and then the rules, over the task's pairs numbered from 0."""
        ends = np.count_nonzero(self.pairs, axis=1).cumsum()
        for row in np.split(np.arange(ends[-1]), ends[:-1]):
            yield Constraint(row, np.ones_like(row), 1, 1)
        yield from self.rules.among(self.pairs)


@dataclass(frozen=True)
class Result:
    """An integer solver's answer: its best solution, its lower bound, and whether it finished."""

    finished: bool  # searched to the end, which with nothing `chosen` means that there is no solution
    chosen: Mask | None = None
    bound: float = -np.inf


def from_seating(seating: Seating) -> Programme:
    """Build a seating's programme, merging the stewards who stay together and adding the stand-ins."""
    row_of = _together_groups(seating)
    wanting_columns = np.flatnonzero(seating.wanted.any(axis=0))
    height = row_of.max() + 1 + len(wanting_columns)
    stand_ins = np.zeros((height, len(seating.low)), dtype=bool)
    stand_ins[np.arange(height - len(wanting_columns), height), wanting_columns] = True

    def summed(values: Ints | Mask) -> Ints:
        """Add up the stewards' values into the programme's rows."""
        sums = np.zeros((height, *values.shape[1:]), dtype=np.int64)
        np.add.at(sums, row_of, values.astype(np.int64))
        return sums

    sizes = Quota(summed(np.ones_like(row_of)), seating.low, seating.high)
    allowed = (summed(~seating.allowed) == 0) & (sizes.counts[:, None] <= sizes.high)
    allowed[sizes.counts == 0, :-1] = stand_ins[sizes.counts == 0, :-1]
    apart = np.unique(np.sort(row_of[seating.apart], axis=1), axis=0)
    # A group with two who are kept apart can only be in reserve.
    within_group = apart[:, 0] == apart[:, 1]
    allowed[apart[within_group, 0], :-1] = False
    return Programme(
        costs=tuple(
            summed(aim.cost) + (stand_ins & (aim.wanted is not None and aim.wanted.any(axis=0))) for aim in seating.aims
        ),
        allowed=allowed,
        sizes=sizes,
        quotas=tuple(Quota(summed(each.counts), each.low, each.high) for each in seating.quotas),
        budgets=tuple(Budget(summed(each.spend), each.most) for each in seating.budgets),
        apart=apart[~within_group],
        wanted=(summed(seating.wanted) > 0) | stand_ins,
        row_of=row_of,
    )


def cost_step(cost: Ints) -> int:
    """Return the least by which two plans can differ in this cost, so that a better one is better by that much."""
    return max(int(np.gcd.reduce(cost, axis=None)), 1)


def _together_groups(seating: Seating) -> Ints:
    """Return a group number for each steward, shared by those who stay together, by union-find."""
    leader = list(range(len(seating.allowed)))

    def find(steward: int) -> int:
        while leader[steward] != steward:
            leader[steward] = leader[leader[steward]]
            steward = leader[steward]
        return steward

    for one, other in seating.together.tolist():
        leader[find(other)] = find(one)
    return np.unique([find(steward) for steward in range(len(leader))], return_inverse=True)[1]
