"""Parse a cell as a rank or a score, however it is written: '2', '2nd', '第二' or 'x' for never."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from crewmatch.model.arrays import Floats

# What a cell can hold besides a number.
BLANK, BAN, UNREADABLE = math.nan, -math.inf, math.inf
# What Wenjuanxing and Qualtrics write for a question that was skipped.
SKIP_CODES = (-2, -3, -99)

_BLANKS = {
    *("", "-", "--", "–", "—", "——", "/", ".", "n/a", "n.a.", "na", "#n/a", "nan", "none", "null"),
    *("无", "空", "(空)", "(跳过)"),
}
_BANS = {"x", "×", "✗", "✘", "✕", "❌", "never"}
_ENGLISH = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".split()  # noqa: SIM905
_CHINESE_DIGITS = "一二三四五六七八九"
_DECORATED = re.compile(
    r"(?:(?:joint|equal|tied?|t(?![a-z])|choice|rank|pref(?:erence)?|option|no\.?|nr\.?|并列|第|志愿|选择|[#=('])[\s_-]*)*"
    r"(?P<core>[-+−]?\d[\d.,' ]*?|[a-z]+|[一二三四五六七八九十]+)"
    r"(?:\s*(?:st|nd|rd|th|er|ère|e|ème|o|a|°|choice|preference|pick|place|志愿|选择|名|位|分|%|[.)=、]))*"
)
_COMMA_THEN_THREE = re.compile(r"[1-9]\d{0,2},\d{3}")
_LONGEST_WRITTEN = 400  # characters, with any padding
_LONGEST_DECORATED = 40  # characters. 'Joint eleventh preference' is within it


def read_value(text: str) -> float:
    """Return the number in a cell, or BLANK, BAN or UNREADABLE."""
    if text.isascii() and text.replace(".", "", 1).isdigit():
        return float(text)
    return _read_written(text) if len(text) < _LONGEST_WRITTEN else UNREADABLE


@lru_cache(maxsize=10_000)
def _read_written(text: str) -> float:
    """Return the value of a cell that is more than plain digits."""
    text = " ".join(unicodedata.normalize("NFKC", text).lower().split())
    if text in _BLANKS:
        return BLANK
    if text in _BANS:
        return BAN
    if re.fullmatch(r"-?\d(?:[.,]\d+)?e[-+]?\d\d?", text):
        return float(text.replace(",", "."))
    found = _DECORATED.fullmatch(text) if len(text) < _LONGEST_DECORATED else None
    return _parse_number(found["core"]) if found else UNREADABLE


def read_values(texts: Sequence[str]) -> Floats:
    """Parse all of a sheet's texts, treating '1,234' as a decimal only if others have decimal commas."""
    values = np.array([read_value(text) for text in texts])
    commas = [index for index, text in enumerate(texts) if "," in text and math.isfinite(values[index])]
    # 1,234 is a decimal only in a table that has other decimal commas.
    if all(_COMMA_THEN_THREE.fullmatch(texts[index]) for index in commas):
        values[commas] = UNREADABLE
    return values


def _parse_number(text: str) -> float:
    """Parse a number in digits, as an English ordinal or in Chinese. Anything else is UNREADABLE."""
    if text in _ENGLISH:
        return _ENGLISH.index(text) + 1
    if chinese := re.fullmatch(f"(?:([{_CHINESE_DIGITS}])?(十))?([{_CHINESE_DIGITS}])?", text):
        tens, units = (_CHINESE_DIGITS.index(digit) + 1 if digit else 0 for digit in (chinese[1], chinese[3]))
        return (tens or 1) * 10 * bool(chinese[2]) + units
    text = text.replace("−", "-")
    if re.fullmatch(r"[-+]?\d+(?:[.,]\d+)?", text):
        return float(text.replace(",", "."))
    if grouped := re.fullmatch(r"(-?\d{1,3}([ ',.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", text):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    return UNREADABLE
