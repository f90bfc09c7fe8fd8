"""A plan, with the data and settings that made it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from crewmatch.model.arrays import Ints
from crewmatch.model.audit import AWAY, RESERVE, Audit, Roster, audit
from crewmatch.model.depot import Depot
from crewmatch.model.settings import Settings
from crewmatch.model.sizes import Size

# The last two did not come from a solver, and may break sizes or rules.
Status = Literal["optimal", "feasible", "by hand", "roster"]


class Generation(NamedTuple):
    best: float
    mean: float
    diversity: float  # the share of stewards whose chief is not the one in the best individual


@dataclass(frozen=True, eq=False)
class Plan:
    """Who works with whom. Every figure comes from the audit, never from a solver."""

    depot: Depot = field(repr=False)
    settings: Settings
    chief_of: Ints = field(repr=False)
    status: Status
    lower_bound: float | None = None
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    history: tuple[Generation, ...] = field(default=(), repr=False)
    previous: Roster | None = field(default=None, repr=False)
    max_moves: int | None = None
    # The sizes in `depot` that were stretched for this plan alone, to cover for an absent chief.
    cover: Mapping[str, Size] = field(default_factory=dict, repr=False)

    @cached_property
    def audit(self) -> Audit:
        return audit(self.depot, self.chief_of, self.settings, self.previous)

    @property
    def objective(self) -> float:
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
        return len(self.audit.blocking)

    @property
    def without_wish(self) -> int:
        return sum(map(len, self.audit.without_wish.values()))

    @property
    def moves(self) -> int | None:
        return None if self.previous is None else len(self.audit.moved)

    @property
    def gap(self) -> float | None:
        """How far the objective is above the lower bound, as a share of the bound."""
        return self.objective / self.lower_bound - 1 if self.lower_bound else None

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
        present = np.flatnonzero(self.depot.present("chief"))
        teams: dict[str, list[str]] = {self.depot.chiefs[chief]: [] for chief in present}
        for steward, chief in self.roster.items():
            if chief is not None:
                teams[chief].append(steward)
        return teams

    @property
    def reserve(self) -> list[str]:
        return [steward for steward, chief in self.roster.items() if chief is None]


def plan_from_roster(depot: Depot, settings: Settings, roster: Roster, status: Status) -> Plan:
    """Score teams that no solver made. Stewards with no chief who is present go to the reserve."""
    chiefs = {depot.chiefs[chief]: chief for chief in np.flatnonzero(depot.present("chief"))}
    chief_of = np.array([chiefs.get(roster.get(steward) or "", RESERVE) for steward in depot.stewards])
    return Plan(depot, settings, np.where(depot.present("steward"), chief_of, AWAY), status)
