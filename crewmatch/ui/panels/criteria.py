"""Setting criteria, beside the order that they give one person."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from crewmatch.model import columns, words
from crewmatch.model.criteria import MOST_WEIGHT, ON_A_SCALE, Criterion
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import Side, other_side
from crewmatch.ui import widgets
from crewmatch.ui.text import plain
from crewmatch.workflow.session import DepotSession

_MOST_ROWS, _MOST_VALUES = 500, 200


def criteria(session: DepotSession) -> None:
    depot = session.depot
    st.markdown("Criteria rank everyone whom a person did not name, by the staff list. They never change an answer.")
    if not depot.columns_in_use:
        st.info("Criteria need a staff list with columns of your own, such as years, appraisal or base.")
        widgets.page_button("staff", "Upload a staff list", tab="upload")
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        side = widgets.side_picker("Whose criteria", "criteria_side")
        person = st.selectbox(f"See the order for one {side}", depot.people(side), key=f"criteria_{side}", width=260)
        has_own = any((each.side, each.person) == (side, person) for each in depot.criteria)
        own = widgets.bind_value("own_criteria", has_own, partial(_give_own, side, person))
        st.toggle("They have their own criteria", **own)
    whose = person if has_own else ""
    with st.grid(2, min_column_width=400):
        with st.container(border=True, gap="xsmall"):
            _rows(depot, side, whose)
        with st.container():
            _order(depot, side, person)


def _rows(depot: Depot, side: Side, whose: str) -> None:
    st.markdown(f"**What {plain(whose) + ' looks' if whose else f'{side}s look'} for in a {other_side(side)}**")
    listed = [(at, each) for at, each in enumerate(depot.criteria) if (each.side, each.person) == (side, whose)]
    for number, (at, criterion) in enumerate(listed):
        _row(depot, at, criterion, labelled=not number)
    add = partial(widgets.edit_depot, "the new criterion", partial(_with_another, side=side, whose=whose))
    st.button("Add a criterion", icon=":material/add:", type="secondary" if listed else "primary", on_click=add)
    others = dict.fromkeys(each.person for each in depot.criteria if each.side == side and each.person)
    if others and not whose:
        st.caption(plain(f"With criteria of their own: {words.listing(others)}."))


def _row(depot: Depot, at: int, criterion: Criterion, labelled: bool) -> None:
    def field(name: str) -> dict[str, Any]:
        save = partial(_change, at, criterion, name)
        visibility = {"label_visibility": "visible" if labelled else "collapsed"}
        return visibility | widgets.bind_value(f"criterion_{name}_{at}", getattr(criterion, name), save)

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.selectbox("Column", list(dict.fromkeys([*depot.columns_in_use, criterion.column])), **field("column"))
        options = [*_preferences(depot, criterion.side, criterion.column), criterion.prefer]
        st.selectbox("Prefer", list(dict.fromkeys(options)), **field("prefer"))
        st.number_input("Weight", 0.0, float(MOST_WEIGHT), step=1.0, format="%g", width=125, **field("weight"))
        remove = partial(_change, at, criterion, None, None)
        st.button("", key=f"drop_{at}", icon=":material/delete:", type="tertiary", help="Remove", on_click=remove)


def _preferences(depot: Depot, side: Side, column: str) -> list[str]:
    """What can be preferred in a column, likeliest first."""
    cells = depot.column(other_side(side), column)
    if any(cells) and depot.is_numeric(other_side(side), column):
        return [*ON_A_SCALE, "same"]
    values = {key(part): part for text in cells for part in columns.parts_of(text)}
    texts = sorted(values.values())[:_MOST_VALUES]
    return (
        [*texts, "same"]
        if column == columns.SKILLS or any(columns.parts_of(text)[1:] for text in cells)
        else ["same", *texts]
    )


def _with_another(depot: Depot, side: Side, whose: str) -> Depot:
    used = {each.column for each in depot.criteria if (each.side, each.person) == (side, whose)}
    column = min(
        depot.columns_in_use, key=lambda title: (not any(depot.column(other_side(side), title)), title in used)
    )
    added = Criterion(side, column, _preferences(depot, side, column)[0], person=whose)
    return replace(depot, criteria=(*depot.criteria, added))


def _change(at: int, criterion: Criterion, field: str | None, value: Any) -> None:
    """With no field, remove it."""

    def change(depot: Depot) -> Depot:
        if depot.criteria[at : at + 1] != (criterion,):  # a click that came too late
            return depot
        changed = [replace(criterion, **{field: value})] if field else []
        if field == "column":
            changed = [replace(changed[0], prefer=_preferences(depot, criterion.side, value)[0])]
        return replace(depot, criteria=(*depot.criteria[:at], *changed, *depot.criteria[at + 1 :]))

    widgets.edit_depot("the change of criteria", change)


def _give_own(side: Side, person: str, has_own: bool) -> None:
    """They start as a copy of the side's."""

    def change(depot: Depot) -> Depot:
        others = tuple(each for each in depot.criteria if (each.side, each.person) != (side, person))
        copies = tuple(replace(each, person=person) for each in others if (each.side, each.person) == (side, ""))
        if has_own and not copies:
            return _with_another(depot, side, person)
        return replace(depot, criteria=others + copies * has_own)

    widgets.edit_depot("the change of criteria", change)


def _order(depot: Depot, side: Side, person: str) -> None:
    table, index, others = depot.table(side), depot.index(side, person), depot.people(other_side(side))
    rows = [(others[other], table.choice(index, other)) for other in table.ranking(index)[:_MOST_ROWS]]
    if rows:
        widgets.table(rows, [other_side(side).capitalize(), "Place, and why"], f"The order for one {side}", height=390)
    else:
        st.caption(plain(f"{person} has named nobody, and has no criteria yet."))
