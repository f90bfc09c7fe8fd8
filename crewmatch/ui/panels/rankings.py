"""Draws the Rankings tab, where people's answers are edited as lists of names or as a grid of ranks."""

from functools import partial

import numpy as np
import streamlit as st

from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.exports.text import grid_cells
from crewmatch.files.cells.values import BAN, read_value
from crewmatch.languages import tr, tr_lazy, tr_side
from crewmatch.model import edits
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.preferences import BANNED, UNLISTED
from crewmatch.model.rules import SIDES, Side, other_side
from crewmatch.ui import opening, widgets
from crewmatch.ui.lists import page as lists_page
from crewmatch.ui.panels.cell_editor import CellEdits, cell_editor
from crewmatch.workflow.session import DepotSession

_MOST_PAIRS_IN_GRID = 25_000
_VIEWS = {"lists": tr_lazy("Lists"), "grid": tr_lazy("Grid")}


def rankings_tab(session: DepotSession) -> None:
    """Draw one side's answers for editing, as lists of names or as a grid of ranks."""
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        side = widgets.side_picker(tr("Whose answers"), "rankings_side", label_visibility="collapsed")
        view = _view_picker(session)
        if view == "grid":
            st.caption(tr("1 is best. Equal numbers are tied, an empty cell is equal last, and x means never."))
    if view == "lists":
        lists_page.show(session, side)
    elif _grid_fits(session.depot):
        _grid(session.depot, side)
    else:
        _one_person(session.depot, side)


def _grid_fits(depot: Depot) -> bool:
    return depot.by_chiefs.said.size <= _MOST_PAIRS_IN_GRID


def _view_picker(session: DepotSession) -> str:
    """Draw the switch between lists and grid, and return the view. It starts on the grid only for full rankings.

    The view is settled once for a depot and its people, or it could change under someone who is typing.
    """
    depot = session.depot
    subject = session, depot.chiefs, depot.stewards
    if st.session_state.get("view_is_for") != subject:
        has_answers = any(depot.table(side).answered.any() for side in SIDES)
        has_full_rankings = has_answers and not lists_are_mostly_short(depot)
        first_view = "grid" if has_full_rankings and _grid_fits(depot) else "lists"
        st.session_state.update(view_is_for=subject, view=first_view)
    view: str | None = st.segmented_control(
        tr("View"),
        list(_VIEWS),
        format_func=lambda view: str(_VIEWS[view]),
        required=True,
        label_visibility="collapsed",
        key="view",
        persist_state="session",
    )
    return view or "lists"


def with_ranks(depot: Depot, cells: CellEdits, side: Side) -> Depot:
    """Return the depot with typed cells put into one side's table. A cell that is no rank raises InputError."""
    said = depot.table(side).said.copy()
    for (row, column), text in cells.items():
        value = read_value(text)
        if np.isnan(value) or value == BAN:
            said[row, column] = BANNED if value == BAN else UNLISTED
        elif 1 <= value <= said.shape[1] and value == int(value):
            said[row, column] = value
        else:
            raise InputError(
                tr(
                    "'{text}' cannot be the rank that {name} gives {other}, so nothing was changed. Type a whole number"
                    " from 1 to {last}, x for never, or nothing.",
                    text=text,
                    name=depot.people(side)[row],
                    other=depot.people(other_side(side))[column],
                    last=said.shape[1],
                )
            )
    return edits.with_table(depot, side, said)


def _save_ranks(cells: CellEdits, side: Side) -> None:
    session = opening.current_session()
    session.edit(with_ranks(session.depot, cells, side), tr("change of rank"))


def _heading(side: Side) -> str:
    return tr_side(side, "Chief", "Steward")


def _grid(depot: Depot, side: Side) -> None:
    """Draw one side's whole table of ranks for editing."""

    def build() -> tuple[list[str], list[list[str]]]:
        rows = zip(depot.people(side), depot.table(side).said.tolist(), strict=True)
        return [_heading(side), *depot.people(other_side(side))], [[name, *grid_cells(said)] for name, said in rows]

    cell_editor("grid", side, build, partial(_save_ranks, side=side))


def _one_person(depot: Depot, side: Side) -> None:
    """Draw one person's ranks as a column, for a depot whose whole grid is too large to send."""
    label = tr_side(side, "Find a chief", "Find a steward")
    person = st.selectbox(label, depot.people(side), format_func=widgets.name_label, key=f"person_{side}", width=360)
    index, others = depot.index(side, person), depot.people(other_side(side))
    # In name order, which an edit does not change.
    order = sorted(range(len(others)), key=lambda at: others[at])

    def build() -> tuple[list[str], list[list[str]]]:
        cells = grid_cells(depot.table(side).said[index].tolist())
        return [_heading(other_side(side)), tr("Rank")], [[others[at], cells[at]] for at in order]

    def save(cells: CellEdits) -> None:
        _save_ranks({(index, order[row]): text for (row, _), text in cells.items()}, side)

    with st.container(width=360):
        cell_editor("one_person", (side, person), build, save)
