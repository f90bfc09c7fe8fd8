"""`crewmatch ballots` as a process of its own, on loopback."""

import errno
import http.client
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace

import pytest

from crewmatch import Size
from crewmatch.ballots import addresses
from crewmatch.cli import main
from crewmatch.model.codes import printed
from crewmatch.store import box
from crewmatch.store.connection import default_path
from tests.ballots.box import RUN, ask, free_port, start_alone
from tests.ballots.depot import AT_ONCE, Polled, crowd


def stored(polled):
    return {person: list(ballot.choices) for person, ballot in polled.round.ballots.items()}


def test_400_people_50_at_once_lose_nothing_while_the_manager_edits_and_no_code_is_logged():
    (polled, ballots), port = crowd(), free_port()
    process = start_alone(port)
    try:
        with ThreadPoolExecutor(AT_ONCE) as pool:
            replies = pool.map(lambda ballot: ask(port, "/save", ballot), ballots.values())
            for most in range(4, 14):
                polled.session.edit(replace(polled.session.depot, team_size=Size(1, most)), "an edit")
            assert {reply.status for reply in replies} == {200}
        ask(port, f"/?code={printed(polled.code('S001'))}")
    finally:
        process.kill()
    assert process.communicate()[0] == ""
    assert stored(polled) == {person: ballot["choices"] for person, ballot in ballots.items()}
    assert not polled.session.has_unsaved_work


def test_whoever_got_a_receipt_before_a_kill_is_saved_and_the_box_starts_again():
    (polled, ballots), port = crowd(), free_port()
    process, receipts = start_alone(port), []

    def save(person):
        try:
            assert "Your list is saved" in ask(port, "/save", ballots[person]).text
        except (OSError, http.client.HTTPException):
            return
        receipts.append(person)
        if len(receipts) >= 2 * AT_ONCE:
            process.kill()

    try:
        with ThreadPoolExecutor(AT_ONCE) as pool:
            list(pool.map(save, ballots))
    finally:
        process.kill()
        process.communicate()
    saved = stored(polled)
    assert 2 * AT_ONCE <= len(receipts) < len(ballots)
    assert [person for person in receipts if saved.get(person) != ballots[person]["choices"]] == []
    assert not box.is_running(polled.path)

    process = start_alone(port, "--url", "https://ballots.example.org/north/")
    try:
        assert ask(port, "/save", ballots[next(each for each in ballots if each not in saved)]).status == 200
        assert box.is_running(polled.path)
        assert box.last_site(polled.path).url == "https://ballots.example.org/north"
    finally:
        process.kill()
        process.communicate()


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (["--port", "0"], "from 1 to"),
        (["--url", "ballots.example.org"], "such as https://"),
        (["--url", "https://ballots.example.org/#x"], "such as https://"),
        (["--url", "https://ballots.example.org:port"], "such as https://"),
        ([], "another program has it. Try another port"),
    ],
)
def test_bad_flags_and_a_taken_port_are_explained(flags, reason, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["ballots", "--port", str(taken.getsockname()[1]), *flags]) == 2
    assert reason in capsys.readouterr().err
    assert not box.is_running(default_path())


def test_a_second_box_is_refused_and_the_slips_still_lead_to_the_first(port, capsys):
    assert main(["ballots", "--port", str(free_port())]) == 2
    assert f"running already, at http://127.0.0.1:{port}" in capsys.readouterr().err


def test_a_box_on_every_address_prints_the_one_on_the_local_network(monkeypatch):
    monkeypatch.setattr(addresses, "local_network", lambda: ["192.168.1.20"])
    sites = [addresses.site_at(address, 8600) for address in ("0.0.0.0", "::1")]
    assert [(site.url, addresses.is_loopback_only(site)) for site in sites] == [
        ("http://192.168.1.20:8600", False),
        ("http://[::1]:8600", True),
    ]
    assert [addresses.is_on_local_network(site) for site in sites] == [True, False]


@pytest.mark.parametrize(
    ("number", "reason"),
    [
        (errno.EACCES, "this computer reserves it"),
        (errno.EADDRNOTAVAIL, "does not have that address now"),
        (11_001, "Try another port or address"),  # Windows' number for an unknown host
    ],
)
def test_a_refusal_to_listen_is_explained_without_the_systems_words(number, reason, monkeypatch, capsys):
    def refuse(*_, **__):
        raise OSError(number, "Unknown error")

    monkeypatch.setattr(socket, "create_server", refuse)
    assert main(["ballots"]) == 2
    message = capsys.readouterr().err
    assert reason in message
    assert "Unknown error" not in message


def start_with_file_limits(port, soft, hard):
    limit = f"import resource; resource.setrlimit(resource.RLIMIT_NOFILE, ({soft}, {hard})); "
    return start_alone(port, command=(*RUN[:-1], limit + RUN[-1]))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not count sockets as open files.")
@pytest.mark.parametrize(("hard_limit", "idle", "status"), [(1024, 200, 200), (128, 50, 200), (128, 80, 503)])
def test_the_box_raises_a_low_limit_on_open_files_or_turns_people_away_before_it(hard_limit, idle, status):
    polled, port = Polled(), free_port()
    process = start_with_file_limits(port, 128, hard_limit)
    try:
        with ExitStack() as phones:
            for _ in range(idle):
                phones.enter_context(socket.create_connection(("127.0.0.1", port)))
            assert ask(port, "/save", polled.ballot("Cy", ["Ann"])).status == status
    finally:
        process.kill()
    assert "Too many open files" not in process.communicate()[0]
