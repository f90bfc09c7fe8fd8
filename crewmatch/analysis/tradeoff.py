"""Finds the best plan for each chiefs' weight, to show what pleasing one side costs the other."""

from dataclasses import replace

import numpy as np

from crewmatch.languages import tr
from crewmatch.model.depot import Depot
from crewmatch.model.errors import NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.settings import Settings
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem


def average_ranks(plan: Plan) -> tuple[float, float]:
    """Return the average rank that the chiefs gave their stewards, and that the stewards gave their chiefs."""
    placed = max(int(np.count_nonzero(plan.chief_of >= 0)), 1)
    return plan.chief_rank_sum / placed, plan.steward_rank_sum / placed


def random_average_ranks(plan: Plan) -> tuple[float, float]:
    """Return the two average ranks to expect if the plan's seats were dealt at random."""
    problem = Problem(plan.depot, plan.settings)
    # A little is added, so that the weights are not all 0 where no team has a seat.
    seats = np.array([len(team) for team in plan.teams.values()]) + 1e-9
    chiefs, stewards = (
        float(np.average(ranks.mean(axis=0), weights=seats)) / 2
        for ranks in (problem.chief_ranks, problem.steward_ranks)
    )
    return chiefs, stewards


def optimal_plans(depot: Depot, settings: Settings, control: Control) -> list[Plan]:
    """Return the distinct optimal plans across all chief weights, by rising weight. Stopping leaves gaps."""
    plans: dict[int, Plan] = {}
    spans, covered = [(0, 50), (50, 100)], 0
    try:
        while spans and not (plans and control.should_stop()):
            low, high = spans.pop(0)
            for percent in {low, high} - set(plans):
                weighted = replace(settings, method="best", chief_weight=percent / 100)
                step = control.step(covered, 100, tr("Solving for each balance"))
                plans[percent] = methods.run(Problem(depot, weighted), step)
            # A plan that is optimal at both ends of a span is optimal all through it.
            if high - low > 1 and average_ranks(plans[low]) != average_ranks(plans[high]):
                spans += [(low, (low + high) // 2), ((low + high) // 2, high)]
            else:
                covered += high - low
    except NoPlanError:
        if not plans:
            raise
    # Of the weights that give one point, the nearest to an even balance comes last, and so is kept.
    nearest_even = sorted(plans, key=lambda percent: -abs(percent - 50))
    distinct = {average_ranks(plans[percent]): plans[percent] for percent in nearest_even}
    return sorted(distinct.values(), key=lambda plan: plan.settings.percent)
