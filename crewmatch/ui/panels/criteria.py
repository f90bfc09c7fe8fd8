"""Draws the Criteria tab: the criteria of a side or a person, beside the ranking that they give."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from crewmatch.languages import tr, tr_lazy, tr_side
from crewmatch.model import columns, words
from crewmatch.model.criteria import MOST_WEIGHT, Criterion
from crewmatch.model.depot import Depot
from crewmatch.model.rules import Side, other_side
from crewmatch.ui import widgets
from crewmatch.ui.text import plain
from crewmatch.workflow import criteria_edits
from crewmatch.workflow.session import DepotSession

_MOST_ROWS = 500
_FOR_DATES = {"higher": tr_lazy("later"), "lower": tr_lazy("earlier")}
_PREFERENCES = {"higher": tr_lazy("higher"), "lower": tr_lazy("lower"), "same": tr_lazy("same")}


def criteria_tab(session: DepotSession) -> None:
    """Draw the criteria for editing, and one person's resulting order."""
    depot = session.depot
    st.markdown(
        tr("Criteria rank everyone whom a person did not name, by the staff list. They never change an answer.")
    )
    if not depot.columns_in_use:
        st.info(tr("Criteria need a staff list with columns of your own, such as years, appraisal or base."))
        widgets.page_button("staff", tr("Upload a staff list"), tab="upload")
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        side = widgets.side_picker(tr("Whose criteria"), "criteria_side")
        label = tr_side(side, "See the order for one chief", "See the order for one steward")
        person = st.selectbox(
            label, depot.people(side), format_func=widgets.name_label, key=f"criteria_{side}", width=260
        )
        has_own = any((each.side, each.person) == (side, person) for each in depot.criteria)
        own = widgets.bind_value("own_criteria", has_own, partial(_edit, criteria_edits.set_own_criteria, side, person))
        st.toggle(tr("They have their own criteria"), **own)
    whose = person if has_own else ""
    with st.grid(2, min_column_width=400):
        with st.container(border=True, gap="xsmall"):
            _criteria_list(depot, side, whose)
        with st.container():
            _show_ranking(depot, side, person)


def _criteria_list(depot: Depot, side: Side, whose: str) -> None:
    """Draw the criteria of a side, or of the person `whose`, and the button that adds one."""
    st.markdown(f"**{_list_title(side, whose)}**")
    listed = [(at, each) for at, each in enumerate(depot.criteria) if (each.side, each.person) == (side, whose)]
    for number, (at, criterion) in enumerate(listed):
        _criterion_row(depot, at, criterion, labelled=not number)
    add = partial(
        widgets.edit_depot, tr("new criterion"), partial(criteria_edits.add_criterion, side=side, whose=whose)
    )
    st.button(tr("Add a criterion"), icon=":material/add:", type="secondary" if listed else "primary", on_click=add)
    others = dict.fromkeys(each.person for each in depot.criteria if each.side == side and each.person)
    if others and not whose:
        st.caption(plain(tr("With criteria of their own: {names}.", names=words.listing(others))))


def _list_title(side: Side, whose: str) -> str:
    """Say whose criteria these are, as Markdown."""
    if not whose:
        return tr_side(side, "What chiefs look for in a steward", "What stewards look for in a chief")
    if side == "chief":
        return tr("What {name} looks for in a steward", name=plain(whose))
    return tr("What {name} looks for in a chief", name=plain(whose))


def _criterion_row(depot: Depot, at: int, criterion: Criterion, labelled: bool) -> None:
    """Draw the inputs for one criterion's column, preference and weight."""

    def field(name: str) -> dict[str, Any]:
        """Return the arguments that tie an input to one field of the criterion."""
        save = partial(_edit, criteria_edits.change_criterion, at, criterion, name)
        visibility = {"label_visibility": "visible" if labelled else "collapsed"}
        return visibility | widgets.bind_value(f"criterion_{name}_{at}", getattr(criterion, name), save)

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        titles = {title: columns.shown_title(title) for title in (*depot.columns_in_use, criterion.column)}
        st.selectbox(tr("Column"), list(titles), format_func=titles.__getitem__, **field("column"))
        options = [*criteria_edits.preference_options(depot, criterion.side, criterion.column), criterion.prefer]
        is_dated = columns.are_dates(depot.column(other_side(criterion.side), criterion.column))
        labels = {option: preference_label(option, is_dated) for option in options}
        st.selectbox(tr("Prefer"), list(labels), format_func=labels.__getitem__, **field("prefer"))
        st.number_input(tr("Weight"), 0.0, float(MOST_WEIGHT), step=1.0, format="%g", width=125, **field("weight"))
        remove = partial(_edit, criteria_edits.remove_criterion, at, criterion)
        st.button("", key=f"drop_{at}", icon=":material/delete:", type="tertiary", help=tr("Remove"), on_click=remove)


def preference_label(prefer: str, is_dated: bool = False) -> str:
    """Return what a criterion prefers, for the reader. A text from the staff list stays as it is."""
    return str((_PREFERENCES | _FOR_DATES if is_dated else _PREFERENCES).get(prefer, prefer))


def _edit(change: Callable[..., Depot], *arguments: object) -> None:
    """Apply one of `criteria_edits` to the open depot."""
    widgets.edit_depot(tr("change of criteria"), lambda depot: change(depot, *arguments))


def _show_ranking(depot: Depot, side: Side, person: str) -> None:
    """Draw the other side in one person's order, with the reason for each place."""
    table, index, others = depot.table(side), depot.index(side, person), depot.people(other_side(side))
    rows = [(others[other], table.choice(index, other)) for other in table.ranking(index)[:_MOST_ROWS]]
    if rows:
        ranked = tr_side(side, "Steward", "Chief")
        widgets.table(rows, [ranked, tr("Place, and why")], tr("The order for {name}", name=person), height=390)
    else:
        st.caption(plain(tr("{name} has named nobody, and has no criteria yet.", name=person)))
