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
_PAIRS_EACH = 12  # for each row, in the first shortlist and in each addition to it
_PAIRS_EACH_ONCE_PRICED = 8  # fewer will do, as prices pick the useful pairs better than ranks


@dataclass(frozen=True)
class _Network:
    """The flow network's allowed pairs, and its arcs from the columns to the sink.

    Its nodes are the columns, then their doors, then the sink. The arrays describe the arcs among those.
    """

    allowed: Mask  # rows by columns
    wanted: Mask  # likewise
    tails: Ints  # this and the rest have an entry for each arc
    heads: Ints
    low: Ints
    high: Ints
    earns_bonus: Mask

    @property
    def nodes(self) -> int:
        """The number of nodes, apart from the rows."""
        return 2 * int(self.allowed.shape[1]) + 1

    def entrance(self, rows: Ints, columns: Ints) -> Ints:
        """Return the node at which each pair's flow arrives: the column, or its door if it wants the row."""
        return columns + self.wanted[rows, columns] * int(self.allowed.shape[1])

    def arc_costs(self, aim: Aim) -> Ints:
        """Return each arc's cost: -1 on the bonus arcs of the columns whose wishes the aim counts, and otherwise 0."""
        costs = np.zeros(len(self.heads), dtype=np.int64)
        if aim.wanted is not None:
            costs[self.earns_bonus] -= aim.wanted[:, self.heads[self.earns_bonus]].any(axis=0)
        return costs


@dataclass(frozen=True)
class _Flow:
    """A solution of the network: the column of each row, and the units on each arc."""

    columns: Ints
    on_arcs: Ints


def cheapest(seating: Seating) -> Ints | None:
    """Return each row's column in the best plan under sizes, pins and bans, or None if there is no such plan.

    Pair rules, quotas and budgets are not looked at.
    """
    network = _build_network(seating)
    flow = None
    for aim in seating.aims:
        flow, prices = _solve(network, aim, flow)
        if flow is None:
            return None
        if aim is not seating.aims[-1]:
            network = _restrict_to_optimal(network, aim, flow, prices)
    assert flow is not None
    return flow.columns


def pairs_of_best_plans(seating: Seating) -> Mask:
    """Mark, in rows by columns, the pairs that a best plan under sizes, pins and bans may use. One must exist."""
    network, flow = _build_network(seating), None
    for aim in seating.aims:
        flow, prices = _solve(network, aim, flow)
        assert flow is not None
        network = _restrict_to_optimal(network, aim, flow, prices)
    return network.allowed


def _build_network(seating: Seating) -> _Network:
    """Build a seating's flow network, with a door for each column that wants some row."""
    wanted, width = seating.wanted, len(seating.low)
    columns, wanting_columns = np.arange(width), np.flatnonzero(wanted.any(axis=0))
    doors, none = width + wanting_columns, np.zeros_like(wanting_columns)
    # Columns to the sink, then from each door one arc with the bonus and one without.
    return _Network(
        seating.allowed,
        wanted,
        tails=np.concatenate([columns, doors, doors]),
        heads=np.concatenate([np.full(width, 2 * width), wanting_columns, wanting_columns]),
        low=np.concatenate([seating.low, none, none]),
        high=np.concatenate([seating.high, none + 1, seating.high[wanting_columns]]),
        earns_bonus=np.repeat([False, True, False], [width, len(wanting_columns), len(wanting_columns)]),
    )


def _solve(network: _Network, aim: Aim, known: _Flow | None) -> tuple[_Flow | None, Ints | None]:
    """Return the cheapest flow for one aim, or None, and the node prices that prove it if a shortlist was used."""
    allowed = network.allowed
    few = _FULL_GRAPH_FOR_STAGES_UP_TO if aim.counts_people or known else _FULL_GRAPH_UP_TO
    if np.count_nonzero(allowed) > few and allowed.shape[1] >= _FULL_GRAPH_UNDER_COLUMNS:
        pairs = promising(aim, allowed, _PAIRS_EACH)
        if known is not None:
            pairs[np.arange(len(pairs)), known.columns] = True
        if (flow := _min_cost_flow(network, aim, pairs)) is None:
            pairs |= at_random(allowed, _PAIRS_EACH)
            flow = _min_cost_flow(network, aim, pairs)
        if flow is not None:
            return _extend_to_optimum(network, aim, pairs, flow)
    return _min_cost_flow(network, aim, allowed), None


def _extend_to_optimum(network: _Network, aim: Aim, pairs: Mask, flow: _Flow) -> tuple[_Flow, Ints]:
    """Add pairs to a shortlist and solve again until its flow is the cheapest of all. Return it with its prices."""
    prices = np.zeros(network.nodes, dtype=np.int64)
    if not aim.counts_people:
        prices[:-1] = np.tile(aim.cost.mean(axis=0), 2)
        prices[-1] = prices.max()
    # The first prices tell the useful pairs better than the ranks did, so the shortlist is drawn once more.
    redraw = not aim.counts_people
    while True:
        prices = _node_prices(network, aim, pairs, flow, prices)
        reduced = _reduced_costs(network, aim, flow, prices)
        improvable_rows = np.flatnonzero(((reduced < 0) & network.allowed).any(axis=1))
        if not len(improvable_rows):
            return flow, prices
        if redraw:
            pairs, redraw = nearly_free(reduced, network.allowed, _PAIRS_EACH_ONCE_PRICED), False
            pairs[np.arange(len(pairs)), flow.columns] = True
        fresh = network.allowed[improvable_rows] & ~pairs[improvable_rows]
        pairs[improvable_rows] |= lowest_in_rows(np.where(fresh, reduced[improvable_rows], np.inf), _PAIRS_EACH)
        cheaper = _min_cost_flow(network, aim, pairs)
        assert cheaper is not None  # the last flow is still among the pairs
        flow = cheaper


def _min_cost_flow(network: _Network, aim: Aim, pairs: Mask) -> _Flow | None:
    """Return OR-Tools' cheapest flow over just these `pairs`, rows by columns, or None if there is none."""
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


def _node_prices(network: _Network, aim: Aim, pairs: Mask, flow: _Flow, guess: Ints) -> Ints:
    """Return a price for each node at which no row would rather take another of its `pairs`, by Bellman-Ford."""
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


def _reduced_costs(network: _Network, aim: Aim, flow: _Flow, prices: Ints) -> Ints:
    """Return what each pair would add at these prices over the pair that its row has, as rows by columns."""
    at_columns, at_doors = prices[:-1].reshape(2, -1)
    reduced: Ints = np.subtract(aim.cost, at_columns, order="C")
    wanted = np.flatnonzero(network.wanted)
    reduced.ravel()[wanted] += (at_columns - at_doors)[wanted % len(at_doors)]
    reduced -= reduced[np.arange(len(reduced)), flow.columns][:, None]
    return reduced


def _restrict_to_optimal(network: _Network, aim: Aim, flow: _Flow, prices: Ints | None) -> _Network:
    """Return the network cut down to the flows that are cheapest by this aim, so that the next aim breaks ties.

    Only arcs with no reduced cost may change.
    """
    if prices is None:
        prices = _node_prices(network, aim, network.allowed, flow, np.zeros(network.nodes, dtype=np.int64))
    free = network.arc_costs(aim) + prices[network.tails] == prices[network.heads]
    return replace(
        network,
        allowed=network.allowed & (_reduced_costs(network, aim, flow, prices) == 0),
        low=np.where(free, network.low, flow.on_arcs),
        high=np.where(free, network.high, flow.on_arcs),
    )
