"""Split large CSV text that has no quotes into codes quickly, without making a string of each cell.

A large table has millions of cells but only thousands of texts. So cells are looked up as bytes, all at once, among
those met before, and only the rest go to the `TextCoder`. The bytes are compared in full, so a clash costs only time.
"""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from crewmatch.files.cells.source import check_range
from crewmatch.files.cells.text_codes import RowBlock, TextCoder
from crewmatch.model.arrays import Ints

_WORD = 8  # bytes
_MOST_WORDS = 5  # which hold nearly any name or address
_SLOT_BITS = 18  # of a few thousand texts, about one in a hundred then shares a slot
_SPREAD = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing
_FIRST_BYTES = np.array([256**count - 1 for count in range(_WORD + 1)], dtype=np.uint64)
_NEWLINE = ord("\n")


def encode_chunks(parts: Iterable[str], separator: str, coder: TextCoder) -> Iterator[RowBlock]:
    """Turn chunks of text into blocks of codes.

    Each chunk is whole lines with line feeds between them, and has no NUL. The separator is ASCII.
    """
    # An unused slot is all zeros, which is right for the empty cell.
    met_words = np.zeros((_MOST_WORDS, 2**_SLOT_BITS), dtype=np.uint64)
    met_codes, met_sizes = np.zeros((2, 2**_SLOT_BITS), dtype=np.int32)
    for part in parts:
        data = part.encode() + b"\n" + bytes(_WORD * _MOST_WORDS)
        lengths, starts, sizes = _cell_spans(data, separator, coder.file)
        words = _as_64_bit_words(data, starts, sizes)
        slots = _hash_slots(words)
        codes = met_codes[slots]
        is_new = (met_sizes[slots] != sizes) | (sizes > _WORD * _MOST_WORDS)
        for met, word in zip(met_words, words, strict=False):
            is_new |= met[slots] != word
        new = np.flatnonzero(is_new)
        spans = zip(starts[new].tolist(), (starts[new] + sizes[new]).tolist(), strict=True)
        codes[new] = coder.codes([data[start:stop].decode() for start, stop in spans])
        # One cell for each slot, so that its bytes and its code belong together.
        taken, first = np.unique(slots[new], return_index=True)
        met_codes[taken], met_sizes[taken] = codes[new[first]], sizes[new[first]]
        met_words[: len(words), taken] = [word[new[first]] for word in words]
        yield RowBlock(lengths, codes)


def _cell_spans(data: bytes, separator: str, file: str) -> tuple[Ints, Ints, Ints]:
    """Return each row's number of cells, and each cell's offset and size in bytes.

    An empty row has no cells.
    """
    signs = np.frombuffer(data, dtype=np.uint8)
    ends = np.flatnonzero((signs == ord(separator)) | (signs == _NEWLINE))
    lasts = np.flatnonzero(signs[ends] == _NEWLINE)
    lengths = np.diff(lasts, prepend=-1)
    is_filled = np.diff(ends[lasts], prepend=-1) > lengths
    check_range(file, 1, int(lengths[is_filled].max(initial=0)))
    starts = np.append(0, ends[:-1] + 1)
    kept = slice(None) if is_filled.all() else is_filled.repeat(lengths)
    return lengths * is_filled, starts[kept], (ends - starts)[kept]


def _as_64_bit_words(data: bytes, starts: Ints, sizes: Ints) -> list[NDArray[np.uint64]]:
    """Return each cell's first eight bytes as a number, then its next eight, and so on, with zeros past its end."""
    from_each_byte: NDArray[np.uint64] = np.ndarray(len(data) - _WORD + 1, "<u8", data, strides=(1,))
    return [
        from_each_byte[at:][starts] & _FIRST_BYTES.take(sizes - at, mode="clip")
        for at in range(0, min(sizes.max(initial=1), _WORD * _MOST_WORDS), _WORD)
    ]


def _hash_slots(words: list[NDArray[np.uint64]]) -> Ints:
    """Hash each cell's words to a slot in the table of cells met before.

    Mixed from the last word back, so that zeros at the end make no difference.
    """
    mixed = words[-1] * _SPREAD
    for word in reversed(words[:-1]):
        mixed = (mixed ^ word) * _SPREAD
    return (mixed >> np.uint64(64 - _SLOT_BITS)).astype(np.intp)
