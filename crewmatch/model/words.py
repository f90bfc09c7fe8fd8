"""Writes the values that go into messages, for the current audience: lists, numbers, places and times."""

from collections.abc import Iterable
from datetime import datetime
from typing import Literal

from babel import Locale, dates, lists, numbers

from crewmatch.languages import LOCALES, audience, tr

_ENGLISH = Locale("en")
_ORDINAL_ENDINGS = {"one": "st", "two": "nd", "few": "rd", "other": "th"}
_TIME_PATTERNS = {
    "en": {"brief": "d MMM, HH:mm", "full": "EEE d MMM y, HH:mm", "day": "d MMMM y"},
    "zh": {"brief": "M月d日 HH:mm", "full": "y年M月d日 EEE HH:mm", "day": "y年M月d日"},
}


def ordinal(number: int) -> str:
    """Write a place in a list, such as '2nd'. Chinese has a bare number, and its sentence supplies the rest."""
    if audience.current().language != "en":
        return str(number)
    return f"{number}{_ORDINAL_ENDINGS[_ENGLISH.ordinal_form(int(number))]}"


def listing(names: Iterable[str], most: int = 8) -> str:
    """Join names as 'A, B and C', or as 'A, B and 12 more' past `most` names."""
    shown = list(names)
    if len(shown) > most:
        shown[most - 1 :] = [tr("{count} more", count=figure(len(shown) - most + 1))]
    return lists.format_list(shown, locale=_locale())


def alternatives(names: Iterable[str]) -> str:
    """Join names as 'A, B or C'."""
    return lists.format_list(list(names), "or", _locale())


def series(texts: Iterable[str]) -> str:
    """Join labels with commas alone, as 'A, B, C'."""
    return ("，" if audience.current().language == "zh" else ", ").join(texts)


def clauses(texts: Iterable[str]) -> str:
    """Join phrases that may hold commas, as 'A; B; C'."""
    return ("；" if audience.current().language == "zh" else "; ").join(texts)


def sentences(texts: Iterable[str]) -> str:
    """Join whole sentences into a paragraph, leaving out empty ones. Chinese has no spaces between them."""
    return ("" if audience.current().language == "zh" else " ").join(filter(None, texts))


def figure(value: float, decimals: int = 3) -> str:
    """Write a number with separators and no trailing zeros. An objective is exact to three decimals."""
    return numbers.format_decimal(round(float(value), decimals), locale=_locale(), decimal_quantization=False)


def fixed(value: float, decimals: int) -> str:
    """Write a number with separators and just so many decimals, so that a column of them lines up."""
    return numbers.format_decimal(float(value), _pattern(decimals), _locale())


def percent(share: float, decimals: int = 0) -> str:
    """Write a share from 0 to 1 as a percentage with so many decimals."""
    return numbers.format_percent(float(share), f"{_pattern(decimals)}%", _locale())


def moment(when: datetime, style: Literal["brief", "full", "day"] = "brief") -> str:
    """Write a time by the audience's clock. Only `brief` lacks the year, and `day` is the date alone."""
    reader = audience.current()
    return dates.format_datetime(when.astimezone(reader.zone), _TIME_PATTERNS[reader.language][style], locale=_locale())


def _pattern(decimals: int) -> str:
    return f"#,##0.{'0' * decimals}" if decimals else "#,##0"


def _locale() -> str:
    return LOCALES[audience.current().language]
