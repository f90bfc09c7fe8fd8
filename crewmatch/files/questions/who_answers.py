"""A column that would be read as saying who answered, although it may hold their answers."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crewmatch.files.description import NAMES_IN_CELLS, Column, Role
from crewmatch.files.findings import Problem
from crewmatch.files.questions import vocabulary
from crewmatch.files.questions.name_shapes import is_wording
from crewmatch.files.questions.subject import Subject, ignoring
from crewmatch.files.questions.unread_names import people_named
from crewmatch.model.arrays import Ints

_EXAMINED = 20  # rows and columns
_MOSTLY_ONCE = 2 / 3  # people for each row. A few answer a survey twice, but not so many


def choice_taken_for_name(subject: Subject) -> Iterator[Problem]:
    column, description = subject.description.name_column, subject.description
    label = vocabulary.plain(description.labels[column])
    if description.columns[column].confirmed:
        return
    is_a_choice = vocabulary.WANTING.search(label) and vocabulary.places(label)
    if is_a_choice or (not _heads_names(label) and _has_a_rival(subject, label)):
        yield subject.question(
            f"{subject.titles([column])} would be read as saying who answered. Does it?",
            {"Yes": subject.as_guessed([column]), "No": ignoring([column])},
            "Head the column of those who answer Name.",
        )


def _has_a_rival(subject: Subject, label: str) -> bool:
    """It repeats itself or sounds like a choice, as routes do, while an unread column differs in every row."""
    rows = subject.top_rows
    repeats = len(np.unique(subject.table.rows.signed[rows])) <= _MOSTLY_ONCE * len(rows)
    if not (subject.table.row_per_person and (repeats or vocabulary.CHOICE.search(label))):
        return False
    columns = (subject.sheet.distinct(subject.sheet.codes[rows, at]) for at in subject.unread[:_EXAMINED])
    return any(
        len(texts) == len(rows) and not any(is_wording(text) or any(map(str.isdigit, text)) for text in texts)
        for texts in columns
    )


def _heads_names(label: str) -> bool:
    return bool(vocabulary.OWN_NAME.search(label) or vocabulary.HEADER_WORD.fullmatch(label))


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
    if _has_repeats(subject.table.entries.about) or _heads_names(own):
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
