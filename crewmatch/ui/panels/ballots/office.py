"""What the manager does with a round. No Streamlit here."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cached_property

import numpy as np

from crewmatch.analysis import intake
from crewmatch.model import edits, words
from crewmatch.model.ballots import Ballot, Published, Round, Terms
from crewmatch.model.errors import InputError
from crewmatch.model.preferences import UNLISTED
from crewmatch.model.roll import Roll
from crewmatch.model.rules import SIDES
from crewmatch.model.staffing import Who, recognised
from crewmatch.store import rounds
from crewmatch.store.connection import StoreError
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui.desk import Desk

_MOST_NAMED = 20


@dataclass(frozen=True)
class Poll:
    """The open depot's round, as it stood when the page was drawn."""

    desk: Desk
    depot_id: str
    roll: Roll
    round: Round

    @cached_property
    def codes(self) -> dict[Who, str]:
        return {who: self.round.codes[person] for who, person in self.roll.ids.items()}

    @cached_property
    def silent(self) -> list[Who]:
        return [who for who, person in self.roll.ids.items() if person not in self.round.ballots]

    @cached_property
    def from_leavers(self) -> int:
        """Their ballots are kept, as Undo may bring them back."""
        return len(self.round.ballots.keys() - self.roll.people.keys())

    @cached_property
    def new_ballots(self) -> dict[str, Ballot]:
        return intake.new_ballots(self.roll, self.round.ballots)

    @cached_property
    def replacements(self) -> list[intake.Replacement]:
        return intake.replacements(self.desk.depot, self.roll, self.new_ballots)

    @cached_property
    def on_the_links(self) -> Published | None:
        return self.round.published and self.round.published.among(self.roll.people.keys())

    @cached_property
    def leaderless(self) -> list[list[str]]:
        """The stewards of each published team whose chief has left."""
        people, teams = self.roll.people, self.on_the_links.teams if self.on_the_links else {}
        return [sorted(people[each][1] for each in team) for chief, team in teams.items() if chief not in people]

    @cached_property
    def unpublished_current(self) -> NamedPlan | None:
        """The current plan, if the links show other teams."""
        current = self.desk.workspace.plan(self.desk.workspace.current)
        return current if current and self.round.published and not is_published(self, current) else None


def load(desk: Desk) -> Poll | None:
    depot_id, roll = desk.workspace.id, desk.workspace.roll
    if not depot_id or not roll.ids:
        return None
    found = rounds.load(desk.path, depot_id, roll.ids.values())
    return Poll(desk, depot_id, roll, found) if found else None


def load_if_possible(desk: Desk) -> Poll | None:
    """For the other pages, which do without it. They already tell of trouble with the store."""
    with suppress(StoreError):
        return load(desk)
    return None


def attempt(desk: Desk, action: Callable[..., object], *arguments: object) -> None:
    """What goes wrong becomes a message at the top of the page."""
    desk.failure = None
    try:
        if desk.sync():
            raise InputError("This depot was changed in another tab, so nothing was done. Check it, and try again.")
        action(*arguments)
    except (InputError, StoreError) as error:
        desk.failure = InputError(str(error))


def set_terms(desk: Desk, terms: Terms) -> None:
    """Open a round, or change the one that there is."""
    _check_is_ahead(terms)
    if not desk.workspace.roll.ids:
        desk.change(roll=Roll().following({}, desk.depot))
    rounds.set_terms(desk.path, _saved_id(desk), terms)


def take_in(desk: Desk, seen: Mapping[str, Ballot]) -> None:
    """Only the ballots that the manager was told of. Later ones wait for the next click."""
    roll = desk.workspace.roll
    new = intake.new_ballots(roll, seen) | intake.overwritten(desk.depot, roll, seen)
    replaced = [each.who[1] for each in intake.replacements(desk.depot, roll, new)]
    depot, roll = intake.take_in(desk.depot, roll, new)
    if new:
        desk.edit(depot, "taking in ballots", roll=roll)
        names = words.listing(replaced, _MOST_NAMED)
        instead = f", in place of the typed or earlier answers of {names}" if replaced else ""
        desk.notice = f"Took in {words.count(len(new), 'ballot')}{instead}. Undo, on Preferences, takes that back."


def as_published(desk: Desk, named: NamedPlan) -> Published:
    """Without those who have left. The team of a chief who has left is under an id that is nobody's."""
    plan, ids = named.plan, desk.workspace.roll.ids
    id_of = {who: ids[who[0], now] for who, now in recognised(plan.depot, desk.depot).items()}

    def stewards(names: Iterable[str]) -> frozenset[str]:
        return frozenset(id_of["steward", name] for name in names if ("steward", name) in id_of)

    teams = {id_of.get(("chief", chief), ""): here for chief, team in plan.teams.items() if (here := stewards(team))}
    return Published(named.name, teams, stewards(plan.reserve), datetime.now(UTC))


def is_published(poll: Poll, named: NamedPlan) -> bool:
    """Whether the links show its teams. A steward who has left since makes no difference, but a chief does."""
    return poll.on_the_links is not None and poll.on_the_links == as_published(poll.desk, named)


def why_unpublishable(desk: Desk, named: NamedPlan) -> str:
    """Empty if everyone in its teams still works here."""
    stayed = recognised(named.plan.depot, desk.depot)
    teams = {chief: team for chief, team in named.plan.teams.items() if team}
    placed: list[Who] = [("chief", chief) for chief in teams]
    placed += [("steward", steward) for team in teams.values() for steward in team]
    if gone := [who[1] for who in placed if who not in stayed]:
        return (
            f"This plan has people who have left, or have another role or staff number now: {words.listing(gone)}. "
            "Replan from it on What-if, and publish that."
        )
    return ""


def publish(desk: Desk, named: NamedPlan) -> None:
    if desk.drafts.get(named.id):
        raise InputError("This plan has a draft on the Teams page. Keep or discard that first, and then publish.")
    if reason := why_unpublishable(desk, named):
        raise InputError(reason)
    rounds.publish(desk.path, _saved_id(desk), as_published(desk, named))
    desk.mark_current(named.id)
    desk.notice = f"Published {named.name}, which is now the current plan. Each person's link shows their own team."


def reissue(poll: Poll, who: Who) -> None:
    rounds.reissue(poll.desk.path, poll.depot_id, poll.roll.ids[who])
    poll.desk.notice = f"{who[1]} has a new code, and the old one no longer works. Give them the new slip or link."


def discard_ballot(poll: Poll, who: Who) -> None:
    """With the answer that was taken in from it, unless that has been edited since."""
    desk, person = poll.desk, poll.roll.ids[who]
    rounds.discard_ballot(desk.path, poll.depot_id, person)
    desk.notice = f"The ballot of {who[1]} is discarded."
    if intake.is_as_taken_in(desk.depot, desk.workspace.roll, person):
        desk.edit(edits.with_list(desk.depot, *who, [], []), "clearing the discarded ballot's answer")
        desk.notice += " So is the answer that was taken in from it."


def clear_answers(desk: Desk) -> None:
    depot = desk.depot
    for side in SIDES:
        depot = edits.with_table(depot, side, np.full_like(depot.table(side).said, UNLISTED))
    desk.edit(depot, "clearing everyone's answers")


def erase(poll: Poll, next_terms: Terms | None = None) -> None:
    """With `next_terms`, the next round takes its place."""
    if next_terms:
        _check_is_ahead(next_terms)
    rounds.erase(poll.desk.path, poll.depot_id, next_terms)
    poll.desk.change(roll=replace(poll.desk.workspace.roll, taken={}))
    poll.desk.history.clear()  # undoing a taking in would now drop answers that exist nowhere else


def _check_is_ahead(terms: Terms) -> None:
    if not terms.is_open:
        raise InputError("That closing time has passed. Pick a later one.")


def _saved_id(desk: Desk) -> str:
    if desk.has_unsaved_work or not desk.workspace.id:
        raise InputError("The ballot box reads the saved depot, and this one is not saved. Settle that first.")
    return desk.workspace.id
