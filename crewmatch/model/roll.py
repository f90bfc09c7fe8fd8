"""The `Roll`, which gives each person a lasting id for ballots and records the ballots that were taken in."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field

from crewmatch.model.ballots import Ballot
from crewmatch.model.depot import Depot
from crewmatch.model.staffing import Who, everyone


@dataclass(frozen=True)
class Roll:
    """Each person's lasting id, and the ballots that have been copied into the depot's preferences.

    It is saved and undone with the depot, and is empty until the depot's first round.
    """

    ids: Mapping[Who, str] = field(default_factory=dict)
    taken: Mapping[str, Ballot] = field(default_factory=dict)  # by id

    @property
    def people(self) -> dict[str, Who]:
        """The side and shown name for each id."""
        return {person: who for who, person in self.ids.items()}

    def following(self, stayed: Mapping[Who, str], depot: Depot) -> "Roll":
        """Return the roll after a change of staff to the people of `depot`.

        Those who `stayed` keep their ids under their new names, and the rest get new ones.
        """
        kept = {(was[0], now): self.ids[was] for was, now in stayed.items() if was in self.ids}
        ids = {who: kept.get(who) or secrets.token_urlsafe(6) for who in everyone(depot)}
        return Roll(ids, {person: self.taken[person] for person in ids.values() if person in self.taken})
