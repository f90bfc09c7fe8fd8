"""Saving, opening, listing and deleting depots."""

import json
import secrets
import sqlite3
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from crewmatch.model.depot import Depot
from crewmatch.model.preferences import Preferences
from crewmatch.store import encoding
from crewmatch.store.connection import transaction
from crewmatch.store.workspace import NamedPlan, Workspace


class ConflictError(Exception):
    """The depot was changed or deleted elsewhere since it was read."""


@dataclass(frozen=True)
class Listed:
    id: str
    name: str
    chiefs: int
    stewards: int
    saved_at: datetime


def listing(path: Path) -> list[Listed]:
    """Latest first."""
    with transaction(path, write=False) as db:
        rows = db.execute("SELECT id, name, chiefs, stewards, saved_at FROM depots ORDER BY saved_at DESC")
        return [Listed(id_, name, m, n, datetime.fromisoformat(at)) for id_, name, m, n, at in rows]


def delete(path: Path, depot_id: str) -> None:
    with transaction(path, write=True) as db:
        db.execute("DELETE FROM depots WHERE id = ?", (depot_id,))


def load(path: Path, depot_id: str, known: Workspace | None = None) -> Workspace | None:
    """None if there is no such depot. What has not changed since `known` is not read again."""
    with transaction(path, write=False) as db:
        row = db.execute("SELECT revision, name, body FROM depots WHERE id = ?", (depot_id,)).fetchone()
        if row is None:
            return None
        in_memory = _tables(*([known.depot, *(named.plan.depot for named in known.plans)] if known else []))

        def table(digest: str) -> Preferences:
            if digest not in in_memory:
                query = "SELECT cells, width FROM tables WHERE depot = ? AND digest = ?"
                cells, width = db.execute(query, (depot_id, digest)).fetchone()
                in_memory[digest] = encoding.table_from(cells, width, digest)
            return in_memory[digest]

        def plan(number: int, plan_id: str, name: str) -> NamedPlan:
            if known and (named := known.plan(plan_id)):
                return replace(named, name=name)
            (body,) = db.execute("SELECT body FROM plans WHERE number = ?", (number,)).fetchone()
            return NamedPlan(plan_id, name, encoding.plan_from(json.loads(body), table))

        rows = db.execute("SELECT number, id, name FROM plans WHERE depot = ? ORDER BY number", (depot_id,))
        plans = tuple(plan(*each) for each in rows.fetchall())
        if known and known.revision == row[0]:
            return replace(known, plans=plans)
        body = json.loads(row[2])
        return Workspace(
            name=row[1],
            depot=encoding.depot_from(body["depot"], table),
            settings=encoding.settings_from(body["settings"]),
            methods=tuple(body["methods"]),
            current=body["current"],
            plans=plans,
            id=depot_id,
            revision=row[0],
        )


def save(path: Path, new: Workspace, old: Workspace | None) -> Workspace:
    """Store what differs from `old`, the state last read or saved. With None, it becomes a new depot."""
    with transaction(path, write=True) as db:
        if old is None:
            new = replace(new, id=secrets.token_urlsafe(18), revision=1)
            db.execute("INSERT INTO depots VALUES (?, 0, '', '', 0, 0, '')", (new.id,))
            _save_head(db, new)
        else:
            stored = db.execute("SELECT revision FROM depots WHERE id = ?", (old.id,)).fetchone()
            if stored is None or (new.head != old.head and stored[0] != old.revision):
                raise ConflictError
            if new.head != old.head:
                new = replace(new, revision=old.revision + 1)
                _save_head(db, new)
        _save_plans(db, new, {named.id: named.name for named in old.plans} if old else {})
        db.execute("UPDATE depots SET saved_at = ? WHERE id = ?", (datetime.now(UTC).isoformat(), new.id))
        _drop_unused_tables(db, new.id)
    return new


def _tables(*depots: Depot) -> dict[str, Preferences]:
    return {table.digest: table for depot in depots for table in (depot.by_chiefs, depot.by_stewards)}


def _save_head(db: sqlite3.Connection, workspace: Workspace) -> None:
    depot = workspace.depot
    body = {
        "depot": encoding.depot_json(depot),
        "settings": encoding.settings_json(workspace.settings),
        "methods": workspace.methods,
        "current": workspace.current,
    }
    db.execute(
        "UPDATE depots SET revision = ?, name = ?, chiefs = ?, stewards = ?, body = ? WHERE id = ?",
        (workspace.revision, workspace.name, len(depot.chiefs), len(depot.stewards), json.dumps(body), workspace.id),
    )
    _save_tables(db, workspace.id, depot)


def _save_tables(db: sqlite3.Connection, depot_id: str | None, depot: Depot) -> None:
    """Plans that were made from the same preferences share one copy."""
    for digest, table in _tables(depot).items():
        if not db.execute("SELECT 1 FROM tables WHERE depot = ? AND digest = ?", (depot_id, digest)).fetchone():
            row = depot_id, digest, table.said.shape[1], encoding.table_bytes(table)
            db.execute("INSERT INTO tables VALUES (?, ?, ?, ?)", row)


def _save_plans(db: sqlite3.Connection, workspace: Workspace, names_before: dict[str, str]) -> None:
    for plan_id in set(names_before) - {named.id for named in workspace.plans}:
        db.execute("DELETE FROM plans WHERE depot = ? AND id = ?", (workspace.id, plan_id))
    for named in workspace.plans:
        if named.id not in names_before:
            depot = named.plan.depot
            digests = depot.by_chiefs.digest, depot.by_stewards.digest
            row = workspace.id, named.id, named.name, *digests, json.dumps(encoding.plan_json(named.plan))
            db.execute("INSERT INTO plans VALUES (NULL, ?, ?, ?, ?, ?, ?)", row)
            _save_tables(db, workspace.id, depot)
        elif named.name != names_before[named.id]:
            query = "UPDATE plans SET name = ? WHERE depot = ? AND id = ? AND name = ?"
            if not db.execute(query, (named.name, workspace.id, named.id, names_before[named.id])).rowcount:
                raise ConflictError


def _drop_unused_tables(db: sqlite3.Connection, depot_id: str | None) -> None:
    (body,) = db.execute("SELECT body FROM depots WHERE id = ?", (depot_id,)).fetchone()
    db.execute(
        """DELETE FROM tables WHERE depot = ?1 AND digest NOT IN (
           SELECT chiefs_table FROM plans WHERE depot = ?1 UNION SELECT stewards_table FROM plans WHERE depot = ?1
           UNION VALUES (?2), (?3))""",
        (depot_id, *json.loads(body)["depot"]["tables"]),
    )
