"""Lists the roles that the manager can give an uploaded column, with their labels."""

from dataclasses import replace

from crewmatch.files import keywords
from crewmatch.files.layout import IN_ORDER, NAME_IN_HEADER, Column, Layout, Role
from crewmatch.languages import tr, tr_lazy
from crewmatch.model import words

_WORDS = {
    Role.WHO: tr_lazy("Who answers"),
    Role.SURNAME: tr_lazy("Their surname"),
    Role.NUMBER: tr_lazy("Their staff number"),
    Role.EMAIL: tr_lazy("Their e-mail"),
    Role.SIDE: tr_lazy("Chief or steward"),
    Role.TIME: tr_lazy("Time sent"),
    Role.NAME: tr_lazy("Person ranked"),
    Role.RANK_BESIDE: tr_lazy("Rank of the person beside"),
    Role.NUMBER_BESIDE: tr_lazy("Number of the person beside"),
    Role.NEVER: tr_lazy("Never with"),
    Role.COLLEAGUES: tr_lazy("Colleagues wanted"),
    Role.IGNORED: tr_lazy("Not read"),
}
_PLACES_OFFERED = 40


def role_label(column: Column) -> str:
    """Return the label of a column's role, such as "2nd choice"."""
    if column.role is Role.CHOICE:
        return tr("{place} choice", place=words.ordinal(column.place))
    if column.role is Role.LIST:
        return tr("List, best first") if column.place == 1 else tr("List, part {part}", part=column.place)
    if column.role in NAME_IN_HEADER:
        person = column.person
        if column.role is Role.RANK_FOR:
            return tr("Rank for {name}", name=person) if person else tr("Rank for one person")
        return tr("Tick for never: {name}", name=person) if person else tr("Tick for never: one person")
    return str(_WORDS[column.role])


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
        *(Column(role) for role in _WORDS if role is not Role.COLLEAGUES or layout.whose != "chief"),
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
