"""Detect the columns of a grid, which has a column of ranks for each person ranked.

Survey grids are the same, with a question around each name.
"""

from collections import Counter, defaultdict

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks.printed_lines import is_tally
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.detection.header_rows import has_choice_labels, whole_header
from crewmatch.files.detection.names_in_headers import HeaderParts, find_names_in_headers, split_like_examples
from crewmatch.files.detection.table_context import ColumnRoles, TableBody, TableContext
from crewmatch.files.known_people import split_tag
from crewmatch.files.layout import Column, Role
from crewmatch.model.arrays import Mask

_Question = dict[int, HeaderParts]  # the columns that share one wording
_TELLING_ROWS = 100
_FULL_ROW = 0.8  # of its cells. A header may leave a few columns unnamed
_ENOUGH_TO_JUDGE = 3  # cells or columns
_MOSTLY_TAKEN = 0.7  # where a column's numbers are others' ranks this often, it is not one more person


def detect_grid(context: TableContext) -> tuple[TableBody, ColumnRoles] | None:
    """Return a grid's body and column roles, or None unless the header names the other side over ranks."""
    body, named = _find_grid_header(context)
    questions: dict[tuple[str, str], _Question] = defaultdict(dict)
    for column, each in named.items():
        questions[each.question][column] = each
    never = [question for wording_, question in questions.items() if keywords.asks_for_bans(" ".join(wording_))]
    ranked = _ranking_columns(body, [question for question in questions.values() if question not in never])
    covers_them = 2 * len(ranked) >= context.most_to_find - 1
    is_turned_on_trial = context.sheet.turned and context.override.turned is None
    if not ranked or (is_turned_on_trial and not covers_them):
        return None
    # Words where the ranks should be are worth an error, unless they are names in order of choice.
    if _holds_words(body, ranked) and (
        is_turned_on_trial or len(ranked) < 2 or not covers_them or body.names[:, list(ranked)].any()
    ):
        return None
    ranked |= _unknown_people_columns(body, named, ranked)
    roles = {at: Column(Role.RANK_FOR, person=each.name) for at, each in ranked.items()}
    ticks = {at: each for question in never if not body.names[:, list(question)].any() for at, each in question.items()}
    return body, roles | {at: Column(Role.NEVER_FOR, person=each.name) for at, each in ticks.items()}


def guess_grid_of_unknown_people(body: TableBody) -> ColumnRoles:
    """Take the largest set of like headers over numbers for people, when no header names anyone known."""
    questions: dict[str, ColumnRoles] = defaultdict(dict)
    for at in body.columns:
        stem, name = list(keywords.question_name_splits(body.labels[at]))[-1]
        if name and not body.is_words[at] and _may_be_person(name) and not keywords.mentions_ranks(name):
            questions[stem][at] = Column(Role.RANK_FOR, person=name)
    return max((each for each in questions.values() if body.filled[list(each)].any()), key=len, default={})


def _find_grid_header(context: TableContext) -> tuple[TableBody, _Question]:
    """Find the first row that names the most of the other side, and the columns where it does."""
    if context.override.header is not None:
        body = TableBody(context, context.override.header)
        return body, find_names_in_headers(body.labels, context.columns, context.others)
    main, named = 0, _Question()
    most, below_words = 0, False
    heading = context.who_column.heading_row
    is_headed = heading >= 0 and np.count_nonzero(context.sample.codes[heading]) > 1
    for row in context.sample.top_rows:
        if is_headed and row > heading and context.who_cell(row):
            break  # someone's answer
        values = context.sample.values[row, context.columns]
        # Under a full row of words, numbers that look like ids are ranks.
        if below_words and not (values == UNREADABLE).any():
            break
        found = find_names_in_headers(context.sample.row(row), context.columns, context.others)
        count = len({each.name for each in found.values()})
        # Staff numbers may stand above the names.
        if count > most or (is_headed and row == heading and count == most > 0):
            main, named, most = row, found, count
        if is_headed and row + 1 == heading and most:
            continue
        if (most > 1 and most * 2 > len(context.columns)) or (not most and _heads_choices(context, row)):
            break
        below_words |= int(np.count_nonzero(values == UNREADABLE)) > max(1, _FULL_ROW * len(values))
    body = TableBody(context, whole_header(context, main) if named else range(0))
    return body, find_names_in_headers(body.labels, context.columns, context.others) if len(body.header) > 1 else named


def _heads_choices(context: TableContext, row: int) -> bool:
    """Whether a row is a header of choices, such as 'Name, Choice 1'."""
    return has_choice_labels(context, row) and not np.count_nonzero(context.sample.codes[row]) < 2


def _holds_words(body: TableBody, question: _Question) -> bool:
    """Whether most answers to a question are words rather than numbers."""
    values = body.values[:_TELLING_ROWS, list(question)]
    return bool(np.count_nonzero(values == UNREADABLE) * 2 > np.count_nonzero(~np.isnan(values)))


def _ranking_columns(body: TableBody, questions: list[_Question]) -> _Question:
    """Return the columns of the question likeliest to be the ranking, and of any that continue it."""

    def priority(question: _Question) -> tuple[bool | int, ...]:
        asked = " ".join(next(iter(question.values())).question).strip()
        is_ranking = not asked or keywords.mentions_ranks(asked) or keywords.mentions_choice(asked)
        is_answered = bool(body.filled[list(question)].any())
        return (
            not _holds_words(body, question),
            is_answered,
            len(question),
            not keywords.asks_for_non_wishes(asked),
            is_ranking,
        )

    ranked: _Question = {}
    people: set[str] = set()
    for question in sorted(questions, key=priority, reverse=True):
        names = {each.name for each in question.values()}
        if not ranked or (people.isdisjoint(names) and not _holds_words(body, question)):
            ranked |= question
            people |= names
    return ranked


def _unknown_people_columns(body: TableBody, named: _Question, ranked: _Question) -> _Question:
    """Return the further columns that rank people who have no row in the other table.

    Other columns are not preferences.
    """
    unnamed = [at for at in body.columns if at not in named]
    asked = {each.question for each in ranked.values()}
    worded = split_like_examples(body.labels, unnamed, list(named.values()))
    unknown = {at: each for at, each in worded.items() if each.question in asked}
    if ("", "") in asked:
        bare = _unknown_bare_name_columns(body, [at for at in unnamed if at not in worded], ranked)
        unknown |= {at: HeaderParts("", body.labels[at], "") for at in bare}
    return {at: each for at, each in unknown.items() if not body.is_words[at] and _may_be_person(each.name)}


def _may_be_person(name: str) -> bool:
    """Whether a header could be a name, and is not a common header, a tally, a write-in option or a reason."""
    is_write_in = any(keywords.is_write_in(part) for _, part in keywords.question_name_splits(name))
    return not (keywords.is_not_a_person(name) or is_write_in or keywords.asks_for_reason(name) or is_tally(name))


def _unknown_bare_name_columns(body: TableBody, columns: list[int], ranked: _Question) -> list[int]:
    """Return the columns whose whole header is probably an unknown person's name.

    With only a name for a header, a column must stand among the others or hold numbers like theirs.
    """
    first, last, own = min(ranked), max(ranked), body.who_column.column or 0
    stems = {
        at: "" if split_tag(body.labels[at]) else list(keywords.question_name_splits(body.labels[at]))[-1][0]
        for at in columns
    }
    uses, filled = Counter(stems.values()), set(body.sample.columns)
    belongs = _numbers_fit_grid(body, columns, list(ranked))
    found = []
    for at, is_like_them in zip(columns, belongs, strict=True):
        text, is_empty = body.labels[at], not body.filled[at]
        if (stems[at] and uses[stems[at]] > 1) or keywords.asks_for_bans(text):
            continue  # another question
        if not text:
            is_person = at > first and not is_empty  # to be reported, as it needs a name
        elif first < at < last:
            is_person = True
        elif is_empty:
            is_person = at > own and (at < first or (at - 1 in filled and not keywords.is_sentence(text)))
        else:
            is_person = is_like_them and not keywords.is_sentence(text)
        if is_person:
            found.append(at)
    return found


def _numbers_fit_grid(body: TableBody, columns: list[int], ranked: list[int]) -> Mask:
    """For each column at the edge of a grid, whether its numbers could be one more person's ranks or scores."""
    values = np.where(np.isfinite(body.values), body.values, np.nan)[:_TELLING_ROWS]
    own, theirs, width = values[:, columns], values[:, ranked], len(body.columns)
    width += len(body.sample.skipped_columns)
    if np.isnan(theirs).all() or not columns:
        return np.ones(len(columns), dtype=bool)
    low, high, filled = np.nanmin(theirs), np.nanmax(theirs), np.isfinite(own).sum(axis=0)
    if low >= 1 and high <= width and not np.nansum(theirs % 0.5):
        no_ranks = ((own < 1) | (own > width) | (own % 0.5 > 0)).sum(axis=0)
        has_ties = (np.diff(np.sort(theirs, axis=1), axis=1) == 0).any()
        taken = np.sum([np.isin(mine, row) for mine, row in zip(own, theirs, strict=True)], axis=0)
        fills_gaps = has_ties | (filled < _ENOUGH_TO_JUDGE) | (taken <= _MOSTLY_TAKEN * filled)
        return np.asarray((no_ranks <= filled / 2) & fills_gaps)
    room = (high - low) / 2 or abs(high)
    on_their_scale = ((low - room <= own) & (own <= high + room)).sum(axis=0)
    return np.asarray((len(ranked) < _ENOUGH_TO_JUDGE) | (on_their_scale >= filled / 2))
