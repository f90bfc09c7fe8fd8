"""A real ballot box on loopback, and a visitor to it."""

import http.client
import json
import os
import random
import socket
import subprocess
import sys
from contextlib import suppress
from typing import NamedTuple

RUN = (sys.executable, "-c", "import sys; from crewmatch.cli import main; sys.exit(main())")
# Below the ports that systems give to outgoing connections, one of which could take ours before the server has it.
_PORTS = range(20_000, 32_000)


class Reply(NamedTuple):
    status: int
    text: str
    headers: http.client.HTTPMessage


def free_port():
    """A port that nothing listens on, and that no other worker of this test run will pick."""
    worker = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
    own_ports = _PORTS[worker :: int(os.environ.get("PYTEST_XDIST_WORKER_COUNT", "1"))]
    # In random order, so that two test runs on one computer seldom meet.
    for port in random.SystemRandom().sample(own_ports, len(own_ports)):
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise OSError("No port is free.")


def ask(port, path, sent=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        body = json.dumps(sent) if isinstance(sent, dict) else sent
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request("GET" if sent is None else "POST", path, body, headers)
        response = connection.getresponse()
        return Reply(response.status, response.read().decode(), response.headers)
    finally:
        connection.close()


def start_alone(port, *flags, command=RUN, cwd=None):
    """As `crewmatch ballots`. It prints one line once it is listening."""
    process = subprocess.Popen(
        [*command, "ballots", "--port", str(port), *flags],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        cwd=cwd,
    )
    assert "listening on 127.0.0.1" in process.stdout.readline()
    return process
