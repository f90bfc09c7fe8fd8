"""A quick way to better a plan without breaking a rule: people whom the rules treat alike exchange seats.

An integer search attends to one aim at a time. This attends to them all, so a plan that is cut short is
still good by the aims that the search never reached.
"""

from collections.abc import Iterator

import numpy as np

from crewmatch.model.arrays import Ints
from crewmatch.solvers.engines import flow
from crewmatch.solvers.seating import Aim, Seating

_MOST_KINDS = 32  # each takes a flow, and past the commonest there are few seats to exchange


def improved(seating: Seating, plan: Ints) -> Ints:
    for rows in _alike(seating):
        seats = np.bincount(plan[rows], minlength=len(seating.low))
        aims = tuple(_among(aim, rows, plan) for aim in seating.aims)
        columns = flow.cheapest(Seating(aims, seating.allowed[rows], seats, seats))
        assert columns is not None  # they could stay where they are
        exchanged = plan.copy()
        exchanged[rows] = columns
        # The flow knows nothing of budgets.
        if seating.meets_side_rules(exchanged):
            plan = exchanged
    return plan


def _alike(seating: Seating) -> Iterator[Ints]:
    """Sets of rows that count the same in every quota, and are in no rule about a pair."""
    free = np.setdiff1d(np.arange(len(seating.allowed)), np.append(seating.together, seating.apart))
    counts = np.column_stack([np.zeros_like(free), *(quota.counts[free] for quota in seating.quotas)])
    _, kinds, sizes = np.unique(counts, axis=0, return_inverse=True, return_counts=True)
    for kind in np.argsort(-sizes, kind="stable")[:_MOST_KINDS]:
        yield free[kinds.ravel() == kind]


def _among(aim: Aim, rows: Ints, plan: Ints) -> Aim:
    """The aim for just these rows, while the others stay where they are."""
    if aim.wanted is None:
        return Aim(aim.cost[rows])
    others = np.setdiff1d(np.arange(len(plan)), rows)
    wanted = aim.wanted[rows]
    wanted[:, plan[others][aim.wanted[others, plan[others]]]] = False
    return Aim(aim.cost[rows], wanted)
