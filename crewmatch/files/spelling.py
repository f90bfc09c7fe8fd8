"""Read staff numbers however they are written, and suggest the known names that a misspelt name may stand for."""

import math
import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache

from crewmatch.files.cells.values import read_value
from crewmatch.languages import tr
from crewmatch.model.names import LONGEST_NAME, key, tidy

# What stands between a name and its details in a form's option, such as 'Cy Oakes - Leeds'.
BEFORE_DETAILS = re.compile(r"-{2,}+|—++| [-–] |[:：(（\[【]|(?<=[\u3400-\u9fff])-")
_CHINESE = re.compile(r"[\u3400-\u9fff]")
_DOMAIN = re.compile(r"@[\w.-]+$")
_TITLES = ("mr", "mrs", "ms", "miss", "mx", "dr", "chief", "steward")
# How alike a slip leaves two names: one wrong sign in two, in three, and in five.
_CHINESE_ALIKE, _SHORT_ALIKE, _LONG_ALIKE = 0.5, 0.66, 0.8
_SHORT_NAME = 4  # letters
_SCIENTIFIC = re.compile(r"(\d)[.,](\d+)[Ee]\+(\d\d?)")
_SHORTENED = 0.85  # 'D. Rao' for 'Dev Rao' is likelier than most slips


def staff_number(text: str) -> str:
    """Return the staff number in a cell: '' for 'n/a' and the like, and 2006 for 2.006E+03."""
    if text.isascii() and text.isdigit():
        return text
    return "" if math.isnan(read_value(text)) or key(text) == "anonymous" else in_plain_digits(tidy(text))


def in_plain_digits(text: str) -> str:
    """Write out a whole number that a spreadsheet gave as 2.006E+03. Any other text is returned as it is.

    So is 2.01E+03, which has lost its last digit.
    """
    found = _SCIENTIFIC.fullmatch(text)
    if not found or len(found[2]) < (places := int(found[3])) or found[2][places:].strip("0"):
        return text
    return found[1] + found[2][:places]


def near_misses(text: str, names: Iterable[str]) -> list[str]:
    """Return the names that are close to `text`, closest first."""
    if len(text) > LONGEST_NAME:
        return []
    bare = _simplified(text)
    scored = [(_similarity(bare, _simplified(name)), name) for name in names]
    return [name for score, name in sorted(scored, key=lambda pair: -pair[0]) if score]


def is_chinese(text: str) -> bool:
    """Whether a text has any Chinese character."""
    return bool(_CHINESE.search(text))


def did_you_mean(text: str, names: Iterable[str]) -> str:
    """Return a sentence that suggests the closest name, or else asks to check the spelling."""
    close = near_misses(text, names)
    return tr("Did you mean '{name}'?", name=close[0]) if close else tr("Check the spelling.")


def normal_forms(name: str) -> list[str]:
    """Return a name's normal form, followed by those of its shortened versions.

    The first is equal for 'Rao, Dev', 'Dév Rao', 'Mr Dev Rao' and dev.rao@example.org, and for 0101 and 101. The
    others are the normal forms of 'D. Rao', 'Dev R.', 'Dev' and 'Rao'.
    """
    written = _simplified(_DOMAIN.sub("", name[:LONGEST_NAME]).replace("_", " ")).split()
    words = [word for word in written if word not in _TITLES] or written
    shortened = [[words[0][0], words[-1]], [words[0], words[-1][0]], words[:1], words[-1:]] if len(words) > 1 else []
    return [" ".join(sorted(parts)) for parts in (words, *shortened)]


@lru_cache(maxsize=50_000)
def _simplified(text: str) -> str:
    """Return a text in lower case, without accents, punctuation and leading zeros."""
    letters = key(text)
    if not letters.isascii():
        letters = "".join(sign for sign in unicodedata.normalize("NFKD", letters) if not unicodedata.combining(sign))
    return re.sub(r"(?<!\d)0+(?=\d)", "", " ".join(re.findall(r"\w+", letters.casefold())))


def _similarity(one: str, other: str) -> float:
    """Score from 0 to 1 how alike two simplified names are. It is 0 if one cannot be a slip for the other."""
    if one == other:
        return float(bool(one))
    # S012 and S013 are simply two ids.
    numbers = re.findall(r"\d+", one), re.findall(r"\d+", other)
    if not one or not other or (all(numbers) and numbers[0] != numbers[1]):
        return 0
    short, long = sorted((one.split(), other.split()), key=lambda parts: (len(parts), len("".join(parts))))
    if all(any(word == part or (len(part) == 1 and word[0] == part) for word in long) for part in short):
        return _SHORTENED if len("".join(short)) > 1 else 0
    matcher = SequenceMatcher(None, one, other)
    least = _similarity_threshold(one, other)
    if matcher.real_quick_ratio() < least or matcher.quick_ratio() < least:
        return 0
    ratio = max(matcher.ratio(), _LONG_ALIKE if sorted(one) == sorted(other) else 0)
    return ratio if ratio >= least else 0


def _similarity_threshold(one: str, other: str) -> float:
    """Return the least similarity that counts as a slip, which is lower for short and Chinese names."""
    if is_chinese(one) and abs(len(one) - len(other)) <= 1:
        return _CHINESE_ALIKE
    return _SHORT_ALIKE if len(one) <= _SHORT_NAME else _LONG_ALIKE
