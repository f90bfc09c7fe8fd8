"""The choice of language, and what is done for Chinese in Streamlit's own widgets."""

import pytest
from playwright.sync_api import expect

from crewmatch import Depot
from crewmatch.store import depots
from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from tests.browser.driver import click, settle, visit

STEWARDS = ["赵小薇", "张国威", "李娜", "张伟", "王芳"]


@pytest.fixture
def rules_url(server):
    depot = Depot.from_lists({"刘洋": STEWARDS}, {name: ["刘洋"] for name in STEWARDS})
    return f"{server.url}/rules?depot={depots.save(default_path(), Workspace('北段', depot), None).id}"


@pytest.fixture
def chinese(browser):
    """A browser that is set to Chinese."""
    with browser.new_context(locale="zh-CN", viewport={"width": 1280, "height": 800}) as context:
        yield context


def opened(context, url):
    page = context.new_page()
    page.goto(url)
    settle(page)
    return page


def title(page):
    return page.get_by_role("heading", level=1)


def covering_text(element):
    return element.evaluate("element => getComputedStyle(element, '::after').content").strip('"')


def test_the_language_follows_the_browser_then_the_switch_and_above_all_the_address(chinese, page, rules_url):
    first = opened(chinese, rules_url)
    expect(title(first)).to_have_text("规则")
    expect(first.locator("html")).to_have_attribute("lang", "zh-Hans")

    page.goto(rules_url)  # an English browser at the same time
    expect(title(page)).to_have_text("Rules")
    visit(first, "算法对比")
    assert "/benchmark?depot=" in first.url
    visit(page, "Benchmark")

    first.get_by_role("link", name="English").click()
    expect(title(first)).to_have_text("Benchmark")
    expect(first.get_by_test_id("stSidebar")).to_contain_text("北段")
    settle(first)
    first.close()

    later = opened(chinese, rules_url)
    expect(title(later)).to_have_text("Rules")
    later.goto(f"{rules_url}&lang=zh")
    expect(title(later)).to_have_text("规则")


def test_pickers_find_a_name_by_its_pinyin_and_streamlits_english_is_covered(chinese, rules_url):
    page = opened(chinese, rules_url)
    box, options = page.get_by_role("combobox", name="缺勤人员"), page.get_by_role("option")
    box.click()
    box.fill("qqq")
    expect(options).to_have_text(["No results"])
    assert covering_text(page.get_by_text("No results")) == "没有匹配项"
    for typed in ("zhangwei", "zw"):
        box.fill("lina")
        expect(options).to_have_text(["李娜（列车员） li na"])
        box.fill(typed)
        expect(options.first).to_have_text("张伟（列车员） zhang wei")
    options.first.click()
    settle(page)
    page.get_by_role("button", name="添加", exact=True).click()
    expect(page.get_by_text("张伟（列车员）缺勤")).to_be_visible()

    click(page, "上传", role="tab")
    assert (
        covering_text(page.get_by_test_id("stFileUploaderDropzone").first.get_by_text("Upload", exact=True))
        == "选择文件"
    )
