"""Draws the Rankings tab, where people's answers are edited as a whole grid or one person at a time."""

from functools import partial

import numpy as np
import streamlit as st

from crewmatch.analysis.lists import answer_of
from crewmatch.analysis.summary import top_choices
from crewmatch.exports.text import grid_cells
from crewmatch.files.cells.values import BAN, read_value
from crewmatch.model import edits
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.preferences import BANNED, UNLISTED
from crewmatch.model.rules import Side, other_side
from crewmatch.ui import opening, widgets
from crewmatch.ui.panels.cell_editor import CellEdits, cell_editor
from crewmatch.ui.text import plain
from crewmatch.workflow.session import DepotSession

_MOST_PAIRS_IN_GRID = 25_000
_MOST_PICKS = 30
_LEGEND = "1 is best. Equal numbers are tied, an empty cell is equal last, and x means never."


def rankings_tab(session: DepotSession) -> None:
    """Draw one side's answers for editing: as a grid if that is small enough, or for one person."""
    fits = session.depot.by_chiefs.said.size <= _MOST_PAIRS_IN_GRID
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        side = widgets.side_picker("Whose answers", "rankings_side")
        views = {"grid": "Grid", "person": "One person"}
        view = fits and st.segmented_control(
            "View",
            list(views),
            format_func=views.__getitem__,
            default="grid",
            required=True,
            key="view",
            persist_state="session",
        )
    if view == "grid":
        _grid(session.depot, side)
    else:
        _one_person(session.depot, side)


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
                f"'{text}' cannot be the rank that {depot.people(side)[row]} gives "
                f"{depot.people(other_side(side))[column]}, so nothing was changed. "
                f"Type a whole number from 1 to {said.shape[1]}, x for never, or nothing."
            )
    return edits.with_table(depot, side, said)


def _save_ranks(cells: CellEdits, side: Side) -> None:
    session = opening.current_session()
    session.edit(with_ranks(session.depot, cells, side), "the change of rank")


def _grid(depot: Depot, side: Side) -> None:
    """Draw one side's whole table of ranks for editing."""

    def build() -> tuple[list[str], list[list[str]]]:
        rows = zip(depot.people(side), depot.table(side).said.tolist(), strict=True)
        return [side.capitalize(), *depot.people(other_side(side))], [[name, *grid_cells(said)] for name, said in rows]

    cell_editor("grid", side, build, partial(_save_ranks, side=side))
    st.caption(f"Each row is one {side}'s ranking. Click a cell and type. {_LEGEND}")


def _one_person(depot: Depot, side: Side) -> None:
    """Draw one person's answer for editing, both as a list of names and as a column of ranks."""
    person = st.selectbox(f"Find a {side}", depot.people(side), key=f"person_{side}", width=360)
    index, others = depot.index(side, person), depot.people(other_side(side))
    st.markdown(plain(top_choices(depot, side, index)))
    left, right = st.columns([3, 2], gap="medium")
    with left:
        _list_form(depot, side, person)
    with right:

        def build() -> tuple[list[str], list[list[str]]]:
            cells = grid_cells(depot.table(side).said[index].tolist())
            return [other_side(side).capitalize(), "Rank"], [[others[at], cells[at]] for at in order]

        def save(cells: CellEdits) -> None:
            _save_ranks({(index, order[row]): text for (row, _), text in cells.items()}, side)

        # In name order, which an edit does not change.
        order = sorted(range(len(others)), key=lambda at: others[at])
        cell_editor("one_person", (side, person), build, save)
        st.caption(_LEGEND)


def _list_form(depot: Depot, side: Side, person: str) -> None:
    """Draw the form in which one person's choices and never marks are picked by name."""
    table, others, index = depot.table(side), depot.people(other_side(side)), depot.index(side, person)
    answer = answer_of(depot, (side, person))
    banned = [name for name in others if name in answer.never]
    first, rest = answer.choices[:_MOST_PICKS], answer.choices[_MOST_PICKS:]
    key = f"{side}_{index}_{hash((others, table.said[index].tobytes()))}"

    def save() -> None:
        picks, never = st.session_state[f"picks_{key}"], st.session_state[f"never_{key}"]
        choices = [name for name in dict.fromkeys([*picks, *rest]) if name not in never]
        widgets.edit_depot("the new list", lambda latest: edits.with_list(latest, side, person, choices, never))

    with st.form(f"list_{key}"):
        st.multiselect(
            "Pick names in order, best first", others, first, key=f"picks_{key}", select_all=False, wrap=True
        )
        if rest:
            st.caption(f"The other {len(rest):,} on the list follow these, in their present order.")
        st.multiselect("Never with", others, banned, key=f"never_{key}", select_all=False, wrap=True)
        if answer.has_ties:
            st.caption("This list has ties. Saving it here puts it in strict order; the table keeps them.")
        st.form_submit_button("Save list", type="primary", on_click=save)
