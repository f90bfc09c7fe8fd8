"""All that the ballot box may do to the store: find whose a code is, and save that person's ballot."""

import json
import sqlite3
from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from crewmatch.model.ballots import Ballot, Published, Terms
from crewmatch.model.preferences import BANNED
from crewmatch.model.rules import Side
from crewmatch.store import encoding, rounds
from crewmatch.store.connection import decoding, transaction

_BY_CODE = """
    SELECT depots.id, codes.person, depots.name, depots.body, terms, published, ballots.body
    FROM codes JOIN rounds USING (depot) LEFT JOIN ballots USING (depot, person) JOIN depots ON depots.id = depot
    WHERE code = ? AND deleted_at IS NULL
"""


@dataclass(frozen=True)
class StaffMember:
    """A person on the roll, as a ballot page shows them."""

    id: str
    side: Side
    name: str  # as it is shown
    number: str


@dataclass(frozen=True)
class Carried:
    """The parts of a person's answer in the depot that no ballot of this round replaces, and so still count.

    They are from an earlier round, or were typed or uploaded. People are given by their shown names.
    """

    choices: tuple[tuple[int, str], ...] = ()  # best first, each with its place, which tied people share
    never: tuple[str, ...] = ()
    colleagues: tuple[str, ...] = ()


@dataclass(frozen=True)
class Voter:
    """The person whose code was given, with all that their ballot page may show.

    It has neither the depot's id nor anyone else's answer, so no page can show them.
    """

    me: StaffMember
    depot_name: str
    people: Mapping[str, StaffMember]
    terms: Terms
    ballot: Ballot | None
    published: Published | None
    carried: Carried

    @property
    def candidates(self) -> dict[str, StaffMember]:
        """The people on the other side, whom this voter may name, by id."""
        return {each.id: each for each in self.people.values() if each.side != self.me.side}

    @property
    def possible_colleagues(self) -> dict[str, StaffMember]:
        """The other stewards, whom this voter may name as colleagues, by id. It is empty if they are not asked."""
        if not self.terms.asks_colleagues or self.me.side != "steward":
            return {}
        return {each.id: each for each in self.people.values() if each.side == "steward" and each != self.me}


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
    kept_colleagues = voter.carried.colleagues if ballot.colleagues is None else ()
    return replace(voter, ballot=ballot, carried=Carried(colleagues=kept_colleagues))


@decoding()
def _find(db: sqlite3.Connection, code: str) -> tuple[str, Voter] | None:
    """Return the depot's id and the voter for a code, or None if the code is unknown or they have left."""
    if (row := db.execute(_BY_CODE, (code,)).fetchone()) is None:
        return None
    depot_id, person, depot_name, text, *stored_round, stored_ballot = row
    terms, published = rounds.terms_and_teams(*stored_round)
    body = json.loads(text)
    numbers = encoding.staff_numbers_from(body["depot"])
    people = {
        each: StaffMember(each, *who, numbers.get(who, ""))
        for who, each in encoding.roll_from(body["roll"]).ids.items()
    }
    if person not in people:  # they have left
        return None
    ballot = stored_ballot and encoding.ballot_from(json.loads(stored_ballot))
    return depot_id, Voter(
        me=people[person],
        depot_name=depot_name,
        people=people,
        terms=terms,
        ballot=ballot,
        published=published,
        carried=_carried(db, depot_id, body["depot"], people[person], ballot),
    )


def _carried(
    db: sqlite3.Connection, depot_id: str, stored_depot: encoding.Json, me: StaffMember, ballot: Ballot | None
) -> Carried:
    """Read what still counts of one person's answer in the depot, given their ballot."""

    def table_cells(digest: str) -> bytes:
        query = "SELECT cells FROM tables WHERE depot = ? AND digest = ?"
        return bytes(db.execute(query, (depot_id, digest)).fetchone()[0])

    said = {} if ballot else encoding.said_from(stored_depot, (me.side, me.name), table_cells)
    ranks = sorted(rank for rank in said.values() if rank != BANNED)
    keeps_colleagues = me.side == "steward" and (ballot is None or ballot.colleagues is None)
    return Carried(
        choices=tuple(sorted((bisect_left(ranks, rank) + 1, name) for name, rank in said.items() if rank != BANNED)),
        never=tuple(name for name, rank in said.items() if rank == BANNED),
        colleagues=tuple(encoding.colleagues_from(stored_depot, me.name)) if keeps_colleagues else (),
    )
