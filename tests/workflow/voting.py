"""Saves a ballot as the ballot box would."""

from datetime import UTC, datetime

from crewmatch.model.ballots import Ballot
from crewmatch.store import voters


def cast(polled, name, *choices, colleagues=None):
    wanted = None if colleagues is None else tuple(polled.ids(*colleagues))
    ballot = Ballot(tuple(polled.ids(*choices)), (), datetime.now(UTC), wanted)
    voters.cast(polled.path, polled.code(name), lambda _: ballot)
