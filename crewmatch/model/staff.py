"""A person on the staff list, and finding one by name, staff number or e-mail address."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from crewmatch.languages import tr
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, loose_key
from crewmatch.model.rules import Side

# What people put between a name and a number, or around either.
_JOINERS = re.compile(r"[()\[\]【】<>\-_/|:,;#.、·]")


@dataclass(frozen=True)
class Person:
    """A row of the staff list. A chief's team size and a steward's skills, which rules use, are on the depot."""

    side: Side
    name: str
    number: str = ""
    email: str = ""
    details: Mapping[str, str] = field(default_factory=dict, hash=False)  # the depot's own columns, where filled
    chief_skills: tuple[str, ...] = ()

    @property
    def tag(self) -> str:
        """The staff number, or else the e-mail address, which tells this person from a namesake."""
        return self.number or self.email

    @property
    def in_full(self) -> str:
        """The name with the tag in brackets, whether or not there is a namesake."""
        return f"{self.name} ({self.tag})" if self.tag and self.tag != self.name else self.name


def shown_names(people: Sequence[Person]) -> list[str]:
    """Return one side's names as pages and files show them: only namesakes are `Name (number)`."""
    bearers = Counter(key(person.name) for person in people)
    return [
        f"{person.name} ({person.tag})" if bearers[key(person.name)] > 1 and person.tag else person.name
        for person in people
    ]


def bare_number(number: str) -> str:
    """Return a staff number without its leading zeros, for comparing, as spreadsheets drop those of 0101."""
    return key(number).lstrip("0")


def check_numbers(people: Sequence[Person]) -> None:
    """Raise `InputError` if two people on one side have the same staff number. Each side may count from 1."""
    holders: dict[tuple[Side, str], Person] = {}
    for person in people:
        if person.number and (first := holders.setdefault((person.side, key(person.number)), person)) is not person:
            raise InputError(
                tr(
                    "{one} and {other} both have the staff number {number}. Change one.",
                    one=first.name,
                    other=person.name,
                    number=person.number,
                )
            )


class Register:
    """Finds people by name, staff number or e-mail address, or by a name with either. It never guesses."""

    def __init__(self, people: Sequence[Person]) -> None:
        self.people = people
        self._exact: dict[str, list[int]] = defaultdict(list)
        self._loose: dict[str, list[int]] = defaultdict(list)
        self._tagged: dict[str, list[int]] = defaultdict(list)
        for index, person in enumerate(people):
            tags = [tag for tag in (person.number, person.email) if tag]
            for spelling in {key(text) for text in (person.name, *tags)}:
                self._exact[spelling].append(index)
            self._loose[loose_key(person.name)].append(index)
            for spelling in {_without_joiners(text) for tag in tags for text in (person.name + tag, tag + person.name)}:
                self._tagged[spelling].append(index)

    def candidates(self, text: str) -> Sequence[int]:
        """Return the indices of everyone whom the text could mean. More than one is a question for the manager."""
        return (
            self._exact.get(key(text))
            or self._loose.get(loose_key(text))
            or (self._tagged and self._tagged.get(_without_joiners(text)))
            or ()
        )

    def find(self, text: str) -> int | None:
        """Return the index of the one person whom the text can mean, or None if there are none or several."""
        found = self.candidates(text)
        return found[0] if len(found) == 1 else None

    def __contains__(self, text: str) -> bool:
        return bool(self.candidates(text))


def _without_joiners(text: str) -> str:
    """Return the text's loose key without the brackets and dashes that join a name to a number."""
    return _JOINERS.sub("", loose_key(text))
