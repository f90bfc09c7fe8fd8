"""Linear constraints over pairs, in the one form that every integer solver here is given."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from crewmatch.model.arrays import Floats, Ints, Mask

_MOST_USEFUL_SLACK = 10  # more than a team's constraint could have, as a rule
_LEAST_DUAL = 1e-12  # to divide by in place of 0


class Constraint(NamedTuple):
    """One linear constraint: the `weights` of the chosen `pairs` add up to between `low` and `high`.

    Either limit may be infinite.
    """

    pairs: Ints  # each as row * width + column, or after `Constraints.among` as a position among those kept
    weights: Ints
    low: float
    high: float


@dataclass(frozen=True)
class Constraints:
    """Many linear constraints as one sparse matrix.

    The first three arrays have an entry for each term, in order of owner, which is the term's constraint. `low` and
    `high` have one for each constraint.
    """

    owners: Ints
    pairs: Ints
    weights: Ints
    low: Floats
    high: Floats

    @classmethod
    def of(cls, constraints: Iterable[Constraint]) -> "Constraints":
        """Pack single constraints into one matrix."""
        listed, nothing = list(constraints), np.zeros(0, dtype=np.int32)
        return cls(
            np.repeat(np.arange(len(listed), dtype=np.int32), [len(each.pairs) for each in listed]),
            np.concatenate([nothing, *(each.pairs for each in listed)], dtype=np.int32),
            np.concatenate([nothing, *(each.weights for each in listed)]),
            np.array([each.low for each in listed], dtype=float),
            np.array([each.high for each in listed], dtype=float),
        )

    def __len__(self) -> int:
        return len(self.low)

    def __add__(self, more: "Constraints") -> "Constraints":
        return Constraints(
            np.append(self.owners, more.owners + len(self)),
            np.append(self.pairs, more.pairs),
            np.append(self.weights, more.weights),
            np.append(self.low, more.low),
            np.append(self.high, more.high),
        )

    def __iter__(self) -> Iterator[Constraint]:
        starts = self.starts().tolist()
        for start, end, low, high in zip(starts[:-1], starts[1:], self.low.tolist(), self.high.tolist(), strict=True):
            yield Constraint(self.pairs[start:end], self.weights[start:end], low, high)

    def starts(self) -> Ints:
        """Return where each constraint's terms begin, and last where they all end."""
        return np.searchsorted(self.owners, np.arange(len(self) + 1))

    def among(self, pairs: Mask) -> "Constraints":
        """Return the constraints over only these `pairs`, which are renumbered from 0, row by row."""
        kept = pairs.ravel()[self.pairs]
        positions = np.searchsorted(np.flatnonzero(pairs), self.pairs[kept])
        return Constraints(self.owners[kept], positions, self.weights[kept], self.low, self.high)

    def met_by(self, chosen: Mask) -> bool:
        """Whether the `chosen` pairs, rows by columns, meet every constraint."""
        sums = np.bincount(self.owners, self.weights * chosen.ravel()[self.pairs], len(self))
        return bool(((self.low <= sums) & (sums <= self.high)).all())

    def cleaned(self, duals: Floats) -> Floats:
        """Return the duals with 0 for any that belongs to an infinite limit.

        Such a dual is rounding noise, and would make a bound invalid.
        """
        return np.where(np.isfinite(np.where(duals > 0, self.low, self.high)), duals, 0)

    def priced(self, duals: Floats, shape: Sequence[int]) -> tuple[float, Floats]:
        """Return the Lagrangian terms of cleaned duals: a constant, and a discount on each pair as rows by columns."""
        limits = np.select([duals > 0, duals < 0], [self.low, self.high])
        discounts = np.bincount(self.pairs, duals[self.owners] * self.weights, shape[0] * shape[1])
        return float((duals * limits).sum()), discounts.astype(float, copy=False).reshape(shape)

    def within(self, duals: Floats, room: float) -> "Constraints":
        """Return the constraints tightened for plans no more than `room` above the duals' bound.

        Each unit of slack costs its dual, so such a plan can afford only so much.
        """
        slack = np.floor(room / np.maximum(np.abs(duals), _LEAST_DUAL))
        slack[slack > _MOST_USEFUL_SLACK] = np.inf
        low, high = self.low.copy(), self.high.copy()
        at_low, at_high = duals > 0, duals < 0
        high[at_low] = np.minimum(high[at_low], low[at_low] + slack[at_low])
        low[at_high] = np.maximum(low[at_high], high[at_high] - slack[at_high])
        return replace(self, low=low, high=high)


def at_most(spend: Ints, most: int, allowed: Mask) -> Constraint:
    """Return the constraint that the chosen pairs' `spend`, rows by columns, adds up to `most` or less."""
    pairs = np.flatnonzero((spend != 0) & allowed)
    return Constraint(pairs, spend.ravel()[pairs], -np.inf, most)
