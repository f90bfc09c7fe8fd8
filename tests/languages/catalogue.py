"""Finds the messages in the source, and renews the catalogue from them: `make translations`."""

import ast
import string
from pathlib import Path
from typing import NamedTuple

import jinja2
from babel.messages import Catalog, pofile

ROOT = Path(__file__).parents[2]
CHINESE = ROOT / "crewmatch" / "languages" / "zh.po"
# How many of each function's first arguments are literal text.
TEXTS_TAKEN = {"tr": 1, "tr_lazy": 1, "tr_plural": 2, "tr_as": 2}


class Use(NamedTuple):
    """One place where the source asks for a message."""

    path: Path
    line: int
    id: str | tuple[str, str]
    context: str | None = None
    values: frozenset | None = None  # the names that the call fills in, where it shows them all


def uses():
    for path in sorted([*ROOT.glob("crewmatch/**/*.py"), *ROOT.glob("pages/*.py")]):
        calls = (node for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.Call))
        for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
            if _name(call) in TEXTS_TAKEN and not _passes_on(call):
                yield _use_in_python(path, call, _name(call), call.args)
            elif _name(call) == "tr_side":
                yield from (_use_in_python(path, call, "tr", [text]) for text in call.args[1:])
    for path in sorted(ROOT.glob("crewmatch/**/templates/*.html")):
        for call in jinja2.Environment().parse(path.read_text(encoding="utf-8")).find_all(jinja2.nodes.Call):
            if (function := getattr(call.node, "name", "")) in TEXTS_TAKEN:
                texts = [each.value for each in call.args[: TEXTS_TAKEN[function]]]
                yield _use(path, call.lineno, function, texts, {keyword.key for keyword in call.kwargs})


def _name(call):
    return getattr(call.func, "id", getattr(call.func, "attr", ""))


def _passes_on(call):
    """Whether this is the translating code itself, which hands on a message that it was given."""
    return ast.unparse(call.args[0]) in ("self.message", "one", "of_chiefs if side == 'chief' else of_stewards")


def _use_in_python(path, call, function, arguments):
    arguments = arguments[: TEXTS_TAKEN[function]]
    assert all(isinstance(each, ast.Constant) for each in arguments), f"{path}:{call.lineno}: give literal text"
    texts = [each.value for each in arguments]
    return _use(path, call.lineno, function, texts, {keyword.arg for keyword in call.keywords})


def _use(path, line, function, texts, keywords):
    names = keywords | ({"count"} if function == "tr_plural" else set())
    values = None if None in names or function == "tr_lazy" else frozenset(names)
    context = texts.pop(0) if function == "tr_as" else None
    return Use(path, line, tuple(texts) if len(texts) > 1 else texts[0], context, values)


def placeholders(text):
    """Return the fields of a message, or of both forms of a plural one, each with its format."""
    texts = [text] if isinstance(text, str) else text
    return {(name, spec) for each in texts for _, name, spec, _ in string.Formatter().parse(each) if name is not None}


def read(path=CHINESE):
    with Path(path).open("rb") as file:
        return pofile.read_po(file)


def write(catalogue, path=CHINESE):
    for message in catalogue:
        message.flags.clear()
    with Path(path).open("wb") as file:
        file.write(HEADER.encode())
        pofile.write_po(file, catalogue, width=0, omit_header=True, include_lineno=False)


def renewed(old):
    """Return a catalogue of the messages in use, in the order of the source, with the old one's translations."""
    new = Catalog("zh_Hans")
    for use in uses():
        if not new.get(use.id, use.context):
            known = old.get(use.id, use.context)
            text = "".join(known.string) if known else ""
            place = use.path.relative_to(ROOT).as_posix().removeprefix("crewmatch/")
            new.add(use.id, text if isinstance(use.id, str) else (text,), [(place, None)], context=use.context)
    return new


HEADER = """# Simplified Chinese, written by a model and not yet checked by a native speaker.
msgid ""
msgstr ""
"Language: zh_Hans\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: nplurals=1; plural=0;\\n"

"""

if __name__ == "__main__":
    write(renewed(read()))
