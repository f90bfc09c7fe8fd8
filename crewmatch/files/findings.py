"""The notes and problems that reading reports, and the corrections with which the manager settles them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Literal

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.layout import Column, Layout, LayoutOverride
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.rules import Side

ValueKind = Literal["ranks", "scores"]
SideName = tuple[Side, str]  # with the name as `names.key` gives it
# Replies about the depot's other tables, by topic and subject, such as ("job title", "host"): "steward". They name no
# row, so they hold for the next such file too, and a depot remembers them.
Replies = Mapping[tuple[str, str], str]

READ, LEFT_OUT = "read", "left out"  # the replies that many questions share
MOST_SHOWN = 60  # problems
_QUOTED_WHOLE, _QUOTED_START, _QUOTED_END = 120, 75, 42  # characters


@dataclass(frozen=True)
class Corrections:
    """The manager's answers to what the files left open."""

    tables: Mapping[str, LayoutOverride] = field(default_factory=dict)  # by the sheet's name
    values: Mapping[Side, ValueKind] = field(default_factory=dict)
    spellings: Mapping[SideName, str] = field(default_factory=dict)
    namesakes: Mapping[tuple[str, str], str] = field(default_factory=dict)  # who is meant, by cell and name
    new_people: frozenset[SideName] = frozenset()
    not_people: frozenset[SideName] = frozenset()
    replaced: frozenset[tuple[str, str]] = frozenset()  # sheets whose answers give way, each with the one that counts
    keep_first_mention: bool = False
    row_that_counts: Literal["first", "last"] | None = None  # of one person's, where no time says
    skip_other_section: bool = False  # of a form for both sides
    without_staff_list: bool = False
    replies: Replies = field(default_factory=dict)

    @classmethod
    def of_table(cls, layout: Layout, override: LayoutOverride) -> "Corrections":
        """Make the corrections that override one table, in the orientation in which it was shown."""
        if override.turned is None:
            override = replace(override, turned=layout.sheet.turned)
        return cls(tables={layout.sheet.name: override})

    @classmethod
    def of_columns(cls, layout: Layout, columns: Mapping[int, Column]) -> "Corrections":
        """Make the corrections that set these columns' roles and mark them as confirmed."""
        confirmed = {at: replace(column, confirmed=True) for at, column in columns.items()}
        return cls.of_table(layout, LayoutOverride(header=layout.header, columns=confirmed))

    def table(self, name: str) -> LayoutOverride:
        """Return the override for the sheet with this name, which may be empty."""
        return self.tables.get(name) or LayoutOverride()

    def plus(self, more: "Corrections") -> "Corrections":
        """Merge in later corrections, which win where both say something."""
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
            replies={**self.replies, **more.replies},
        )


class BulkFix(Enum):
    """The kinds of fix that many problems share, which the manager may apply to all of them at once."""

    DIFFERENT_PEOPLE = auto()
    LEAVE_OUT = auto()


@dataclass(frozen=True)
class Fix:
    """One way to settle a problem: a button's label, and the corrections that pressing it adds."""

    label: str
    corrections: Corrections
    bulk: BulkFix | None = None


def reply_fixes(replies: Mapping[str, str], *questions: tuple[str, str]) -> list[Fix]:
    """Make a fix for each label, which gives its reply to all these questions."""
    return [Fix(label, Corrections(replies=dict.fromkeys(questions, reply))) for label, reply in replies.items()]


def leave_out_fix(corrections: Corrections) -> Fix:
    """Make the fix that leaves out one name, and may be applied in bulk."""
    return Fix(tr("Leave it out"), corrections, BulkFix.LEAVE_OUT)


@dataclass(frozen=True)
class SettledByAbsence:
    """The reply that settles a question about people who are away, if the rules mark them all as absent."""

    names: Sequence[str]
    replies: Replies


@dataclass(frozen=True)
class ReadProblem:
    """Something in the files that the manager must settle before they can be read."""

    message: str
    fixes: Sequence[Fix] = ()
    advice: str = ""  # how to do the same as the fixes where there are no buttons
    sheets: Sequence[Sheet] = ()  # those that it is about, which the preview shows first
    if_absent: SettledByAbsence | None = None

    def __str__(self) -> str:
        return words.sentences([self.message, self.advice])


class ReadError(InputError):
    """Raised with every problem found in the files."""

    def __init__(self, problems: list[ReadProblem]) -> None:
        self.problems = problems[:MOST_SHOWN]
        if len(problems) > MOST_SHOWN:
            self.problems.append(ReadProblem(tr("There are more problems. Fix these and try again to see them.")))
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
    """Collects notes and problems as reading goes on, so that all problems are reported at once."""

    notes: list[str] = field(default_factory=list)
    problems: list[ReadProblem] = field(default_factory=list)
    doubted: set[SideName] = field(default_factory=set)  # names that a problem already asks about

    def add_problem(
        self, message: str, fixes: Sequence[Fix] = (), advice: str = "", sheets: Sequence[Sheet] = ()
    ) -> None:
        self.problems.append(ReadProblem(message, fixes, advice, sheets))

    def raise_if_problems(self) -> None:
        if self.problems:
            raise ReadError(self.problems)


def quoted(text: str) -> str:
    """Put a cell's text in quotes for a message, shortened if it is long."""
    text = " ".join(text.split())
    # A long question may differ from the next only in its last words.
    if len(text) > _QUOTED_WHOLE:
        text = f"{text[:_QUOTED_START]}...{text[-_QUOTED_END:]}"
    return tr("'{text}'", text=text)
