"""Checking a submitted list against its round's terms. The page helps people to keep them, but only this decides."""

from collections.abc import Sequence
from datetime import UTC, datetime

from crewmatch.languages import translations
from crewmatch.model.ballots import Ballot
from crewmatch.store.voters import Voter


class RefusedError(Exception):
    """A list may not be saved. The message is for the member of staff, in their language."""


def name_limits(voter: Voter, ruled_out: int = 0) -> tuple[int, int]:
    """Return the fewest and most names that a voter may give. A small depot may have fewer than the terms ask for."""
    available = len(voter.candidates) - ruled_out
    return min(voter.terms.fewest, available), min(voter.terms.most, available)


def checked_ballot(voter: Voter, choices: Sequence[str], never: Sequence[str]) -> Ballot:
    """Return the list as a `Ballot`, or raise `RefusedError` if it breaks the round's terms."""
    language = translations(voter.terms.language)
    _, ngettext = language.gettext, language.ngettext
    named = [*choices, *never]
    fewest, most = name_limits(voter, len(never))
    if not voter.terms.is_open:
        raise RefusedError(_("The ballot has closed. Ask your manager if you still want to answer."))
    if not voter.candidates.keys() >= set(named):
        raise RefusedError(_("Someone on your list is no longer on the ballot. Reload this page, and save again."))
    if len(set(named)) < len(named):
        raise RefusedError(_("A name can be on your list only once."))
    if len(never) > voter.terms.most_never:
        raise RefusedError(_("You can mark at most %(num)d as never.") % {"num": voter.terms.most_never})
    if len(choices) < fewest:
        raise RefusedError(
            ngettext("Pick at least %(num)d name.", "Pick at least %(num)d names.", fewest) % {"num": fewest}
        )
    if len(choices) > most:
        raise RefusedError(ngettext("Pick at most %(num)d name.", "Pick at most %(num)d names.", most) % {"num": most})
    return Ballot(tuple(choices), tuple(never), datetime.now(UTC))
