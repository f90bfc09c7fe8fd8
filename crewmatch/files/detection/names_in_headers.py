"""Find people's names in headers such as 'Eva', 'Your ranking [Eva]' or 'How do you rate Eva?'."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from crewmatch.files import keywords
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.name_lists import name_in_option
from crewmatch.files.spelling import is_chinese

_MOST_EXAMINED = 100  # headers that are taken apart to find the wording around the names
_MOST_WORDINGS = 12
_BEFORE_SUFFIX = re.compile(r" [-–] |—|[:：_]| ?[(（\[【]")
_QUESTION_NUMBER = re.compile(r"[Qq]?\d{1,4} ?[.、)] ?")
_DIGITS = re.compile(r"\d+")
_SHORTEST_WORDING = 4  # characters around a name. Fewer are shared by chance


class HeaderParts(NamedTuple):
    """A header split into a name and the text before and after it."""

    before: str
    name: str
    after: str

    @property
    def question(self) -> tuple[str, str]:
        """The wording, apart from the numbers that a survey gives its rows."""
        return (_DIGITS.sub("#", self.before), self.after) if self.before else ("", self.after)


def find_names_in_headers(texts: list[str], columns: list[int], known: KnownPeople) -> dict[int, HeaderParts]:
    """Return the columns whose header names a known person, each with its header split around the name."""
    columns = [at for at in columns if texts[at]]
    is_bare = known.contains_each([texts[at] for at in columns])
    found = {at: HeaderParts("", texts[at], "") for at, is_so in zip(columns, is_bare, strict=True) if is_so}
    rest = [at for at in columns if at not in found and not texts[at].isdigit()]
    examined = {*rest[: _MOST_EXAMINED // 2], *rest[:: 1 + 2 * len(rest) // _MOST_EXAMINED]}
    worded = _split_around_known_names(texts, sorted(examined), known)
    if worded:
        cut = split_like_examples(texts, [at for at in rest if at not in worded], list(worded.values()))
        is_known = known.contains_each([each.name for each in cut.values()])
        worded |= {at: each for (at, each), is_so in zip(cut.items(), is_known, strict=True) if is_so}
        worded |= _split_around_known_names(texts, [at for at in rest if at not in cut and at not in examined], known)
    return dict(sorted((found | worded).items()))


def split_like_examples(texts: list[str], columns: list[int], examples: list[HeaderParts]) -> dict[int, HeaderParts]:
    """Split the headers that are worded like one of the examples, whomever they name.

    The longest wording wins.
    """
    wordings = dict.fromkeys(each.question for each in examples if each.before or each.after)
    patterns = [
        re.compile(f"({re.escape(before).replace(re.escape('#'), '[#0-9]++')})(.+)({re.escape(after)})", re.DOTALL)
        for before, after in sorted(list(wordings)[:_MOST_WORDINGS], key=lambda pair: -len("".join(pair)))
    ]
    cuts = ((at, next(filter(None, (pattern.fullmatch(texts[at]) for pattern in patterns)), None)) for at in columns)
    return {at: HeaderParts(*cut.groups()) for at, cut in cuts if cut}


def _split_around_known_names(texts: list[str], columns: list[int], known: KnownPeople) -> dict[int, HeaderParts]:
    """For each of these headers, return the first split that yields a known name."""
    ways = [(at, way) for at in columns for way in _possible_splits(texts[at], _neighbours(texts, at))]
    found: dict[int, HeaderParts] = {}
    for (at, way), is_known in zip(ways, known.contains_each([way.name for _, way in ways]), strict=True):
        if is_known:
            found.setdefault(at, way)
    return found


def _neighbours(texts: list[str], at: int) -> tuple[str, ...]:
    """Return the two headers on either side of one."""
    return *texts[max(at - 2, 0) : at], *texts[at + 1 : at + 3]


@lru_cache(maxsize=10_000)  # each header is tried against several sets of people
def _possible_splits(text: str, neighbours: tuple[str, ...]) -> list[HeaderParts]:
    """Return each way in which a header might be split around a name."""
    ways = []
    for stem, name in list(keywords.question_name_splits(text))[1:]:
        start = text.find(name, len(stem))
        # In "8:00:12" or "Never with (1)", the number is nobody's id.
        if not (name.isdigit() and (stem[-2:-1].isdigit() or keywords.asks_for_bans(stem))):
            for part in filter(name.startswith, (name, name_in_option(name, ()) or name)):
                ways.append(HeaderParts(text[:start], part, text[start + len(part) :]))
    cuts = [(0, found.start()) for found in [_BEFORE_SUFFIX.search(text)] if found]
    cuts += [(found.end(), len(text)) for found in [_QUESTION_NUMBER.match(text)] if found]
    cuts += [cut for other in neighbours for cut in _differing_spans(text, other)]
    for start, stop in dict.fromkeys(cuts):
        if 0 < stop - start < len(text) and not text[start:stop].isdigit():
            ways.append(HeaderParts(text[:start], text[start:stop], text[stop:]))
    return ways


def _differing_spans(text: str, other: str) -> Iterator[tuple[int, int]]:
    """Yield the span in which a header differs from another, in whole words."""
    if text[:2] != other[:2] and text[-2:] != other[-2:]:
        return
    start, stop = _common_prefix_length(text, other), len(text) - _common_prefix_length(text[::-1], other[::-1])
    if is_chinese(text[start:stop]):
        # There are no spaces to go by, and the two names may share a first or a last character.
        yield from ((start, stop), (max(start - 1, 0), stop), (start, stop + 1))
        return
    while start > 0 and _is_word_character(text[start - 1]):
        start -= 1
    while stop < len(text) and _is_word_character(text[stop]):
        stop += 1
    # The names may share a whole word, but a list of names is not a question.
    if len(text) - (stop - start) >= _SHORTEST_WORDING and not {",", ";", ">", "→"} & set(text[start:stop]):
        yield start, stop


def _is_word_character(sign: str) -> bool:
    return sign.isalnum() and not is_chinese(sign)


def _common_prefix_length(text: str, other: str) -> int:
    """How many characters the two start with alike."""
    return next(
        (at for at, (one, two) in enumerate(zip(text, other, strict=False)) if one != two), min(len(text), len(other))
    )
