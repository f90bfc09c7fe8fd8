"""Lays a clean table out for printing, in the ways that depots do."""

from dataclasses import dataclass, field
from html import escape
from itertools import zip_longest

from tests.files import writers

WORDS = {
    "en": {
        "title": "Lakeside depot, spring list",
        "dated": ["Depot: Lakeside", "Date: 6 May 2026"],
        "number": "No.",
        "total": "Total",
        "signed": ["Prepared by: Vi Stone", "Approved by: ______"],
        "groups": ["East fleet", "West fleet", "Night fleet"],
        "over": "Details",
    },
    "zh": {
        "title": "北湖客运段春运名册",
        "dated": ["单位：北湖客运段", "日期：2026年5月6日"],
        "number": "序号",
        "total": "合计",
        "signed": ["制表人：武青", "审核人："],
        "groups": ["东线车队", "西线车队", "夜班车队"],
        "over": "基本情况",
    },
}
ARRANGEMENTS = ["plain", "sections", "pages", "titled blocks", "side by side", "beside with a gap", "sheets"]
TRIMMINGS = ["title", "date line", "row numbers", "total", "signatures", "two header rows", "margin"]


@dataclass
class Printed:
    """A table's sheets, as they are being laid out."""

    words: dict
    trimmings: set
    sheets: dict = field(default_factory=dict)

    def block(self, header, rows):
        """The header's rows and the body's."""
        if "row numbers" in self.trimmings:
            header, rows = [self.words["number"], *header], [[n, *row] for n, row in enumerate(rows, start=1)]
        if "two header rows" in self.trimmings and len(header) > 3:
            return [[*header[:-2], self.words["over"], ""], [*[""] * (len(header) - 2), *header[-2:]]], rows
        return [header], rows

    def add_sheet(self, title, rows, count):
        top = [[self.words["title"]]] * ("title" in self.trimmings)
        top += [self.words["dated"]] * ("date line" in self.trimmings)
        bottom = [[self.words["total"], count]] * ("total" in self.trimmings)
        bottom += [[], self.words["signed"]] * ("signatures" in self.trimmings)
        rows = [*top, *rows, *bottom]
        self.sheets[title] = [[], *(["", *row] for row in rows)] if "margin" in self.trimmings else rows


def laid_out(table, arrangement, trimmings, language, rng):
    """The sheets of a table, whose rows are dealt in order to two or three groups."""
    header, *rows = table
    rows = [[*row, *[""] * (len(header) - len(row))] for row in rows]
    printed = Printed(WORDS[language], set(trimmings))
    size = -(-len(rows) // int(rng.integers(2, 4)))
    groups = dict(
        zip(printed.words["groups"], (rows[at : at + size] for at in range(0, len(rows), size)), strict=False)
    )
    blocks = {name: printed.block(header, rows) for name, rows in groups.items()}
    top = printed.block(header, rows)[0]
    if arrangement == "sheets":
        for name, (head, body) in blocks.items():
            printed.add_sheet(name, head + body, len(body))
        return printed.sheets
    if arrangement == "plain":
        body = top + printed.block(header, rows)[1]
    elif arrangement == "sections":
        body = top + [row for name, (_, own) in blocks.items() for row in [[name], *own]]
    elif arrangement == "pages":
        body = [row for head, own in blocks.values() for row in head + own]
    elif arrangement == "titled blocks":
        body = [row for name, (head, own) in blocks.items() for row in [[name], *head, *own, []]]
    else:
        body = beside([head + own for head, own in blocks.values()], gap=arrangement == "beside with a gap")
    printed.add_sheet("Sheet1", body, len(rows))
    return printed.sheets


def beside(blocks, gap=True):
    widths = [max(map(len, block)) + gap for block in blocks]
    return [
        [cell for part, width in zip(parts, widths, strict=True) for cell in [*part, *[""] * (width - len(part))]]
        for parts in zip_longest(*blocks, fillvalue=[])
    ]


def html(rows):
    lines = ("".join(f"<td>{escape(str(cell))}</td>" for cell in row) for row in rows)
    return f"<html><body><table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table></body></html>".encode()


def saved(sheets, rng):
    """The bytes of a workbook, or for one sheet perhaps of a CSV file or a web page."""
    kind = rng.integers(3) if len(sheets) == 1 else 0
    if kind == 0:
        return writers.xls(sheets)
    (rows,) = sheets.values()
    width = max(map(len, rows))
    return html(rows) if kind == 1 else writers.text([[*row, *[""] * (width - len(row))] for row in rows])
