"""Min-cost flow: the exact answer when there are only sizes, pins and bans.

Each row sends one unit to a column, and on to a sink. A row that a column wants enters by that column's
side door, where the first to pass earns a bonus.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from crewmatch.model.arrays import Ints, Mask
from crewmatch.solvers.engines.shortlist import lowest_in_rows, promising
from crewmatch.solvers.seating import Aim, Seating, blend, blendable

_FULL_GRAPH_UP_TO = 150_000
_PAIRS_EACH = 12


@dataclass(frozen=True)
class _Network:
    """Its nodes are the columns, then their doors, then the sink. The arrays describe the arcs among those."""

    allowed: Mask
    wanted: Mask
    tails: Ints
    heads: Ints
    low: Ints
    high: Ints
    earns_bonus: Mask

    @property
    def nodes(self) -> int:
        return 2 * int(self.allowed.shape[1]) + 1

    def entrance(self, rows: Ints, columns: Ints) -> Ints:
        return columns + self.wanted[rows, columns] * int(self.allowed.shape[1])


@dataclass(frozen=True)
class _Flow:
    columns: Ints
    on_arcs: Ints


def cheapest(seating: Seating) -> Ints | None:
    """The best columns, or None if there are none. Pairs, quotas and budgets are not looked at."""
    network = _network(seating)
    *earlier, last = _stages(seating.aims)
    for aims in earlier:
        cost, bonus = blend(aims)
        arc_costs = -bonus * network.earns_bonus
        if (flow := _solve(network, cost, arc_costs, aims)) is None:
            return None
        network = _among_the_cheapest(network, cost, arc_costs, flow)
    cost, bonus = blend(last)
    flow = _solve(network, cost, -bonus * network.earns_bonus, last)
    return None if flow is None else flow.columns


def _network(seating: Seating) -> _Network:
    wanted = next((aim.wanted for aim in seating.aims if aim.wanted is not None), np.zeros_like(seating.allowed))
    width = len(seating.low)
    columns, hoping = np.arange(width), np.flatnonzero(wanted.any(axis=0))
    doors, none = width + hoping, np.zeros_like(hoping)
    # Columns to the sink, then from each door one arc with the bonus and one without.
    return _Network(
        seating.allowed,
        wanted,
        tails=np.concatenate([columns, doors, doors]),
        heads=np.concatenate([np.full(width, 2 * width), hoping, hoping]),
        low=np.concatenate([seating.low, none, none]),
        high=np.concatenate([seating.high, none + 1, seating.high[hoping]]),
        earns_bonus=np.repeat([False, True, False], [width, len(hoping), len(hoping)]),
    )


def _stages(aims: Sequence[Aim]) -> Iterator[Sequence[Aim]]:
    """The aims in runs that are each short enough to blend. Only thousands of people take more than one."""
    while aims:
        count = blendable(aims)
        yield aims[:count]
        aims = aims[count:]


def _solve(network: _Network, cost: Ints, arc_costs: Ints, aims: Sequence[Aim]) -> _Flow | None:
    """On a large depot, start from promising pairs and add more until no reduced cost is negative."""
    if cost.size <= _FULL_GRAPH_UP_TO or cost.shape[1] < 8 * _PAIRS_EACH:
        return _flow(network, cost, arc_costs, network.allowed)
    pairs = promising(aims, network.allowed, _PAIRS_EACH)
    prices = np.append(np.tile(aims[-1].cost.mean(axis=0), 2), aims[-1].cost.mean()).astype(np.int64)
    while (flow := _flow(network, cost, arc_costs, pairs)) is not None:
        prices = _prices(network, cost, arc_costs, pairs, flow, prices)
        reduced = _reduced(network, cost, flow, prices)
        unsettled = np.flatnonzero(((reduced < 0) & network.allowed).any(axis=1))
        if not len(unsettled):
            return flow
        fresh = network.allowed[unsettled] & ~pairs[unsettled]
        pairs[unsettled] |= lowest_in_rows(np.where(fresh, reduced[unsettled], np.inf), _PAIRS_EACH)
    return _flow(network, cost, arc_costs, network.allowed)


def _flow(network: _Network, cost: Ints, arc_costs: Ints, pairs: Mask) -> _Flow | None:
    height, width = cost.shape
    rows, columns = np.divmod(np.flatnonzero(pairs), width)
    solver = SimpleMinCostFlow()
    chosen = solver.add_arcs_with_capacity_and_unit_cost(
        rows, height + network.entrance(rows, columns), np.ones(len(rows), dtype=np.int64), cost[rows, columns]
    )
    # OR-Tools has no lower limits, so each arc's minimum is sent beforehand.
    arcs = solver.add_arcs_with_capacity_and_unit_cost(
        height + network.tails, height + network.heads, network.high - network.low, arc_costs
    )
    supplies = np.repeat([1, 0, -height], [height, network.nodes - 1, 1])
    np.subtract.at(supplies, height + network.tails, network.low)
    np.add.at(supplies, height + network.heads, network.low)
    solver.set_nodes_supplies(np.arange(len(supplies)), supplies)
    status = solver.solve()
    if status == solver.INFEASIBLE:
        return None
    if status != solver.OPTIMAL:
        raise RuntimeError(f"Min-cost flow ended with {status}")
    return _Flow(columns[solver.flows(chosen) > 0], network.low + solver.flows(arcs))


def _prices(network: _Network, cost: Ints, arc_costs: Ints, pairs: Mask, flow: _Flow, guess: Ints) -> Ints:
    """Node prices at which no row would rather take another of its `pairs`, by Bellman-Ford."""
    rows, columns = np.divmod(np.flatnonzero(pairs), cost.shape[1])
    own = flow.columns[rows]
    ahead, back = flow.on_arcs < network.high, flow.on_arcs > network.low
    tails = np.concatenate([network.entrance(rows, own), network.tails[ahead], network.heads[back]])
    heads = np.concatenate([network.entrance(rows, columns), network.heads[ahead], network.tails[back]])
    lengths = np.concatenate([cost[rows, columns] - cost[rows, own], arc_costs[ahead], -arc_costs[back]])
    prices = guess.copy()
    while True:
        before = prices.copy()
        np.minimum.at(prices, heads, prices[tails] + lengths)
        if (prices == before).all():
            return prices


def _reduced(network: _Network, cost: Ints, flow: _Flow, prices: Ints) -> Ints:
    """What each pair would add, at these prices, over the pair that its row has."""
    at_columns, at_doors = prices[:-1].reshape(2, -1)
    reduced: Ints = cost - at_columns
    np.subtract(cost, at_doors, out=reduced, where=network.wanted)
    reduced -= reduced[np.arange(len(cost)), flow.columns][:, None]
    return reduced


def _among_the_cheapest(network: _Network, cost: Ints, arc_costs: Ints, flow: _Flow) -> _Network:
    """The network whose flows are just the cheapest of this one: only arcs with no reduced cost may change."""
    prices = _prices(network, cost, arc_costs, network.allowed, flow, np.zeros(network.nodes, dtype=np.int64))
    free = arc_costs + prices[network.tails] == prices[network.heads]
    return replace(
        network,
        allowed=network.allowed & (_reduced(network, cost, flow, prices) == 0),
        low=np.where(free, network.low, flow.on_arcs),
        high=np.where(free, network.high, flow.on_arcs),
    )
