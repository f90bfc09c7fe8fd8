"""Counts how often each person was named as a wish, against the seats that they have."""

from typing import NamedTuple

import numpy as np

from crewmatch.model.depot import Depot
from crewmatch.model.errors import NoPlanError
from crewmatch.model.rules import Side, other_side
from crewmatch.solvers.headcount import team_limits


class Demand(NamedTuple):
    """How many people wish for one person, and how many of them that person can take."""

    name: str
    wishes: int
    first_choices: int  # among those wishes
    seats: int | None  # a steward has one. None for a chief if the team sizes allow no plan


def demand_for(depot: Depot, side: Side, top: int) -> list[Demand]:
    """Return the demand for each of one side's people, the most wished for first. Absent people count for nothing."""
    table, is_wishing = depot.table(other_side(side)), depot.present(other_side(side))
    present = np.flatnonzero(depot.present(side)).tolist()
    wishes, firsts = (table.wishes(depth)[is_wishing].sum(axis=0).tolist() for depth in (top, 1))
    try:
        seats = team_limits(depot)[1].tolist() if side == "chief" else [1] * len(present)
    except NoPlanError:
        seats = [None] * len(present)
    demands = [
        Demand(depot.people(side)[at], wishes[at], firsts[at], own) for at, own in zip(present, seats, strict=True)
    ]
    return sorted(demands, key=lambda each: (-each.wishes, -each.first_choices))
