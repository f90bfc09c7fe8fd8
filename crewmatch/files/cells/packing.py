"""Grids too large for a cell for each pair. Each cell then holds several columns, a line each."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain

import numpy as np

from crewmatch.model.depot import MOST_PEOPLE
from crewmatch.model.preferences import BANNED, UNLISTED

# How the corner cell ends. In decimal, as in format 1, the largest depots unpack to more than can be read back.
PACKED, _PACKED_IN_DECIMAL = " (several to a cell, in base 36)", " (several to a cell)"
# With names at their longest this still fits Excel's limit for a cell.
PER_CELL = 200
# A blank is a dash, since a cell of only line breaks would be dropped.
_SIGNS = {UNLISTED: "-", BANNED: "!"}


def packed(texts: Sequence[str]) -> list[str]:
    return ["\n".join(texts[at : at + PER_CELL]) for at in range(0, len(texts), PER_CELL)]


def packed_ranks(said: Sequence[int]) -> list[str]:
    return packed(list(map(_in_base_36, said)))


def unpacked(rows: Iterator[list[str]]) -> Iterator[list[str]]:
    """Any sheet's rows, with a cell for each column."""
    header = next(rows)
    ending = next((ending for ending in (PACKED, _PACKED_IN_DECIMAL) if header[0].endswith(ending)), None)
    if ending is None:
        return chain([header], rows)
    read = _as_typed if ending == PACKED else str
    return chain(
        [[header[0].removesuffix(ending), *_lines(header)]], ([row[0], *map(read, _lines(row))] for row in rows)
    )


def _lines(row: list[str]) -> list[str]:
    return "\n".join(row[1:]).split("\n")


@lru_cache(maxsize=MOST_PEOPLE)
def _in_base_36(rank: int) -> str:
    return _SIGNS.get(rank) or np.base_repr(rank, 36)


@lru_cache(maxsize=MOST_PEOPLE)
def _as_typed(text: str) -> str:
    if text == _SIGNS[BANNED]:
        return "x"
    return str(int(text, 36)) if text.isascii() and text.isalnum() and len(text) < 8 else text
