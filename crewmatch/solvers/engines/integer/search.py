"""Solving a seating as an integer programme, one aim after another."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.plan import Figure
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.integer.programme import Programme, Result, from_seating
from crewmatch.solvers.engines.local import quick_plan
from crewmatch.solvers.seating import Outcome, Seating

_SHARE_OF_TIME = 0.8  # the most that an aim may take of the time left, if others come after it
_NOISE = 1e-4  # in a solver's bound, which must not round it up to the next whole cost


class Minimiser(Protocol):
    """Something that minimises a programme's costs one after another."""

    def minimise(self, cost: Ints, known: Mask | None, control: Control, first: bool) -> Result:
        """Find the cheapest solution. `known` is one, if there is one yet. With `first`, any solution will do."""

    def hold(self, cost: Ints, most: int) -> None:
        """From now on, keep the cost that was minimised last to `most`."""


def minimise(
    seating: Seating,
    control: Control,
    new_minimiser: Callable[[Programme], Minimiser],
    first: bool = False,
    plan: Ints | None = None,
    on_plan: Callable[[Outcome], None] = lambda _: None,
) -> Outcome | None:
    """Return the best plan, or None if there is provably none.

    `plan` keeps the rules, if there is one to start from. With `first`, any plan will do. `on_plan` is given the best
    plan so far before each aim's search.
    """
    if plan is not None:
        on_plan(Outcome(plan, proved=False))
    programme = from_seating(seating)
    minimiser = new_minimiser(programme)
    bounds: dict[Figure, float] = {}
    proved, gave_up = True, False
    for aim, cost in zip(seating.aims, programme.costs, strict=True):
        is_last = first or cost is programme.costs[-1]
        in_time = control if is_last else control.within(control.seconds_left() * _SHARE_OF_TIME)
        result = minimiser.minimise(cost, None if plan is None else programme.chosen(plan), in_time, first)
        if plan is None and result.chosen is None and not result.finished and not control.should_stop():
            result = minimiser.minimise(cost, None, control, True)  # later aims are no use without a plan
        if result.chosen is not None:
            found = programme.plan(result.chosen)
            if first:
                return Outcome(found, proved=False)
            plan = found if plan is None else min(plan, found, key=seating.totals)
        if plan is None:
            if result.finished:
                return None
            raise StoppedError

        settled = result.finished and result.chosen is not None
        if aim.figure:
            # The optimum is that of `found`: `plan` may be worse by this aim, if it is better by an unproved one.
            least = aim.total(found) if settled else np.ceil(result.bound - _NOISE)
            bounds[aim.figure] = min(least, aim.total(plan))
        proved = proved and settled
        gave_up = gave_up or not (settled or in_time.should_stop())
        if is_last or control.should_stop():
            proved = proved and is_last
            break
        on_plan(Outcome(plan, False, dict(bounds)))
        minimiser.hold(cost, aim.total(plan))
    assert plan is not None  # there is at least one aim
    # An integer search attends to one aim at a time, so a plan that is cut short may be poor by the later ones.
    return Outcome(
        plan if proved else quick_plan.polished(seating, plan), proved, bounds, cut_short=not proved, gave_up=gave_up
    )
