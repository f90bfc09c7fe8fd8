"""A real ballot box on loopback, and a visitor to it."""

import http.client
import json
import socket
import subprocess
import sys
from typing import NamedTuple

RUN = (sys.executable, "-c", "import sys; from crewmatch.cli import main; sys.exit(main())")


class Reply(NamedTuple):
    status: int
    text: str
    headers: http.client.HTTPMessage


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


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
