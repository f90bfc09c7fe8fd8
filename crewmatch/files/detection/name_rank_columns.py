"""Detect tables where a name has its rank beside it: a row for each pair, or name, rank, name, rank."""

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.values import BLANK, UNREADABLE
from crewmatch.files.detection.table_context import REPEATING, ColumnRoles, TableBody
from crewmatch.files.layout import Column, Role
from crewmatch.model.arrays import Mask

_MOST_QUESTIONS = 60


def detect_name_rank_columns(body: TableBody, naming: list[int]) -> ColumnRoles:
    """Map columns of ranked names, and any of ranks, to their roles. It is empty for any other layout."""
    # Where ids are numbers, ranks look like ids too.
    worded = [at for at in naming if not body.is_numbers[at]]
    if len(worded) > 1 and ((along := _name_rank_pairs_in_row(body, worded)) or not body.has_several_rows_each):
        return along
    # Of several columns of names, those ranked are the least often named twice by one person.
    worded.sort(
        key=lambda at: -len(set(zip(body.people.tolist(), body.sample.codes[body.rows, at].tolist(), strict=True)))
    )
    own = body.who_column.column or 0
    untitled = [at for at in naming if not _is_rank_header(body.labels[at])]
    targets = worded or [at for at in untitled if at > own] or untitled
    if not targets and (questions := [at for at in body.columns[:12] if _holds_questions(body, at)]):
        # Answers to other questions may outnumber the names.
        targets = [at for at in body.columns if body.known_share[at] and at not in questions]
    if not targets or not len(body.rows):
        return {}
    ranks = _rank_column(body, targets[0])
    is_titled = ranks is not None and (_is_rank_header(body.labels[ranks]) or _holds_questions(body, ranks))
    has_places = sum(keywords.choice_number(body.labels[at]) is not None for at in body.columns[:40]) > 0
    has_lists = (body.names[:, targets[0]] > 1).any()
    if (
        has_places
        or not (is_titled or body.has_several_rows_each)
        or (has_lists and (ranks is None or not body.has_several_rows_each))
    ):
        return {}
    return {targets[0]: Column(Role.NAME), **({} if ranks is None else {ranks: Column(Role.RANK_BESIDE)})}


def ranks_of_questions(body: TableBody, column: int) -> dict[str, float]:
    """Map each question to the rank that it gives, in a table with a row for each question and answer.

    Other questions map to BLANK.
    """
    if not _holds_questions(body, column):
        return {}
    naming = _distinct_texts(body, column, np.asarray(body.names.any(axis=1)))
    ranks = {
        text: keywords.rank_asked_for(text)
        for text in _distinct_texts(body, column, body.values[:, column] == UNREADABLE)
    }
    ranks = {text: rank if text in naming or keywords.mentions_choice(text) else None for text, rank in ranks.items()}
    unnumbered = [
        text for text in naming if text in ranks and ranks[text] is None and not keywords.asks_for_non_wishes(text)
    ]
    if unnumbered and not any(rank and rank > 0 for rank in ranks.values()) and set(naming) <= set(ranks):
        ranks[unnumbered[0]] = 1.0
    return {text: BLANK if rank is None else rank for text, rank in ranks.items()}


def _is_rank_header(label: str) -> bool:
    """Whether a header is one of ranks or scores, as 'Rank' is and 'Order the routes [Moor]' is not."""
    return (keywords.mentions_ranks(label) or keywords.mentions_scores(label)) and not _is_grid_question(label)


def _is_grid_question(label: str) -> bool:
    """Whether a header is one item of a survey's grid question, such as 'Order the routes [Moor]'."""
    stem, part = list(keywords.question_name_splits(label))[-1]
    is_scale = any(map(str.isdigit, part)) or keywords.mentions_ranks(part) or keywords.mentions_scores(part)
    return bool(stem) and not is_scale and not keywords.describes_scale(part)


def _rank_column(body: TableBody, target: int) -> int | None:
    """Return the column likeliest to hold the ranks of the names in `target`, or None.

    If another could be meant as well, the check will ask.
    """
    columns = [at for at in body.sample.outer_columns if at != target and at not in body.who_column.roles]
    numbers = [at for at in columns if body.is_numbers[at]]
    titled = sorted(
        (at for at in numbers if _is_rank_header(body.labels[at])),
        key=lambda at: not keywords.mentions_ranks(body.labels[at]),
    )
    asked = [at for at in columns if _holds_questions(body, at)]
    people = len(np.unique(body.people))
    varying = [
        at
        for at in numbers
        if at > target
        and not _is_grid_question(body.labels[at])
        and not (keywords.is_not_a_person(body.labels[at]) or keywords.is_staff_number_header(body.labels[at]))
        and len({*zip(body.people.tolist(), body.values[:, at].tolist(), strict=True)}) > people
    ]
    return next(iter([*titled, *asked, *varying]), None)


def _holds_questions(body: TableBody, column: int) -> bool:
    """Whether a column holds questions such as 'Choice 2' and 'Why?', each in many people's rows."""
    if body.known_share[column] or not body.has_several_rows_each:
        return False
    questions = _distinct_texts(body, column, np.ones(len(body.rows), dtype=bool))
    is_few = len(questions) <= min(_MOST_QUESTIONS, REPEATING * len(body.rows))
    if not is_few or len(questions) < 2:
        return False
    is_headed_so = keywords.heads_questions(body.labels[column])
    return is_headed_so or any(keywords.mentions_choice(text) and keywords.rank_asked_for(text) for text in questions)


def _distinct_texts(body: TableBody, column: int, rows: Mask) -> list[str]:
    """Return a column's distinct texts in the selected rows."""
    return body.sheet.distinct(body.sample.codes[body.rows[rows], column])


def _name_rank_pairs_in_row(body: TableBody, worded: list[int]) -> ColumnRoles:
    """Return the roles for name, rank, name, rank along a row, or none if the columns do not pair up.

    Some of the columns of names may name nobody who answered.
    """
    stems = {at: keywords.place_and_stem(body.labels[at])[1] for at in body.columns}
    names = [at for at, stem in stems.items() if stem == stems[worded[0]]]
    names = names if body.header else [at for at in stems if body.is_words[at]]
    others = sorted(at for at in {*stems} - {*names} if not body.is_words[at])
    for stem in list(dict.fromkeys(stems[at] for at in others if body.is_numbers[at]))[:_MOST_QUESTIONS]:
        ranks = [at for at in others if stems[at] == stem]
        if (
            len(ranks) == len(names) > 1
            and _columns_pair_up(names, ranks)
            and _numbers_beside_are_ranks(body, names, ranks)
        ):
            return dict.fromkeys(names, Column(Role.NAME)) | dict.fromkeys(ranks, Column(Role.RANK_BESIDE))
    return {}


def _columns_pair_up(names: list[int], ranks: list[int]) -> bool:
    """Whether the columns of names and ranks alternate, or all of one kind come before the other."""
    first, second = sorted((names, ranks))
    return first[-1] < second[0] or all(at < later for at, later in zip(second, first[1:], strict=False))


def _numbers_beside_are_ranks(body: TableBody, worded: list[int], beside: list[int]) -> bool:
    """Whether the numbers beside the names are their ranks.

    Under 'Choice 1' the order is given already, so only numbers headed as ranks can overrule it.
    """
    if keywords.is_choice_id_header(body.labels[beside[0]]):
        return False
    if not body.header or keywords.mentions_ranks(body.labels[beside[0]]):
        return not keywords.asks_for_reason(body.labels[beside[0]])
    return keywords.mentions_scores(body.labels[beside[0]]) and not keywords.mentions_choice(body.labels[worded[0]])
