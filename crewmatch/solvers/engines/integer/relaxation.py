"""The linear relaxation, kept alive in HiGHS while pairs and cuts are added to it.

Only promising pairs are written down, and more are added until none has a negative reduced cost. The bound
is Lagrangian: worked out here from the duals and over all pairs, it holds however loosely HiGHS solved.
"""

from dataclasses import dataclass

import numpy as np

from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.integer import cuts, linear
from crewmatch.solvers.engines.integer.constraints import Constraints
from crewmatch.solvers.engines.integer.linear import Status
from crewmatch.solvers.engines.integer.programme import Programme
from crewmatch.solvers.engines.shortlist import lowest_overall

_STEPS_BETWEEN_CHECKS = 2_000  # of the simplex method. Counted and not timed, so that every run goes the same way
_MOST_CUT_ROUNDS = 30  # about three times what trial depots took
_LEAST_SHORTFALL = 100 * linear.NOISE  # that counts as a proof of infeasibility
_ADDED_IN_A_ROUND = 2  # pairs for each row, on average


@dataclass(frozen=True)
class Relaxed:
    """The linear relaxation's solution, with its lower bound. `shares` and `extra` are rows by columns."""

    shares: Floats  # of each pair in the solution
    bound: float
    extra: Floats  # a plan that uses a pair costs at least `bound` plus this
    duals: Floats  # of the constraints


class Relaxation:
    """A programme's linear relaxation in HiGHS, which gains pairs and cuts as they are needed.

    Its rows in HiGHS are one for each of the programme's, and then `constraints`.
    """

    def __init__(self, programme: Programme) -> None:
        self.programme = programme
        self.allowed = programme.allowed
        self.constraints = Constraints.of([])
        self._pairs: Ints = np.zeros(0, dtype=np.int64)  # for each of HiGHS's variables
        self._written = np.zeros_like(programme.allowed)
        self._highs = linear.new_model(np.ones(len(self.allowed)), np.ones(len(self.allowed)))
        self._highs.setOptionValue("simplex_iteration_limit", _STEPS_BETWEEN_CHECKS)
        self.require(programme.constraints())

    def require(self, more: Constraints) -> None:
        """Add constraints to the relaxation."""
        self.constraints += more
        written = more.among(self._written)
        variables = np.argsort(self._pairs)[written.pairs].astype(np.int32)
        starts = written.starts()[:-1].astype(np.int32)
        self._highs.addRows(
            len(more), more.low, more.high, len(variables), starts, variables, written.weights.astype(float)
        )

    def keep_within(self, relaxed: Relaxed, room: float) -> None:
        """Rule out all that would take a plan more than `room` above the last solution's bound."""
        self.constraints = tight = self.constraints.within(relaxed.duals, room)
        rows = len(self.allowed) + np.arange(len(tight), dtype=np.int32)
        self._highs.changeRowsBounds(len(rows), rows, tight.low, tight.high)
        self.allowed = self.allowed & (relaxed.extra <= room)
        gone = ~self.allowed.ravel()[self._pairs]
        self._highs.deleteCols(int(gone.sum()), np.flatnonzero(gone).astype(np.int32))
        self._pairs, self._written = self._pairs[~gone], self._written & self.allowed

    def solve(self, cost: Ints, start: Mask, control: Control) -> Relaxed | None:
        """Return the optimum over all allowed pairs, or None if even the relaxation has no solution."""
        if not self.allowed.any(axis=1).all():
            return None
        start = start | (self.allowed & ~start.any(axis=1, keepdims=True))
        variables = np.arange(len(self._pairs), dtype=np.int32)
        self._highs.changeColsCost(len(variables), variables, cost.ravel()[self._pairs].astype(float))
        self._add_variables(start, cost)
        rounds = 0
        while True:
            if not self._run(control):
                if (needed := self._pairs_for_feasibility()) is None:
                    return None
                self._add_variables(needed, cost)
                continue
            solution = self._highs.getSolution()
            shares = np.zeros(cost.shape)
            shares.ravel()[self._pairs] = solution.col_value
            duals = self.constraints.cleaned(np.array(solution.row_dual)[len(cost) :])
            bound, extra = self._lagrangian(cost, duals)
            settled = extra.min(axis=1, where=self._written, initial=np.inf).sum() < linear.NOT_WORTH_A_ROUND
            broken = cuts.violated(self.programme, shares)
            rounds += 1
            if settled and (not len(broken) or rounds > _MOST_CUT_ROUNDS):
                return Relaxed(shares, bound, extra, duals)
            self.require(broken)
            if not settled:
                self._add_variables(self._cheapest_unwritten(extra), cost)

    def _run(self, control: Control) -> bool:
        """Run HiGHS, and return whether the pairs written so far have a solution. Raise on a stop or a failure."""
        restarted = False
        while not control.should_stop():
            self._highs.run()
            status = self._highs.getModelStatus()
            if status == Status.kOptimal:
                return True
            if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
                return False
            if status != Status.kIterationLimit:
                if restarted:
                    break  # the search then ends unproved, with the plan that it has
                # A basis that has been patched many times can go numerically bad.
                self._highs.clearSolver()
                restarted = True
        raise StoppedError

    def _pairs_for_feasibility(self) -> Mask | None:
        """Return unwritten pairs that might make the relaxation feasible, or None if it is proved that none can."""
        unwritten = self.allowed & ~self._written
        if not unwritten.any():
            return None
        _, has_ray, ray = self._highs.getDualRay()
        if not has_ray or not ray.any():
            return unwritten
        duals = self.constraints.cleaned(ray[len(unwritten) :] / np.abs(ray).max())
        shortfall, extra = self._lagrangian(np.zeros(unwritten.shape, dtype=np.int8), duals)
        return None if shortfall > _LEAST_SHORTFALL else self._cheapest_unwritten(extra)

    def _lagrangian(self, cost: Ints, duals: Floats) -> tuple[float, Floats]:
        """Return the lower bound that these duals prove, and what each pair would add to it, as rows by columns."""
        constant, discounts = self.constraints.priced(duals, cost.shape)
        reduced = np.where(self.allowed, cost - discounts, np.inf)
        lowest = reduced.min(axis=1)
        rounding = linear.rounding(abs(constant) + np.abs(lowest).sum())
        return constant + float(lowest.sum() - rounding), reduced - lowest[:, None]

    def _cheapest_unwritten(self, extra: Floats) -> Mask:
        """Mark the pairs to add next: those not yet written with the lowest reduced costs.

        Near misses come too, or each round's new duals would ask for a few more of them.
        """
        of_written = extra.min(axis=1, where=self._written, initial=np.inf, keepdims=True)
        return lowest_overall(extra - of_written, self.allowed & ~self._written, _ADDED_IN_A_ROUND * len(extra))

    def _add_variables(self, pairs: Mask, cost: Ints) -> None:
        """Give HiGHS a variable for each of these pairs that is allowed and has none yet."""
        pairs = pairs & self.allowed & ~self._written
        flat, terms = np.flatnonzero(pairs), self.constraints.among(pairs)
        variables = np.append(np.arange(len(flat)), terms.pairs)
        rows = np.append(flat // cost.shape[1], len(cost) + terms.owners)
        weights = np.append(np.ones_like(flat), terms.weights)
        linear.add_variables(self._highs, cost.ravel()[flat], variables, rows, weights)
        self._pairs = np.append(self._pairs, flat)
        self._written |= pairs
