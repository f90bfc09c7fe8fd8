"""New link on the Start page, and what other tabs then see."""

import threading
from dataclasses import replace

import pytest

from crewmatch import Size
from crewmatch.store import depots
from crewmatch.store.connection import default_path
from crewmatch.ui import access
from crewmatch.workflow import jobs
from tests.depots import tiny
from tests.ui.visitor import Visitor


@pytest.fixture
def manager(monkeypatch):
    monkeypatch.setattr(access, "is_at_the_server", lambda: False)
    return Visitor(tiny())


def resize(visitor):
    visitor.session.edit(replace(visitor.session.depot, team_size=Size(1, 4)), "the size")


def test_the_tab_moves_to_the_new_link_and_can_still_undo_and_save(manager):
    old = manager.link
    resize(manager)
    assert "bookmark it now" in manager.click("Replace the link").text
    assert manager.link != old
    manager.session.undo()
    assert Visitor(link=manager.link).session.depot == tiny()
    stranger = Visitor(link=old)
    assert "This link has been replaced" in stranger.text
    assert stranger.session.example


def test_another_open_tab_loses_the_depot_at_its_next_step(manager):
    other = Visitor(link=manager.link)
    manager.click("Replace the link")
    assert "This link has been replaced" in other.run().text
    assert "Test depot" not in other.text
    assert other.link == {}


def test_another_tabs_change_does_not_reach_the_depot_and_is_not_lost(manager):
    other = Visitor(link=manager.link)
    manager.click("Replace the link")
    resize(other)
    other.run().click("Keep mine as a copy")
    assert other.link != manager.link
    assert depots.load(default_path(), other.link["depot"]).depot.team_size == Size(1, 4)
    assert manager.run().session.depot == tiny()


def test_the_link_stays_while_a_job_from_any_tab_runs(manager):
    old, release = manager.link, threading.Event()
    jobs.start(Visitor(link=old).session, "Solving", lambda _: release.wait(60))
    try:
        assert "then replace the link" in manager.click("Replace the link", wait=False).text
    finally:
        release.set()
    assert manager.run().link == old
