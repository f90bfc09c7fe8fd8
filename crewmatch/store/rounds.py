"""Storing a depot's round of ballots: opening, closing, publishing and erasing it, and issuing codes.

None of this touches the depot's row or its revision.
"""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Literal

from crewmatch.languages import tr
from crewmatch.model.ballots import Published, Round, Terms
from crewmatch.model.codes import new_code
from crewmatch.store import encoding
from crewmatch.store.connection import StoreError, decoding, transaction

# Publishing closes the round, a moment after the teams are dated if it has to wait for the store's lock.
_LONGEST_PUBLISHING = timedelta(minutes=1)


def load(path: Path, depot_id: str, people: Iterable[str] = ()) -> Round | None:
    """Return a depot's round, or None if it has none. Any of `people` who has no code yet is given one."""
    with transaction(path, write=False) as db:
        found = read(db, depot_id)
    if found is None or not (newcomers := [person for person in people if person not in found.codes]):
        return found
    with transaction(path, write=True) as db:
        _issue_codes(db, depot_id, newcomers)
        return read(db, depot_id)


def load_terms(path: Path, depot_id: str) -> Terms | None:
    """Return the terms of a depot's round without reading its codes and ballots, or None if it has no round."""
    with transaction(path, write=False) as db:
        row = db.execute("SELECT terms FROM rounds WHERE depot = ?", (depot_id,)).fetchone()
    return terms_and_teams(row[0], None)[0] if row else None


def depots_needing_box(path: Path) -> dict[str, Literal["open", "published"]]:
    """Return why staff need the ballot box, for each depot where they do, by id. Deleted depots are included."""
    needs: dict[str, Literal["open", "published"]] = {}
    with transaction(path, write=False) as db:
        for depot_id, *stored in db.execute("SELECT depot, terms, published FROM rounds"):
            terms, published = terms_and_teams(*stored)
            if terms.uses_box and (terms.is_open or published):
                needs[depot_id] = "open" if terms.is_open else "published"
    return needs


@decoding()
def terms_and_teams(stored_terms: str, stored_teams: str | None) -> tuple[Terms, Published | None]:
    """Decode a round's terms, and the teams that were published as its result, if any.

    An older store may hold teams from before the round last opened. They are not its result, and are left out.
    """
    terms = encoding.terms_from(json.loads(stored_terms))
    published = encoding.published_from(json.loads(stored_teams)) if stored_teams else None
    return terms, published if published and terms.closes_at - published.at < _LONGEST_PUBLISHING else None


@decoding()
def read(db: sqlite3.Connection, depot_id: str) -> Round | None:
    """Return a depot's round, or None if it has none, within the caller's transaction."""
    row = db.execute("SELECT terms, published FROM rounds WHERE depot = ?", (depot_id,)).fetchone()
    if row is None:
        return None
    ballots = db.execute("SELECT person, body FROM ballots WHERE depot = ?", (depot_id,)).fetchall()
    terms, published = terms_and_teams(*row)
    return Round(
        terms=terms,
        codes=dict(db.execute("SELECT person, code FROM codes WHERE depot = ?", (depot_id,))),
        ballots={person: encoding.ballot_from(json.loads(body)) for person, body in ballots},
        published=published,
    )


def insert(db: sqlite3.Connection, depot_id: str, restored: Round) -> None:
    """Store a round from a backup. None of its codes may be in use."""
    _set_terms(db, depot_id, restored.terms)
    _set_published(db, depot_id, restored.published)
    for person, ballot in restored.ballots.items():
        db.execute("INSERT INTO ballots VALUES (?, ?, ?)", (depot_id, person, json.dumps(encoding.ballot_json(ballot))))
    db.executemany("INSERT INTO codes VALUES (?, ?, ?)", [(depot_id, *each) for each in restored.codes.items()])


def is_any_code_taken(db: sqlite3.Connection, codes: Iterable[str]) -> bool:
    """Whether any of these codes belongs to a depot in the store, deleted or not."""
    return not {code for (code,) in db.execute("SELECT code FROM codes")}.isdisjoint(codes)


def set_terms(path: Path, depot_id: str, terms: Terms) -> None:
    """Open a round with these terms, or change the terms of the one that there is.

    Reopening withdraws the published teams, which staff would otherwise take for the result of their new answers.
    """
    with transaction(path, write=True) as db:
        _set_terms(db, depot_id, terms)
        if terms.is_open:
            _set_published(db, depot_id, None)


def close(path: Path, depot_id: str) -> None:
    """Close the round now, unless it has closed already."""
    with transaction(path, write=True) as db:
        _close(db, depot_id)


def publish(path: Path, depot_id: str, published: Published) -> None:
    """Show these teams on the staff's links, and close the round."""
    with transaction(path, write=True) as db:
        _close(db, depot_id)
        _set_published(db, depot_id, published)


def withdraw(path: Path, depot_id: str) -> None:
    """Stop showing the published teams on the staff's links."""
    with transaction(path, write=True) as db:
        _set_published(db, depot_id, None)


def reissue(path: Path, depot_id: str, person: str) -> None:
    """Give one person a new code. The old code stops working, and their ballot stays."""
    with transaction(path, write=True) as db:
        db.execute("UPDATE codes SET code = ? WHERE depot = ? AND person = ?", (new_code(), depot_id, person))


def discard_ballot(path: Path, depot_id: str, person: str) -> None:
    """Delete one person's ballot. Their code still works."""
    with transaction(path, write=True) as db:
        db.execute("DELETE FROM ballots WHERE depot = ? AND person = ?", (depot_id, person))


def erase(path: Path, depot_id: str, next_terms: Terms | None = None) -> None:
    """Delete a closed round with its codes, ballots and published teams. With `next_terms` another round opens."""
    with transaction(path, write=True) as db:
        if _read_or_raise(db, depot_id).terms.is_open:
            raise StoreError(tr("The round is open, so a ballot may be on its way. Close it first."))
        db.execute("DELETE FROM rounds WHERE depot = ?", (depot_id,))
        if next_terms:
            _set_terms(db, depot_id, next_terms)


def _read_or_raise(db: sqlite3.Connection, depot_id: str) -> Round:
    """Return a depot's round, or raise `StoreError` if another tab has erased it."""
    if (found := read(db, depot_id)) is None:
        raise StoreError(tr("This round has been erased in another tab."))
    return found


def _issue_codes(db: sqlite3.Connection, depot_id: str, people: Iterable[str]) -> None:
    """Give each of these people a code, unless another tab has just done so."""
    _read_or_raise(db, depot_id)
    db.executemany("INSERT OR IGNORE INTO codes VALUES (?, ?, ?)", [(depot_id, each, new_code()) for each in people])


def _set_terms(db: sqlite3.Connection, depot_id: str, terms: Terms) -> None:
    db.execute(
        "INSERT INTO rounds VALUES (?, ?, NULL) ON CONFLICT (depot) DO UPDATE SET terms = excluded.terms",
        (depot_id, json.dumps(encoding.terms_json(terms))),
    )


def _close(db: sqlite3.Connection, depot_id: str) -> None:
    """Bring the round's closing time forward to now, unless it has passed."""
    terms = _read_or_raise(db, depot_id).terms
    _set_terms(db, depot_id, replace(terms, closes_at=min(terms.closes_at, datetime.now(UTC))))


def _set_published(db: sqlite3.Connection, depot_id: str, published: Published | None) -> None:
    body = published and json.dumps(encoding.published_json(published))
    db.execute("UPDATE rounds SET published = ? WHERE depot = ?", (body, depot_id))
