"""Check that the columns read as wishes are wishes, and form one list in a known order."""

import re
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import HEADER_ADVICE, CheckedTable, as_bans, ignoring
from crewmatch.files.findings import ReadProblem, quoted
from crewmatch.files.layout import IN_ORDER, Column, Role
from crewmatch.languages import tr, tr_side

_MOST_QUESTIONS = 40
_ARROW = re.compile(r"→|＞|^[^<]*>")  # but not the end of an address in angle brackets


def unclear_order(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about columns that would be joined into one list, although their headers give no order."""
    layout = checked.layout
    columns = sorted(checked.table.columns_with(*IN_ORDER), key=lambda at: layout.columns[at].place)
    # One column stands for those that share its place, as tick boxes and the repeats in an edited form do.
    headed = sorted(
        {layout.columns[at].place: at for at in reversed(columns) if layout.labels[at]}.values(), key=columns.index
    )
    labels = [layout.labels[at] for at in headed]
    if not checked.guessed(*IN_ORDER) or len(set(map(check_keywords.without_place, labels))) < 2:
        return
    # After one wish, 'Backup' is the second. After a whole ranking it may as well be who stands in for them.
    is_ranking = len(labels) > 2 or layout.columns[headed[0]].role is Role.LIST
    is_guesswork = headed != sorted(headed) and any(len(check_keywords.places(label)) > 1 for label in labels)
    if (
        is_guesswork
        or not _headers_give_order(labels)
        or (is_ranking and check_keywords.STAND_IN.fullmatch(check_keywords.normalise(labels[-1])))
    ):
        all_but_last = [(tr("All but the last"), checked.as_guessed(columns) | ignoring(headed[-1:]))]
        yield checked.question(
            tr_side(
                checked.others.side,
                "{columns} each name chiefs, but nothing says that they are one list of wishes, or in "
                "which order. Are they?",
                "{columns} each name stewards, but nothing says that they are one list of wishes, or in "
                "which order. Are they?",
                columns=checked.titles(headed),
            ),
            [
                (tr("Yes, in that order"), checked.as_guessed(columns)),
                *(all_but_last if len(headed) > 2 else []),
                (tr("Only the first is"), ignoring(columns) | checked.as_guessed(headed[:1])),
                (tr("Only the last is"), ignoring(columns) | checked.as_guessed(headed[-1:])),
                (tr("The last means never"), checked.as_guessed(columns) | {headed[-1]: Column(Role.NEVER)}),
            ],
            str(HEADER_ADVICE),
        )


def _headers_give_order(labels: list[str]) -> bool:
    """Whether each header has a later place than the last. The first need not say so if the second does."""
    reached = 0
    for at, label in enumerate(labels):
        later = [place for place in check_keywords.places(label) if place > reached]
        # Where a place was skipped, "next" may have been meant for it.
        is_next = 0 < at == reached and check_keywords.NEXT.search(check_keywords.normalise(label))
        is_first = at == 0 and (
            2 in check_keywords.places(labels[1]) or check_keywords.NEXT.search(check_keywords.normalise(labels[1]))
        )
        if not (later or is_next or is_first):
            return False
        reached = reached + 1 if is_next or is_first else min(later)
    return True


def tied_despite_headers(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about choices that would share a place, although their headers give different ones."""
    layout, columns = checked.layout, checked.guessed(Role.CHOICE)[:_MOST_QUESTIONS]
    said = {at: places for at in columns if len(places := check_keywords.places(layout.labels[at])) == 1}
    pairs = (pair for pair in combinations(said, 2) if said[pair[0]] != said[pair[1]])
    if tied := next((pair for pair in pairs if len({layout.columns[at].place for at in pair}) == 1), None):
        in_order = {at: Column(Role.CHOICE, place) for place, at in enumerate(columns, start=1)}
        yield checked.question(
            tr("the names under {columns} would be tied. Are they?", columns=checked.titles(tied)),
            [(tr("Wanted, all equally"), checked.as_guessed(columns)), (tr("In order"), in_order)],
            str(HEADER_ADVICE),
        )


def order_within_a_choice(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about names that would be tied for one choice, although an arrow puts them in order or replaces one."""
    sheet, entries = checked.sheet, checked.table.entries
    columns = checked.guessed(Role.CHOICE)[:_MOST_QUESTIONS]
    has_arrow = np.array([bool(_ARROW.search(text)) for text in sheet.texts.all] if columns else [])
    for column in columns if has_arrow.any() else ():
        rows = np.flatnonzero(np.bincount(entries.row[entries.column == column]) > 1)
        rows = rows[has_arrow[sheet.codes[rows, column]]]
        if len(rows) and not check_keywords.UNORDERED.search(check_keywords.normalise(checked.layout.labels[column])):
            yield checked.question(
                tr(
                    "under {column}, the names in {text} would be tied. Are they?",
                    column=checked.titles([column]),
                    text=quoted(sheet.text(rows[0], column)),
                ),
                [
                    (tr("Wanted, all equally"), checked.as_guessed([column])),
                    (tr("In order"), {column: Column(Role.LIST, checked.layout.columns[column].place)}),
                ],
                tr("If so, put = between them. If not, write one name in each cell."),
            )


def separate_grids(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about grid questions that each run from 1, and so may be two rankings rather than one."""
    questions = list(checked.by_question(checked.guessed(Role.RANK_FOR)).values())
    if not 1 < len(questions) <= _MOST_QUESTIONS or checked.is_scores or max(map(len, questions)) < 2:
        return
    firsts = np.sum([(checked.numbers(columns) == 1).any(axis=1) for columns in questions], axis=0)
    if np.count_nonzero(firsts > 1) * 3 > max(int(np.count_nonzero(firsts)), 1):
        every = [at for columns in questions for at in columns]
        yield checked.question(
            tr(
                "{columns} belong to differently worded questions, each ranked from 1. Do their numbers make one list?",
                columns=checked.titles(columns[0] for columns in questions),
            ),
            [
                (tr("Yes, equal numbers are ties"), checked.as_guessed(every)),
                (tr("Only the first question counts"), ignoring(every) | checked.as_guessed(questions[0])),
            ],
            tr("If so, word the headers alike. If not, delete the columns that do not count."),
        )


def bans_read_as_wishes(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about columns that would be read as wishes, although their header sounds negative."""
    for question, columns in checked.by_question(checked.guessed(*IN_ORDER, Role.NAME, Role.RANK_FOR)).items():
        if _sounds_negative(question, checked.table.typed_values):
            wishes = checked.as_guessed(columns)
            yield checked.question(
                tr(
                    "{columns} would be read as wishes, best first, but does not sound so. What does it hold?",
                    columns=checked.titles(columns),
                ),
                [
                    (tr("Wishes, best first"), wishes),
                    (tr("People they never want"), as_bans(wishes)),
                    (tr("Ignore it"), ignoring(columns)),
                ],
                str(HEADER_ADVICE),
            )


def _sounds_negative(question: str, has_numbers: bool) -> bool:
    """Whether a question seems to ask who is not wanted, or by whom, or to rank from worst to best."""
    if check_keywords.BACKWARDS.search(question) or check_keywords.CHOSEN_BY.search(question):
        return True
    # A ranking's instructions, or the far end of its scale, may well say "not".
    if check_keywords.INSTRUCTIONS.search(question) or check_keywords.SCALE.search(question):
        return False
    question = check_keywords.REASSURING.sub("", question)
    is_ranking = has_numbers or check_keywords.places(question)
    return bool(
        check_keywords.AGAINST.search(question) or (check_keywords.DOUBTFUL.search(question) and not is_ranking)
    )


def only_bans(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask if every answer column would be read as bans, and none as wishes."""
    bans = checked.guessed(Role.NEVER)
    if bans and len(bans) == len(checked.table.answer_columns) and checked.layout.whose != "both":
        as_wishes = {at: Column(Role.LIST, place) for place, at in enumerate(bans, start=1)}
        yield checked.question(
            tr(
                "{columns} would be read as people ruled out, and no column as wishes. Is that right?",
                columns=checked.titles(bans),
            ),
            [(tr("Yes"), checked.as_guessed(bans)), (tr("No, these are wishes"), as_wishes)],
            tr("Add a column headed Choice 1, even an empty one, or head this one so if it holds wishes."),
        )


def double_negatives(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about ban columns that may mean the opposite, such as 'Who would you never want to lose?'."""
    for question, columns in checked.by_question(checked.guessed(Role.NEVER, Role.NEVER_FOR)).items():
        if check_keywords.LOSING.search(question) and check_keywords.DOUBTFUL.search(question):
            yield checked.question(
                tr(
                    "{columns} would be read as people ruled out, but may mean the opposite. Does it hold bans?",
                    columns=checked.titles(columns),
                ),
                [(tr("People they never want"), checked.as_guessed(columns)), (tr("No, ignore it"), ignoring(columns))],
                str(HEADER_ADVICE),
            )


def two_ways_of_ranking(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask which counts where a table has both typed ranks and names in order, which cannot be compared."""
    numbered, listed = checked.table.columns_with(Role.RANK_FOR, Role.NAME), checked.table.columns_with(*IN_ORDER)
    if numbered and listed:
        title = checked.layout.title
        yield checked.question(
            tr(
                "{first} and {second} are two ways of ranking. Which counts?",
                first=checked.titles(numbered[:2]),
                second=checked.titles(listed[:2]),
            ),
            [(title(numbered[0]), ignoring(listed)), (title(listed[0]), ignoring(numbered))],
            tr("Delete one of them."),
        )
