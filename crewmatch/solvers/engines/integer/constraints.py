"""Linear constraints over pairs, in the one form that every integer solver here is given."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from crewmatch.model.arrays import Floats, Ints, Mask

_MOST_USEFUL_SLACK = 10  # more than a team's constraint could have, as a rule


class Constraint(NamedTuple):
    """The `weights` of the chosen `pairs` add up to between `low` and `high`, either of which may be infinite."""

    pairs: Ints  # each as row * width + column, or after `Constraints.among` as a position among those kept
    weights: Ints
    low: float
    high: float


@dataclass(frozen=True)
class Constraints:
    """Many at once, as a sparse matrix: the first three arrays have an entry for each term, in order of owner."""

    owners: Ints
    pairs: Ints
    weights: Ints
    low: Floats
    high: Floats

    @classmethod
    def of(cls, constraints: Iterable[Constraint]) -> "Constraints":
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
        """Where each constraint's terms begin, and last where they all end."""
        return np.searchsorted(self.owners, np.arange(len(self) + 1))

    def among(self, pairs: Mask) -> "Constraints":
        """With no other pair chosen. Those kept are numbered from 0, row by row."""
        kept = pairs.ravel()[self.pairs]
        positions = np.searchsorted(np.flatnonzero(pairs), self.pairs[kept])
        return Constraints(self.owners[kept], positions, self.weights[kept], self.low, self.high)

    def met_by(self, chosen: Mask) -> bool:
        sums = np.bincount(self.owners, self.weights * chosen.ravel()[self.pairs], len(self))
        return bool(((self.low <= sums) & (sums <= self.high)).all())

    def cleaned(self, duals: Floats) -> Floats:
        """A dual that leans on an infinite limit is rounding noise, and would make a bound invalid."""
        return np.where(np.isfinite(np.where(duals > 0, self.low, self.high)), duals, 0)

    def priced(self, duals: Floats, shape: Sequence[int]) -> tuple[float, Floats]:
        """What clean duals are worth: a constant, and a discount on each pair."""
        limits = np.select([duals > 0, duals < 0], [self.low, self.high])
        discounts = np.bincount(self.pairs, duals[self.owners] * self.weights, shape[0] * shape[1])
        return float((duals * limits).sum()), discounts.astype(float, copy=False).reshape(shape)

    def within(self, duals: Floats, room: float) -> "Constraints":
        """For plans no more than `room` above the duals' bound, as each unit of slack costs its dual."""
        slack = np.floor(room / np.maximum(np.abs(duals), 1e-12))
        slack[slack > _MOST_USEFUL_SLACK] = np.inf
        low, high = self.low.copy(), self.high.copy()
        at_low, at_high = duals > 0, duals < 0
        high[at_low] = np.minimum(high[at_low], low[at_low] + slack[at_low])
        low[at_high] = np.maximum(low[at_high], high[at_high] - slack[at_high])
        return replace(self, low=low, high=high)


def at_most(spend: Ints, most: int, allowed: Mask) -> Constraint:
    """A limit on what the whole plan spends."""
    pairs = np.flatnonzero((spend != 0) & allowed)
    return Constraint(pairs, spend.ravel()[pairs], -np.inf, most)
