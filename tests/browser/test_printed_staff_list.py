from playwright.sync_api import expect

from tests.browser.driver import click, settle, start_from_staff_list, type_in_grid, upload, visit
from tests.files import writers

# Made up, and laid out for printing.
STAFF = [
    ["北湖客运段乘务人员名册"],
    ["单位：北湖客运段", "", "", "日期：2026年5月6日"],
    ["序号", "姓名", "岗位", "", "急救证"],
    ["", "", "职名", "入路时间", ""],
    ["东线车队（3人）"],
    [1, "邵云", "列车长", "2009.7", ""],
    [2, "龚琳", "列车员", "2018.10", "√"],
    [3, "戴明", "", "2018.9", ""],
    ["西线车队（4人）"],
    [1, "严松", "列车长", "2011.8", "√"],
    [2, "孔雪", "列车员", "2020.3", ""],
    [3, "莫凡", "", "2021.11", "√"],
    [4, "常乐", "餐车厨师", "2015.4", ""],
    ["合计", "7人"],
    [],
    ["制表人：武青", "", "", "审核人：向东"],
]
MERGED = "A1:E1", "A3:A4", "B3:B4", "C3:D3", "E3:E4", "A5:E5", "C7:C8", "A9:E9", "C11:C12"


def test_a_printed_chinese_staff_list_with_sections_becomes_teams(page, server, tmp_path):
    (tmp_path / "名册.xlsx").write_bytes(writers.xlsx({"名册": STAFF}, merged=MERGED))
    (tmp_path / "标准.csv").write_bytes("人员,项目,优先,权重\n所有人,车队,同一车队,1\n".encode("gbk"))
    main = page.get_by_test_id("stMain")
    page.goto(server.url)
    settle(page)
    click(page, "Upload a staff list")
    upload(page, 0, tmp_path / "名册.xlsx")
    expect(main).to_contain_text("1 thing to settle")
    expect(main.get_by_role("combobox", name="Role of 急救证")).to_have_value("Tick for a skill")
    expect(main.get_by_role("combobox", name="Role of 入路时间")).to_have_value("Date")

    click(page, "Leave them out")
    expect(main).to_contain_text("2 chiefs")
    expect(main).to_contain_text("4 stewards")
    click(page, "Start a new depot from this list")
    visit(page, "Rules")
    click(page, "Upload", "tab")
    upload(page, 3, tmp_path / "标准.csv")
    click(page, "Replace the depot's criteria")
    visit(page, "Solve")
    click(page, "Solve")
    visit(page, "Teams")
    for chief, stewards in {"邵云": ("龚琳", "戴明"), "严松": ("孔雪", "莫凡")}.items():
        for steward in stewards:
            expect(page.locator(".cm-team", has=page.locator(".cm-chief", has_text=chief))).to_contain_text(steward)


def test_a_typed_tick_shows_at_once_among_the_skills(page, server, tmp_path):
    (tmp_path / "staff.csv").write_text("Name,Role,First aid\nAnn,Chief,\nCy,Steward,\nDi,Steward,Y\n")
    start_from_staff_list(page, server.url, tmp_path / "staff.csv")
    visit(page, "Staff")
    type_in_grid(page, 1, 6, "Y")
    expect(page.get_by_test_id("glide-cell-5-1")).to_have_text("First aid")


def test_a_column_whose_last_tick_is_cleared_keeps_the_cursor_and_still_gives_its_skill(page, server, tmp_path):
    (tmp_path / "staff.csv").write_text("Name,Role,First aid\nAnn,Chief,\nCy,Steward,Y\nDi,Steward,\n")
    start_from_staff_list(page, server.url, tmp_path / "staff.csv")
    visit(page, "Staff")
    type_in_grid(page, 1, 6, "")
    expect(page.get_by_test_id("glide-cell-5-1")).to_have_text("")
    page.keyboard.press("Y")  # Enter left the cursor in the next row
    expect(page.locator("#portal textarea")).to_have_value("Y")
    page.keyboard.press("Enter")
    expect(page.get_by_test_id("glide-cell-5-2")).to_have_text("First aid")
