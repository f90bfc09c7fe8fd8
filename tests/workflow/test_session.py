from dataclasses import replace

import pytest

from crewmatch import InputError, NoPlanError, Size, solve
from crewmatch.analysis.draft import Step
from crewmatch.store import depots
from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession
from tests.depots import rename, tiny


def stored(session):
    return depots.load(session.path, session.workspace.id)


def another_tab(session):
    return DepotSession(session.path, stored(session))


def resize(session, size):
    session.edit(replace(session.depot, team_size=Size(size, size)), "the change of size")


def test_an_example_is_saved_as_a_copy_only_once_it_is_changed(home):
    session = DepotSession(default_path(), Workspace("Small", tiny()), example="small")
    session.sync()
    assert not home.exists()
    resize(session, 1)
    assert session.example is None
    assert stored(session).name == "Small (my copy)"


def test_an_example_that_is_renamed_gets_just_that_name():
    session = DepotSession(default_path(), Workspace("Small", tiny()), example="small")
    session.rename_depot("North")
    assert stored(session).name == "North"


def test_an_edit_and_its_undo_are_both_saved(session):
    resize(session, 1)
    assert stored(session).depot.team_size == Size(1, 1)
    assert session.last_edit == "the change of size"
    session.undo()
    assert stored(session).depot == tiny()
    assert session.last_edit is None


def test_an_edit_that_changes_nothing_leaves_nothing_to_undo(session):
    session.edit(tiny(), "nothing")
    assert session.last_edit is None


def test_a_renaming_reaches_the_current_plan_and_its_draft(session):
    named = session.add_plan("Spring", solve(tiny()))
    session.mark_current(named.id)
    session.set_draft_steps(named.id, (Step({"Cy": "Bob"}),))
    session.restaff(rename(tiny(), "steward", "Cy", "Cy Oh"), "the renaming")
    assert session.shown.plan.teams["Ann"] == ["Cy Oh", "Di"]
    assert stored(session).current == session.shown.id
    assert session.draft_steps(session.shown.id) == (Step({"Cy Oh": "Bob"}),)


def test_showing_a_plan_is_for_this_tab_and_choosing_it_is_saved(session):
    first, second = (session.add_plan(name, solve(tiny())) for name in ("First", "Second"))
    session.show_plan(first.id)
    assert session.shown.id == first.id
    assert another_tab(session).shown.id == second.id
    session.choose_plan(first.id)
    assert another_tab(session).shown.id == first.id


def test_two_named_plans_cannot_share_a_name(session):
    first, second = (session.add_plan("Best", solve(tiny())) for _ in range(2))
    session.rename_plan(first.id, "Spring")
    with pytest.raises(InputError, match="no other plan has"):
        session.rename_plan(second.id, "Spring")


def test_deleting_the_current_plan_unmarks_it_and_says_so_once(session):
    named = session.add_plan("Spring", solve(tiny()))
    session.mark_current(named.id)
    session.delete_plan(named.id)
    assert stored(session).current is None
    assert "No plan is marked current now" in session.messages.take_notice()
    assert session.messages.take_notice() is None


def test_another_tabs_change_is_loaded_and_cannot_be_undone_from_here(session):
    resize(session, 1)
    resize(another_tab(session), 3)
    assert session.sync()
    assert session.depot.team_size == Size(3, 3)
    assert session.last_edit is None


def test_a_conflict_overwrites_nothing_and_is_settled_with_a_copy(session):
    other = another_tab(session)
    resize(other, 1)
    resize(session, 3)
    assert session.has_conflict
    session.keep_as_copy()
    assert not session.has_conflict
    assert stored(session).depot.team_size == Size(3, 3)
    assert stored(other).depot.team_size == Size(1, 1)


def test_a_failed_save_keeps_the_work_and_is_tried_again(home):
    home.write_text("a file where the folder should be")
    session = DepotSession(default_path(), Workspace("North", tiny()))
    resize(session, 1)
    assert session.save_error
    assert session.has_unsaved_work
    home.unlink()
    session.sync()
    assert session.save_error is None
    assert stored(session).depot.team_size == Size(1, 1)


def test_a_result_is_given_only_for_its_own_function_inputs_and_subject(session):
    session.results.put(ResultKey(sum, (1, 2), subject="one"), 3)
    session.results.put(ResultKey(sum, (4, 5), subject="other"), 9)
    assert session.results.get(ResultKey(sum, (1, 2), subject="one")) == 3
    assert session.results.get(ResultKey(sum, (4, 5), subject="one")) is None
    assert session.results.get(ResultKey(max, (1, 2), subject="one")) is None


def test_a_jobs_failure_does_not_come_back_once_it_is_cleared(session):
    failure = NoPlanError("Nothing fits")
    session.messages.fail_once(failure)
    assert session.messages.failure is failure
    session.messages.clear_failure()
    session.messages.fail_once(failure)
    assert session.messages.failure is None
