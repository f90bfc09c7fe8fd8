"""The ballot box after a restart: back as it was left, unless it was stopped on purpose."""

import signal
import socket
import sys

import pytest

from crewmatch.ballots import addresses, server
from crewmatch.store import box
from crewmatch.store.connection import default_path
from tests.ballots.box import RUN, ask, free_port, start_alone
from tests.ballots.depot import Polled
from tests.browser.driver import Server
from tests.ui.visitor import Visitor

URL = "https://ballots.example.org"


@pytest.fixture(autouse=True)
def stop_the_box(home):
    yield
    server.stop(default_path())


def run_and_kill(port, *flags):
    process = start_alone(port, *flags)
    process.kill()
    process.communicate()


def test_the_dashboard_brings_the_box_back_with_its_url_before_anyone_visits_time_after_time(home):
    polled, port = Polled(), free_port()
    run_and_kill(port, "--url", URL)
    for person in "Cy", "Di":
        dashboard = Server(home, RUN).start()
        try:
            assert ask(port, "/save", polled.ballot(person, ["Ann"])).status == 200
        finally:
            dashboard.kill()
    assert box.last_site(polled.path).url == URL


def test_a_box_started_from_the_tab_is_left_on_until_it_is_stopped():
    server.start(default_path(), addresses.site_at("127.0.0.1", free_port()))
    assert box.was_left_on(default_path())
    server.stop(default_path())
    server.resume(default_path())
    assert not box.is_running(default_path())


def test_under_streamlit_run_the_first_visit_brings_it_back():
    run_and_kill(free_port())
    Visitor()
    assert server.runs_here(default_path())


@pytest.mark.skipif(sys.platform == "win32", reason="On Windows, Ctrl+C cannot be sent to one process alone.")
def test_a_box_stopped_with_ctrl_c_stays_off():
    port = free_port()
    # Tests run as a background job ignore Ctrl+C, and the box would inherit that.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = start_alone(port)
    signal.signal(signal.SIGINT, inherited)
    ask(port, "/")
    process.send_signal(signal.SIGINT)
    process.communicate()
    server.resume(default_path())
    assert not box.is_running(default_path())


def test_a_service_is_left_to_whatever_runs_it():
    run_and_kill(free_port())
    run_and_kill(free_port(), "--service")
    server.resume(default_path())
    assert not box.is_running(default_path())


def test_a_box_that_cannot_come_back_says_why_and_is_tried_again_at_the_next_start(capsys):
    port = free_port()
    run_and_kill(port)
    with socket.create_server(("127.0.0.1", port)):
        server.resume(default_path())
    assert f"cannot use port {port}" in capsys.readouterr().err
    assert box.was_left_on(default_path())


def test_the_command_remembers_its_url_until_it_is_given_another_or_moves():
    port = free_port()
    run_and_kill(port, "--url", URL)
    run_and_kill(port)
    assert box.last_site(default_path()).url == URL
    run_and_kill(port, "--url", f"{URL}/north")
    assert box.last_site(default_path()).url == f"{URL}/north"
    assert addresses.site_after(box.last_site(default_path()), "127.0.0.1", 8600).url == "http://127.0.0.1:8600"


def test_a_url_that_was_worked_out_follows_the_computers_address(monkeypatch):
    monkeypatch.setattr(addresses, "local_network", lambda: ["192.168.1.20"])
    last = addresses.site_at("0.0.0.0", 8600)
    monkeypatch.setattr(addresses, "local_network", lambda: ["192.168.1.21"])
    assert addresses.site_after(last, "0.0.0.0", 8600).url == "http://192.168.1.21:8600"
