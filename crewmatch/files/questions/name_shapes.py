"""Whether a text looks like the name of a person in this depot."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from crewmatch.files.questions import vocabulary
from crewmatch.model.names import key

_CHINESE = re.compile(r"[\u3400-\u9fff]+")
_DOUBLE_SURNAME = re.compile("欧阳|司马|上官|诸葛|东方|皇甫|尉迟|公孙|慕容|司徒|令狐|夏侯")
_MOST_WORDS = 6


@dataclass(frozen=True)
class Shape:
    """What the names that are sure have in common."""

    fewest_words: int
    most_words: int
    longest: int
    kinds: frozenset[str]
    is_capitalised: bool

    @classmethod
    def of(cls, names: Sequence[str]) -> "Shape":
        counts = [len(name.split()) for name in names]
        kinds = frozenset(map(_kind, names))
        return cls(min(counts), max(counts), max(map(len, names)), kinds, all(map(_is_capitalised, names)))

    def fits(self, name: str) -> bool:
        kind, count = _kind(name), len(name.split())
        if kind == "chinese":
            return len(name) <= max(self.longest * (self.kinds == {kind}), 3) + bool(_DOUBLE_SURNAME.match(name))
        if kind not in self.kinds:
            return kind == "words" and 2 <= count <= 3 and _is_capitalised(name)
        is_as_long = min(self.fewest_words, 2) <= count <= self.most_words + 2
        return kind != "words" or (is_as_long and (_is_capitalised(name) or not self.is_capitalised))


def is_wording(name: str) -> bool:
    """A header or a remark, whatever names look like here."""
    text = key(name)
    is_remark = vocabulary.NOT_A_NAME.search(text) or text.count(" ") >= _MOST_WORDS
    return "@" not in text and bool(is_remark or vocabulary.HEADER_WORD.fullmatch(text))


def _kind(name: str) -> str:
    if name.isdigit() or "@" in name:
        return "number" if name.isdigit() else "address"
    return "chinese" if _CHINESE.fullmatch(name) else "words"


def _is_capitalised(name: str) -> bool:
    """At both ends, as in 'Jo van Dijk'."""
    parts = name.split() or [""]
    return not (parts[0][:1].islower() or parts[-1].islower())
