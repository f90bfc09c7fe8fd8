"""Creates the store's SQLite tables, and upgrades older formats step by step. A released step never changes."""

import json
import re
import sqlite3

APPLICATION_ID = 0x4372_4D74

# The names that format 1 gave by itself. Any other was typed, or belongs to teams that no solve can make again.
_GIVEN_NAME = re.compile(
    r"(?:Best overall|Stable|Fair|Integer programme|Replan|(?:Paper's g|G)enetic algorithm(?:, \w+ [\w.-]+)*)(?: \d+)?"
)
# In format 2, this note was the only sign that a plan of the method `fair` had the aim of `wishes`.
_WISHES_INSTEAD_OF_FAIR = (
    "Every plan gives someone a partner whom they left out, so the lowest satisfaction is 0% in all of them. "
    "This is the plan of Most wishes granted instead."
)


def _to_format_1(db: sqlite3.Connection) -> None:
    """Create the tables of depots, plans and preferences."""
    db.execute(
        """CREATE TABLE depots (id TEXT PRIMARY KEY, revision INTEGER NOT NULL, saved_at TEXT NOT NULL,
           name TEXT NOT NULL, chiefs INTEGER NOT NULL, stewards INTEGER NOT NULL, body TEXT NOT NULL)"""
    )
    db.execute(
        """CREATE TABLE plans (number INTEGER PRIMARY KEY, depot TEXT NOT NULL REFERENCES depots ON DELETE CASCADE,
           id TEXT NOT NULL, name TEXT NOT NULL, chiefs_table TEXT NOT NULL, stewards_table TEXT NOT NULL,
           body TEXT NOT NULL, UNIQUE (depot, id))"""
    )
    db.execute(
        """CREATE TABLE tables (depot TEXT NOT NULL REFERENCES depots ON DELETE CASCADE, digest TEXT NOT NULL,
           width INTEGER NOT NULL, cells BLOB NOT NULL, PRIMARY KEY (depot, digest))"""
    )
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")


def _to_format_2(db: sqlite3.Connection) -> None:
    """Add the chosen plan, kept plans, dates and deletion that can be undone."""
    for column in "chosen TEXT", "deleted_at TEXT":
        db.execute(f"ALTER TABLE depots ADD COLUMN {column}")
    for column in "made_at TEXT", "kept INTEGER NOT NULL DEFAULT 0", "deleted_at TEXT":
        db.execute(f"ALTER TABLE plans ADD COLUMN {column}")
    # A column after a long body is slow to reach, and every save looks for what has expired.
    for table in "depots", "plans":
        db.execute(f"CREATE INDEX deleted_{table} ON {table} (deleted_at) WHERE deleted_at IS NOT NULL")
    plans = db.execute(
        """SELECT number, plans.name, instr(depots.body, '"current": "' || plans.id || '"')
           FROM plans JOIN depots ON depots.id = depot"""
    ).fetchall()
    kept = [(number,) for number, name, is_current in plans if is_current or not _GIVEN_NAME.fullmatch(name)]
    db.executemany("UPDATE plans SET kept = 1 WHERE number = ?", kept)
    # Those who never changed the methods get the new default.
    db.execute(
        "UPDATE depots SET body = replace(body, ?, ?)",
        ('"methods": ["best", "ga"]', '"methods": ["best", "wishes", "stable", "fair", "ga"]'),
    )


def _add_ballot_tables(db: sqlite3.Connection) -> None:
    """Create the tables of ballot rounds. They were optional in format 2, so any store may lack them."""
    db.execute(
        """CREATE TABLE rounds (depot TEXT PRIMARY KEY REFERENCES depots ON DELETE CASCADE,
           terms TEXT NOT NULL, published TEXT)"""
    )
    db.execute(
        """CREATE TABLE codes (depot TEXT NOT NULL REFERENCES rounds ON DELETE CASCADE,
           person TEXT NOT NULL, code TEXT NOT NULL UNIQUE, PRIMARY KEY (depot, person))"""
    )
    db.execute(
        """CREATE TABLE ballots (depot TEXT NOT NULL REFERENCES rounds ON DELETE CASCADE,
           person TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (depot, person))"""
    )


def _to_format_3(db: sqlite3.Connection) -> None:
    """Record the aim in each saved plan that sought wishes. Any other reads as having sought the rank total."""
    for (number,) in db.execute("SELECT number FROM plans").fetchall():
        (body,) = db.execute("SELECT body FROM plans WHERE number = ?", (number,)).fetchone()
        try:
            plan = json.loads(body)
            sought_wishes = plan["settings"]["method"] == "wishes" or _WISHES_INSTEAD_OF_FAIR in plan["notes"]
        except (ValueError, KeyError, TypeError):
            continue  # a damaged plan is reported when its depot is opened, and must not shut the other depots
        if sought_wishes:
            db.execute("UPDATE plans SET body = ? WHERE number = ?", (json.dumps(plan | {"aim": "wishes"}), number))


_STEPS = (_to_format_1, _to_format_2, _to_format_3)
FORMAT_VERSION = len(_STEPS)


def is_current(db: sqlite3.Connection, version: int) -> bool:
    """Whether a store needs no upgrade."""
    return version == FORMAT_VERSION and _has_ballot_tables(db)


def _has_ballot_tables(db: sqlite3.Connection) -> bool:
    return bool(db.execute("SELECT 1 FROM sqlite_master WHERE name = 'rounds'").fetchone())


def upgrade(db: sqlite3.Connection, version: int) -> None:
    """Bring a store to the latest format, within the caller's transaction. Version 0 is an empty file."""
    for step in _STEPS[version:]:
        step(db)
    if not _has_ballot_tables(db):
        _add_ballot_tables(db)
    db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
