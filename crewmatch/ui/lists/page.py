"""Draws the table of lists, and reminds the manager of names in it that are not saved."""

import re
from pathlib import Path

import streamlit as st

from crewmatch.charts.style import NOT_LISTED, SIDE_COLOURS
from crewmatch.languages import tr, tr_plural
from crewmatch.model.rules import Side
from crewmatch.ui import widgets
from crewmatch.ui.lists import table_data
from crewmatch.ui.text import plain
from crewmatch.workflow.lists.editor import ListEditor
from crewmatch.workflow.session import DepotSession

_HERE = Path(__file__).parent
# A component takes one script, so the modules are joined, each after those that it imports.
_MODULES = ("dom.js", "search.js", "outbox.js", "picker.js", "demand.js", "sheet.js", "lists.js")
_IMPORT = re.compile(r"^import .*\n", re.MULTILINE)
_SCRIPT = "".join(_IMPORT.sub("", (_HERE / name).read_text(encoding="utf-8")) for name in _MODULES)
_HTML = (_HERE / "lists.html").read_text(encoding="utf-8")
_COLOURS = f":host {{ --chief: {SIDE_COLOURS['chief']}; --steward: {SIDE_COLOURS['steward']}; --doubt: {NOT_LISTED}; }}"
_STYLE = _COLOURS + (_HERE / "lists.css").read_text(encoding="utf-8")


def _editor_for(session: DepotSession) -> ListEditor:
    """Return this tab's editor, or a new one if another depot has been opened."""
    editor: ListEditor | None = st.session_state.get("list_editor")
    if editor is None or editor.session is not session:
        editor = st.session_state["list_editor"] = ListEditor(session)
    return editor


def show(session: DepotSession, side: Side) -> None:
    """Draw one side's lists for editing, with the demand for the other side's people beside them."""
    editor = _editor_for(session)
    mount = st.components.v2.component("crewmatch_lists", html=_HTML, css=_STYLE, js=_SCRIPT)
    mount(
        key="lists",
        data=table_data.describe(editor, side),
        on_outbox_change=lambda: widgets.attempt(editor.apply, st.session_state["lists"]["outbox"]["steps"]),
    )
    st.caption(
        tr(
            "Type part of a name or number and press Enter, or paste from Excel. Enter again goes to the next "
            "person, and = ties a name with the one before."
        )
    )


def remind_of_unsaved_names(session: DepotSession) -> None:
    """Warn if a list has text that stands for nobody, because a plan would be made without it."""
    if people := _editor_for(session).people_with_problems():
        name = plain(people[0][1])
        st.warning(
            tr_plural(
                "The list of {name} has a name that is not saved. Correct it on Preferences.",
                "{count} lists, such as that of {name}, have names that are not saved. Correct them on Preferences.",
                len(people),
                name=name,
            )
        )
