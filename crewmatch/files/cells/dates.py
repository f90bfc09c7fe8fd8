"""Parse dates and times in the forms that surveys write them."""

import re
from datetime import datetime

_LONGEST = 80  # characters that are searched, enough for a weekday before the date and a time zone after it
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_IN_DIGITS = re.compile(r"(\d{1,4})[-/.年](\d\d?)[-/.月](\d{1,4})")
_IN_WORDS = (
    re.compile(rf"\b{_MONTH} {_DAY},? (?P<year>\d{{4}})\b"),
    re.compile(rf"\b{_DAY}[- ]{_MONTH}[-, ]{{1,2}}(?P<year>\d{{4}}|\d\d)\b"),
)
_CLOCK = re.compile(r"\D{1,6}(\d\d?)[:.](\d\d)(?:[:.](\d\d))?")
_HALF_OF_DAY = re.compile(r"(?<![a-z])(?P<morning>a\.?m\b|上午)|(?<![a-z])p\.?m\b|下午")


def has_date(text: str) -> bool:
    """Whether a text has something shaped like a date near its start."""
    return _find_date(text[:_LONGEST].lower(), day_first=False) is not None


def read_time(text: str, day_first: bool) -> datetime | None:
    """Parse a date and time, or return None.

    `day_first` says whether 3/2/2026 is in February. A date alone is its midnight, and zones are passed over.
    """
    text = text[:_LONGEST].lower()
    found = _find_date(text, day_first)
    if found is None:
        return None
    year, month, day, rest = found
    try:
        return datetime(year if year > 99 else 2000 + year, month, day, *_time_of_day(rest))
    except ValueError:
        return None


def _find_date(text: str, day_first: bool) -> tuple[int, int, int, str] | None:
    """Return the year, month and day in a text, and the text after them."""
    if found := _IN_DIGITS.search(text):
        first, second, third = map(int, found.groups())
        rest = text[found.end() :]
        if len(found[1]) == len("2026"):
            return first, second, third, rest
        return (third, second, first, rest) if day_first else (third, first, second, rest)
    if found := _IN_WORDS[0].search(text) or _IN_WORDS[1].search(text):
        return int(found["year"]), MONTHS.index(found["month"]) + 1, int(found["day"]), text[found.end() :]
    return None


def _time_of_day(text: str) -> tuple[int, int, int]:
    """Return the hour, minute and second at the start of a text, or midnight."""
    found = _CLOCK.match(text)
    if not found:
        return 0, 0, 0
    hour, minute, second = (int(part or 0) for part in found.groups())
    if half := _HALF_OF_DAY.search(text):
        hour = hour % 12 + (0 if half["morning"] else 12)
    return hour, minute, second
