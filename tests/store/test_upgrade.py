"""Never regenerate the fixture: it stands for what users have on their disks."""

import json
import shutil
import sqlite3
from dataclasses import replace
from pathlib import Path

import pytest

from crewmatch import Rule, Settings, Size, solve
from crewmatch.store import connection, depots, encoding, schema
from crewmatch.store.connection import StoreError
from tests.depots import real_depot, tiny

FIXTURE = Path(__file__).with_name("version-1.sqlite3")


@pytest.fixture
def path(tmp_path):
    return Path(shutil.copy(FIXTURE, tmp_path / "depots.sqlite3"))


def test_a_version_1_store_opens_whole(path):
    (listed,) = depots.listing(path)
    workspace = depots.load(path, listed.id)
    best, genetic, replan = workspace.plans
    assert workspace.name == "北京 depot"
    assert workspace.methods == ("best", "fair")
    assert workspace.current == best.id
    assert workspace.settings == Settings(chief_weight=0.4, seed=3)
    assert workspace.depot == tiny(
        team_size=Size(1, 3),
        sizes={"Ann": Size(2, 2)},
        skills={"Cy": ("first aid", "English")},
        rules=(Rule("pin", "Cy", "Bob"), Rule("require", "English", count=2, on=False)),
    )
    assert best.name == "Best overall"
    assert best.plan.depot == tiny()
    assert best.plan.status == "optimal"
    assert best.plan.objective == 6
    assert [each.best for each in genetic.plan.history] == [6, 6, 6]
    assert replan.plan.previous == best.plan.roster
    assert replan.plan.max_moves == 2
    assert replan.plan.moves == 2
    assert best.kept
    assert path.with_name("depots.format-1.sqlite3").read_bytes() == FIXTURE.read_bytes() != path.read_bytes()


def test_named_plans_are_kept_and_the_old_default_methods_become_the_new(path):
    with sqlite3.connect(path) as db:
        db.execute("UPDATE plans SET name = iif(number = 2, 'Genetic algorithm, seed 3 2', 'Spring')")
        db.execute("""UPDATE depots SET body = replace(body, '"fair"]', '"ga"]')""")
    db.close()
    workspace = depots.load(path, depots.listing(path)[0].id)
    assert [named.kept for named in workspace.plans] == [True, False, True]
    assert "wishes" in workspace.methods


def test_a_failed_upgrade_changes_nothing_and_is_tried_again(path, monkeypatch):
    def fails_at_the_end(db):
        schema._to_format_2(db)
        raise sqlite3.DatabaseError("disk I/O error")

    with monkeypatch.context() as patch, pytest.raises(StoreError):
        patch.setattr(schema, "_STEPS", (schema._to_format_1, fails_at_the_end))
        depots.listing(path)
    assert path.read_bytes() == FIXTURE.read_bytes()
    assert len(depots.listing(path)) == 1
    assert sorted(each.name for each in path.parent.iterdir()) == ["depots.format-1.sqlite3", "depots.sqlite3"]


def test_where_no_copy_can_be_kept_the_old_store_opens_and_stays_as_it_is(path, monkeypatch):
    def read_only(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(connection, "write_privately", read_only)
    workspace = depots.load(path, depots.listing(path)[0].id)
    with pytest.raises(StoreError, match="read-only"):
        depots.save(path, workspace, None)
    assert len(workspace.plans) == 3
    assert path.read_bytes() == FIXTURE.read_bytes()


def test_a_plans_aim_bounds_and_curve_are_stored_whatever_its_notes_say():
    run = solve(real_depot(10, 1), Settings(method="ga", aim="wishes", generations=10))
    stored = json.loads(json.dumps(encoding.plan_json(replace(run, notes=()))))
    tables = {table.digest: table for table in (run.depot.by_chiefs, run.depot.by_stewards)}
    loaded = encoding.plan_from(stored, tables.__getitem__)
    assert run.curve.rule_breaking
    assert loaded.curve == run.curve
    assert loaded.aim == "wishes"
    assert loaded.settings == run.settings
    assert loaded.bounds == run.bounds
    assert loaded.without_wish_bound == run.without_wish_bound


def test_a_damaged_plan_does_not_keep_the_other_depots_from_being_upgraded(tmp_path):
    path = Path(shutil.copy(FIXTURE.with_name("version-2.sqlite3"), tmp_path / "depots.sqlite3"))
    with sqlite3.connect(path) as db:
        (damaged,) = db.execute("UPDATE plans SET body = '{' WHERE number = 1 RETURNING depot").fetchone()
    db.close()
    others = [depots.load(path, listed.id) for listed in depots.listing(path) if listed.id != damaged]
    assert "wishes" in [named.plan.aim for workspace in others for named in workspace.plans]
    assert path.with_name("depots.format-2.sqlite3").exists()
