"""Reading the staff list's cells as numbers, dates, labels and ticks."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

import numpy as np

from crewmatch.languages import tr
from crewmatch.model.arrays import Floats, Mask
from crewmatch.model.names import key, tidy

SKILLS = "Skills"  # criteria are stored with this title in any language

_EMPTY = ("", "-", "–", "—", "n/a", "无")
_YES = ("yes", "y", "true", "x", "1", "✓", "✔", "√", "是")
# A comma before exactly three digits could be either kind of separator, so it is no number.
NUMBER = r"[-+]?\d{1,12}(?:\.\d{1,20}|,(?!\d{3}(?!\d))\d{1,20})?"
RANGE_SIGN = r"(?:-|–|—|~|\.\.|to|至|到)"  # between the ends of a range
_CELL = re.compile(rf"({NUMBER}(?:e[-+]?0?\d)?) ?%?")
_DATE = re.compile(r"((?:19|20)\d\d)-(\d\d)(?:-(\d\d))?")
_DAYS_IN_A_YEAR = 365.2425


def shown_title(title: str) -> str:
    """Return a column's title for the reader. Only that of the skills is ours to translate."""
    return tr("Skills") if title == SKILLS else title


@lru_cache(maxsize=10_000)
def number_in(text: str) -> float | None:
    """Parse a cell as a number. Return NaN for an empty cell, and None for one that is not a number.

    A date written 2019-09-30 or 2019-09 is its year with a fraction, so that later is higher.
    """
    text = unicodedata.normalize("NFKC", text[:50]).strip().lower().replace("−", "-")
    if text in _EMPTY:
        return np.nan
    if dated := _DATE.fullmatch(text):
        try:
            return 1 + (date(*(int(part or 1) for part in dated.groups())).toordinal() - 1) / _DAYS_IN_A_YEAR
        except ValueError:
            return None
    found = _CELL.fullmatch(text)
    return float(found[1].replace(",", ".")) if found else None


def numbers_in(cells: Sequence[str]) -> Floats:
    """Parse cells into an array of numbers, with NaN where a cell has none."""
    return np.array([number_in(text) for text in cells], dtype=float)


def are_dates(cells: Sequence[str]) -> bool:
    """Whether a column holds dates, of which lower means earlier."""
    return any(_DATE.match(text) for text in cells)


def parts_of(text: str) -> list[str]:
    """Split a cell that lists several things at its commas and semicolons."""
    return [tidy(part) for part in re.split("[;；,，、]", text) if key(part)]


def holding(cells: Sequence[str], label: str) -> Mask:
    """Mark the cells that are `label`, or list it among several things."""
    wanted = key(label)
    return np.array([wanted in (key(text), *map(key, parts_of(text))) for text in cells], dtype=bool)


def ticked(cells: Sequence[str]) -> Mask:
    """Mark the cells that say yes, such as 'y', 'x' or a tick."""
    return np.array([key(text) in _YES for text in cells], dtype=bool)
