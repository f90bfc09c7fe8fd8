"""The solvers' numeric input and output: a `Seating` asks for one column for each row, and an `Outcome` answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce

import numpy as np

from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.plan import Curve, Figure
from crewmatch.model.settings import AimName


@dataclass(frozen=True)
class Aim:
    """Something to keep low: the `cost` of the chosen pairs, and 1 for each column that gets no row that it wants.

    An aim with `colleagues` also counts 1 for each row that names some and is in a team with none. The exact engines
    cannot take that in, so such a seating goes to `engines/colleagues.py`.
    """

    cost: Ints  # rows by columns, never negative
    wanted: Mask | None = None  # likewise. A column wants the same rows in each of a seating's aims, or none
    figure: Figure | None = None  # None for a tie-break, or an aim whose bound nobody is told
    hopeless: int = 0  # chiefs whose wishes are all absent. The figure counts them in every plan, and the totals do not
    colleagues: Ints | None = None  # on each line, a row and another that it names

    def total(self, columns: Ints) -> int:
        """Return the aim's value for one plan, given as a column for each row."""
        return int(self.totals(columns[None])[0])

    def totals(self, plans: Ints) -> Ints:
        """Return the total for each of some plans, given as plans by rows."""
        rows = np.arange(plans.shape[1])
        totals: Ints = self.cost[rows, plans].sum(axis=1, dtype=np.int64)
        if self.wanted is not None:
            content = np.zeros((len(plans), self.wanted.shape[1]), dtype=bool)
            granted = self.wanted[rows, plans]
            content[np.nonzero(granted)[0], plans[granted]] = True
            totals += np.count_nonzero(self.wanted.any(axis=0)) - np.count_nonzero(content, axis=1)
        if self.colleagues is not None:
            is_with_one = with_colleague(plans, self.colleagues) & (plans < self.cost.shape[1] - 1)
            totals += len(np.unique(self.colleagues[:, 0])) - np.count_nonzero(is_with_one, axis=1)
        return totals

    @cached_property
    def counts_people(self) -> bool:
        """Whether it is a head count, such as moves, and not a sum of ranks."""
        return bool(self.cost.max(initial=0) <= 1)


@dataclass(frozen=True)
class Quota:
    """A rule within each column: the `counts` of its rows add up to between `low` and `high`.

    `counts` has an entry for each row, and the limits one for each column. All may be negative.
    """

    counts: Ints
    low: Ints
    high: Ints


@dataclass(frozen=True)
class Budget:
    """A rule over the whole plan: the `spend` of the chosen pairs adds up to `most` or less."""

    spend: Ints  # rows by columns
    most: int


def _no_pairs() -> Ints:
    return np.zeros((0, 2), dtype=np.int64)


@dataclass(frozen=True)
class Seating:
    """The assignment problem in numbers: the aims, the allowed pairs, each column's sizes and the side rules.

    Rows are the stewards present. Columns are the chiefs present, and last the reserve.
    """

    aims: tuple[Aim, ...]  # each breaks the ties of the one before
    allowed: Mask  # rows by columns
    low: Ints  # for each column, the fewest rows that it takes
    high: Ints  # and the most
    together: Ints = field(default_factory=_no_pairs)  # two rows on each line
    apart: Ints = field(default_factory=_no_pairs)  # likewise. They may share the reserve
    quotas: tuple[Quota, ...] = ()
    budgets: tuple[Budget, ...] = ()

    @property
    def is_flow(self) -> bool:
        """Whether sizes, pins and bans are its only rules, so that a min-cost flow solves it."""
        return not (len(self.together) or len(self.apart) or self.quotas or self.budgets)

    @property
    def has_average(self) -> bool:
        """Whether any quota has counts below 0, as only an `average` rule does."""
        return any(quota.counts.min() < 0 for quota in self.quotas)

    @property
    def wanted(self) -> Mask:
        """The pairs that a column wants, by any of the aims."""
        masks = (aim.wanted for aim in self.aims if aim.wanted is not None)
        return reduce(np.logical_or, masks, np.zeros_like(self.allowed))

    @property
    def without_colleagues(self) -> "Seating":
        """The seating with only the aims that the exact engines can take."""
        return replace(self, aims=tuple(aim for aim in self.aims if aim.colleagues is None))

    def totals(self, columns: Ints) -> tuple[int, ...]:
        """Return a plan's total by each aim, so that the lower of two such tuples is the better plan."""
        return tuple(aim.total(columns) for aim in self.aims)

    def bounds_from(self, relaxed: Ints, columns: Ints) -> dict[Figure, float]:
        """Return lower bounds on the aims of the plan `columns`, from `relaxed`, the best plan under fewer rules.

        It says nothing about the aims after the first by which it is the better of the two, nor about colleagues, which
        `relaxed` must have been chosen without.
        """
        bounds: dict[Figure, float] = {}
        for aim in self.without_colleagues.aims:
            least, reached = aim.total(relaxed), aim.total(columns)
            if aim.figure:
                bounds[aim.figure] = least
            if least < reached:
                break
        return bounds

    def meets_side_rules(self, columns: Ints) -> bool:
        """Whether a plan keeps the rules that a flow cannot take into account: pairs, quotas and budgets."""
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
    # In the aims' own units: the least that a plan can have, if it is as good as this one by the aims before.
    bounds: Mapping[Figure, float] = field(default_factory=dict)
    cut_short: bool = False  # by a stop or the time limit, unless it `gave_up`
    gave_up: bool = False  # with time left, as a native solver ran into numerical trouble
    curve: Curve = field(default_factory=Curve)
    aim: AimName = "total"
    notes: tuple[str, ...] = ()


def with_colleague(plans: Ints, colleagues: Ints) -> Mask:
    """Mark the rows that share a column with a row that they name. It is plans by rows, like `plans`."""
    plan, line = np.nonzero(plans[:, colleagues[:, 0]] == plans[:, colleagues[:, 1]])
    marked = np.zeros(plans.shape, dtype=bool)
    marked[plan, colleagues[line, 0]] = True
    return marked


def total(cost: Ints, columns: Ints) -> int:
    """Add up the `cost` of each row in its column."""
    return int(cost[np.arange(len(columns)), columns].sum())
