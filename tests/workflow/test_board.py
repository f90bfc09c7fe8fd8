import pytest

from crewmatch import Rule, solve
from crewmatch.analysis.draft import Step
from crewmatch.workflow import jobs
from crewmatch.workflow.board import Board
from tests.depots import tiny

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


def test_improving_pins_those_who_were_moved(session, board):
    board.handle_action(SWAP)
    board.improve_around_pins()
    if job := jobs.running(session):
        assert job.done.wait(60)
    assert set(session.depot.rules) == {Rule("pin", "Di", "Bob"), Rule("pin", "Flo", "Ann")}
    assert session.shown.plan.status == "optimal"
