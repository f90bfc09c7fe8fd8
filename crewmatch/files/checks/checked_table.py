"""The table that the checks look at, and helpers to put questions about it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.checks import check_keywords
from crewmatch.files.entries.answer_table import NOBODY, AnswerTable
from crewmatch.files.findings import Corrections, Fix, ReadProblem, SideName, quoted
from crewmatch.files.layout import ANSWERS, IGNORED, Column, Layout, Role
from crewmatch.files.people.side_people import MatchedTable, SidePeople
from crewmatch.languages import tr, tr_lazy, tr_side
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.names import key
from crewmatch.model.rules import Side

_COMPARED_ROWS = 200  # enough to see whether two sets of numbers agree
HEADER_ADVICE = tr_lazy("Head wishes Choice 1, Choice 2 and so on, and bans Never with.")


@dataclass(frozen=True, eq=False)
class CheckedTable:
    """One matched table with both sides' people and the corrections so far: the input of every check."""

    matched: MatchedTable
    own: SidePeople
    others: SidePeople
    corrections: Corrections

    @property
    def table(self) -> AnswerTable:
        return self.matched.table

    @property
    def layout(self) -> Layout:
        return self.table.layout

    @property
    def sheet(self) -> Sheet:
        return self.table.sheet

    @property
    def rows(self) -> Ints:
        """The indices of this side's rows."""
        return self.table.rows.numbers

    @property
    def top_rows(self) -> Ints:
        """The first of this side's rows, which are enough to compare numbers by."""
        return self.rows[:_COMPARED_ROWS]

    @property
    def is_scores(self) -> bool:
        """Whether the manager, or else the header, says that the numbers are scores."""
        said = self.corrections.values.get(self.own.side)
        return said == "scores" if said else self.layout.says_scores

    @cached_property
    def unread(self) -> list[int]:
        """The columns that these rows fill in, that are not read, and that the manager has not seen to."""
        layout = self.layout
        columns = [at for at in layout.columns_with(Role.IGNORED) if not layout.columns[at].confirmed]
        if layout.whose == "both" and not self.corrections.skip_other_section:
            columns += sorted({*layout.columns_with(*ANSWERS)} - {*self.table.answer_columns})
        return layout.filled(columns, self.rows)

    @cached_property
    def read(self) -> Floats:
        """What each of the top rows is read to say about each person on the other side."""
        entries = self.matched.entries
        entries = entries.filtered((entries.row <= self.top_rows[-1]) & (entries.about != NOBODY))
        values = np.full((len(self.top_rows), len(self.others.people)), np.nan)
        values[np.searchsorted(self.top_rows, entries.row), entries.about] = entries.value
        return values

    def numbers(self, columns: list[int]) -> Floats:
        """Return these columns' numbers in the top rows, with NaN for anything else."""
        values = self.layout.values[self.sheet.codes[self.top_rows][:, columns]]
        return np.where(np.isfinite(values), values, np.nan)

    def guessed(self, *roles: Role) -> list[int]:
        """Return the columns with any of these roles that the manager has not confirmed."""
        return [at for at in self.table.columns_with(*roles) if not self.layout.columns[at].confirmed]

    def by_question(self, columns: Iterable[int]) -> dict[str, list[int]]:
        """Group columns by their header, without the name of the person whom each is about."""
        questions: dict[str, list[int]] = defaultdict(list)
        for at in columns:
            label, person = self.layout.labels[at], self.layout.columns[at].person
            questions["" if label == person else check_keywords.normalise(label.replace(person, ""))].append(at)
        return questions

    def titles(self, columns: Iterable[int]) -> str:
        """List these columns' headers, quoted, for a message."""
        return words.listing(dict.fromkeys(quoted(self.layout.title(at)) for at in columns), 4)

    def as_guessed(self, columns: Iterable[int]) -> dict[int, Column]:
        """Return these columns' present roles, for a fix that confirms them."""
        return {at: self.layout.columns[at] for at in columns}

    def question(self, text: str, options: Sequence[tuple[str, Mapping[int, Column]]], advice: str) -> ReadProblem:
        """Make a problem about columns. Each option is a button's label and the roles that it sets."""
        fixes = [Fix(label, Corrections.of_columns(self.layout, columns)) for label, columns in options]
        if any(IGNORED in columns.values() for _, columns in options):
            advice = words.sentences([advice, tr("To leave a column out, give its header to --ignore-column.")])
        return ReadProblem(
            tr("{where}: {problem}", where=self.sheet.shown_name, problem=text), fixes, advice, sheets=[self.sheet]
        )


def ignoring(columns: Iterable[int]) -> dict[int, Column]:
    """Return the role IGNORED for each of these columns."""
    return dict.fromkeys(columns, IGNORED)


def as_bans(wishes: Mapping[int, Column]) -> dict[int, Column]:
    """Return the roles with which these columns of wishes would rule people out instead."""
    return {at: replace(each, role=Role.NEVER_FOR if each.person else Role.NEVER) for at, each in wishes.items()}


def people_or_not_fixes(side: Side, names: frozenset[SideName]) -> list[Fix]:
    """Return the fixes that leave out several names, or accept them as people."""
    return [
        Fix(tr("No, leave them out"), Corrections(not_people=names)),
        Fix(tr_side(side, "Yes, chiefs", "Yes, stewards"), Corrections(new_people=names)),
    ]


def person_or_not_fixes(side: Side, name: str) -> list[Fix]:
    """Return the fixes that leave out one name, or accept it as a person."""
    person = frozenset({(side, key(name))})
    return [
        Fix(tr("No, leave it out"), Corrections(not_people=person)),
        Fix(tr_side(side, "Yes, a chief", "Yes, a steward"), Corrections(new_people=person)),
    ]
