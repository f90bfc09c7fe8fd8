"""Opening the SQLite file, and saying in plain words why it cannot be used."""

import os
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs

FORMAT_VERSION = 1
_APPLICATION_ID = 0x4372_4D74
_SCHEMA = (
    """CREATE TABLE depots (id TEXT PRIMARY KEY, revision INTEGER NOT NULL, saved_at TEXT NOT NULL,
       name TEXT NOT NULL, chiefs INTEGER NOT NULL, stewards INTEGER NOT NULL, body TEXT NOT NULL)""",
    """CREATE TABLE plans (number INTEGER PRIMARY KEY, depot TEXT NOT NULL REFERENCES depots ON DELETE CASCADE,
       id TEXT NOT NULL, name TEXT NOT NULL, chiefs_table TEXT NOT NULL, stewards_table TEXT NOT NULL,
       body TEXT NOT NULL, UNIQUE (depot, id))""",
    """CREATE TABLE tables (depot TEXT NOT NULL REFERENCES depots ON DELETE CASCADE, digest TEXT NOT NULL,
       width INTEGER NOT NULL, cells BLOB NOT NULL, PRIMARY KEY (depot, digest))""",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)

# Files that passed the integrity check, which reads all of a file and so runs once for each.
_sound: set[tuple[Path, int]] = set()


class StoreError(Exception):
    """Saving or opening failed. The message is for the manager."""


def default_path() -> Path:
    home = os.environ.get("CREWMATCH_HOME") or platformdirs.user_data_dir("CrewMatch", appauthor=False)
    return Path(home).expanduser().absolute() / "depots.sqlite3"


@contextmanager
def transaction(path: Path, write: bool) -> Iterator[sqlite3.Connection]:
    """All or nothing, even if the process is killed. Reading never creates a file."""
    try:
        if write and not path.exists():
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
        with closing(_connect(path, write)) as db:
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("PRAGMA secure_delete = ON")  # rankings are confidential
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            if _is_blank(db, path):
                for statement in _SCHEMA:
                    db.execute(statement)
            yield db
            db.execute("COMMIT" if write else "ROLLBACK")
    except (sqlite3.Error, OSError) as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE:
            raise _damaged(path) from error
        reason = error.strerror if isinstance(error, OSError) else error
        raise StoreError(f"The data folder cannot be used ({reason}). The disk may be full or read-only.") from error
    except (LookupError, TypeError, ValueError, zlib.error) as error:
        raise StoreError(
            "This saved depot is damaged, and has been left untouched. Restore it from a backup."
        ) from error


def _connect(path: Path, write: bool) -> sqlite3.Connection:
    exists = write or (path.exists() and path.stat().st_size > 0)
    return sqlite3.connect(path if exists else ":memory:", timeout=15, isolation_level=None)


def _is_blank(db: sqlite3.Connection, path: Path) -> bool:
    """Whether there is nothing in it yet. Raises unless it is that, or a sound store that we can read."""
    application, version = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version"))
    if not application and not version and not db.execute("SELECT 1 FROM sqlite_master").fetchone():
        return True
    if application == _APPLICATION_ID and version > FORMAT_VERSION:
        raise StoreError(
            f"The saved depots are in format {version}, from a newer CrewMatch, and this one reads format "
            f"{FORMAT_VERSION}. They have been left untouched. Upgrade CrewMatch to open them."
        )
    file = path, path.stat().st_ino
    if application != _APPLICATION_ID or (
        file not in _sound and db.execute("PRAGMA quick_check").fetchone()[0] != "ok"
    ):
        raise _damaged(path)
    _sound.add(file)
    return False


def _damaged(path: Path) -> StoreError:
    _sound.clear()
    return StoreError(
        f"The file of saved depots ({path.name} in the data folder) is damaged, and has been left untouched. "
        "Restore it from a backup, or move it away to start a new one."
    )
