"""A real server on loopback, whose every outside lookup is caught by a stub before it leaves."""

import http.client
import sys

import pytest

from crewmatch import launcher
from tests.ballots.box import RUN, ask
from tests.browser.driver import Server

STUBBED = """
import socket, sys, requests
from crewmatch.cli import main

def caught(*arguments, **_):
    print("CONTACTED", arguments[-1], flush=True)
    raise OSError

def connect(self, address, really=socket.socket.connect):
    # On Windows, asyncio makes its own pair of sockets by connecting them over loopback.
    return really(self, address) if address[0] == "127.0.0.1" else caught(address)

requests.get, socket.socket.connect = caught, connect
main(["--allow-host", "crews.example.org"])
"""


def handshake(server, origin):
    """As from behind a proxy that rewrites Host."""
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
    headers = {
        "Origin": origin,
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13",
        "Sec-WebSocket-Key": "Y3Jld21hdGNoIHRlc3RzIQ==",
        "Sec-WebSocket-Protocol": "streamlit",
    }
    try:
        connection.request("GET", "/_stcore/stream", headers=headers)
        return connection.getresponse().status
    finally:
        connection.close()


def test_behind_a_proxy_the_named_host_gets_in_and_no_other_host_is_contacted(home):
    server = Server(home, (sys.executable, "-c", STUBBED)).start()
    try:
        statuses = [handshake(server, f"https://{host}.example.org") for host in ("crews", "other")]
    finally:
        server.kill()
    assert statuses == [101, 403]
    assert "CONTACTED" not in server.log.read_text()


def test_every_page_tells_the_browser_to_send_no_referrer(home):
    server = Server(home, RUN).start()
    try:
        policies = {ask(server.port, route).headers["Referrer-Policy"] for route in ("/?depot=x", "/teams?depot=x")}
    finally:
        server.kill()
    assert policies == {"no-referrer"}


@pytest.mark.parametrize(("address", "allowed"), [("127.0.0.2", True), ("0.0.0.0", False)])
def test_the_address_is_an_allowed_host_or_the_manager_is_told_what_is_missing(address, allowed, capsys):
    options = launcher._server_options(None, address, [])
    assert (f"--server.allowedHosts={address}" in options) == allowed
    assert ("--allow-host" in capsys.readouterr().err) != allowed
