"""Finds a rule-keeping plan by local search in about a second, for the exact search to show and to start from.

Each search is counted in rounds and not by the clock, and its seed is fixed, so every run gives the same plan.
"""

from collections.abc import Iterator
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
_MENDING = 12  # times the usual penalty, at which the last broken rules go within a few rounds
_POLISHING = 2  # likewise. It stays among valid plans, but for a passing breach that pays
_POLISHING_ROUNDS = 25  # about 0.15 s at 150 x 450, so that it can run even after a stop


def first_plan(seating: Seating, start: Ints, most_rounds: int, control: Control) -> Ints | None:
    """Return the first rule-keeping plan that mending `start` gives, or None if `most_rounds` are not enough."""
    return next(_valid_plans(seating, start, most_rounds, control, noisy=False, strictness=_MENDING), None)


def good_plan(seating: Seating, start: Ints, rounds: int, control: Control) -> Ints | None:
    """Return the best rule-keeping plan that a search with fading noise meets, if it meets any."""
    return min(_valid_plans(seating, start, rounds, control, noisy=True), key=seating.totals, default=None)


def polished(seating: Seating, plan: Ints) -> Ints:
    """Improve a rule-keeping plan by all the aims at once."""
    found = _valid_plans(seating, plan, _POLISHING_ROUNDS, Control(), noisy=False, strictness=_POLISHING)
    return min(found, key=seating.totals, default=plan)


def _valid_plans(
    seating: Seating, start: Ints, rounds: int, control: Control, noisy: bool, strictness: float = 1
) -> Iterator[Ints]:
    """Search from `start`, which keeps the sizes, and yield the plan after each round in which it keeps the rules."""
    if len(seating.budgets) > 1:  # as in `stable`, where no one direction meets them all
        return
    rng = np.random.default_rng(0)
    # A budget is no matter of single teams, so the search meets it by spending as little as it can.
    tariff = tariff_for(replace(seating, aims=(*(Aim(each.spend) for each in seating.budgets), *seating.aims)))
    cooling, plan = Cooling(tariff, rng, noisy, strictness), start
    for number in range(rounds + 1):
        broken = broken_rules(tariff, PlanTeams(plan[None], len(seating.low)))[0] > 0
        if not broken.any() and seating.meets_side_rules(plan):
            yield plan
        if number == rounds or control.should_stop():
            return
        prices = cooling.prices(number / rounds, broken)
        for _ in range(_STEPS_IN_A_ROUND):
            plan = reassign(plan, prices, rng)
