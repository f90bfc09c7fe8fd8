"""Writes one side of a depot in every layout and file type, as other programs would."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt

from crewmatch.files.cells.source import Source
from crewmatch.files.classification.opened_files import open_files
from crewmatch.files.findings import Corrections
from crewmatch.files.reading import detect, read_detected
from crewmatch.files.tables.staff import read_staff_file
from crewmatch.model.rules import SIDES, other_side


def answers(depot, side):
    """Each person with their ranks by name, best first."""
    table, others = depot.table(side), depot.people(other_side(side))
    return {
        name: {others[other]: int(table.said[index, other]) for other in table.in_order(index)}
        for index, name in enumerate(depot.people(side))
    }


def grid(said, others):
    return [["Name", *others], *([name, *(ranks.get(other, "") for other in others)] for name, ranks in said.items())]


def turned_grid(said, others):
    return [list(row) for row in zip(*grid(said, others), strict=True)]


def choices(said, others):
    return [
        ["Name", *(f"Choice {n + 1}" for n in range(len(others)))],
        *([name, *ranks] for name, ranks in said.items()),
    ]


def one_cell(said, others):
    return [["Name", "Ranking"], *([name, " > ".join(ranks)] for name, ranks in said.items())]


def pairs(said, others):
    rows = [[name, other, rank] for name, ranks in said.items() for other, rank in ranks.items() or [(others[0], "")]]
    return [["Person", "Wants", "Rank"], *rows]


def microsoft_forms(said, others):
    return [
        ["ID", "Start time", "Completion time", "Email", "Name", "Put them in order"],
        *(
            [n, "5/4/26 8:00:00", "5/4/26 8:02:00", f"u{n}@example.org", name, "".join(f"{each};" for each in ranks)]
            for n, (name, ranks) in enumerate(said.items(), start=1)
        ),
    ]


def google_forms(said, others):
    header = ["Timestamp", "Who are you?", *(f"Wishes [{other}]" for other in others), "Anything else?"]
    return [header, *(["2026/05/04 8:00:00 AM", *row, "no"] for row in grid(said, others)[1:])]


def qualtrics(said, others):
    ids = ["StartDate", "Finished", "Q1", *(f"Q2_{n + 1}" for n in range(len(others)))]
    return [
        ids,
        ["Start Date", "Finished", "Name", *(f"Order these - {other}" for other in others)],
        [f'{{"ImportId":"{each}"}}' for each in ids],
        *(["2026-05-04 08:00:00", 1, *row] for row in grid(said, others)[1:]),
    ]


def wenjuanxing(said, others):
    return [
        ["序号", "提交答卷时间", "所用时间", "1、姓名", "2、请排序"],
        *(
            [n, "2026/5/4 8:00:00", "40秒", name, "→".join(ranks) or "(空)"]
            for n, (name, ranks) in enumerate(said.items(), start=1)
        ),
    ]


LAYOUTS = [grid, turned_grid, choices, one_cell, pairs, microsoft_forms, google_forms, qualtrics, wenjuanxing]


def text(rows, separator=",", encoding="utf-8"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue().encode(encoding)


def xlsx(sheets, formulas=False, merged=()):
    """`merged` are ranges such as A1:C1, on every sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for r, row in enumerate(rows, start=1):
            for c, value in enumerate(row, start=1):
                if value != "":
                    cell = sheet.cell(r, c, value)
                    if isinstance(value, str) and not formulas:
                        cell.data_type = "s"
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(out := io.BytesIO())
    return out.getvalue()


def xls(sheets):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.write(r, c, value)
    book.save(out := io.BytesIO())
    return out.getvalue()


def ods(sheets, last_row=""):
    def cell(value):
        if value == "":
            return "<table:table-cell/>"
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    tables = "".join(
        f'<table:table table:name="{title}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + f"{last_row}</table:table>"
        for title, rows in sheets.items()
    )
    spaces = " ".join(f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in ("office", "table", "text"))
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest xmlns:manifest='m'/>")
        body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return out.getvalue()


def describe_files(*files, names=None, staff=None, in_order=True, **corrections):
    """Files and the staff list are given as text or bytes."""
    names = names or [f"{chr(97 + at)}.csv" if at < 26 else f"{at}.csv" for at in range(len(files))]
    data = (file.encode() if isinstance(file, str) else file for file in files)
    people = staff and read_staff_file(Source("staff.csv", staff.encode() if isinstance(staff, str) else staff))[0]
    opened = open_files([Source(*each) for each in zip(names, data, strict=False)], in_order)
    return detect(opened, Corrections(**corrections), people)


def read(*files, **options):
    return read_detected(describe_files(*files, **options)).reading


def meaning(depot):
    """What a depot says, whatever order its people are in."""
    return {
        (side, name, other): (int(depot.table(side).doubled[i, j]), bool(depot.table(side).said[i, j] < 0))
        for side in SIDES
        for i, name in enumerate(depot.people(side))
        for j, other in enumerate(depot.people(other_side(side)))
    }
