"""A file's name and bytes, and the limits on them."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from crewmatch.model.depot import MOST_PAIRS
from crewmatch.model.errors import InputError

FILE_TYPES = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"]
MOST_BYTES = 100 * 2**20


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes = field(repr=False)

    @classmethod
    def open(cls, path: str | PathLike[str]) -> "Source":
        file = Path(path)
        try:
            size = file.stat().st_size
            check_bytes(file.name, size)
            with file.open("rb") as stream:
                return cls(file.name, stream.read(size or MOST_BYTES + 1))  # a pipe has no size
        except OSError as error:
            raise InputError(f"{path} cannot be opened: {error.strerror}. Check the name and folder.") from None


def check_bytes(name: str, size: int, when: str = "") -> None:
    if size > MOST_BYTES:
        raise InputError(f"{name} is past the limit of 100 MB a file{when}. Remove what is not preferences.")


def check_range(name: str, rows: int, columns: int) -> None:
    # A narrow table may have a row for each pair, and a wide one has some room for names and titles.
    if rows * columns > MOST_PAIRS * (4 if columns <= 10 else 1.2):
        raise InputError(
            f"{name} spans {rows:,} rows by {columns:,} columns, past the limit of 10 million chief-steward "
            "pairs. Delete any stray cells far from the table, or split the depot."
        )
