"""Backups: a store of their own, with whole depots and their plans."""

import re
import sqlite3
from collections.abc import Collection
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from crewmatch.store import depots
from crewmatch.store.connection import DAMAGED_CONTENT, DamagedError, StoreError, in_memory, transaction, unused_name
from crewmatch.store.schema import APPLICATION_ID
from crewmatch.store.workspace import Workspace

_OUR_IDS = re.compile(r"[\w-]{24}", re.ASCII)
_MARK = slice(68, 72)  # where SQLite keeps the application id


@dataclass(frozen=True)
class Restored:
    workspaces: tuple[Workspace, ...]
    notes: tuple[str, ...]


def make(path: Path, only: Collection[str] | None = None) -> bytes:
    """One moment's state, even while others save. What is deleted is left out."""
    with transaction(path, write=False) as db, closing(in_memory()) as copy:
        ids = [each for each in depots.ids(db) if only is None or each in only]
        if not ids:
            raise StoreError("There is no saved depot to back up yet.")
        for depot_id in ids:
            depots.copy_rows(db, copy, depot_id)
        return copy.serialize()


def is_backup(path: Path) -> bool:
    """Going by its header, so that a newer one may take its place."""
    try:
        with path.open("rb") as file:
            return file.read(_MARK.stop)[_MARK] == APPLICATION_ID.to_bytes(4)
    except OSError:
        return False


def of_unsaved(workspace: Workspace) -> bytes:
    """The way out when the store cannot be written."""
    with closing(in_memory()) as copy:
        depots.insert(copy, replace(workspace, id=None))
        return copy.serialize()


def restore(path: Path, name: str, content: bytes, may_replace_damaged: bool) -> Restored:
    """Add a backup's depots. Nothing is overwritten: one that has changed since comes back as a copy."""
    backed_up = _read(name, content)
    try:
        return _add(path, backed_up)
    except DamagedError:
        if not may_replace_damaged:
            raise
    aside = _set_aside(path)
    restored = _add(path, backed_up)
    return replace(restored, notes=(f"The damaged file of saved depots was kept as {aside.name}.", *restored.notes))


def _read(name: str, content: bytes) -> list[Workspace]:
    try:
        with closing(in_memory(content)) as db:
            found = [workspace for each in depots.ids(db) if (workspace := depots.read(db, each))]
        for workspace in found:
            _check(workspace)
    except (sqlite3.Error, MemoryError, *DAMAGED_CONTENT):
        found = []
    if not found:
        raise StoreError(f"{name} is not a CrewMatch backup, or is damaged. Nothing was changed.")
    return found


def _check(workspace: Workspace) -> None:
    """Fail here, and not on every page that shows it."""
    if not all(isinstance(name, str) for name in (workspace.name, *(named.name for named in workspace.plans))):
        raise TypeError("a name is not text")
    for named in workspace.plans:
        if len(named.plan.chief_of) != len(named.plan.depot.stewards) or named.plan.objective < 0:
            raise ValueError("a plan does not fit its depot")


def _add(path: Path, backed_up: list[Workspace]) -> Restored:
    workspaces, notes = [], []
    with transaction(path, write=True) as db:
        for workspace in backed_up:
            present = _readable(db, workspace.id or "")
            if present and _holds(present, workspace):
                workspaces.append(present)
                notes.append(f"{workspace.name} is already here, with all that the backup has.")
                continue
            is_taken = db.execute("SELECT 1 FROM depots WHERE id = ?", (workspace.id,)).fetchone()
            if is_taken or not _OUR_IDS.fullmatch(str(workspace.id)):
                workspace = replace(workspace, id=None, name=workspace.name + " (restored)" * bool(present))
            workspaces.append(depots.insert(db, workspace))
            notes.append(f"Restored {workspace.name}" + (", beside the version that was here." if present else "."))
    return Restored(tuple(workspaces), tuple(notes))


def _readable(db: sqlite3.Connection, depot_id: str) -> Workspace | None:
    try:
        return depots.read(db, depot_id)
    except DAMAGED_CONTENT:
        return None


def _holds(present: Workspace, backed_up: Workspace) -> bool:
    plans = [{(named.id, named.name) for named in each.plans} for each in (present, backed_up)]
    return present.head == backed_up.head and plans[0] >= plans[1]


def _set_aside(path: Path) -> Path:
    aside = unused_name(path, "damaged")
    try:
        # The journal goes too, or SQLite would play it into the new file.
        for ending in "-journal", "":
            if (file := Path(f"{path}{ending}")).exists():
                file.rename(f"{aside}{ending}")
    except OSError as error:
        raise StoreError(f"The damaged file cannot be moved away ({error.strerror}). Nothing was restored.") from None
    return aside
