"""All that the ballot box may do to the store: find whose a code is, and save that person's ballot."""

import json
import sqlite3
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from crewmatch.model.ballots import Ballot, Published, Terms
from crewmatch.model.rules import Side
from crewmatch.store import encoding
from crewmatch.store.connection import decoding, transaction

_BY_CODE = """
    SELECT depots.id, codes.person, depots.name, depots.body, terms, published, ballots.body
    FROM codes JOIN rounds USING (depot) LEFT JOIN ballots USING (depot, person) JOIN depots ON depots.id = depot
    WHERE code = ? AND deleted_at IS NULL
"""


@dataclass(frozen=True)
class Colleague:
    """A person on the roll, as a ballot page shows them."""

    id: str
    side: Side
    name: str  # as it is shown
    number: str


@dataclass(frozen=True)
class Voter:
    """The person whose code was given, with all that their ballot page may show.

    It has neither the depot's id nor anyone else's answer, so no page can show them.
    """

    me: Colleague
    depot_name: str
    people: Mapping[str, Colleague]
    terms: Terms
    ballot: Ballot | None
    published: Published | None

    @property
    def candidates(self) -> dict[str, Colleague]:
        """The people on the other side, whom this voter may name, by id."""
        return {each.id: each for each in self.people.values() if each.side != self.me.side}


def find(path: Path, code: str) -> Voter | None:
    """Return the voter whose code this is, or None if the code is unknown or they have left."""
    with transaction(path, write=False) as db:
        found = _find(db, code)
    return found and found[1]


def cast(path: Path, code: str, checked: Callable[[Voter], Ballot]) -> Voter | None:
    """Save the ballot that `checked` returns for this code's voter. Return the voter, or None for an unknown code.

    The ballot is on the disk when this returns, and nothing can close the round between the check and the save.
    """
    with transaction(path, write=False) as db:  # a wrong code never waits to write, or creates a store
        if not db.execute("SELECT 1 FROM codes WHERE code = ?", (code,)).fetchone():
            return None
    # Checking the whole file for each ballot would make a crowd queue.
    with transaction(path, write=True, recheck=False) as db:
        if (found := _find(db, code)) is None:
            return None
        depot_id, voter = found
        ballot = checked(voter)
        row = depot_id, voter.me.id, json.dumps(encoding.ballot_json(ballot))
        db.execute("INSERT OR REPLACE INTO ballots VALUES (?, ?, ?)", row)
    return replace(voter, ballot=ballot)


@decoding()
def _find(db: sqlite3.Connection, code: str) -> tuple[str, Voter] | None:
    """Return the depot's id and the voter for a code, or None if the code is unknown or they have left."""
    if (row := db.execute(_BY_CODE, (code,)).fetchone()) is None:
        return None
    depot_id, person, depot_name, text, terms, published, ballot = row
    body = json.loads(text)
    numbers = encoding.staff_numbers_from(body["depot"])
    people = {
        each: Colleague(each, *who, numbers.get(who, "")) for who, each in encoding.roll_from(body["roll"]).ids.items()
    }
    if person not in people:  # they have left
        return None
    return depot_id, Voter(
        me=people[person],
        depot_name=depot_name,
        people=people,
        terms=encoding.terms_from(json.loads(terms)),
        ballot=ballot and encoding.ballot_from(json.loads(ballot)),
        published=published and encoding.published_from(json.loads(published)),
    )
