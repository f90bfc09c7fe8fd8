"""Works out which choice each person got in a plan, and how satisfied they are, seat by seat."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.languages import tr, tr_as
from crewmatch.model import words
from crewmatch.model.arrays import Ints
from crewmatch.model.plan import Plan
from crewmatch.model.preferences import Preferences
from crewmatch.model.rules import SIDES, Side, other_side


@dataclass(frozen=True)
class Wish:
    """Which choice one partner was for one person, and how satisfying."""

    choice: str
    place: int | None  # None unless they named this partner
    satisfaction: float | None  # None for someone who ranked nobody
    by_criteria: str = ""  # for a derived rank, the choice without its reason

    @property
    def brief(self) -> str:
        """The choice in words, without the reason that criteria give for it."""
        return self.by_criteria or self.choice

    @property
    def is_left_out(self) -> bool:
        """Whether the person has a list, and neither it nor their criteria rank this partner."""
        return self.place is None and self.satisfaction is not None and not self.by_criteria


@dataclass(frozen=True)
class Seat:
    """One steward in one chief's team, with which choice each is for the other."""

    chief: str
    steward: str
    of_chief: Wish
    of_steward: Wish

    def wish(self, side: Side) -> Wish:
        """Return which choice the partner is for this side's person."""
        return self.of_chief if side == "chief" else self.of_steward

    def satisfaction(self, side: Side | None) -> float | None:
        """Return one side's satisfaction, or with None the mean of the two."""
        wishes = (self.wish(side),) if side else (self.of_chief, self.of_steward)
        known = [wish.satisfaction for wish in wishes if wish.satisfaction is not None]
        return sum(known) / len(known) if known else None


class PersonWithoutWish(NamedTuple):
    """A table row on someone who got none of their wishes."""

    name: str
    role: str
    got: str
    wished_for: str


# Each with the last place in it.
BANDS = {"1st": 1, "2nd": 2, "3rd": 3, "4th–5th": 5, "6th–10th": 10, "11th–20th": 20, "Lower": np.inf}
BY_CRITERIA, NOT_LISTED = "By criteria", "Not on their list"


def without_wish_columns() -> tuple[str, ...]:
    """Return the titles of the columns of `PersonWithoutWish`."""
    return tr_as("person", "Who"), tr("Role"), tr("Got"), tr("Wished for")


def wish(table: Preferences, person: int, other: int) -> Wish:
    """Return which choice `other` is for `person`, and how satisfying."""
    satisfaction = float(table.satisfaction(person, other)) if table.has_ranking[person] else None
    by_criteria = table.choice(person, other, brief=True) if table.is_derived(person, other) else ""
    return Wish(table.choice(person, other), table.place(person, other), satisfaction, by_criteria)


def seats_by_team(plan: Plan) -> dict[str, list[Seat]]:
    """Return each team's filled seats, by chief."""
    depot = plan.depot
    teams: dict[str, list[Seat]] = {chief: [] for chief in plan.teams}
    for steward in np.flatnonzero(plan.chief_of >= 0).tolist():
        chief = int(plan.chief_of[steward])
        wishes = wish(depot.by_chiefs, chief, steward), wish(depot.by_stewards, steward, chief)
        teams[depot.chiefs[chief]].append(Seat(depot.chiefs[chief], depot.stewards[steward], *wishes))
    return teams


def ranked_seats(plan: Plan, side: Side) -> tuple[Ints, Ints]:
    """Return the indices of person and partner, for each seat where this side's person has a ranking."""
    stewards = np.flatnonzero(plan.chief_of >= 0)
    chiefs = plan.chief_of[stewards]
    people, partners = (stewards, chiefs) if side == "steward" else (chiefs, stewards)
    ranked = plan.depot.table(side).has_ranking[people]
    return people[ranked], partners[ranked]


def all_seats(plan: Plan) -> list[Seat]:
    """Return every filled seat in the plan, team by team."""
    return [seat for team in seats_by_team(plan).values() for seat in team]


def mean_satisfaction(seats: list[Seat], side: Side | None) -> float | None:
    """Return the seats' mean satisfaction for one side or both, or None if none has a figure."""
    known = [value for seat in seats if (value := seat.satisfaction(side)) is not None]
    return sum(known) / len(known) if known else None


def worst_first(plan: Plan, side: Side | None) -> dict[str, list[Seat]]:
    """Return teams, and the seats within them, from the least satisfied. Teams with no figure come last.

    Those with the most people without a wish lead, where lists are short.
    """
    sides = [each for each in SIDES if side in (each, None) and lists_are_mostly_short(plan.depot)]
    unlucky = {(each, name) for each in sides for name in plan.audit.without_wish[each]}

    def count_unlucky(chief: str, seats: list[Seat]) -> int:
        return len(unlucky & {("chief", chief), *(("steward", seat.steward) for seat in seats)})

    def order(seats: list[Seat]) -> float:
        mean = mean_satisfaction(seats, side)
        return np.inf if mean is None else mean

    teams = sorted(seats_by_team(plan).items(), key=lambda team: (-count_unlucky(*team), order(team[1])))
    return {chief: sorted(seats, key=lambda seat: order([seat])) for chief, seats in teams if seats}


def worst_off(plan: Plan, count: int) -> list[tuple[Side, Seat]]:
    """Return the `count` lowest satisfactions of a chief or steward in a seat, as that side and seat."""
    sides: tuple[Side, ...] = ("steward", "chief")
    known = [(side, seat) for seat in all_seats(plan) for side in sides if seat.satisfaction(side) is not None]
    return sorted(known, key=lambda pair: pair[1].satisfaction(pair[0]) or 0)[:count]


def without_wish(plan: Plan) -> list[PersonWithoutWish]:
    """Return a row for each person who got none of their wishes: stewards, reserve included, then chiefs."""
    depot, roster, teams = plan.depot, plan.roster, plan.teams

    def row(side: Side, name: str) -> PersonWithoutWish:
        """Describe one person: whom they got, and whom they wished for."""
        table, person, others = depot.table(side), depot.index(side, name), other_side(side)
        wishes = table.wishes(plan.settings.top)[person]
        wished_for = (depot.people(others)[other] for other in table.in_order(person) if wishes[other])
        got = []
        for partner in teams[name] if side == "chief" else filter(None, [roster[name]]):
            other = depot.index(others, partner)
            got.append(
                tr("{name} ({choice})", name=partner, choice=table.choice(person, other))
                if table.order[person, other] > 0
                else partner
            )
        nobody = tr("No team") if side == "chief" else tr("Reserve")
        role = tr("Chief") if side == "chief" else tr("Steward")
        return PersonWithoutWish(name, role, words.listing(got) or nobody, words.listing(wished_for))

    return [row(side, name) for side in SIDES[::-1] for name in plan.audit.without_wish[side]]


def choice_counts(plan: Plan, side: Side) -> dict[str, int]:
    """Count how many seats were one side's 1st, 2nd, 3rd choice and so on."""
    table, seats = plan.depot.table(side), ranked_seats(plan, side)
    places, left_out = table.places[seats], int((table.order[seats] <= 0).sum())
    counts = np.bincount(np.searchsorted(list(BANDS.values()), places[places > 0]), minlength=len(BANDS))
    unnamed = {BY_CRITERIA: int((places == 0).sum()) - left_out, NOT_LISTED: left_out}
    return dict(zip(BANDS, counts.tolist(), strict=True)) | unnamed
