import io
import re

import openpyxl
from playwright.sync_api import expect

from crewmatch import Settings
from crewmatch.exports.excel import depot_workbook
from crewmatch.exports.text import grid_csv
from tests.browser.driver import click, download, pick, settle, type_in_grid, upload, visit
from tests.depots import awkward, real_depot, tiny


def team(page, chief):
    return page.locator(".cm-team", has=page.locator(".cm-chief", has_text=chief))


def main(page):
    return page.get_by_test_id("stMain")


def test_upload_edit_solve_and_see_the_edit_in_the_teams(page, server, tmp_path):
    page.goto(f"{server.url}/preferences")  # a deep link to a fresh server
    settle(page)
    click(page, "Upload", "tab")
    for side in ("chief", "steward"):
        (path := tmp_path / f"{side}s.csv").write_bytes(grid_csv(tiny(), side))
        upload(page, 0, path)
    expect(main(page)).to_contain_text("Ann most wants Cy (1st choice)")
    click(page, "Use these preferences")

    # Unedited, Di is with Ann. Three edits in a row, as an editor can lose every second one.
    for column, rank in (4, "1"), (2, "4"), (1, "2"):
        type_in_grid(page, 0, column, rank)
    type_in_grid(page, 0, 3, "soon")
    expect(main(page)).to_contain_text("cannot be the rank that Ann gives Ed")
    visit(page, "Solve")
    click(page, "Solve")
    click(page, "See teams")
    expect(team(page, "Ann")).to_contain_text("Flo")
    expect(team(page, "Bob")).to_contain_text("Di")
    assert "Ann,Flo,1st choice,1st choice" in download(page, "CSV").decode()
    visit(page, "Satisfaction")
    expect(main(page).locator(".heatmaplayer image")).to_be_visible()
    visit(page, "Convergence")
    for name in "Genetic algorithm", "Paper's genetic algorithm", "Proved optimum":
        expect(main(page).locator(".js-plotly-plot").first).to_contain_text(name)


def test_clashing_rules_are_explained_and_one_is_switched_off(page, server):
    page.goto(f"{server.url}/rules?example=small")
    settle(page)
    for kind, who, field, other in [
        ("Together", "Dev Ellis", "Other steward", "Zoe Silva"),
        ("Pin", "Dev Ellis", "Chief", "Tess Holm"),
        ("Forbid", "Elif Ito", "Chief", "Uma Ferro"),
        ("Pin", "Zoe Silva", "Chief", "Uma Ferro"),
    ]:
        click(page, kind, "radio")
        pick(page, "Steward", who)
        pick(page, field, other)
        click(page, "Add rule")
    visit(page, "Solve")
    click(page, "Solve")
    expect(main(page)).to_contain_text("These 3 rules cannot all be met")
    expect(main(page)).not_to_contain_text("Elif Ito")
    click(page, "Switch off")
    expect(main(page)).to_contain_text("Switched off: Dev Ellis is pinned")
    click(page, "Solve")
    click(page, "See teams")
    expect(team(page, "Uma Ferro")).to_contain_text("Dev Ellis")
    expect(main(page)).to_contain_text("Rules (3 of 3 met)")


def test_replan_compare_and_restart(page, server):
    page.goto(f"{server.url}/?example=small")
    settle(page)
    click(page, "Solve")
    visit(page, "What-if")
    pick(page, "Who is absent", "Dev Ellis")
    page.keyboard.press("Escape")
    click(page, "Replan")
    click(page, "Compare", "tab")
    expect(main(page)).to_contain_text("Something changes for 1 steward")

    link = page.url
    page.goto("about:blank")
    server.kill()
    server.start()
    page.goto(link)
    settle(page)
    expect(main(page)).to_contain_text("Dev Ellis (steward)")
    visit(page, "Teams")
    expect(team(page, "Maya Laine")).to_contain_text("1 vacancy")
    pick(page, "Plan", "Genetic algorithm")
    expect(main(page)).to_contain_text("Out of date")
    visit(page, "Convergence")
    expect(main(page)).to_contain_text("reached the proved optimum")

    # Deleting a plan must not pass its name on to the next one shown.
    for label in "Manage", "Delete this plan":
        page.get_by_role("button", name=label).click()
        settle(page)
    pick(page, "Plan", "Best overall")
    pick(page, "Plan", "Replan")
    visit(page, "Start")
    expect(main(page)).to_contain_text("Saved depots")


def test_from_two_lists_of_names_to_the_notice_board(page, server, tmp_path):
    page.goto(server.url)
    settle(page)
    page.get_by_text("From two lists of names").click()
    # While the expander opens, its button moves and can slip from under a click.
    page.wait_for_function("document.getAnimations().every(each => each.playState !== 'running')")
    page.get_by_label("Chiefs, one on each line").fill("王芳\n李强")
    page.get_by_label("Stewards, one on each line").fill("Ida Roth\nMax Lund\n陈静\n杨磊")
    click(page, "Create depot")
    expect(page).to_have_title("Preferences")
    form = openpyxl.load_workbook(io.BytesIO(download(page, "Blank form")))
    form["Chiefs"]["B2"], form["Chiefs"]["B3"] = "Max Lnud", "陈静"
    form["Stewards"]["B2"], form["Stewards"]["B3"] = "李强", "王芳"
    form.save(tmp_path / "answers.xlsx")
    click(page, "Upload", "tab")
    upload(page, 0, tmp_path / "answers.xlsx")
    click(page, "Read as Max Lund")
    expect(main(page)).to_contain_text("No answer from 陈静 and 杨磊")
    click(page, "Use these preferences")
    visit(page, "Teams")
    click(page, "Solve")
    page.set_content(download(page, "Notice-board sheet").decode())
    assert team(page, "王芳").inner_text().split("\n") == ["王芳", "Max Lund", "杨磊"]


def test_awkward_names_stay_text_on_pages_and_in_the_offline_report(page, server, tmp_path):
    depot = awkward()
    (tmp_path / "awkward.xlsx").write_bytes(depot_workbook(depot, Settings()))
    page.goto(server.url)
    settle(page)
    click(page, "Upload your own")
    upload(page, 0, tmp_path / "awkward.xlsx")
    click(page, "Use these preferences")
    visit(page, "Teams")
    click(page, "Solve")
    (tmp_path / "report.html").write_bytes(download(page, "Report with ranks"))
    for name in depot.stewards:
        page.locator(".cm-seat", has_text=name).click()
        settle(page)
        expect(main(page)).to_contain_text(re.compile("\u2060*".join(map(re.escape, f"{name} is with"))))
        expect(main(page).locator("a[href^=http], em, i")).to_have_count(0)
        page.keyboard.press("Escape")
    expect(page.locator(".cm-chief").first).to_contain_text("<b>王芳</b>")
    visit(page, "Satisfaction")
    expect(main(page).locator(".heatmaplayer")).to_contain_text("<i>Al</i>")

    page.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    heatmap = page.locator(".js-plotly-plot").nth(1)
    heatmap.locator(".nsewdrag").hover(position={"x": 200, "y": 20}, force=True)
    expect(heatmap.locator(".hoverlayer")).to_contain_text(re.compile(r"with (<b>王芳</b>|\+Jo & Co)"))
    assert all(name in page.locator(".cm-teams").inner_text() for name in depot.chiefs + depot.stewards)


def test_a_long_solve_shows_a_live_curve_across_pages_and_stops(page, server):
    page.goto(f"{server.url}/solve?example=paper")
    settle(page)
    page.get_by_label("Generations", exact=True).fill("20000")
    page.keyboard.press("Enter")
    settle(page)
    main(page).get_by_role("button", name="Solve").click()
    expect(main(page)).to_contain_text("This run")
    expect(main(page).locator(".js-line").first).to_have_attribute("d", re.compile("L"))
    page.get_by_test_id("stSidebarNav").get_by_role("link", name="Convergence").click()
    expect(page.locator("h1")).to_have_text("Convergence")
    expect(main(page)).to_contain_text("This run")
    click(page, "Stop")
    expect(main(page)).to_contain_text("Genetic algorithm, generations 20000")


def test_under_rules_a_plan_is_shown_while_the_proof_goes_on_and_stop_keeps_it(page, server, tmp_path):
    # The rank total of this depot takes minutes to prove.
    (path := tmp_path / "depot.xlsx").write_bytes(depot_workbook(real_depot(90, 2), Settings(time_limit=600)))
    page.goto(server.url)
    settle(page)
    click(page, "Upload your own")
    upload(page, 0, path)
    click(page, "Use these preferences")
    visit(page, "Solve")
    main(page).get_by_role("button", name="Solve").click()
    expect(main(page)).to_contain_text("Still improving", timeout=60_000)
    click(page, "Stop")
    click(page, "See teams")
    expect(page.locator(".cm-team").first).to_be_visible()
    expect(main(page)).to_contain_text(re.compile("no plan leaves fewer"))
    expect(main(page)).not_to_contain_text("Proved optimal")


def test_the_example_with_criteria_is_solved_under_its_rules_and_has_a_curve(page, server):
    page.goto(f"{server.url}/solve?example=criteria")
    settle(page)
    click(page, "Solve")
    visit(page, "Convergence")
    expect(main(page)).to_contain_text(re.compile("Genetic algorithm. It (reached|left|ended)"))
    expect(main(page).locator(".js-plotly-plot").first.locator(".js-line").first).to_be_attached()
    expect(main(page).locator(".js-plotly-plot").first).to_contain_text("Proved")


def test_a_click_on_the_trade_off_picks_a_plan(page, server):
    page.goto(f"{server.url}/what-if?example=small")
    settle(page)
    click(page, "Solve")
    click(page, "Trade-off", "tab")
    click(page, "Draw the trade-off")
    main(page).locator(".scatterlayer .trace .point").first.click(force=True)
    expect(page.get_by_role("combobox", name="Chiefs' weight")).not_to_have_value("50%")
    settle(page)
    click(page, "Make this a plan")
    expect(main(page)).to_contain_text("Saved as a new plan")
