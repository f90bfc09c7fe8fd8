import csv
import io
import re

import pytest
from playwright.sync_api import expect

from crewmatch import Depot
from crewmatch.model import codes
from crewmatch.model.staff import Person
from crewmatch.store import depots, voters
from tests.ballots.box import free_port, start_alone
from tests.ballots.depot import Polled
from tests.browser.driver import click, download, settle, start_box, start_from_staff_list, type_in_grid, visit

STAFF = """Name,Role,Staff number
Ann,Chief,1
Bob,Chief,2
Li Na,Steward,11
Li Na,Steward,12
Zoë,Steward,13
Ed,Steward,14"""


def links_by_name(page):
    rows = csv.DictReader(io.StringIO(download(page, "Links (CSV)").decode("utf-8-sig")))
    return {row["Name"]: row["Link"] for row in rows}


def publish(page):
    visit(page, "Teams")
    click(page, "Publish")
    page.get_by_role("button", name="Publish this plan").click()
    expect(page.get_by_text("Each person's link shows their own team")).to_be_visible()


def tap(phone, name):
    phone.locator(".pick", has_text=name).tap()


def save(phone):
    phone.locator("#save").tap()
    expect(phone.locator("#receipt")).to_be_visible()


def fits(phone):
    return phone.evaluate("document.documentElement.scrollWidth <= 360")


def test_from_a_slips_link_to_that_persons_team(page, server, phone, tmp_path):
    (tmp_path / "staff.csv").write_text(STAFF, encoding="utf-8")
    start_from_staff_list(page, server.url, tmp_path / "staff.csv")
    click(page, "Ballots", "tab")
    page.get_by_role("spinbutton", name="Most names").fill("7")
    page.keyboard.press("Enter")  # which must not open the round yet
    settle(page)
    click(page, "Open the round")
    start_box(page)
    links = links_by_name(page)
    assert links["Zoë"].split("#")[1] in download(page, "Slips to print").decode()

    phone.goto(links["Bob"].lower())
    expect(phone.locator("h1")).to_have_text("Bob")
    phone.get_by_role("searchbox").fill("zoe")
    expect(phone.locator(".pick:visible")).to_have_count(1)
    phone.keyboard.press("Enter")
    expect(phone.get_by_role("searchbox")).to_be_focused()
    for name in "Ed", "Li Na (12)":
        tap(phone, name)
    phone.get_by_role("button", name="Move up").last.tap()
    expect(phone.locator("#state")).to_have_text("Not saved yet · 3/4")
    save(phone)
    expect(phone.locator("#receipt li")).to_have_text(["Zoë 13", "Li Na (12)", "Ed 14"])
    assert phone.title() == "Crew ballot"

    click(page, "Take in 1 new ballot")  # which appears with no refresh
    click(page, "Solve with them")
    publish(page)
    phone.reload()
    expect(phone.locator("#team .member")).to_have_text(["Bob 2", "Li Na (12)", "Zoë 13"])
    phone.goto(links["Ed"])  # who never answered
    expect(phone.locator("#team .member")).to_have_text(["Ann 1", "Ed 14", "Li Na (11)"])


def answer(phone, link, choices, colleagues=()):
    phone.goto(link)
    for name in choices:
        tap(phone, name)
    if colleagues:
        phone.get_by_role("button", name="Colleagues").tap()
    for name in colleagues:
        tap(phone, name)
    save(phone)


def crew_on(phone, link):
    phone.goto("about:blank")
    phone.goto(link)
    expect(phone.locator("#team")).to_be_visible()
    return phone.locator("#team .member").all_inner_texts()


def test_from_ballots_with_colleagues_to_teams_and_through_a_second_round_with_priority(page, server, phone):
    # Three stewards want Ann, who has two seats. Only Cy's colleague, and then priority, say who gets them.
    polled = Polled(Depot.from_names(["Ann", "Bob"], ["Cy", "Di", "Ed", "Flo"]), most=1, most_never=1)
    page.goto(f"{server.url}/preferences?depot={polled.id}")
    settle(page)
    click(page, "Ballots", "tab")
    click(page, "Extend or change")
    page.get_by_text("Also ask stewards").click()
    page.get_by_role("button", name="Save").click()
    settle(page)
    start_box(page)
    first = links_by_name(page)
    answer(phone, first["Cy"], ["Ann"], colleagues=["Ed"])
    expect(phone.locator("#receipt li")).to_have_text(["Ann", "Ed"])
    answer(phone, first["Di"], ["Ann"])
    answer(phone, first["Ed"], ["Ann"])
    phone.goto(first["Flo"])
    phone.locator("#candidates li", has_text="Ann").locator(".never").tap()
    tap(phone, "Bob")
    save(phone)
    click(page, "Take in 4 new ballots")
    click(page, "Solve with them")
    publish(page)
    assert crew_on(phone, first["Cy"]) == ["Ann", "Cy", "Ed"]

    visit(page, "Preferences")
    click(page, "New round")
    form = page.get_by_test_id("stPopoverBody").filter(has_text="This erases")
    form.get_by_role("spinbutton", name="Never marks").fill("0")
    form.get_by_text("Give priority to the one person who got no wish").click()
    form.get_by_role("button", name="Erase it and open the next").click()
    settle(page)
    second = links_by_name(page)
    phone.reload()
    expect(phone.locator("#problem")).to_contain_text("not known")
    for name, earlier in ("Flo", r"Bob\s+Never with\s+Ann"), ("Cy", r"Ann\s+Colleagues\s+Ed"):
        phone.goto(second[name])
        expect(phone.locator("#carried")).to_contain_text(re.compile(earlier))
        expect(phone.locator("#team")).to_have_count(0)
    answer(phone, second["Di"], ["Ann"], colleagues=["Flo"])
    click(page, "Take in 1 new ballot")
    click(page, "Close now")
    phone.reload()
    expect(phone.locator("#closed")).to_be_visible()
    expect(phone.locator("#receipt li")).to_have_text(["Ann", "Flo"])
    expect(phone.locator("#team")).to_have_count(0)
    click(page, "Solve with them")
    publish(page)
    assert crew_on(phone, second["Di"])[0] == "Ann"  # although Bob's team would give Cy and Di each a colleague

    visit(page, "Preferences")
    click(page, "New round")
    expect(form.get_by_role("checkbox", name="Keep the priority")).not_to_be_checked()


def test_typing_over_a_row_on_staff_asks_whether_it_is_the_same_person(page, server):
    polled = Polled()
    code = polled.code("Cy")
    page.goto(f"{server.url}/staff?depot={polled.id}")
    settle(page)
    for typed, reply, owner in (
        ("Cz", "Cancel", "Cy"),
        ("Cy Oh", "The same person", "Cy Oh"),
        ("Zed", "Someone new", None),
    ):
        type_in_grid(page, 2, 0, typed)
        page.keyboard.press("Enter")  # someone who types on must not answer by accident
        page.get_by_role("dialog").get_by_role("button", name=reply).click()
        expect(page.get_by_role("dialog")).to_have_count(0)
        settle(page)
        voter = voters.find(polled.path, code)
        assert (voter and voter.me.name) == owner
    assert depots.load(polled.path, polled.id).depot.silent("steward") == ["Zed"]


def test_a_link_450_names_and_a_list_that_outlives_a_failed_save_and_a_reload(phone):
    stewards = [Person("steward", f"陈静{number}", str(2000 + number)) for number in range(449)]
    depot = Depot.from_people([Person("chief", "王芳"), Person("steward", "Wolfeschlegel" * 8), *stewards])
    polled, port = Polled(depot, language="zh", most=2, most_never=1), free_port()
    box = start_alone(port)
    try:
        phone.goto(codes.link(f"http://127.0.0.1:{port}", polled.code("王芳")))
        row = phone.locator(".pick", has_text="2300")
        row.evaluate("row => row.scrollIntoView({block: 'center'})")
        before = row.bounding_box()["y"]
        row.tap()
        assert row.bounding_box()["y"] == pytest.approx(before, abs=1)
        tap(phone, "Wolfeschlegel")
        tap(phone, "2301")
        expect(phone.locator("#problem")).to_contain_text("已选满")
        phone.locator("#candidates li", has_text="2301").locator(".never").tap()
        assert fits(phone)

        box.kill()
        box.communicate()
        phone.locator("#save").tap()
        expect(phone.locator("#problem")).to_contain_text("未保存")
        box = start_alone(port)
        phone.reload()
        expect(phone.locator("#state")).to_have_text("尚未保存 · 2/2")
        save(phone)
        ballot = polled.round.ballots[polled.ids("王芳")[0]]
        assert [*ballot.choices, *ballot.never] == polled.ids("陈静300", "Wolfeschlegel" * 8, "陈静301")

        phone.locator("#change").tap()
        phone.route("**/save", lambda route: route.abort())
        phone.locator("#save").tap()
        expect(phone.locator("#problem")).to_contain_text("此前已保存")
        assert "未保存" not in phone.locator("footer").inner_text()
        phone.unroute("**/save")
        phone.locator("#choices .remove").last.tap()
        phone.route("**/save", lambda route: route.fulfill(body="<p>Sign in to the Wi-Fi", content_type="text/html"))
        phone.locator("#save").tap()
        expect(phone.locator("#problem")).to_contain_text("未保存")
        phone.unroute("**/save")
        save(phone)
        expect(phone.locator("#receipt ol li")).to_have_text(["陈静300 2300"])
    finally:
        box.kill()
        box.communicate()


# With no click, the page's only message is its look for new ballots.
CLICK_JUST_AFTER_THE_NEXT_LOOK = """(button, delay) => new Promise(clicked => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (message) {
        WebSocket.prototype.send = send;
        send.call(this, message);
        setTimeout(() => clicked(button.click()), delay);
    };
})"""


def test_names_are_found_by_pinyin_or_its_initials(phone):
    depot = Depot.from_names(["张伟", "曾志强", "Zoë"], ["李娜", "吕芳", "陈静"])
    polled, port = Polled(depot, language="zh", asks_colleagues=True), free_port()
    box = start_alone(port)
    try:
        phone.goto(codes.link(f"http://127.0.0.1:{port}", polled.code("陈静")))
        search, found = phone.get_by_role("searchbox"), phone.locator(".people .name:visible")
        for typed, name in {"zw": "张伟", "zeng": "曾志强", "Zhang Wei": "张伟", "zzq": "曾志强", "zoe": "Zoë"}.items():
            search.fill(typed)
            expect(found).to_have_text([name])
        phone.locator("#questions").get_by_text("意向同事").tap()
        search.fill("lvfang")
        expect(found).to_have_text(["吕芳"])
    finally:
        box.kill()
        box.communicate()


def test_a_click_just_as_the_tab_looks_for_ballots_leaves_the_page_whole(page, server):
    polled = Polled()
    for milliseconds in 10, 20, 40:
        polled.set_terms()
        page.goto(f"{server.url}/preferences?depot={polled.id}")
        settle(page)
        click(page, "Ballots", "tab")
        page.get_by_role("button", name="Close now").evaluate(CLICK_JUST_AFTER_THE_NEXT_LOOK, milliseconds)
        expect(page.get_by_role("button", name="Reopen")).to_be_visible()
        settle(page)
        assert page.get_by_role("tab").all_inner_texts() == ["Rankings", "Upload", "Ballots", "Criteria"]
