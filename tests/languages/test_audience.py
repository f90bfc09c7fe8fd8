from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from crewmatch.languages import pinyin, tr, tr_lazy, tr_plural
from crewmatch.languages.audience import Audience, for_same_audience, writing_for
from crewmatch.model import words

CHINESE = Audience("zh", ZoneInfo("Asia/Shanghai"))
STEWARD = tr_lazy("Steward")


def test_a_language_holds_within_its_block_and_for_work_handed_on_from_there():
    with ThreadPoolExecutor(1) as pool:
        with writing_for(CHINESE):
            assert str(STEWARD) == "列车员"
            assert pool.submit(str, STEWARD).result() == "Steward"
            handed_on = for_same_audience(lambda: tr("Steward"))
        assert pool.submit(handed_on).result() == "列车员"
        assert pool.submit(str, STEWARD).result() == "Steward"
    assert str(STEWARD) == "Steward"


def test_what_users_typed_is_never_taken_for_a_placeholder():
    assert tr("{count} more", count="{name} %s") == "{name} %s more"
    assert words.listing(["{0}", "{1}", "{x"]) == "{0}, {1} and {x"


def test_plurals():
    assert tr_plural("{count} team", "{count} teams", 1) == "1 team"
    assert tr_plural("{count} team", "{count} teams", 1200) == "1,200 teams"


def test_lists_and_times_follow_the_audience():
    late = datetime(2026, 12, 24, 18, 5, tzinfo=UTC)
    with writing_for(CHINESE):
        assert words.listing("甲乙丙") == "甲、乙和丙"
        assert words.sentences(["一。", "", "二。"]) == "一。二。"
        assert words.moment(late) == "12月25日 02:05"
    with writing_for(Audience("en", UTC)):
        assert words.moment(late, "day") == "24 December 2026"


@pytest.mark.parametrize(
    ("name", "terms"), [("张伟 (1001)", ("zhangwei", "zw")), ("曾小乐", ("zengxiaole", "zxl")), ("Ann", ())]
)
def test_names_are_spelt_in_pinyin_with_the_reading_of_a_surname(name, terms):
    assert pinyin.search_terms(name) == terms
