"""Proving one aim's optimum without handing every pair to an integer solver.

The relaxation gives a lower bound, and for each pair the least that using it would add. A plan found among
the pairs that add little is optimal once every pair left out adds more than that plan's gap.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from crewmatch.model.arrays import Ints, Mask
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.integer import cuts, tallies, team_relaxation, team_search
from crewmatch.solvers.engines.integer.constraints import Constraints, at_most
from crewmatch.solvers.engines.integer.programme import Programme, Result, Task, cost_step
from crewmatch.solvers.engines.integer.relaxation import Relaxation, Relaxed
from crewmatch.solvers.engines.shortlist import lowest_overall, promising
from crewmatch.solvers.seating import Aim

_PAIRS_TO_RELAX = 6  # for each row, at the start
_PAIRS_BESIDE_A_PLAN = 3  # likewise, where a known plan already makes them enough for a solution
_PAIRS_TO_SEARCH = 3  # likewise. On trial depots the optimum was nearly always among so few
_WIDENING = 4  # times as many pairs in each search as in the last, so that few searches are needed


class Narrowing:
    """Minimises one cost after another by the linear relaxation, and gives `finish` only the pairs that matter."""

    def __init__(self, programme: Programme, finish: Callable[[Task, Control], Result]) -> None:
        self._programme = cuts.tightened(programme)
        self._relaxation = Relaxation(self._programme)
        self._finish = finish
        self._relaxed: Relaxed | None = None
        self._held = Constraints.of([])

    def minimise(self, cost: Ints, known: Mask | None, control: Control, first: bool) -> Result:
        """Find the cheapest solution: solve the relaxation, and then search among the pairs or teams that it leaves."""
        start = promising(
            Aim(cost), self._relaxation.allowed, _PAIRS_TO_RELAX if known is None else _PAIRS_BESIDE_A_PLAN
        )
        self._relaxed = None
        try:
            self._relaxed = self._relaxation.solve(cost, start if known is None else start | known, control)
        except StoppedError:
            return Result(False, known)
        if self._relaxed is None:
            return Result(finished=True)
        rounded = self._relaxed.shares > 0.5
        if self._is_plan(rounded) and (known is None or cost[rounded].sum() < cost[known].sum()):
            known = rounded
        settled = known is not None and cost[known].sum() < self._relaxed.bound + 1
        if first or settled or self._tallies is None:
            return self._search(cost, self._relaxed, known, control, first)
        return self._search_teams(cost, self._relaxed, self._tallies, known, control)

    def hold(self, cost: Ints, most: int) -> None:
        """From now on, keep the cost that was minimised last to `most`."""
        if self._relaxed is not None:
            self._relaxation.keep_within(self._relaxed, most - self._relaxed.bound)
        held = Constraints.of([at_most(cost, most, self._relaxation.allowed)])
        self._relaxation.require(held)
        self._held += held

    @cached_property
    def _tallies(self) -> tallies.Tallies | None:
        """The tallies, or None where teams are not worth going through.

        Only an average, with its counts below 0, leaves a wide enough gap.
        """
        has_average = any(quota.counts.min() < 0 for quota in self._programme.quotas)
        return tallies.of(self._programme) if has_average else None

    def _search_teams(
        self, cost: Ints, relaxed: Relaxed, totals: tallies.Tallies, best: Mask | None, control: Control
    ) -> Result:
        """Search among whole teams, and then among pairs if that settles nothing."""
        programme = replace(self._programme, allowed=self._relaxation.allowed)
        _, discounts = self._relaxation.constraints.priced(relaxed.duals, cost.shape)
        partition = team_relaxation.Partition(programme, totals, cost, programme.beyond_teams() + self._held, discounts)
        row_duals = (cost - discounts).min(axis=1, where=programme.allowed, initial=np.inf)
        by_teams = team_search.minimise(partition, row_duals, best, self._finish, control)
        if by_teams.finished:
            return by_teams
        by_pairs = self._search(cost, relaxed, by_teams.chosen, control, first=False)
        return replace(by_pairs, bound=max(by_pairs.bound, by_teams.bound))

    def _is_plan(self, chosen: Mask) -> bool:
        """Whether the chosen pairs give each row one column and keep every rule."""
        rules = self._relaxation.constraints + self._programme.kept_apart(chosen)
        return bool((chosen.sum(axis=1) == 1).all()) and rules.met_by(chosen)

    def _search(self, cost: Ints, relaxed: Relaxed, best: Mask | None, control: Control, first: bool) -> Result:
        """Search among ever more pairs, until none that is left out could be part of a better plan."""
        step = cost_step(cost)
        searched, count, bound = np.zeros(cost.shape, dtype=bool), _PAIRS_TO_SEARCH * len(cost), relaxed.bound
        while not (first and best is not None):
            to_beat = np.inf if best is None else int(cost[best].sum())
            room = to_beat - step - relaxed.bound
            useful = self._relaxation.allowed & (relaxed.extra <= room)
            if not (useful & ~searched).any():
                return Result(True, best, to_beat)
            pairs = useful & (searched | (relaxed.shares > 0) | lowest_overall(relaxed.extra, useful, count))
            rules = self._relaxation.constraints.within(relaxed.duals, room) + self._programme.kept_apart(pairs)
            # Asking for better than a plan so poor that it rules out no pair only slows the solver down.
            if best is not None and (searched.any() or (useful != self._relaxation.allowed).any()):
                rules += Constraints.of([at_most(cost, int(to_beat) - step, pairs)])
            result = self._finish(Task(cost, pairs, rules, first), control)
            if result.chosen is not None and cost[result.chosen].sum() < to_beat:
                best = result.chosen
            outside = relaxed.bound + relaxed.extra.min(where=~pairs, initial=np.inf)
            bound = max(bound, min(result.bound, outside, to_beat))
            if not result.finished:
                break
            searched, count = pairs, count * _WIDENING
        return Result(False, best, bound)
