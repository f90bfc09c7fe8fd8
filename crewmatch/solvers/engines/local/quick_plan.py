"""A good plan within a second or so under any rules, for the exact search to show and to start from."""

from dataclasses import replace

import numpy as np

from crewmatch.model.arrays import Ints
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines.local.cooling import Cooling
from crewmatch.solvers.engines.local.lineups import PlanTeams
from crewmatch.solvers.engines.local.pricing import broken_rules, tariff_for
from crewmatch.solvers.engines.local.reassignment import reassign
from crewmatch.solvers.seating import Aim, Seating

_STEPS_IN_A_ROUND = 4  # between one look at the plan, and change of prices, and the next


def search(
    seating: Seating, start: Ints, rounds: int, control: Control, noise: float = 1, first: bool = False
) -> Ints | None:
    """Return the best rule-keeping plan that the local search meets on its way from `start`, if it meets any.

    `start` keeps the sizes, pins and bans. With `first`, the first such plan will do. The length is counted in rounds
    and not by the clock, so that every run gives the same plan.
    """
    if len(seating.budgets) > 1:  # as in `stable`, where no one direction meets them all
        return None
    rng = np.random.default_rng(0)
    # A budget is no matter of single teams, so the search meets it by spending as little as it can.
    tariff = tariff_for(replace(seating, aims=(*(Aim(each.spend) for each in seating.budgets), *seating.aims)))
    cooling = Cooling(tariff, rng, noise)
    plan, best = start, None
    for number in range(rounds + 1):
        broken = broken_rules(tariff, PlanTeams(plan[None], len(seating.low)))[0] > 0
        if not broken.any() and seating.meets_side_rules(plan):
            best = plan if best is None else min(best, plan, key=seating.totals)
        if number == rounds or control.should_stop() or (first and best is not None):
            break
        prices = cooling.prices(number / rounds if noise else 1, broken)
        for _ in range(_STEPS_IN_A_ROUND):
            plan = reassign(plan, prices, rng)
    return best
