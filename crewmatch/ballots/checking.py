"""Checking a submitted list against its round's terms. The page helps people to keep them, but only this decides."""

from collections.abc import Sequence
from datetime import UTC, datetime

from crewmatch.languages import tr, tr_plural
from crewmatch.languages.audience import writing_for
from crewmatch.model.ballots import MOST_COLLEAGUES, Ballot
from crewmatch.store.voters import Voter


class RefusedError(Exception):
    """A list may not be saved. The message is for the member of staff, in their language."""


def name_limits(voter: Voter, ruled_out: int = 0) -> tuple[int, int]:
    """Return the fewest and most names that a voter may give. A small depot may have fewer than the terms ask for."""
    available = len(voter.candidates) - ruled_out
    return min(voter.terms.fewest, available), min(voter.terms.most, available)


def checked_ballot(
    voter: Voter, choices: Sequence[str], never: Sequence[str], colleagues: Sequence[str] | None
) -> Ballot:
    """Return the list as a `Ballot`, or raise `RefusedError` if it breaks the round's terms.

    `colleagues` is None if the page did not ask for them.
    """
    with writing_for(voter.terms.audience):
        _check(voter, choices, never, colleagues or ())
    wanted = tuple(colleagues) if colleagues is not None and voter.possible_colleagues else None
    return Ballot(tuple(choices), tuple(never), datetime.now(UTC), wanted)


def _check(voter: Voter, choices: Sequence[str], never: Sequence[str], colleagues: Sequence[str]) -> None:
    """Raise `RefusedError` for the first of the round's terms that the list breaks."""
    named = [*choices, *never, *colleagues]
    fewest, most = name_limits(voter, len(never))
    if not voter.terms.is_open:
        raise RefusedError(tr("The ballot has closed. Ask your manager if you still want to answer."))
    if {*choices, *never} - voter.candidates.keys() or set(colleagues) - voter.possible_colleagues.keys():
        raise RefusedError(tr("Someone on your list is no longer on the ballot. Reload this page, and save again."))
    if len(set(named)) < len(named):
        raise RefusedError(tr("A name can be on your list only once."))
    if len(never) > voter.terms.most_never:
        raise RefusedError(tr("You can mark at most {count} as never.", count=voter.terms.most_never))
    if len(choices) < fewest:
        raise RefusedError(tr_plural("Pick at least {count} name.", "Pick at least {count} names.", fewest))
    if len(choices) > most:
        raise RefusedError(tr_plural("Pick at most {count} name.", "Pick at most {count} names.", most))
    if len(colleagues) > MOST_COLLEAGUES:
        raise RefusedError(tr("You can pick at most {count} colleagues.", count=MOST_COLLEAGUES))
