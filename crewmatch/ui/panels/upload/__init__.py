"""Draws the Preferences page's Upload tab, which shows how files were read before anything is replaced."""

import streamlit as st

from crewmatch.files.findings import OneSideError, OnlyStaffListError
from crewmatch.files.reading import ReadingDetails
from crewmatch.languages import tr
from crewmatch.ui.panels.upload import accepting, fields, inputs, preview, questions
from crewmatch.ui.panels.upload.pending import PendingUpload
from crewmatch.workflow.session import DepotSession


def upload_tab(session: DepotSession) -> None:
    """Draw the uploader, then the result or the open questions, and how each column was read."""
    pending = PendingUpload.current()
    inputs.show_inputs(pending)
    if not pending.sources:
        inputs.show_samples(session)
        fields.show_remembered(session)
        return
    with st.spinner(tr("Reading…")):
        detected, outcome = pending.read(session.depot, session.workspace.replies)
    if isinstance(outcome, ReadingDetails):
        accepting.show_summary(pending, outcome)
        accepting.offer_ways_to_accept(session, pending, outcome)
    elif isinstance(outcome, OneSideError):
        questions.ask_for_other_side(pending, outcome.side)
    elif isinstance(outcome, OnlyStaffListError):
        questions.offer_staff_list(pending, outcome)
    else:
        questions.ask_about_problems(pending, outcome)
    if detected:
        preview.show_tables(pending, detected, outcome)
    fields.show_tables(pending.other_tables(), pending.correct, heading=not detected)
    fields.show_remembered(session)
