"""The integer programme with colleagues in it, which CP-SAT can finish for a small depot only.

Each steward who named colleagues gets a witness: one more row, which may go to a team only if the steward and one of
those colleagues are both there. Otherwise it rests in the reserve, which is what the aim is charged for.
"""

from collections.abc import Iterator

import numpy as np

from crewmatch.model.arrays import Ints, Mask
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines.integer import cp_sat
from crewmatch.solvers.engines.integer.constraints import Constraint, Constraints, at_most
from crewmatch.solvers.engines.integer.programme import Programme, Task, from_seating
from crewmatch.solvers.seating import Seating

_EFFORT = 1.0  # for each aim, in CP-SAT's deterministic seconds. A proof that takes longer is seldom near


def best_plan(seating: Seating, at: int, start: Ints, control: Control) -> Ints | None:
    """Return the proved best plan, or None if the proof takes too long.

    The aim at index `at` is that of colleagues, and `start` is a best plan by the aims before it.
    """
    programme, colleagues = from_seating(seating), seating.aims[at].colleagues
    assert colleagues is not None
    naming = np.unique(colleagues[:, 0])
    witnesses = programme.allowed[programme.row_of[naming]] | (np.arange(len(seating.low)) == len(seating.low) - 1)
    pairs = np.vstack([programme.allowed, witnesses])
    costs = [np.pad(cost, ((0, len(naming)), (0, 0))) for cost in programme.costs]
    costs[at][len(programme.allowed) :, -1] = 1

    rules = programme.constraints() + programme.kept_apart(programme.allowed)
    rules += Constraints.of(_witness_constraints(programme, colleagues, witnesses))
    rules += Constraints.of([at_most(costs[held], seating.aims[held].total(start), pairs) for held in range(at)])
    for cost in costs[at:]:
        result = cp_sat.solve(Task(cost, pairs, rules, effort=_EFFORT), control)
        if not result.finished or result.chosen is None:
            return None
        rules += Constraints.of([at_most(cost, int(cost[result.chosen].sum()), pairs)])
        best = programme.plan(result.chosen)
    return best


def _witness_constraints(programme: Programme, colleagues: Ints, witnesses: Mask) -> Iterator[Constraint]:
    """Yield, for each witness in each team, the constraints that the steward is there and that a colleague is."""
    height, width = programme.allowed.shape
    for witness, steward in enumerate(np.unique(colleagues[:, 0])):
        own, named = (
            programme.row_of[[steward]],
            np.unique(programme.row_of[colleagues[colleagues[:, 0] == steward, 1]]),
        )
        for column in np.flatnonzero(witnesses[witness, :-1]):
            for rows in own, named[programme.allowed[named, column]]:
                pairs = np.append(rows, height + witness) * width + column
                yield Constraint(pairs, np.append(np.ones_like(rows), -1), 0, np.inf)
