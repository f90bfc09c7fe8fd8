"""A plan, with the data and settings that made it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from crewmatch.model.arrays import Ints
from crewmatch.model.audit import AWAY, RESERVE, Audit, Roster, audit
from crewmatch.model.depot import Depot
from crewmatch.model.settings import AimName, Settings
from crewmatch.model.sizes import Size

# The last two did not come from a solver, and may break sizes or rules.
Status = Literal["optimal", "feasible", "by hand", "roster"]
# The figures that a search can keep low, in the order in which it does so.
Figure = Literal[
    "moves", "without_wish", "chiefs_without_wish", "priority_without_wish", "without_colleague", "objective"
]


class Generation(NamedTuple):
    """One generation of a genetic algorithm: the objective of its best plan, and the mean of them all."""

    best: float
    mean: float
    diversity: float  # the share of stewards whose chief is not the one in the best individual


class HeadCount(NamedTuple):
    """A number of people, such as those without a wish, in one generation: in its best plan, and the mean of all."""

    best: int
    mean: float


@dataclass(frozen=True)
class Curve:
    """The course of a genetic search, from generation 0 on: a genetic algorithm's, or that for colleagues."""

    history: Sequence[Generation] = ()
    without_wish: Sequence[HeadCount] = ()  # empty unless that was the aim, or the aim in the settings
    rule_breaking: int = 0  # how many generations came before the first with a plan that keeps the rules
    with_colleague: Sequence[HeadCount] = ()  # empty unless colleagues were among the aims


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """What is proved about each of a plan's aims, in their order. None stands for an aim that it did not have.

    Each is the least that any plan can have, among those that keep the rules and any limit on moves, and are as good
    as this one by the aims before.
    """

    moves: int | None = None
    without_wish: int | None = None
    chiefs_without_wish: int | None = None
    priority_without_wish: int | None = None
    without_colleague: int | None = None
    objective: float | None = None


class AimResult(NamedTuple):
    """How a plan did by one of its aims. It is proved the best by that aim where the value equals the bound."""

    figure: Figure
    value: float
    bound: float


@dataclass(frozen=True, eq=False)
class Plan:
    """An assignment of stewards to chiefs, with the depot and settings that made it and what is proved about it.

    Every figure comes from the audit, never from a solver.
    """

    depot: Depot = field(repr=False)
    settings: Settings
    chief_of: Ints = field(repr=False)
    status: Status
    lower_bound: float | None = None
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    curve: Curve = field(default=Curve(), repr=False)
    previous: Roster | None = field(default=None, repr=False)
    max_moves: int | None = None
    # The sizes in `depot` that were stretched for this plan alone, to cover for an absent chief.
    cover: Mapping[str, Size] = field(default_factory=dict, repr=False)
    aim: AimName = "total"  # what the search for it kept low, which is what a replan from it keeps low too
    bounds: Bounds = Bounds()
    without_wish_bound: int | None = None  # like `lower_bound`, it holds for every plan that keeps the rules

    @property
    def history(self) -> tuple[Generation, ...]:
        """The generations of the genetic search that found this plan. It is empty if there was none."""
        return tuple(self.curve.history)

    def without_proof(self, status: Status) -> "Plan":
        """Return the plan with this status and no bounds, for teams or data that are no longer those solved."""
        return replace(self, status=status, lower_bound=None, without_wish_bound=None, bounds=Bounds())

    @cached_property
    def audit(self) -> Audit:
        """The check of this plan against sizes and rules, which also gives its figures."""
        return audit(self.depot, self.chief_of, self.settings, self.previous)

    @property
    def objective(self) -> float:
        """The weighted total of both sides' ranks. Lower is better."""
        return self.audit.objective

    @property
    def chief_rank_sum(self) -> float:
        return self.audit.chief_rank_sum

    @property
    def steward_rank_sum(self) -> float:
        return self.audit.steward_rank_sum

    @property
    def lowest_satisfaction(self) -> float:
        return self.audit.lowest_satisfaction

    @property
    def blocking_pairs(self) -> int:
        """The number of chief and steward pairs who would both rather have each other."""
        return len(self.audit.blocking)

    @property
    def without_wish(self) -> int:
        """The number of people who named someone and got none of their wishes."""
        return sum(map(len, self.audit.without_wish.values()))

    @property
    def chiefs_without_wish(self) -> int:
        """The number of chiefs who named someone and got none of their wishes."""
        return len(self.audit.without_wish["chief"])

    @property
    def with_colleague(self) -> int:
        """The number of stewards whose team has a colleague whom they named."""
        return len(self.audit.with_colleague)

    @property
    def moves(self) -> int | None:
        """The number of stewards who leave their previous chief, or None if this is no replan."""
        return None if self.previous is None else len(self.audit.moved)

    @property
    def gap(self) -> float | None:
        """How far the objective is above the lower bound, as a share of the bound."""
        return self.objective / self.lower_bound - 1 if self.lower_bound else None

    @property
    def meets_its_bounds(self) -> bool:
        """Whether it equals the proved bound of each of its aims, and so is the best whatever its status."""
        if self.aim == "total" and self.previous is None and self.gap == 0:
            return True
        return self.bounds.objective is not None and all(aim.value == aim.bound for aim in self.by_aim)

    @property
    def aim_figures(self) -> dict[Figure, float]:
        """The figures that its aim keeps low, in their order and apart from moves. The lower tuple is the better.

        `Problem.head_counts` gives the solvers the same order, and is written apart so that each checks the other.
        """
        depot, audit, figures = self.depot, self.audit, dict[Figure, float]()
        if self.aim == "wishes":
            figures["without_wish"] = self.without_wish
            if depot.has_colleagues_or_priority:
                figures["chiefs_without_wish"] = self.chiefs_without_wish
            if depot.with_priority:
                figures["priority_without_wish"] = len(audit.priority_without_wish)
            if depot.colleagues:
                figures["without_colleague"] = len(audit.without_colleague)
        return figures | {"objective": self.objective}

    @property
    def by_aim(self) -> list[AimResult]:
        """The plan's value and proved bound for each of its aims that has a bound, in their order."""
        values: dict[Figure, float] = {} if self.moves is None else {"moves": self.moves}
        bounded = ((name, value, getattr(self.bounds, name)) for name, value in (values | self.aim_figures).items())
        return [AimResult(name, value, bound) for name, value, bound in bounded if bound is not None]

    @property
    def roster(self) -> dict[str, str | None]:
        """Each present steward's chief, or None for the reserve."""
        return {
            steward: None if chief == RESERVE else self.depot.chiefs[chief]
            for steward, chief in zip(self.depot.stewards, self.chief_of.tolist(), strict=True)
            if chief != AWAY
        }

    @property
    def teams(self) -> dict[str, list[str]]:
        """Each present chief's stewards, by name."""
        present = np.flatnonzero(self.depot.present("chief"))
        teams: dict[str, list[str]] = {self.depot.chiefs[chief]: [] for chief in present}
        for steward, chief in self.roster.items():
            if chief is not None:
                teams[chief].append(steward)
        return teams

    @property
    def reserve(self) -> list[str]:
        """The names of the stewards who are present but in no team."""
        return [steward for steward, chief in self.roster.items() if chief is None]


def plan_from_roster(depot: Depot, settings: Settings, roster: Roster, status: Status) -> Plan:
    """Make a plan from teams that no solver made. Stewards with no chief who is present go to the reserve."""
    chiefs = {depot.chiefs[chief]: chief for chief in np.flatnonzero(depot.present("chief"))}
    chief_of = np.array([chiefs.get(roster.get(steward) or "", RESERVE) for steward in depot.stewards])
    aim: AimName = "wishes" if settings.method == "wishes" else "total"
    return Plan(depot, settings, np.where(depot.present("steward"), chief_of, AWAY), status, aim=aim)
