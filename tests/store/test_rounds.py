import json
import sqlite3
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from crewmatch import Depot, solve
from crewmatch.analysis import intake
from crewmatch.files.tables import turnover
from crewmatch.model import edits, staffing
from crewmatch.model.ballots import Ballot, Published, Terms
from crewmatch.model.staff import Person
from crewmatch.store import backup, deleted, depots, encoding, rounds, voters
from crewmatch.store.connection import StoreError
from crewmatch.workflow import publishing
from tests.ballots.depot import Polled, in_days
from tests.depots import rename, tiny


def cast(polled, name, choices, never=()):
    ballot = Ballot(tuple(polled.ids(*choices)), tuple(polled.ids(*never)), datetime.now(UTC))
    return voters.cast(polled.path, polled.code(name), lambda _: ballot)


def waiting(polled):
    return intake.new_ballots(polled.session.workspace.roll, polled.round.ballots)


def replaced(polled):
    found = intake.replacements(polled.session.depot, polled.session.workspace.roll, waiting(polled))
    return {each.who[1]: (str(each.typed), str(each.ballot)) for each in found}


def take_in(polled):
    depot, roll = intake.take_in(polled.session.depot, polled.session.workspace.roll, waiting(polled))
    polled.session.edit(depot, "taking in", roll=roll)


def test_a_ballot_and_an_edit_never_clash():
    polled = Polled()
    cast(polled, "Cy", ["Bob"])
    polled.session.edit(edits.with_list(tiny(), "steward", "Di", ["Bob"], []), "an edit")
    cast(polled, "Ann", ["Flo", "Cy"], ["Di"])
    take_in(polled)
    saved = depots.load(polled.path, polled.id).depot
    assert not polled.session.has_conflict
    assert saved.by_stewards.said.tolist() == [[0, 1], [0, 1], [2, 1], [1, 2]]
    assert saved.by_chiefs.said[0].tolist() == [2, -1, 0, 1]


def test_taking_in_is_undone_and_the_ballots_wait_again():
    polled = Polled()
    cast(polled, "Cy", ["Bob"])
    cast(polled, "Di", ["Ann", "Bob"])  # as was typed
    assert replaced(polled) == {"Cy": ("Ann, Bob.", "Bob.")}
    take_in(polled)
    assert waiting(polled) == {}
    polled.session.undo()
    assert polled.session.depot == tiny()
    assert len(waiting(polled)) == 2


def test_an_edit_after_taking_in_stands_until_the_person_answers_again():
    polled = Polled()
    cast(polled, "Cy", ["Bob"])
    take_in(polled)
    cast(polled, "Cy", ["Bob", "Ann"])
    assert len(waiting(polled)) == 1
    assert replaced(polled) == {}
    take_in(polled)
    polled.session.edit(edits.with_list(polled.session.depot, "steward", "Cy", ["Ann"], ["Bob"]), "an edit")
    assert waiting(polled) == {}
    cast(polled, "Cy", ["Bob"])
    assert replaced(polled) == {"Cy": ("Ann. Never Bob.", "Bob.")}


def test_ballots_follow_people_who_swap_names_and_back():
    polled = Polled()
    code = polled.code("Cy")
    cast(polled, "Cy", ["Bob"])
    swap = {("chief", "Ann"): Person("chief", "Bob"), ("chief", "Bob"): Person("chief", "Ann")}
    polled.session.restaff(staffing.amend(polled.session.depot, swap), "the swap")
    polled.session.restaff(rename(polled.session.depot, "steward", "Cy", "Cy Oh"), "the renaming")
    assert voters.find(polled.path, code).me.name == "Cy Oh"
    assert replaced(polled) == {"Cy Oh": ("Bob, Ann.", "Ann.")}
    polled.session.undo()
    polled.session.undo()
    assert replaced(polled) == {"Cy": ("Ann, Bob.", "Bob.")}


def test_a_renaming_from_before_the_round_is_undone_with_its_ballot():
    polled = Polled()
    polled.session.set_roll(replace(polled.session.workspace.roll, ids={}))
    polled.session.restaff(rename(tiny(), "steward", "Cy", "Cy Oh"), "the renaming")
    polled.session.set_roll(polled.session.workspace.roll.following({}, polled.session.depot))
    code = polled.code("Cy Oh")
    polled.session.undo()
    assert voters.find(polled.path, code).me.name == "Cy"


def test_a_leaver_is_shut_out_and_left_out_until_that_is_undone():
    polled = Polled()
    code = polled.code("Cy")
    cast(polled, "Cy", ["Bob"])
    cast(polled, "Ann", ["Cy", "Flo"])
    polled.session.restaff(staffing.remove(tiny(), [("steward", "Cy")]), "the removal")
    assert voters.find(polled.path, code) is None
    assert replaced(polled) == {"Ann": ("Di, Ed, Flo.", "Flo.")}
    polled.session.undo()
    assert voters.find(polled.path, code).ballot.choices == tuple(polled.ids("Bob"))


@pytest.mark.parametrize("as_a_staff_list", [True, False])
def test_a_newcomer_with_a_leavers_name_gets_neither_their_code_nor_their_ballot(as_a_staff_list):
    def listed(number):
        return Depot.from_people([Person("chief", "Ann", "1"), Person("steward", "Li Na", number)])

    polled = Polled(listed("11"))
    leavers, anns = polled.code("Li Na"), polled.code("Ann")
    cast(polled, "Li Na", ["Ann"])
    if as_a_staff_list:
        stayed = turnover.compare(listed("11"), listed("12")).stayed
        polled.session.restaff(turnover.take_in(listed("11"), listed("12"), stayed), "the new list")
    else:
        polled.session.edit(listed("12"), "the upload")
    assert voters.find(polled.path, leavers) is None
    assert waiting(polled) == {}
    assert polled.code("Ann") == anns
    assert voters.find(polled.path, polled.code("Li Na")).me.number == "12"


def test_an_upload_moves_no_ballot_by_number_alone_but_keeps_it_for_someone_who_gains_a_namesake():
    def uploaded(*stewards):
        return Depot.from_people([Person("chief", "Ann"), *(Person("steward", *each) for each in stewards)])

    polled = Polled(uploaded(("Cy", "11"), ("Li Na", "12"), ("Jo Ann", ""), ("Joann", "")))
    codes = [polled.code(name) for name in polled.session.depot.stewards]
    polled.session.edit(uploaded(("Zed", "11"), ("Li Na", "12"), ("Li Na", "13"), ("JOANN", "14")), "the upload")
    opened = [voters.find(polled.path, code) for code in codes]
    assert [voter and voter.me.name for voter in opened] == [None, "Li Na (12)", None, "JOANN"]


def test_a_new_code_keeps_the_ballot_and_ends_the_old_code():
    polled = Polled()
    old = polled.code("Cy")
    ballot = cast(polled, "Cy", ["Bob"]).ballot
    rounds.reissue(polled.path, polled.id, *polled.ids("Cy"))
    assert voters.find(polled.path, old) is None
    assert voters.find(polled.path, polled.code("Cy")).ballot == ballot


@pytest.mark.parametrize("whole_depot", [True, False])
def test_erasing_leaves_no_code_in_the_file(whole_depot):
    polled = Polled()
    code = polled.code("Cy")
    assert code.encode() in polled.path.read_bytes()
    if whole_depot:
        deleted.delete_depot(polled.path, polled.id)
        assert voters.find(polled.path, code) is None
        deleted.erase(polled.path, *deleted.depots(polled.path))
    else:
        with pytest.raises(StoreError, match="Close it first"):
            rounds.erase(polled.path, polled.id)
        rounds.close(polled.path, polled.id)
        rounds.erase(polled.path, polled.id)
    assert code.encode() not in polled.path.read_bytes()


def test_a_backup_brings_back_the_round_and_its_printed_codes(tmp_path):
    polled = Polled(language="zh", zone="Asia/Shanghai")
    cast(polled, "Cy", ["Bob"])
    content, elsewhere = backup.make(polled.path), tmp_path / "other.sqlite3"
    backup.restore(elsewhere, "b", content, False)
    assert rounds.load(elsewhere, polled.id) == polled.round
    assert "already here" in backup.restore(polled.path, "b", content, False).notes[0]

    rounds.discard_ballot(polled.path, polled.id, *polled.ids("Cy"))
    restored = backup.restore(polled.path, "b", content, False)
    copy = rounds.load(polled.path, restored.workspaces[0].id, polled.ids("Cy"))
    assert "new codes" in restored.notes[1]
    assert len(copy.ballots) == 1
    assert set(copy.codes.values()) & set(polled.round.codes.values()) == set()


def test_a_restored_copy_does_not_revive_a_revoked_code():
    polled = Polled()
    lost, content = polled.code("Cy"), backup.make(polled.path)
    rounds.reissue(polled.path, polled.id, *polled.ids("Cy"))
    polled.session.set_settings(replace(polled.session.settings, seed=1))
    backup.restore(polled.path, "b", content, False)
    assert len(depots.listing(polled.path)) == 2
    assert voters.find(polled.path, lost) is None


def backed_up_then_deleted(change=lambda polled: None):
    """The depot has one ballot more than its backup. Returns the backup too."""
    polled = Polled()
    code, content = polled.code("Cy"), backup.make(polled.path)
    cast(polled, "Cy", ["Bob"])
    change(polled)
    deleted.delete_depot(polled.path, polled.id)
    return polled, code, content


def test_restoring_brings_back_a_deleted_depot_that_has_all_of_the_backup_with_its_later_ballot():
    polled, code, content = backed_up_then_deleted()
    assert "back from Recently deleted" in backup.restore(polled.path, "b", content, False).notes[0]
    assert [each.id for each in depots.listing(polled.path)] == [polled.id]
    assert deleted.depots(polled.path) == []
    assert voters.find(polled.path, code).ballot.choices == tuple(polled.ids("Bob"))


def test_restoring_takes_no_code_from_a_deleted_depot_that_differs():
    polled, code, content = backed_up_then_deleted(take_in)
    notes = backup.restore(polled.path, "b", content, False).notes
    assert "under Recently deleted" in notes[0]
    assert "new codes" in notes[1]
    assert voters.find(polled.path, code) is None
    deleted.restore(polled.path, *deleted.depots(polled.path))
    assert sorted(each.name for each in depots.listing(polled.path)) == ["North depot", "North depot (restored)"]
    assert voters.find(polled.path, code).depot_name == "North depot"
    assert voters.find(polled.path, code).ballot is not None


def test_the_slips_work_again_once_the_other_version_is_erased_and_the_manager_is_told():
    polled, code, content = backed_up_then_deleted(take_in)
    deleted.erase(polled.path, *deleted.depots(polled.path))
    assert "even any that were replaced or erased" in backup.restore(polled.path, "b", content, False).notes[1]
    assert voters.find(polled.path, code).me.name == "Cy"


@pytest.mark.parametrize("opens_next", [True, False])
def test_a_backup_of_an_erased_round_revives_none_of_its_codes(opens_next):
    polled = Polled()
    codes, content = polled.round.codes.values(), backup.make(polled.path)
    polled.session.restaff(staffing.remove(tiny(), [("steward", "Cy")]), "the removal")
    rounds.close(polled.path, polled.id)
    rounds.erase(polled.path, polled.id, Terms(in_days(7)) if opens_next else None)
    assert "new codes" in backup.restore(polled.path, "b", content, False).notes[1]
    assert [code for code in codes if voters.find(polled.path, code)] == []


def test_a_backup_under_another_id_takes_no_code_from_the_depot_that_has_it():
    polled = Polled()
    code = polled.code("Cy")
    content = backup.make(polled.path).replace(polled.id.encode(), b"a" * len(polled.id))
    deleted.delete_depot(polled.path, polled.id)
    assert "new codes" in backup.restore(polled.path, "b", content, False).notes[1]
    assert voters.find(polled.path, code) is None


def test_reopening_withdraws_the_published_teams():
    polled = Polled()
    publishing.publish(polled.session, polled.session.add_plan("Spring", solve(tiny())))
    assert polled.round.published
    polled.set_terms()
    rounds.close(polled.path, polled.id)
    assert polled.round.published is None


def test_teams_that_an_older_store_carried_into_the_next_round_are_not_its_result():
    polled = Polled()
    earlier = encoding.published_json(Published("Spring", {}, frozenset(), in_days(-90)))
    with sqlite3.connect(polled.path) as db:
        db.execute("UPDATE rounds SET published = ?", (json.dumps(earlier),))
    db.close()
    rounds.close(polled.path, polled.id)
    assert polled.round.published is None
    assert voters.find(polled.path, polled.code("Cy")).published is None


def test_a_store_without_the_ballot_tables_gets_them():
    polled = Polled()
    with sqlite3.connect(polled.path) as db:
        db.executescript("DROP TABLE ballots; DROP TABLE codes; DROP TABLE rounds")
    db.close()
    assert polled.round is None
    assert depots.load(polled.path, polled.id).depot == tiny()
    assert polled.path.with_name("depots.format-3.sqlite3").exists()
