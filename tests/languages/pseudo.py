"""A pseudo-language with no Latin letters, and a visitor who notes any that a page or a download still shows.

It is the Chinese catalogue with its few Latin words in full-width letters. So if the depot's own data is in Chinese
too, every Latin word that is left did not come from the catalogue.
"""

import io
import json
import re
from html.parser import HTMLParser

import openpyxl
import pyarrow
from google.protobuf.message import Message

from crewmatch.store import depots
from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from tests.ui.visitor import TABS, Visitor

_FULL_WIDTH = {code: code + 0xFEE0 for code in range(128) if chr(code).isalpha()}
_FIELD_TAG_OR_ENDING = re.compile(r"(\{.*?\}|<.*?>|\.\w+$)")
_LATIN_WORD = re.compile("[A-Za-z]{2,}")
# Markdown's icons, colours and link targets, fields for scripts, addresses, ballot codes and files' endings.
_NOT_WORDS = re.compile(
    r":material/\w+:|:[a-z-]+\[|\]\(.*?\)|%\{.*?\}|https?://\S+|\{\w+\}|\b\w{5}-\w{5}-\w{5}\b"
    r"|\.(?:csv|xlsx|html|lp|backup)\b"
)
_SAME_IN_EVERY_LANGUAGE = re.compile(r"(?i)CrewMatch(?: depot \d)?|Excel|CSV|English|Gurobi|UTC")
_SPOKEN_ATTRIBUTES = {"title", "alt", "aria-label", "placeholder"}
# Of Streamlit's elements, the fields that nobody reads. Any other counts, so that a new kind of element is checked too.
_UNSEEN_FIELDS = {
    "id",
    "form_id",
    "icon",
    "type",
    "url",
    "page",
    "page_script_hash",
    "deferred_file_id",
    "format",
    "language",
}
# The same for the data of our own components.
_UNSEEN_KEYS = {"id", "side", "kind", "wish"}
_CHART_TEXT = {"text", "name", "hovertext", "hovertemplate", "texttemplate", "ticktext", "customdata", "x", "y"}


class Catalogue:
    """Wraps a gettext catalogue, and widens the Latin letters of its translations."""

    def __init__(self, real):
        self.real = real

    def __getattr__(self, method):
        def translate(*arguments):
            parts = _FIELD_TAG_OR_ENDING.split(getattr(self.real, method)(*arguments))
            return "".join(part if at % 2 else part.translate(_FULL_WIDTH) for at, part in enumerate(parts))

        return translate


class Proofreader(Visitor):
    """A visitor in Chinese. `english` gains each text with a Latin word in it, and the place that first showed it."""

    def __init__(self, downloads, depot=None, link=None):
        self.english, self.downloads = {}, downloads
        if depot:
            link = {"depot": depots.save(default_path(), Workspace("北段", depot), None).id}
        super().__init__(link={**(link or {"example": "small"}), "lang": "zh"})

    def run(self, wait=True):
        super().run(wait)
        for element in self.app._tree:
            if (proto := getattr(element, "proto", None)) is not None:
                self._note(element.type, _texts_of_element(element.type, proto))
        return self

    def download_all(self):
        """Read each file that was offered since the last call."""
        for name, content in self.downloads.items():
            self._note(name, [name, *_texts_of_file(name, content)])
        self.downloads.clear()
        return self

    def tour(self, *pages):
        """Open every tab of these pages, or of all pages, and read the files on offer."""
        for page in pages or TABS:
            for tab in TABS[page] or [None]:
                self.open(page, tab)
        return self.download_all()

    def _note(self, kind, texts):
        for text in texts:
            if has_english(text):
                self.english.setdefault(text, f"{self.page}, {self.tab}: {kind}")


def has_english(text):
    """Whether someone who is shown this Markdown or HTML would see or hear a Latin word."""
    seen = " ".join(texts_of_html(text.replace("\\", "").replace("\u2060", "")))
    return bool(_LATIN_WORD.search(_SAME_IN_EVERY_LANGUAGE.sub("", _NOT_WORDS.sub("", seen))))


def _texts_of_element(kind, proto):
    if kind == "plotly_chart":
        chart = json.loads(proto.spec)
        chart["layout"].pop("template", None)
        return [proto.alt, *(text for key, text in _strings(chart) if key in _CHART_TEXT)]
    if kind == "bidi_component":
        return [text for key, text in _strings(json.loads(proto.json)) if key not in _UNSEEN_KEYS]
    if kind == "dataframe":
        return [proto.alt, *_texts_of_table(proto)]
    return _texts_of_fields(proto)


def _texts_of_fields(proto):
    for field, value in proto.ListFields():
        if field.name not in _UNSEEN_FIELDS:
            for each in value if hasattr(value, "append") else [value]:
                if isinstance(each, Message):
                    yield from _texts_of_fields(each)
                elif isinstance(each, str):
                    yield each


def _texts_of_table(proto):
    frame = pyarrow.ipc.open_stream(proto.arrow_data.data).read_pandas()
    settings = json.loads(proto.columns or "{}")
    for title, cells in frame.items():
        column = settings.get(title, {})
        if not column.get("hidden"):
            yield column.get("label") or str(title)
            yield from (text for key, text in _strings(column) if key in ("help", "options"))
            yield from (text for _, text in _strings(cells.tolist()))


def _strings(data, key=""):
    """Yield each string in nested JSON data, with the key that it is under."""
    if isinstance(data, str):
        yield key, data
    elif isinstance(data, dict):
        for inner, value in data.items():
            yield from _strings(value, inner)
    elif isinstance(data, list):
        for value in data:
            yield from _strings(value, key)


def _texts_of_file(name, content):
    if name.endswith((".lp", ".backup")):  # which are for programs
        return
    content = content() if callable(content) else content
    if name.endswith(".xlsx"):
        for sheet in openpyxl.load_workbook(io.BytesIO(content)):
            yield sheet.title
            yield from (cell for row in sheet.values for cell in row if isinstance(cell, str))
    elif name.endswith(".html"):
        yield from texts_of_html(content.decode())
    else:
        yield from content.decode().splitlines()


def texts_of_html(html):
    """Return the texts in HTML that are shown or spoken."""
    texts = []

    class Reader(HTMLParser):
        def handle_starttag(self, tag, attributes):
            texts.extend(value for name, value in attributes if name in _SPOKEN_ATTRIBUTES)

        def handle_data(self, data):
            if self.cdata_elem not in ("script", "style"):
                texts.append(data)

    reader = Reader()
    reader.feed(html)
    reader.close()
    return texts
