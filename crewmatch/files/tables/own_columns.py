"""Read the depot's own columns of a staff list: ticks that are skills, and dates however they are written."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache

from crewmatch.files.cells.dates import MONTHS, has_date, read_time
from crewmatch.files.keywords import is_no, is_tick, is_yes
from crewmatch.model.names import key

_YEAR = r"(?P<year>(?:19|20)\d\d)"
_MONTH = r"(?P<month>0?[1-9]|1[012])"
_YEAR_AND_MONTH = (
    re.compile(rf"{_YEAR} ?[-/.年] ?{_MONTH}月?"),
    re.compile(rf"{_MONTH}[-/]{_YEAR}"),
    re.compile(rf"(?P<month>{'|'.join(MONTHS)})[a-z]*[.,]?[- ](?P<year>\d\d|\d{{4}})"),
    re.compile(rf"{_YEAR}(?P<month>0[1-9]|1[012])"),
)
# A date as a workbook gives it, and on a day that every month has.
_STANDARD = re.compile(r"((?:19|20)\d\d-(?:0[1-9]|1[012])-(?:0[1-9]|1\d|2[0-8]))(?: 00:00:00)?")
_RUN_TOGETHER = re.compile(rf"{_YEAR}(\d\d)(\d\d)")
_DATE_HEADER = re.compile(r"date|start|join|hire|since|birth|dob|时间|日期|年月")
_EXCEL_EPOCH = date(1899, 12, 30)
_CENTURY = 100
_CELLS_TO_JUDGE_BY = 200


def is_column_of_ticks(header: str, texts: Sequence[str]) -> bool:
    """Whether a column says who has something, with at least one tick. Only 1s could be a number.

    A word such as 'Expired' may stand among plain ticks, if most cells are marks.
    """
    marks, others = set(map(key, texts)), neither_yes_nor_no(texts)
    has_plain_tick = any(is_yes(mark) and not mark.isdigit() for mark in marks)
    is_marks = not others or (has_plain_tick and 2 * sum(text in others for text in texts) < len(texts))
    return bool(header) and is_marks and bool(ticks_among(texts)) and not all(map(str.isdigit, marks))


def neither_yes_nor_no(texts: Sequence[str]) -> set[str]:
    """Return the texts of a column of ticks that are no mark."""
    return {text for text in set(texts) if not (is_yes(key(text)) or is_cross(key(text)))}


def is_cross(text: str) -> bool:
    """Whether a cell in a column of ticks can mean no."""
    return is_no(text) or key(text) in ("x", "×", "✗", "✘", "/", "—")


def ticks_among(texts: Sequence[str]) -> set[str]:
    """Return the texts of a column that mean yes. An x does so only where nothing else does."""
    return set(filter(is_yes, set(texts))) or set(filter(is_tick, set(texts)))


def is_column_of_dates(header: str, texts: Sequence[str]) -> bool:
    """Whether most of a column's cells are dates. Bare digits such as 201909 need a header that says so."""
    texts = texts[:_CELLS_TO_JUDGE_BY]
    says_so = bool(_DATE_HEADER.search(key(header)))
    dated = [text for text in texts if (says_so or not text.isdigit()) and (_read(text, True) or _read(text, False))]
    return 2 * len(dated) > len(texts)


def standard_dates(texts: Sequence[str], day_first: bool | None = None) -> dict[str, str]:
    """Map a column's dates to the form 2019-09-30, or 2019-09, in which criteria can compare them.

    Unless `day_first` says, a day past the 12th in any cell settles the order of day and month. A date that could
    still be either of two is given as both, so that only a criterion that needs it has to ask.
    """
    texts = list(dict.fromkeys(texts))
    readings = {way: {text: _read(text, way) for text in texts} for way in (True, False)}
    counts = {way: sum(map(bool, found.values())) for way, found in readings.items()}
    ways = [way for way in readings if counts[way] == max(counts.values())] if day_first is None else [day_first]
    dates = {text: " or ".join(dict.fromkeys(readings[way][text] for way in ways)) for text in texts}
    # As a number in a spreadsheet, October's 2019.10 loses its zero.
    months = {found[1] for text in texts if (found := re.fullmatch(r"\d{4}\.(\d\d?)", text))}
    for text in (text for text in dates if re.fullmatch(r"\d{4}\.1", text) and "10" not in months):
        is_padded = any(month[0] == "0" for month in months)
        dates[text] = f"{text[:4]}-10" if is_padded else f"{text[:4]}-01 or {text[:4]}-10"
    for text in texts:
        if re.fullmatch(r"[1-4]\d{4}", text):  # a date that lost its format
            dates[text] = str(_EXCEL_EPOCH + timedelta(int(text)))
        elif re.fullmatch(_YEAR + "年?", text):
            dates[text] = f"{text[:4]}-01"
    return {text: standard for text, standard in dates.items() if re.match(r"\d", standard) and standard[-1] != " "}


@lru_cache(maxsize=50_000)  # each date is read both ways round, to recognise its column and again to rewrite it
def _read(text: str, day_first: bool) -> str:
    """Return a cell's date in the standard form, or '' if it holds none, or other words too."""
    if found := _STANDARD.fullmatch(text):
        return found[1]
    text = key(text[:80])
    if found := next(filter(None, (pattern.fullmatch(text) for pattern in _YEAR_AND_MONTH)), None):
        month = MONTHS.index(found["month"]) + 1 if found["month"] in MONTHS else int(found["month"])
        return f"{_full_year(int(found['year']))}-{month:02}"
    if found := _RUN_TOGETHER.fullmatch(text):
        text = "-".join(found.groups())
    is_only_a_date = has_date(text) and len(re.findall(r"[^\W\d_年月日号]{3,}", text)) <= 2 and len(text) < 32
    time = read_time(text, day_first) if is_only_a_date and not re.search(r"\d{4}.*\d{4}", text) else None
    if time is None or not re.fullmatch(_YEAR, str(time.year)):
        return ""
    year = time.year if str(time.year) in text else _full_year(time.year % _CENTURY)
    return f"{year}-{time:%m-%d}"


def _full_year(year: int) -> int:
    """Return the year that two digits stand for, which in a staff list is at most ten years ahead."""
    latest = date.today().year + 10
    return year if year >= _CENTURY else latest - (latest - year) % _CENTURY
