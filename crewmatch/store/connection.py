"""Transactions on the store's SQLite file: opening, checking and upgrading it, and explaining its failures."""

import os
import sqlite3
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import TypeVar

import platformdirs

from crewmatch.languages import tr
from crewmatch.store import schema
from crewmatch.store.schema import APPLICATION_ID, FORMAT_VERSION

# SQLite's result codes, by cause. SQLITE_ERROR is what a missing table or column gives.
_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
_LOCK_CODES = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)
_DISK_CODES = (
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_PERM,
    sqlite3.SQLITE_READONLY,
)
# What decoding raises when the file is sound but a depot in it is not. OSError is from a time zone's name.
_DECODING_ERRORS = (AttributeError, LookupError, OSError, OverflowError, TypeError, ValueError, zlib.error)
# Long enough for another tab to save the largest depot.
_SECONDS_TO_WAIT_FOR_LOCK = 15
# Two seconds in all, which outlasts another tab's read or a virus scanner's look at a file.
_TRIES_WHILE_IN_USE, _SECONDS_BETWEEN_TRIES = 40, 0.05

_Result = TypeVar("_Result")

# Files that passed the integrity check. It reads all of a file, so only a write repeats it.
_checked_files: set[tuple[Path, int]] = set()


class StoreError(Exception):
    """Saving or opening failed. The message is for the manager."""


class DamagedFileError(StoreError):
    """The store's file as a whole is damaged, or is not ours."""


class DamagedDepotError(StoreError):
    """One saved depot cannot be decoded, although the file is sound."""


def default_path() -> Path:
    """Return the path of the store: in CREWMATCH_HOME if that is set, or else in the user's data folder."""
    home = os.environ.get("CREWMATCH_HOME") or platformdirs.user_data_dir("CrewMatch", appauthor=False)
    return Path(home).expanduser().absolute() / "depots.sqlite3"


@contextmanager
def transaction(path: Path, write: bool, recheck: bool = True) -> Iterator[sqlite3.Connection]:
    """Open the store for one transaction, which is all or nothing even if the process is killed.

    Reading never creates a store. The file is checked for damage when it is first used, and with `recheck` again before
    a write. A failure of the file or the disk is raised as `StoreError`, and any other exception as it is.
    """
    try:
        if write and not path.exists():
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
        db = _begin(path, write, write and recheck)
    except (sqlite3.DatabaseError, OSError) as error:
        raise _store_error(error, path) from error
    with closing(db):
        try:
            yield db
            db.execute("COMMIT" if write else "ROLLBACK")
        except sqlite3.DatabaseError as error:
            if _is_our_mistake(error, db):
                raise
            raise _store_error(error, path) from error


@contextmanager
def decoding() -> Iterator[None]:
    """Report stored values that cannot be decoded as a `DamagedDepotError`.

    A mistake in our own code raises the same exceptions, so put only the decoding inside it.
    """
    try:
        yield
    except _DECODING_ERRORS as error:
        raise DamagedDepotError(
            tr("This saved depot is damaged, and has been left untouched. Restore it from a backup.")
        ) from error


def in_memory(content: bytes | None = None) -> sqlite3.Connection:
    """Open a store in memory, in today's format: an empty one, or a copy of a file's content."""
    db = sqlite3.connect(":memory:", isolation_level=None)
    try:
        if content:
            db.deserialize(content)
        version = _format_version(db)
        if version is None or not _is_sound(db):
            raise sqlite3.DatabaseError("not a sound store")
        with decoding():
            schema.upgrade(db, version)
    except BaseException:
        db.close()
        raise
    return db


def write_privately(path: Path, content: bytes) -> None:
    """Write a file that only its owner can read. It is written whole or not at all."""
    partial = path.with_name(f"{path.name}.partial")
    try:
        with open(partial, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        retry_while_in_use(lambda: partial.replace(path))
    finally:
        with suppress(OSError):
            partial.unlink()


def retry_while_in_use(action: Callable[[], _Result]) -> _Result:
    """Call `action` and return its result, trying again for a moment while its file is in use.

    Windows refuses to replace a file that anyone has open, or to open one that is being replaced.
    """
    for _ in range(_TRIES_WHILE_IN_USE - 1):
        with suppress(PermissionError):
            return action()
        time.sleep(_SECONDS_BETWEEN_TRIES)
    return action()


def unused_name(path: Path, mark: str) -> Path:
    """Return a free path beside `path` with `mark` in its name, such as depots.damaged-2.sqlite3."""
    marks = (f"{mark}-{number}" if number > 1 else mark for number in count(1))
    names = (path.with_suffix(f".{each}{path.suffix}") for each in marks)
    return next(name for name in names if not name.exists())


def _begin(path: Path, write: bool, recheck: bool) -> sqlite3.Connection:
    """Connect to the store, check it, bring it to today's format, and begin a transaction."""
    db = _connect(path, write)
    try:
        db.execute("PRAGMA foreign_keys = ON")
        db.execute("PRAGMA secure_delete = ON")  # rankings are confidential
        db.execute("PRAGMA synchronous = EXTRA")  # a receipt holds even if the power fails just after it
        db.execute("PRAGMA fullfsync = ON")  # which macOS needs for that
        db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        version = _checked_version(db, path, recheck)
        if version and not schema.is_current(db, version):
            return _upgrade_and_begin(db, path, write)
        if not version:
            schema.upgrade(db, 0)
    except BaseException:
        db.close()
        raise
    return db


def _upgrade_and_begin(db: sqlite3.Connection, path: Path, write: bool) -> sqlite3.Connection:
    """Upgrade an older file after keeping a copy of it, then begin the transaction again.

    Where the file cannot be written, a reader gets an upgraded copy in memory.
    """
    db.execute("ROLLBACK")
    try:
        db.execute("BEGIN IMMEDIATE")
        version = _checked_version(db, path, recheck=True)
        if not schema.is_current(db, version):  # nobody else got there first
            content = db.serialize()
            if not any(copy.read_bytes() == content for copy in path.parent.glob(f"{path.stem}.format-*")):
                write_privately(unused_name(path, f"format-{version}"), content)
            with decoding():
                schema.upgrade(db, version)
        db.execute("COMMIT")
    except (sqlite3.OperationalError, OSError):
        if write:
            raise
        db.rollback()
        content = db.serialize()
        db.close()
        db = in_memory(content)
    db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
    return db


def _connect(path: Path, write: bool) -> sqlite3.Connection:
    """Connect to the file, or to an empty database in memory when reading a store that does not exist."""
    exists = write or (path.exists() and path.stat().st_size > 0)
    return sqlite3.connect(path if exists else ":memory:", timeout=_SECONDS_TO_WAIT_FOR_LOCK, isolation_level=None)


def _format_version(db: sqlite3.Connection) -> int | None:
    """Return the store's format: 0 if it is empty, None if it is not ours. Raise `StoreError` if it is newer."""
    application, version = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version"))
    kinds = {kind for (kind,) in db.execute("SELECT type FROM sqlite_master")}
    if not application and not version and not kinds:
        return 0
    if application == APPLICATION_ID and version > FORMAT_VERSION:
        raise StoreError(
            tr(
                "The saved depots are in format {version}, from a newer CrewMatch, and this one reads format "
                "{ours}. They have been left untouched. Upgrade CrewMatch to open them.",
                version=version,
                ours=FORMAT_VERSION,
            )
        )
    # We make no views or triggers, which in an uploaded file could run without end.
    return int(version) if application == APPLICATION_ID and version > 0 and kinds <= {"table", "index"} else None


def _is_sound(db: sqlite3.Connection) -> bool:
    """Whether the database passes SQLite's integrity check."""
    return bool(db.execute("PRAGMA integrity_check").fetchone()[0] == "ok")


def _checked_version(db: sqlite3.Connection, path: Path, recheck: bool) -> int:
    """Return the store's format, or raise `DamagedFileError` if the file is not ours or fails the integrity check."""
    version = _format_version(db)
    if version == 0:
        return 0
    file = path, path.stat().st_ino
    if version is None or ((recheck or file not in _checked_files) and not _is_sound(db)):
        raise _damaged_file_error(path)
    _checked_files.add(file)
    return version


def result_code(error: Exception) -> int | None:
    """SQLite's primary result code for an error, or None if the error did not come from SQLite itself."""
    extended: int | None = getattr(error, "sqlite_errorcode", None)
    return None if extended is None else extended & 0xFF


def _is_our_mistake(error: sqlite3.DatabaseError, db: sqlite3.Connection) -> bool:
    """Whether a statement failed because it is wrong, and not because of the file or the disk."""
    if result_code(error) != sqlite3.SQLITE_ERROR:
        return isinstance(error, sqlite3.ProgrammingError)
    with closing(in_memory()) as empty:
        return _columns(db) >= _columns(empty)  # a store may have optional tables too


def _columns(db: sqlite3.Connection) -> set[tuple[str, str]]:
    """The table and name of every column in the store."""
    query = "SELECT t.name, c.name FROM sqlite_master AS t, pragma_table_info(t.name) AS c WHERE t.type = 'table'"
    return set(db.execute(query))


def _store_error(error: sqlite3.DatabaseError | OSError, path: Path) -> StoreError:
    """The error that tells the manager why SQLite or the system refused."""
    code = result_code(error)
    if code in _DAMAGE_CODES:
        return _damaged_file_error(path)
    if code in _LOCK_CODES:
        return StoreError(
            tr(
                "The saved depots are locked by another program or a long save. Wait a moment and try again, "
                "or close the program that has {file} open.",
                file=path.name,
            )
        )
    if code in _DISK_CODES or isinstance(error, OSError):
        reason = error.strerror if isinstance(error, OSError) else error
        return StoreError(
            tr("The data folder cannot be used ({reason}). The disk may be full or read-only.", reason=reason)
        )
    if code == sqlite3.SQLITE_CONSTRAINT:
        return StoreError(
            tr(
                "This change does not fit what is saved ({reason}). Another tab may have changed or erased the depot.",
                reason=error,
            )
        )
    return StoreError(tr("The saved depots cannot be used ({reason}).", reason=error))


def _damaged_file_error(path: Path) -> DamagedFileError:
    """Return the error for a damaged store, and forget which files had passed the check."""
    _checked_files.clear()
    return DamagedFileError(
        tr(
            "The file of saved depots ({file} in the data folder) is damaged, and has been left untouched. "
            "Restore a backup, or move the file away to start a new one.",
            file=path.name,
        )
    )
