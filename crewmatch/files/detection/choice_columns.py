"""Detect the columns that have names in their cells: choices, lists and bans."""

import re
from itertools import count, pairwise

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.detection.names_in_headers import find_names_in_headers, split_like_examples
from crewmatch.files.detection.table_context import ColumnRoles, TableBody
from crewmatch.files.keywords import is_no, is_tick
from crewmatch.files.known_people import has_tag
from crewmatch.files.layout import Column, Role, rows_below
from crewmatch.files.name_lists import split_names
from crewmatch.languages.file_words import spellings

# Of a column's cells. The rest may name people who did not answer.
_ENOUGH_KNOWN = 0.3
_WANTED_NTH = re.compile("第[一二三四五\\d](?:个|位)?(?:想|希望|愿意|喜欢)")
_MOST_PARTS = 3  # columns over which a list is asked for
_SMALLEST_ID = 100
_LONGEST_BLANK_FORM = 200  # columns


def ban_columns(body: TableBody) -> ColumnRoles:
    """Return the columns that list people ruled out. An empty one counts too, as only the first rows are seen."""
    return {
        at: Column(Role.NEVER)
        for at in body.sample.outer_columns
        if at not in body.who_column.roles
        and keywords.asks_for_bans(body.labels[at])
        and (body.known_share[at] or not body.filled[at] or body.labels[at].startswith(spellings("Never with")))
    }


def ban_tick_columns(body: TableBody) -> ColumnRoles:
    """Return the columns that are each headed with a person, whom a tick or a yes rules out."""
    columns = [at for at in body.columns[:_LONGEST_BLANK_FORM] if keywords.asks_for_bans(body.labels[at])]
    columns = [at for at in columns if not body.known_share[at]]
    named = find_names_in_headers(body.labels, columns, body.others)
    named |= split_like_examples(body.labels, [at for at in columns if at not in named], list(named.values()))
    return {at: Column(Role.NEVER_FOR, person=each.name) for at, each in named.items() if _holds_ticks(body, at)}


def _holds_ticks(body: TableBody, column: int) -> bool:
    """Whether a column holds nothing but ticks and noes."""
    return all(is_tick(text) or is_no(text) for text in body.sample.texts(column, body.header.stop))


def number_columns(body: TableBody, columns: list[int]) -> ColumnRoles:
    """Return the columns that give the staff number or address of the person named next to them."""
    context, rows, naming = body.context, body.rows[:20].tolist(), set(columns)
    found: ColumnRoles = {}
    for at in columns if context.others.tags else ():
        for name_at in {at - 1, at + 1} & naming:
            pairs = [(context.sheet.text(row, name_at), context.sheet.text(row, at)) for row in rows]
            pairs = [(name, tag) for name, tag in pairs if name and has_tag(tag)]
            is_name = not any(has_tag(name) for name, _ in pairs)
            if is_name and 2 * sum(context.others.has_together(*pair) for pair in pairs) > len(pairs):
                found[at] = Column(Role.NUMBER_BESIDE)
    return found


def naming_columns(body: TableBody) -> list[int]:
    """Return the columns that name the other side, and are not plainly about something other than wishes."""
    columns = [at for at in body.columns if body.known_share[at]]
    naming = [
        at
        for at in columns
        if (body.known_share[at] >= _ENOUGH_KNOWN or keywords.mentions_choice(body.labels[at]))
        and not (_is_not_a_wish_header(body.labels[at]) or _counts_rows(body, at))
    ]
    rest = [at for at in columns if naming and at > naming[-1] and keywords.means_other_choices(body.labels[at])]
    return naming + rest


def _counts_rows(body: TableBody, column: int) -> bool:
    """Whether a column before the names only counts the rows, as R1, R2, R3 does.

    The other table may count its rows in the same way.
    """
    if column > (body.who_column.column or 0) or _is_headed_as_choice(body, column) or not body.header:
        return False
    if body.names[:, column].max(initial=0) > 1:
        return False  # lists, whose digits may happen to rise
    numbers = ["".join(filter(str.isdecimal, text)) for text in body.sample.texts(column, body.header.stop)]
    return len(numbers) > 1 and all(numbers) and all(int(one) < int(other) for one, other in pairwise(numbers))


def order_choice_columns(body: TableBody, naming: list[int]) -> ColumnRoles:
    """Give each column of names its place in the order, as one choice or as a list.

    Numbered columns go by their numbers, and others from the left.
    """
    naming = [at for at in naming if not _holds_ranks_not_ids(body, at)]
    if boxes := _tick_box_columns(body, naming):
        return dict.fromkeys(boxes, Column(Role.CHOICE, 1))
    order = _order_by_header_numbers(body, naming) or _order_from_left(body, naming)
    if not order:
        return {}
    last, filled = max(order), set(body.sample.columns)
    # Past an empty column, names with no header are something else, such as a list to choose from.
    gap = next(at for at in count(last) if at not in body.sample.skipped_columns and at not in filled)
    order += [at for at in body.columns if last < at < gap and not body.labels[at]]
    is_list = body.names.max(axis=0, initial=0) > 1
    is_list[order[:_MOST_PARTS]] |= [_holds_lists(body, at) for at in order[:_MOST_PARTS]]
    # Several names under 'Choice 2' are tied for that place. Under 'Your top three' they are in order.
    are_places = len(order) > 1 and all(keywords.choice_number(body.labels[at]) or not body.labels[at] for at in order)
    are_places = are_places or (len(order) > 1 and 2 * is_list[order].sum() < len(order))
    roles = {
        at: Column(
            Role.LIST if is_list[at] and not (are_places or keywords.is_unordered(body.labels[at])) else Role.CHOICE,
            place,
        )
        for place, at in enumerate(order, start=1)
    }
    return roles | {twin: roles[at] for twin, at in _repeated_columns(body, order, naming).items()}


def _repeated_columns(body: TableBody, order: list[int], naming: list[int]) -> dict[int, int]:
    """Map each column that asks for a choice again to the one that it repeats, if nobody filled in both.

    A form that was edited exports its old and its new questions.
    """
    left_out = [at for at in sorted({*naming} - {*order}) if _is_headed_as_choice(body, at)]
    if not left_out:
        return {}
    by_place = {keywords.place_and_stem(body.labels[at])[0]: at for at in order}
    places = {at: keywords.place_and_stem(body.labels[at])[0] for at in left_out}
    twins = {at: by_place[place] for at, place in places.items() if place is not None and place in by_place}
    rows, is_filled = rows_below(body.sheet, body.header), ~np.isnan(body.sheet.texts.values)
    sets = ([at, *(twin for twin in twins if twins[twin] == at)] for at in set(twins.values()))
    return {} if any((is_filled[body.sheet.codes[:, each][rows]].sum(axis=1) > 1).any() for each in sets) else twins


def _tick_box_columns(body: TableBody, naming: list[int]) -> list[int]:
    """Return the columns of a tick-box question.

    Some surveys give each option a column, which repeats its name where it was ticked. Ticks have no order.
    """

    def question(at: int) -> str | None:
        texts = set(body.sample.texts(at, body.header.stop))
        name = texts.pop() if len(texts) == 1 else ""
        return body.labels[at].replace(name, "") if name and name in body.labels[at] else None

    questions = {question(at) for at in naming[:_LONGEST_BLANK_FORM]}
    if len(naming) < 2 or len(questions) != 1 or None in questions:
        return []
    return [at for at in body.columns if question(at) in questions and not _is_not_a_wish_header(body.labels[at])]


def _holds_lists(body: TableBody, column: int) -> bool:
    """Whether any cell in a column holds several names, even if only one of them is known."""
    texts = body.sample.texts(column, body.header.stop)
    return any(len(split_names(text, body.others, at_spaces=False)) > 1 for text in texts)


def _is_not_a_wish_header(label: str) -> bool:
    """Whether a header asks for something other than wishes: bans, reasons, write-ins or other data."""
    is_other_data = keywords.heads_other_data(label) and not (
        keywords.is_name_header(label) or keywords.mentions_choice(label)
    )
    is_reason = keywords.asks_for_reason(label) and not keywords.is_sentence(label)
    is_write_in = any(keywords.is_write_in(part) for _, part in keywords.question_name_splits(label))
    return (
        keywords.asks_for_bans(label)
        or keywords.asks_for_non_wishes(label)
        or is_other_data
        or is_reason
        or is_write_in
    )


def _holds_ranks_not_ids(body: TableBody, column: int) -> bool:
    """Whether a column's numbers are ranks rather than people's ids.

    Small numbers under a header that does not speak of choices are ranks, even if some ids look the same.
    """
    if not (body.is_numbers[column] and body.header) or _is_headed_as_choice(body, column):
        return False
    return bool(body.names[:, column].max() < 2 and np.fmin.reduce(body.values[:, column]) < _SMALLEST_ID)


def _is_headed_as_choice(body: TableBody, column: int) -> bool:
    """Whether a column's header mentions a choice, a place or a side."""
    label = body.labels[column]
    return (
        keywords.mentions_choice(label)
        or keywords.choice_number(label) is not None
        or bool(keywords.side_heading(label))
    )


def _order_by_header_numbers(body: TableBody, naming: list[int]) -> list[int]:
    """Return the columns of choices in the order that their headers give, or [] if they give none.

    Those that name nobody known count if they are worded alike.
    """
    columns = body.columns if naming else body.columns[:_LONGEST_BLANK_FORM]
    headed = [at for at in columns if body.labels[at] and not _is_not_a_wish_header(body.labels[at])]
    parsed = {at: keywords.place_and_stem(body.labels[at]) for at in headed}
    parsed = {at: each for at, each in parsed.items() if not _holds_ranks_not_ids(body, at)}
    places = {at: place for at, (place, _) in parsed.items() if place is not None}
    seeds = [at for at in naming if at in places]
    if not naming:  # a form that nobody has filled in yet, or that names only people who did not answer
        seeds = [at for at in places if _is_headed_as_choice(body, at) and not body.is_numbers[at]][:1]
    if not seeds:
        return []
    stems = [parsed[at][1] for at in seeds]
    main = max(list(dict.fromkeys(stems))[:20], key=stems.count)
    by_place: dict[int, int] = {}
    alike = [at for at in (*seeds, *places) if parsed[at][1] == main]
    leading = [at for at in seeds if places[at] == 1 and at < max(alike)]
    wanted = [at for at in seeds if keywords.mentions_choice(body.labels[at]) or _WANTED_NTH.search(body.labels[at])]
    for at in (*alike, *wanted, *leading):
        by_place.setdefault(places[at], at)
    order = [by_place[place] for place in sorted(by_place)]
    unnumbered = [at for at in naming if at not in places]
    following = [at for at in unnumbered if at > min(order) and keywords.means_next_choice(body.labels[at])]
    # A form may number only the choices after the first.
    first = [at for at in unnumbered if at < min(order)][-1:] if min(by_place) == 2 else []
    if (
        len(order) == 1
        and len(naming) > 1
        and not (first or following or keywords.mentions_choice(body.labels[order[0]]))
    ):
        return []  # a lone number may be there for any reason
    for at in list(following):  # 'First choice, Next choice, Third choice'
        before = max((place for place, column in by_place.items() if column < at), default=0)
        if before + 1 not in by_place and before + 2 in by_place and at < by_place[before + 2]:
            by_place[before + 1] = at
            following.remove(at)
    return first + [by_place[place] for place in sorted(by_place)] + following


def _order_from_left(body: TableBody, naming: list[int]) -> list[int]:
    """Return the columns of choices from the left, with later ones under the same header.

    Of several lists, only the likeliest ranking.
    """
    most_names = body.names.max(axis=0, initial=0)
    lists = [at for at in naming if most_names[at] > 1]
    if lists and len({body.labels[at] for at in naming}) > 1:
        best = max(lists, key=lambda at: (keywords.mentions_ranks(body.labels[at]), np.sum(body.names[:, at])))
        return [best, *(at for at in naming if at > best and keywords.means_next_choice(body.labels[at]))]
    headers = {body.labels[at] for at in naming}
    return [at for at in body.columns if naming and at >= naming[0] and body.labels[at] in headers]
