"""Lists the roles that the manager can give an uploaded column, with their labels."""

from dataclasses import replace

from crewmatch.files import labels
from crewmatch.files.description import IN_ORDER, NAME_IN_HEADER, Column, Description, Role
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


def roles_offered(description: Description, at: int) -> dict[str, Column]:
    """Return the roles to offer for one column, by label. Its present role is always among them."""
    own = description.columns[at]
    person = own.person or _person_in_header(description, at)
    last = max((description.columns[each].place for each in description.having(*IN_ORDER)), default=0)
    places = range(1, min(max(last + 1, len(description.columns) - 1), _PLACES_OFFERED) + 1)
    columns = [
        Column(Role.IGNORED),
        Column(Role.WHO),
        Column(Role.RANK_FOR, person=person),
        *(Column(Role.LIST, place) for place in dict.fromkeys((1, 2, last + 1))),
        Column(Role.NEVER),
        *(Column(Role.CHOICE, place) for place in places),
        *(Column(role) for role in _WORDS),
        Column(Role.NEVER_FOR, person=person),
        own,
    ]
    return {role_label(column): column for column in columns}


def roles_for_following(description: Description, at: int) -> dict[int, Column]:
    """Return the same kind of role for each unread column that follows: the next choices, or ranks for others."""
    own, following = description.columns[at], {}
    for later in range(at + 1, len(description.columns)):
        if description.columns[later].role is not Role.IGNORED or description.columns[later].confirmed:
            break
        if own.role is Role.CHOICE:
            following[later] = replace(own, place=own.place + later - at)
        elif own.role in NAME_IN_HEADER and description.labels[later]:
            following[later] = replace(own, person=_person_in_header(description, later))
    return following


def _person_in_header(description: Description, at: int) -> str:
    """Return the name that a column's header most likely holds."""
    return list(labels.stems_and_names(description.labels[at]))[-1][1]
