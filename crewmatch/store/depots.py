"""Saving, opening and listing depots."""

import json
import sqlite3
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from crewmatch.model.depot import Depot
from crewmatch.model.preferences import Preferences
from crewmatch.store import deleted, encoding, links
from crewmatch.store.connection import decoding, transaction
from crewmatch.store.workspace import NamedPlan, Workspace


class ConflictError(Exception):
    """The depot was changed or deleted elsewhere since it was read."""


@dataclass(frozen=True)
class Listed:
    """A saved depot's line in the list: its name, its head counts and when it was saved."""

    id: str
    name: str
    chiefs: int
    stewards: int
    saved_at: datetime


def listing(path: Path) -> list[Listed]:
    """List the saved depots that are not deleted, latest first."""
    with transaction(path, write=False) as db:
        rows = db.execute(
            "SELECT id, name, chiefs, stewards, saved_at FROM depots WHERE deleted_at IS NULL ORDER BY saved_at DESC"
        )
        with decoding():
            return [
                Listed(depot_id, name, chiefs, stewards, datetime.fromisoformat(saved_at))
                for depot_id, name, chiefs, stewards, saved_at in rows
            ]


def load(path: Path, depot_id: str, known: Workspace | None = None) -> Workspace | None:
    """Read a saved depot with its plans, or return None if there is none with this id.

    What has not changed since `known` is not read again.
    """
    with transaction(path, write=False) as db:
        return read(db, depot_id, known)


def save(path: Path, new: Workspace, old: Workspace | None) -> Workspace:
    """Store what differs from `old`, the state last read or saved, and return the workspace as saved.

    With None for `old`, it becomes a new depot. Raises `ConflictError` if another tab's change is in the way.
    """
    with transaction(path, write=True) as db:
        deleted.erase_expired(db)
        return insert(db, replace(new, id=None)) if old is None else _update(db, new, old)


def ids(db: sqlite3.Connection) -> list[str]:
    """Return the ids of the depots that are not deleted, the least recently saved first."""
    return [depot_id for (depot_id,) in db.execute("SELECT id FROM depots WHERE deleted_at IS NULL ORDER BY saved_at")]


@decoding()
def read(db: sqlite3.Connection, depot_id: str, known: Workspace | None = None) -> Workspace | None:
    """Read a saved depot with its plans, as `load` does, within the caller's transaction."""
    query = "SELECT revision, name, chosen, body FROM depots WHERE id = ? AND deleted_at IS NULL"
    if (row := db.execute(query, (depot_id,)).fetchone()) is None:
        return None
    revision, name, chosen, text = row
    loaded_tables = _tables_by_digest(*([known.depot, *(named.plan.depot for named in known.plans)] if known else []))

    def table(digest: str) -> Preferences:
        """Return the preference table with this digest, decoding each one only once."""
        if digest not in loaded_tables:
            query = "SELECT cells, width FROM tables WHERE depot = ? AND digest = ?"
            cells, width = db.execute(query, (depot_id, digest)).fetchone()
            loaded_tables[digest] = encoding.table_from(cells, width, digest)
        return loaded_tables[digest]

    def plan(number: int, plan_id: str, name: str, made_at: str | None, kept: int) -> NamedPlan:
        """Return the plan in this row, decoding it only if `known` lacks it."""
        if known and (named := known.plan(plan_id)):
            return replace(named, name=name, kept=bool(kept))
        (body,) = db.execute("SELECT body FROM plans WHERE number = ?", (number,)).fetchone()
        made = datetime.fromisoformat(made_at) if made_at else None
        return NamedPlan(plan_id, name, encoding.plan_from(json.loads(body), table), made, bool(kept))

    query = "SELECT number, id, name, made_at, kept FROM plans WHERE depot = ? AND deleted_at IS NULL ORDER BY number"
    plans = tuple(plan(*each) for each in db.execute(query, (depot_id,)).fetchall())
    if known and known.revision == revision:
        return replace(known, plans=plans, chosen=chosen)
    body = json.loads(text)
    return Workspace(
        name=name,
        depot=encoding.depot_from(body["depot"], table),
        settings=encoding.settings_from(body["settings"]),
        methods=tuple(body["methods"]),
        current=body["current"],
        plans=plans,
        chosen=chosen,
        roll=encoding.roll_from(body.get("roll", {})),
        replies={(topic, subject): reply for topic, subject, reply in body.get("replies", ())},
        id=depot_id,
        revision=revision,
    )


def insert(db: sqlite3.Connection, workspace: Workspace) -> Workspace:
    """Store a workspace as a new depot, under its id or a new one if it has none. Return it as saved."""
    workspace = replace(workspace, id=workspace.id or links.new_id(), revision=1)
    row = workspace.id, deleted.now(), workspace.chosen
    db.execute("INSERT INTO depots VALUES (?, 0, ?, '', 0, 0, '', ?, NULL)", row)
    _save_depot_row(db, workspace)
    _save_plans(db, workspace, {})
    return workspace


def copy_rows(db: sqlite3.Connection, copy: sqlite3.Connection, depot_id: str) -> None:
    """Copy one depot's rows from `db` to `copy` as they are stored, without its deleted plans."""
    rows = {"depots": "id = ?", "plans": "depot = ? AND deleted_at IS NULL"}
    for table, which in (rows | dict.fromkeys(["tables", "rounds", "codes", "ballots"], "depot = ?")).items():
        for row in db.execute(f"SELECT * FROM {table} WHERE {which}", (depot_id,)):
            copy.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)
    copy.execute("PRAGMA secure_delete = ON")
    deleted.drop_unused_tables(copy, depot_id)


def _update(db: sqlite3.Connection, new: Workspace, old: Workspace) -> Workspace:
    """Write the changes from `old` to `new`, or raise `ConflictError` if another tab's change is in the way."""
    stored = db.execute("SELECT revision, body FROM depots WHERE id = ? AND deleted_at IS NULL", (old.id,)).fetchone()
    if stored is None or (new.head != old.head and stored[0] != old.revision):
        raise ConflictError
    with decoding():
        was_current = current = json.loads(stored[1])["current"]
    had_current = _has_plan(db, new.id, was_current)
    if new.head != old.head:
        new, current = replace(new, revision=old.revision + 1), new.current
        _save_depot_row(db, new)
    _save_plans(db, new, {named.id: named for named in old.plans})
    # Either this tab is deleting what another has marked current, or marking what another has deleted.
    if current and (had_current or current != was_current) and not _has_plan(db, new.id, current):
        raise ConflictError
    if new.chosen != old.chosen:
        db.execute("UPDATE depots SET chosen = ? WHERE id = ?", (new.chosen, new.id))
    db.execute("UPDATE depots SET saved_at = ? WHERE id = ?", (deleted.now(), new.id))
    deleted.drop_unused_tables(db, new.id)
    return new


def _has_plan(db: sqlite3.Connection, depot_id: str | None, plan_id: str | None) -> bool:
    query = "SELECT 1 FROM plans WHERE depot = ? AND id = ? AND deleted_at IS NULL"
    return bool(db.execute(query, (depot_id, plan_id)).fetchone())


def _tables_by_digest(*depots: Depot) -> dict[str, Preferences]:
    return {table.digest: table for depot in depots for table in (depot.by_chiefs, depot.by_stewards)}


def _save_depot_row(db: sqlite3.Connection, workspace: Workspace) -> None:
    """Write everything about a workspace but its plans."""
    depot = workspace.depot
    body = {
        "depot": encoding.depot_json(depot),
        "settings": encoding.settings_json(workspace.settings),
        "methods": workspace.methods,
        "current": workspace.current,
        "roll": encoding.roll_json(workspace.roll),
        "replies": [[*question, reply] for question, reply in workspace.replies.items()],
    }
    db.execute(
        "UPDATE depots SET revision = ?, name = ?, chiefs = ?, stewards = ?, body = ? WHERE id = ?",
        (workspace.revision, workspace.name, len(depot.chiefs), len(depot.stewards), json.dumps(body), workspace.id),
    )
    _save_tables(db, workspace.id, depot)


def _save_tables(db: sqlite3.Connection, depot_id: str | None, depot: Depot) -> None:
    """Store a depot's two preference tables unless they are there. Plans from the same preferences share one copy."""
    for digest, table in _tables_by_digest(depot).items():
        if not db.execute("SELECT 1 FROM tables WHERE depot = ? AND digest = ?", (depot_id, digest)).fetchone():
            row = depot_id, digest, table.said.shape[1], encoding.table_bytes(table)
            db.execute("INSERT INTO tables VALUES (?, ?, ?, ?)", row)


def _save_plans(db: sqlite3.Connection, workspace: Workspace, before: dict[str, NamedPlan]) -> None:
    """Insert, rename and delete stored plans, to go from `before` to the workspace's plans."""
    superseded = {named.supersedes for named in workspace.plans}
    for plan_id in set(before) - {named.id for named in workspace.plans}:
        if plan_id in superseded:
            db.execute("DELETE FROM plans WHERE depot = ? AND id = ?", (workspace.id, plan_id))
        else:
            query = "UPDATE plans SET deleted_at = ? WHERE depot = ? AND id = ? AND deleted_at IS NULL"
            db.execute(query, (deleted.now(), workspace.id, plan_id))
    for named in workspace.plans:
        if (old := before.get(named.id)) is None:
            _insert_plan(db, workspace.id, named)
        elif (named.name, named.kept) != (old.name, old.kept):
            query = "UPDATE plans SET name = ?, kept = ? WHERE depot = ? AND id = ? AND name = ? AND deleted_at IS NULL"
            if not db.execute(query, (named.name, named.kept, workspace.id, named.id, old.name)).rowcount:
                raise ConflictError


def _insert_plan(db: sqlite3.Connection, depot_id: str | None, named: NamedPlan) -> None:
    depot, body = named.plan.depot, json.dumps(encoding.plan_json(named.plan))
    digests = depot.by_chiefs.digest, depot.by_stewards.digest
    row = depot_id, named.id, named.name, *digests, body, named.made_at and named.made_at.isoformat(), named.kept
    db.execute("INSERT INTO plans VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, NULL)", row)
    _save_tables(db, depot_id, depot)
