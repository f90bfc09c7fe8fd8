"""Normalising names, so that two spellings of the same name compare equal."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

LONGEST_NAME = 150  # characters: far past any real name with its staff number or address

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff]")
_WHOLE = re.compile(r"(\d+)\.0+")
_GAP_IN_CHINESE = re.compile(r"(?<=[\u3400-\u9fff]) (?=[\u3400-\u9fff])")
_LOOKALIKES = str.maketrans("’‘`´‐‑–—•・", "''''----··")


def tidy(text: str) -> str:
    """Clean a name for showing: single spaces, nothing invisible, and 1.0 as 1."""
    is_plain = text.isascii() and text.isprintable()
    text = " ".join((text if is_plain else unicodedata.normalize("NFC", _INVISIBLE.sub("", text))).split())
    whole = _WHOLE.fullmatch(text) if text.endswith("0") else None
    return whole[1] if whole else text


@lru_cache(maxsize=100_000)
def key(text: str) -> str:
    """Return the form in which names are compared, which ignores case, width and look-alike punctuation.

    No two people on one side may have the same key.
    """
    if text.isascii():  # most texts are, and need none of the rest
        return tidy(text.replace("`", "'")).lower()
    plain = tidy(unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)))
    return _GAP_IN_CHINESE.sub("", plain).lower()


def loose_key(text: str) -> str:
    """Return a `key` that also ignores spaces, so that "Jo Ann" equals "Joann"."""
    return key(text).casefold().replace(" ", "")


class Directory:
    """A list of names in which to look one up in spite of case, spacing and Unicode form. It never guesses."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names: list[str] = []
        self._exact: dict[str, int] = {}
        self._loose: dict[str, int | None] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> int:
        """Return the index of a name, appending it if it is new."""
        index = self._exact.setdefault(key(name), len(self.names))
        if index == len(self.names):
            self.names.append(tidy(name))
            # "Jo Ann" and "Joann" may both work here, and then only the exact spelling finds either.
            loose = loose_key(name)
            self._loose[loose] = None if loose in self._loose else index
        return index

    def find(self, text: str) -> int | None:
        """Return the index of a name, or None if it is unknown or could be two people."""
        index = self._exact.get(key(text))
        return self._loose.get(loose_key(text)) if index is None else index

    def __contains__(self, text: str) -> bool:
        return self.find(text) is not None


def display_width(text: str) -> int:
    """Return how many letters wide a text is. A Chinese character is as wide as two."""
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
