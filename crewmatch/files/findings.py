"""What reading turns up besides the depot, and how the manager can correct it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from crewmatch.files.description import Column, Description, Override
from crewmatch.model.errors import InputError
from crewmatch.model.rules import Side

Values = Literal["ranks", "scores"]
Name = tuple[Side, str]  # with the name as `names.key` gives it

MOST_SHOWN = 60
# Answers that many questions share.
DIFFERENT_PEOPLE, LEAVE_OUT = "Two different people", "Leave it out"
_QUOTED_WHOLE, _QUOTED_START, _QUOTED_END = 120, 75, 42  # characters


@dataclass(frozen=True)
class Corrections:
    """The manager's answers to what the files left open."""

    tables: Mapping[str, Override] = field(default_factory=dict)  # by the sheet's name
    values: Mapping[Side, Values] = field(default_factory=dict)
    spellings: Mapping[Name, str] = field(default_factory=dict)
    namesakes: Mapping[tuple[str, str], str] = field(default_factory=dict)  # who is meant, by cell and name
    new_people: frozenset[Name] = frozenset()
    not_people: frozenset[Name] = frozenset()
    replaced: frozenset[tuple[str, str]] = frozenset()  # sheets whose answers give way, each with the one that counts
    keep_first_mention: bool = False
    row_that_counts: Literal["first", "last"] | None = None  # of one person's, where no time says
    skip_other_section: bool = False  # of a form for both sides
    without_staff_list: bool = False

    @classmethod
    def of_table(cls, description: Description, override: Override) -> "Corrections":
        """Whatever is said of a table holds for the way round in which it was shown."""
        if override.turned is None:
            override = replace(override, turned=description.sheet.turned)
        return cls(tables={description.sheet.name: override})

    @classmethod
    def of_columns(cls, description: Description, columns: Mapping[int, Column]) -> "Corrections":
        confirmed = {at: replace(column, confirmed=True) for at, column in columns.items()}
        return cls.of_table(description, Override(header=description.header, columns=confirmed))

    def table(self, name: str) -> Override:
        return self.tables.get(name) or Override()

    def plus(self, more: "Corrections") -> "Corrections":
        return Corrections(
            tables={**self.tables, **{name: self.table(name).plus(said) for name, said in more.tables.items()}},
            values={**self.values, **more.values},
            spellings={**self.spellings, **more.spellings},
            namesakes={**self.namesakes, **more.namesakes},
            new_people=self.new_people | more.new_people,
            not_people=self.not_people | more.not_people,
            replaced=self.replaced | more.replaced,
            keep_first_mention=self.keep_first_mention or more.keep_first_mention,
            row_that_counts=more.row_that_counts or self.row_that_counts,
            skip_other_section=self.skip_other_section or more.skip_other_section,
            without_staff_list=self.without_staff_list or more.without_staff_list,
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
        self.problems = problems[:MOST_SHOWN]
        if len(problems) > MOST_SHOWN:
            self.problems.append(Problem("There are more problems. Fix these and try again to see them."))
        super().__init__("\n".join(map(str, self.problems)))


class OneSideError(InputError):
    """Only one side's preferences were given, and no staff list says who is on the other."""

    def __init__(self, message: str, side: Side) -> None:
        super().__init__(message)
        self.side = side


class OnlyStaffListError(InputError):
    """A staff list was given in place of preferences."""


@dataclass
class Findings:
    """Collected as reading goes on, so that all problems are reported at once."""

    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    doubted: set[Name] = field(default_factory=set)  # names that a problem already asks about

    def problem(self, message: str, fixes: Mapping[str, Corrections] | None = None, advice: str = "") -> None:
        self.problems.append(Problem(message, fixes or {}, advice))

    def check(self) -> None:
        if self.problems:
            raise ReadError(self.problems)


def quoted(text: str) -> str:
    """A cell's text, short enough for a message."""
    text = " ".join(text.split())
    # A long question may differ from the next only in its last words.
    return f"'{text}'" if len(text) <= _QUOTED_WHOLE else f"'{text[:_QUOTED_START]}...{text[-_QUOTED_END:]}'"
