from playwright.sync_api import expect

from tests.browser.driver import click, download, settle, visit


def drop(page, server, folder, files):
    page.goto(f"{server.url}/preferences")
    settle(page)
    click(page, "Upload", "tab")
    for name, content in (files(page) if callable(files) else files).items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    page.locator("input[type=file]").set_input_files(sorted(folder.glob("*.csv")))
    page.get_by_text("How each column is read").wait_for()
    settle(page)


def choose(page, table, label, option):
    box = page.locator(f".st-key-table_{table}").get_by_role("combobox", name=label)
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def test_a_table_that_is_not_recognised_is_mended_by_setting_roles(page, server, tmp_path):
    # The headers are a form's codes: the chief, the ranks for Cy and for Di, and someone ruled out.
    chiefs = "V1,V2,V3,V4,V5\n7,Ann,2,1,\n3,Bob,1,2,Ed\n"
    drop(page, server, tmp_path, {"a.csv": chiefs, "b.csv": "Name,Ann,Bob\nCy,1,1\nDi,1,1\nEd,1,1\n"})
    main, table = page.get_by_test_id("stMain"), page.locator(".st-key-table_0")
    expect(main).to_contain_text("to settle first")
    expect(table).to_contain_text("V3")
    expect(table).to_contain_text("Bob")

    for letter, code, person in ("C", "V3", "Cy"), ("D", "V4", "Di"):
        choose(page, 0, f"Role of column {letter}", f"Rank for {code}")
        table.get_by_label(f"Whom column {letter} is about").fill(person)
        page.keyboard.press("Enter")
        settle(page)
    choose(page, 0, "Role of column E", "Never with")
    expect(main).to_contain_text("Ann most wants Di (1st choice) and Cy (2nd choice)")
    expect(main).to_contain_text("rule out 1 pair")

    click(page, "Use these preferences")
    visit(page, "Solve")
    click(page, "Solve")
    visit(page, "Teams")
    expect(page.locator(".cm-team", has=page.locator(".cm-chief", has_text="Ann"))).to_contain_text("Ed")
    expect(page.locator(".cm-team", has=page.locator(".cm-chief", has_text="Bob"))).to_contain_text("Cy")


def test_the_sample_files_are_read_with_no_question(page, server, tmp_path):
    def samples(page):
        return {f"{side}.csv": download(page, f"Sample file: {side}") for side in ("chiefs", "stewards")}

    drop(page, server, tmp_path, samples)
    expect(page.get_by_role("button", name="Use these preferences")).to_be_in_viewport()
    expect(page.locator(".st-key-table_1").get_by_role("combobox", name="Role of column A")).to_have_value(
        "Who answers"
    )


def test_headers_and_cells_stay_text_in_the_preview(page, server, tmp_path):
    chiefs = "Name,www.example.org,*Why* :smile: ],<i>Al</i>\n[Ann](x),1,**so**,2\n"
    drop(page, server, tmp_path, {"a.csv": chiefs, "b.csv": "Name,[Ann](x)\nwww.example.org,1\n<i>Al</i>,1\n"})
    shown = page.locator(".st-key-table_0").inner_text().replace("\u2060", "")
    assert [text for text in ("*Why* :smile: ]", "<i>Al</i>", "[Ann](x)", "**so**") if text not in shown] == []
    expect(page.get_by_test_id("stMain").locator("a[href^=http], em, i")).to_have_count(0)


def test_scores_are_remembered_for_the_next_file(page, server, tmp_path):
    stewards = "Name,Ann,Bob\nCy,1,2\nDi,2,1\nEd,1,2\n"
    drop(page, server, tmp_path, {"a.csv": "Name,Cy,Di,Ed\nAnn,90,40,70\nBob,20,80,60\n", "b.csv": stewards})
    click(page, "They are scores: higher is better")
    click(page, "Use these preferences")
    click(page, "Upload", "tab")
    (tmp_path / "june.csv").write_text("Name,Cy,Di,Ed\nAnn,30,95,70\nBob,85,20,60\n")
    page.locator("input[type=file]").set_input_files([tmp_path / "june.csv", tmp_path / "b.csv"])
    main = page.get_by_test_id("stMain")
    expect(main).to_contain_text("june.csv was read as scores, with higher better, as you said of an earlier file.")
    expect(main).to_contain_text("Ann most wants Di (1st choice)")
    page.get_by_text("This depot remembers 1 answer").click()
    expect(main).to_contain_text("Table of answers, a.csv: Chiefs · Down the side · Scores: higher is better")
