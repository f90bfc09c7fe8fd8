"""The steps of docs/quick-start-zh.md, by the labels that it names."""

import csv
import io
from pathlib import Path

from playwright.sync_api import expect

from tests.ballots.box import free_port
from tests.browser.driver import click, settle, upload, visit
from tests.browser.test_ballots import save, tap
from tests.browser.test_printed_staff_list import MERGED, STAFF
from tests.files import writers


def downloaded(page, label):
    with page.expect_download() as waiting:
        page.get_by_role("button", name=label).click()
    return waiting.value.suggested_filename, Path(waiting.value.path()).read_text(encoding="utf-8-sig")


def test_from_a_printed_staff_list_through_ballots_to_the_team_that_a_steward_sees(page, server, phone, tmp_path):
    (tmp_path / "北湖.xlsx").write_bytes(writers.xlsx({"名册": STAFF}, merged=MERGED))
    page.goto(server.url)
    settle(page)
    page.get_by_role("link", name="简体中文").click()
    page.get_by_role("link", name="English").wait_for()
    settle(page)

    click(page, "上传花名册")
    upload(page, 0, tmp_path / "北湖.xlsx")
    expect(page.get_by_test_id("stMain")).to_contain_text("餐车厨师")
    click(page, "不计入")
    click(page, "用这份花名册新建客运段")

    visit(page, "志愿")
    click(page, "填报", "tab")
    page.get_by_role("spinbutton", name="最少选几人").fill("1")
    click(page, "开始本轮填报")
    click(page, "端口")
    page.get_by_role("spinbutton", name="仅在端口被占用时修改").fill(str(free_port()))
    page.keyboard.press("Enter")
    page.keyboard.press("Escape")
    settle(page)
    click(page, "启动填报系统")
    links = {row["姓名"]: row["链接"] for row in csv.DictReader(io.StringIO(downloaded(page, "链接（CSV）")[1]))}
    assert links["龚琳"].split("#")[1] in downloaded(page, "打印填报条")[1]

    # Each asks for the other fleet's chief, so the teams cannot come from the order of the list.
    phone.goto(links["龚琳"])
    expect(phone.locator("#save")).to_contain_text("保存")
    tap(phone, "严松")
    save(phone)
    phone.goto(links["严松"])
    phone.get_by_role("searchbox").fill("mofan")
    expect(phone.locator(".pick:visible")).to_have_count(1)
    tap(phone, "莫凡")
    save(phone)

    click(page, "导入 2 份新志愿表")
    click(page, "按这些志愿求解")
    visit(page, "班组")
    click(page, "公布")
    page.get_by_role("button", name="公布此方案").click()
    expect(page.get_by_text("每人可通过链接")).to_be_visible()
    phone.goto(links["龚琳"])
    expect(phone.locator("#team .member")).to_have_text(["严松", "莫凡", "龚琳"])
    expect(phone.locator("#team")).to_contain_text("公布时间")

    page.keyboard.press("Escape")
    settle(page)
    click(page, "下载")
    name, sheet = downloaded(page, "公告栏名单")
    assert name == "北湖-公告栏名单.html"
    assert sheet.index("严松") < sheet.index("龚琳")
