"""Min-cost flow: the exact answer when there are only sizes, pins and bans.

Each row sends one unit to a column, and on to a sink. A row that a column wants enters by that column's
side door, where the first to pass earns a bonus. Aims are met in turn, each among the flows that are best
by those before, so no cost is scaled up and none can overflow.
"""

from dataclasses import dataclass, replace

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from crewmatch.model.arrays import Ints, Mask
from crewmatch.solvers.engines.shortlist import at_random, lowest_in_rows, nearly_free, promising
from crewmatch.solvers.seating import Aim, Seating

_FULL_GRAPH_UP_TO = 150_000  # pairs, past which a shortlist is quicker
_FULL_GRAPH_FOR_STAGES_UP_TO = 15_000  # for a head count or a later aim, whose shortlists pay off sooner
_FULL_GRAPH_UNDER_COLUMNS = 96  # with fewer, a shortlist leaves out too little
_PAIRS_EACH = 12
_PAIRS_EACH_ONCE_PRICED = 8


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

    def arc_costs(self, aim: Aim) -> Ints:
        return self.earns_bonus * (0 if aim.wanted is None else -1)


@dataclass(frozen=True)
class _Flow:
    columns: Ints
    on_arcs: Ints


def cheapest(seating: Seating) -> Ints | None:
    """The best columns, or None if there are none. Pairs, quotas and budgets are not looked at."""
    network = _network(seating)
    flow = None
    for aim in seating.aims:
        flow, prices = _solve(network, aim, flow)
        if flow is None:
            return None
        if aim is not seating.aims[-1]:
            network = _among_the_cheapest(network, aim, flow, prices)
    assert flow is not None
    return flow.columns


def _network(seating: Seating) -> _Network:
    wanted, width = seating.wanted, len(seating.low)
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


def _solve(network: _Network, aim: Aim, known: _Flow | None) -> tuple[_Flow | None, Ints | None]:
    """The cheapest flow, and the prices that prove it if they came up on the way."""
    allowed = network.allowed
    few = _FULL_GRAPH_FOR_STAGES_UP_TO if aim.counts_people or known else _FULL_GRAPH_UP_TO
    if np.count_nonzero(allowed) > few and allowed.shape[1] >= _FULL_GRAPH_UNDER_COLUMNS:
        pairs = promising(aim, allowed, _PAIRS_EACH)
        if known is not None:
            pairs[np.arange(len(pairs)), known.columns] = True
        if (flow := _flow(network, aim, pairs)) is None:
            pairs |= at_random(allowed, _PAIRS_EACH)
            flow = _flow(network, aim, pairs)
        if flow is not None:
            return _priced(network, aim, pairs, flow)
    return _flow(network, aim, allowed), None


def _priced(network: _Network, aim: Aim, pairs: Mask, flow: _Flow) -> tuple[_Flow, Ints]:
    """From the cheapest flow on a shortlist, add pairs until no reduced cost is negative."""
    prices = np.zeros(network.nodes, dtype=np.int64)
    if not aim.counts_people:
        prices[:-1] = np.tile(aim.cost.mean(axis=0), 2)
        prices[-1] = prices.max()
    # The first prices tell the useful pairs better than the ranks did, so the shortlist is drawn once more.
    redraw = not aim.counts_people
    while True:
        prices = _prices(network, aim, pairs, flow, prices)
        reduced = _reduced(network, aim, flow, prices)
        unsettled = np.flatnonzero(((reduced < 0) & network.allowed).any(axis=1))
        if not len(unsettled):
            return flow, prices
        if redraw:
            pairs, redraw = nearly_free(reduced, network.allowed, _PAIRS_EACH_ONCE_PRICED), False
            pairs[np.arange(len(pairs)), flow.columns] = True
        fresh = network.allowed[unsettled] & ~pairs[unsettled]
        pairs[unsettled] |= lowest_in_rows(np.where(fresh, reduced[unsettled], np.inf), _PAIRS_EACH)
        cheaper = _flow(network, aim, pairs)
        assert cheaper is not None  # the last flow is still among the pairs
        flow = cheaper


def _flow(network: _Network, aim: Aim, pairs: Mask) -> _Flow | None:
    cost, arc_costs = aim.cost, network.arc_costs(aim)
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


def _prices(network: _Network, aim: Aim, pairs: Mask, flow: _Flow, guess: Ints) -> Ints:
    """Node prices at which no row would rather take another of its `pairs`, by Bellman-Ford."""
    cost, arc_costs = aim.cost, network.arc_costs(aim)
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


def _reduced(network: _Network, aim: Aim, flow: _Flow, prices: Ints) -> Ints:
    """What each pair would add, at these prices, over the pair that its row has."""
    at_columns, at_doors = prices[:-1].reshape(2, -1)
    reduced: Ints = np.subtract(aim.cost, at_columns, order="C")
    wanted = np.flatnonzero(network.wanted)
    reduced.ravel()[wanted] += (at_columns - at_doors)[wanted % len(at_doors)]
    reduced -= reduced[np.arange(len(reduced)), flow.columns][:, None]
    return reduced


def _among_the_cheapest(network: _Network, aim: Aim, flow: _Flow, prices: Ints | None) -> _Network:
    """The network whose flows are just the cheapest of this one: only arcs with no reduced cost may change."""
    if prices is None:
        prices = _prices(network, aim, network.allowed, flow, np.zeros(network.nodes, dtype=np.int64))
    free = network.arc_costs(aim) + prices[network.tails] == prices[network.heads]
    return replace(
        network,
        allowed=network.allowed & (_reduced(network, aim, flow, prices) == 0),
        low=np.where(free, network.low, flow.on_arcs),
        high=np.where(free, network.high, flow.on_arcs),
    )
