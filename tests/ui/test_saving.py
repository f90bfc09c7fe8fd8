import threading

import pytest

from crewmatch import NoPlanError, Size
from crewmatch.store import backup, deleted, depots
from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from crewmatch.ui import access
from crewmatch.workflow import jobs
from crewmatch.workflow.session import DepotSession
from tests.depots import rename, tiny
from tests.ui.visitor import TABS, Visitor


def test_looking_at_an_example_saves_nothing(visitor, home):
    visitor.click("example_realistic")
    for page in TABS:
        visitor.open(page)
    assert not home.exists()
    assert len(Visitor(link=visitor.link).session.depot.chiefs) == 40


def test_a_renamed_person_stays_in_their_team_through_a_refresh_and_an_undo():
    visitor = Visitor(tiny()).open("teams").click("Solve").click("Mark as current")
    visitor.session.restaff(rename(visitor.session.depot, "chief", "Ann", "Anna"), "the renaming")
    again = Visitor(link=visitor.link).open("teams")
    assert deleted.plans(default_path(), visitor.link["depot"]) == []
    assert again.session.workspace.plan(again.session.workspace.current).plan.teams["Anna"] == ["Cy", "Di"]
    assert "Out of date" not in again.text
    assert visitor.open("staff").click("Undo").session.shown.plan.depot == tiny()


def test_a_refresh_loses_nothing(visitor):
    visitor.open("solve").set("number_input", "Stewards", 2).set("number_input", "Seed", 9).click("Solve")
    again = Visitor(link=visitor.link).session
    assert again.depot.team_size == Size(2, 2)
    assert again.settings.seed == 9
    assert [named.plan.history for named in again.plans] == [named.plan.history for named in visitor.session.plans]


@pytest.mark.parametrize(("choice", "sizes"), [("Keep mine as a copy", [1, 4]), ("Load the other version", [1])])
def test_two_tabs_never_overwrite_each_other(choice, sizes):
    first = Visitor(tiny(team_size=Size(2, 2))).open("solve")
    second = Visitor(link=first.link).open("solve")
    first.set("number_input", "Stewards", 1)
    assert "has not been saved over it" in second.set("number_input", "Stewards", 4).text
    second.click(choice)
    saved = (depots.load(default_path(), each.id) for each in depots.listing(default_path()))
    assert sorted(each.depot.team_size.low for each in saved) == sizes
    assert second.find("number_input", "Stewards").value == sizes[-1]


def test_an_idle_tab_takes_in_the_others_changes_and_both_may_add_plans():
    first = Visitor(tiny()).open("solve")
    second = Visitor(link=first.link).open("solve")
    first.click("Solve")
    second.click("Solve")
    assert len(first.run().session.plans) == 12
    first.set("slider", "weight", 20)
    assert "changed in another tab" in second.run().text
    assert second.find("slider", "weight").value == 20


def test_visitors_over_a_network_reach_only_their_own_depots():
    mine, theirs = (Visitor(url="http://depot.example:8501") for _ in range(2))
    mine.find("text_input", "Name of the depot").set_value("Secret crews")
    mine.find("text_area", "new_chiefs").set_value("Ann")
    mine.find("text_area", "new_stewards").set_value("Cy\n\nDi")
    assert mine.click("Create depot").session.depot.stewards == ("Cy", "Di")
    assert "Secret crews" not in theirs.run().text
    assert "no saved depot at this link" in Visitor(url="http://depot.example:8501", link={"depot": "guess"}).text
    assert "Secret crews" in Visitor(url="http://depot.example:8501", link=mine.link).text


def test_start_opens_copies_renames_and_deletes_on_localhost(monkeypatch):
    monkeypatch.setattr(access.st, "get_option", {"server.address": "127.0.0.1"}.get)
    original = Visitor(tiny()).link["depot"]
    visitor = Visitor().click(f"copy_{original}")
    visitor.find("text_input", f"rename_{original}_Test depot").set_value("Old")
    visitor.click(f"FormSubmitter:rename_{original}_Test depot_form-Rename")
    assert {each.name for each in depots.listing(default_path())} == {"Old", "Test depot (copy)"}
    assert visitor.click(f"open_{original}").link == {"depot": original}
    visitor.click(f"delete_{original}")
    assert [each.name for each in depots.listing(default_path())] == ["Test depot (copy)"]
    assert visitor.click(f"restore_{original}").link == {"depot": original}


@pytest.mark.parametrize(
    ("address", "url", "headers", "listed"),
    [
        ("127.0.0.1", "http://localhost:8501/", {"Host": "localhost:8501"}, True),
        ("::1", "http://[::1]:8501/", {"Host": "[::1]:8501"}, True),
        ("0.0.0.0", "http://localhost:8501/", {"Host": "localhost:8501"}, False),
        (None, "http://localhost:8501/", {"Host": "localhost:8501"}, False),
        ("127.0.0.1", "https://depot.example/", {"Host": "127.0.0.1:8501"}, False),
        ("127.0.0.1", "http://localhost/", {"Host": "depot.example"}, False),
        ("127.0.0.1", "http://localhost/", {"Host": "localhost", "X-Forwarded-For": "a proxy"}, False),
    ],
)
def test_depots_are_listed_only_on_this_computer(address, url, headers, listed):
    assert access.is_local(address, url, headers) == listed


def test_an_unusable_disk_warns_offers_the_workbook_and_is_tried_again(visitor, home):
    home.write_text("a file where the folder should be")
    assert "full or read-only" in visitor.open("solve").click("Solve").text
    assert visitor.find("download_button", "Whole depot (Excel)")
    home.unlink()
    assert not visitor.run().run().app.warning
    assert len(Visitor(link=visitor.link).session.plans) == 6


def test_a_solve_runs_on_through_a_refresh_and_stops_with_the_best_so_far():
    visitor = Visitor(tiny()).open("solve").set("number_input", "Generations", 20_000)
    visitor.set("number_input", "Population", 2000).click("Solve", wait=False)
    job = jobs.running(visitor.session)
    assert Visitor(tiny()).open("solve").click("Solve").session.plans  # another visitor is not held up
    assert jobs.running(DepotSession(default_path(), depots.load(default_path(), visitor.link["depot"]))) is job
    while not job.progress.curve.history:
        assert not job.done.wait(0.05)
    assert "We suggest" in visitor.run(wait=False).text  # the quick plans show while the slow one runs
    visitor.click("Stop")
    assert "Stopped" in Visitor(link=visitor.link).session.plans[-1].plan.notes[0]


def test_visitors_past_the_limit_wait_their_turn_and_may_give_up(monkeypatch):
    monkeypatch.setattr(jobs, "_SECONDS_BEFORE_PROGRESS_BAR", 0)
    release, worked = threading.Event(), []
    sessions = [DepotSession(default_path(), Workspace("A", tiny())) for _ in range(10)]
    for number, session in enumerate(sessions):
        jobs.start(session, "Waiting", lambda _, number=number: worked.append(number) or release.wait(60))
    started = [jobs.running(session) for session in sessions]
    assert [jobs.place_in_line(job) for job in started] == [0, 0, 0, 0, 1, 2, 3, 4, 5, 6]
    started[5].stop.set()
    assert started[5].done.wait(60)
    assert set(worked) <= {0, 1, 2, 3}
    release.set()
    assert all(job.done.wait(60) for job in started)
    assert sorted(worked) == [0, 1, 2, 3, 4, 6, 7, 8, 9]
    assert not any(session.messages.failure for session in sessions)
    assert not any(map(jobs.running, sessions))


def test_a_failure_reaches_the_tab_that_was_refreshed_during_the_solve():
    release, first = threading.Event(), Visitor(tiny())

    def work(_):
        release.wait(60)
        raise NoPlanError("Nothing fits")

    jobs.start(first.session, "Solving", work)
    refreshed = Visitor()
    refreshed.app.query_params.update(first.link)
    refreshed.run(wait=False)
    release.set()
    assert "Nothing fits" in refreshed.run().text
    assert "Nothing fits" in Visitor(link=first.link).text
    refreshed.open("solve").set("slider", "weight", 20)
    assert "Nothing fits" not in Visitor(link=first.link).text


def test_opening_another_depot_asks_before_it_drops_unsaved_work(visitor, home):
    home.write_text("a file where the folder should be")
    visitor.open("solve").set("slider", "weight", 20).open("start")
    assert "would lose the changes" in visitor.click("example_rules").text
    assert visitor.click("Stay here").session.settings.percent == 20
    assert visitor.click("example_rules").click("Open it anyway").session.example == "rules"


def test_a_remote_visitor_restores_only_a_deleted_depot_whose_link_they_hold():
    remote = "http://depot.example:8501"
    link = Visitor(tiny(), url=remote).link
    Visitor(url=remote, link=link).click(f"delete_{link['depot']}")
    assert "Test depot" not in Visitor(url=remote).text
    visitor = Visitor(url=remote, link=link)
    assert "can still restore it" in visitor.text
    assert visitor.click("Restore").session.depot == tiny()


def test_a_backup_is_restored_from_the_start_page(visitor):
    content = backup.of_unsaved(Visitor(tiny()).open("solve").click("Solve").session.workspace)
    visitor.upload(-1, "my.backup", content).click("Restore these depots")
    assert "Restored Test depot" in visitor.text
    assert len(visitor.session.plans) == 6
