"""An input file's name and bytes, and the limits on its size."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import MOST_PAIRS, MOST_PEOPLE
from crewmatch.model.errors import InputError

FILE_TYPES = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"]
MOST_BYTES = 100 * 2**20
# A row for each pair, or a column for each person, with room for titles and a survey's own columns.
MOST_ROWS, MOST_COLUMNS = MOST_PAIRS + 1_000, MOST_PEOPLE + 1_000
# One cell may hold a whole ranking.
LONGEST_CELL = 1_000_000
# Each distinct text is looked at on its own. This is several for each person in the largest depot.
MOST_TEXTS = 500_000
# Beyond those of a double-spaced table.
MOST_EMPTY_ROWS = 100_000
# A narrow table may have a row for each pair, and a wide one has some room for names and titles.
_NARROW, _MOST_CELLS_IF_NARROW, _MOST_CELLS = 10, 4 * MOST_PAIRS, 1.2 * MOST_PAIRS


@dataclass(frozen=True)
class Source:
    """An input file's name and bytes."""

    name: str
    data: bytes = field(repr=False)

    @classmethod
    def open(cls, path: str | PathLike[str]) -> "Source":
        """Read a file from disk. Raises if it cannot be opened or is too large."""
        file = Path(path)
        try:
            size = file.stat().st_size
            check_bytes(file.name, size)
            with file.open("rb") as stream:
                return cls(file.name, stream.read(size or MOST_BYTES + 1))  # a pipe has no size
        except OSError as error:
            raise InputError(
                tr("{path} cannot be opened: {reason}. Check the name and folder.", path=path, reason=error.strerror)
            ) from None


def check_bytes(name: str, size: int) -> None:
    """Raise if a file has more bytes than the limit."""
    if size > MOST_BYTES:
        raise InputError(tr("{name} is past the limit of 100 MB a file. Remove what is not preferences.", name=name))


def check_unpacked_bytes(name: str, size: int) -> None:
    """Raise if a zipped workbook's parts have more bytes than the limit."""
    if size > MOST_BYTES:
        raise InputError(
            tr("{name} is past the limit of 100 MB a file once unpacked. Remove what is not preferences.", name=name)
        )


def check_range(name: str, rows: int, columns: int) -> None:
    """Raise if a sheet has more rows, columns or cells than the limits."""
    most_rows = MOST_COLUMNS if columns == 1 else MOST_ROWS  # one column can only be a row for each person
    if rows > most_rows:
        raise InputError(
            tr(
                "{name} has {rows} rows, past the limit of {most}. Check that it is the right file.",
                name=name,
                rows=words.figure(rows),
                most=words.figure(most_rows),
            )
        )
    if columns > MOST_COLUMNS:
        raise InputError(
            tr(
                "{name} has {columns} columns, past the limit of {most}. Check that it is the right file.",
                name=name,
                columns=words.figure(columns),
                most=words.figure(MOST_COLUMNS),
            )
        )
    if rows * columns > (_MOST_CELLS_IF_NARROW if columns <= _NARROW else _MOST_CELLS):
        raise InputError(
            tr(
                "{name} spans {rows} rows by {columns} columns, past the limit of 10 million chief-steward "
                "pairs. Delete any stray cells far from the table, or split the depot.",
                name=name,
                rows=words.figure(rows),
                columns=words.figure(columns),
            )
        )


def check_empty_rows(name: str, empty: int, filled: int) -> None:
    """Raise if a sheet has far more empty rows than filled ones."""
    if empty > MOST_EMPTY_ROWS + 2 * filled:
        raise InputError(
            tr(
                "{name} is past the limit of {most} empty rows. Delete them, and any stray cells below them.",
                name=name,
                most=words.figure(MOST_EMPTY_ROWS),
            )
        )
