"""Runs a ballot round: opens, closes and erases it, takes in its ballots, and replaces codes.

An action that reaches the round first checks that no other tab has changed the depot.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from crewmatch.analysis import intake
from crewmatch.languages import tr, tr_plural
from crewmatch.model import edits, words
from crewmatch.model.ballots import Ballot, Terms
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.preferences import UNLISTED
from crewmatch.model.roll import Roll
from crewmatch.model.rules import SIDES
from crewmatch.model.staffing import Who
from crewmatch.store import rounds
from crewmatch.workflow.round_status import RoundStatus
from crewmatch.workflow.session import DepotSession

_MOST_NAMED = 20


def set_terms(session: DepotSession, terms: Terms) -> None:
    """Open a round, or change the one that there is."""
    session.require_latest()
    _check_closes_in_future(terms)
    if not session.workspace.roll.ids:
        session.set_roll(Roll().following({}, session.depot))
    rounds.set_terms(session.path, require_saved_id(session), terms)


def close(status: RoundStatus) -> None:
    """Close the round now, so that no more ballots can be saved."""
    status.session.require_latest()
    rounds.close(status.session.path, status.depot_id)


def take_in(session: DepotSession, seen: Mapping[str, Ballot]) -> None:
    """Copy ballots into the depot's answers, as an edit that can be undone.

    It takes only those that the manager has `seen`. Later ones wait for the next click.
    """
    session.require_latest()
    roll = session.workspace.roll
    new = intake.new_ballots(roll, seen) | intake.overwritten(session.depot, roll, seen)
    replaced = [each.who[1] for each in intake.replacements(session.depot, roll, new)]
    depot, roll = intake.take_in(session.depot, roll, new)
    if new:
        session.edit(depot, tr("taking in ballots"), roll=roll)
        if replaced:
            took = tr_plural(
                "Took in {count} ballot, in place of the typed or earlier answers of {names}.",
                "Took in {count} ballots, in place of the typed or earlier answers of {names}.",
                len(new),
                names=words.listing(replaced, _MOST_NAMED),
            )
        else:
            took = tr_plural("Took in {count} ballot.", "Took in {count} ballots.", len(new))
        session.messages.notify(words.sentences([took, tr("Undo, on Preferences, takes that back.")]))


def reissue_code(status: RoundStatus, who: Who) -> None:
    """Give one person a new code, so that their old slip and link stop working."""
    status.session.require_latest()
    rounds.reissue(status.session.path, status.depot_id, status.roll.ids[who])
    status.session.messages.notify(
        tr("{name} has a new code, and the old one no longer works. Give them the new slip or link.", name=who[1])
    )


def discard_ballot(status: RoundStatus, who: Who) -> None:
    """Delete one person's ballot for good, with the answer taken in from it unless that has been edited since."""
    session, person = status.session, status.roll.ids[who]
    session.require_latest()
    rounds.discard_ballot(session.path, status.depot_id, person)
    notice = tr("The ballot of {name} is discarded.", name=who[1])
    if person in session.workspace.roll.taken:
        depot, roll = intake.without_ballot(session.depot, session.workspace.roll, person)
        if depot != session.depot:
            notice = tr("The ballot of {name} is discarded, with the answer that was taken in from it.", name=who[1])
        session.edit(depot, tr("discarding the ballot"), roll=roll)
        session.clear_undo_history()  # every step since it was taken in holds the answer
    session.messages.notify(notice)


def count_answers(depot: Depot) -> int:
    """Count the people who name or rule out anyone, colleagues included."""
    have_ranks = {
        (side, depot.people(side)[at]) for side in SIDES for at in np.flatnonzero(depot.table(side).said.any(axis=1))
    }
    return len(have_ranks | {("steward", name) for name in depot.colleagues})


def clear_answers(session: DepotSession) -> None:
    """Empty everyone's answers in the depot, colleagues included, as an edit that can be undone."""
    depot = replace(session.depot, colleagues={})
    for side in SIDES:
        depot = edits.with_table(depot, side, np.full_like(depot.table(side).said, UNLISTED))
    session.edit(depot, tr("clearing everyone's answers"))


def erase(status: RoundStatus, next_terms: Terms | None = None) -> None:
    """Erase a closed round's codes and ballots for good. With `next_terms`, a new round takes its place."""
    status.session.require_latest()
    if next_terms:
        _check_closes_in_future(next_terms)
    rounds.erase(status.session.path, status.depot_id, next_terms)
    status.session.set_roll(replace(status.session.workspace.roll, taken={}))
    status.session.clear_undo_history()  # undoing a taking in would now drop answers that exist nowhere else


def _check_closes_in_future(terms: Terms) -> None:
    if not terms.is_open:
        raise InputError(tr("That closing time has passed. Pick a later one."))


def require_saved_id(session: DepotSession) -> str:
    """Return the depot's id, or raise InputError if the store does not have its latest version."""
    if session.has_unsaved_work or not session.workspace.id:
        raise InputError(tr("The ballot box reads the saved depot, and this one is not saved. Settle that first."))
    return session.workspace.id
