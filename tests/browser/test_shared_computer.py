"""Staff who take turns at one computer, each typing their code."""

import pytest
from playwright.sync_api import expect

from crewmatch.ballots import addresses, server
from crewmatch.model import codes
from tests.ballots.box import free_port
from tests.ballots.depot import Polled

STORED = "JSON.stringify([location.hash, history.state, {...sessionStorage}, {...localStorage}, document.cookie])"


@pytest.fixture
def polled():
    return Polled(way="computer")


@pytest.fixture
def computer(browser, polled):
    """At the box's front page, with a clock that the test can move on."""
    site = addresses.site_at("127.0.0.1", free_port())
    server.start(polled.path, site)
    context = browser.new_context(viewport={"width": 1280, "height": 800})
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.clock.install()
    page.goto(site.url)
    yield page
    context.close()
    server.stop(polled.path)
    assert errors == []


def type_code(computer, polled, name):
    expect(computer.get_by_role("textbox")).to_be_focused()
    computer.keyboard.type(codes.printed(polled.code(name)).lower())
    computer.keyboard.press("Enter")
    expect(computer.locator("h1")).to_have_text(name)


def pick_and_save(computer, name):
    computer.locator(".pick", has_text=name).click()
    computer.get_by_role("button", name="Save").click()
    expect(computer.locator("#receipt li")).to_have_text([name])


def assert_nothing_is_left(computer):
    expect(computer.locator("h1")).to_have_text("Crew ballot")
    computer.get_by_role("textbox").press("Control+z")
    expect(computer.get_by_role("textbox")).to_have_value("")
    assert computer.evaluate(STORED) == '["",null,{},{},""]'


def test_two_people_answer_in_turn_and_the_second_finds_nothing_of_the_first(computer, polled):
    for name, choice in ("Cy", "Bob"), ("Di", "Ann"):
        type_code(computer, polled, name)
        pick_and_save(computer, choice)
        computer.get_by_role("button", name="Done").click()
        assert_nothing_is_left(computer)
        computer.go_back()
        computer.go_forward()
        assert_nothing_is_left(computer)
    cy, di, ann, bob = polled.ids("Cy", "Di", "Ann", "Bob")
    assert {person: ballot.choices for person, ballot in polled.round.ballots.items()} == {cy: (bob,), di: (ann,)}


@pytest.mark.parametrize("next_step", ["reload", "the address again", "away and back"])
def test_someone_who_forgets_done_leaves_nothing_either(computer, polled, next_step):
    type_code(computer, polled, "Cy")
    computer.locator(".pick").first.click()
    if next_step == "reload":
        computer.reload()
    elif next_step == "the address again":
        computer.goto(computer.url)
    else:
        computer.goto(f"{computer.url}static/icon.svg")
        computer.go_back()
    assert_nothing_is_left(computer)


def test_done_with_an_unsaved_list_warns_once(computer, polled):
    type_code(computer, polled, "Cy")
    computer.locator(".pick").first.click()
    computer.get_by_role("button", name="Done").dblclick()
    expect(computer.locator("#problem")).to_contain_text("not saved")
    computer.get_by_role("button", name="Done").click()
    assert_nothing_is_left(computer)
    assert polled.round.ballots == {}


def test_a_page_that_is_left_alone_warns_and_then_closes(computer, polled):
    type_code(computer, polled, "Cy")
    for _ in range(2):
        computer.clock.fast_forward("01:16")
        expect(computer.locator("#idle")).to_be_visible()
        computer.keyboard.press("Shift")
        expect(computer.locator("#idle")).to_be_hidden()
    pick_and_save(computer, "Bob")
    computer.clock.fast_forward("00:31")
    assert computer.locator("#own").count() == 0
    assert_nothing_is_left(computer)


def test_a_mistyped_code_is_cleared_from_the_box(computer, polled):
    computer.get_by_role("textbox").fill(polled.code("Cy")[:-1])
    computer.keyboard.press("Enter")
    expect(computer.locator("#problem")).to_contain_text("not known")
    computer.clock.fast_forward("01:01")
    assert_nothing_is_left(computer)


def test_a_link_has_no_done_and_never_closes(computer, polled):
    computer.goto(f"{computer.url}#{polled.code('Cy')}")
    pick_and_save(computer, "Bob")
    computer.clock.fast_forward("30:00")
    expect(computer.locator("#receipt")).to_be_visible()
    expect(computer.get_by_role("button", name="Done")).to_have_count(0)
