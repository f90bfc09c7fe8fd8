"""The reader asks in Chinese, and what it remembers and reads does not depend on the language."""

import re

import pytest

from crewmatch.files.cells.source import Source
from crewmatch.files.classification import kinds
from crewmatch.files.findings import Corrections, ReadError
from crewmatch.files.tables.rule_words import rule_kind
from crewmatch.files.tables.staff import read_staff_file
from crewmatch.languages import file_words
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model.rules import KINDS, QUOTED_KINDS
from tests.files.writers import xlsx

HEADER = ["姓名", "职名", "状态", "离职日期"]
STAFF = [
    HEADER,
    ["王芳", "列车长", "在职", ""],
    ["李娜", "列车员", "在职", ""],
    ["张伟", "列车员", "离职", ""],
    ["刘洋", "列车员", "在职", "2001-02-03"],
    ["陈静", "餐车厨师", "在职", ""],
]
SOURCE = Source("花名册.xlsx", xlsx({"人员": STAFF, "一队": [HEADER, *STAFF[1:3]]}))


def problems_in(language):
    with writing_for(Audience(language)), pytest.raises(ReadError) as error:
        read_staff_file(SOURCE)
    return error.value.problems


def test_questions_about_a_chinese_file_have_no_english():
    problems = problems_in("zh")
    shown = [text for each in problems for text in (each.message, *(fix.label for fix in each.fixes))]
    assert "花名册.xlsx 的工作表“人员”" in problems[0].message
    assert not re.findall("[a-z]{2,}", " ".join(shown).replace(".xlsx", ""))


def test_replies_given_in_chinese_settle_the_same_questions_in_english():
    chinese, english = ([fix.corrections for each in problems_in(code) for fix in each.fixes] for code in ("zh", "en"))
    assert chinese == english
    replies = Corrections()
    for problem in problems_in("zh"):
        replies = replies.plus(problem.fixes[-1].corrections)
    assert "陈静" not in read_staff_file(SOURCE, replies)[0].stewards


@pytest.mark.parametrize("kind", KINDS)
def test_a_rule_may_be_written_as_the_chinese_advice_names_it(kind):
    with writing_for(Audience("zh")):
        assert rule_kind(str(QUOTED_KINDS[kind]).strip("“”")) == kind


def test_each_needed_field_has_a_chinese_word_for_when_its_column_is_guessed():
    needed = {field for kind in kinds.SMALL_KINDS for field in kind.needed}
    assert [field for field in needed if file_words.spellings(field)[1].isascii()] == []
