import sqlite3
from dataclasses import replace
from pathlib import Path

import pytest

from crewmatch import solve
from crewmatch.cli import main
from crewmatch.store import backup, deleted, depots
from crewmatch.store.connection import StoreError, default_path
from crewmatch.store.workspace import NamedPlan, Workspace
from tests.depots import tiny


def saved(name="North"):
    plans = (NamedPlan("p", "Spring", solve(tiny()), kept=True),)
    return depots.save(default_path(), Workspace(name, tiny(), current="p", plans=plans), None)


def restore(content, may_replace_damaged=False):
    return backup.restore(default_path(), "my.backup", content, may_replace_damaged)


def names():
    return sorted(each.name for each in depots.listing(default_path()))


def test_the_command_line_restores_plans_and_links_over_a_damaged_store(tmp_path, home, capsys):
    before, file = saved(), str(tmp_path / "my.backup")
    assert main(["backup", file]) == 0
    default_path().write_bytes(b"damaged" * 999)
    assert main(["restore", file]) == 0
    after = depots.load(default_path(), before.id)
    assert after.head == before.head
    assert after.plans[0].plan.teams == solve(tiny()).teams
    assert after.plans[0].kept
    assert (home / "depots.damaged.sqlite3").read_bytes() == b"damaged" * 999
    assert f"?depot={before.id}" in capsys.readouterr().out


def test_the_command_line_says_what_is_wrong(tmp_path, capsys):
    assert main(["backup", str(tmp_path / "a")]) == 2
    assert main(["restore", str(tmp_path / "a")]) == 2
    assert "no saved depot" in capsys.readouterr().err
    saved()
    (tmp_path / "staff.csv").write_text("Name")
    targets = [default_path(), tmp_path / "staff.csv", tmp_path / "new", tmp_path / "new"]
    assert [main(["backup", str(target)]) for target in targets] == [2, 2, 0, 0]


def test_restoring_overwrites_nothing():
    before = saved()
    content = backup.make(default_path())
    assert "already here" in restore(content).notes[0]
    depots.save(default_path(), replace(before, depot=tiny(skills={"Cy": ("English",)})), before)
    restore(content)
    assert names() == ["North", "North (restored)"]
    assert depots.load(default_path(), before.id).depot.skills


def test_a_backup_holds_only_what_was_asked_for_and_nothing_deleted():
    mine, _, gone = saved("Mine"), saved("Theirs"), saved("Gone")
    depots.save(default_path(), replace(mine, plans=(), current=None), mine)
    deleted.delete_depot(default_path(), gone.id)
    content = backup.make(default_path(), [mine.id, gone.id])
    assert [word for word in (b"Mine", b"Theirs", b"Gone", b"Spring") if word in content] == [b"Mine"]


def test_a_copy_of_a_format_1_store_is_a_backup_too():
    (workspace,) = restore(Path(__file__).with_name("version-1.sqlite3").read_bytes()).workspaces
    assert len(depots.load(default_path(), workspace.id).plans) == 3


def changed(content, statement):
    db = sqlite3.connect(":memory:", isolation_level=None)
    db.deserialize(content)
    db.execute(statement)
    return db.serialize()


@pytest.mark.parametrize(
    "spoil",
    [
        lambda content: b"",
        lambda content: b"Name,Role\n",
        lambda content: content[: len(content) // 2],
        lambda content: changed(content, "DELETE FROM tables"),
        lambda content: changed(content, "CREATE VIEW endless AS SELECT 1"),
        lambda content: changed(content, """UPDATE plans SET body = json_set(body, '$.chief_of[0]', 9)"""),
    ],
)
def test_a_bad_backup_changes_nothing(spoil):
    saved()
    before = default_path().read_bytes()
    with pytest.raises(StoreError, match="not a CrewMatch backup"):
        restore(spoil(backup.make(default_path())), may_replace_damaged=True)
    assert default_path().read_bytes() == before


def test_a_remote_visitor_cannot_replace_a_damaged_store():
    content = backup.of_unsaved(Workspace("A", tiny()))
    saved()
    default_path().write_bytes(b"damaged" * 999)
    with pytest.raises(StoreError, match="left untouched"):
        restore(content)
