"""Draws the What-if tab that takes in today's roster."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import streamlit as st

from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import FILE_TYPES, Source
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.findings import Findings
from crewmatch.files.tables.roster import read_teams, teams_in_staff_list
from crewmatch.files.tables.roster_tables import find_roster
from crewmatch.languages import tr
from crewmatch.model.audit import Roster
from crewmatch.model.errors import InputError
from crewmatch.model.plan import plan_from_roster
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.panels.upload import fields
from crewmatch.ui.panels.upload.fields import Replying
from crewmatch.ui.text import bullets, plain
from crewmatch.workflow.session import DepotSession


def roster_upload(session: DepotSession) -> None:
    """Draw the uploader for today's teams, and offer to keep them as the current plan.

    They become a plan like any other, to score, compare and replan from.
    """
    file = st.file_uploader(tr("Today's teams"), FILE_TYPES, key=f"roster_{len(session.plans)}")
    if not file:
        st.caption(
            tr("A row for each steward or each team, a column for each team, or a list of people with their team.")
        )
        found_in_list = teams_in_staff_list(session.depot)
        if found_in_list and st.toggle(
            plain(tr("Use the teams under '{column}' in the staff list", column=found_in_list[0]))
        ):
            _offer_as_current(session, found_in_list[1], [], lambda: None)
        return
    replying = Replying.about(session, file.file_id)
    tables: Sequence[FieldTable] = ()
    try:
        sheets, notes = read_sheets(Source(file.name, file.getvalue()))
        found = find_roster(sheets, session.depot, replying.replies)
        tables = found.tables
        roster = read_teams(found, file.name, session.depot, Findings(notes))
    except InputError as error:
        replying.show_error(error)
    else:
        _offer_as_current(session, roster, notes, replying.remember)
        replying.take_back_button()
    fields.show_tables(tables, replying.steps.append)


def _offer_as_current(session: DepotSession, roster: Roster, notes: list[str], on_keep: Callable[[], None]) -> None:
    """Draw the figures of today's teams, and the button that keeps them as the current plan."""
    plan = replace(plan_from_roster(session.depot, session.settings, roster, "roster"), notes=tuple(notes))
    result_pages.show_verdict(plan)
    result_pages.show_headline_figures(plan)
    if notes:
        st.info(bullets(notes))

    def keep() -> None:
        session.mark_current(session.add_plan(tr("Today's teams"), plan).id)
        on_keep()

    st.button(tr("Keep as the current plan"), type="primary", on_click=widgets.attempt, args=(keep,))
