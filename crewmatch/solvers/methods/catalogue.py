"""The methods on offer, and what each can do."""

from collections.abc import Callable
from dataclasses import dataclass

from crewmatch.languages import LazyText, tr, tr_lazy
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.rules import KINDS, QUOTED_KINDS, Kind
from crewmatch.solvers.control import Control
from crewmatch.solvers.methods import best, fair, ga, milp, paper_ga, stable, wishes
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome

# The rules that a min-cost flow can keep, and the only ones that `stable` and `paper-ga` take. Priority bars no plan.
FLOW_KINDS: tuple[Kind, ...] = ("pin", "forbid", "absent", "priority")


@dataclass(frozen=True)
class Method:
    """One way of making a plan: how it is described to the manager, and what it can do."""

    lazy_title: LazyText
    lazy_about: LazyText
    solve: Callable[[Problem, Control], Outcome | None]  # None where there is provably no plan
    rules: tuple[Kind, ...] = KINDS
    lowest_objective: bool = False  # whether that is its promise
    replans: bool = False  # whether it can start from a previous plan
    genetic: bool = False

    @property
    def title(self) -> str:
        """The method's name, in the reader's language."""
        return str(self.lazy_title)

    @property
    def about(self) -> str:
        """What the method promises, in the reader's language."""
        return str(self.lazy_about)


METHODS = {
    "best": Method(
        tr_lazy("Best overall"),
        tr_lazy(
            "The lowest total of ranks, with proof. Some people may get none of their wishes to keep the total low."
        ),
        best.solve,
        lowest_objective=True,
        replans=True,
    ),
    "wishes": Method(
        tr_lazy("Most wishes granted"),
        tr_lazy(
            "As many people as possible get one of their wishes, with proof. Of such plans, the lowest total of ranks."
        ),
        wishes.solve,
        replans=True,
    ),
    "stable": Method(
        tr_lazy("Stable"),
        tr_lazy("No steward and chief would both rather have each other. The total of ranks may be higher for it."),
        stable.solve,
        FLOW_KINDS,
    ),
    "fair": Method(
        tr_lazy("Fair"),
        tr_lazy(
            "Makes the worst-off person in a team as well off as possible, then evens out the rest. Where "
            "someone must get a partner whom they left out, it gives the plan of Most wishes granted."
        ),
        fair.solve,
    ),
    "ga": Method(
        tr_lazy("Genetic algorithm"),
        tr_lazy(
            "Breeds better and better plans while you watch, under any rules. It usually ends near the best, unproved."
        ),
        ga.solve,
        genetic=True,
    ),
    "paper-ga": Method(
        tr_lazy("Paper's genetic algorithm"),
        tr_lazy(
            "The search as the paper describes it, for comparison. It usually ends well above the lowest "
            "total of ranks."
        ),
        paper_ga.solve,
        FLOW_KINDS,
        genetic=True,
    ),
    "milp": Method(
        tr_lazy("Integer programme"),
        tr_lazy("The paper's exact model, which reaches the same total of ranks as Best overall, more slowly."),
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
    return tr("It cannot keep {kinds} rules.", kinds=words.listing(str(QUOTED_KINDS[kind]) for kind in kinds))
