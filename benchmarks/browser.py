"""Measures how long each page takes to settle in Chromium, and how much it is sent."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.measure import KINDS
from crewmatch.store import depots
from crewmatch.store.workspace import Workspace
from tests.browser import driver
from tests.depots import balanced_depot
from tests.ui.visitor import TABS

# The time from now to the last change on the page, once it is idle and has been still for a while.
_WATCH = """() => {
    window.began = window.changed = performance.now();
    window.watcher ??= new MutationObserver(() => window.changed = performance.now());
    window.watcher.observe(document.querySelector('[data-testid=stMain]').parentNode, {subtree: true, childList: true});
    // A step that redraws only text or a canvas adds no element, so the end of its run counts as a change too.
    window.watcher.observe(document.querySelector('[data-testid=stApp]'), {attributes: true});
}"""
# A visitor reads the first page for a moment, and Plotly loads meanwhile.
_READING_MS = 2000
_STILL = "() => performance.now() - window.changed > 700"
_CLICK_AND_WAIT = """async (seat, mark) => {
    const board = seat.getRootNode(), began = performance.now();
    seat.click();
    while (!board.querySelector(mark)) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return (performance.now() - began) / 1000;
}"""


def tour(page: Page, url: str) -> list[tuple[str, float, float]]:
    """Visit every page and make a few edits, and return each step's name, seconds and megabytes."""
    received: list[int] = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(len(frame))))
    steps = []

    def step(name: str, act: Callable[[], object]) -> None:
        """Do one action, wait until the page is still, and record the time and the bytes received."""
        received.clear()
        page.evaluate(_WATCH)
        act()
        driver.settle(page)
        page.wait_for_function(_STILL)
        steps.append((name, page.evaluate("window.changed - window.began") / 1000, sum(received) / 2**20))

    def press(role: str, name: str) -> None:
        page.get_by_role(role, name=name).first.dispatch_event("click")  # type: ignore[arg-type]

    page.goto(url)
    driver.settle(page)
    page.wait_for_timeout(_READING_MS)
    step("best solve", partial(press, "button", "Solve"))
    driver.visit(page, "Start")
    for name, tabs in list(TABS.items())[::-1]:
        step(name, partial(press, "link", name.capitalize()))
        for tab in tabs[1:]:
            step(f"{name}, {tab}", partial(press, "tab", tab))
    driver.visit(page, "Teams")
    steps += [
        ("pick", _time_board_click(page, 0, ".cm-hint:not(:empty)"), 0),
        ("swap", _time_board_click(page, 7, ".cm-mark"), 0),
    ]
    driver.visit(page, "Preferences")
    driver.click(page, "Criteria", "tab")
    driver.click(page, "Add a criterion")
    page.get_by_label("Weight").fill("3")
    step("change a weight", partial(page.keyboard.press, "Enter"))
    driver.click(page, "Rankings", "tab")
    driver.start_typing(page, 0, 1, "1")
    step("edit a rank", partial(page.keyboard.press, "Enter"))
    return steps


def _time_board_click(page: Page, seat: int, mark: str) -> float:
    """Return the seconds from a click on a seat until the board has drawn its answer."""
    seconds = float(page.locator(".cm-seat").nth(seat).evaluate(_CLICK_AND_WAIT, mark))
    driver.settle(page)
    return seconds


def measure(chiefs: int, agreement: float) -> None:
    """Serve a made-up depot of this size, tour it in Chromium, and print the times."""
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        workspace = Workspace("Benchmark", replace(balanced_depot(chiefs, 0, agreement), rules=()), methods=("best",))
        saved = depots.save(Path(home, "depots.sqlite3"), workspace, None)
        server = driver.Server(home).start()
        try:
            browser = playwright.chromium.launch(executable_path=driver.CHROMIUM, args=driver.QUIET)
            page = browser.new_page(viewport={"width": 1280, "height": 800})
            steps = tour(page, f"{server.url}/solve?depot={saved.id}")
        finally:
            server.kill()
    solving, *pages, picking, swapping, weighing, editing = steps
    slowest = ", ".join(f"{name} {taken:.2f} s" for name, taken, _ in sorted(pages, key=lambda each: -each[1])[:3])
    print(f"  {chiefs} x {3 * chiefs}: solve {solving[1]:.2f} s, edit {editing[1]:.2f} s, slowest pages: {slowest}")
    print(f"    on the board: a pick {picking[1]:.2f} s, a swap {swapping[1]:.2f} s. A weight: {weighing[1]:.2f} s")
    print(f"    most sent for one page: {max(sent for _, _, sent in steps):.2f} MB")


if __name__ == "__main__":
    for kind, share in KINDS.items():
        print(f"People {kind}")
        measure(150, share)
        measure(1000, share)
