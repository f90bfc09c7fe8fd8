import pytest

from crewmatch import Rule, solve
from crewmatch.analysis.draft import Step
from crewmatch.store import deleted, depots, drafts
from crewmatch.store.connection import StoreError
from crewmatch.workflow import jobs
from crewmatch.workflow.board import Board
from crewmatch.workflow.session import DepotSession
from tests.depots import rename, tiny

SWAP = {"kind": "swap", "who": "Di", "target": "Flo"}


@pytest.fixture
def board(session):
    return Board(session, session.add_plan("Spring", solve(tiny())))


def test_a_draft_reaches_the_depot_only_when_it_is_kept(session, board):
    board.handle_action(SWAP)
    board.add_step(Step(pins={"Di": "Bob"}))
    assert session.depot == tiny()
    board.keep_draft()
    assert session.shown.plan.teams["Bob"] == ["Di", "Ed"]
    assert session.depot.rules == (Rule("pin", "Di", "Bob"),)
    assert board.steps == ()


@pytest.mark.parametrize(
    "action",
    [
        {"kind": "swap", "who": "Cy", "target": "Di"},
        {"kind": "swap", "who": "Cy", "target": "Zed"},
        {"kind": "move", "who": "Cy", "target": "Ann"},
        {"kind": "move", "who": "Cy", "target": "Zed"},
    ],
)
def test_an_action_that_no_longer_applies_is_passed_over(board, action):
    board.handle_action(action)
    assert board.steps == ()


def reopened(session):
    other = DepotSession(session.path, depots.load(session.path, session.workspace.id))
    other.sync()
    return other


def test_a_saved_draft_is_no_change_to_the_depot_for_other_tabs(session, board):
    other = reopened(session)
    board.handle_action(SWAP)
    board.add_step(Step(pins={"Di": None}, absent=("steward", "Cy")))
    assert not other.sync()
    assert other.draft_steps(board.named.id) == board.steps


def test_a_saved_draft_follows_a_renaming_and_a_new_link(session, board):
    board.handle_action(SWAP)
    session.restaff(rename(session.depot, "steward", "Flo", "Flora"), "the renaming")
    session.replace_link()
    assert reopened(session).draft_steps(session.shown.id) == (Step({"Di": "Bob", "Flora": "Ann"}),)


def test_a_draft_is_erased_with_its_plan(session, board):
    board.handle_action(SWAP)
    session.delete_plan(board.named.id)
    deleted.erase(session.path, *deleted.plans(session.path, session.workspace.id))
    assert drafts.load(session.path, session.workspace.id) == {}


def test_a_draft_that_cannot_be_saved_stays_in_the_tab_and_is_saved_later(session, board, monkeypatch):
    def refuse(*_):
        raise StoreError("The disk is full.")

    with monkeypatch.context() as patch:
        patch.setattr(drafts, "save", refuse)
        board.handle_action(SWAP)
        session.sync()
    assert session.save_error == "The disk is full."
    assert len(board.steps) == 1
    session.sync()
    assert reopened(session).draft_steps(board.named.id) == board.steps


def test_improving_pins_those_who_were_moved(session, board):
    board.handle_action(SWAP)
    board.improve_around_pins()
    if job := jobs.running(session):
        assert job.done.wait(60)
    assert set(session.depot.rules) == {Rule("pin", "Di", "Bob"), Rule("pin", "Flo", "Ann")}
    assert session.shown.plan.status == "optimal"
