import csv
import io
from dataclasses import replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
import segno

from crewmatch import Depot, Size, solve
from crewmatch.exports import report, slips
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model.ballots import Terms
from crewmatch.model.staff import Person
from tests.ballots.depot import in_days
from tests.depots import tiny

DEPOT = Depot.from_people([Person("chief", "<b>王芳</b>", "1042"), Person("steward", "=Bo", email="bo@example.org")])
CODES = {("chief", "<b>王芳</b>"): "ACDEFHJKMNPRTWX", ("steward", "=Bo"): "Y3479ACDEFHJKMN"}
BOX = "https://ballots.example.org"


def test_each_slip_has_its_own_name_code_and_qr_code_in_the_rounds_language():
    page = slips.slips(DEPOT, "<North>", CODES, Terms(in_days(1), language="zh"), BOX).decode()
    _, chiefs, stewards = page.split('class="slip"')
    picture = segno.make_qr(f"{BOX}/#ACDEF-HJKMN-PRTWX", error="m").svg_inline(omitsize=True)
    wanted = [picture, "&lt;b&gt;王芳&lt;/b&gt;", "列车长 · 工号 1042", "ACDEF-HJKMN-PRTWX"]
    assert [(each in chiefs, each in stewards) for each in wanted] == [(True, False)] * 4
    assert "<North>" not in page


@pytest.mark.parametrize(("way", "is_for_phones"), [("phones", True), ("computer", False)])
def test_only_slips_for_phones_have_a_qr_code_and_speak_of_wifi(way, is_for_phones):
    page = slips.slips(DEPOT, "North", CODES, Terms(in_days(1), way=way), BOX, needs_wifi=True).decode()
    assert ("<svg" in page) == is_for_phones
    assert ("Wi-Fi" in page) == is_for_phones
    assert ("Press Done" in page) != is_for_phones
    assert "ACDEF-HJKMN-PRTWX" in page


def test_the_links_are_ready_for_a_mail_merge():
    rows = list(csv.reader(io.StringIO(slips.links_csv(DEPOT, CODES, BOX).decode("utf-8-sig"))))
    assert rows[2] == ["'=Bo", "Steward", "", "bo@example.org", "Y3479-ACDEF-HJKMN", f"{BOX}/#Y3479-ACDEF-HJKMN"]


def test_a_chinese_manager_gets_a_chinese_report_and_what_staff_read_stays_in_the_rounds_language():
    depot, terms = tiny(), Terms(datetime(2999, 1, 1, 10, tzinfo=UTC), "Europe/Paris")
    with writing_for(Audience("zh", ZoneInfo("Asia/Shanghai"))):
        own = report.report(solve(depot), report.ReportContext("North")).decode()
        sheet = report.team_sheet(solve(depot), "North", "en").decode()
        slip = slips.slips(depot, "North", {("chief", "Ann"): "A" * 15}, terms, "http://box").decode()
    assert own.startswith('<!doctype html><html lang="zh-Hans">')
    assert "<h2>指标含义</h2>" in own
    assert "Crews, each under its chief steward" in sheet
    assert "1 Jan 2999, 11:00" in slip


def test_the_notice_board_sheet_in_chinese():
    plan = solve(tiny(team_size=Size(3, 3), sizes={"Bob": Size(0, 0)}))
    sheet = report.team_sheet(plan, "北京", "zh").decode()
    assert [each for each in ('lang="zh-Hans"', "乘务班组", "备班", "未带班的列车长：Bob") if each not in sheet] == []
    assert "缺员" in report.team_sheet(solve(replace(tiny(), team_size=Size(3, 3))), "北京", "zh").decode()
