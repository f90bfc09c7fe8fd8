import pytest

from crewmatch import InputError, Size, solve
from crewmatch.analysis import intake
from crewmatch.analysis.draft import Step
from crewmatch.analysis.lists import answer_of
from crewmatch.model import edits, staffing
from crewmatch.model.ballots import Terms
from crewmatch.store import backup, depots, rounds
from crewmatch.workflow import publishing, round_actions, round_status
from crewmatch.workflow.session import DepotSession
from tests.ballots.depot import Polled, in_days
from tests.depots import rename, tiny
from tests.workflow.voting import cast

CY = ("steward", "Cy")
ACTIONS = {
    "set terms": lambda status: round_actions.set_terms(status.session, Terms(in_days(1))),
    "close": round_actions.close,
    "take in": lambda status: round_actions.take_in(status.session, status.new_ballots),
    "reissue": lambda status: round_actions.reissue_code(status, CY),
    "discard": lambda status: round_actions.discard_ballot(status, CY),
    "erase": round_actions.erase,
    "publish": lambda status: publishing.publish(status.session, status.session.plans[0]),
    "withdraw": publishing.withdraw,
}


def with_cys_ballot():
    polled = Polled()
    cast(polled, "Cy", "Bob")
    return polled, round_status.load(polled.session)


def test_opening_a_round_gives_everyone_a_code(session):
    assert round_status.load(session) is None
    round_actions.set_terms(session, Terms(in_days(7)))
    assert len(set(round_status.load(session).codes.values())) == 6


def test_a_round_cannot_close_in_the_past(session):
    with pytest.raises(InputError, match="has passed"):
        round_actions.set_terms(session, Terms(in_days(-1)))
    assert round_status.load(session) is None


def test_only_the_ballots_that_were_seen_are_taken_in():
    polled, status = with_cys_ballot()
    cast(polled, "Di", "Bob")
    round_actions.take_in(polled.session, status.new_ballots)
    assert answer_of(polled.session.depot, CY).choices == ("Bob",)
    assert list(round_status.load(polled.session).new_ballots) == polled.ids("Di")


def test_discarding_a_ballot_keeps_an_answer_that_was_edited_since():
    polled, status = with_cys_ballot()
    session = polled.session
    round_actions.take_in(session, status.new_ballots)
    session.edit(edits.with_list(session.depot, *CY, ["Ann"], []), "the new list")
    round_actions.discard_ballot(status, CY)
    assert polled.round.ballots == {}
    assert answer_of(session.depot, CY).choices == ("Ann",)


def test_no_undo_brings_back_a_discarded_ballot():
    polled = Polled(asks_colleagues=True)
    cast(polled, "Cy", "Bob", colleagues=["Di"])
    session, status = polled.session, round_status.load(polled.session)
    round_actions.take_in(session, status.new_ballots)
    session.edit(edits.with_list(session.depot, "steward", "Di", ["Bob"], []), "another edit")
    round_actions.discard_ballot(status, CY)
    session.undo()
    saved = depots.load(polled.path, polled.id)
    assert answer_of(saved.depot, CY).choices == ()
    assert saved.depot.colleagues == {}
    assert saved.roll.taken == {}


def test_colleagues_are_taken_in_with_the_ballot_after_a_renaming_and_a_backup(tmp_path):
    polled = Polled(edits.with_colleagues(tiny(), {"Di": ["Cy"], "Ed": ["Cy"]}), asks_colleagues=True)
    cast(polled, "Cy", "Bob", colleagues=["Di", "Flo"])
    cast(polled, "Di", "Ann", "Bob", colleagues=[])
    cast(polled, "Ed", "Bob")  # on a page that did not ask
    polled.session.restaff(rename(polled.session.depot, "steward", "Flo", "Flo Oh"), "the renaming")
    elsewhere = tmp_path / "other.sqlite3"
    session = DepotSession(elsewhere, *backup.restore(elsewhere, "b", backup.make(polled.path), False).workspaces)
    status = round_status.load(session)
    assert status.round.terms.asks_colleagues
    assert "Ann, Bob. Colleagues: Cy." in [str(each.typed) for each in status.replacements]
    round_actions.take_in(session, status.new_ballots)
    assert session.depot.colleagues == {"Cy": ("Di", "Flo Oh"), "Ed": ("Cy",)}
    assert intake.overwritten(session.depot, session.workspace.roll, status.round.ballots) == {}
    session.edit(edits.with_colleagues(session.depot, {"Cy": ["Ed"]}), "an edit")
    assert list(intake.overwritten(session.depot, session.workspace.roll, status.round.ballots)) == polled.ids("Cy")


def test_clearing_the_answers_clears_colleagues_too():
    session = Polled(edits.with_colleagues(tiny(), {"Di": ["Cy"]})).session
    assert round_actions.count_answers(session.depot) == 6
    round_actions.clear_answers(session)
    assert round_actions.count_answers(session.depot) == 0


def test_erasing_a_round_keeps_the_answers_taken_in_and_ends_undo():
    polled, status = with_cys_ballot()
    round_actions.take_in(polled.session, status.new_ballots)
    round_actions.close(status)
    round_actions.erase(status)
    assert round_status.load(polled.session) is None
    assert answer_of(polled.session.depot, CY).choices == ("Bob",)
    assert polled.session.last_edit is None


@pytest.mark.parametrize("action", ACTIONS)
def test_a_tab_that_is_behind_does_nothing_to_the_round(action):
    polled, status = with_cys_ballot()
    polled.session.add_plan("Spring", solve(tiny()))
    before = polled.round
    DepotSession(polled.path, depots.load(polled.path, polled.id)).rename_depot("South depot")
    with pytest.raises(InputError, match="nothing was done"):
        ACTIONS[action](status)
    assert polled.round == before


def test_a_plan_is_published_under_new_names_but_not_with_someone_who_has_left():
    polled = Polled()
    session = polled.session
    session.add_plan("Spring", solve(tiny()))
    session.restaff(rename(tiny(), "steward", "Cy", "Cy Oh"), "the renaming")
    publishing.publish(session, session.plans[0])
    assert [polled.round.published.chief_of(*polled.ids("Cy Oh"))] == polled.ids("Ann")
    rounds.withdraw(polled.path, polled.id)
    session.restaff(staffing.remove(session.depot, [("chief", "Bob")]), "the removal")
    with pytest.raises(InputError, match="number now: Bob"):
        publishing.publish(session, session.plans[0])
    assert polled.round.published is None


def test_a_plan_with_a_draft_is_not_published():
    polled = Polled()
    named = polled.session.add_plan("Spring", solve(tiny()))
    polled.session.set_draft_steps(named.id, (Step({"Cy": "Bob"}),))
    with pytest.raises(InputError, match="has a draft"):
        publishing.publish(polled.session, named)
    assert polled.round.published is None


def test_the_status_tells_when_the_links_are_out_of_date():
    session = Polled().session
    publishing.publish(session, session.add_plan("Spring", solve(tiny())))
    assert round_status.load(session).unpublished_current is None
    session.mark_current(session.add_plan("Summer", solve(tiny(team_size=Size(1, 1)))).id)
    assert round_status.load(session).unpublished_current.name == "Summer"
    session.restaff(staffing.remove(tiny(), [("chief", "Ann")]), "the removal")
    assert round_status.load(session).leaderless_teams == [["Cy", "Di"]]
    publishing.withdraw(round_status.load(session))
    assert round_status.load(session).published_teams is None
