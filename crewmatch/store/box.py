"""Recording where this data folder's ballot box listens, whether it is running, and whether it was left on.

All are kept in files, as the box and the dashboard may be two processes.
"""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path

from crewmatch.languages import tr
from crewmatch.store.connection import StoreError, result_code, retry_while_in_use, write_privately

LOOPBACK = "127.0.0.1"
# Clear of 8501 and up, which Streamlit takes one by one.
DEFAULT_PORT = 8600


@dataclass(frozen=True)
class Site:
    """The address and port on which the ballot box listens, and the URL by which staff reach it."""

    address: str = LOOPBACK
    port: int = DEFAULT_PORT
    url: str = f"http://{LOOPBACK}:{DEFAULT_PORT}"  # what the slips print, with no closing slash
    is_url_given: bool = False  # with --url, and not worked out from the address


def last_site(store: Path) -> Site:
    """Return the site at which the box last ran, or the default if none is recorded."""
    try:
        stored = json.loads(retry_while_in_use(_site_file(store).read_bytes))
        is_url_given = "is_url_given" in stored and bool(stored["is_url_given"])
        return Site(str(stored["address"]), int(stored["port"]), str(stored["url"]), is_url_given)
    except (OSError, ValueError, KeyError, TypeError, OverflowError):  # no file, or not the JSON that we wrote
        return Site()


def is_running(store: Path) -> bool:
    """Whether any process is running this store's ballot box, going by its lock."""
    if not _lock_file(store).exists():
        return False
    try:
        with closing(sqlite3.connect(_lock_file(store), timeout=0)) as lock:
            lock.execute("SELECT 1 FROM sqlite_master")
    except sqlite3.DatabaseError as error:
        return result_code(error) == sqlite3.SQLITE_BUSY
    return False


@contextmanager
def running_at(store: Path, site: Site) -> Iterator[None]:
    """Mark the box as running at `site` for the length of the block, by holding a lock.

    The system lets go of the lock if the process is killed. It is SQLite's, which works on every system.
    """
    lock = None
    try:
        try:
            store.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            lock = sqlite3.connect(_lock_file(store), timeout=1, isolation_level=None, check_same_thread=False)
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
            if site != last_site(store):
                write_privately(_site_file(store), json.dumps(asdict(site)).encode())
        except (sqlite3.DatabaseError, OSError) as error:
            raise _store_error(error, store) from error
        yield
    finally:
        if lock:
            lock.close()


def was_left_on(store: Path) -> bool:
    """Whether the box was started and has not been stopped on purpose, so that it should come back after a restart."""
    return _left_on_file(store).exists()


def set_left_on(store: Path, is_on: bool) -> None:
    """Record whether the box should come back after a restart."""
    try:
        if is_on:
            _left_on_file(store).touch()
        else:
            retry_while_in_use(lambda: _left_on_file(store).unlink(missing_ok=True))
    except OSError as error:
        raise _store_error(error, store) from error


def _store_error(error: sqlite3.DatabaseError | OSError, store: Path) -> StoreError:
    """The error that tells the manager why the box could not take its lock or record its site."""
    if result_code(error) == sqlite3.SQLITE_BUSY:
        return StoreError(tr("Another ballot box is using this data folder. Stop that one first."))
    if result_code(error) in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
        return StoreError(
            tr("The file {file} in the data folder is damaged. Delete it, and try again.", file=_lock_file(store).name)
        )
    return StoreError(
        tr(
            "The ballot box cannot use the data folder. The disk may be full or read-only, "
            "or another program may have {file} open.",
            file=_site_file(store).name,
        )
    )


def _site_file(store: Path) -> Path:
    return store.with_name("ballot-box.json")


def _left_on_file(store: Path) -> Path:
    return store.with_name("ballot-box.on")


def _lock_file(store: Path) -> Path:
    return store.with_name("ballot-box.lock")
