import threading

import pytest

from crewmatch import Size
from crewmatch.store import depots
from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from crewmatch.ui import jobs, session
from crewmatch.ui.desk import Desk
from tests.depots import tiny
from tests.ui.visitor import TABS, Visitor


def test_looking_at_an_example_saves_nothing(visitor, home):
    visitor.click("example_realistic")
    for page in TABS:
        visitor.open(page)
    assert not home.exists()
    assert len(Visitor(link=visitor.link).desk.depot.chiefs) == 40


def test_a_renamed_person_stays_in_their_team_through_a_refresh_and_an_undo():
    visitor = Visitor(tiny()).open("teams").click("Solve").click("Mark as current").open("preferences", "People")
    visitor.find("selectbox", "renamed_chief").set_value("Ann")
    visitor.find("text_input", "new_name").set_value("Anna")
    again = Visitor(link=visitor.click("Rename").link).open("teams")
    assert again.desk.workspace.plan(again.desk.workspace.current).plan.teams["Anna"] == ["Cy", "Di"]
    assert "Out of date" not in again.text
    assert visitor.click("Undo").desk.shown.plan.depot == tiny()


def test_a_refresh_loses_nothing(visitor):
    visitor.open("solve").set("number_input", "Stewards", 2).set("number_input", "Seed", 9).click("Solve")
    again = Visitor(link=visitor.link).desk
    assert (again.depot.team_size, again.settings.seed) == (Size(2, 2), 9)
    assert [named.plan.history for named in again.plans] == [named.plan.history for named in visitor.desk.plans]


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
    assert len(first.run().desk.plans) == 4
    first.set("slider", "weight", 20)
    assert "changed in another tab" in second.run().text
    assert second.find("slider", "weight").value == 20


def test_visitors_over_a_network_reach_only_their_own_depots():
    mine, theirs = (Visitor(url="http://depot.example:8501") for _ in range(2))
    mine.find("text_input", "Name of the depot").set_value("Secret crews")
    mine.find("text_area", "new_chiefs").set_value("Ann")
    mine.find("text_area", "new_stewards").set_value("Cy\n\nDi")
    assert mine.click("Create depot").desk.depot.stewards == ("Cy", "Di")
    assert "Secret crews" not in theirs.run().text
    assert "no saved depot at this link" in Visitor(url="http://depot.example:8501", link={"depot": "guess"}).text
    assert "Secret crews" in Visitor(url="http://depot.example:8501", link=mine.link).text


def test_start_opens_copies_renames_and_deletes_on_localhost(monkeypatch):
    monkeypatch.setattr(session.st, "get_option", {"server.address": "127.0.0.1"}.get)
    original = Visitor(tiny()).link["depot"]
    visitor = Visitor().click(f"copy_{original}")
    visitor.find("text_input", f"rename_{original}_Test depot").set_value("Old")
    visitor.click(f"FormSubmitter:rename_{original}_Test depot_form-Rename")
    assert {each.name for each in depots.listing(default_path())} == {"Old", "Test depot (copy)"}
    assert visitor.click(f"open_{original}").link == {"depot": original}
    visitor.click(f"delete_{original}")
    assert [each.name for each in depots.listing(default_path())] == ["Test depot (copy)"]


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
    assert session.is_local(address, url, headers) == listed


def test_an_unusable_disk_warns_offers_the_workbook_and_is_tried_again(visitor, home):
    home.write_text("a file where the folder should be")
    assert "full or read-only" in visitor.open("solve").click("Solve").text
    assert visitor.find("download_button", "Whole depot (Excel)")
    home.unlink()
    assert not visitor.run().run().app.warning
    assert len(Visitor(link=visitor.link).desk.plans) == 2


def test_a_solve_runs_on_through_a_refresh_and_stops_with_the_best_so_far():
    visitor = Visitor(tiny()).open("solve").set("number_input", "Generations", 20_000)
    visitor.set("number_input", "Population", 2000).click("Solve", wait=False)
    job = jobs.running(visitor.desk)
    assert Visitor(tiny()).open("solve").click("Solve").desk.plans  # another visitor is not held up
    assert jobs.running(Desk(default_path(), depots.load(default_path(), visitor.link["depot"]))) is job
    visitor.click("Stop")
    assert "Stopped" in Visitor(link=visitor.link).desk.plans[1].plan.notes[0]


def test_running_jobs_are_bounded_and_finished_ones_are_let_go(monkeypatch):
    monkeypatch.setattr(jobs, "_PATIENCE", 0)
    release = threading.Event()
    desks = [Desk(default_path(), Workspace("A", tiny())) for _ in range(jobs.MOST_RUNNING + 1)]
    for desk in desks:
        jobs.start(desk, "Waiting", lambda _: release.wait(60))
    started = [jobs.running(desk) for desk in desks]
    release.set()
    assert (started.pop(), "busy" in str(desks[-1].failure)) == (None, True)
    assert all(job.done.wait(60) for job in started)
    assert not any(map(jobs.running, desks))
