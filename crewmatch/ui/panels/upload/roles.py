"""The roles that a column can be given, in the manager's words."""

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


def in_words(column: Column) -> str:
    if column.role is Role.CHOICE:
        return f"{words.ordinal(column.place)} choice"
    if column.role is Role.LIST:
        return "List, best first" if column.place == 1 else f"List, part {column.place}"
    if column.role in NAME_IN_HEADER:
        return f"{'Rank for' if column.role is Role.RANK_FOR else 'Tick for never:'} {column.person or 'one person'}"
    return _WORDS[column.role]


def offered(description: Description, at: int) -> dict[str, Column]:
    """By their words. The column's present role is always among them."""
    own = description.columns[at]
    person = own.person or _person(description, at)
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
    return {in_words(column): column for column in columns}


def repeated(description: Description, at: int) -> dict[int, Column]:
    """The same kind of role for the unread columns that follow: the next choices, or ranks for other people."""
    own, following = description.columns[at], {}
    for later in range(at + 1, len(description.columns)):
        if description.columns[later].role is not Role.IGNORED or description.columns[later].confirmed:
            break
        if own.role is Role.CHOICE:
            following[later] = replace(own, place=own.place + later - at)
        elif own.role in NAME_IN_HEADER and description.labels[later]:
            following[later] = replace(own, person=_person(description, later))
    return following


def _person(description: Description, at: int) -> str:
    return list(labels.stems_and_names(description.labels[at]))[-1][1]
