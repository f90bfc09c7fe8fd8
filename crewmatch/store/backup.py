"""Making and restoring backups. A backup is a store of its own, with whole depots, their plans and their ballots."""

import re
import sqlite3
from collections.abc import Collection
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from crewmatch.languages import tr, tr_lazy
from crewmatch.model.ballots import Round
from crewmatch.model.codes import read_code
from crewmatch.model.staffing import everyone
from crewmatch.store import deleted, depots, links, rounds
from crewmatch.store.connection import (
    DamagedDepotError,
    DamagedFileError,
    StoreError,
    decoding,
    in_memory,
    transaction,
    unused_name,
)
from crewmatch.store.schema import APPLICATION_ID
from crewmatch.store.workspace import Workspace

_OUR_IDS = re.compile(r"[\w-]{24}", re.ASCII)
_APPLICATION_ID_BYTES = slice(68, 72)  # where SQLite keeps the application id

_NEW_CODES_NOTE = tr_lazy(
    "Its ballots have new codes, so no printed slip opens them. For the backup's own slips to work, delete and erase "
    "the other version first, and restore again."
)
_OLD_CODES_NOTE = tr_lazy(
    "Its slips work as they did when the backup was made, even any that were replaced or erased later. "
    "Remove anyone who has left since, or start a new round."
)

_BackedUp = tuple[Workspace, Round | None]
_Noted = tuple[Workspace, list[str]]  # a depot as it is in the store now, and notes on it for the manager


@dataclass(frozen=True)
class Restored:
    """The depots that a restore brought back or found already there, and notes on it for the manager."""

    workspaces: tuple[Workspace, ...]
    notes: tuple[str, ...]


def make(path: Path, only: Collection[str] | None = None) -> bytes:
    """Return a backup file of every depot, or of the ids in `only`. What is deleted is left out.

    It holds one moment's state, even while others save.
    """
    with transaction(path, write=False) as db, closing(in_memory()) as copy:
        ids = [each for each in depots.ids(db) if only is None or each in only]
        if not ids:
            raise StoreError(tr("There is no saved depot to back up yet."))
        for depot_id in ids:
            depots.copy_rows(db, copy, depot_id)
        return copy.serialize()


def is_backup(path: Path) -> bool:
    """Whether a file is a CrewMatch backup or store, going by its header. A newer backup may overwrite such a file."""
    try:
        with path.open("rb") as file:
            return file.read(_APPLICATION_ID_BYTES.stop)[_APPLICATION_ID_BYTES] == APPLICATION_ID.to_bytes(4)
    except OSError:
        return False


def of_unsaved(workspace: Workspace) -> bytes:
    """Return a backup file of a workspace held in memory, which is the way out when the store cannot be written."""
    with closing(in_memory()) as copy:
        depots.insert(copy, replace(workspace, id=None))
        return copy.serialize()


def restore(path: Path, name: str, content: bytes, may_replace_damaged: bool) -> Restored:
    """Add a backup's depots to the store.

    Nothing is overwritten: one that has changed since comes back as a copy. With `may_replace_damaged`, a damaged store
    is moved aside and a new one is started.
    """
    backed_up = _read_backup(name, content)
    try:
        return _add_depots(path, backed_up)
    except DamagedFileError:
        if not may_replace_damaged:
            raise
    aside = _move_damaged_file(path)
    restored = _add_depots(path, backed_up)
    return replace(
        restored, notes=(tr("The damaged file of saved depots was kept as {file}.", file=aside.name), *restored.notes)
    )


def _read_backup(name: str, content: bytes) -> list[_BackedUp]:
    """Decode and check every depot in a backup file, or raise `StoreError`."""
    try:
        with closing(in_memory(content)) as db:
            found = [(one, rounds.read(db, each)) for each in depots.ids(db) if (one := depots.read(db, each))]
        with decoding():
            for workspace, its_round in found:
                _check_workspace(workspace)
                _check_round(workspace, its_round)
    except (sqlite3.DatabaseError, MemoryError, DamagedDepotError):  # SQLite tells of some bad sizes as MemoryError
        found = []
    if not found:
        raise StoreError(tr("{name} is not a CrewMatch backup, or is damaged. Nothing was changed.", name=name))
    return found


def _check_workspace(workspace: Workspace) -> None:
    """Raise if a backed-up depot's names or plans are unusable, so that it fails here and not on every page."""
    if not all(isinstance(name, str) for name in (workspace.name, *(named.name for named in workspace.plans))):
        raise TypeError("a name is not text")
    if not isinstance(workspace.current, str | None):
        raise TypeError("the current plan's id is not text")
    for named in workspace.plans:
        if len(named.plan.chief_of) != len(named.plan.depot.stewards) or named.plan.objective < 0:
            raise ValueError("a plan does not fit its depot")


def _check_round(workspace: Workspace, its_round: Round | None) -> None:
    """Raise if a backed-up depot's roll, codes or published teams are unusable."""
    roll = workspace.roll
    if (roll.ids or its_round) and sorted(roll.people.values()) != sorted(everyone(workspace.depot)):
        raise ValueError("the roll does not fit the depot")
    if not roll.taken.keys() <= roll.people.keys():
        raise ValueError("a ballot was taken in from nobody")
    if its_round and any(read_code(code) != code for code in its_round.codes.values()):
        raise ValueError("a code is not one of ours")
    if its_round and len(set(its_round.codes.values())) < len(its_round.codes):
        raise ValueError("two people have one code")
    if its_round and (published := its_round.published):
        stewards = published.reserve.union(*published.teams.values())
        if not all(isinstance(steward, str) for steward in stewards):
            raise TypeError("a published steward's id is not text")


def _add_depots(path: Path, backed_up: list[_BackedUp]) -> Restored:
    """Restore each backed-up depot, all in one transaction."""
    with transaction(path, write=True) as db:
        deleted.erase_expired(db)
        results = [_find_whole(db, *each) or _add_depot(db, *each) for each in backed_up]
    return Restored(tuple(workspace for workspace, _ in results), tuple(note for _, notes in results for note in notes))


def _find_whole(db: sqlite3.Connection, workspace: Workspace, its_round: Round | None) -> _Noted | None:
    """Return the stored depot if it has all that the backup has, and bring it back if it was deleted."""
    db.execute("SAVEPOINT undeleting")
    query = "UPDATE depots SET deleted_at = NULL WHERE id = ? AND deleted_at IS NOT NULL"
    was_deleted = db.execute(query, (workspace.id,)).rowcount
    present, present_round = _read_if_sound(db, workspace.id or "")
    if not (present and _has_all_of(present, workspace) and _has_all_ballots(present_round, its_round)):
        db.execute("ROLLBACK TO undeleting")
        return None
    if was_deleted:
        return present, [
            tr("Brought {name} back from Recently deleted, as it has all that the backup has.", name=workspace.name)
        ]
    return present, [tr("{name} is already here, with all that the backup has.", name=workspace.name)]


def _add_depot(db: sqlite3.Connection, workspace: Workspace, its_round: Round | None) -> _Noted:
    """Insert a backed-up depot, as a copy if another version of it is here, deleted or not.

    A copy never gets the backup's codes. The other version either has them, or has replaced or erased them on purpose.
    Nor does a link that was replaced come back.
    """
    successor = links.successor_of(db, workspace.id)
    other = db.execute("SELECT deleted_at FROM depots WHERE id = ?", (successor or workspace.id,)).fetchone()
    if other:
        workspace = replace(workspace, id=None, name=tr("{name} (restored)", name=workspace.name))
    elif successor or not _OUR_IDS.fullmatch(str(workspace.id)):
        workspace = replace(workspace, id=None)
    saved = depots.insert(db, workspace)
    if not other:
        notes = [tr("Restored {name}.", name=saved.name)]
    elif other[0]:
        notes = [tr("Restored {name}. Another version of it is under Recently deleted.", name=saved.name)]
    else:
        notes = [tr("Restored {name}, beside the version that was here.", name=saved.name)]
    if its_round:
        keeps_codes = not other and not rounds.is_any_code_taken(db, its_round.codes.values())
        rounds.insert(db, saved.id or "", its_round if keeps_codes else replace(its_round, codes={}))
        if its_round.terms.uses_box:
            notes.append(str(_OLD_CODES_NOTE if keeps_codes else _NEW_CODES_NOTE))
    return saved, notes


def _read_if_sound(db: sqlite3.Connection, depot_id: str) -> tuple[Workspace | None, Round | None]:
    """Return a stored depot and its round, or two Nones if it is missing or damaged."""
    try:
        return depots.read(db, depot_id), rounds.read(db, depot_id)
    except DamagedDepotError:
        return None, None


def _has_all_of(present: Workspace, backed_up: Workspace) -> bool:
    """Whether the stored depot has the same data as the backed-up one, and all of its plans."""
    plans = [{(named.id, named.name) for named in each.plans} for each in (present, backed_up)]
    return present.head == backed_up.head and plans[0] >= plans[1]


def _has_all_ballots(present: Round | None, backed_up: Round | None) -> bool:
    """Whether the stored round is the backed-up one, with each of its ballots or a later one."""
    if present is None or backed_up is None:
        return backed_up is None
    is_same_round = not backed_up.codes or not set(present.codes.values()).isdisjoint(backed_up.codes.values())
    return is_same_round and all(
        person in present.ballots and present.ballots[person].saved_at >= ballot.saved_at
        for person, ballot in backed_up.ballots.items()
    )


def _move_damaged_file(path: Path) -> Path:
    """Rename a damaged store, so that a new one can take its place. Return its new path."""
    aside = unused_name(path, "damaged")
    try:
        # The journal goes too, or SQLite would play it into the new file.
        for ending in "-journal", "":
            if (file := Path(f"{path}{ending}")).exists():
                file.rename(f"{aside}{ending}")
    except OSError as error:
        raise StoreError(
            tr("The damaged file cannot be moved away ({reason}). Nothing was restored.", reason=error.strerror)
        ) from None
    return aside
