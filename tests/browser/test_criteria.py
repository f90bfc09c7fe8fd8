from playwright.sync_api import expect

from tests.browser.driver import click, pick, start_from_staff_list, visit

STAFF = """Name,Role,Base
Ann,Chief,North
Bob,Chief,South
Cy,Steward,South
Di,Steward,North
Ed,Steward,North
Flo,Steward,South
"""


def test_from_a_staff_list_to_teams_with_criteria_alone(page, server, tmp_path):
    (tmp_path / "staff.csv").write_text(STAFF)
    start_from_staff_list(page, server.url, tmp_path / "staff.csv")
    click(page, "Criteria", "tab")
    click(page, "Add a criterion")
    pick(page, "Prefer", "same")
    visit(page, "Teams")
    click(page, "Solve")
    anns = page.locator(".cm-team").first.locator(".cm-seat")
    expect(anns).to_contain_text(["Di", "Ed"])
    expect(anns.first).to_contain_text("joint 1st by criteria")
    expect(page.locator(".cm-teams")).not_to_contain_text("choice")
    page.locator(".cm-chief", has_text="Ann").click()
    expect(page.get_by_test_id("stMain")).to_contain_text("by criteria: same base")
