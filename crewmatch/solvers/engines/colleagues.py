"""Finds the best plan by aims that include colleagues, which no exact method does quickly at a real depot's size.

The aims before the colleagues are proved first, and held. A small depot is then solved exactly. A larger one gets a
genetic search that starts from the proved plan.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.plan import Figure
from crewmatch.model.settings import Settings
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import exact, flow
from crewmatch.solvers.engines.evolution import evolve
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Aim, Outcome, Seating

# About 3,000 steps of the local search, nearly all on the best few plans. More add little for their time.
SEARCH = Settings(population=12, generations=200, mutation=0.1)
BRIEF_SEARCH = 25  # generations, for a question that takes many searches
_MOST_OPEN_PAIRS = 250  # beyond one for each steward, in a depot that is small enough to solve exactly
_HOLD = 30  # each held aim outweighs this many units of the next, which is more than one exchange gains
_SHARE_FOR_PROOF = 0.8  # of the time limit, so that the search for colleagues gets its turn


def minimise(
    problem: Problem,
    seating: Seating,
    control: Control,
    on_plan: Callable[[Outcome], None] = lambda _: None,
    generations: int = SEARCH.generations,
) -> Outcome | None:
    """Return the best plan found by the seating's aims, or None if there is no plan.

    With no aim for colleagues, this is `exact.minimise`. `on_plan` is told of better plans as they turn up.
    """
    at = next((at for at, aim in enumerate(seating.aims) if aim.colleagues is not None), None)
    if at is None:
        return exact.minimise(seating, control, on_plan=on_plan)
    held = replace(seating, aims=seating.aims[:at])
    # Under side rules the rank total's proof is slow, and the colleagues would undo it.
    first_stage = seating.without_colleagues if seating.is_flow else held
    start = exact.minimise(first_stage, control.within(control.seconds_left() * _SHARE_FOR_PROOF), on_plan=on_plan)
    if start is None:
        return None
    usable = flow.pairs_of_best_plans(held) if seating.is_flow else seating.allowed
    bounds: dict[Figure, float] = {**start.bounds, "without_colleague": _never_with_colleague(seating.aims[at], usable)}
    start = replace(start, proved=False, bounds=bounds)
    on_plan(start)
    if seating.is_flow and seating.aims[at].total(start.columns) == bounds["without_colleague"]:
        return replace(start, proved=True)
    if not start.cut_short and np.count_nonzero(usable) - len(usable) <= _MOST_OPEN_PAIRS:
        from crewmatch.solvers.engines.integer import with_colleagues  # slow to load

        best = with_colleagues.best_plan(replace(seating, allowed=usable), at, start.columns, control)
        if best is not None:
            reached: dict[Figure, float] = {aim.figure: aim.total(best) for aim in seating.aims if aim.figure}
            return Outcome(best, proved=True, bounds=reached)
    found = _search(problem, seating, at, start.columns, replace(SEARCH, generations=generations), control)
    return replace(found, bounds=bounds, cut_short=found.cut_short or start.cut_short, gave_up=start.gave_up)


def _never_with_colleague(aim: Aim, usable: Mask) -> int:
    """Count the rows that named colleagues and share no `usable` team with any of them, which bounds the aim."""
    assert aim.colleagues is not None
    rows, named = aim.colleagues.T
    may_meet = (usable[rows, :-1] & usable[named, :-1]).any(axis=1)
    return len(np.setdiff1d(rows, rows[may_meet])) + int(aim.cost[:, 0].sum())


def _search(problem: Problem, seating: Seating, at: int, start: Ints, settings: Settings, control: Control) -> Outcome:
    """Breed plans from `start` for the aims from index `at` on, at prices that keep the rules and the aims before."""
    from crewmatch.solvers.engines import team_breeding  # SciPy is slow to load
    from crewmatch.solvers.engines.local.cooling import Cooling
    from crewmatch.solvers.engines.local.pricing import falling_weights, tariff_for

    rng = np.random.default_rng(problem.settings.seed)
    weights = [*(float(_HOLD**power) for power in range(at, 0, -1)), *falling_weights(seating.aims[at:])]
    cooling = Cooling(tariff_for(seating, weights), rng, strictness=_HOLD * weights[0])
    populations = team_breeding.breed(np.tile(start, (settings.population, 1)), cooling, settings, rng, control)
    return evolve(problem, "wishes", populations, control, settings.generations)
