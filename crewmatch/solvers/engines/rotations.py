"""The cheapest stable matching for strict ranks, by rotations and a minimum cut.

The method is that of Irving, Leather and Gusfield (J. ACM 34(3), 1987), here with whole teams in
place of single seats: in a rotation each chief loses the member they like least.
"""

import heapq
from dataclasses import dataclass

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from crewmatch.model.arrays import Ints

NOWHERE = -1


@dataclass(frozen=True)
class Market:
    """A stable-matching problem with strict ranks: both sides' orders, and each chief's seats."""

    lists: Ints  # for each steward, the chiefs from best to worst
    chief_rank: Ints  # stewards by chiefs: the steward's strict place with the chief, from 0; n if banned
    seats: Ints


@dataclass(frozen=True)
class _Rotation:
    """A cycle of stewards who each move to the next chief, turning one stable matching into another."""

    stewards: list[int]
    leaving: list[int]
    joining: list[int]
    after: set[int]  # the rotations that must come first


def deferred_acceptance(market: Market) -> Ints:
    """Return each steward's chief, or NOWHERE, in the stable matching that stewards like best."""
    count = len(market.lists)
    chief_rank = np.take_along_axis(market.chief_rank, market.lists, axis=1)
    # A chief takes a steward whose rank with them is below the bar.
    bar = np.where(market.seats > 0, count, 0)
    teams: list[list[tuple[int, int]]] = [[] for _ in market.seats]
    tried = [0] * count
    chief_of = np.full(count, NOWHERE)
    # With the most wanted stewards first, few are displaced later.
    waiting = np.argsort(-market.chief_rank.sum(axis=1), kind="stable").tolist()
    while waiting:
        steward = waiting.pop()
        at = _first_accepting(market.lists[steward], chief_rank[steward], bar, tried[steward])
        if at == NOWHERE:
            continue
        tried[steward] = at + 1
        chief_of[steward] = chief = market.lists[steward, at]
        team = teams[chief]
        heapq.heappush(team, (-int(chief_rank[steward, at]), steward))
        if len(team) > market.seats[chief]:
            waiting.append(heapq.heappop(team)[1])
            chief_of[waiting[-1]] = NOWHERE
        if len(team) == market.seats[chief]:
            bar[chief] = -team[0][0]
    return chief_of


def cheapest_stable(market: Market, start: Ints, cost: Ints) -> Ints:
    """Return the cheapest stable matching, given a steward-optimal one that fills every seat."""
    rotations = _find_rotations(market, start)
    gains = [
        int(cost[each.stewards, each.leaving].sum() - cost[each.stewards, each.joining].sum()) for each in rotations
    ]
    chief_of = start.copy()
    for number in _best_closed_set(gains, [each.after for each in rotations]):
        chief_of[rotations[number].stewards] = rotations[number].joining
    return chief_of


def _first_accepting(chiefs: Ints, chief_rank: Ints, bar: Ints, start: int) -> int:
    """Return the first position from `start` on a steward's list whose chief would take them."""
    takers = chief_rank[start:] < bar[chiefs[start:]]
    if not len(takers):
        return NOWHERE
    first = int(takers.argmax())
    return start + first if takers[first] else NOWHERE


def _find_rotations(market: Market, start: Ints) -> list[_Rotation]:
    """List every rotation, in an order in which they can be applied."""
    count, chiefs = market.chief_rank.shape
    chief_rank = np.take_along_axis(market.chief_rank, market.lists, axis=1)
    teams: list[list[tuple[int, int]]] = [[] for _ in range(chiefs)]
    for steward in np.flatnonzero(start != NOWHERE).tolist():
        heapq.heappush(teams[start[steward]], (-int(market.chief_rank[steward, start[steward]]), steward))
    bar = np.array([-team[0][0] if team else 0 for team in teams])
    position = (market.lists == start[:, None]).argmax(axis=1).tolist()
    target = list(position)
    # For each chief and rank, the rotation that moved the chief's bar past it.
    raised_by = np.full((chiefs, count + 1), -1, dtype=np.int32)
    latest = [-1] * chiefs
    settled = [not team for team in teams]
    rotations: list[_Rotation] = []

    def eliminate(cycle: list[int]) -> None:
        """Apply and record the rotation round these chiefs, each of whom loses the member they like least."""
        stewards = [heapq.heappop(teams[chief])[1] for chief in cycle]
        joining = [*cycle[1:], cycle[0]]
        after = {latest[chief] for chief in cycle}
        for steward in stewards:
            skipped = slice(position[steward] + 1, target[steward])
            after.update(raised_by[market.lists[steward, skipped], chief_rank[steward, skipped]].tolist())
            position[steward] = target[steward]
        for steward, chief in zip(stewards, joining, strict=True):
            heapq.heappush(teams[chief], (-int(market.chief_rank[steward, chief]), steward))
            raised_by[chief, -teams[chief][0][0] : bar[chief]] = latest[chief] = len(rotations)
            bar[chief] = -teams[chief][0][0]
        rotations.append(_Rotation(stewards, cycle, joining, after - {-1}))

    for root in range(chiefs):
        path: dict[int, int] = {}  # chief to depth, in order
        while not settled[root]:
            path = path or {root: 0}
            steward = teams[next(reversed(path))][0][1]
            resume = max(target[steward], position[steward] + 1)
            at = _first_accepting(market.lists[steward], chief_rank[steward], bar, resume)
            if at == NOWHERE or settled[taker := int(market.lists[steward, at])]:
                for chief in path:
                    settled[chief] = True
                break
            target[steward] = at
            if taker in path:
                eliminate([path.popitem()[0] for _ in range(len(path) - path[taker])][::-1])
            else:
                path[taker] = len(path)
    return rotations


def _best_closed_set(gains: list[int], needs: list[set[int]]) -> list[int]:
    """Return the rotations with the highest total gain, each with all that it needs, by a minimum cut."""
    source, sink = len(gains), len(gains) + 1
    never_cut = sum(map(abs, gains)) + 1
    arcs = [(source, sink, 0)]
    arcs += [(source, node, gain) if gain > 0 else (node, sink, -gain) for node, gain in enumerate(gains)]
    arcs += [(node, earlier, never_cut) for node, needed in enumerate(needs) for earlier in needed]
    network = SimpleMaxFlow()
    network.add_arcs_with_capacity(*np.array(arcs).T)
    if (status := network.solve(source, sink)) != network.OPTIMAL:
        raise RuntimeError(f"The minimum cut ended with {status}")
    return sorted(node for node in network.get_source_side_min_cut() if node < source)
