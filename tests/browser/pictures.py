"""Retakes the pictures in docs/images."""

import csv
import tempfile
from base64 import b64encode
from pathlib import Path

from playwright.sync_api import sync_playwright

from crewmatch.examples import EXAMPLES
from tests.browser.driver import CHROMIUM, QUIET, ROOT, Server, click, download, settle, start_box, upload, visit
from tests.files import writers

IMAGES = ROOT / "docs" / "images"


def take(page, url, folder):
    def picture(name):
        page.mouse.move(0, 0)
        page.wait_for_timeout(800)
        page.screenshot(path=IMAGES / f"{name}.png")

    page.goto(f"{url}/solve?example=realistic")
    settle(page)
    click(page, "Solve")
    picture("solve")
    visit(page, "Satisfaction")
    picture("satisfaction")
    visit(page, "Convergence")
    picture("convergence")
    visit(page, "What-if")
    picture("what-if")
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


def take_ballots(page, url):
    page.goto(f"{url}/staff")
    settle(page)
    click(page, "Upload", "tab")
    upload(page, 0, ROOT / "examples" / "staff.csv")
    for button in "Start a new depot", "Next: Preferences":
        click(page, button)
    page.get_by_role("textbox", name="Name of the depot").fill("North depot")
    page.get_by_text("Also ask stewards").click()
    click(page, "Open the round")
    start_box(page)
    links = [row["Link"] for row in csv.DictReader(download(page, "Links (CSV)").decode("utf-8-sig").splitlines())]
    phone, screens = page.context.browser.new_page(viewport={"width": 360, "height": 640}), []
    for first, link in enumerate(links[-9:]):
        phone.goto("about:blank")
        phone.goto(link)
        for place in range(first, first + 3):
            phone.locator(".pick").nth(place % 6).click()
        phone.get_by_role("button", name="Colleagues").click()
        phone.locator("#possible-colleagues .pick").nth(1).click()
        phone.locator("#ballot .card").evaluate("card => scrollBy(0, card.getBoundingClientRect().top - 12)")
        screens = [phone.screenshot()]
        phone.locator("#save").click()
        phone.locator("#receipt").wait_for()
    screens.append(phone.screenshot())
    page.get_by_role("button", name="Take in 9").wait_for()
    settle(page)
    page.mouse.move(0, 0)
    page.screenshot(path=IMAGES / "ballots.png")
    for button in "Take in 9", "Solve with them":
        click(page, button)
    visit(page, "Teams")
    click(page, "Publish")
    page.get_by_role("button", name="Publish this plan").click()
    settle(page)
    phone.reload()
    phone.locator("#team").wait_for()
    screens.append(phone.screenshot())
    side_by_side = page.context.browser.new_page(viewport={"width": 1160, "height": 674})
    tags = (f'<img style="margin: 8px" src="data:image/png;base64,{b64encode(each).decode()}">' for each in screens)
    side_by_side.set_content(f'<body style="background: #C9D1D6; display: flex">{"".join(tags)}')
    side_by_side.screenshot(path=IMAGES / "phone.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        server = Server(home).start()
        try:
            browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
            take(browser.new_page(viewport={"width": 1280, "height": 800}), server.url, home)
            take_ballots(browser.new_page(viewport={"width": 1280, "height": 800}), server.url)
        finally:
            server.kill()
