"""Workbooks to rows: xlsx, xls and ods."""

import io
import json
import re
import string
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from xml.parsers import expat

from crewmatch.files.cells.source import Source, check_bytes, check_empty_rows, check_range
from crewmatch.model.errors import InputError

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s(?>[^<>]*?\br=[\"']([A-Za-z]{1,7}\d{1,10})[\"'])[^<>]*+(?<!/)>")
_UNCALCULATED = re.compile(rb'<c (r="\w+")(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')
_CLAIMED_END = re.compile(rb"<(?:\w+:)?dimension\s+ref=[\"'][^:\"']*:([A-Za-z]{1,7}\d{1,10})")


def is_workbook(source: Source) -> bool:
    return source.data.startswith((_ZIP, _OLD_EXCEL))


def sheets(source: Source) -> Iterator[tuple[str, bool, Iterator[list[str]]]]:
    """Each sheet that is not empty: its title, whether it is hidden, and its rows."""
    try:
        data = _checked_archive(source) if source.data.startswith(_ZIP) else source.data
        unpacked = subprocess.run(
            [sys.executable, "-P", str(Path(__file__).with_name("unpack.py"))],
            input=data,
            capture_output=True,
            timeout=120,
            check=True,
        )
    except InputError:
        raise
    except (
        *(subprocess.SubprocessError, zipfile.BadZipFile, zlib.error, expat.ExpatError),
        *(EOFError, LookupError, OSError, RuntimeError, ValueError),
    ):
        raise InputError(
            f"{source.name} cannot be opened as a workbook: it is damaged, or has a password. "
            "Open it in Excel and save it again as xlsx, with no password."
        ) from None
    lines = io.BytesIO(unpacked.stdout)
    for line in lines:
        about = json.loads(line)
        own = [next(lines) for _ in range(about["lines"])]
        yield about["title"], about["hidden"], chain.from_iterable(map(json.loads, own))


def _checked_archive(source: Source) -> bytes:
    """Refuse a workbook that is small only until it is unpacked, or laid out cell by cell."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        check_bytes(source.name, sum(part.file_size for part in archive.infolist()), " once unpacked")
        mended = {}
        for part in archive.infolist():
            # Reading stops at the declared size, and then fails its checksum if that was false.
            with archive.open(part) as stream:
                content = stream.read(part.file_size + 1)
            if part.filename == "content.xml":
                _check_ods(source.name, content)
            elif b"sheetData" in content[:100_000]:
                _check_cells(source.name, _CLAIMED_END.findall(content[:100_000]))
                filled = _check_cells(source.name, _FILLED_CELL.findall(content))
                check_empty_rows(source.name, max(filled, default=0) - len(filled), len(filled))
                if (shown := _with_errors_as_text(content)) != content:
                    mended[part.filename] = shown
        if not mended:
            return source.data
        with zipfile.ZipFile(repacked := io.BytesIO(), "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                copy.writestr(name, mended.get(name) or archive.read(name))
        return repacked.getvalue()


def _with_errors_as_text(sheet: bytes) -> bytes:
    """The reader gives #REF!, and a formula that was never calculated, as empty. That would mean "not ranked"."""
    sheet = sheet.replace(b' t="e"', b' t="str"')
    return _UNCALCULATED.sub(rb'<c \1 t="str"><v>=\2</v></c>', sheet) if b"<f>" in sheet else sheet


def _check_cells(name: str, cells: list[bytes]) -> set[int]:
    """`cells` are such as B7. Returns their rows."""
    joined = b" ".join(cells).upper()
    columns = set(joined.translate(None, string.digits.encode()).split())
    rows = set(map(int, set(joined.translate(None, string.ascii_uppercase.encode()).split())))
    letters = max(columns, key=lambda column: (len(column), column), default=b"")
    width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
    check_range(name, max(rows, default=0), width)
    return rows


def _check_ods(name: str, content: bytes) -> None:
    """In ods one cell can repeat a million times. Empty ones do so in ordinary files, and do not count."""
    rows = columns = widest = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal rows, columns, widest
        if tag == "table:table":
            rows = widest = 0
        elif tag == "table:table-row":
            rows, columns = rows + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            columns += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                widest = max(widest, columns)
                check_range(name, rows, widest)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(content, True)
