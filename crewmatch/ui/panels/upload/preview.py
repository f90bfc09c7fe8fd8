"""The manager's own first rows, with each column's role above it. Every part of that can be changed."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.description import NAME_IN_HEADER, Column, Description, Override, Role
from crewmatch.files.findings import Corrections, Values
from crewmatch.files.reading import Described, Understanding
from crewmatch.model.names import tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.ui import widgets
from crewmatch.ui.panels.upload import roles
from crewmatch.ui.panels.upload.pending import Outcome, Pending
from crewmatch.ui.text import plain

_WHOSE = {"chief": "Chiefs", "steward": "Stewards", "both": "Both sides", "nobody": "Nobody: not read"}
_WAYS = {False: "Down the side", True: "Across the top"}
_VALUES: dict[Values, str] = {"ranks": "Ranks: lower is better", "scores": "Scores: higher is better"}
_TABLES_SHOWN, _COLUMNS_SHOWN, _ROWS_SHOWN = 3, 30, 4
_COLUMNS_IN_VIEW = 5
_LONGEST_SHOWN = 300  # characters
_HEADER_HEIGHT = 50  # pixels: two lines, and a longer question scrolls
_HEADER_WITHIN, _TALLEST_HEADER = 8, 3  # rows


def tables(pending: Pending, described: Described, outcome: Outcome) -> None:
    descriptions = {description.sheet.name: description for description in described.descriptions}
    kept = {source.name for source in pending.kept.values()}
    sheets = [sheet for sheet in described.files.sheets if sheet.name not in kept]
    # Those that a question is about come first, and those that are not read last.
    asked = "" if isinstance(outcome, Understanding) or len(sheets) <= _TABLES_SHOWN else str(outcome)
    sheets.sort(key=lambda sheet: (sheet.name not in asked, sheet.name not in descriptions))
    st.subheader("How each column is read", anchor=False)
    if len(sheets) > _TABLES_SHOWN:
        by_name = {sheet.name: sheet for sheet in sheets}
        sheets = [by_name[st.selectbox(f"Which of the {len(sheets):,} tables", list(by_name), key="upload_table")]]
    for sheet in sheets:
        with st.container(border=True, key=f"table_{described.files.sheets.index(sheet)}"):
            st.markdown(f"**{plain(sheet.name)}**")
            description = descriptions.get(sheet.name)
            with st.container(horizontal=True):
                _whose(pending, sheet, description)
                if description:
                    _shape(pending, description)
                    _numbers(pending, described, description, outcome)
            if description:
                _columns(pending, description)


def _pick(label: str, key: str, options: dict[Any, str], value: object, save: Any, width: int = 170) -> None:
    st.selectbox(label, list(options), format_func=options.__getitem__, width=width, **widgets.bound(key, value, save))


def _whose(pending: Pending, sheet: Sheet, description: Description | None) -> None:
    def save(whose: Any) -> None:
        pending.correct(Corrections(tables={sheet.name: Override(whose)}))

    _pick("Answers from", f"whose_{sheet.name}", _WHOSE, description.whose if description else "nobody", save)


def _shape(pending: Pending, description: Description) -> None:
    sheet = description.sheet

    def turn(turned: bool) -> None:
        pending.correct(Corrections(tables={sheet.name: Override(turned=turned)}))

    def head(header: range) -> None:
        pending.correct(Corrections.of_table(description, Override(header=header)))

    _pick("Who answers is", f"turned_{sheet.name}", _WAYS, sheet.turned, turn)
    starts = range(min(_HEADER_WITHIN, len(sheet.codes)))
    headers = [range(start, start + height) for height in range(1, _TALLEST_HEADER + 1) for start in starts]
    headers = [range(0), *(header for header in headers if header.stop <= len(sheet.codes)), description.header]
    _pick("Header", f"header_{sheet.name}", {each: _lines(sheet, each) for each in headers}, description.header, head)


def _lines(sheet: Sheet, header: range) -> str:
    if not header:
        return "None"
    first, last = (sheet.cell(row, 0)[:-1] if sheet.turned else str(row + 1) for row in (header[0], header[-1]))
    kind = "Column" if sheet.turned else "Row"
    return f"{kind} {first}" if first == last else f"{kind}s {first} to {last}"


def _numbers(pending: Pending, described: Described, description: Description, outcome: Outcome) -> None:
    def save(side: Side, values: Values) -> None:
        pending.correct(Corrections(values={side: values}))

    read = outcome.values if isinstance(outcome, Understanding) else described.corrections.values
    for side in SIDES:
        if description.whose in (side, "both") and description.having(Role.RANK_FOR, Role.RANK_BESIDE):
            label = f"The {side}s' numbers are" if description.whose == "both" else "The numbers are"
            _pick(label, f"values_{side}_{description.sheet.name}", _VALUES, read.get(side), partial(save, side), 220)


def _columns(pending: Pending, description: Description) -> None:
    sheet = description.sheet
    filled = np.flatnonzero(sheet.codes.any(axis=0)).tolist()
    shown = widgets.page_of(filled, _COLUMNS_SHOWN, f"columns_{sheet.name}")
    if len(shown) > _COLUMNS_IN_VIEW:
        st.caption(f"{len(filled):,} columns. Scroll sideways for the rest.")
    with st.container(horizontal=True, wrap=False):
        for at in shown:
            # Narrower, so that a survey's own columns leave room for the answers.
            is_aside = description.columns[at].role in (Role.IGNORED, Role.TIME, Role.WHO, Role.EMAIL, Role.CHOICE)
            with st.container(width=140 if is_aside else 190, gap="xsmall"):
                _column(pending, description, at)


def _column(pending: Pending, description: Description, at: int) -> None:
    sheet, column, offered = description.sheet, description.columns[at], roles.offered(description, at)
    line = f"row {at + 1}" if sheet.turned else f"column {sheet.cell(0, at)[:-1]}"

    def settle(columns: dict[int, Column]) -> None:
        pending.correct(Corrections.of_columns(description, columns))

    role = widgets.bound(f"role_{at}_{sheet.name}", roles.in_words(column), lambda words: settle({at: offered[words]}))
    st.selectbox(f"Role of {line}", list(offered), label_visibility="collapsed", **role)
    label = " ".join(description.labels[at][:_LONGEST_SHOWN].split())
    colour = "gray" if column.role is Role.IGNORED else "primary"
    with st.container(height=_HEADER_HEIGHT, border=False):
        st.markdown(f":small[:{colour}[**{plain(label or line.capitalize())}**]]")
    for row in description.rows[:_ROWS_SHOWN].tolist():
        st.text(" ".join(sheet.text(row, at)[:_LONGEST_SHOWN].split()) or "\xa0", wrap=False, width="stretch")
    if column.confirmed and column.role in NAME_IN_HEADER:
        person = widgets.bound(
            f"person_{at}_{sheet.name}", column.person, lambda name: settle({at: replace(column, person=tidy(name))})
        )
        st.text_input(f"Whom {line} is about", **person)
    if column.confirmed and (following := roles.repeated(description, at)):
        st.button("Same for those after it", key=f"repeat_{at}_{sheet.name}", on_click=settle, args=(following,))
