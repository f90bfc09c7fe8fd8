"""Turning what a solver proved about its aims into the bounds that a plan carries."""

from crewmatch.model.plan import Bounds
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome


def by_aim(problem: Problem, outcome: Outcome) -> Bounds:
    """Return each aim's bound, among the plans that are as good as the outcome by the aims before."""
    proved = outcome.bounds
    later_counts = problem.head_counts(outcome.aim)[1:]
    return Bounds(
        moves=int(max(proved.get("moves", 0), 0)) if problem.seeks_fewest_moves else None,
        without_wish=_without_wish_bound(problem, outcome, use_proof=True) if outcome.aim == "wishes" else None,
        objective=_objective_bound(problem, outcome, use_proof=True),
        **{aim.figure: int(max(proved.get(aim.figure, 0), 0)) + aim.hopeless for aim in later_counts if aim.figure},
    )


def lower_bound(problem: Problem, outcome: Outcome) -> float:
    """Return an objective that no plan under the rules can beat, whomever it moves or leaves without a wish."""
    return _objective_bound(problem, outcome, use_proof=outcome.aim == "total" and not _restricts_moves(problem))


def without_wish_bound(problem: Problem, outcome: Outcome) -> int:
    """Return a number of people without a wish that no plan under the rules can beat, whomever it moves."""
    if outcome.aim != "wishes":
        return problem.hopeless_chiefs
    return _without_wish_bound(problem, outcome, use_proof=not _restricts_moves(problem))


def _restricts_moves(problem: Problem) -> bool:
    """Whether moves are minimised or limited, so that the solver's bounds cover only some of the plans."""
    return problem.seeks_fewest_moves or bool(problem.seating.budgets)


def _objective_bound(problem: Problem, outcome: Outcome, use_proof: bool) -> float:
    """Return the solver's bound on the objective where it may be used, or the flow's if that is higher."""
    bound = outcome.bounds.get("objective", 0) if use_proof else 0
    if bound < problem.objective.total(outcome.columns):
        assert problem.floor is not None  # the outcome is a plan
        bound = max(bound, problem.objective.total(problem.floor))
    return round(float(bound) * problem.unit, 6)


def _without_wish_bound(problem: Problem, outcome: Outcome, use_proof: bool) -> int:
    """Return the solver's bound on the people without a wish where it may be used, or the flow's if that is higher."""
    bound = outcome.bounds.get("without_wish", 0) if use_proof else 0
    if bound < problem.without_wish.total(outcome.columns):
        bound = max(bound, problem.floor_without_wish)
    return int(bound) + problem.hopeless_chiefs
