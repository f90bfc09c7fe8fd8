"""The integer programme, written in PuLP and run by HiGHS."""

from dataclasses import dataclass
from typing import Any, Literal

import highspy
import numpy as np
import pulp

from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.solvers.control import Control
from crewmatch.solvers.seating import Budget, Quota, Seating

# Measured on depots with pair and skill rules, where these save about a third of the time.
_TUNING = {"mip_allow_restart": False, "mip_pscost_minreliable": 1, "mip_heuristic_run_root_reduced_cost": False}
# "elastic" is the relaxation with constraints that may be broken. It minimises by how much.
Form = Literal["integer", "linear", "elastic"]


@dataclass(frozen=True)
class Programme:
    """Choose one column for each row. A row is a steward, or a group who stay together."""

    cost: Ints
    allowed: Mask
    quotas: tuple[Quota, ...]
    budgets: tuple[Budget, ...]


@dataclass(frozen=True)
class Result:
    finished: bool  # solved to the end, which with no `columns` means that there is no solution
    columns: Ints | None = None
    whole: bool = False  # whether `columns` is the solution itself, and not a rounding of it
    bound: float = -np.inf
    prices: Floats | None = None  # linear forms: the duals' worth of each pair, chosen or not


@dataclass(frozen=True)
class _Constraint:
    pairs: Ints  # positions among the variables
    weights: Ints
    sense: int  # the sign that its dual can have: 1 for at least, -1 for at most, 0 for exactly
    limit: int
    owner: Quota | Budget | None = None
    column: int = 0


def merge_groups(seating: Seating) -> tuple[list[Programme], Ints]:
    """A programme for each of the seating's costs, and the row of each steward."""
    group = np.arange(len(seating.allowed))
    for one, other in seating.together:
        group[group == group[other]] = group[one]
    group = np.unique(group, return_inverse=True)[1]

    def summed(values: Ints | Mask) -> Ints:
        sums = np.zeros((group.max() + 1, *values.shape[1:]), dtype=np.int64)
        np.add.at(sums, group, values.astype(np.int64))
        return sums

    sizes = Quota(np.ones(len(group), dtype=np.int64), seating.low, seating.high)
    quotas = tuple(Quota(summed(each.counts), each.low, each.high) for each in (sizes, *seating.quotas))
    budgets = tuple(Budget(summed(each.spend), each.most) for each in seating.budgets)
    allowed = summed(~seating.allowed) == 0
    for quota in quotas:
        allowed &= quota.counts[:, None] <= quota.high
    stages = [Programme(summed(aim.cost), allowed, quotas, budgets) for aim in seating.aims]
    for at, aim in enumerate(seating.aims):
        if aim.wanted is not None:
            stages = [_with_stand_ins(stage, summed(aim.wanted) > 0, stage is stages[at]) for stage in stages]
    return stages, group


def _with_stand_ins(programme: Programme, wanted: Mask, charged: bool) -> Programme:
    """Each column that wants rows must get one, or else a stand-in: an extra row that takes no seat."""
    stands_in = np.eye(wanted.shape[1], dtype=np.int64)[wanted.any(axis=0)]
    allowed = stands_in > 0
    allowed[:, -1] = True
    counts = np.vstack([wanted, stands_in])
    quotas = [Quota(np.pad(each.counts, (0, len(stands_in))), each.low, each.high) for each in programme.quotas]
    quotas += [Quota(counts[:, low.argmax()], low, np.full_like(low, len(counts))) for low in stands_in]
    return Programme(
        np.vstack([programme.cost, stands_in * charged]),
        np.vstack([programme.allowed, allowed]),
        tuple(quotas),
        tuple(Budget(np.vstack([each.spend, 0 * stands_in]), each.most) for each in programme.budgets),
    )


def write(programme: Programme, pairs: Mask, form: Form) -> tuple[Any, list[Any], list[_Constraint]]:
    """The PuLP model over just these pairs, with its variables and constraints in order."""
    rows, columns = np.nonzero(pairs)
    model = pulp.LpProblem("crewmatch", pulp.LpMinimize)
    kind = pulp.LpBinary if form == "integer" else pulp.LpContinuous
    chosen = [
        model.add_variable(f"x_{row + 1}_{column + 1}", lowBound=0, cat=kind)
        for row, column in zip(rows.tolist(), columns.tolist(), strict=True)
    ]
    costs = programme.cost[rows, columns] * (form != "elastic")
    objective = list(zip(chosen, costs.tolist(), strict=True))
    constraints = _constraints(programme, rows, columns)
    for number, each in enumerate(constraints):
        terms = [(chosen[at], weight) for at, weight in zip(each.pairs.tolist(), each.weights.tolist(), strict=True)]
        for sign in (1, -1) if form == "elastic" else ():
            slack = model.add_variable(f"slack_{number}_{sign + 1}", lowBound=0)
            terms.append((slack, sign))
            objective.append((slack, 1))
        used = _expression(terms)
        model += used == each.limit if not each.sense else used >= each.limit if each.sense > 0 else used <= each.limit
    model += _expression(objective)
    return model, chosen, constraints


def run(
    programme: Programme, pairs: Mask, form: Form, control: Control, first: bool = False, below: float = np.inf
) -> Result:
    """Solve over just these pairs. Seek only costs under `below`, and with `first` settle for any."""
    if form != "elastic" and not pairs.any(axis=1).all():
        return Result(finished=True)
    if control.should_stop():
        return Result(finished=False)
    model, chosen, constraints = write(programme, pairs, form)

    def interrupt(_kind: object, _message: object, _out: object, into: Any, _data: object) -> None:
        into.user_interrupt = control.cancelled()

    model.solve(
        pulp.HiGHS(
            msg=False,
            objective_bound=float(below),
            **_TUNING,
            gapRel=1e9 if first else 0,
            timeLimit=min(control.seconds_left() + 1e-3, 1e9),
            callbackTuple=(interrupt, None),
            callbacksToActivate=[highspy.cb.HighsCallbackType.kCallbackMipInterrupt],
        )
    )
    # PuLP 3 says "Optimal" after a time limit or a cancel, so ask HiGHS itself.
    highs, statuses = model.solverModel, highspy.HighsModelStatus
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible, statuses.kObjectiveBound):
        return Result(finished=True)
    finished = status == statuses.kOptimal
    if info.primal_solution_status != 2 or not (finished or form == "integer"):
        return Result(finished=False)
    shares = np.zeros(pairs.shape)
    shares[pairs] = [variable.varValue or 0 for variable in chosen]
    columns, whole = shares.argmax(axis=1), bool(shares.max(axis=1).min() > 1 - 1e-5)
    if form == "integer":
        return Result(finished, columns, whole, info.mip_dual_bound)
    return Result(finished, columns, whole, *_prices(programme, constraints, highs.getSolution().row_dual))


def _expression(terms: list[tuple[Any, int]]) -> Any:
    return pulp.lpSum(variable if weight == 1 else weight * variable for variable, weight in terms)


def _constraints(programme: Programme, rows: Ints, columns: Ints) -> list[_Constraint]:
    height, width = programme.cost.shape
    in_rows = np.split(np.arange(len(rows)), np.searchsorted(rows, np.arange(1, height)))
    constraints = [_Constraint(pairs, np.ones_like(pairs), 0, 1) for pairs in in_rows]
    by_column = np.argsort(columns, kind="stable")
    in_columns = np.split(by_column, np.searchsorted(columns[by_column], np.arange(1, width)))
    for quota in programme.quotas:
        for column in np.flatnonzero((quota.low > 0) | (quota.high < quota.counts.sum())).tolist():
            everyone = in_columns[column]
            pairs = everyone[quota.counts[rows[everyone]] > 0]
            weights = quota.counts[rows[pairs]]
            low, high = int(quota.low[column]), int(quota.high[column])
            limits = [(0, low)] if low == high else [(1, low), (-1, high)]
            constraints += [
                _Constraint(pairs, weights, sense, limit, quota, column)
                for sense, limit in limits
                if (sense >= 0 and limit > 0) or (sense <= 0 and limit < weights.sum())
            ]
    for budget in programme.budgets:
        spend = budget.spend[rows, columns]
        constraints.append(_Constraint(np.flatnonzero(spend), spend[spend != 0], -1, budget.most, budget))
    return constraints


def _prices(programme: Programme, constraints: list[_Constraint], duals: list[float]) -> tuple[float, Floats]:
    """The quotas' and budgets' duals, as a constant and as a discount on each pair."""
    constant, prices = 0.0, np.zeros(programme.cost.shape)
    for each, dual in zip(constraints, duals, strict=True):
        # A dual of the wrong sign is rounding noise, and would make the bound invalid.
        if each.owner is None or not dual or dual * each.sense < 0:
            continue
        constant += dual * each.limit
        if isinstance(each.owner, Quota):
            prices[:, each.column] += dual * each.owner.counts
        else:
            prices += dual * each.owner.spend
    return constant, prices
