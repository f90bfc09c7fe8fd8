"""Loads a depot's ballot round, and works out who has answered and what the staff's links show."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property

from crewmatch.analysis import intake
from crewmatch.model.ballots import Ballot, Published, Round
from crewmatch.model.roll import Roll
from crewmatch.model.staffing import Who, recognised
from crewmatch.store import rounds
from crewmatch.store.connection import StoreError
from crewmatch.store.workspace import NamedPlan
from crewmatch.workflow.session import DepotSession


@dataclass(frozen=True)
class RoundStatus:
    """The open depot's ballot round as it stood when it was loaded, with what pages need to know about it."""

    session: DepotSession
    depot_id: str
    roll: Roll
    round: Round

    @cached_property
    def codes(self) -> dict[Who, str]:
        """Each person's ballot code."""
        return {who: self.round.codes[person] for who, person in self.roll.ids.items()}

    @cached_property
    def without_ballot(self) -> list[Who]:
        """The people who have not saved a ballot."""
        return [who for who, person in self.roll.ids.items() if person not in self.round.ballots]

    @cached_property
    def ballots_from_leavers(self) -> int:
        """How many ballots are from people who have left. They are kept, as Undo may bring them back."""
        return len(self.round.ballots.keys() - self.roll.people.keys())

    @cached_property
    def new_ballots(self) -> dict[str, Ballot]:
        """The ballots that are waiting to be taken in, by person id."""
        return intake.new_ballots(self.roll, self.round.ballots)

    @cached_property
    def replacements(self) -> list[intake.Replacement]:
        """The typed or uploaded answers that taking in the new ballots would replace."""
        return intake.replacements(self.session.depot, self.roll, self.new_ballots)

    @cached_property
    def published_teams(self) -> Published | None:
        """The teams that the staff's links show, without stewards who have left."""
        return self.round.published and self.round.published.among(self.roll.people.keys())

    @cached_property
    def leaderless_teams(self) -> list[list[str]]:
        """The stewards of each published team whose chief has left."""
        people, teams = self.roll.people, self.published_teams.teams if self.published_teams else {}
        return [sorted(people[each][1] for each in team) for chief, team in teams.items() if chief not in people]

    @cached_property
    def unpublished_current(self) -> NamedPlan | None:
        """The current plan, if the links show other teams."""
        current = self.session.workspace.plan(self.session.workspace.current)
        return current if current and self.round.published and not is_published(self, current) else None


def load(session: DepotSession) -> RoundStatus | None:
    """Load the depot's round from the store, or return None if it has none."""
    depot_id, roll = session.workspace.id, session.workspace.roll
    if not depot_id or not roll.ids:
        return None
    found = rounds.load(session.path, depot_id, roll.ids.values())
    return RoundStatus(session, depot_id, roll, found) if found else None


def load_if_possible(session: DepotSession) -> RoundStatus | None:
    """Load the round, or return None if the store cannot be read.

    This is for pages that can do without it. They already tell of trouble with the store.
    """
    with suppress(StoreError):
        return load(session)
    return None


def asks_for_colleagues(session: DepotSession) -> bool:
    """Whether the depot has a round that asks for colleagues. It is False too if the store cannot be read."""
    with suppress(StoreError):
        terms = rounds.load_terms(session.path, session.workspace.id) if session.workspace.id else None
        return terms is not None and terms.asks_colleagues
    return False


def as_published(session: DepotSession, named: NamedPlan) -> Published:
    """Return a plan's teams by ballot ids, as they would be published.

    Stewards who have left are dropped. The team of a chief who has left is under an id that is nobody's.
    """
    plan, ids = named.plan, session.workspace.roll.ids
    id_of = {who: ids[who[0], now] for who, now in recognised(plan.depot, session.depot).items()}

    def stewards(names: Iterable[str]) -> frozenset[str]:
        return frozenset(id_of["steward", name] for name in names if ("steward", name) in id_of)

    teams = {id_of.get(("chief", chief), ""): here for chief, team in plan.teams.items() if (here := stewards(team))}
    return Published(named.name, teams, stewards(plan.reserve), datetime.now(UTC))


def is_published(status: RoundStatus, named: NamedPlan) -> bool:
    """Whether the links show its teams. A steward who has left since makes no difference, but a chief does."""
    return status.published_teams is not None and status.published_teams == as_published(status.session, named)
