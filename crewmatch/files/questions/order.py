"""Questions that would be joined into one list with nothing to give their order, or that may not be wishes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crewmatch.files.description import IN_ORDER, Column, Role
from crewmatch.files.findings import Problem
from crewmatch.files.questions import vocabulary
from crewmatch.files.questions.subject import HEAD_THEM, Subject, ignoring

_MOST_QUESTIONS = 40


def unordered(subject: Subject) -> Iterator[Problem]:
    description = subject.description
    columns = sorted(subject.table.having(*IN_ORDER), key=lambda at: description.columns[at].place)
    headed = [at for at in columns if description.labels[at]]
    labels = [description.labels[at] for at in headed]
    if not subject.guessed(*IN_ORDER) or len(set(map(vocabulary.wording, labels))) < 2:
        return
    if len({description.columns[at].place for at in columns}) == 1:
        return  # tick boxes, which claim no order
    # After one wish, 'Backup' is the second. After a whole ranking it may as well be who stands in for them.
    is_ranking = len(labels) > 2 or description.columns[headed[0]].role is Role.LIST
    is_guesswork = headed != sorted(headed) and any(len(vocabulary.places(label)) > 1 for label in labels)
    if (
        is_guesswork
        or not _give_order(labels)
        or (is_ranking and vocabulary.STAND_IN.fullmatch(vocabulary.plain(labels[-1])))
    ):
        all_but_last = {"All but the last": subject.as_guessed(columns) | ignoring(headed[-1:])}
        yield subject.question(
            f"{subject.titles(headed)} each name {subject.others.side}s, but nothing says that they are one list of "
            "wishes, or in which order. Are they?",
            {
                "Yes, in that order": subject.as_guessed(columns),
                **(all_but_last if len(headed) > 2 else {}),
                "Only the first is": ignoring(columns) | subject.as_guessed(headed[:1]),
                "Only the last is": ignoring(columns) | subject.as_guessed(headed[-1:]),
                "The last means never": subject.as_guessed(columns) | {headed[-1]: Column(Role.NEVER)},
            },
            f"{HEAD_THEM} Delete any other column of names.",
        )


def _give_order(labels: list[str]) -> bool:
    """Whether each header has a later place than the last. The first need not say so if the second does."""
    reached = 0
    for at, label in enumerate(labels):
        later = [place for place in vocabulary.places(label) if place > reached]
        # Where a place was skipped, "next" may have been meant for it.
        is_next = 0 < at == reached and vocabulary.NEXT.search(vocabulary.plain(label))
        is_first = at == 0 and (
            2 in vocabulary.places(labels[1]) or vocabulary.NEXT.search(vocabulary.plain(labels[1]))
        )
        if not (later or is_next or is_first):
            return False
        reached = reached + 1 if is_next or is_first else min(later)
    return True


def separate_grids(subject: Subject) -> Iterator[Problem]:
    """Two questions that each run from 1 are two rankings, not one."""
    questions = list(subject.by_question(subject.guessed(Role.RANK_FOR)).values())
    if not 1 < len(questions) <= _MOST_QUESTIONS or subject.is_scores or max(map(len, questions)) < 2:
        return
    firsts = np.sum([(subject.numbers(columns) == 1).any(axis=1) for columns in questions], axis=0)
    if np.count_nonzero(firsts > 1) * 3 > max(int(np.count_nonzero(firsts)), 1):
        every = [at for columns in questions for at in columns]
        yield subject.question(
            f"{subject.titles(columns[0] for columns in questions)} belong to differently worded questions, each "
            "ranked from 1. Do their numbers make one list?",
            {
                "Yes, equal numbers are ties": subject.as_guessed(every),
                "Only the first question counts": ignoring(every) | subject.as_guessed(questions[0]),
            },
            "If so, word the headers alike. If not, delete the columns that do not count.",
        )


def not_wishes(subject: Subject) -> Iterator[Problem]:
    """Bans must never be taken for wishes."""
    for question, columns in subject.by_question(subject.guessed(*IN_ORDER, Role.NAME, Role.RANK_FOR)).items():
        if _sounds_against(question, subject.table.typed_values):
            wishes = subject.as_guessed(columns)
            bans = {
                at: replace(each, role=Role.NEVER_FOR if each.person else Role.NEVER) for at, each in wishes.items()
            }
            yield subject.question(
                f"{subject.titles(columns)} would be read as wishes, best first, but does not sound so. "
                "What does it hold?",
                {"Wishes, best first": wishes, "People they never want": bans, "Ignore it": ignoring(columns)},
                HEAD_THEM,
            )


def _sounds_against(question: str, has_numbers: bool) -> bool:
    if vocabulary.BACKWARDS.search(question):
        return True
    # A ranking's instructions, or the far end of its scale, may well say "not".
    if vocabulary.INSTRUCTIONS.search(question) or vocabulary.SCALE.search(question):
        return False
    is_ranking = has_numbers or vocabulary.places(question)
    return bool(vocabulary.AGAINST.search(question) or (vocabulary.DOUBTFUL.search(question) and not is_ranking))


def only_bans(subject: Subject) -> Iterator[Problem]:
    """Nor wishes for bans."""
    bans = subject.guessed(Role.NEVER)
    if bans and len(bans) == len(subject.table.answer_columns) and subject.description.whose != "both":
        as_wishes = {at: Column(Role.LIST, place) for place, at in enumerate(bans, start=1)}
        yield subject.question(
            f"{subject.titles(bans)} would be read as people ruled out, and no column as wishes. Is that right?",
            {"Yes": subject.as_guessed(bans), "No, these are wishes": as_wishes},
            "Add a column headed Choice 1, even an empty one, or head this one so if it holds wishes.",
        )


def double_negatives(subject: Subject) -> Iterator[Problem]:
    """'Who would you never want to lose?' is no ban."""
    for question, columns in subject.by_question(subject.guessed(Role.NEVER, Role.NEVER_FOR)).items():
        if vocabulary.LOSING.search(question) and vocabulary.DOUBTFUL.search(question):
            yield subject.question(
                f"{subject.titles(columns)} would be read as people ruled out, but may mean the opposite. Does it "
                "hold bans?",
                {"People they never want": subject.as_guessed(columns), "No, ignore it": ignoring(columns)},
                HEAD_THEM,
            )


def two_kinds(subject: Subject) -> Iterator[Problem]:
    """Typed numbers and places in a list cannot be compared."""
    numbered, listed = subject.table.having(Role.RANK_FOR, Role.NAME), subject.table.having(*IN_ORDER)
    if numbered and listed:
        title = subject.description.title
        yield subject.question(
            f"{subject.titles(numbered[:2])} and {subject.titles(listed[:2])} are two ways of ranking. Which counts?",
            {title(numbered[0]): ignoring(listed), title(listed[0]): ignoring(numbered)},
            "Delete one of them.",
        )
