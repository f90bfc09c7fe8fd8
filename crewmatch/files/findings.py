"""What reading turns up besides the depot, and how the manager can correct it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from crewmatch.model.errors import InputError
from crewmatch.model.rules import Side

Values = Literal["ranks", "scores"]
Person = tuple[Side, str]  # with the name as `names.key` gives it

_MOST_SHOWN = 60


@dataclass(frozen=True)
class Corrections:
    """The manager's answers to what the files left open."""

    values: Mapping[Side, Values] = field(default_factory=dict)
    spellings: Mapping[Person, str] = field(default_factory=dict)
    new_people: frozenset[Person] = frozenset()
    not_people: frozenset[Person] = frozenset()
    keep_first_mention: bool = False
    pairing: int | None = None  # which of the possible readings

    def plus(self, more: "Corrections") -> "Corrections":
        return replace(
            self,
            values={**self.values, **more.values},
            spellings={**self.spellings, **more.spellings},
            new_people=self.new_people | more.new_people,
            not_people=self.not_people | more.not_people,
            keep_first_mention=self.keep_first_mention or more.keep_first_mention,
            pairing=self.pairing if more.pairing is None else more.pairing,
        )


@dataclass(frozen=True)
class Problem:
    message: str
    fixes: Mapping[str, Corrections] = field(default_factory=dict)  # by the words on the button
    advice: str = ""  # how to do the same as the fixes where there are no buttons

    def __str__(self) -> str:
        return f"{self.message} {self.advice}".strip()


class ReadError(InputError):
    """Every problem found in the files."""

    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems[:_MOST_SHOWN]
        if len(problems) > _MOST_SHOWN:
            self.problems.append(Problem("There are more problems. Fix these and try again to see them."))
        super().__init__("\n".join(map(str, self.problems)))


class OneTableError(InputError):
    """Only one side's preferences were given."""


@dataclass
class Findings:
    """Collected as reading goes on, so that all problems are reported at once."""

    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def problem(self, message: str, fixes: Mapping[str, Corrections] | None = None, advice: str = "") -> None:
        self.problems.append(Problem(message, fixes or {}, advice))

    def check(self) -> None:
        if self.problems:
            raise ReadError(self.problems)


def quoted(text: str) -> str:
    """A cell's text, short enough for a message."""
    text = " ".join(text.split())
    return f"'{text}'" if len(text) <= 70 else f"'{text[:67]}...'"
