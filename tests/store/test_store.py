import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from crewmatch import Rule, Settings, Size, random_depot, solve
from crewmatch.model import edits
from crewmatch.store import connection, depots
from crewmatch.store.connection import StoreError, default_path
from crewmatch.store.workspace import NamedPlan, Workspace
from tests.depots import awkward, tiny


@pytest.fixture
def path():
    return default_path()


def sql(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement).fetchall()


def test_everything_is_kept(path, home):
    depot = replace(awkward(), rules=(Rule("absent", "=Bo"), Rule("pin", "007", "+Jo & Co", on=False)))
    plan = solve(depot, Settings(method="ga", generations=3))
    workspace = Workspace(
        "'); DROP TABLE depots; --", depot, Settings(seed=4), ("fair",), "p", (NamedPlan("p", "计划", plan),)
    )
    saved = depots.save(path, workspace, None)
    loaded = depots.load(path, saved.id)
    again = loaded.plans[0].plan
    assert (path.parent, loaded.head, loaded.plans[0].name) == (home, workspace.head, "计划")
    assert {**vars(again), "chief_of": None, "audit": None} == {**vars(plan), "chief_of": None, "audit": None}
    assert again.roster == plan.roster
    assert len(saved.id) >= 22


def test_reading_creates_nothing(path):
    assert (depots.listing(path), depots.load(path, "x"), path.parent.exists()) == ([], None, False)


def test_a_plan_keeps_its_own_data_and_unused_tables_go(path):
    first = depots.save(path, Workspace("A", tiny(), plans=(NamedPlan("p", "Plan", solve(tiny())),)), None)
    second = depots.save(path, replace(first, depot=edits.with_list(tiny(), "chief", "Ann", ["Flo"], [])), first)
    assert depots.load(path, first.id).plans[0].plan.depot == tiny()
    depots.save(path, replace(second, plans=()), second)
    assert sql(path, "SELECT count(*) FROM tables") == [(2,)]
    depots.delete(path, first.id)
    assert sql(path, "SELECT count(*) FROM tables") == [(0,)]


def test_a_kill_during_a_save_leaves_the_last_good_state(path):
    saved = depots.save(path, Workspace("Before", tiny()), None)
    size = path.stat().st_size
    script = f"""
import os, signal
from dataclasses import replace
from crewmatch import random_depot
from crewmatch.store import depots
from crewmatch.store.connection import default_path
depots._drop_unused_tables = lambda *_: os.kill(os.getpid(), signal.SIGKILL)
old = depots.load(default_path(), {saved.id!r})
depots.save(default_path(), replace(old, name="After", depot=random_depot(700, 2100)), old)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == -signal.SIGKILL
    assert path.stat().st_size > size  # so part of the save had reached the file
    assert depots.load(path, saved.id).head == saved.head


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
        (lambda path: sql(path, "PRAGMA user_version = 2"), "newer CrewMatch"),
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


def test_a_version_1_store_opens_whole(tmp_path):
    """Never regenerate the fixture: it stands for what users have on their disks."""
    path = Path(shutil.copy(Path(__file__).with_name("version-1.sqlite3"), tmp_path))
    (listed,) = depots.listing(path)
    workspace = depots.load(path, listed.id)
    best, genetic, replan = workspace.plans
    assert (workspace.name, workspace.methods, workspace.current) == ("北京 depot", ("best", "fair"), best.id)
    assert workspace.settings == Settings(chief_weight=0.4, seed=3)
    assert workspace.depot == tiny(
        team_size=Size(1, 3),
        sizes={"Ann": Size(2, 2)},
        skills={"Cy": ("first aid", "English")},
        rules=(Rule("pin", "Cy", "Bob"), Rule("require", "English", count=2, on=False)),
    )
    assert (best.name, best.plan.depot, best.plan.status, best.plan.objective) == ("Best overall", tiny(), "optimal", 6)
    assert [each.best for each in genetic.plan.history] == [6, 6, 6]
    assert (replan.plan.previous, replan.plan.max_moves, replan.plan.moves) == (best.plan.roster, 2, 2)
