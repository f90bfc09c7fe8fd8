"""Test quickly whether a text refers to a known person, by name, staff number or e-mail address.

Which person it is, is settled later, in `people/`.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.layout import Role
from crewmatch.files.spelling import BEFORE_DETAILS, is_chinese, normal_forms, staff_number
from crewmatch.model.arrays import Ints
from crewmatch.model.names import LONGEST_NAME, key, loose_key

_BETWEEN = "\ue000"  # a private character, which `key` leaves alone
_WHOLE_NUMBER = re.compile(rf"({_BETWEEN}\d+)\.0+(?={_BETWEEN})")
_NOT_PLAIN = re.compile(r"[\x01-\x1f\x7f`]|\.0")  # ASCII that `key` does more to than lower its case
_JOINERS = re.compile(r"[()\[\]【】<>\-_/|:#.,·]")
# Fewer than three digits are more likely a rank, or part of a name such as 'Option 1'.
_TAG = r"(?P<tag>[A-Za-z]{0,4}-?\d{3,20}[A-Za-z]?|[\w.+-]{1,64}@[\w.-]{1,80})"
_NAME = r"(?P<name>[^\W\d_][^\d@;；>]*?)"
_TAG_WORD = r"(?:(?:工号|编号)[:：]? ?|(?i:(?:staff )?(?:no\.|no|id):? ))?"
_TAGGED = (
    re.compile(rf"{_NAME}(?:[ \-_/|:：#,，(（\[【<]{{1,3}}|(?<=[\u3400-\u9fff])){_TAG_WORD}{_TAG}[)）\]】>]?"),
    re.compile(rf"[(（\[【#]?{_TAG}(?:[ \-_/|:：(（\]】]{{1,3}}|[)）] ?|(?=[\u3400-\u9fff])){_NAME}[)）]?"),
)
_HAS_TAG = re.compile(r"[\d@]")
_FEW = 40  # texts, whose keys are quicker to fetch one by one from the cache
# Enough to see a habit of spelling by, at a bounded cost.
_MOST_NORMALISED = 20_000
# Past this, as with 'Steward 101' and its fellows, the word before the number is nobody's name.
_MOST_NAMESAKES = 3


class Respondent(NamedTuple):
    """The name, staff number and e-mail address that a row gives for whoever answered in it."""

    name: str
    number: str = ""
    email: str = ""


def read_respondents(sheet: Sheet, rows: Ints, roles: Mapping[int, Role]) -> tuple[list[Respondent], Ints]:
    """Return the distinct respondents in these rows, in order, and for each row the index of its respondent."""
    columns = sorted(roles)
    codes = sheet.codes[:, columns][rows]
    # With a row for each pair, millions of rows repeat the one above.
    is_new = np.append(True, (codes[1:] != codes[:-1]).any(axis=1))[: len(rows)]
    texts = [[sheet.texts.all[code] for code in column] for column in codes[is_new].T.tolist()]

    def first_filled(role: Role) -> list[str]:
        found = [cells for column, cells in zip(columns, texts, strict=True) if roles[column] is role]
        if len(found) > 1:
            return [next(filter(None, cells), "") for cells in zip(*found, strict=True)]
        return found[0] if found else [""] * int(is_new.sum())

    names, numbers = first_filled(Role.WHO), first_filled(Role.NUMBER)
    if Role.SURNAME in roles.values():
        names = list(map(full_name, names, first_filled(Role.SURNAME)))
    numbers = [number and staff_number(number) for number in numbers]
    emails = [email if "@" in email else "" for email in first_filled(Role.EMAIL)]
    distinct: dict[tuple[str, str, str], int] = {}
    which = [distinct.setdefault(each, len(distinct)) for each in zip(names, numbers, emails, strict=True)]
    return list(map(Respondent._make, distinct)), np.array(which, dtype=np.int32)[is_new.cumsum() - 1]


def full_name(given: str, surname: str) -> str:
    """Join a given name and a surname, surname first if both are Chinese."""
    return surname + given if is_chinese(given) and is_chinese(surname) else f"{given} {surname}".strip()


def has_tag(text: str) -> bool:
    """Whether a text may hold a staff number or an e-mail address."""
    return bool(_HAS_TAG.search(text))


def split_tag(text: str) -> tuple[str, str] | None:
    """Split a text such as '4410 Dev Rao' or '张伟（0101）' into the name and the staff number or address."""
    if len(text) > LONGEST_NAME or (text.isascii() and text.isalnum()) or not _HAS_TAG.search(text):
        return None
    found = _TAGGED[0].fullmatch(text) or _TAGGED[1].fullmatch(text)
    return (found["name"].strip(), found["tag"]) if found else None


def loose_keys(texts: Sequence[str]) -> list[str]:
    """Return the `loose_key` of each text.

    This takes one pass, as a file may hold 100,000 names and still have to be refused at once.
    """
    if len(texts) < _FEW:
        return [loose_key(text) for text in texts]
    joined = "\0".join(texts)
    if joined.isascii() and not _NOT_PLAIN.search(joined) and joined.count("\0") == len(texts) - 1:
        return joined.lower().replace(" ", "").split("\0")
    joined = key.__wrapped__(_BETWEEN.join(["", *texts, ""])).casefold().replace(" ", "")
    keys = _WHOLE_NUMBER.sub(r"\1", joined).split(_BETWEEN)[1:-1]
    return keys if len(keys) == len(texts) else [loose_key(text) for text in texts]


def without_joiners(loose: str) -> str:
    """Remove from a loose key the brackets and dashes that people put between a name and a number."""
    return _JOINERS.sub("", loose)


class KnownPeople:
    """A set of one side's people that tests whether a text refers to any of them.

    A lenient one also accepts the spellings that `normal_forms` makes equal.
    """

    def __init__(self, names: Sequence[str], tags: Iterable[tuple[str, str]] = (), lenient: bool = False) -> None:
        """Index the names, and the `tags`, which pair names with their staff numbers and addresses."""
        self.names, self.tags, self.lenient = names, list(tags), lenient
        self.name_keys = set(loose_keys(names)) - {""}
        parts = Counter(found[0] for found in map(split_tag, names[:_MOST_NORMALISED]) if found)
        more = [
            *(tag for _, tag in self.tags),
            *(name for name, uses in parts.items() if uses <= _MOST_NAMESAKES and uses < len(names)),
        ]
        self.keys = self.name_keys | set(loose_keys(more)) if more else self.name_keys

    @classmethod
    def of(cls, people: Sequence[Respondent]) -> "KnownPeople":
        """Make the set from respondents, with their numbers and addresses."""
        tags = [(name, tag) for name, number, email in people if number or email for tag in (number, email) if tag]
        return cls([person.name for person in people], tags)

    @classmethod
    def union(cls, groups: Sequence["KnownPeople"]) -> "KnownPeople":
        """Return the union of several sets."""
        if len(groups) == 1:
            return groups[0]
        names = dict.fromkeys(name for group in groups for name in group.names)
        return cls(list(names), dict.fromkeys(tag for group in groups for tag in group.tags))

    @cached_property
    def leniently(self) -> "KnownPeople":
        """The same people, in a set that also accepts other spellings of their names."""
        return self if self.lenient else KnownPeople(self.names, self.tags, lenient=True)

    def __len__(self) -> int:
        return len(self.name_keys)

    def __contains__(self, text: str) -> bool:
        return text in self._as_written or (len(text) <= 2 * LONGEST_NAME and self._has(text, loose_key(text)))

    def contains_each(self, texts: Sequence[str], keys: Sequence[str] | None = None) -> list[bool]:
        """For each text, whether it refers to one of these people."""
        return list(map(self._has, texts, loose_keys(texts) if keys is None else keys))

    def has_together(self, name: str, tag: str) -> bool:
        """Whether this name and this number or address belong to one known person."""
        return without_joiners(loose_key(name + tag)) in self._tagged

    def _has(self, text: str, loose: str) -> bool:
        """Whether a text, whose loose key is given too, refers to one of these people."""
        if loose in self.keys:
            return True
        if not loose.isdigit() and _HAS_TAG.search(loose):
            if self.tags and without_joiners(loose) in self._tagged:
                return True
            if (parts := split_tag(text)) and loose_key(parts[0]) in self.name_keys:
                return True
        return self.lenient and bool(text) and self._has_normal_form(text)

    def _has_normal_form(self, text: str) -> bool:
        """Whether a text is a known name reordered or shortened."""
        whole, shortened = self._normal_forms
        own = normal_forms(text)
        return bool(own[0]) and (own[0] in whole or own[0] in shortened or not whole.isdisjoint(own[1:3]))

    @cached_property
    def _as_written(self) -> set[str]:
        return set(self.names) - {""}

    @cached_property
    def _tagged(self) -> set[str]:
        """Each name joined to its number or address, both ways round."""
        both_ways = [text for name, tag in self.tags for text in (name + tag, tag + name)]
        return set(map(without_joiners, loose_keys(both_ways)))

    @cached_property
    def _normal_forms(self) -> tuple[set[str], set[str]]:
        """The normal forms of the whole names, and those of the shortened names."""
        texts = [*self.names[:_MOST_NORMALISED], *(tag for _, tag in self.tags[:_MOST_NORMALISED])]
        texts += [part for text in texts for part in split_tag(text) or BEFORE_DETAILS.split(text, 1)[:-1]]
        found = [normal_forms(text) for text in texts]
        return {each[0] for each in found}, {form for each in found for form in each[1:] if not form.isdigit()}
