"""Uses an installed `crewmatch` command away from the checkout. Run by .ci/check-install."""

import json
import subprocess
import sys
import tempfile

from playwright.sync_api import expect, sync_playwright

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
            page.goto(f"{server.url}/teams")
            settle(page)
            expect(page.get_by_role("button", name="Solve")).to_have_css("background-color", "rgb(11, 122, 109)")
            click(page, "Solve")
            expect(page.locator(".cm-team:not(.cm-reserve)")).to_have_count(8)
            assert "127.0.0.1" in server.log.read_text()
        finally:
            server.kill()
    print("The installed command solves, and starts the themed dashboard.")


if __name__ == "__main__":
    check(sys.argv[1])
