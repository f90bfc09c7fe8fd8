"""Keeps a person's skills in step with the staff list's columns of ticks, which say the same thing twice."""

from collections.abc import Mapping, Sequence

import streamlit as st

from crewmatch.exports.text import STAFF_COLUMNS
from crewmatch.files.tables.own_columns import is_column_of_ticks, ticks_among
from crewmatch.files.tables.shared_cells import split_skills
from crewmatch.model.names import key, tidy
from crewmatch.ui.panels.cell_editor import CellEdits
from crewmatch.workflow.session import DepotSession

SKILLS = len(STAFF_COLUMNS) - 1  # the last column before the depot's own


def skill_columns(session: DepotSession, rows: Sequence[Sequence[str]]) -> dict[int, str]:
    """Return the title of each column of ticks that is named after someone's skill, by its place in `staff_rows`.

    The tab remembers them, so that a column whose last tick is cleared still gives its skill.
    """
    seen_in, seen = st.session_state.get("skill_columns", (None, {}))
    known = seen.values() if seen_in is session else ()
    skills = {key(skill) for text in {row[SKILLS] for row in rows} for skill in split_skills(text)}
    columns = {
        at: title
        for at, title in enumerate(session.depot.own_columns, start=SKILLS + 1)
        if title in known or (key(title) in skills and is_column_of_ticks(title, [row[at] for row in rows if row[at]]))
    }
    st.session_state["skill_columns"] = session, columns
    return columns


def in_step(cells: CellEdits, rows: Sequence[Sequence[str]], columns: Mapping[int, str]) -> CellEdits:
    """Return typed cells with those that follow: a tick gives or takes its skill, and typed skills set their ticks."""
    edits = dict(cells)
    for at, title in columns.items():
        ticks = ticks_among([tidy(cells.get((row, at), texts[at])) for row, texts in enumerate(rows)])
        for row in {row for row, column in cells if column in (at, SKILLS)}:
            skills = split_skills(edits.get((row, SKILLS), rows[row][SKILLS]))
            others = [skill for skill in skills if key(skill) != key(title)]
            has_skill, is_ticked = len(others) < len(skills), tidy(cells.get((row, at), rows[row][at])) in ticks
            if has_skill == is_ticked:
                continue
            if (row, at) in cells:
                edits[row, SKILLS] = "; ".join([*others, title] if is_ticked else others)
            else:
                edits[row, at] = min(ticks, default="✓") if has_skill else ""
    return edits
