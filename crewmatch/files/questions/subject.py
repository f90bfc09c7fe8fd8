"""A table under check, and how a question about its columns is put."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.description import ANSWERS, IGNORED, Column, Description, Role
from crewmatch.files.entries.table import NOBODY, Table
from crewmatch.files.findings import Corrections, Name, Problem, quoted
from crewmatch.files.people.crew import Crew, Matched
from crewmatch.files.questions import vocabulary
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.names import key
from crewmatch.model.rules import Side

_COMPARED_ROWS = 200  # enough to see whether two sets of numbers agree
HEAD_THEM = "Head wishes Choice 1, Choice 2 and so on, and bans Never with."


@dataclass(frozen=True, eq=False)
class Subject:
    matched: Matched
    own: Crew
    others: Crew
    corrections: Corrections

    @property
    def table(self) -> Table:
        return self.matched.table

    @property
    def description(self) -> Description:
        return self.table.description

    @property
    def sheet(self) -> Sheet:
        return self.table.sheet

    @property
    def rows(self) -> Ints:
        return self.table.rows.numbers

    @property
    def top_rows(self) -> Ints:
        return self.rows[:_COMPARED_ROWS]

    @property
    def is_scores(self) -> bool:
        said = self.corrections.values.get(self.own.side)
        return said == "scores" if said else self.description.says_scores

    @cached_property
    def unread(self) -> list[int]:
        """The columns that these rows fill in, that are not read, and that the manager has not seen to."""
        description = self.description
        columns = [at for at in description.having(Role.IGNORED) if not description.columns[at].confirmed]
        if description.whose == "both" and not self.corrections.skip_other_section:
            columns += sorted({*description.having(*ANSWERS)} - {*self.table.answer_columns})
        return description.filled(columns, self.rows)

    @cached_property
    def read(self) -> Floats:
        """What each of the top rows is read to say about each person on the other side."""
        entries = self.matched.entries
        entries = entries.only((entries.row <= self.top_rows[-1]) & (entries.about != NOBODY))
        values = np.full((len(self.top_rows), len(self.others.people)), np.nan)
        values[np.searchsorted(self.top_rows, entries.row), entries.about] = entries.value
        return values

    def numbers(self, columns: list[int]) -> Floats:
        """In the top rows, with NaN for anything else."""
        values = self.description.values[self.sheet.codes[self.top_rows][:, columns]]
        return np.where(np.isfinite(values), values, np.nan)

    def guessed(self, *roles: Role) -> list[int]:
        return [at for at in self.table.having(*roles) if not self.description.columns[at].confirmed]

    def by_question(self, columns: Iterable[int]) -> dict[str, list[int]]:
        """By their headers, less the name of the person whom each is about."""
        questions: dict[str, list[int]] = defaultdict(list)
        for at in columns:
            label, person = self.description.labels[at], self.description.columns[at].person
            questions["" if label == person else vocabulary.plain(label.replace(person, ""))].append(at)
        return questions

    def titles(self, columns: Iterable[int]) -> str:
        return words.listing(dict.fromkeys(quoted(self.description.title(at)) for at in columns), 4)

    def as_guessed(self, columns: Iterable[int]) -> dict[int, Column]:
        return {at: self.description.columns[at] for at in columns}

    def question(self, text: str, fixes: Mapping[str, Mapping[int, Column]], advice: str) -> Problem:
        corrections = {label: Corrections.of_columns(self.description, columns) for label, columns in fixes.items()}
        return Problem(f"{self.sheet.name}: {text}", corrections, advice)


def ignoring(columns: Iterable[int]) -> dict[int, Column]:
    return dict.fromkeys(columns, IGNORED)


def are_they_people(side: Side, names: frozenset[Name]) -> dict[str, Corrections]:
    return {"No, leave them out": Corrections(not_people=names), f"Yes, {side}s": Corrections(new_people=names)}


def is_it_a_person(side: Side, name: str) -> dict[str, Corrections]:
    person = frozenset({(side, key(name))})
    return {"No, leave it out": Corrections(not_people=person), f"Yes, a {side}": Corrections(new_people=person)}
