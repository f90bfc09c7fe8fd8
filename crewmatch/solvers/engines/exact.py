"""The best plan for a seating, by the quickest engine that can prove it."""

from functools import partial

from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import flow
from crewmatch.solvers.seating import Outcome, Seating


def minimise(seating: Seating, control: Control, first: bool = False) -> Outcome | None:
    """The best plan by the seating's aims, or None if there is none. With `first`, any plan will do."""
    columns = flow.cheapest(seating)
    if columns is None:
        return None
    if seating.meets_side_rules(columns):
        return Outcome(columns, proved=True, bound=seating.aims[0].total(columns))
    from crewmatch.solvers.engines.integer import cp_sat, narrowing, search  # slow to load, and often not needed

    return search.minimise(seating, control, partial(narrowing.Narrowing, finish=cp_sat.solve), first)
