"""Roles in a grid: a column for each person ranked. Survey grids are the same, with a question around each name."""

from collections import Counter, defaultdict

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.description import Column, Role
from crewmatch.files.descriptions import wording
from crewmatch.files.descriptions.frame import Body, Frame, Roles, has_choice_labels, header_around
from crewmatch.files.descriptions.header_names import Named, cut_like, names_in
from crewmatch.files.mentions import split_tag
from crewmatch.model.arrays import Mask

_Question = dict[int, Named]  # the columns that share one wording
_TELLING_ROWS = 100
_FULL_ROW = 0.8  # of its cells. A header may leave a few columns unnamed
_ENOUGH_TO_JUDGE = 3  # cells or columns
_MOSTLY_TAKEN = 0.7  # where a column's numbers are others' ranks this often, it is not one more person


def grid(frame: Frame) -> tuple[Body, Roles] | None:
    """None unless the header names people on the other side, over cells that are not names."""
    body, named = _header(frame)
    questions: dict[tuple[str, str], _Question] = defaultdict(dict)
    for column, each in named.items():
        questions[each.question][column] = each
    never = [question for wording_, question in questions.items() if wording.is_never(" ".join(wording_))]
    ranked = _ranked(body, [question for question in questions.values() if question not in never])
    covers_them = 2 * len(ranked) >= frame.most_to_find - 1
    if not ranked or (frame.sheet.turned and not covers_them and frame.override.turned is None):
        return None
    # Words where the ranks should be are worth an error, unless they are names in order of choice.
    if _is_words(body, ranked) and (
        frame.sheet.turned or len(ranked) < 2 or not covers_them or body.names[:, list(ranked)].any()
    ):
        return None
    ranked |= _strangers(body, named, ranked)
    roles = {at: Column(Role.RANK_FOR, person=each.name) for at, each in ranked.items()}
    ticks = {at: each for question in never if not body.names[:, list(question)].any() for at, each in question.items()}
    return body, roles | {at: Column(Role.NEVER_FOR, person=each.name) for at, each in ticks.items()}


def grid_of_strangers(body: Body) -> Roles:
    """With nobody known to go by: the largest set of like headers over numbers, taken for people."""
    questions: dict[str, Roles] = defaultdict(dict)
    for at in body.frame.columns:
        stem, name = list(labels.stems_and_names(body.labels[at]))[-1]
        if name and not body.is_words[at] and _may_be_person(name) and not labels.is_rank(name):
            questions[stem][at] = Column(Role.RANK_FOR, person=name)
    return max((each for each in questions.values() if body.filled[list(each)].any()), key=len, default={})


def _header(frame: Frame) -> tuple[Body, _Question]:
    """The first row that names the most of the other side, and the columns where it does."""
    if frame.override.header is not None:
        body = Body(frame, frame.override.header)
        return body, names_in(body.labels, frame.columns, frame.others)
    main, named = 0, _Question()
    most, below_words = 0, False
    heading = frame.axis.heading_row
    is_headed = heading >= 0 and np.count_nonzero(frame.glance.codes[heading]) > 1
    for row in frame.glance.top_rows:
        if is_headed and row > heading and frame.own_cell(row):
            break  # someone's answer
        values = frame.glance.values[row, frame.columns]
        # Under a full row of words, numbers that look like ids are ranks.
        if below_words and not (values == UNREADABLE).any():
            break
        found = names_in(frame.glance.row(row), frame.columns, frame.others)
        count = len({each.name for each in found.values()})
        # Staff numbers may stand above the names.
        if count > most or (is_headed and row == heading and count == most > 0):
            main, named, most = row, found, count
        if is_headed and row + 1 == heading and most:
            continue
        if (most > 1 and most * 2 > len(frame.columns)) or (not most and _heads_choices(frame, row)):
            break
        below_words |= int(np.count_nonzero(values == UNREADABLE)) > max(1, _FULL_ROW * len(values))
    body = Body(frame, header_around(frame, main) if named else range(0))
    return body, names_in(body.labels, frame.columns, frame.others) if len(body.header) > 1 else named


def _heads_choices(frame: Frame, row: int) -> bool:
    return has_choice_labels(frame, row) and not np.count_nonzero(frame.glance.codes[row]) < 2


def _is_words(body: Body, question: _Question) -> bool:
    values = body.values[:_TELLING_ROWS, list(question)]
    return bool(np.count_nonzero(values == UNREADABLE) * 2 > np.count_nonzero(~np.isnan(values)))


def _ranked(body: Body, questions: list[_Question]) -> _Question:
    """The question that is likeliest to be the ranking, and any that carry it on with other people."""

    def merit(question: _Question) -> tuple[bool | int, ...]:
        asked = " ".join(next(iter(question.values())).question).strip()
        is_ranking = not asked or labels.is_rank(asked) or wording.says_choice(asked)
        is_answered = bool(body.filled[list(question)].any())
        return not _is_words(body, question), is_answered, len(question), not wording.is_no_wish(asked), is_ranking

    ranked: _Question = {}
    people: set[str] = set()
    for question in sorted(questions, key=merit, reverse=True):
        names = {each.name for each in question.values()}
        if not ranked or (people.isdisjoint(names) and not _is_words(body, question)):
            ranked |= question
            people |= names
    return ranked


def _strangers(body: Body, named: _Question, ranked: _Question) -> _Question:
    """Columns for people who have no row in the other table. Other columns are not preferences."""
    unnamed = [at for at in body.frame.columns if at not in named]
    asked = {each.question for each in ranked.values()}
    worded = cut_like(body.labels, unnamed, list(named.values()))
    strangers = {at: each for at, each in worded.items() if each.question in asked}
    if ("", "") in asked:
        bare = _bare_strangers(body, [at for at in unnamed if at not in worded], ranked)
        strangers |= {at: Named("", body.labels[at], "") for at in bare}
    return {at: each for at, each in strangers.items() if not body.is_words[at] and _may_be_person(each.name)}


def _may_be_person(name: str) -> bool:
    is_write_in = any(wording.is_write_in(part) for _, part in labels.stems_and_names(name))
    return not (labels.is_not_a_person(name) or is_write_in or wording.is_about_a_choice(name))


def _bare_strangers(body: Body, columns: list[int], ranked: _Question) -> list[int]:
    """With only a name for a header, a column must stand among the others or hold numbers like theirs."""
    first, last, own = min(ranked), max(ranked), body.frame.axis.column or 0
    stems = {
        at: "" if split_tag(body.labels[at]) else list(labels.stems_and_names(body.labels[at]))[-1][0] for at in columns
    }
    uses, filled = Counter(stems.values()), set(body.frame.glance.columns)
    belongs = _belonging(body, columns, list(ranked))
    found = []
    for at, is_like_them in zip(columns, belongs, strict=True):
        text, is_empty = body.labels[at], not body.filled[at]
        if (stems[at] and uses[stems[at]] > 1) or wording.is_never(text):
            continue  # another question
        if not text:
            is_person = at > first and not is_empty  # to be reported, as it needs a name
        elif first < at < last:
            is_person = True
        elif is_empty:
            is_person = at > own and (at < first or (at - 1 in filled and not labels.is_sentence(text)))
        else:
            is_person = is_like_them and not labels.is_sentence(text)
        if is_person:
            found.append(at)
    return found


def _belonging(body: Body, columns: list[int], ranked: list[int]) -> Mask:
    """Whether each column of numbers at the edge could be one more person's ranks or scores."""
    values = np.where(np.isfinite(body.values), body.values, np.nan)[:_TELLING_ROWS]
    own, theirs, width = values[:, columns], values[:, ranked], len(body.frame.columns)
    width += len(body.frame.glance.unseen)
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
