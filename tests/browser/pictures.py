"""Retakes the pictures in docs/images."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from crewmatch.examples import EXAMPLES
from tests.browser.driver import CHROMIUM, QUIET, ROOT, Server, click, settle, upload, visit
from tests.files import writers


def take(page, url, folder):
    def picture(name):
        page.mouse.move(0, 0)
        page.wait_for_timeout(800)
        page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")

    page.goto(f"{url}/solve?example=realistic")
    settle(page)
    click(page, "Solve")
    picture("solve")
    visit(page, "Satisfaction")
    picture("satisfaction")
    visit(page, "Teams")
    picture("teams")
    page.locator(".cm-seat:has(.cm-missed)").first.click()
    settle(page)
    picture("board")

    page.goto(url)
    settle(page)
    depot = EXAMPLES["small"].build()
    rows = writers.choices(writers.answers(depot, "chief"), depot.stewards)
    Path(folder, "chiefs.csv").write_bytes(writers.text(rows))
    visit(page, "Preferences")
    click(page, "Upload", "tab")
    upload(page, 0, Path(folder, "chiefs.csv"))
    upload(page, 0, ROOT / "examples" / "stewards.csv")
    page.get_by_text("Is this what the files say?").evaluate("heading => heading.scrollIntoView()")
    page.mouse.wheel(0, -60)
    picture("upload")

    page.goto(f"{url}/solve?example=paper")
    settle(page)
    page.get_by_text("Methods, and what counts").click()
    settle(page)
    page.get_by_text("Paper's genetic algorithm").click()
    settle(page)
    click(page, "Solve")
    visit(page, "Convergence")
    picture("convergence")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        server = Server(home).start()
        try:
            browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
            take(browser.new_page(viewport={"width": 1280, "height": 800}), server.url, home)
        finally:
            server.kill()
