"""A real server and a real browser, for the journeys and the browser benchmark."""

import os
import shutil
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

from tests.ballots.box import free_port

ROOT = Path(__file__).parents[2]
CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]

_SETTLED = """() => {
    const app = document.querySelector('[data-testid=stApp]');
    return app?.dataset.testScriptState === 'notRunning' && !!document.querySelector('h1')
        && !document.querySelector('[data-stale=true], [data-testid=stSkeleton], [data-testid=stProgress]');
}"""


class Server:
    def __init__(self, home, command=(sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py"))):
        self.port = free_port()
        self.home, self.command = Path(home), command
        self.url = f"http://localhost:{self.port}"
        self.home.mkdir(parents=True, exist_ok=True)
        self.log = self.home / "server.log"

    def start(self):
        settings = {
            "CREWMATCH_HOME": str(self.home),
            "STREAMLIT_SERVER_PORT": str(self.port),
            "STREAMLIT_SERVER_HEADLESS": "true",
        }
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self.command, env=os.environ | settings, cwd=self.home, stdout=log, stderr=log
            )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(300):
            try:
                direct.open(f"http://127.0.0.1:{self.port}/_stcore/health", timeout=2).close()
                return self
            except OSError:
                time.sleep(0.1)
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def kill(self):
        self.process.kill()
        self.process.wait()


def settle(page):
    """Wait until the page has stayed idle for a moment."""
    for _ in range(3):
        page.wait_for_timeout(120)
        page.wait_for_function(_SETTLED, timeout=90_000)


def visit(page, name):
    link = page.get_by_test_id("stSidebarNav").get_by_role("link", name=name)
    link.dispatch_event("click")
    page.wait_for_function("name => document.title === name", arg=name)
    settle(page)


def click(page, name, role="button"):
    page.get_by_test_id("stMain").get_by_role(role, name=name).first.click()
    settle(page)


def pick(page, label, option):
    box = page.get_by_role("combobox", name=label).first
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option).first.click()
    settle(page)


def upload(page, index, path):
    page.locator("input[type=file]").nth(index).set_input_files(path)
    page.get_by_text(Path(path).name[:8]).first.wait_for()
    settle(page)


def download(page, name):
    if not page.get_by_role("button", name=name).count():
        page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    with page.expect_download() as waiting:
        page.get_by_role("button", name=name).click()
    page.keyboard.press("Escape")
    return Path(waiting.value.path()).read_bytes()


def start_typing(page, row, column, text):
    """The grid is a canvas, so move to the cell with the keyboard. Column 0 holds the names."""
    page.get_by_test_id("stDataFrame").first.click(position={"x": 30, "y": 35 * (row + 1) + 17})
    for _ in range(column):
        page.wait_for_timeout(80)
        page.keyboard.press("ArrowRight")
    page.wait_for_timeout(150)
    page.keyboard.press("Enter")
    page.locator("#portal textarea").fill(text)
    page.wait_for_timeout(100)


def type_in_grid(page, row, column, text):
    start_typing(page, row, column, text)
    page.keyboard.press("Enter")
    settle(page)


def start_from_staff_list(page, url, path):
    """From the Start page to the new depot's Preferences."""
    page.goto(url)
    settle(page)
    click(page, "Upload a staff list")
    upload(page, 0, path)
    click(page, "Start a new depot from this list")
    visit(page, "Preferences")


def start_box(page):
    """On the Ballots tab, at a free port."""
    click(page, "Port")
    page.get_by_role("spinbutton", name="Change it only").fill(str(free_port()))
    page.keyboard.press("Enter")
    page.keyboard.press("Escape")
    settle(page)
    click(page, "Start the ballot box")
