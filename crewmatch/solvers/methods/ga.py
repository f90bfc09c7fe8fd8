"""The method `ga`: a genetic algorithm with the paper's parameters and stronger operators, for any rules and aim.

It never sees an exact method's plan or bound.
"""

from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import permutations, swap_chains
from crewmatch.solvers.engines.evolution import evolve
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome


def solve(problem: Problem, control: Control) -> Outcome:
    """Run the genetic algorithm: by swap chains for a rank total with no side rules, or else by whole teams."""
    aim = problem.settings.aim
    if aim == "total" and problem.seating.is_flow:
        return evolve(problem, aim, permutations.generations(problem, swap_chains.breeder, control), control)
    from crewmatch.solvers.engines import team_breeding  # SciPy is slow to load

    return evolve(problem, aim, team_breeding.generations(problem, control), control)
