"""Solves an integer task with OR-Tools' CP-SAT, which is quick on the few pairs that the relaxation leaves."""

import logging
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
from ortools.sat.python import cp_model

from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.integer.programme import Result, Task

_SECONDS_BETWEEN_CHECKS = 0.02  # for a stop, which so seems immediate


def solve(task: Task, control: Control) -> Result:
    """Solve a task with CP-SAT, on a thread so that a stop can interrupt it."""
    try:
        model, variables = _write(task, control)
    except StoppedError:
        return Result(finished=False)
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers = 1  # so that every run gives the same plan, and visitors share the cores
    settings.catch_sigint_signal = False
    settings.stop_after_first_solution = task.first
    settings.max_deterministic_time = task.effort
    # The relaxation is nearly exact, so lean on all of it from the start, and skip probing and further cuts.
    settings.linearization_level = 2
    settings.add_lp_constraints_lazily = False
    settings.cp_model_probing_level = 0
    settings.cut_level = 0
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(solver.solve, model)
        try:
            while not (search.done() or control.should_stop()):
                wait([search], _SECONDS_BETWEEN_CHECKS)
        finally:
            # A stop that comes before the search has begun is lost, so it is repeated.
            while not search.done():
                solver.stop_search()
                wait([search], _SECONDS_BETWEEN_CHECKS)
    status = search.result()
    if status == cp_model.MODEL_INVALID:  # as where a sum could overflow. The search then ends unproved
        logging.getLogger(__name__).warning("CP-SAT refused the model: %s", model.validate())
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Result(finished=status == cp_model.INFEASIBLE)
    chosen = np.zeros_like(task.pairs)
    chosen[task.pairs] = [solver.boolean_value(variable) for variable in variables]
    return Result(status == cp_model.OPTIMAL, chosen, solver.best_objective_bound)


def _write(task: Task, control: Control) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    """Build a task's CP-SAT model, and return it with a variable for each pair."""
    model = cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in control.watch(range(np.count_nonzero(task.pairs)))]
    for pairs, weights, low, high in control.watch(task.constraints()):
        model.add_linear_constraint(
            cp_model.LinearExpr.weighted_sum([variables[at] for at in pairs.tolist()], weights.tolist()),
            int(max(low, cp_model.INT_MIN)),
            int(min(high, cp_model.INT_MAX)),
        )
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, task.cost[task.pairs].tolist()))
    return model, variables
