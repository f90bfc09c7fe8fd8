"""People as a staff list knows them, and the ways that a table may refer to one."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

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
        """What tells this person from a namesake."""
        return self.number or self.email

    @property
    def in_full(self) -> str:
        """With their number, namesake or not."""
        return f"{self.name} ({self.tag})" if self.tag and self.tag != self.name else self.name


def shown_names(people: Sequence[Person]) -> list[str]:
    """One side's names as pages and files show them: only namesakes are `Name (number)`."""
    bearers = Counter(key(person.name) for person in people)
    return [
        f"{person.name} ({person.tag})" if bearers[key(person.name)] > 1 and person.tag else person.name
        for person in people
    ]


def bare_number(number: str) -> str:
    """For comparing, as spreadsheets drop the zeros of 0101."""
    return key(number).lstrip("0")


def check_numbers(people: Sequence[Person]) -> None:
    """Each side may count from 1, but within a side a number is one person's."""
    holders: dict[tuple[Side, str], Person] = {}
    for person in people:
        if person.number and (first := holders.setdefault((person.side, key(person.number)), person)) is not person:
            raise InputError(f"{first.name} and {person.name} both have the staff number {person.number}. Change one.")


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
            for spelling in {_run_together(text) for tag in tags for text in (person.name + tag, tag + person.name)}:
                self._tagged[spelling].append(index)

    def candidates(self, text: str) -> Sequence[int]:
        """Everyone whom a mention could be. More than one is a question for the manager."""
        return (
            self._exact.get(key(text))
            or self._loose.get(loose_key(text))
            or (self._tagged and self._tagged.get(_run_together(text)))
            or ()
        )

    def find(self, text: str) -> int | None:
        """The one person whom a mention can be."""
        found = self.candidates(text)
        return found[0] if len(found) == 1 else None

    def __contains__(self, text: str) -> bool:
        return bool(self.candidates(text))


def _run_together(text: str) -> str:
    return _JOINERS.sub("", loose_key(text))
