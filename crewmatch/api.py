"""The public functions."""

from collections.abc import Mapping

from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.settings import Settings
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem


def solve(
    depot: Depot,
    settings: Settings | None = None,
    *,
    previous: Mapping[str, str | None] | None = None,
    max_moves: int | None = None,
) -> Plan:
    """Make an audited plan.

    `previous` maps stewards to their chiefs, as `Plan.roster` does. With it, the plan has the fewest
    moves, or else the lowest objective within `max_moves`. Raises `InputError` or `NoPlanError`.
    """
    return methods.run(Problem(depot, settings or Settings(), previous, max_moves), Control())
