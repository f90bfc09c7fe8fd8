"""Draws each uploaded table's first rows, with controls that change how the table and each column are read."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.detection.remembered_tables import RememberedTable
from crewmatch.files.findings import Corrections, ReadError, ValueKind
from crewmatch.files.layout import NAME_IN_HEADER, Column, Layout, LayoutOverride, Role
from crewmatch.files.reading import DetectedFiles, ReadingDetails
from crewmatch.files.tables.unread_sheets import holds_rules
from crewmatch.languages import LazyText, tr, tr_lazy, tr_side
from crewmatch.model import words
from crewmatch.model.names import tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.ui import widgets
from crewmatch.ui.panels.upload import roles
from crewmatch.ui.panels.upload.pending import Outcome, PendingUpload
from crewmatch.ui.text import plain

_WHOSE = {
    "chief": tr_lazy("Chiefs"),
    "steward": tr_lazy("Stewards"),
    "both": tr_lazy("Both sides"),
    "nobody": tr_lazy("Nobody: not read"),
}
_WAYS = {False: tr_lazy("Down the side"), True: tr_lazy("Across the top")}
_VALUES: dict[ValueKind, LazyText] = {
    "ranks": tr_lazy("Ranks: lower is better"),
    "scores": tr_lazy("Scores: higher is better"),
}
_TABLES_SHOWN, _COLUMNS_SHOWN, ROWS_SHOWN = 3, 30, 4
_COLUMNS_IN_VIEW = 5
_LONGEST_SHOWN = 300  # characters
_HEADER_HEIGHT = 50  # pixels: two lines, and a longer question scrolls
_HEADER_WITHIN, _TALLEST_HEADER = 8, 3  # rows


def show_tables(pending: PendingUpload, detected: DetectedFiles, outcome: Outcome) -> None:
    """Draw a preview of each uploaded table, or of one that is picked if there are many."""
    layouts = {layout.sheet.name: layout for layout in detected.layouts}
    kept = {source.name for source in pending.kept.values()}
    sheets = [sheet for sheet in detected.files.sheets if sheet.name not in kept]
    # Those that a question is about come first, and those that are not read last.
    problems = outcome.problems if isinstance(outcome, ReadError) and len(sheets) > _TABLES_SHOWN else []
    asked = {sheet.name for problem in problems for sheet in problem.sheets}
    sheets.sort(key=lambda sheet: (sheet.name not in asked, sheet.name not in layouts))
    st.subheader(tr("How each column is read"), anchor=False)
    if len(sheets) > _TABLES_SHOWN:
        by_name = {sheet.name: sheet for sheet in sheets}
        label = tr("Which of the {count} tables", count=words.figure(len(sheets)))
        name = st.selectbox(label, list(by_name), format_func=lambda each: by_name[each].shown_name, key="upload_table")
        sheets = [by_name[name]]
    for sheet in sheets:
        with st.container(border=True, key=f"table_{detected.files.sheets.index(sheet)}"):
            st.markdown(f"**{plain(sheet.shown_name)}**")
            layout = layouts.get(sheet.name)
            if layout:
                with st.container(horizontal=True):
                    _side_picker(pending, sheet, layout)
                    _orientation_and_header_pickers(pending, layout)
                    _ranks_or_scores_picker(pending, detected, layout, outcome)
                _show_columns(pending, layout)
                continue
            are_rules = holds_rules(sheet, detected.corrections.replies)
            if not are_rules:
                _side_picker(pending, sheet, None)
            _show_first_rows(sheet, is_read=are_rules)


def way_label(table: RememberedTable) -> str:
    """Describe a remembered table in the words of its controls."""
    parts = [_WHOSE[table.whose], _WAYS[table.turned], *(_VALUES[kind] for kind in set(table.values.values()))]
    return " · ".join(map(str, parts))


def _bound_selectbox(
    label: str, key: str, options: Mapping[Any, str | LazyText], value: object, save: Any, width: int = 170
) -> None:
    """Draw a select box of labelled options that shows `value` and passes a change to `save`."""
    st.selectbox(
        label,
        list(options),
        format_func=lambda option: str(options[option]),
        width=width,
        **widgets.bind_value(key, value, save),
    )


def _side_picker(pending: PendingUpload, sheet: Sheet, layout: Layout | None) -> None:
    """Draw the control for whose answers a table holds."""

    def save(whose: Any) -> None:
        pending.correct(Corrections(tables={sheet.name: LayoutOverride(whose)}))

    _bound_selectbox(tr("Answers from"), f"whose_{sheet.name}", _WHOSE, layout.whose if layout else "nobody", save)


def _orientation_and_header_pickers(pending: PendingUpload, layout: Layout) -> None:
    """Draw the controls for which way round a table is, and which rows are its header."""
    sheet = layout.sheet

    def turn(turned: bool) -> None:
        pending.correct(Corrections(tables={sheet.name: LayoutOverride(turned=turned)}))

    def head(header: range) -> None:
        pending.correct(Corrections.of_table(layout, LayoutOverride(header=header)))

    _bound_selectbox(tr("Who answers is"), f"turned_{sheet.name}", _WAYS, sheet.turned, turn)
    starts = range(min(_HEADER_WITHIN, len(sheet.codes)))
    headers = [range(start, start + height) for height in range(1, _TALLEST_HEADER + 1) for start in starts]
    headers = [range(0), *(header for header in headers if header.stop <= len(sheet.codes)), layout.header]
    _bound_selectbox(
        tr("Header"),
        f"header_{sheet.name}",
        {each: _header_label(sheet, each) for each in headers},
        layout.header,
        head,
    )


def _header_label(sheet: Sheet, header: range) -> str:
    """Name a header's rows or columns as the manager's spreadsheet does, such as "Rows 1 to 2"."""
    if not header:
        return tr("None")
    first, last = (
        sheet.letters(row, 0) if sheet.turned else str(sheet.place(row, 0)[0] + 1) for row in (header[0], header[-1])
    )
    if first == last:
        return tr("Column {column}", column=first) if sheet.turned else tr("Row {row}", row=first)
    return (
        tr("Columns {first} to {last}", first=first, last=last)
        if sheet.turned
        else tr("Rows {first} to {last}", first=first, last=last)
    )


def _ranks_or_scores_picker(pending: PendingUpload, detected: DetectedFiles, layout: Layout, outcome: Outcome) -> None:
    """Draw the control for whether a table's numbers are ranks or scores."""

    def save(side: Side, values: ValueKind) -> None:
        pending.correct(Corrections(values={side: values}))

    read = outcome.values if isinstance(outcome, ReadingDetails) else detected.corrections.values
    for side in SIDES:
        if layout.whose in (side, "both") and layout.columns_with(Role.RANK_FOR, Role.RANK_BESIDE):
            of_side = tr_side(side, "The chiefs' numbers are", "The stewards' numbers are")
            label = of_side if layout.whose == "both" else tr("The numbers are")
            _bound_selectbox(
                label, f"values_{side}_{layout.sheet.name}", _VALUES, read.get(side), partial(save, side), 220
            )


def _show_columns(pending: PendingUpload, layout: Layout) -> None:
    """Draw a page of the table's filled columns, side by side."""
    sheet = layout.sheet
    filled = np.flatnonzero(sheet.codes.any(axis=0)).tolist()
    shown = widgets.paginate(filled, _COLUMNS_SHOWN, f"columns_{sheet.name}")
    with column_strip(len(filled)):
        for at in shown:
            # Narrower, so that a survey's own columns leave room for the answers.
            is_aside = layout.columns[at].role in (Role.IGNORED, Role.TIME, Role.WHO, Role.EMAIL, Role.CHOICE)
            with st.container(width=140 if is_aside else 190, gap="xsmall"):
                _show_column(pending, layout, at)


def _show_first_rows(sheet: Sheet, is_read: bool) -> None:
    """Draw the top of a sheet that holds no answers, so that the manager can say what it does hold."""
    rows = sheet.top_rows(ROWS_SHOWN + 1)
    filled = np.flatnonzero(sheet.codes[rows].any(axis=0))[:_COLUMNS_SHOWN].tolist()
    with column_strip(len(filled)):
        for at in filled:
            with st.container(width=190, gap="xsmall"):
                title = tr("Column {column}", column=sheet.letters(0, at))
                show_cells(title, (sheet.text(row, at) for row in rows), is_read)


def _show_column(pending: PendingUpload, layout: Layout, at: int) -> None:
    """Draw one column's header and first cells, under the control for its role."""
    sheet, column, offered = layout.sheet, layout.columns[at], roles.roles_offered(layout, at)
    line = sheet.column_name(at)

    def settle(columns: dict[int, Column]) -> None:
        pending.correct(Corrections.of_columns(layout, columns))

    role = widgets.bind_value(f"role_{at}_{sheet.name}", roles.role_option(column), lambda option: settle({at: option}))
    st.selectbox(
        tr("Role of {column}", column=line), offered, format_func=roles.role_label, label_visibility="collapsed", **role
    )
    cells = (sheet.text(row, at) for row in layout.rows[:ROWS_SHOWN].tolist())
    untitled = (
        tr("Row {row}", row=sheet.place(0, at)[0] + 1)
        if sheet.turned
        else tr("Column {column}", column=sheet.letters(0, at))
    )
    show_cells(layout.labels[at] or untitled, cells, is_read=column.role is not Role.IGNORED)
    if column.confirmed and column.role in NAME_IN_HEADER:
        person = widgets.bind_value(
            f"person_{at}_{sheet.name}", column.person, lambda name: settle({at: replace(column, person=tidy(name))})
        )
        st.text_input(tr("Whom {column} is about", column=line), **person)
    if column.confirmed and (following := roles.roles_for_following(layout, at)):
        st.button(tr("Same for those after it"), key=f"repeat_{at}_{sheet.name}", on_click=settle, args=(following,))


def column_strip(count: int) -> DeltaGenerator:
    """Return a container for so many columns side by side, and say so if they need scrolling."""
    if count > _COLUMNS_IN_VIEW:
        st.caption(tr("{count} columns. Scroll sideways for the rest.", count=words.figure(count)))
    return st.container(horizontal=True, wrap=False)


def show_cells(header: str, cells: Iterable[str], is_read: bool) -> None:
    """Draw a column's header and its first cells."""
    label = plain(" ".join(header[:_LONGEST_SHOWN].split()))
    with st.container(height=_HEADER_HEIGHT, border=False):
        st.markdown(f":small[:{'primary' if is_read else 'gray'}[**{label}**]]")
    for text in cells:
        # Streamlit strips spaces, and an empty cell needs an unseen character to keep its height.
        st.text(" ".join(text[:_LONGEST_SHOWN].split()) or "\u2060", wrap=False, width="stretch")
