"""Every text that staff see has its Chinese, and the catalogue has nothing else."""

import ast
import re
from pathlib import Path

import jinja2
from babel.messages import pofile

import crewmatch

PACKAGE = Path(crewmatch.__file__).parent


def catalogue():
    with (PACKAGE / "languages" / "zh.po").open("rb") as file:
        messages = [message for message in pofile.read_po(file) if message.id]
    return {each.id[0] if each.pluralizable else each.id: "".join(each.string) for each in messages}


def texts_in_use():
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "ngettext"):
                yield node.args[0].value
    templates = jinja2.Environment(extensions=["jinja2.ext.i18n"])
    for path in PACKAGE.rglob("templates/*.html"):
        for _, _, text in templates.extract_translations(path.read_text(encoding="utf-8")):
            yield text if isinstance(text, str) else text[0]


def test_the_catalogue_has_just_the_texts_in_use():
    assert set(catalogue()) == set(texts_in_use())


def test_each_translation_is_chinese_and_keeps_its_blanks():
    for english, chinese in catalogue().items():
        assert re.search("[\u4e00-\u9fff]", chinese)
        assert set(re.findall(r"%\(\w+\)\w", chinese)) == set(re.findall(r"%\(\w+\)\w", english))
