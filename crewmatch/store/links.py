"""Replacing a depot's link, which is its id, and remembering old links so that none works again."""

import secrets
import sqlite3
from pathlib import Path

from crewmatch.languages import tr
from crewmatch.store.connection import StoreError, transaction

# Made when it is first needed. It has no foreign key, as an old link must stay dead after its depot is erased.
_CREATE_OLD_LINKS = "CREATE TABLE IF NOT EXISTS old_links (id TEXT PRIMARY KEY, depot TEXT NOT NULL)"
_TABLES_OF_A_DEPOT = """
    SELECT t.name FROM sqlite_master AS t, pragma_table_info(t.name) AS c WHERE t.type = 'table' AND c.name = 'depot'
"""


def new_id() -> str:
    """Return a depot id of 144 random bits."""
    return secrets.token_urlsafe(18)


def replace(path: Path, depot_id: str) -> str:
    """Move a depot to a new id with all that it has, and return that id."""
    successor = new_id()
    with transaction(path, write=True) as db:
        db.execute("PRAGMA defer_foreign_keys = ON")
        query = "UPDATE depots SET id = ? WHERE id = ? AND deleted_at IS NULL"
        if not db.execute(query, (successor, depot_id)).rowcount:
            raise StoreError(tr("Another tab has deleted this depot or replaced its link, so nothing was done."))
        db.execute(_CREATE_OLD_LINKS)
        db.execute("INSERT INTO old_links VALUES (?, ?)", (depot_id, successor))
        for (table,) in db.execute(_TABLES_OF_A_DEPOT).fetchall():
            db.execute(f"UPDATE {table} SET depot = ? WHERE depot = ?", (successor, depot_id))
    return successor


def was_replaced(path: Path, depot_id: str) -> bool:
    """Whether this id is a link that has been replaced."""
    with transaction(path, write=False) as db:
        return successor_of(db, depot_id) is not None


def successor_of(db: sqlite3.Connection, depot_id: str | None) -> str | None:
    """Return the id that a depot has now, if this is an old link of it. Never show that to the old link's holder."""
    if not db.execute("SELECT 1 FROM sqlite_master WHERE name = 'old_links'").fetchone():
        return None
    row = db.execute("SELECT depot FROM old_links WHERE id = ?", (depot_id,)).fetchone()
    return str(row[0]) if row else None
