"""Uses an installed `crewmatch` command away from the checkout. Run by .ci/check-install."""

import json
import os
import subprocess
import sys
import tempfile

from playwright.sync_api import expect, sync_playwright

from tests.ballots.box import free_port, start_alone
from tests.ballots.depot import Polled
from tests.browser.driver import CHROMIUM, QUIET, ROOT, Server, click, settle


def check(command):
    with tempfile.TemporaryDirectory() as away, sync_playwright() as playwright:
        files = [ROOT / "examples" / name for name in ("chiefs.csv", "stewards.csv")]
        for arguments in [*files, "--out", "plan.html"], [*files, "--method", "milp", "--out", "plan.xlsx"]:
            solved = subprocess.run([command, "solve", *arguments, "--json"], cwd=away, capture_output=True, check=True)
            assert json.loads(solved.stdout)["status"] == "optimal"
        server = Server(away, [command]).start()
        try:
            page = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_page()
            page.goto(f"{server.url}/teams?example=small")
            settle(page)
            expect(page.get_by_role("button", name="Solve")).to_have_css("background-color", "rgb(11, 122, 109)")
            click(page, "Solve")
            expect(page.locator(".cm-team:not(.cm-reserve)")).to_have_count(8)
            assert "127.0.0.1" in server.log.read_text()
            check_ballots(command, away, page)
        finally:
            server.kill()
    print("The installed command solves, starts the themed dashboard, and takes a ballot in Chinese.")


def check_ballots(command, away, page):
    """This needs the wheel's templates, scripts, styles and translations."""
    os.environ["CREWMATCH_HOME"] = away
    polled, port = Polled(language="zh"), free_port()
    box = start_alone(port, command=[command], cwd=away)
    try:
        page.goto(f"http://127.0.0.1:{port}/#{polled.code('Cy')}")
        page.get_by_role("button", name="Bob").click()
        expect(page.get_by_role("button", name="保存")).to_have_css("background-color", "rgb(11, 122, 109)")
        page.get_by_role("button", name="保存").click()
        expect(page.locator("#receipt li")).to_have_text(["Bob"])
    finally:
        box.kill()


if __name__ == "__main__":
    check(sys.argv[1])
