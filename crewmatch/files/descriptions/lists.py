"""Roles for columns that have names in their cells: choices, lists, and those ruled out."""

from itertools import pairwise

import numpy as np

from crewmatch.files import labels
from crewmatch.files.description import Column, Role
from crewmatch.files.descriptions import wording
from crewmatch.files.descriptions.frame import Body, Roles
from crewmatch.files.descriptions.header_names import cut_like, names_in
from crewmatch.files.mentions import has_tag
from crewmatch.files.name_lists import split_names
from crewmatch.files.tables.fields import is_no, is_tick

# Of a column's cells. The rest may name people who did not answer.
_ENOUGH_KNOWN = 0.3
_MOST_PARTS = 3  # columns over which a list is asked for
_SMALLEST_ID = 100
_LONGEST_BLANK_FORM = 200  # columns


def never_columns(body: Body) -> Roles:
    """An empty one counts too, as the first rows are all that is seen here."""
    return {
        at: Column(Role.NEVER)
        for at in body.frame.glance.outer_columns
        if at not in body.frame.axis.roles
        and wording.is_never(body.labels[at])
        and (body.known_share[at] or not body.filled[at] or body.labels[at].startswith("Never with"))
    }


def never_ticks(body: Body) -> Roles:
    """A column for each person, with a tick or a yes to rule them out."""
    columns = [at for at in body.frame.columns[:_LONGEST_BLANK_FORM] if wording.is_never(body.labels[at])]
    columns = [at for at in columns if not body.known_share[at]]
    named = names_in(body.labels, columns, body.frame.others)
    named |= cut_like(body.labels, [at for at in columns if at not in named], list(named.values()))
    return {at: Column(Role.NEVER_FOR, person=each.name) for at, each in named.items() if _holds_ticks(body, at)}


def _holds_ticks(body: Body, column: int) -> bool:
    return all(is_tick(text) or is_no(text) for text in body.frame.glance.texts(column, body.header.stop))


def number_columns(body: Body, columns: list[int]) -> Roles:
    """Those that give the staff number or address of the person named next to them."""
    frame, rows, naming = body.frame, body.rows[:20].tolist(), set(columns)
    found: Roles = {}
    for at in columns if frame.others.tags else ():
        for name_at in {at - 1, at + 1} & naming:
            pairs = [(frame.sheet.text(row, name_at), frame.sheet.text(row, at)) for row in rows]
            pairs = [(name, tag) for name, tag in pairs if name and has_tag(tag)]
            is_name = not any(has_tag(name) for name, _ in pairs)
            if is_name and 2 * sum(frame.others.has_together(*pair) for pair in pairs) > len(pairs):
                found[at] = Column(Role.NUMBER_BESIDE)
    return found


def naming_columns(body: Body) -> list[int]:
    """Those that name the other side, and are not plainly about something other than wishes."""
    columns = [at for at in body.frame.columns if body.known_share[at]]
    return [
        at
        for at in columns
        if (body.known_share[at] >= _ENOUGH_KNOWN or wording.says_choice(body.labels[at]))
        and not (_is_aside(body.labels[at]) or _counts_rows(body, at))
    ]


def _counts_rows(body: Body, column: int) -> bool:
    """R1, R2, R3 before the names. The other table may count its rows in the same way."""
    if column > (body.frame.axis.column or 0) or _speaks_of_choice(body, column) or not body.header:
        return False
    numbers = ["".join(filter(str.isdecimal, text)) for text in body.frame.glance.texts(column, body.header.stop)]
    return len(numbers) > 1 and all(numbers) and all(int(one) < int(other) for one, other in pairwise(numbers))


def choices(body: Body, naming: list[int]) -> Roles:
    """Numbered columns go by their numbers, and others from the left."""
    naming = [at for at in naming if not _are_ranks(body, at)]
    if boxes := _tick_boxes(body, naming):
        return dict.fromkeys(boxes, Column(Role.CHOICE, 1))
    order = _numbered(body, naming) or _alike(body, naming)
    if not order:
        return {}
    last = max(order)
    order += [at for at in body.frame.columns if at > last and not body.labels[at]]
    is_list = body.names.max(axis=0, initial=0) > 1
    is_list[order[:_MOST_PARTS]] |= [_holds_lists(body, at) for at in order[:_MOST_PARTS]]
    # Several names under 'Choice 2' are tied for that place. Under 'Your top three' they are in order.
    are_places = len(order) > 1 and all(labels.choice_number(body.labels[at]) or not body.labels[at] for at in order)
    are_places = are_places or (len(order) > 1 and 2 * is_list[order].sum() < len(order))
    return {
        at: Column(
            Role.LIST if is_list[at] and not (are_places or wording.is_unordered(body.labels[at])) else Role.CHOICE,
            place,
        )
        for place, at in enumerate(order, start=1)
    }


def _tick_boxes(body: Body, naming: list[int]) -> list[int]:
    """Some surveys give each option a column, which repeats its name where it was ticked. Ticks have no order."""

    def question(at: int) -> str | None:
        texts = set(body.frame.glance.texts(at, body.header.stop))
        name = texts.pop() if len(texts) == 1 else ""
        return body.labels[at].replace(name, "") if name and name in body.labels[at] else None

    questions = {question(at) for at in naming[:_LONGEST_BLANK_FORM]}
    if len(naming) < 2 or len(questions) != 1 or None in questions:
        return []
    return [at for at in body.frame.columns if question(at) in questions and not _is_aside(body.labels[at])]


def _holds_lists(body: Body, column: int) -> bool:
    """Even if all but one in each are people who did not answer."""
    texts = body.frame.glance.texts(column, body.header.stop)
    return any(len(split_names(text, body.frame.others, at_spaces=False)) > 1 for text in texts)


def _is_aside(label: str) -> bool:
    is_other_data = labels.heads_other_data(label) and not (labels.is_name(label) or wording.says_choice(label))
    is_reason = wording.is_about_a_choice(label) and not labels.is_sentence(label)
    is_write_in = any(wording.is_write_in(part) for _, part in labels.stems_and_names(label))
    return wording.is_never(label) or wording.is_no_wish(label) or is_other_data or is_reason or is_write_in


def _are_ranks(body: Body, column: int) -> bool:
    """Small numbers under a header that does not speak of choices are ranks, even if some ids look the same."""
    if not (body.is_numbers[column] and body.header) or _speaks_of_choice(body, column):
        return False
    return bool(body.names[:, column].max() < 2 and np.fmin.reduce(body.values[:, column]) < _SMALLEST_ID)


def _speaks_of_choice(body: Body, column: int) -> bool:
    label = body.labels[column]
    return wording.says_choice(label) or labels.choice_number(label) is not None or bool(labels.side_heading(label))


def _numbered(body: Body, naming: list[int]) -> list[int]:
    """The columns whose headers give their order. Those that name nobody known count if they are worded alike."""
    columns = body.frame.columns if naming else body.frame.columns[:_LONGEST_BLANK_FORM]
    headed = [at for at in columns if body.labels[at] and not _is_aside(body.labels[at])]
    parsed = {at: wording.place_and_stem(body.labels[at]) for at in headed}
    parsed = {at: each for at, each in parsed.items() if not _are_ranks(body, at)}
    places = {at: place for at, (place, _) in parsed.items() if place is not None}
    seeds = [at for at in naming if at in places]
    if not naming:  # a form that nobody has filled in yet, or that names only people who did not answer
        seeds = [at for at in places if _speaks_of_choice(body, at) and not body.is_numbers[at]][:1]
    if not seeds:
        return []
    stems = [parsed[at][1] for at in seeds]
    main = max(list(dict.fromkeys(stems))[:20], key=stems.count)
    by_place: dict[int, int] = {}
    alike = [at for at in (*seeds, *places) if parsed[at][1] == main]
    leading = [at for at in seeds if places[at] == 1 and at < max(alike)]
    for at in (*alike, *(at for at in seeds if wording.says_choice(body.labels[at])), *leading):
        by_place.setdefault(places[at], at)
    order = [by_place[place] for place in sorted(by_place)]
    unnumbered = [at for at in naming if at not in places]
    following = [at for at in unnumbered if at > min(order) and wording.is_following(body.labels[at])]
    # A form may number only the choices after the first.
    first = [at for at in unnumbered if at < min(order)][-1:] if min(by_place) == 2 else []
    if len(order) == 1 and len(naming) > 1 and not (first or following or wording.says_choice(body.labels[order[0]])):
        return []  # a lone number may be there for any reason
    for at in list(following):  # 'First choice, Next choice, Third choice'
        before = max((place for place, column in by_place.items() if column < at), default=0)
        if before + 1 not in by_place and before + 2 in by_place and at < by_place[before + 2]:
            by_place[before + 1] = at
            following.remove(at)
    return first + [by_place[place] for place in sorted(by_place)] + following


def _alike(body: Body, naming: list[int]) -> list[int]:
    """From the left, with later columns under the same header. Of several lists, only the likeliest ranking."""
    most_names = body.names.max(axis=0, initial=0)
    lists = [at for at in naming if most_names[at] > 1]
    if lists and len({body.labels[at] for at in naming}) > 1:
        best = max(lists, key=lambda at: (labels.is_rank(body.labels[at]), np.sum(body.names[:, at])))
        return [best, *(at for at in naming if at > best and wording.is_following(body.labels[at]))]
    headers = {body.labels[at] for at in naming}
    return [at for at in body.frame.columns if naming and at >= naming[0] and body.labels[at] in headers]
