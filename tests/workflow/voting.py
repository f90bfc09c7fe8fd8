"""Saves a ballot as the ballot box would."""

from datetime import UTC, datetime

from crewmatch.model.ballots import Ballot
from crewmatch.store import voters


def cast(polled, name, *choices):
    voters.cast(polled.path, polled.code(name), lambda _: Ballot(tuple(polled.ids(*choices)), (), datetime.now(UTC)))
