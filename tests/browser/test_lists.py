from dataclasses import replace

import pytest
from playwright.sync_api import expect

from crewmatch import Depot
from crewmatch.analysis.lists import answer_of
from crewmatch.examples import EXAMPLES
from crewmatch.model.staff import Person
from crewmatch.store import depots
from crewmatch.store.workspace import Workspace
from tests.browser.driver import click, settle, visit

CHIEFS = ["Ann Roth", "Bob Lund", "王芳"]
STEWARDS = ["Cy Oakes", "Di Rao", "Zoë Park", "Li Na", "Li Na", "<i>Al</i>", "陈静", "Max Holm", "Ida Berg"]
STAFF = Depot.from_people(
    [Person("chief", name, str(101 + at)) for at, name in enumerate(CHIEFS)]
    + [Person("steward", name, str(201 + at)) for at, name in enumerate(STEWARDS)]
)


@pytest.fixture
def open_lists(page, server):
    """Opens a depot's Preferences, and returns a function that loads the depot once all that was typed is saved."""

    def opened(depot):
        path = server.home / "depots.sqlite3"
        depot_id = depots.save(path, Workspace("North", depot), None).id
        page.goto(f"{server.url}/preferences?depot={depot_id}")
        settle(page)

        def saved():
            expect(page.locator(".cm-saving")).to_be_hidden()
            return depots.load(path, depot_id).depot

        return saved

    return opened


def tab_to(page, target):
    for _ in range(60):
        if target.evaluate("element => element.matches(':focus')"):
            return
        page.keyboard.press("Tab")
    pytest.fail("Tab never reaches it.")


def paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def type_with_tabs(page, text):
    """Playwright would insert a tab as text."""
    first, *rest = text.split("\t")
    page.keyboard.type(first)
    for part in rest:
        page.keyboard.press("Tab")
        page.keyboard.type(part)


def choices(depot, chief):
    return list(answer_of(depot, ("chief", chief)).choices)


def test_three_lists_are_typed_by_keyboard_alone_and_found_in_the_teams(page, open_lists):
    saved = open_lists(STAFF)
    tab_to(page, page.locator(".cm-find"))
    page.keyboard.type("lund\nzoe\n205\nberg\n\n")
    page.keyboard.type("103\n静\ncy o\nal\n\n")
    type_with_tabs(page, "ann\nholm\trao\tli na")
    press(page, "ArrowDown", "Enter")
    assert choices(saved(), "Ann Roth") == ["Max Holm", "Di Rao", "Li Na (204)"]
    assert choices(saved(), "Bob Lund") == ["Zoë Park", "Li Na (205)", "Ida Berg"]
    assert choices(saved(), "王芳") == ["陈静", "Cy Oakes", "<i>Al</i>"]
    for button, title in ("Next: Solve", "Solve"), ("Solve", "Solve"), ("See teams", "Teams"):
        tab_to(page, page.get_by_test_id("stMain").get_by_role("button", name=button).first)
        page.keyboard.press("Enter")
        expect(page.locator("h1")).to_have_text(title)
        settle(page)
    teams = {"Bob Lund": ["203", "205", "209"], "王芳": ["201", "206", "207"], "Ann Roth": ["202", "204", "208"]}
    for chief, numbers in teams.items():
        seats = page.locator(".cm-team", has=page.locator(".cm-chief", has_text=chief)).locator(".cm-seat")
        expect(seats).to_have_count(3)
        for number in numbers:
            expect(seats.filter(has_text=number)).to_have_count(1)


def test_no_key_is_lost_while_a_pile_of_forms_is_saved(page, open_lists):
    example = EXAMPLES["realistic"].build()
    saved = open_lists(Depot.from_people(list(example.staff.values())))
    forms = {chief: choices(example, chief) for chief in example.chiefs[:12]}
    page.locator(".cm-find").focus()
    for chief, names in forms.items():
        numbers = [example.person("steward", name).number for name in names]
        page.keyboard.type("\n".join([chief, *numbers, "", ""]), delay=8)
    depot = saved()
    assert {chief: choices(depot, chief) for chief in forms} == forms


def test_a_pasted_name_in_doubt_is_shown_and_corrected(page, open_lists):
    saved = open_lists(STAFF)
    page.locator(".cm-rows .cm-choices").first.click()
    paste(page, "Li Na\tMax Hlom\t<i>Al</i>\r\n203\t\t\r\n")
    expect(page.locator(".cm-rows .cm-problem .cm-text")).to_have_text(["Li Na", "Max Hlom"])
    expect(page.locator("#cm-hint")).to_contain_text("could be more than one person")
    expect(page.locator(".cm-lists i")).to_have_count(0)
    assert choices(saved(), "Ann Roth") == ["<i>Al</i>"]
    press(page, "Enter", "ArrowDown", "Enter")
    page.get_by_role("option", name="Max Holm").click()
    assert choices(saved(), "Ann Roth") == ["Li Na (205)", "Max Holm", "<i>Al</i>"]
    assert choices(saved(), "Bob Lund") == ["Zoë Park"]
    expect(page.locator(".cm-to-correct")).to_be_hidden()


def test_keys_tie_reorder_remove_ban_and_undo(page, open_lists):
    saved = open_lists(STAFF)
    page.locator(".cm-rows .cm-choices").nth(2).click()  # a list has no gaps, so this is the 1st choice
    type_with_tabs(page, "cy\trao\n=zoe\nmax\n\tberg\n")
    assert saved().by_chiefs.said[0].tolist() == [1, 2, 2, 0, 0, 0, 0, 4, -1]
    press(page, "Home", "Delete", "End", "ArrowLeft", "Shift+ArrowLeft")
    assert saved().by_chiefs.said[0].tolist() == [0, 1, 3, 0, 0, 0, 0, 1, -1]
    press(page, "Control+z", "Control+z")
    assert saved().by_chiefs.said[0].tolist() == [1, 2, 2, 0, 0, 0, 0, 4, -1]


def test_a_word_being_composed_outlasts_a_save(page, open_lists):
    saved = open_lists(STAFF)
    keyboard = page.context.new_cdp_session(page)
    page.locator(".cm-rows .cm-choices").first.click()
    page.keyboard.type("cy\n")
    keyboard.send("Input.imeSetComposition", {"text": "chenjing", "selectionStart": 8, "selectionEnd": 8})
    assert choices(saved(), "Ann Roth") == ["Cy Oakes"]
    keyboard.send("Input.insertText", {"text": "陈静"})
    press(page, "Enter")
    assert choices(saved(), "Ann Roth") == ["Cy Oakes", "陈静"]


def test_those_with_no_answer_stay_in_view_and_a_name_is_saved_on_leaving(page, open_lists):
    saved = open_lists(STAFF)
    page.locator(".cm-rows .cm-choices").first.click()
    page.keyboard.type("cy\n")
    page.get_by_role("button", name="No answer (2)").click()
    page.locator(".cm-rows .cm-choices").first.click()
    page.keyboard.type("cy\nrao")
    expect(page.locator(".cm-rows .cm-person .cm-text")).to_have_text(["Bob Lund", "王芳"])
    expect(page.locator(".cm-demand-line").first).to_have_text("Cy Oakes2 / 1")
    page.get_by_test_id("stSidebarNav").get_by_role("link", name="Rules").click()
    expect(page.locator("h1")).to_have_text("Rules")
    visit(page, "Preferences")
    assert choices(saved(), "Bob Lund") == ["Cy Oakes", "Di Rao"]


def test_colleagues_get_a_column_when_asked_for(page, open_lists):
    saved = open_lists(STAFF)
    click(page, "Stewards", "radio")
    expect(page.get_by_role("columnheader", name="Colleagues")).to_have_count(0)
    click(page, "Add colleagues")
    page.keyboard.type("rao\nmax\n\nbob\n")
    assert saved().colleagues == {"Cy Oakes": ("Di Rao", "Max Holm")}
    assert answer_of(saved(), ("steward", "Di Rao")).choices == ("Bob Lund",)
    page.reload()
    settle(page)
    click(page, "Stewards", "radio")
    expect(page.locator(".cm-rows .cm-colleagues").first).to_contain_text("Di Rao, Max Holm")


def test_colleagues_are_two_tabs_on_however_many_chiefs_were_named(page, open_lists):
    saved = open_lists(replace(STAFF, colleagues={"Ida Berg": ("Di Rao",)}))
    click(page, "Stewards", "radio")
    page.locator(".cm-find").focus()
    type_with_tabs(page, "oakes\nann\n\t\tholm\n\n")
    type_with_tabs(page, "rao\nann\nbob\n103\n\t\tholm\n\n")
    assert saved().colleagues == {"Cy Oakes": ("Max Holm",), "Di Rao": ("Max Holm",), "Ida Berg": ("Di Rao",)}
