"""Replacing a depot's link."""

import sqlite3

import pytest

from crewmatch import solve
from crewmatch.model.ballots import Ballot
from crewmatch.store import backup, deleted, depots, links, rounds, voters
from crewmatch.store.connection import StoreError, transaction
from tests.ballots.depot import Polled, in_days


@pytest.fixture
def polled():
    polled = Polled()
    for name in "Kept", "Dropped":
        plan = polled.session.add_plan(name, solve(polled.session.depot))
    polled.session.delete_plan(plan.id)
    voters.cast(polled.path, polled.code("Cy"), lambda _: Ballot(tuple(polled.ids("Ann")), (), in_days(0)))
    return polled


def test_the_depot_keeps_all_that_it_has_and_the_old_link_opens_nothing(polled):
    before, its_round, code = polled.session.workspace, polled.round, polled.code("Cy")
    new = links.replace(polled.path, polled.id)
    after = depots.load(polled.path, new)
    assert after.head == before.head
    assert [named.name for named in after.plans] == ["Kept"]
    assert [each.name for each in deleted.plans(polled.path, new)] == ["Dropped"]
    assert rounds.load(polled.path, new) == its_round
    assert voters.find(polled.path, code).ballot is not None
    assert depots.load(polled.path, polled.id) is None
    assert polled.round is None


def test_an_old_link_cannot_replace_the_link_again(polled):
    links.replace(polled.path, polled.id)
    with pytest.raises(StoreError, match="nothing was done"):
        links.replace(polled.path, polled.id)


def test_a_backup_from_before_gives_a_copy_with_neither_link_nor_the_codes(polled):
    earlier, codes = backup.make(polled.path), polled.round.codes
    new = links.replace(polled.path, links.replace(polled.path, polled.id))
    (copy,) = backup.restore(polled.path, "backup", earlier, may_replace_damaged=False).workspaces
    assert copy.id not in (polled.id, new)
    assert copy.name == "North depot (restored)"
    assert rounds.load(polled.path, copy.id).codes == {}
    assert rounds.load(polled.path, new).codes == codes


def test_the_old_link_stays_dead_when_the_depot_is_erased_and_restored(polled):
    earlier = backup.make(polled.path)
    deleted.delete_depot(polled.path, links.replace(polled.path, polled.id))
    deleted.erase(polled.path, *deleted.depots(polled.path))
    (restored,) = backup.restore(polled.path, "backup", earlier, may_replace_damaged=False).workspaces
    assert restored.name == "North depot"
    assert depots.load(polled.path, polled.id) is None


def test_a_later_backup_has_the_new_link(polled, tmp_path):
    new = links.replace(polled.path, polled.id)
    restored = backup.restore(tmp_path / "other.sqlite3", "backup", backup.make(polled.path), may_replace_damaged=False)
    assert [each.id for each in restored.workspaces] == [new]


def test_a_wrong_statement_is_still_not_blamed_on_the_file(polled):
    links.replace(polled.path, polled.id)
    with pytest.raises(sqlite3.OperationalError, match="no such column"), transaction(polled.path, write=False) as db:
        db.execute("SELECT misspelt FROM depots")
