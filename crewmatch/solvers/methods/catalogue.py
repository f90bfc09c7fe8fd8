"""The methods on offer, and what each can do."""

from collections.abc import Callable
from dataclasses import dataclass

from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.rules import KINDS, Kind
from crewmatch.solvers.control import Control
from crewmatch.solvers.methods import best, fair, ga, milp, paper_ga, stable, wishes
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome

# The rules that a min-cost flow can keep, and the only ones that `stable` and `paper-ga` do.
FLOW_KINDS: tuple[Kind, ...] = ("pin", "forbid", "absent")


@dataclass(frozen=True)
class Method:
    """One way of making a plan: how it is described to the manager, and what it can do."""

    title: str
    about: str
    solve: Callable[[Problem, Control], Outcome | None]  # None where there is provably no plan
    rules: tuple[Kind, ...] = KINDS
    lowest_objective: bool = False  # whether that is its promise
    replans: bool = False  # whether it can start from a previous plan
    genetic: bool = False


METHODS = {
    "best": Method(
        "Best overall",
        "The lowest total of ranks, with proof. Some people may get none of their wishes to keep the total low.",
        best.solve,
        lowest_objective=True,
        replans=True,
    ),
    "wishes": Method(
        "Most wishes granted",
        "As many people as possible get one of their wishes, with proof. Of such plans, the lowest total of ranks.",
        wishes.solve,
        replans=True,
    ),
    "stable": Method(
        "Stable",
        "No steward and chief would both rather have each other. The total of ranks may be higher for it.",
        stable.solve,
        FLOW_KINDS,
    ),
    "fair": Method(
        "Fair",
        "Makes the worst-off person in a team as well off as possible, then evens out the rest. "
        "Where someone must get a partner whom they left out, it gives the plan of Most wishes granted.",
        fair.solve,
    ),
    "ga": Method(
        "Genetic algorithm",
        "Breeds better and better plans while you watch, under any rules. It usually ends near the best, unproved.",
        ga.solve,
        genetic=True,
    ),
    "paper-ga": Method(
        "Paper's genetic algorithm",
        "The search as the paper describes it, for comparison. It usually ends well above the lowest total of ranks.",
        paper_ga.solve,
        FLOW_KINDS,
        genetic=True,
    ),
    "milp": Method(
        "Integer programme",
        "The paper's exact model, which reaches the same total of ranks as Best overall, more slowly.",
        milp.solve,
        lowest_objective=True,
        replans=True,
    ),
}


def unavailable(method: str, depot: Depot) -> str | None:
    """Return why a method cannot be used under the depot's rules, if it cannot."""
    kinds = dict.fromkeys(rule.kind for rule in depot.rules_in_force if rule.kind not in METHODS[method].rules)
    if not kinds:
        return None
    return f"It cannot keep {words.listing(repr(kind) for kind in kinds)} rules."
