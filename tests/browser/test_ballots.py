import csv
import io

import pytest
from playwright.sync_api import expect

from crewmatch import Depot
from crewmatch.model import codes
from crewmatch.model.staff import Person
from tests.ballots.box import free_port, start_alone
from tests.ballots.depot import Polled
from tests.browser.driver import click, download, settle, start_from_staff_list, visit

STAFF = """Name,Role,Staff number
Ann,Chief,1
Bob,Chief,2
Li Na,Steward,11
Li Na,Steward,12
Zoë,Steward,13
Ed,Steward,14"""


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
    click(page, "Open the round")
    click(page, "Port")
    page.get_by_role("spinbutton", name="Change it only").fill(str(free_port()))
    page.keyboard.press("Enter")
    page.keyboard.press("Escape")
    settle(page)
    click(page, "Start the ballot box")
    rows = csv.DictReader(io.StringIO(download(page, "Links (CSV)").decode("utf-8-sig")))
    links = {row["Name"]: row["Link"] for row in rows}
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
    visit(page, "Teams")
    click(page, "Publish")
    page.get_by_role("button", name="Publish this plan").click()
    expect(page.get_by_text("Each person's link shows their own team")).to_be_visible()
    phone.reload()
    expect(phone.locator("#team .member")).to_have_text(["Bob 2", "Li Na (12)", "Zoë 13"])
    phone.goto(links["Ed"])  # who never answered
    expect(phone.locator("#team .member")).to_have_text(["Ann 1", "Ed 14", "Li Na (11)"])


def test_a_typed_code_450_names_and_a_list_that_outlives_a_failed_save_and_a_reload(phone):
    stewards = [Person("steward", f"陈静{number}", str(2000 + number)) for number in range(449)]
    depot = Depot.from_people([Person("chief", "王芳"), Person("steward", "Wolfeschlegel" * 8), *stewards])
    polled, port = Polled(depot, language="zh", most=2, most_never=1), free_port()
    box = start_alone(port)
    try:
        phone.goto(f"http://127.0.0.1:{port}")
        for typed in codes.new_code(), polled.code("王芳").capitalize():
            phone.get_by_role("textbox").fill(typed)
            phone.get_by_role("button", name="Open my ballot").tap()
            expect(phone.locator("#problem:visible, #ballot")).to_be_visible()
        row = phone.locator(".pick", has_text="2300")
        row.evaluate("row => row.scrollIntoView({block: 'center'})")
        before = row.bounding_box()["y"]
        row.tap()
        assert row.bounding_box()["y"] == pytest.approx(before, abs=1)
        tap(phone, "Wolfeschlegel")
        tap(phone, "2301")
        expect(phone.locator("#problem")).to_contain_text("已选满")
        phone.locator("#candidates li", has_text="2301").locator(".never").tap()
        assert (fits(phone), phone.url) == (True, f"http://127.0.0.1:{port}/")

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
