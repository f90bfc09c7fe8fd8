"""Draws an editable table of text cells, and passes each edit to a function that saves it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import pandas as pd
import streamlit as st

from crewmatch.languages import tr
from crewmatch.model.depot import Depot
from crewmatch.ui import opening, widgets

CellEdits = Mapping[tuple[int, int], str]  # by row and column, not counting the names

_ROOM_TO_TYPE_A_NAME = 180

_serial = count()


@dataclass
class _EditorState:
    """The data that an editor was started with, and the edits to it that have been saved."""

    key: str
    frame: pd.DataFrame
    subject: object
    depot: Depot  # as the last edit here left it
    applied: dict[tuple[int, int], str]


def cell_editor(
    name: str,
    subject: object,
    build: Callable[[], tuple[list[str], list[list[str]]]],
    save: Callable[[CellEdits], object],
    choices: Mapping[int, list[str]] | None = None,
    names_are_fixed: bool = True,
    linked: Sequence[int] = (),
) -> None:
    """Draw the table that `build` gives as a header and rows, names first, and pass edited cells to `save`.

    A change of `subject` means another table. Streamlit's editor keeps edits on top of the data that it was first
    given. So that data stays as it is while the edits are ours, which keeps the cursor in place, and anything else
    starts a new editor. `linked` are the columns in which saving one cell can change another.
    """
    session = opening.current_session()
    state: _EditorState | None = st.session_state.get(name)
    if (
        not state
        or state.key not in st.session_state
        or state.subject != subject
        or state.depot is not session.depot
        or (linked and not _update_columns(state, build()[1], linked))
    ):
        header, rows = build()
        frame = pd.DataFrame(rows, columns=[str(at) for at in range(len(header))], dtype="string")
        frame.attrs["header"] = header
        state = st.session_state[name] = _EditorState(f"{name}_{next(_serial)}", frame, subject, session.depot, {})
    first, *others = state.frame.attrs["header"]
    width = None if names_are_fixed else _ROOM_TO_TYPE_A_NAME
    columns: dict[str, Any] = {
        "0": st.column_config.TextColumn(first, width=width, pinned=True, disabled=names_are_fixed)
    }
    columns |= {str(at): st.column_config.TextColumn(title) for at, title in enumerate(others, start=1)}
    for at, options in (choices or {}).items():
        columns[str(at)] = st.column_config.SelectboxColumn(others[at - 1], options=options, required=True)
    st.data_editor(
        state.frame,
        key=state.key,
        column_config=columns,
        hide_index=True,
        placeholder="",
        height="content" if len(state.frame) <= 13 else 470,
        on_change=_save_new_edits,
        args=(name, state, save),
        alt=tr("An editable table: {heading}", heading=first),
    )


def _update_columns(state: _EditorState, rows: list[list[str]], columns: Sequence[int]) -> bool:
    """Bring some columns of the editor's data up to date. Return False if an earlier edit would hide a new text."""
    for column in columns:
        texts = [
            state.frame.iat[at, column] if (at, column - 1) in state.applied else row[column]
            for at, row in enumerate(rows)
        ]
        state.frame[str(column)] = pd.Series(texts, dtype="string")
    return all(text == rows[row][at + 1] for (row, at), text in state.applied.items() if at + 1 in columns)


def _save_new_edits(name: str, state: _EditorState, save: Callable[[CellEdits], object]) -> None:
    """Save the cells that changed since the last call. If they are refused, the editor starts again."""
    edited = st.session_state[state.key]["edited_rows"]
    cells = {(int(row), int(column) - 1): text or "" for row, texts in edited.items() for column, text in texts.items()}
    # A cell that is typed back to how it began may drop out of Streamlit's record.
    restored = {cell: str(state.frame.iat[cell[0], cell[1] + 1]) for cell in state.applied if cell not in cells}
    fresh = {cell: text for cell, text in cells.items() if state.applied.get(cell) != text}
    widgets.attempt(lambda: save(fresh | restored))
    state.depot, state.applied = opening.current_session().depot, cells
    if opening.current_session().messages.failure:
        del st.session_state[name]
