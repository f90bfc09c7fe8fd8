"""Every message has its Chinese with the same placeholders, and the catalogue has nothing else."""

import re
from collections import defaultdict

import pytest

from crewmatch.languages import LANGUAGES
from tests.languages import catalogue
from tests.languages.catalogue import placeholders


@pytest.fixture(scope="module")
def uses():
    return list(catalogue.uses())


@pytest.fixture(scope="module")
def chinese():
    return {(each.context, each.id): "".join(each.string) for each in catalogue.read() if each.id}


def test_the_catalogue_has_just_the_messages_in_use(uses, chinese):
    assert set(chinese) == {(use.context, use.id) for use in uses}, "Run `make translations`"


def test_each_message_is_translated(chinese):
    def has_words(text):
        return re.search("[A-Za-z]{2}", re.sub(r"\{.*?\}", "", "".join(text)))

    assert [english for (_, english), text in chinese.items() if not text] == []
    assert [text for text in chinese.values() if has_words(text) and not re.search("[\u4e00-\u9fff]", text)] == []


def test_no_message_is_written_twice_with_one_value_renamed(chinese):
    alike = defaultdict(set)
    for context, english in chinese:
        for name, _ in placeholders(english):
            alike[context, re.sub(r"\{.*?\}", "{}", str(english)), name].add(english)
    assert [twins for twins in alike.values() if len(twins) > 1] == []


def test_each_translation_has_the_same_placeholders(chinese):
    assert [text for (_, english), text in chinese.items() if placeholders(text) != placeholders(english)] == []


def test_each_call_fills_in_just_its_messages_placeholders(uses):
    def is_wrong(use):
        names = {name for name, _ in placeholders(use.id)}
        return use.values is not None and names | ({"count"} & use.values) != use.values

    assert [f"{use.path.name}:{use.line}" for use in uses if is_wrong(use)] == []


def test_the_quick_start_quotes_only_labels_that_the_pages_have(chinese):
    quoted = re.findall("“(.*?)”", (catalogue.ROOT / "docs" / "quick-start-zh.md").read_text(encoding="utf-8"))
    assert set(quoted) - set(chinese.values()) == {LANGUAGES["zh"]}


def test_crews_are_not_formed_with_the_word_for_a_trains_cars(chinese):
    assert [text for text in chinese.values() if "编组" in text] == []
