import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import CHROMIUM, QUIET, Server

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Browser tests need Chromium on the PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture
def server(browser, home):
    server = Server(home).start()
    yield server
    server.kill()
    log = server.log.read_text()
    assert [line for line in log.splitlines() if line[:2] == "20"] == []
    assert "Traceback" not in log
    assert "Warning" not in log


@pytest.fixture
def page(browser, server):
    context = browser.new_context(viewport={"width": 1280, "height": 800})
    asked = []
    context.on("request", lambda request: asked.append(request.url))
    yield context.new_page()
    context.close()
    assert [url for url in asked if not url.startswith((server.url, "data:", "blob:", "file:"))] == []


@pytest.fixture
def phone(browser):
    context = browser.new_context(viewport={"width": 360, "height": 640}, is_mobile=True, has_touch=True)
    page, complaints, asked = context.new_page(), [], []
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("console", lambda message: "Content Security" in message.text and complaints.append(message.text))
    page.on("request", lambda request: asked.append(request.url))
    page.on("dialog", lambda dialog: dialog.accept())
    yield page
    context.close()
    assert complaints == []
    assert [url for url in asked if not url.startswith("http://127.0.0.1:") or "?" in url] == []
