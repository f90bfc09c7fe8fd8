"""With a row for each answer, what other tables say in their headers is said in a column."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from crewmatch.files.cells.values import BAN, BLANK
from crewmatch.files.description import Column, Override, Role
from crewmatch.files.findings import Corrections, Problem, quoted
from crewmatch.files.questions import vocabulary
from crewmatch.files.questions.subject import Subject, ignoring
from crewmatch.files.questions.unread_names import ENOUGH_NAMES, people_named
from crewmatch.model import words

_EXAMINED = 300  # rows, and characters of a cell
_MOST_KINDS = 60
_LONGEST_KIND = 60  # characters. A longer text is a remark, which may say "not" for any reason
_REPEATING = 0.75  # distinct texts for each row. With more, a column holds remarks rather than kinds
_REWORD = "Call wishes Choice 1, Choice 2 and so on, and bans Never with. Otherwise delete those rows."


def unread_questions(subject: Subject) -> Iterator[Problem]:
    """Rows that are passed over, although they name the other side."""
    description, sheet = subject.description, subject.sheet
    for names, ranks in description.beside(Role.RANK_BESIDE, Role.NAME).items():
        for question in [text for text, value in _guessed(subject, ranks).items() if np.isnan(value)]:
            rows = subject.rows[sheet.codes[subject.rows, ranks] == sheet.texts.all.index(question)][:_EXAMINED]
            answers = [text for row in rows.tolist() if (text := sheet.text(row, names)[:_EXAMINED])]
            naming = [text for text in answers if people_named(text, subject)]
            is_as_things_are = vocabulary.AS_THINGS_ARE.search(vocabulary.plain(question))
            if naming and len(naming) >= ENOUGH_NAMES * len(answers) and not is_as_things_are:
                meanings = {
                    "Ignore them": BLANK,
                    "People they never want": BAN,
                    "A last choice": len(subject.others.people),
                }
                yield Problem(
                    f"{sheet.name}: the answers to {quoted(question)} name {subject.others.side}s, such as "
                    f"{quoted(naming[0])}, but would not be read. What are they?",
                    {label: _meaning(subject, {question: value}) for label, value in meanings.items()},
                    _REWORD,
                )


def rival_questions(subject: Subject) -> Iterator[Problem]:
    """Two questions that would give the same place."""
    by_place: dict[float, list[str]] = defaultdict(list)
    for ranks in subject.description.having(Role.RANK_BESIDE)[:1]:
        for question, place in _guessed(subject, ranks).items():
            if np.isfinite(place) and not question[0].isdigit():
                by_place[place].append(question)
    for place, questions in by_place.items():
        if len(questions) > 1:
            fixes = {
                f"Only {kept}": _meaning(subject, dict.fromkeys(questions, BLANK) | {kept: place})
                for kept in questions[:4]
            }
            yield Problem(
                f"{subject.sheet.name}: {words.listing(map(quoted, questions))} are different questions, but would "
                "be read as the same place in one list. Which counts?",
                fixes | {"All, as ties": _meaning(subject, dict.fromkeys(questions, place))},
                _REWORD,
            )


def unread_kinds(subject: Subject) -> Iterator[Problem]:
    """An ignored column that says what kind of answer each row is: which choice, or that it is no wish at all."""
    sheet, owner = subject.sheet, subject.table.rows.signed[subject.top_rows]
    for column in [] if subject.table.row_per_person else subject.unread[:_MOST_KINDS]:
        codes = sheet.codes[subject.top_rows, column]
        kinds = [vocabulary.plain(text) for text in sheet.distinct(codes)]
        varies = len(set(zip(owner.tolist(), codes.tolist(), strict=True))) > len(np.unique(owner))
        if (
            not varies
            or len(kinds) > min(_MOST_KINDS, _REPEATING * len(codes))
            or np.isfinite(subject.numbers([column])).all()
        ):
            continue
        is_against, is_ordered = any(map(_is_against, kinds)), sum(map(_names_a_question, kinds)) > 1
        if is_against or (is_ordered and not subject.table.typed_values):
            ranks = subject.description.having(Role.RANK_BESIDE)
            yield subject.question(
                f"{subject.titles([column])} says things such as "
                f"{words.listing(map(quoted, sheet.distinct(codes)), 3)} "
                "beside the names, but would not be read. Does it give their ranks?",
                {"No, ignore it": ignoring([column]), "Yes": ignoring(ranks) | {column: Column(Role.RANK_BESIDE)}},
                "Give the ranks in one column headed Rank, with x for never, and delete this one.",
            )


def _is_against(kind: str) -> bool:
    return len(kind) < _LONGEST_KIND and bool(vocabulary.AGAINST.search(kind) or vocabulary.BANNING.fullmatch(kind))


def _names_a_question(kind: str) -> bool:
    """Such as 'Choice 2', 'Q3_1' or 'Who else?'."""
    return bool(vocabulary.places(kind) or re.fullmatch(r"q\d+[_.]?\d*", kind)) or kind.endswith("?")


def _guessed(subject: Subject, column: int) -> dict[str, float]:
    """The words in a column whose meaning the manager has not settled."""
    settled, said = subject.corrections.table(subject.sheet.name).words, subject.description.words
    texts = subject.sheet.distinct(subject.sheet.codes[subject.rows, column]) if said else []
    return {text: said[text] for text in texts if text in said and text not in settled}


def _meaning(subject: Subject, meanings: Mapping[str, float]) -> Corrections:
    return Corrections.of_table(subject.description, Override(words=meanings))
