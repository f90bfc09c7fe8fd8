"""Measures how long each page takes to settle in Chromium, and how much it is sent."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright

from benchmarks.measure import KINDS
from crewmatch import Depot, random_depot
from crewmatch.store import depots
from crewmatch.store.workspace import Workspace
from tests.browser import driver
from tests.depots import balanced_depot, short_lists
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
_NAMES_TYPED = 11
_ENTER_AND_WAIT = """async (entry) => {
    const saving = entry.getRootNode().querySelector('.cm-saving'), began = performance.now();
    const app = document.querySelector('[data-testid=stApp]');
    entry.dispatchEvent(new KeyboardEvent('keydown', {key: 'Enter'}));
    if (saving.hidden) throw new Error('Enter saved nothing.');
    while (!saving.hidden || app.dataset.testScriptState !== 'notRunning') await new Promise(requestAnimationFrame);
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
        for tab in list(tabs)[1:]:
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
    driver.click(page, "Grid", "radio")
    driver.start_typing(page, 0, 1, "1")
    step("edit a rank", partial(page.keyboard.press, "Enter"))
    return steps


def _time_board_click(page: Page, seat: int, mark: str) -> float:
    """Return the seconds from a click on a seat until the board has drawn its answer."""
    seconds = float(page.locator(".cm-seat").nth(seat).evaluate(_CLICK_AND_WAIT, mark))
    driver.settle(page)
    return seconds


@contextmanager
def _serving(depot: Depot, route: str) -> Iterator[tuple[Page, str]]:
    """Serve a depot, and yield a page of Chromium and the address of a route for that depot."""
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        saved = depots.save(Path(home, "depots.sqlite3"), Workspace("Benchmark", depot, methods=("best",)), None)
        server = driver.Server(home).start()
        try:
            browser = playwright.chromium.launch(executable_path=driver.CHROMIUM, args=driver.QUIET)
            yield browser.new_page(viewport={"width": 1280, "height": 800}), f"{server.url}/{route}?depot={saved.id}"
        finally:
            server.kill()


def measure_typing(label: str, depot: Depot) -> None:
    """Type a first choice for several stewards, and print how long each takes to be saved and the page to be idle."""
    with _serving(depot, "preferences") as (page, url):
        page.goto(url)
        driver.settle(page)
        page.wait_for_timeout(_READING_MS)
        driver.click(page, "Stewards", "radio")
        page.locator(".cm-rows .cm-choices").first.click()
        seconds = []
        for chief in depot.chiefs[:_NAMES_TYPED]:
            page.keyboard.type(chief)
            seconds.append(page.locator(".cm-entry").evaluate(_ENTER_AND_WAIT))
            page.keyboard.press("Home")
            page.keyboard.press("ArrowDown")
            driver.settle(page)
    size = f"{len(depot.chiefs)} x {len(depot.stewards)}"
    print(f"  {size}, {label}: median {median(seconds):.2f} s, slowest {max(seconds):.2f} s")


def measure(chiefs: int, agreement: float) -> None:
    """Serve a made-up depot of this size, tour it in Chromium, and print the times."""
    with _serving(replace(balanced_depot(chiefs, 0, agreement), rules=()), "solve") as (page, url):
        steps = tour(page, url)
    solving, *pages, picking, swapping, weighing, editing = steps
    slowest = ", ".join(f"{name} {taken:.2f} s" for name, taken, _ in sorted(pages, key=lambda each: -each[1])[:3])
    print(f"  {chiefs} x {3 * chiefs}: solve {solving[1]:.2f} s, edit {editing[1]:.2f} s, slowest pages: {slowest}")
    print(f"    on the board: a pick {picking[1]:.2f} s, a swap {swapping[1]:.2f} s. A weight: {weighing[1]:.2f} s")
    print(f"    most sent for one page: {max(sent for _, _, sent in steps):.2f} MB")


if __name__ == "__main__":
    print("A name typed into the lists")
    for size in 150, 1000:
        measure_typing("short lists", short_lists(random_depot(size, 3 * size), longest=8))
        measure_typing("full lists", random_depot(size, 3 * size))
    for kind, share in KINDS.items():
        print(f"People {kind}")
        measure(150, share)
        measure(1000, share)
