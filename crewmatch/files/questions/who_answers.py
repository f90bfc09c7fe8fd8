"""A column that would be read as saying who answered, although it may hold their answers."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crewmatch.files.description import NAMES_IN_CELLS, Column, Role
from crewmatch.files.findings import Problem
from crewmatch.files.questions import vocabulary
from crewmatch.files.questions.subject import Subject, ignoring
from crewmatch.files.questions.unread_names import people_named
from crewmatch.model.arrays import Ints

_EXAMINED = 20  # rows and columns


def choice_taken_for_name(subject: Subject) -> Iterator[Problem]:
    column, description = subject.description.name_column, subject.description
    label = vocabulary.plain(description.labels[column])
    if vocabulary.WANTING.search(label) and vocabulary.places(label) and not description.columns[column].confirmed:
        yield subject.question(
            f"{subject.titles([column])} would be read as saying who answered. Does it?",
            {"Yes": subject.as_guessed([column]), "No": ignoring([column])},
            "Head the column of those who answer Name.",
        )


def names_exchanged(subject: Subject) -> Iterator[Problem]:
    """Two columns of names, with no ranks to show which of them chose the other."""
    description, who = subject.description, subject.description.name_column
    named = [at for at in subject.table.having(*NAMES_IN_CELLS) if description.columns[at].role is not Role.NEVER]
    if subject.table.typed_values or len(named) != 1 or description.columns[who].confirmed:
        return
    if _is_sorted_by_the_named(subject, named[0]) or _is_signed_by_the_named(subject, named[0]):
        as_answers = {who: Column(Role.NAME)} if _has_repeats(subject.table.entries.about) else ignoring([who])
        yield subject.question(
            f"those under {subject.titles([who])} would be read as choosing those under {subject.titles(named)}, but "
            "the rows look the other way round. Which column says who answered?",
            {
                description.title(named[0]): as_answers | {named[0]: Column(Role.WHO)},
                description.title(who): subject.as_guessed([who, *named]),
            },
            "Put it first and head it Name, and head the wishes Choice 1, or give them a column headed Rank.",
        )


def _is_sorted_by_the_named(subject: Subject, named: int) -> bool:
    """A list in order of choice keeps each person's rows together."""
    entries = subject.table.entries
    is_scattered = _has_repeats(_runs(subject.table.rows.signed[entries.row]))
    is_together = _has_repeats(entries.about) and not _has_repeats(_runs(entries.about))
    return named < subject.description.name_column and is_scattered and is_together


def _is_signed_by_the_named(subject: Subject, named: int) -> bool:
    """Each is named just once, as those who answer a survey are, under 'Name' or beside answers that are not read."""
    own, theirs = (vocabulary.plain(subject.description.labels[at]) for at in (subject.description.name_column, named))
    if (
        _has_repeats(subject.table.entries.about)
        or vocabulary.OWN_NAME.search(own)
        or vocabulary.HEADER_WORD.fullmatch(own)
    ):
        return False
    exchanged, rows = replace(subject, others=subject.own), subject.rows[:_EXAMINED].tolist()
    return bool(vocabulary.OWN_NAME.fullmatch(theirs)) or any(
        len(people_named(subject.sheet.text(row, at)[:300], exchanged)) > 1
        for at in subject.unread[:_EXAMINED]
        for row in rows
    )


def _runs(items: Ints) -> Ints:
    return np.asarray(items[np.diff(items, prepend=items[:1] - 1) != 0])


def _has_repeats(items: Ints) -> bool:
    return len(np.unique(items)) < len(items)
