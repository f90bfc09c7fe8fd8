from playwright.sync_api import expect

from crewmatch import Settings, solve
from crewmatch.examples import EXAMPLES
from tests.browser.driver import click, download, settle, type_in_grid, upload, visit
from tests.files import writers


def test_upload_short_lists_pick_a_plan_and_find_who_got_no_wish(page, server, tmp_path):
    example = EXAMPLES["realistic"].build()
    files = [writers.text(writers.choices(writers.answers(example, side), range(8))) for side in ("chief", "steward")]
    expected = solve(writers.read(*files).depot, Settings(method="best"))
    page.goto(f"{server.url}/preferences?example=small")
    settle(page)
    click(page, "Upload", "tab")
    for index, name in enumerate(("chiefs.csv", "stewards.csv")):
        (tmp_path / name).write_bytes(files[index])
        upload(page, 0, tmp_path / name)
    click(page, "Use these preferences")
    visit(page, "Solve")
    click(page, "Solve")
    expect(page.locator(".cm-option", has_text="Suggested")).to_contain_text("Most wishes granted")
    page.locator(".st-key-use_best button").click()
    expect(page.locator("h1")).to_have_text("Teams")
    settle(page)

    chief, team = next(iter(expected.teams.items()))
    for steward in team:
        expect(page.locator(".cm-team", has=page.locator(".cm-chief", has_text=chief))).to_contain_text(steward)
    page.get_by_text("Without a wish:").click()
    unwished = expected.audit.without_wish
    expect(page.locator(".cm-unwished td:first-child")).to_have_text([*unwished["steward"], *unwished["chief"]])
    expect(page.locator(".cm-missed")).to_have_count(expected.without_wish)


def test_the_staff_table_is_edited_in_place_and_a_backup_restores_it(page, server, tmp_path):
    page.goto(f"{server.url}/staff?example=small")
    settle(page)
    for column, text in (2, "0042"), (4, "2-4"), (0, "Ada Quist"):
        type_in_grid(page, 0, column, text)
    visit(page, "Start")
    (tmp_path / "crews.backup").write_bytes(download(page, "Download a backup"))
    click(page, "Delete")
    page.get_by_role("button", name="Delete this depot").click()
    settle(page)
    click(page, "Erase now")
    page.locator("input[type=file]").last.set_input_files(tmp_path / "crews.backup")
    click(page, "Restore these depots")
    visit(page, "Teams")
    click(page, "Solve")
    expect(page.locator(".cm-chief").first).to_contain_text("Ada Quist 0042")
    visit(page, "Solve")
    expect(page.get_by_test_id("stMain")).to_contain_text("1 chief has a size of their own")
