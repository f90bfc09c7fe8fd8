"""How the local search's prices change as it goes on: noise fades, and broken rules get dearer.

All figures are in the tariff's units, where a missed wish costs 1. They were tuned on made-up depots like those of
`benchmarks/real_depots.py`, and the results change little within a factor of 1.5 of each.
"""

import numpy as np
from numpy.random import Generator

from crewmatch.model.arrays import Floats, Mask
from crewmatch.solvers.engines.local.pricing import Prices, Tariff

_NOISE = (0.25, 0.006)  # on each pair's cost, at the start and near the end
_PENALTY = (0.9, 2.0)  # for a broken rule, likewise
_QUIET_FROM = 0.93  # of the way. From here on there is no noise, so that the later aims are met in earnest
_SURCHARGE = 1.25  # times the penalty, each time that a team is seen to break a rule
_FORGIVENESS = 0.97  # the power to which surcharges are raised each time, so that they fade
_MOST_SURCHARGE = 1e6  # which keeps prices finite where a rule cannot be kept


class Cooling:
    """The schedule of one local search: it gives each round's prices, with fading noise and rising penalties.

    Noise lets a plan get a little worse on its way to a better one. A team that keeps breaking a rule is charged more
    and more for it, until the trouble moves to a team that can absorb it.
    """

    def __init__(self, tariff: Tariff, rng: Generator, noisy: bool = True, strictness: float = 1) -> None:
        self.tariff, self._rng, self._noisy, self._strictness = tariff, rng, noisy, strictness
        self._surcharges: Floats = np.ones(tariff.cost.shape[1])
        # Drawing afresh for each step would take as long as the step, so each takes a stretch of one long draw.
        self._draws = rng.normal(size=2 * tariff.cost.size if noisy else 0)

    def prices(self, progress: float, broken: Mask) -> Prices:
        """Return the prices at `progress`, from 0 to 1, given the columns in which the best plan breaks a rule."""
        tariff = self.tariff
        surcharges = self._surcharges**_FORGIVENESS * np.where(broken, _SURCHARGE, 1)
        self._surcharges = np.minimum(surcharges, _MOST_SURCHARGE)
        penalty = self._strictness * _interpolate(_PENALTY, progress) * self._surcharges
        by_pair = tariff.cost if tariff.banned is None else tariff.cost + tariff.banned * penalty
        if self._noisy and progress < _QUIET_FROM:
            draws = self._draws[self._rng.integers(by_pair.size) :][: by_pair.size].reshape(by_pair.shape)
            by_pair = by_pair + _interpolate(_NOISE, progress) * draws
        return Prices(tariff, by_pair, penalty)


def _interpolate(ends: tuple[float, float], progress: float) -> float:
    """Interpolate geometrically between two values, with `progress` from 0 to 1."""
    return float(ends[0] * (ends[1] / ends[0]) ** progress)
