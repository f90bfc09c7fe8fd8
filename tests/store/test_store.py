import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from crewmatch import Rule, Settings, random_depot, solve
from crewmatch.model import edits
from crewmatch.model.staff import Person
from crewmatch.store import backup, connection, deleted, depots
from crewmatch.store.connection import StoreError, default_path
from crewmatch.store.schema import FORMAT_VERSION
from crewmatch.store.workspace import NamedPlan, Workspace
from tests.depots import awkward, tiny


@pytest.fixture
def path():
    return default_path()


def sql(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement).fetchall()


def test_everything_is_kept(path, home):
    chief = Person("chief", "+Jo & Co", "007", "jo@example.org", {"Base": "北"}, ("English",))
    depot = replace(awkward(), staff={("chief", chief.name): chief}, own_columns=("Base",), has_staff_list=True)
    depot = replace(depot, rules=(Rule("absent", "=Bo"), Rule("pin", "007", "+Jo & Co", on=False)))
    plan = solve(depot, Settings(method="ga", generations=3))
    workspace = Workspace(
        "'); DROP TABLE depots; --", depot, Settings(seed=4, top=2), ("fair",), "p", (NamedPlan("p", "计划", plan),)
    )
    saved = depots.save(path, workspace, None)
    loaded = depots.load(path, saved.id)
    again = loaded.plans[0].plan
    assert path.parent == home
    assert loaded.head == workspace.head
    assert loaded.plans[0].name == "计划"
    assert {**vars(again), "chief_of": None, "audit": None} == {**vars(plan), "chief_of": None, "audit": None}
    assert again.roster == plan.roster
    assert len(saved.id) >= 22


def test_reading_creates_nothing(path):
    assert depots.listing(path) == []
    assert depots.load(path, "x") is None
    assert not path.parent.exists()


def test_a_plan_keeps_its_own_data_and_unused_tables_go(path):
    first = depots.save(path, Workspace("A", tiny(), plans=(NamedPlan("p", "Plan", solve(tiny())),)), None)
    second = depots.save(path, replace(first, depot=edits.with_list(tiny(), "chief", "Ann", ["Flo"], [])), first)
    assert depots.load(path, first.id).plans[0].plan.depot == tiny()
    depots.save(path, replace(second, plans=()), second)
    deleted.erase(path, *deleted.plans(path, first.id))
    assert sql(path, "SELECT count(*) FROM tables") == [(2,)]
    deleted.delete_depot(path, first.id)
    deleted.erase(path, *deleted.depots(path))
    assert sql(path, "SELECT count(*) FROM tables") == [(0,)]


def test_a_kill_during_a_save_leaves_the_last_good_state(path):
    saved = depots.save(path, Workspace("Before", tiny()), None)
    size = path.stat().st_size
    script = f"""
import os
from dataclasses import replace
from crewmatch import random_depot
from crewmatch.store import depots
from crewmatch.store.connection import default_path
depots.deleted.drop_unused_tables = lambda *_: os._exit(9)  # which, like a kill, cleans nothing up
old = depots.load(default_path(), {saved.id!r})
depots.save(default_path(), replace(old, name="After", depot=random_depot(700, 2100)), old)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    assert path.stat().st_size > size  # so part of the save had reached the file
    elsewhere = path.with_name("elsewhere.sqlite3")
    backup.restore(elsewhere, "backup", backup.make(path), may_replace_damaged=False)
    assert depots.load(path, saved.id).head == depots.load(elsewhere, saved.id).head == saved.head


def test_a_full_disk_leaves_the_last_good_state(path, monkeypatch):
    saved = depots.save(path, Workspace("A", tiny()), None)
    connect = connection._connect

    def cramped(*arguments):
        db = connect(*arguments)
        db.execute("PRAGMA max_page_count = 12")
        return db

    monkeypatch.setattr(connection, "_connect", cramped)
    with pytest.raises(StoreError, match="full"):
        depots.save(path, replace(saved, depot=random_depot(150, 450)), saved)
    assert depots.load(path, saved.id).depot == tiny()


def test_a_read_only_store_opens_but_does_not_save(path, monkeypatch):
    saved = depots.save(path, Workspace("A", tiny()), None)
    monkeypatch.setattr(
        connection, "_connect", lambda *_: sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True, isolation_level=None)
    )
    assert depots.load(path, saved.id).name == "A"
    with pytest.raises(StoreError, match="read-only"):
        depots.save(path, replace(saved, name="B"), saved)


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda path: path.write_bytes(b"not a database" * 99), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:4096] + b"\xff" * (path.stat().st_size - 4096)), "damaged"),
        (lambda path: sql(path, "PRAGMA application_id = 7"), "damaged"),
        (lambda path: sql(path, f"PRAGMA user_version = {FORMAT_VERSION + 1}"), "newer CrewMatch"),
    ],
)
def test_a_damaged_or_newer_store_is_reported_and_left_untouched(path, spoil, said):
    depots.save(path, Workspace("A", tiny()), None)
    spoil(path)
    before = path.read_bytes()
    for attempt in (lambda: depots.listing(path), lambda: depots.save(path, Workspace("B", tiny()), None)):
        with pytest.raises(StoreError, match=said):
            attempt()
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "statement", ["UPDATE depots SET body = '{}'", "UPDATE tables SET width = 1", "DELETE FROM tables"]
)
def test_a_damaged_depot_is_reported(path, statement):
    saved = depots.save(path, Workspace("A", tiny()), None)
    sql(path, statement)
    with pytest.raises(StoreError, match="damaged"):
        depots.load(path, saved.id)


def test_damage_that_a_save_would_not_come_across_still_stops_it(path):
    depots.save(path, Workspace("Large", random_depot(60, 180)), None)
    saved = depots.save(path, Workspace("A", tiny()), None)
    content = path.read_bytes()
    middle = len(content) // 2 // 4096 * 4096
    with path.open("r+b") as file:
        file.seek(middle)
        file.write(b"\xff" * 4096)
    before = path.read_bytes()
    with pytest.raises(StoreError, match="left untouched"):
        depots.save(path, replace(saved, name="B"), saved)
    assert path.read_bytes() == before


@pytest.mark.parametrize("deletes_first", [False, True])
def test_two_tabs_cannot_leave_the_current_plan_deleted(path, deletes_first):
    seen = depots.save(path, Workspace("A", tiny(), plans=(NamedPlan("p", "Plan", solve(tiny())),)), None)
    first, second = (replace(seen, current="p"), replace(seen, plans=()))[:: -1 if deletes_first else 1]
    depots.save(path, first, seen)
    with pytest.raises(depots.ConflictError):
        depots.save(path, second, seen)
    stored = depots.load(path, seen.id)
    assert stored.current == (None if deletes_first else "p")
    assert len(stored.plans) == (0 if deletes_first else 1)


def test_deleted_things_come_back_whole_for_thirty_days_and_then_leave_no_trace(path):
    saved = depots.save(path, Workspace("Confidential", tiny(), plans=(NamedPlan("p", "Plan", solve(tiny())),)), None)
    depots.save(path, replace(saved, plans=(), depot=awkward()), saved)
    deleted.delete_depot(path, saved.id)
    assert depots.listing(path) == []
    assert depots.load(path, saved.id) is None

    def deleted_days_ago(days):
        for table in "depots", "plans":
            sql(path, f"UPDATE {table} SET deleted_at = '{(datetime.now(UTC) - timedelta(days)).isoformat()}'")

    deleted_days_ago(29)
    for each in *deleted.depots(path), *deleted.plans(path, saved.id):
        deleted.restore(path, each)
    assert depots.load(path, saved.id).plans[0].plan.teams == solve(tiny()).teams
    deleted_days_ago(31)
    assert deleted.depots(path) == []
    assert b"Confidential" not in path.read_bytes()


def test_erasing_spares_what_another_tab_has_restored(path):
    saved = depots.save(path, Workspace("A", tiny()), None)
    deleted.delete_depot(path, saved.id)
    (seen,) = deleted.depots(path)
    deleted.restore(path, seen)
    deleted.erase(path, seen)
    assert depots.load(path, saved.id).name == "A"
