"""Solving a seating as an integer programme, one aim after another."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from crewmatch.model.arrays import Ints, Mask
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines import reseating
from crewmatch.solvers.engines.integer.programme import Programme, Result, from_seating
from crewmatch.solvers.seating import Outcome, Seating

_SHARE_OF_TIME = 0.8  # the most that an aim may take of the time left, if others come after it
_NOISE = 1e-4  # in a solver's bound, which must not round it up to the next whole cost


class Minimiser(Protocol):
    def minimise(self, cost: Ints, known: Mask | None, control: Control, first: bool) -> Result:
        """`known` is a solution, if there is one yet. With `first`, any solution will do."""

    def hold(self, cost: Ints, most: int) -> None:
        """From now on, keep the cost that was minimised last to `most`."""


def minimise(
    seating: Seating, control: Control, start: Callable[[Programme], Minimiser], first: bool = False
) -> Outcome | None:
    """The best plan, or None if there is provably none. With `first`, any plan will do."""
    programme = from_seating(seating)
    minimiser, costs = start(programme), programme.costs[:1] if first else programme.costs

    def time_for(stage: int) -> Control:
        return control if stage == len(costs) - 1 else control.within(control.seconds_left() * _SHARE_OF_TIME)

    result = minimiser.minimise(costs[0], None, time_for(0), first)
    if result.chosen is None and not result.finished and not control.should_stop():
        result = minimiser.minimise(costs[0], None, control, True)  # later aims are no use without a plan
    if result.chosen is None:
        if result.finished:
            return None
        raise StoppedError
    plan, proved = programme.plan(result.chosen), result.finished
    if first:
        return Outcome(plan, proved=False)
    bound = seating.aims[0].total(plan) if proved else float(np.ceil(result.bound - _NOISE))

    for stage in range(1, len(costs)):
        if control.should_stop():
            proved = False
            break
        plan = reseating.improved(seating, plan)
        known = programme.chosen(plan)
        minimiser.hold(costs[stage - 1], int(costs[stage - 1][known].sum()))
        result = minimiser.minimise(costs[stage], known, time_for(stage), False)
        proved = proved and result.finished and result.chosen is not None
        if result.chosen is not None:
            plan = min(programme.plan(result.chosen), plan, key=seating.totals)
    return Outcome(plan if proved else reseating.improved(seating, plan), proved, bound, cut_short=not proved)
