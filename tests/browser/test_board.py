import pytest
from playwright.sync_api import expect

from crewmatch.store import depots
from crewmatch.store.workspace import Workspace
from tests.browser.driver import click, download, settle
from tests.depots import tiny


def open_board(page, server):
    saved = depots.save(server.home / "depots.sqlite3", Workspace("Test depot", tiny()), None)
    page.goto(f"{server.url}/teams?depot={saved.id}")
    settle(page)
    click(page, "Solve")
    return page


def seat(page, name):
    return page.locator(f".cm-seat[data-name={name}]")


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def expect_anns_team(page, *names):
    expect(page.locator(".cm-team").first.locator(".cm-seat")).to_contain_text(list(names))
    expect(page.locator(".cm-team").first.locator(".cm-seat")).to_have_count(len(names))
    settle(page)


def test_drag_undo_and_keep_a_draft(page, server):
    open_board(page, server)
    for target, team in (seat(page, "Flo"), ["Cy", "Flo"]), (page.locator(".cm-chief", has_text="Bob"), ["Flo"]):
        page.mouse.move(*middle(seat(page, "Di" if len(team) == 2 else "Cy")))
        page.mouse.down()
        page.mouse.move(*middle(target), steps=5)
        expect(seat(page, "Ed")).to_contain_text("swap:")  # while the button is still down
        page.mouse.up()
        expect_anns_team(page, *team)
    expect(page.get_by_test_id("stMain")).to_contain_text("Bob's team has 3 stewards")
    page.reload()
    expect_anns_team(page, "Flo")
    click(page, "Undo")
    expect(page.get_by_test_id("stMetric").last).to_contain_text("Before: 6")
    click(page, "Keep as a plan")
    page.reload()
    expect_anns_team(page, "Cy", "Flo")
    assert "Ann,Flo" in download(page, "CSV").decode()


def test_the_keyboard_alone(page, server):
    open_board(page, server)
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").focus()
    for key in "Tab", "ArrowDown", "ArrowDown", "Enter":
        page.keyboard.press(key)
    expect(seat(page, "Di")).to_have_attribute("aria-pressed", "true")
    expect(seat(page, "Flo")).to_contain_text("swap: worse")
    for key in "ArrowRight", "ArrowDown", "ArrowDown", "Enter":
        page.keyboard.press(key)
    expect_anns_team(page, "Cy", "Flo")
    expect(seat(page, "Di")).to_be_focused()
    page.keyboard.press("Control+z")
    expect_anns_team(page, "Cy", "Di")


@pytest.mark.parametrize("drags", [False, True])
def test_a_finger_taps_or_drags_by_the_grip(browser, server, drags):
    with browser.new_context(viewport={"width": 820, "height": 1180}, has_touch=True) as context:
        page = open_board(context.new_page(), server)
        if drags:
            screen, ends = context.new_cdp_session(page), [seat(page, "Di").locator(".cm-grip"), seat(page, "Flo")]
            start, end = ({"x": x, "y": y} for x, y in map(middle, ends))
            path = ("touchStart", [start]), ("touchMove", [{**start, "x": start["x"] + 40}]), ("touchMove", [end])
            for kind, points in *path, ("touchEnd", []):
                screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        else:
            seat(page, "Di").tap()
            seat(page, "Flo").tap()
        expect_anns_team(page, "Cy", "Flo")
