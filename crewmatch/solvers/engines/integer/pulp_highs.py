"""The programme written in PuLP and solved by HiGHS, for the method `milp`."""

from typing import Any

import highspy
import numpy as np
import pulp

from crewmatch.model.arrays import Ints, Mask
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.integer.constraints import Constraints, at_most
from crewmatch.solvers.engines.integer.programme import Programme, Result, Task

# Measured on depots with pair and skill rules, where these save about a third of the time.
_TUNING = {"mip_allow_restart": False, "mip_pscost_minreliable": 1, "mip_heuristic_run_root_reduced_cost": False}
_NO_LIMIT = 1e9  # on the gap or the seconds
_LEAST_SECONDS = 1e-3  # which keeps the time limit above 0


class InFull:
    """Minimises one cost after another by giving HiGHS the whole programme: every pair, and no cuts."""

    def __init__(self, programme: Programme) -> None:
        self._pairs = programme.allowed
        self._rules = programme.constraints() + programme.kept_apart(programme.allowed)

    def task(self, cost: Ints, first: bool = False) -> Task:
        """Return the task of minimising this cost over every pair."""
        return Task(cost, self._pairs, self._rules, first)

    def minimise(self, cost: Ints, known: Mask | None, control: Control, first: bool) -> Result:
        """Find the cheapest solution. PuLP 3 cannot pass on a `known` one, so that goes unused."""
        return solve(self.task(cost, first), control)

    def hold(self, cost: Ints, most: int) -> None:
        """From now on, keep this cost to `most`."""
        self._rules += Constraints.of([at_most(cost, most, self._pairs)])


def write(task: Task, control: Control) -> tuple[Any, list[Any]]:
    """Build a task's PuLP model, and return it with a variable for each pair."""
    model = pulp.LpProblem("crewmatch", pulp.LpMinimize)
    variables = [
        model.add_variable(f"x_{row + 1}_{column + 1}", lowBound=0, cat=pulp.LpBinary)
        for row, column in np.argwhere(task.pairs).tolist()
    ]

    def weighted(pairs: Ints, weights: Ints) -> Any:
        terms = zip(pairs.tolist(), weights.tolist(), strict=True)
        return pulp.lpSum(variables[at] if weight == 1 else weight * variables[at] for at, weight in terms)

    for pairs, weights, low, high in control.watch(task.constraints()):
        if low == high:
            model += weighted(pairs, weights) == low
            continue
        if np.isfinite(low):
            model += weighted(pairs, weights) >= low
        if np.isfinite(high):
            model += weighted(pairs, weights) <= high
    model += weighted(np.arange(len(variables)), task.cost[task.pairs])
    return model, variables


def solve(task: Task, control: Control) -> Result:
    """Solve a task with HiGHS through PuLP, until it finishes or is stopped."""
    if not task.pairs.any(axis=1).all():
        return Result(finished=True)
    try:
        model, variables = write(task, control)
    except StoppedError:
        return Result(finished=False)

    def interrupt(_kind: object, _message: object, _out: object, into: Any, _data: object) -> None:
        into.user_interrupt = control.cancelled()

    model.solve(
        pulp.HiGHS(
            msg=False,
            **_TUNING,
            gapRel=_NO_LIMIT if task.first else 0,
            timeLimit=min(control.seconds_left() + _LEAST_SECONDS, _NO_LIMIT),
            callbackTuple=(interrupt, None),
            callbacksToActivate=[highspy.cb.HighsCallbackType.kCallbackMipInterrupt],
        )
    )
    # PuLP 3 says "Optimal" after a time limit or a cancel, so ask HiGHS itself.
    highs, statuses = model.solverModel, highspy.HighsModelStatus
    status, info = highs.getModelStatus(), highs.getInfo()
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Result(finished=status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible))
    chosen = np.zeros_like(task.pairs)
    chosen[task.pairs] = [(variable.varValue or 0) > 0.5 for variable in variables]
    return Result(status == statuses.kOptimal and not task.first, chosen, info.mip_dual_bound)
