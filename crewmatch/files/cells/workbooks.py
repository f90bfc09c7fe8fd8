"""Read the rows of xlsx, xls and ods workbooks, after checking them against the size limits."""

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

from crewmatch.files.cells import packing
from crewmatch.files.cells.markup import MergedCells
from crewmatch.files.cells.source import Source, check_empty_rows, check_range, check_unpacked_bytes
from crewmatch.files.cells.struck import Struck, column_number, struck_in
from crewmatch.languages import tr
from crewmatch.model.errors import InputError

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s(?>[^<>]*?\br=[\"']([A-Za-z]{1,7}\d{1,10})[\"'])[^<>]*+(?<!/)>")
_UNCALCULATED = re.compile(rb'<c (r="\w+")(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')
_CLAIMED_END = re.compile(rb"<(?:\w+:)?dimension\s+ref=[\"'][^:\"']*:([A-Za-z]{1,7}\d{1,10})")
_BAD_ARCHIVE = (
    zipfile.BadZipFile,
    EOFError,  # cut short
    zlib.error,
    OSError,  # bad bzip2 data. The archive is in memory, so no disk is involved
    RuntimeError,  # a password, or an unknown compression
    ValueError,  # an offset before the start, or a name that cannot be decoded
)
_READER_SCRIPT = Path(__file__).with_name("workbook_process.py")
_READER_STARTED = b"started"  # the script's first line
_READER_SECONDS = 120  # so that a reader that hangs ends with a message


def is_workbook(source: Source) -> bool:
    """Whether a file starts like a zip archive or an old Excel file, whatever it is called."""
    return source.data.startswith((_ZIP, _OLD_EXCEL))


def sheets(source: Source) -> Iterator[tuple[str, bool, Iterator[list[str]], MergedCells, Struck]]:
    """Yield the title, whether it is hidden, the rows, and the merged and struck cells of each filled sheet."""
    parts = _unzip(source) if source.data.startswith(_ZIP) else []
    lines = _run_reader(source.name, _checked_archive(source, parts))
    struck = struck_in(dict(parts))
    for line in lines:
        about = json.loads(line)
        own = [next(lines) for _ in range(about["lines"])]
        rows = packing.unpacked(chain.from_iterable(map(json.loads, own)))
        merged = {(top, left): tuple(end) for (top, left), end in about["merged"]}
        yield about["title"], about["hidden"], rows, merged, struck.get(about["title"], Struck())


def _run_reader(name: str, data: bytes) -> Iterator[bytes]:
    """Run the workbook reader in a child process, and return its lines of JSON.

    Its first line says that it has started. Only a failure after that line is blamed on the workbook.
    """
    command = [sys.executable, "-P", str(_READER_SCRIPT)]
    try:
        reader = subprocess.run(command, input=data, capture_output=True, timeout=_READER_SECONDS, check=False)
    except OSError as error:
        raise _reader_did_not_start(name, error.strerror or str(error)) from None
    except subprocess.TimeoutExpired:
        raise InputError(
            tr(
                "{name} was still being read after {seconds} seconds. Try again when the computer is less "
                "busy, or save each sheet as CSV UTF-8.",
                name=name,
                seconds=_READER_SECONDS,
            )
        ) from None
    lines = io.BytesIO(reader.stdout)
    if lines.readline().strip() != _READER_STARTED:
        complaints = reader.stderr.decode(errors="replace").strip().splitlines()
        raise _reader_did_not_start(
            name, complaints[-1] if complaints else tr("exit code {code}", code=reader.returncode)
        )
    if reader.returncode:
        raise _damaged(name)
    return lines


def _reader_did_not_start(name: str, cause: str) -> InputError:
    """Make the error for a fault in the installation rather than in the workbook."""
    return InputError(
        tr(
            "{name} was not read, because CrewMatch's workbook reader could not start on this computer "
            "({cause}). Install CrewMatch again, or save each sheet as CSV UTF-8.",
            name=name,
            cause=cause,
        )
    )


def _damaged(name: str) -> InputError:
    """Make the error for a workbook that is damaged or has a password."""
    return InputError(
        tr(
            "{name} cannot be opened as a workbook: it is damaged, or has a password. Open it in Excel "
            "and save it again as xlsx, with no password.",
            name=name,
        )
    )


def _checked_archive(source: Source, parts: list[tuple[str, bytes]]) -> bytes:
    """Check a zipped workbook against the size limits, and return it with its error cells turned into text.

    A workbook may be small only until it is unpacked, or laid out cell by cell.
    """
    mended = {}
    for filename, content in parts:
        if filename == "content.xml":
            _check_ods(source.name, content)
        elif b"sheetData" in content[:100_000]:
            _check_addresses(source.name, _CLAIMED_END.findall(content[:100_000]))
            filled = _check_addresses(source.name, _FILLED_CELL.findall(content))
            check_empty_rows(source.name, max(filled, default=0) - len(filled), len(filled))
            if (shown := _with_errors_as_text(content)) != content:
                mended[filename] = shown
    if not mended:
        return source.data
    with zipfile.ZipFile(repacked := io.BytesIO(), "w") as copy:
        for filename, content in (dict(parts) | mended).items():
            copy.writestr(zipfile.ZipInfo(filename), content)
    return repacked.getvalue()


def _unzip(source: Source) -> list[tuple[str, bytes]]:
    """Return the name and content of each file in a zipped workbook."""
    parts = []
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            check_unpacked_bytes(source.name, sum(part.file_size for part in archive.infolist()))
            for part in archive.infolist():
                # Reading stops at the declared size, and then fails its checksum if that was false.
                with archive.open(part) as stream:
                    parts.append((part.filename, stream.read(part.file_size + 1)))
    except InputError:
        raise
    except _BAD_ARCHIVE:
        raise _damaged(source.name) from None
    return parts


def _with_errors_as_text(sheet: bytes) -> bytes:
    """Rewrite a sheet's XML so that errors and uncalculated formulas are read as text.

    The reader gives #REF!, and a formula that was never calculated, as empty. That would mean "not ranked".
    """
    sheet = sheet.replace(b' t="e"', b' t="str"')
    return _UNCALCULATED.sub(rb'<c \1 t="str"><v>=\2</v></c>', sheet) if b"<f>" in sheet else sheet


def _check_addresses(name: str, cells: list[bytes]) -> set[int]:
    """Check cell addresses such as B7 against the size limits, and return their row numbers."""
    joined = b" ".join(cells).upper()
    columns = set(joined.translate(None, string.digits.encode()).split())
    rows = set(map(int, set(joined.translate(None, string.ascii_uppercase.encode()).split())))
    letters = max(columns, key=lambda column: (len(column), column), default=b"")
    check_range(name, max(rows, default=0), column_number(letters))
    return rows


def _check_ods(name: str, content: bytes) -> None:
    """Check an ods file's filled cells against the size limits.

    In ods one cell can repeat a million times. Empty ones do so in ordinary files, and do not count.
    """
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
    try:
        parser.Parse(content, True)
    except InputError:
        raise
    except (expat.ExpatError, LookupError, ValueError):  # bad XML, an unknown encoding, a count that is no number
        raise _damaged(name) from None
