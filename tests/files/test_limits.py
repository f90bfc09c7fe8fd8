import io
import zipfile

import pytest

from crewmatch import Depot, InputError, Size
from crewmatch.files.cells import delimited
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import Source
from tests.files import writers


def cells(data):
    (sheet,), _ = read_sheets(Source("big.csv", data))
    return [sheet.row(row) for row in range(len(sheet.codes))]


@pytest.mark.parametrize(
    ("build", "said"),
    [
        (lambda: b"a,b\n" * 11_000_000, "rows, past the limit"),
        (lambda: b"a\n" * 200_000, "rows, past the limit"),
        (lambda: b"\n" * 200_000 + b"a,b", "100,000 empty rows"),
        (lambda: b",,\r\n" * 200_000 + b"a,b", "100,000 empty rows"),
        (lambda: writers.xlsx({"A": [["a", "b"], *[[]] * 200_000, ["stray"]]}), "100,000 empty rows"),
        (lambda: ",".join(f"n{at}" for at in range(200_000)).encode(), "columns, past the limit"),
        (lambda: "".join(f"a{at},b{at}\n" for at in range(260_000)).encode(), "different texts"),
        (lambda: b"a," + b"b" * 1_000_001, "1,000,000 characters"),
        (lambda: ("a" + "\u0301\u0316" * 75_000).encode(), "stray accents"),
    ],
)
def test_files_past_a_limit_are_refused_by_name(build, said):
    with pytest.raises(InputError, match=f"big.csv.*{said}"):
        cells(build())


def test_too_many_people_are_refused():
    with pytest.raises(InputError, match="110,000 people"):
        Depot.from_names(["Ann"], [f"S{at}" for at in range(110_000)])


def test_empty_rows_at_the_end_do_not_count():
    assert cells(b"a,b,\r\n" + b",,\r\n" * 1_000_000) == [["a", "b", ""]]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("part", range(1, 7))
def test_lines_are_whole_wherever_a_part_ends(ending, part, monkeypatch):
    monkeypatch.setattr(delimited, "_PART", part)
    lines = ["a,b", "cc,d", "", "e,f", "g,hh"]
    assert cells(ending.join(lines).encode()) == [(line or ",").split(",") for line in lines]


# With a quadratic pattern, each of these would take many minutes.


@pytest.mark.parametrize("word", [b"a" * 190_000 + b" Ren\xe9", b"Ren\xe9 O" + b"\x92a" * 95_000])
def test_one_long_word_in_a_legacy_encoding(word):
    assert "René" in cells(b"x," + word)[0][1]


def test_a_sheet_of_tags_that_never_close():
    plain = zipfile.ZipFile(io.BytesIO(writers.xlsx({"A": [["Name", 1]]})))
    with zipfile.ZipFile(out := io.BytesIO(), "w") as packed:
        for name in plain.namelist():
            junk = b"<c " * 200_000 + b' r="A1"' * 200_000
            packed.writestr(name, plain.read(name).replace(b"</sheetData>", junk))
    with pytest.raises(InputError, match="damaged"):
        cells(out.getvalue())


def test_a_size_padded_with_spaces():
    with pytest.raises(InputError, match="not a team size"):
        Size.parse("3" + " " * 900_000 + "?")
