"""Ask about ignored columns that hold ranks for the other side's people."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from crewmatch.files.checks import check_keywords, names_like_words
from crewmatch.files.checks.checked_table import CheckedTable, ignoring
from crewmatch.files.findings import Corrections, Fix, ReadProblem
from crewmatch.files.layout import IN_ORDER, Column, Role
from crewmatch.languages import tr, tr_side
from crewmatch.model.arrays import Floats
from crewmatch.model.names import key

_PARTS = re.compile(r"[\[\]()（）【】:：?？—_]| [-–] ")
_WORDS = re.compile(r"[\u3400-\u9fff]|[^\s\u3400-\u9fff?？,:']+")
_LONGEST_NAME_IN_WORDS = 4
_MOST_UNNAMED = 50
_SOME_TICKS = 1 / 8  # of the filled cells. The rest may say no


def ignored_rank_columns(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about the unread columns of numbers or ticks that may be preferences."""
    layout = checked.layout
    by_question: dict[str, dict[int, tuple[str, int]]] = defaultdict(dict)
    unnamed, of_other_section = [], []
    for at in (at for at in checked.unread if _holds_marks(checked, at)):
        if layout.columns[at].role is not Role.IGNORED:
            of_other_section.append(at)
        elif found := _person_in_header(layout.labels[at][:300], checked):
            by_question[re.sub(r"\d", "", layout.labels[at].replace(found[0], ""))][at] = found
        else:
            unnamed.append(at)
    yield from (_wrong_section(checked, at) for at in of_other_section[:1])
    for named in by_question.values():
        yield from _check_second_grid(checked, named)
    if unnamed and checked.table.columns_with(Role.RANK_FOR):
        yield from names_like_words.in_headers(checked, unnamed[:_MOST_UNNAMED])
    elif unnamed and checked.table.row_per_person:
        yield from _check_numbers_beside_choices(checked, set(unnamed))
    elif unnamed:
        yield from _check_numbers_beside_pairs(checked, unnamed[:_MOST_UNNAMED])


def _holds_marks(checked: CheckedTable, column: int) -> bool:
    """Whether a column holds mostly numbers, or some ticks."""
    codes = checked.sheet.codes[checked.rows, column]
    codes = codes[codes > 0][:50]
    values = checked.layout.values[codes]
    if 2 * np.isfinite(values).sum() > np.count_nonzero(~np.isnan(values)):
        return True
    ticks = sum(bool(check_keywords.TICK.fullmatch(key(checked.sheet.texts.all[code]))) for code in codes.tolist())
    return ticks >= _SOME_TICKS * len(codes)


def _person_in_header(label: str, checked: CheckedTable) -> tuple[str, int] | None:
    """Return the name and index of someone on the other side whom a header names, or None."""

    def pieces() -> Iterator[str]:
        yield from (part.strip() for part in _PARTS.split(label))
        words = list(_WORDS.finditer(label))
        for length in range(_LONGEST_NAME_IN_WORDS, 0, -1):
            yield from (
                label[first.start() : last.end()] for first, last in zip(words, words[length - 1 :], strict=False)
            )

    if label and (whole := checked.others.candidates(label)):
        return label, whole[0]
    named = (text for text in pieces() if len(text) > 1 and not check_keywords.is_small_number(text))
    return next(((text, found[0]) for text in named if (found := checked.others.candidates(text))), None)


def _wrong_section(checked: CheckedTable, column: int) -> ReadProblem:
    """Make the problem for someone who answered the other side's section of a form."""
    row = int(checked.rows[checked.layout.is_answer[checked.sheet.codes[checked.rows, column]].argmax()])
    return ReadProblem(
        tr_side(
            checked.own.side,
            "{where}: {name} is down as a chief, but answered {question}, which is for stewards.",
            "{where}: {name} is down as a steward, but answered {question}, which is for chiefs.",
            where=checked.sheet.where(row, column),
            name=checked.table.rows.person(row),
            question=checked.titles([column]),
        ),
        [Fix(tr("Pass over such answers"), Corrections(skip_other_section=True))],
        tr("Correct the role, or delete that answer."),
        sheets=[checked.sheet],
    )


def _check_second_grid(checked: CheckedTable, named: dict[int, tuple[str, int]]) -> Iterator[ReadProblem]:
    """Ask about a second set of columns for the same people, unless it puts them in the same order."""
    columns, people = list(named), [person for _, person in named.values()]
    numbers, read = checked.numbers(columns), checked.read[:, people]
    is_comparable = (
        len(columns) > 1 and np.isfinite(numbers).any() and not (np.isfinite(numbers) & np.isnan(read)).any()
    )
    if is_comparable and (_same_order(read, numbers) or (checked.is_scores and _same_order(read, -numbers))):
        return
    current = checked.table.columns_with(Role.RANK_FOR, *IN_ORDER)
    as_ranks, as_bans = (
        {at: Column(role, person=name) for at, (name, _) in named.items()} for role in (Role.RANK_FOR, Role.NEVER_FOR)
    )
    yield checked.question(
        tr_side(
            checked.others.side,
            "{columns} holds marks for chiefs too, and they differ from the answers under {others}. What are they?",
            "{columns} holds marks for stewards too, and they differ from the answers under {others}. What are they?",
            columns=checked.titles(columns),
            others=checked.titles(current[:1]),
        ),
        [
            (tr("Ignore them"), ignoring(columns)),
            (tr("The ranks that count"), ignoring(current) | as_ranks),
            (tr("A mark means never"), as_bans),
        ],
        tr(
            "Delete the columns that do not count. If one holds scores and the other the ranks that "
            "follow from them, add --values scores."
        ),
    )


def _same_order(read: Floats, numbers: Floats) -> bool:
    """Whether two sets of numbers give the same order in each row, where both are filled."""
    both = np.isfinite(read) & np.isfinite(numbers)
    order = np.argsort(np.where(both, read, np.nan), axis=1)
    one, other = (np.take_along_axis(np.where(both, each, np.nan), order, axis=1) for each in (read, numbers))
    return np.array_equal(np.sign(np.diff(one, axis=1)), np.sign(np.diff(other, axis=1)), equal_nan=True)


def _check_numbers_beside_choices(checked: CheckedTable, unnamed: set[int]) -> Iterator[ReadProblem]:
    """Ask about numbers beside the choices that disagree with their order, and so may be the real ranks."""
    choices = checked.guessed(Role.CHOICE)
    for step in (1, -1):
        pairs = {at: at + step for at in choices if at + step in unnamed}
        titles = [key(checked.layout.labels[at]) for at in pairs.values()]
        if len(pairs) < 2 or all(check_keywords.STAFF_NUMBER.search(title) for title in titles):
            continue
        steps = np.diff(checked.numbers(list(pairs.values())), axis=1)
        # Scores that fall from 'Choice 1' to 'Choice 2' say the same as the headers.
        are_choices = all(check_keywords.CHOICE.search(key(checked.layout.labels[at])) for at in pairs)
        if (steps < 0).any() and ((steps > 0).any() or not are_choices):
            as_ranks = dict.fromkeys(pairs, Column(Role.NAME)) | dict.fromkeys(pairs.values(), Column(Role.RANK_BESIDE))
            yield checked.question(
                tr(
                    "the numbers under {columns} do not follow the order of the names beside them. Which "
                    "gives the order?",
                    columns=checked.titles(pairs.values()),
                ),
                [
                    (tr("The columns, from the left"), ignoring(pairs.values())),
                    (tr("These numbers"), ignoring(choices) | as_ranks),
                ],
                tr("If the numbers do, head them Rank 1, Rank 2 and so on. If not, delete them."),
            )
            return


def _check_numbers_beside_pairs(checked: CheckedTable, columns: list[int]) -> Iterator[ReadProblem]:
    """Ask about numbers that vary within a person's rows, in a table with a row for each pair."""
    layout, read = checked.layout, checked.layout.columns_with(Role.RANK_BESIDE)
    owner = checked.table.rows.respondent_of_row[checked.top_rows]
    used = checked.numbers(read)[:, 0] if read else np.arange(len(owner), dtype=float)
    order = np.lexsort((used, owner))

    def steps(numbers: Floats) -> Floats:
        return np.asarray(np.nan_to_num(np.sign(np.diff(numbers[order])))[np.diff(owner[order]) == 0])

    is_plain = any(check_keywords.RANKS.search(key(layout.labels[at])) or layout.columns[at].confirmed for at in read)
    rivals = []
    for at in columns:
        own, label = steps(checked.numbers([at])[:, 0]), key(layout.labels[at])
        is_other_data = is_plain or check_keywords.NOT_AN_ID.search(label) or check_keywords.AN_ID.search(label)
        agrees = np.array_equal(own, steps(used)) or (is_plain and np.array_equal(own, -steps(used)))
        if own.any() and not agrees and (check_keywords.RANKS.search(label) or not is_other_data):
            rivals.append(at)
    if rivals:
        every = sorted([*read, *rivals])
        fixes = [(layout.title(at), ignoring(every) | {at: Column(Role.RANK_BESIDE)}) for at in every[:6]]
        if len(every) > 1:
            doubt = tr("{columns} could each hold the ranks or scores. Which counts?", columns=checked.titles(every))
        else:
            doubt = tr("{columns} could hold the ranks or scores. Which counts?", columns=checked.titles(every))
        yield checked.question(
            doubt,
            fixes if read else [*fixes, (tr("None: the rows are in order of choice"), ignoring(rivals))],
            tr("Head it Rank or Score. Delete the columns that do not count."),
        )
