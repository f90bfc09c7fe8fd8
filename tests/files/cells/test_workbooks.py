import io
import re
import sys
import zipfile

import pytest

from crewmatch import InputError, read_depot
from crewmatch.files.cells import workbooks
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import MOST_BYTES, Source
from tests.depots import tiny
from tests.files import writers
from tests.files.asking import CHIEFS, STEWARDS
from tests.files.writers import read


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(InputError, match="100 MB"):
        read_depot(tmp_path / "huge.csv")


@pytest.mark.parametrize(
    ("old", "new", "limit"),
    [
        (rb'<dimension ref="[^"]*"', b'<dimension ref="A1:XFD1048576"', "10 million"),
        (rb'<c r="B1"', b'<c r="XFD1048576"', "10 million"),
        (rb"</sheetData>", None, "100 MB"),
    ],
)
def test_a_small_workbook_that_hides_a_huge_one_is_refused(old, new, limit):
    plain = zipfile.ZipFile(io.BytesIO(writers.xlsx({"A": [["Name", 1]]})))
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name in plain.namelist():
            packed.writestr(name, re.sub(old, lambda found: new or b" " * MOST_BYTES + found[0], plain.read(name)))
    with pytest.raises(InputError, match=limit):
        read(out.getvalue())


def test_repeated_ods_cells_count_only_if_they_are_filled():
    sheets = {title: [line.split(",") for line in text.split()] for title, text in (("A", CHIEFS), ("B", STEWARDS))}
    row = (
        '<table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell table:number-columns-repeated="1000"{}/></table:table-row>'
    )
    assert read(writers.ods(sheets, row.format(""))).depot == tiny()
    with pytest.raises(InputError, match="10 million"):
        read(writers.ods(sheets, row.format(' office:value-type="float" office:value="1"')))


def test_every_row_of_a_long_sheet_arrives_and_true_is_not_1():
    rows = [[at % 2 == 0, at % 2, f"n{at}"] for at in range(3000)]
    (sheet, after), _ = read_sheets(Source("a.xlsx", writers.xlsx({"Long": rows, "After": [["end"]]})))
    assert [sheet.row(at) for at in range(len(sheet.codes))] == [[str(a).upper(), str(b), c] for a, b, c in rows]
    assert after.row(0) == ["end"]


def refusal(data):
    with pytest.raises(InputError) as caught:
        read_sheets(Source("a.xlsx", data))
    return str(caught.value)


def zipped(name, content):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return out.getvalue()


SOUND = writers.xlsx({"A": [["Name", 1]]})
DAMAGED = {
    "cut short": SOUND[: len(SOUND) // 2],
    "another kind of archive": zipped("notes.txt", "hello"),
    "an old workbook with nothing in it": b"\xd0\xcf\x11\xe0" + bytes(600),
    "broken XML": zipped("content.xml", "<table"),
    "an unknown encoding": zipped("content.xml", '<?xml version="1.0" encoding="none"?><a/>'),
    "a count that is no number": zipped("content.xml", '<table:table-row table:number-rows-repeated="many"/>'),
}


@pytest.mark.parametrize("damage", DAMAGED)
def test_a_damaged_workbook_is_called_damaged(damage):
    assert "it is damaged" in refusal(DAMAGED[damage])


def test_a_missing_interpreter_is_not_blamed_on_the_workbook(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    message = refusal(SOUND)
    assert "reader could not start" in message
    assert "damaged" not in message


def test_a_library_that_cannot_be_loaded_is_not_blamed_on_the_workbook(monkeypatch, tmp_path):
    (tmp_path / "python_calamine.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert "reader could not start on this computer (ImportError: DLL load failed)" in refusal(SOUND)


def test_a_reader_that_runs_out_of_time_says_so(monkeypatch, tmp_path):
    # It takes its input as the real reader does, because on Windows the time counts only from then.
    endless = "import sys, threading; sys.stdin.buffer.read(); threading.Event().wait()"
    (script := tmp_path / "endless.py").write_text(endless)
    monkeypatch.setattr(workbooks, "_READER_SCRIPT", script)
    monkeypatch.setattr(workbooks, "_READER_SECONDS", 0)
    assert "was still being read" in refusal(SOUND)


def test_a_fault_in_our_own_code_is_not_blamed_on_the_workbook(monkeypatch):
    monkeypatch.setattr(workbooks, "_with_errors_as_text", lambda sheet: {}["a slip"])
    with pytest.raises(KeyError):
        read_sheets(Source("a.xlsx", SOUND))
