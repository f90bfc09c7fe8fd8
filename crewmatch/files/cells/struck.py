"""Find the cells of an xlsx workbook that are struck through, and its hidden rows, which the reader does not show."""

import html
import re
from collections.abc import Mapping
from dataclasses import dataclass

_ATTRIBUTE = re.compile(rb'([\w:]+)="([^"]*)"')
_FONT = re.compile(rb"<font\s*/>|<font\b.*?</font>", re.DOTALL)
_STRIKE = re.compile(rb'<strike(?: val="(?:1|true)")?\s*/?>')
_HIDDEN_ROW = re.compile(rb'<row r="(\d{1,7})"[^<>]*? hidden="(?:1|true)"')


@dataclass(frozen=True)
class Struck:
    """What a sheet shows as taken out, by the file's own rows and columns, counted from 0."""

    cells: frozenset[tuple[int, int]] = frozenset()
    hidden_rows: frozenset[int] = frozenset()


def struck_in(parts: Mapping[str, bytes]) -> dict[str, Struck]:
    """Return what is taken out on each sheet, by its title. Rows that a filter hides still count, and are not given."""
    styles = _struck_styles(parts.get("xl/styles.xml", b""))
    cell = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})" s="(?:%b)"' % b"|".join(styles))
    paths = {
        each.get("Id"): each.get("Target", "")
        for each in _tags(parts.get("xl/_rels/workbook.xml.rels", b""), b"Relationship")
    }
    found = {}
    for sheet in _tags(parts.get("xl/workbook.xml", b""), b"sheet"):
        content = parts.get("xl/" + paths.get(sheet.get("r:id"), "").removeprefix("/xl/"), b"")
        cells = cell.findall(content) if styles else []
        is_filtered = b"<filterColumn" in content or b'filterMode="1"' in content
        rows = _HIDDEN_ROW.findall(content) if b' hidden="' in content and not is_filtered else []
        found[sheet.get("name", "")] = Struck(
            frozenset((int(row) - 1, column_number(letters) - 1) for letters, row in cells),
            frozenset(int(row) - 1 for row in rows),
        )
    return found


def column_number(letters: bytes) -> int:
    """Return 1 for A, and 27 for AA."""
    return int(sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))))


def _struck_styles(styles: bytes) -> list[bytes]:
    """Return the numbers of the cell styles whose font is struck through."""
    fonts = styles.partition(b"<fonts")[2].partition(b"</fonts>")[0] if b"<strike" in styles else b""
    # Cutting off an unclosed end keeps the search linear.
    listed = _FONT.findall(b"".join(fonts.rpartition(b"</font>")[:2]))
    struck = {str(number) for number, font in enumerate(listed) if _STRIKE.search(font)}
    formats = _tags(styles.partition(b"<cellXfs")[2].partition(b"</cellXfs>")[0], b"xf") if struck else []
    return [b"%d" % number for number, each in enumerate(formats) if each.get("fontId") in struck]


def _tags(xml: bytes, name: bytes) -> list[dict[str, str]]:
    """Return the attributes of each element with this name."""
    return [
        {key.decode(): html.unescape(value.decode(errors="replace")) for key, value in _ATTRIBUTE.findall(tag)}
        for tag in re.findall(rb"<%b\s([^<>]{0,2000})>" % name, xml)
    ]
