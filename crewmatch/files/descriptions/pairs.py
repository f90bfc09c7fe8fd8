"""Roles where a name has its rank beside it: a row for each pair, or name, rank, name, rank along a row."""

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.values import BLANK, UNREADABLE
from crewmatch.files.description import Column, Role
from crewmatch.files.descriptions import wording
from crewmatch.files.descriptions.frame import Body, Roles
from crewmatch.model.arrays import Mask

_MOST_QUESTIONS = 60
_REPEATING = 0.75  # distinct values for each row. Fewer are more than a few second answers


def names_with_ranks(body: Body, naming: list[int]) -> Roles:
    # Where ids are numbers, ranks look like ids too.
    worded = [at for at in naming if not body.is_numbers[at]]
    if len(worded) > 1 and ((along := _along_the_row(body, worded)) or not _repeats(body)):
        return along
    # Of several columns of names, those ranked are the least often named twice by one person.
    worded.sort(
        key=lambda at: (
            -len(set(zip(body.people.tolist(), body.frame.glance.codes[body.rows, at].tolist(), strict=True)))
        )
    )
    own = body.frame.axis.column or 0
    untitled = [at for at in naming if not _is_headed_ranks(body.labels[at])]
    targets = worded or [at for at in untitled if at > own] or untitled
    if not targets and (questions := [at for at in body.frame.columns[:12] if _holds_questions(body, at)]):
        # Answers to other questions may outnumber the names.
        targets = [at for at in body.frame.columns if body.known_share[at] and at not in questions]
    if not targets or not len(body.rows):
        return {}
    ranks = _rank_column(body, targets[0])
    is_titled = ranks is not None and (_is_headed_ranks(body.labels[ranks]) or _holds_questions(body, ranks))
    has_places = sum(labels.choice_number(body.labels[at]) is not None for at in body.frame.columns[:40]) > 0
    has_lists = (body.names[:, targets[0]] > 1).any()
    if has_places or not (is_titled or _repeats(body)) or (has_lists and (ranks is None or not _repeats(body))):
        return {}
    return {targets[0]: Column(Role.NAME), **({} if ranks is None else {ranks: Column(Role.RANK_BESIDE)})}


def question_words(body: Body, column: int) -> dict[str, float]:
    """With a row for each question and answer, what each question means. Other questions are passed over."""
    if not _holds_questions(body, column):
        return {}
    naming = _texts(body, column, np.asarray(body.names.any(axis=1)))
    ranks = {text: wording.rank_asked_for(text) for text in _texts(body, column, body.values[:, column] == UNREADABLE)}
    ranks = {text: rank if text in naming or wording.says_choice(text) else None for text, rank in ranks.items()}
    unnumbered = [text for text in naming if text in ranks and ranks[text] is None and not wording.is_no_wish(text)]
    if unnumbered and not any(rank and rank > 0 for rank in ranks.values()) and set(naming) <= set(ranks):
        ranks[unnumbered[0]] = 1.0
    return {text: BLANK if rank is None else rank for text, rank in ranks.items()}


def fills_down(body: Body) -> bool:
    """Whether each name is written once, above the rest of that person's rows."""
    named = body.people[body.people > 0]
    is_once = len(np.unique(named)) == len(named)
    return bool(len(named) and body.people[0] and is_once and 3 * len(named) <= 2 * len(body.rows))


def _is_headed_ranks(label: str) -> bool:
    """'Rank' is. 'Order the routes [Moor]' is another question."""
    return (labels.is_rank(label) or labels.is_score(label)) and not _is_grid_question(label)


def _is_grid_question(label: str) -> bool:
    stem, part = list(labels.stems_and_names(label))[-1]
    is_scale = any(map(str.isdigit, part)) or labels.is_rank(part) or labels.is_score(part)
    return bool(stem) and not is_scale and not wording.is_about_the_scale(part)


def _repeats(body: Body) -> bool:
    """Whether people have several rows each. In a survey those are second thoughts, unless sent all at once."""
    if fills_down(body):
        return True
    sent = body.frame.glance.codes[body.rows][:, body.frame.glance.time_columns[:1]]
    return len(np.unique(np.column_stack([body.people, sent]), axis=0)) <= _REPEATING * len(body.rows)


def _rank_column(body: Body, target: int) -> int | None:
    """The likeliest. If another could be meant as well, the check will ask."""
    columns = [at for at in body.frame.glance.outer_columns if at != target and at not in body.frame.axis.roles]
    numbers = [at for at in columns if body.is_numbers[at]]
    titled = sorted(
        (at for at in numbers if _is_headed_ranks(body.labels[at])), key=lambda at: not labels.is_rank(body.labels[at])
    )
    asked = [at for at in columns if _holds_questions(body, at)]
    people = len(np.unique(body.people))
    varying = [
        at
        for at in numbers
        if at > target
        and not _is_grid_question(body.labels[at])
        and not (labels.is_not_a_person(body.labels[at]) or wording.is_staff_number(body.labels[at]))
        and len({*zip(body.people.tolist(), body.values[:, at].tolist(), strict=True)}) > people
    ]
    return next(iter([*titled, *asked, *varying]), None)


def _holds_questions(body: Body, column: int) -> bool:
    """Such as 'Choice 2' and 'Why?', each in many people's rows."""
    if body.known_share[column] or not _repeats(body):
        return False
    questions = _texts(body, column, np.ones(len(body.rows), dtype=bool))
    is_few = len(questions) <= min(_MOST_QUESTIONS, _REPEATING * len(body.rows))
    if not is_few or len(questions) < 2:
        return False
    is_headed_so = wording.heads_questions(body.labels[column])
    return is_headed_so or any(wording.says_choice(text) and wording.rank_asked_for(text) for text in questions)


def _texts(body: Body, column: int, rows: Mask) -> list[str]:
    return body.frame.sheet.distinct(body.frame.glance.codes[body.rows[rows], column])


def _along_the_row(body: Body, worded: list[int]) -> Roles:
    """As many like-headed columns of numbers as of names. Some of those may name nobody who answered."""
    stems = {at: wording.place_and_stem(body.labels[at])[1] for at in body.frame.columns}
    names = [at for at, stem in stems.items() if stem == stems[worded[0]]]
    names = names if body.header else [at for at in stems if body.is_words[at]]
    others = sorted(at for at in {*stems} - {*names} if not body.is_words[at])
    for stem in list(dict.fromkeys(stems[at] for at in others if body.is_numbers[at]))[:_MOST_QUESTIONS]:
        ranks = [at for at in others if stems[at] == stem]
        if len(ranks) == len(names) > 1 and _alternate(names, ranks) and _are_ranks(body, names, ranks):
            return dict.fromkeys(names, Column(Role.NAME)) | dict.fromkeys(ranks, Column(Role.RANK_BESIDE))
    return {}


def _alternate(names: list[int], ranks: list[int]) -> bool:
    """Name, rank, name, rank or the other way round, or all the names and then all their ranks."""
    first, second = sorted((names, ranks))
    return first[-1] < second[0] or all(at < later for at, later in zip(second, first[1:], strict=False))


def _are_ranks(body: Body, worded: list[int], beside: list[int]) -> bool:
    """Under 'Choice 1' the order is given already, so only numbers headed as ranks can overrule it."""
    if wording.is_id(body.labels[beside[0]]):
        return False
    if not body.header or labels.is_rank(body.labels[beside[0]]):
        return not wording.is_about_a_choice(body.labels[beside[0]])
    return labels.is_score(body.labels[beside[0]]) and not wording.says_choice(body.labels[worded[0]])
