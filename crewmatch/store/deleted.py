"""Listing, restoring and erasing deleted depots and plans, which are kept for a while."""

import json
import sqlite3
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from crewmatch.languages import tr
from crewmatch.store.connection import DamagedDepotError, StoreError, decoding, transaction

DAYS_KEPT = 30


@dataclass(frozen=True)
class Deleted:
    """A deleted depot or plan that can still be restored."""

    depot_id: str
    plan_id: str | None  # None for a whole depot
    name: str
    deleted_at: datetime


def now() -> str:
    """Return the present time as the store writes it. Such texts sort in the order of time."""
    return datetime.now(UTC).isoformat(timespec="microseconds")


def delete_depot(path: Path, depot_id: str) -> None:
    """Mark a depot as deleted. It can be restored for `DAYS_KEPT` days."""
    with transaction(path, write=True) as db:
        db.execute("UPDATE depots SET deleted_at = ? WHERE id = ? AND deleted_at IS NULL", (now(), depot_id))


def depots(path: Path) -> list[Deleted]:
    """List the deleted depots that can still be restored, latest first."""
    return _list_unexpired(path, "SELECT id, NULL, name, deleted_at FROM depots WHERE deleted_at > ?")


def plans(path: Path, depot_id: str) -> list[Deleted]:
    """List one depot's deleted plans that can still be restored, latest first."""
    return _list_unexpired(
        path, "SELECT depot, id, name, deleted_at FROM plans WHERE deleted_at > ? AND depot = ?", depot_id
    )


def restore(path: Path, deleted: Deleted) -> None:
    """Bring back a deleted depot or plan. The plan is marked as kept, so that it is never retired again."""
    with transaction(path, write=True) as db:
        if deleted.plan_id is None:
            changed = db.execute("UPDATE depots SET deleted_at = NULL WHERE id = ?", (deleted.depot_id,))
        else:
            query = "UPDATE plans SET deleted_at = NULL, kept = 1 WHERE depot = ? AND id = ?"
            changed = db.execute(query, (deleted.depot_id, deleted.plan_id))
        if not changed.rowcount:
            raise StoreError(tr("{name} has been erased, and cannot be brought back.", name=deleted.name))


def erase(path: Path, *unwanted: Deleted) -> None:
    """Remove deleted depots and plans for good. What another tab has restored in the meantime stays."""
    with transaction(path, write=True) as db:
        for each in unwanted:
            if each.plan_id is None:
                db.execute("DELETE FROM depots WHERE id = ? AND deleted_at IS NOT NULL", (each.depot_id,))
            else:
                query = "DELETE FROM plans WHERE depot = ? AND id = ? AND deleted_at IS NOT NULL"
                db.execute(query, (each.depot_id, each.plan_id))
        for depot_id in {each.depot_id for each in unwanted}:
            drop_unused_tables(db, depot_id)


def erase_expired(db: sqlite3.Connection) -> None:
    """Remove for good whatever was deleted more than `DAYS_KEPT` days ago."""
    db.execute("DELETE FROM depots WHERE deleted_at <= ?", (_expiry_cutoff(),))
    owners = db.execute("SELECT DISTINCT depot FROM plans WHERE deleted_at <= ?", (_expiry_cutoff(),)).fetchall()
    db.execute("DELETE FROM plans WHERE deleted_at <= ?", (_expiry_cutoff(),))
    for (depot_id,) in owners:
        with suppress(DamagedDepotError):  # one damaged depot must not stop the others from being saved
            drop_unused_tables(db, depot_id)


def drop_unused_tables(db: sqlite3.Connection, depot_id: str | None) -> None:
    """Remove a depot's stored preference tables that neither it nor any of its plans uses."""
    for (body,) in db.execute("SELECT body FROM depots WHERE id = ?", (depot_id,)).fetchall():
        with decoding():
            chiefs_table, stewards_table = map(str, json.loads(body)["depot"]["tables"])
        db.execute(
            """DELETE FROM tables WHERE depot = ?1 AND digest NOT IN (
               SELECT chiefs_table FROM plans WHERE depot = ?1 UNION SELECT stewards_table FROM plans WHERE depot = ?1
               UNION VALUES (?2), (?3))""",
            (depot_id, chiefs_table, stewards_table),
        )


def _expiry_cutoff() -> str:
    """Return the time, as stored, at or before which a deletion has expired."""
    return (datetime.now(UTC) - timedelta(days=DAYS_KEPT)).isoformat(timespec="microseconds")


def _list_unexpired(path: Path, query: str, *arguments: str) -> list[Deleted]:
    """List the deleted things that a query selects, and erase whatever has expired if the store can be written."""
    with transaction(path, write=False) as db:
        rows = db.execute(f"{query} ORDER BY deleted_at DESC", (_expiry_cutoff(), *arguments)).fetchall()
        expired = "SELECT 1 FROM depots WHERE deleted_at <= ?1 UNION ALL SELECT 1 FROM plans WHERE deleted_at <= ?1"
        is_due = db.execute(expired, (_expiry_cutoff(),)).fetchone()
    if is_due:
        with suppress(StoreError), transaction(path, write=True) as db:
            erase_expired(db)
    with decoding():
        return [Deleted(depot_id, plan_id, name, datetime.fromisoformat(at)) for depot_id, plan_id, name, at in rows]
