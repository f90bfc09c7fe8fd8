"""The files in deploy/: a real nginx in front of the commands that the systemd units run, all on loopback."""

import http.client
import os
import re
import shlex
import shutil
import socket
import ssl
import subprocess
import time
from base64 import b64encode
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.ballots.box import RUN, free_port, start_alone
from tests.ballots.depot import Polled
from tests.browser.driver import CHROMIUM, QUIET, ROOT, Server, click, settle, visit

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
MANAGER = {"username": "manager", "password": "made-up"}
# What the system's own nginx.conf would give, with no path outside the test's folder.
AROUND = """daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    {example}
}}"""


class Proxied(NamedTuple):
    dashboard: str
    box: str
    logs: Path


def flags_of(unit, port):
    """The flags that a unit gives to `crewmatch`, with another port."""
    (command,) = re.findall(r"^ExecStart=(.*)", (ROOT / "deploy" / unit).read_text(), re.MULTILINE)
    return shlex.split(re.sub(r"--port \d+", f"--port {port}", command))[1:]


def write_configuration(folder, port, dashboard_port, box_port):
    """Write the example with the test's own ports and paths, and a certificate and a password for it."""
    example = (ROOT / "deploy" / "nginx.conf").read_text()
    example = re.sub(r"/etc/ssl|/etc/nginx|/var/log/nginx", str(folder), example)
    example = example.replace(":8501;", f":{dashboard_port};").replace(":8600;", f":{box_port};")
    example = example.replace("listen 443 ", f"listen 127.0.0.1:{port} ")
    # Beside the example's log, one in nginx's default format.
    example = example.replace("access_log ", f"access_log {folder}/default.log combined; access_log ")
    (folder / "nginx.conf").write_text(AROUND.format(example=example))
    certify = "req -x509 -newkey rsa:2048 -nodes -subj /CN=example.org -keyout crewmatch.key -out crewmatch.pem"
    subprocess.run(["openssl", *certify.split()], cwd=folder, check=True, capture_output=True)
    hashed = subprocess.check_output(["openssl", "passwd", "-6", MANAGER["password"]], text=True)
    (folder / "crewmatch.passwords").write_text(f"manager:{hashed}")


def wait_for(port):
    for _ in range(300):
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.1)
    pytest.fail("nginx did not start.")


@pytest.fixture
def proxied(browser, home, tmp_path):
    if NGINX is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("This needs nginx on the PATH.")
    port, box_port, dashboard = free_port(), free_port(), Server(home)
    dashboard.command = (*RUN, *flags_of("crewmatch.service", dashboard.port))
    write_configuration(tmp_path, port, dashboard.port, box_port)
    with ExitStack() as running:
        running.callback(dashboard.start().kill)
        command, *flags = flags_of("crewmatch-ballots.service", box_port)
        assert command == "ballots"
        running.callback(running.enter_context(start_alone(box_port, *flags)).kill)
        nginx = subprocess.Popen([NGINX, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"])
        running.callback(running.enter_context(nginx).kill)
        wait_for(port)
        yield Proxied(f"https://crews.example.org:{port}", f"https://ballots.example.org:{port}", tmp_path)


@pytest.fixture
def open_tab(browser):
    """Opens a tab in a browser for which the example's names lead to this computer."""
    flags = [*QUIET, "--no-proxy-server", "--host-resolver-rules=MAP *.example.org 127.0.0.1"]
    mapped = browser.browser_type.launch(executable_path=CHROMIUM, args=flags)
    yield lambda sign_in=None: mapped.new_page(ignore_https_errors=True, http_credentials=sign_in)
    mapped.close()


def status_for_stranger(proxied, route, auth=None):
    """The dashboard's answer to someone who cannot sign in. Chromium would not show it."""
    port = urlsplit(proxied.dashboard).port
    connection = http.client.HTTPSConnection("127.0.0.1", port, context=ssl._create_unverified_context())
    signed = {"Authorization": "Basic " + b64encode(":".join(auth).encode()).decode()} if auth else {}
    with closing(connection):
        connection.request("GET", route, headers={"Host": "crews.example.org"} | signed)
        return connection.getresponse().status


def test_a_manager_signs_in_uploads_a_large_file_and_replaces_the_link_and_no_key_is_logged(proxied, open_tab):
    polled = Polled()
    for route in f"/?depot={polled.id}", "/_stcore/stream":
        assert status_for_stranger(proxied, route) == 401
        assert status_for_stranger(proxied, route, auth=("manager", "mistyped")) == 401

    page = open_tab(MANAGER)
    page.goto(f"{proxied.dashboard}/?depot={polled.id}")
    settle(page)  # the page is drawn over the WebSocket
    expect(page.get_by_role("heading", name="This depot")).to_be_visible()
    click(page, "New link")
    page.get_by_role("button", name="Replace the link").click()
    page.wait_for_url(lambda url: "depot=" in url and polled.id not in url)
    expect(page.get_by_text("bookmark it now")).to_be_in_viewport()
    keys = polled.id, page.url.split("depot=")[1]

    (large := proxied.logs / "large.backup").write_bytes(bytes(99_000_000))
    page.locator("input[type=file]").last.set_input_files(large)
    page.get_by_role("button", name="Restore these depots").wait_for(timeout=180_000)
    click(page, "Restore these depots")
    expect(page.get_by_text("is not a CrewMatch backup")).to_be_visible()  # so all of it arrived
    visit(page, "Staff")
    page.reload()
    settle(page)
    expect(page.get_by_test_id("stSidebar")).to_contain_text("North depot")

    own_logs = "".join(log.read_text() for log in proxied.logs.glob("crewmatch*.log"))
    assert '"GET /_stcore/stream" 101' in own_logs
    assert [key for key in keys if key in own_logs] == []
    referrers = [line.split('"')[3] for line in (proxied.logs / "default.log").read_text().splitlines()]
    assert len(referrers) > 50
    assert [referrer for referrer in referrers if "depot=" in referrer] == []


def test_staff_reach_the_box_and_not_the_dashboard_without_signing_in(proxied, open_tab):
    polled, page = Polled(), open_tab()
    page.goto(f"{proxied.box}/#{polled.code('Cy')}")
    page.get_by_role("button", name="Bob").click()
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#receipt li")).to_have_text(["Bob"])
    assert page.goto(f"{proxied.box}/_stcore/health").status == 404
