"""The local search's one step: lift a few stewards out of each team, and reassign those blocks at least cost."""

import numpy as np
from numpy.random import Generator
from scipy.optimize import linear_sum_assignment

from crewmatch.model.arrays import Ints
from crewmatch.solvers.engines.local.lineups import Exchanges
from crewmatch.solvers.engines.local.pricing import Prices
from crewmatch.solvers.seating import Seating

_ONE_MORE = 0.3  # the chance that blocks are one larger, and again. Single stewards find most of the gains
_UNEVEN = 0.5  # the share of steps in which blocks differ in size, where that could change the teams' sizes
MOST_HOLES = 250  # in one step, as the time for an assignment grows with their cube


def reassign(plan: Ints, prices: Prices, rng: Generator) -> Ints:
    """Return the plan after one step of local search, which keeps the team sizes and never raises the price."""
    seating = prices.tariff.seating
    exchanges = _lift_blocks(plan, seating, rng)
    price = prices.of(exchanges)
    sizes = np.count_nonzero(exchanges.blocks >= 0, axis=1)
    if np.ptp(sizes):
        columns = exchanges.columns
        after = sizes[:, None] + (np.bincount(plan, minlength=len(seating.low))[columns] - sizes)
        price[(after < seating.low[columns]) | (after > seating.high[columns])] = np.inf
    # Taking off each hole's and each block's least price changes no choice, and the solver is much quicker for it.
    price -= price.min(axis=0)
    price -= price.min(axis=1, keepdims=True)
    _, holes = linear_sum_assignment(price)
    after_step = np.append(plan, 0)  # the extra place takes the blocks' empty ones
    after_step[exchanges.blocks] = exchanges.columns[holes][:, None]
    return after_step[:-1]


def _lift_blocks(plan: Ints, seating: Seating, rng: Generator) -> Exchanges:
    """Draw a block of stewards from each team, cut the reserve into blocks, and return their possible exchanges."""
    reserve = len(seating.low) - 1
    size = min(int(rng.geometric(1 - _ONE_MORE)), max(int(seating.high[:-1].max()), 1))
    lots = rng.random(len(plan))
    lots[seating.together[:, 1]] = lots[seating.together[:, 0]]  # so that couples come out side by side
    rows = np.argsort(plan + lots / 2, kind="stable")
    columns = plan[rows]
    places = np.arange(len(rows)) - np.searchsorted(columns, columns)
    in_reserve = columns == reserve
    holes = np.where(in_reserve, reserve + places // size, columns)
    places = np.where(in_reserve, places % size, places)

    count = max(int(holes[-1]) + 1, reserve)
    taken = np.full(count, size)
    if (seating.low < seating.high).any() and rng.random() < _UNEVEN:
        taken -= rng.random(count) < 0.5
    # The holes are shuffled, so that ties are settled by lot.
    chosen = rng.permutation(count)[:MOST_HOLES]
    number = np.full(count, -1)
    number[chosen] = np.arange(len(chosen))
    in_play = number[holes] >= 0
    lifted = in_play & (places < taken[holes])
    blocks = np.full((len(chosen), size), -1)
    blocks[number[holes[lifted]], places[lifted]] = rows[lifted]
    stays = in_play & ~lifted
    return Exchanges(np.minimum(chosen, reserve), blocks, rows[stays], number[holes[stays]], len(plan))
