"""An ignored column that holds ranks for the other side's people."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from crewmatch.files.description import IN_ORDER, Column, Role
from crewmatch.files.findings import Corrections, Problem
from crewmatch.files.questions import unread_people, vocabulary
from crewmatch.files.questions.subject import Subject, ignoring
from crewmatch.model.arrays import Floats
from crewmatch.model.names import key

_PARTS = re.compile(r"[\[\]()（）【】:：?？—_]| [-–] ")
_WORDS = re.compile(r"[\u3400-\u9fff]|[^\s\u3400-\u9fff?？,:']+")
_LONGEST_NAME_IN_WORDS = 4
_MOST_UNNAMED = 50
_DELETE = "Delete the columns that do not count."


def unread_ranks(subject: Subject) -> Iterator[Problem]:
    description = subject.description
    by_question: dict[str, dict[int, tuple[str, int]]] = defaultdict(dict)
    unnamed, of_other_section = [], []
    for at in (at for at in subject.unread if _holds_marks(subject, at)):
        if description.columns[at].role is not Role.IGNORED:
            of_other_section.append(at)
        elif found := _person_in(description.labels[at][:300], subject):
            by_question[re.sub(r"\d", "", description.labels[at].replace(found[0], ""))][at] = found
        else:
            unnamed.append(at)
    yield from (_wrong_section(subject, at) for at in of_other_section[:1])
    for named in by_question.values():
        yield from _under_names(subject, named)
    if unnamed and subject.table.having(Role.RANK_FOR):
        yield from unread_people.in_the_header(subject, unnamed[:_MOST_UNNAMED])
    elif unnamed and subject.table.row_per_person:
        yield from _beside_choices(subject, set(unnamed))
    elif unnamed:
        yield from _beside_pairs(subject, unnamed[:_MOST_UNNAMED])


def _holds_marks(subject: Subject, column: int) -> bool:
    codes = subject.sheet.codes[subject.rows, column]
    codes = codes[codes > 0][:50]
    values = subject.description.values[codes]
    if 2 * np.isfinite(values).sum() > np.count_nonzero(~np.isnan(values)):
        return True
    return 8 * sum(
        bool(vocabulary.TICK.fullmatch(key(subject.sheet.texts.all[code]))) for code in codes.tolist()
    ) >= len(codes)


def _person_in(label: str, subject: Subject) -> tuple[str, int] | None:
    def pieces() -> Iterator[str]:
        yield from (part.strip() for part in _PARTS.split(label))
        words = list(_WORDS.finditer(label))
        for length in range(_LONGEST_NAME_IN_WORDS, 0, -1):
            yield from (
                label[first.start() : last.end()] for first, last in zip(words, words[length - 1 :], strict=False)
            )

    if label and (whole := subject.others.candidates(label)):
        return label, whole[0]
    named = (text for text in pieces() if len(text) > 1 and not vocabulary.is_small_number(text))
    return next(((text, found[0]) for text in named if (found := subject.others.candidates(text))), None)


def _wrong_section(subject: Subject, column: int) -> Problem:
    row = int(subject.rows[subject.description.says_something[subject.sheet.codes[subject.rows, column]].argmax()])
    return Problem(
        f"{subject.sheet.where(row, column)}: {subject.table.rows.person(row)} is down as a {subject.own.side}, but "
        f"answered {subject.titles([column])}, which is for {subject.others.side}s.",
        {"Pass over such answers": Corrections(skip_other_section=True)},
        "Correct the role, or delete that answer.",
    )


def _under_names(subject: Subject, named: dict[int, tuple[str, int]]) -> Iterator[Problem]:
    """A second question about the same people is harmless only if it puts them in the same order."""
    columns, people = list(named), [person for _, person in named.values()]
    numbers, read = subject.numbers(columns), subject.read[:, people]
    is_comparable = (
        len(columns) > 1 and np.isfinite(numbers).any() and not (np.isfinite(numbers) & np.isnan(read)).any()
    )
    if is_comparable and (_agree(read, numbers) or (subject.is_scores and _agree(read, -numbers))):
        return
    current = subject.table.having(Role.RANK_FOR, *IN_ORDER)
    as_ranks, as_bans = (
        {at: Column(role, person=name) for at, (name, _) in named.items()} for role in (Role.RANK_FOR, Role.NEVER_FOR)
    )
    yield subject.question(
        f"{subject.titles(columns)} holds marks for {subject.others.side}s too, and they differ from "
        f"the answers under {subject.titles(current[:1])}. What are they?",
        {
            "Ignore them": ignoring(columns),
            "The ranks that count": ignoring(current) | as_ranks,
            "A mark means never": as_bans,
        },
        f"{_DELETE} If one holds scores and the other the ranks that follow from them, add --values scores.",
    )


def _agree(read: Floats, numbers: Floats) -> bool:
    """Whether in each row the two give the same order, where both are filled."""
    both = np.isfinite(read) & np.isfinite(numbers)
    order = np.argsort(np.where(both, read, np.nan), axis=1)
    one, other = (np.take_along_axis(np.where(both, each, np.nan), order, axis=1) for each in (read, numbers))
    return np.array_equal(np.sign(np.diff(one, axis=1)), np.sign(np.diff(other, axis=1)), equal_nan=True)


def _beside_choices(subject: Subject, unnamed: set[int]) -> Iterator[Problem]:
    """Numbers beside each choice may be its real rank."""
    choices = subject.guessed(Role.CHOICE)
    for step in (1, -1):
        pairs = {at: at + step for at in choices if at + step in unnamed}
        titles = [key(subject.description.labels[at]) for at in pairs.values()]
        if len(pairs) < 2 or all(vocabulary.STAFF_NUMBER.search(title) for title in titles):
            continue
        steps = np.diff(subject.numbers(list(pairs.values())), axis=1)
        # Scores that fall from 'Choice 1' to 'Choice 2' say the same as the headers.
        are_choices = all(vocabulary.CHOICE.search(key(subject.description.labels[at])) for at in pairs)
        if (steps < 0).any() and ((steps > 0).any() or not are_choices):
            as_ranks = dict.fromkeys(pairs, Column(Role.NAME)) | dict.fromkeys(pairs.values(), Column(Role.RANK_BESIDE))
            yield subject.question(
                f"the numbers under {subject.titles(pairs.values())} do not follow the order of the names beside them. "
                "Which gives the order?",
                {"The columns, from the left": ignoring(pairs.values()), "These numbers": ignoring(choices) | as_ranks},
                "If the numbers do, head them Rank 1, Rank 2 and so on. If not, delete them.",
            )
            return


def _beside_pairs(subject: Subject, columns: list[int]) -> Iterator[Problem]:
    """With a row for each pair, numbers that vary within a person's rows may be their ranks."""
    description, read = subject.description, subject.description.having(Role.RANK_BESIDE)
    owner = subject.table.rows.signed[subject.top_rows]
    used = subject.numbers(read)[:, 0] if read else np.arange(len(owner), dtype=float)
    order = np.lexsort((used, owner))

    def steps(numbers: Floats) -> Floats:
        return np.asarray(np.nan_to_num(np.sign(np.diff(numbers[order])))[np.diff(owner[order]) == 0])

    is_plain = any(
        vocabulary.RANKS.search(key(description.labels[at])) or description.columns[at].confirmed for at in read
    )
    rivals = []
    for at in columns:
        own, label = steps(subject.numbers([at])[:, 0]), key(description.labels[at])
        is_other_data = is_plain or vocabulary.NOT_AN_ID.search(label) or vocabulary.AN_ID.search(label)
        agrees = np.array_equal(own, steps(used)) or (is_plain and np.array_equal(own, -steps(used)))
        if own.any() and not agrees and (vocabulary.RANKS.search(label) or not is_other_data):
            rivals.append(at)
    if rivals:
        every = sorted([*read, *rivals])
        fixes = {description.title(at): ignoring(every) | {at: Column(Role.RANK_BESIDE)} for at in every[:6]}
        could = "could each" if len(every) > 1 else "could"
        yield subject.question(
            f"{subject.titles(every)} {could} hold the ranks or scores. Which counts?",
            fixes | ({} if read else {"None: the rows are in order of choice": ignoring(rivals)}),
            f"Head it Rank or Score. {_DELETE}",
        )
