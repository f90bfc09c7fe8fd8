"""Pack several columns of a grid into each cell, and unpack them, for workbooks of very large depots.

A packed cell has a line for each of its columns.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain

import numpy as np

from crewmatch.languages import file_words
from crewmatch.model.depot import MOST_PEOPLE
from crewmatch.model.preferences import BANNED, UNLISTED

# How the corner cell ends. In decimal, as in format 1, the largest depots unpack to more than can be read back.
PACKED, _PACKED_IN_DECIMAL = " (several to a cell, in base 36)", " (several to a cell)"
# With names at their longest this still fits Excel's limit for a cell.
PER_CELL = 200
# A blank is a dash, since a cell of only line breaks would be dropped.
_SIGNS = {UNLISTED: "-", BANNED: "!"}


def packed(texts: Sequence[str]) -> list[str]:
    """Join texts into cells of `PER_CELL` lines each."""
    return ["\n".join(texts[at : at + PER_CELL]) for at in range(0, len(texts), PER_CELL)]


def packed_ranks(said: Sequence[int]) -> list[str]:
    """Pack one person's ranks into cells, in base 36."""
    return packed(list(map(_in_base_36, said)))


def unpacked(rows: Iterator[list[str]]) -> Iterator[list[str]]:
    """Expand a packed sheet's rows to a cell for each column. Any other sheet's rows pass through."""
    header = next(rows)
    endings = *file_words.spellings(PACKED), _PACKED_IN_DECIMAL
    ending = next((ending for ending in endings if header[0].endswith(ending)), None)
    if ending is None:
        return chain([header], rows)
    read = str if ending == _PACKED_IN_DECIMAL else _from_base_36
    return chain(
        [[header[0].removesuffix(ending), *_packed_values(header)]],
        ([row[0], *map(read, _packed_values(row))] for row in rows),
    )


def _packed_values(row: list[str]) -> list[str]:
    """Return the values in a packed row, after its first cell."""
    return "\n".join(row[1:]).split("\n")


@lru_cache(maxsize=MOST_PEOPLE)
def _in_base_36(rank: int) -> str:
    return _SIGNS.get(rank) or np.base_repr(rank, 36)


@lru_cache(maxsize=MOST_PEOPLE)
def _from_base_36(text: str) -> str:
    """Turn a packed rank back into the text that a person would type."""
    if text == _SIGNS[BANNED]:
        return "x"
    return str(int(text, 36)) if text.isascii() and text.isalnum() and len(text) < 8 else text
