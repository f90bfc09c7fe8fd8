"""Split delimited text into cells: CSV, TSV and cells pasted from a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from crewmatch.files.cells import unquoted
from crewmatch.files.cells.source import MOST_BYTES, check_range
from crewmatch.files.cells.text_codes import RowBlock, TextCoder, encode_rows
from crewmatch.languages import tr
from crewmatch.model.errors import InputError

_SEPARATORS = "\t;,|，；"
_LINE_END = re.compile(r"\r\n?|\n")
_PART = 100_000  # characters: few enough to stay in the processor's cache

# Overlong cells are refused later, with a message of our own.
csv.field_size_limit(max(csv.field_size_limit(), MOST_BYTES))


def encode_text(text: str, coder: TextCoder) -> Iterator[RowBlock]:
    """Find the text's separator, and split it into blocks of coded cells."""
    declared = re.match(r'"?sep=(.)"?[,;]*(?:\r\n?|\n)', text)
    if declared and declared[1] != '"':
        text = text[declared.end() :]
    text = _without_empty_tail(text)
    height = text.count("\n")
    check_range(coder.file, max(height, text.count("\r")), 0)
    lines = _LINE_END.split(text[:400_000], maxsplit=60)[:60]
    has_title = len(lines) > 3 and not lines[1].strip()
    lines = [line for line in lines[has_title:] if line.strip()]
    separator = declared[1] if declared and declared[1] != '"' else _guess_separator(lines)
    if separator is None:
        # Typed by hand: columns are lined up with spaces, and names have single ones if any.
        gap = r" {2,}" if sum("  " in line.strip() for line in lines) * 2 > len(lines) else r"\s+"
        coder.is_split_at_spaces = gap == r"\s+"
        return encode_rows((re.split(gap, line.strip()) for line in _lines(text)), coder)
    if len(text) > _PART and '"' in text and _quotes_are_needless(text, separator):
        text = text.replace('"', "")
    if '"' in text:
        return encode_rows(_quoted_rows(coder.file, text, separator), coder)
    check_range(coder.file, height, max(min((line.count(separator) for line in lines[:20]), default=0), 2))
    if separator.isascii() and len(text) > _PART:
        return unquoted.encode_chunks(_line_chunks(text), separator, coder)
    return encode_rows((line.split(separator) for line in _lines(text)), coder)


def _quotes_are_needless(text: str, separator: str) -> bool:
    """Whether every quote can simply be removed, which lets the fast path split the text.

    Some programs put every cell in quotes, although none holds a separator, a line break or a quote.
    """
    ends = re.escape(separator) + r"\r\n"
    return bool(re.fullmatch(f'(?:"[^"{ends}]*+"[{ends}]|[^"{ends}]*+[{ends}])*+', text + "\n"))


def _quoted_rows(name: str, text: str, separator: str) -> Iterator[list[str]]:
    """Yield the rows of CSV text that has quotes. Raises if a quote is never closed."""
    # The extra line is swallowed only if a quote is left open.
    reader = csv.reader(io.StringIO(text + "\n\0", newline=""), delimiter=separator, skipinitialspace=True)
    started = 1
    for row in reader:
        if row and row[-1].endswith("\0"):
            if row != ["\0"]:
                raise InputError(
                    tr(
                        '{name}, line {line}: a quote (") is opened and never closed. Remove it.',
                        name=name,
                        line=started,
                    )
                )
            return
        started = reader.line_num + 1
        yield row


def _lines(text: str) -> Iterator[str]:
    """Yield the text's lines, splitting only one chunk at a time."""
    return chain.from_iterable(part.split("\n") for part in _line_chunks(text))


def _line_chunks(text: str) -> Iterator[str]:
    """Yield the text in chunks of whole lines, so that a file past a limit is refused before all of it is split."""
    start = 0
    while found := _LINE_END.search(text, start + _PART):
        end = found.start() - (text[found.start() - 1 : found.end()] == "\r\n")
        yield _with_line_feeds(text[start:end])
        start = found.end()
    yield _with_line_feeds(text[start:])


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _without_empty_tail(text: str) -> str:
    """Drop the lines at the end that hold only separators.

    A spreadsheet may save a million rows of bare separators. The last filled line stays whole.
    """
    end = _LINE_END.search(text, len(text.rstrip(_SEPARATORS + " \r\n")))
    return text[: end.end()] if end else text


def _guess_separator(lines: list[str]) -> str | None:
    """Return the separator that splits the most lines most evenly, or None if none splits any.

    Of equals, the one that comes first.
    """

    # Some exports put a tab beside a number, so that Excel keeps its zeros.
    lines = [
        line.replace("\t,", ",").replace(",\t", ",") if line.count(",") > line.count("\t") else line for line in lines
    ]

    def priority(separator: str) -> tuple[float, int]:
        widths = [len(row) for row in csv.reader(lines, delimiter=separator, skipinitialspace=True) if len(row) > 1]
        if not widths:
            return 0, 0
        even = Counter(widths).most_common(1)[0][1]
        # Nobody types a tab inside a cell.
        bonus = len(widths) * (separator == "\t")
        return len(widths) + even / 2 + bonus, -sum(line.find(separator) % 10**6 for line in lines)

    best = max(_SEPARATORS, key=priority)
    return best if priority(best)[0] else None
