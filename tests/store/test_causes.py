"""A failure in the store is reported with its real cause, and a mistake in our own code is never given one."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from crewmatch.model.ballots import Published
from crewmatch.store import backup, box, connection, deleted, depots, encoding, rounds, voters
from crewmatch.store.connection import DamagedDepotError, DamagedFileError, StoreError, transaction
from tests.ballots.depot import Polled


@pytest.fixture
def polled():
    return Polled()


def sql(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(statement)


def mistake(*_):
    raise TypeError("our own mistake")


def test_a_mistake_while_saving_is_not_called_damage_and_changes_nothing(polled, monkeypatch):
    saved = depots.load(polled.path, polled.id)
    monkeypatch.setattr(depots, "_save_plans", mistake)
    with pytest.raises(TypeError, match="our own mistake"):
        depots.save(polled.path, replace(saved, name="South"), saved)
    assert depots.load(polled.path, polled.id).name == saved.name


def test_a_mistake_while_checking_a_ballot_is_not_called_damage(polled):
    with pytest.raises(TypeError, match="our own mistake"):
        voters.cast(polled.path, polled.code("Cy"), mistake)


def test_a_mistake_while_restoring_is_not_called_damage(polled, tmp_path, monkeypatch):
    content = backup.make(polled.path)
    monkeypatch.setattr(encoding, "depot_json", mistake)
    with pytest.raises(TypeError, match="our own mistake"):
        backup.restore(tmp_path / "other.sqlite3", "my.backup", content, may_replace_damaged=False)


@pytest.mark.parametrize("statement", ["SELEC 1", "SELECT no_such_column FROM depots", "SELECT ?"])
def test_a_wrong_statement_is_not_called_damage(polled, statement):
    with pytest.raises(sqlite3.Error), transaction(polled.path, write=False) as db:
        db.execute(statement)


@pytest.mark.parametrize("statement", ["DROP TABLE plans", "ALTER TABLE depots DROP COLUMN chosen"])
def test_a_missing_table_or_column_is_damage(polled, statement):
    sql(polled.path, statement)
    with pytest.raises(DamagedFileError):
        depots.load(polled.path, polled.id)


@pytest.mark.parametrize(
    ("statement", "use"),
    [
        ("UPDATE depots SET saved_at = 'never'", lambda polled, _: depots.listing(polled.path)),
        ("UPDATE depots SET deleted_at = 'never'", lambda polled, _: deleted.depots(polled.path)),
        ("UPDATE depots SET body = '['", lambda polled, code: voters.find(polled.path, code)),
        ("UPDATE rounds SET terms = '{}'", lambda polled, _: rounds.close(polled.path, polled.id)),
        ("UPDATE rounds SET terms = '{}'", lambda polled, _: rounds.depots_needing_box(polled.path)),
        ("UPDATE depots SET body = json_set(body, '$.depot.tables', 1)", lambda polled, _: backup.make(polled.path)),
    ],
)
def test_a_value_that_cannot_be_decoded_is_a_damaged_depot(polled, statement, use):
    code = polled.code("Cy")
    sql(polled.path, statement)
    with pytest.raises(DamagedDepotError, match="saved depot is damaged"):
        use(polled, code)


def test_saving_over_a_damaged_depot_says_so(polled):
    saved = depots.load(polled.path, polled.id)
    sql(polled.path, "UPDATE depots SET body = '{}'")
    with pytest.raises(DamagedDepotError):
        depots.save(polled.path, replace(saved, name="South"), saved)


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE depots SET body = json_set(body, '$.current', json('[1]'))",
        """UPDATE rounds SET published = json_set(published, '$.reserve', json('[1, "a"]'))""",
    ],
)
def test_a_backup_that_could_not_be_saved_again_is_refused(polled, tmp_path, statement):
    rounds.publish(polled.path, polled.id, Published("Spring", {}, frozenset(), datetime.now(UTC)))
    sql(polled.path, statement)
    with pytest.raises(StoreError, match="not a CrewMatch backup"):
        backup.restore(tmp_path / "other.sqlite3", "my.backup", polled.path.read_bytes(), may_replace_damaged=False)


def test_a_locked_store_says_so_and_works_once_it_is_free(polled, monkeypatch):
    monkeypatch.setattr(connection, "_SECONDS_TO_WAIT_FOR_LOCK", 0)
    with closing(sqlite3.connect(polled.path)) as other_program:
        other_program.execute("BEGIN EXCLUSIVE")
        with pytest.raises(StoreError, match="locked by another program"):
            depots.listing(polled.path)
    assert len(depots.listing(polled.path)) == 1


def test_opening_a_round_in_a_depot_that_another_tab_erased_does_not_blame_the_disk(polled):
    deleted.delete_depot(polled.path, polled.id)
    deleted.erase(polled.path, *deleted.depots(polled.path))
    with pytest.raises(StoreError, match="Another tab may have changed or erased"):
        polled.set_terms()


def test_a_second_box_that_loses_the_race_for_the_lock_does_not_blame_the_disk(polled):
    first, second = (box.running_at(polled.path, box.Site()) for _ in range(2))
    with first, pytest.raises(StoreError, match="Another ballot box"), second:
        pass


def test_a_damaged_lock_file_is_named(polled):
    polled.path.with_name("ballot-box.lock").write_bytes(b"not a database" * 99)
    with pytest.raises(StoreError, match=r"ballot-box\.lock .* is damaged"), box.running_at(polled.path, box.Site()):
        pass
