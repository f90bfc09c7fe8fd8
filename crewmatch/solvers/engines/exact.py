"""Finds and proves a seating's best plan: by min-cost flow, or by integer search if the flow breaks a rule."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from crewmatch.model.arrays import Ints
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import flow
from crewmatch.solvers.engines.integer import tallies
from crewmatch.solvers.engines.integer.programme import Programme
from crewmatch.solvers.seating import Outcome, Seating

if TYPE_CHECKING:
    from crewmatch.solvers.engines.integer.search import Minimiser

# The local search has a round for each team, within these limits.
_FEWEST_ROUNDS = 20  # enough for a small depot
_MOST_ROUNDS = 150  # about a second's worth


def minimise(
    seating: Seating, control: Control, first: bool = False, on_plan: Callable[[Outcome], None] = lambda _: None
) -> Outcome | None:
    """Return the best plan by the seating's aims, or None if there is none.

    With `first`, any plan will do. `on_plan` is told of better plans as they turn up in a search that takes a while.
    """
    relaxed = flow.cheapest(seating)
    if relaxed is None:
        return None
    if seating.meets_side_rules(relaxed):
        return Outcome(relaxed, proved=True, bounds=seating.bounds_from(relaxed, relaxed))
    if len(tallies.misfits(seating)):
        return None
    from crewmatch.solvers.engines.integer import search  # slow to load, and often not needed

    def with_flows_bounds(outcome: Outcome) -> Outcome:
        """Raise the outcome's bounds to the flow's, where those are higher."""
        bounds = seating.bounds_from(relaxed, outcome.columns)
        for figure, bound in outcome.bounds.items():
            bounds[figure] = max(bound, bounds.get(figure, bound))
        return replace(outcome, bounds=bounds)

    known = _quick_plan(seating, relaxed, control, first)
    if first and known is not None:
        return Outcome(known, proved=False)
    outcome = search.minimise(seating, control, _narrowing, first, known, lambda each: on_plan(with_flows_bounds(each)))
    return outcome and with_flows_bounds(outcome)


def _narrowing(programme: Programme) -> "Minimiser":
    """Set up the integer search. Its solvers load only now, so that the first plan does not wait for them."""
    from crewmatch.solvers.engines.integer import cp_sat, narrowing

    return narrowing.Narrowing(programme, finish=cp_sat.solve)


def _quick_plan(seating: Seating, relaxed: Ints, control: Control, first: bool) -> Ints | None:
    """Look for a plan that keeps the rules by local search, from the flow's plan that does not."""
    from crewmatch.solvers.engines.local import quick_plan

    rounds = min(max(len(seating.low) - 1, _FEWEST_ROUNDS), _MOST_ROUNDS)
    # Only under an average is the proof so slow that a longer search pays for itself.
    if seating.has_average and not first:
        return quick_plan.good_plan(seating, relaxed, rounds, control)
    return quick_plan.first_plan(seating, relaxed, rounds, control)
