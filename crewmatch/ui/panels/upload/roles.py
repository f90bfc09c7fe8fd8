"""Lists the roles that the manager can give an uploaded column, with their labels."""

from dataclasses import replace

from crewmatch.files import keywords
from crewmatch.files.layout import IN_ORDER, NAME_IN_HEADER, Column, Layout, Role
from crewmatch.model import words

_WORDS = {
    Role.WHO: "Who answers",
    Role.SURNAME: "Their surname",
    Role.NUMBER: "Their staff number",
    Role.EMAIL: "Their e-mail",
    Role.SIDE: "Chief or steward",
    Role.TIME: "Time sent",
    Role.NAME: "Person ranked",
    Role.RANK_BESIDE: "Rank of the person beside",
    Role.NUMBER_BESIDE: "Number of the person beside",
    Role.NEVER: "Never with",
    Role.IGNORED: "Not read",
}
_PLACES_OFFERED = 40


def role_label(column: Column) -> str:
    """Return the label of a column's role, such as "2nd choice"."""
    if column.role is Role.CHOICE:
        return f"{words.ordinal(column.place)} choice"
    if column.role is Role.LIST:
        return "List, best first" if column.place == 1 else f"List, part {column.place}"
    if column.role in NAME_IN_HEADER:
        return f"{'Rank for' if column.role is Role.RANK_FOR else 'Tick for never:'} {column.person or 'one person'}"
    return _WORDS[column.role]


def role_option(column: Column) -> Column:
    """Return a column's role as an option to pick, without its form section or whether it was confirmed."""
    return Column(column.role, column.place, column.person)


def roles_offered(layout: Layout, at: int) -> list[Column]:
    """Return the roles to offer for one column. Its present role is always among them."""
    own = layout.columns[at]
    person = own.person or _person_in_header(layout, at)
    last = max((layout.columns[each].place for each in layout.columns_with(*IN_ORDER)), default=0)
    places = range(1, min(max(last + 1, len(layout.columns) - 1), _PLACES_OFFERED) + 1)
    columns = [
        Column(Role.IGNORED),
        Column(Role.WHO),
        Column(Role.RANK_FOR, person=person),
        *(Column(Role.LIST, place) for place in dict.fromkeys((1, 2, last + 1))),
        Column(Role.NEVER),
        *(Column(Role.CHOICE, place) for place in places),
        *(Column(role) for role in _WORDS),
        Column(Role.NEVER_FOR, person=person),
        role_option(own),
    ]
    return list(dict.fromkeys(columns))


def roles_for_following(layout: Layout, at: int) -> dict[int, Column]:
    """Return the same kind of role for each unread column that follows: the next choices, or ranks for others."""
    own, following = layout.columns[at], {}
    for later in range(at + 1, len(layout.columns)):
        if layout.columns[later].role is not Role.IGNORED or layout.columns[later].confirmed:
            break
        if own.role is Role.CHOICE:
            following[later] = replace(own, place=own.place + later - at)
        elif own.role in NAME_IN_HEADER and layout.labels[later]:
            following[later] = replace(own, person=_person_in_header(layout, later))
    return following


def _person_in_header(layout: Layout, at: int) -> str:
    """Return the name that a column's header most likely holds."""
    return list(keywords.question_name_splits(layout.labels[at]))[-1][1]
