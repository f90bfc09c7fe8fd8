"""A table of text cells whose edits go straight into the depot."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

import pandas as pd
import streamlit as st

from crewmatch.model.depot import Depot
from crewmatch.ui import session, widgets

Edits = Mapping[tuple[int, int], str]  # by row and column, not counting the names

_ROOM_TO_TYPE_A_NAME = 180

_serial = count()


@dataclass
class _Mounted:
    key: str
    frame: pd.DataFrame
    subject: object
    depot: Depot  # as the last edit here left it
    applied: dict[tuple[int, int], str]


def editor(
    name: str,
    subject: object,
    build: Callable[[], tuple[list[str], list[list[str]]]],
    save: Callable[[Edits], object],
    choices: Mapping[int, list[str]] | None = None,
    names_are_fixed: bool = True,
) -> None:
    """`build` gives the header and rows, with names first. A change of `subject` means another table.

    Streamlit's editor keeps edits on top of the data that it was first given. So that data stays as it
    is while the edits are ours, which keeps the cursor in place, and anything else starts a new editor.
    """
    desk = session.desk()
    mounted: _Mounted | None = st.session_state.get(name)
    if (
        not mounted
        or mounted.key not in st.session_state
        or mounted.subject != subject
        or mounted.depot is not desk.depot
    ):
        header, rows = build()
        frame = pd.DataFrame(rows, columns=[str(at) for at in range(len(header))], dtype="string")
        frame.attrs["header"] = header
        mounted = st.session_state[name] = _Mounted(f"{name}_{next(_serial)}", frame, subject, desk.depot, {})
    first, *others = mounted.frame.attrs["header"]
    width = None if names_are_fixed else _ROOM_TO_TYPE_A_NAME
    columns: dict[str, Any] = {
        "0": st.column_config.TextColumn(first, width=width, pinned=True, disabled=names_are_fixed)
    }
    columns |= {str(at): st.column_config.TextColumn(title) for at, title in enumerate(others, start=1)}
    for at, options in (choices or {}).items():
        columns[str(at)] = st.column_config.SelectboxColumn(others[at - 1], options=options, required=True)
    st.data_editor(
        mounted.frame,
        key=mounted.key,
        column_config=columns,
        hide_index=True,
        placeholder="",
        height="content" if len(mounted.frame) <= 13 else 470,
        on_change=_take_edits,
        args=(name, mounted, save),
        alt=f"An editable table, by {first.lower()}",
    )


def _take_edits(name: str, mounted: _Mounted, save: Callable[[Edits], object]) -> None:
    edited = st.session_state[mounted.key]["edited_rows"]
    cells = {(int(row), int(column) - 1): text or "" for row, texts in edited.items() for column, text in texts.items()}
    # A cell that is typed back to how it began may drop out of Streamlit's record.
    restored = {cell: str(mounted.frame.iat[cell[0], cell[1] + 1]) for cell in mounted.applied if cell not in cells}
    fresh = {cell: text for cell, text in cells.items() if mounted.applied.get(cell) != text}
    widgets.attempt(lambda: save(fresh | restored))
    mounted.depot, mounted.applied = session.desk().depot, cells
    if session.desk().failure:
        del st.session_state[name]
