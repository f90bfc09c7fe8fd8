"""Min-cost flow: the exact answer when there are only sizes, pins and bans."""

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from crewmatch.model.arrays import Ints, Mask
from crewmatch.solvers.seating import Seating, lowest_in_rows, promising

_FULL_GRAPH_UP_TO = 150_000
_PAIRS_EACH = 12


def cheapest(seating: Seating) -> Ints | None:
    """The cheapest columns, or None if there are none. Pairs, quotas and budgets are not looked at."""
    cost = seating.single_cost()
    if cost.size <= _FULL_GRAPH_UP_TO or cost.shape[1] < 8 * _PAIRS_EACH:
        return _flow(cost, seating.allowed, seating)
    return _priced_flow(cost, seating)


def _flow(cost: Ints, pairs: Mask, seating: Seating) -> Ints | None:
    stewards, chiefs = cost.shape
    rows, columns = np.divmod(np.flatnonzero(pairs), chiefs)
    sink = stewards + chiefs
    network = SimpleMinCostFlow()
    arcs = network.add_arcs_with_capacity_and_unit_cost(
        rows, stewards + columns, np.ones(len(rows), dtype=np.int64), cost[rows, columns]
    )
    # Each chief keeps the minimum and passes the rest on.
    network.add_arcs_with_capacity_and_unit_cost(
        np.arange(stewards, sink), np.full(chiefs, sink), seating.high - seating.low, np.zeros_like(seating.low)
    )
    supplies = np.concatenate([np.ones(stewards, dtype=np.int64), -seating.low, [seating.low.sum() - stewards]])
    network.set_nodes_supplies(np.arange(sink + 1), supplies)
    status = network.solve()
    if status == network.INFEASIBLE:
        return None
    if status != network.OPTIMAL:
        raise RuntimeError(f"Min-cost flow ended with {status}")
    chosen: Ints = columns[network.flows(arcs) > 0]
    return chosen


def _priced_flow(cost: Ints, seating: Seating) -> Ints | None:
    """Solve on promising pairs, and add pairs until no reduced cost is negative, which proves the optimum."""
    pairs = promising(cost, seating.allowed, _PAIRS_EACH)
    everyone = np.arange(len(cost))
    prices = cost.mean(axis=0).astype(np.int64)
    while (columns := _flow(cost, pairs, seating)) is not None:
        prices = _prices(cost, pairs, columns, seating, prices)
        reduced = cost - prices
        reduced -= reduced[everyone, columns][:, None]
        unsettled = np.flatnonzero(((reduced < 0) & seating.allowed).any(axis=1))
        if not len(unsettled):
            return columns
        fresh = seating.allowed[unsettled] & ~pairs[unsettled]
        pairs[unsettled] |= lowest_in_rows(np.where(fresh, reduced[unsettled], np.inf), _PAIRS_EACH)
    return _flow(cost, seating.allowed, seating)


def _prices(cost: Ints, pairs: Mask, columns: Ints, seating: Seating, guess: Ints) -> Ints:
    """Column prices at which no row would rather take another of its `pairs`, by Bellman-Ford."""
    rows, heads = np.divmod(np.flatnonzero(pairs), cost.shape[1])
    tails = columns[rows]
    lengths = cost[rows, heads] - cost[rows, tails]
    counts = np.bincount(columns, minlength=cost.shape[1])
    can_grow, can_shrink = counts < seating.high, counts > seating.low
    prices = guess.copy()
    while True:
        before = prices.copy()
        np.minimum.at(prices, heads, prices[tails] + lengths)
        if can_grow.any():
            prices[can_shrink] = np.minimum(prices[can_shrink], prices[can_grow].min())
        if (prices == before).all():
            return prices
