"""Read the tables in a web page or in Excel 2003 XML, which personnel systems often export under the name .xls."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from crewmatch.files.cells.source import check_range
from crewmatch.languages import tr
from crewmatch.model.errors import InputError

MergedCells = dict[tuple[int, int], tuple[int, int]]  # each range's last row and column, by its first

_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|!--|(?:html|head|meta|body|style|table|div|workbook)[\s>])", re.IGNORECASE)
_UNSEEN = ("style", "script", "title", "xml", "comment", "ss:comment", "documentproperties", "excelworkbook")


@dataclass
class MarkupSheet:
    """One sheet's cells, as they are collected."""

    title: str = ""
    is_hidden: bool = False
    rows: list[list[str]] = field(default_factory=list)
    merged: MergedCells = field(default_factory=dict)


def is_markup(text: str) -> bool:
    """Whether a file's text starts like a web page, a web archive or XML."""
    return bool(_MARKUP.match(text)) or text.startswith("MIME-Version:")


def sheets(name: str, text: str) -> list[MarkupSheet]:
    """Return the sheets of Excel 2003 XML, or a web page as one sheet with its tables under each other."""
    parser = _TableParser(name)
    try:
        parser.feed("" if text.startswith("MIME") else text)
    except AssertionError:  # how the parser refuses a broken declaration
        parser.has_cells = False
    if not parser.has_cells:
        raise InputError(
            tr(
                "{name} is a web page (HTML) or XML file with no table that can be read. Open it in Excel, "
                "and save it as xlsx.",
                name=name,
            )
        )
    return parser.sheets


class _TableParser(HTMLParser):
    """Collects cells from either kind of markup. The two differ only in the names of tags and attributes."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name, self.sheets, self.has_cells = name, [MarkupSheet()], False
        self.row: list[str] | None = None  # None outside a cell
        self.column, self.unseen = -1, ""
        self.covered_until: dict[int, int] = {}  # for each column, the last row that a merged cell covers

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        numbers = {name: int(value) for name, value in given.items() if re.fullmatch(r"\d{1,9}", value)}
        tag, rows = tag.removeprefix("ss:"), self.sheets[-1].rows
        if tag in _UNSEEN:
            self.unseen = self.unseen or tag
        elif tag == "worksheet":
            self.sheets.append(MarkupSheet(given.get("name", "")))
            self.covered_until = {}
        elif tag in ("tr", "row", "table"):
            check_range(self.name, numbers.get("index", 0), 1)
            is_first_table = tag == "table" and not rows
            rows += [[] for _ in range(max(numbers.get("index", 0) - len(rows), int(not is_first_table)))]
            self.row, self.column = None, -1
        elif tag in ("td", "th", "cell") and rows:
            self._start_cell(numbers)
        elif tag == "br":
            self.handle_data("\0")

    def _start_cell(self, numbers: dict[str, int]) -> None:
        """Open the row's next free cell, and record the cells that it is merged with."""
        sheet = self.sheets[-1]
        row, column = len(sheet.rows) - 1, max(numbers.get("index", 0) - 1, self.column + 1)
        while self.covered_until.get(column, -1) >= row:
            column += 1
        down = max(numbers.get("rowspan", 1) - 1, numbers.get("mergedown", 0))
        across = max(numbers.get("colspan", 1) - 1, numbers.get("mergeacross", 0))
        check_range(self.name, row + 1, column + across + 1)
        if down or across:
            sheet.merged[row, column] = row + down, column + across
            self.covered_until |= dict.fromkeys(range(column, column + across + 1), row + down)
        self.row, self.column, self.has_cells = sheet.rows[-1], column + across, True
        self.row += [""] * (column + 1 - len(self.row))

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        self.unseen = "" if tag == self.unseen else self.unseen
        self.row = None if tag in ("td", "th", "cell", "table") else self.row

    def handle_data(self, data: str) -> None:
        sheet = self.sheets[-1]
        if self.unseen:
            return
        if self.row is not None:
            # In a web page only <br> breaks a line.
            self.row[-1] += (data if sheet.title else re.sub(r"\s+", " ", data)).replace("\0", "\n")
        elif sheet.title:
            sheet.is_hidden |= data in ("SheetHidden", "SheetVeryHidden")
        elif data.strip("\0 \t\r\n"):
            sheet.rows.append([data])  # a heading between tables

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))
