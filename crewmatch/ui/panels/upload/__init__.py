"""Uploading preferences: what was understood is shown, and can be corrected, before anything is replaced."""

import streamlit as st

from crewmatch.files.findings import OneSideError, OnlyStaffListError
from crewmatch.files.reading import Understanding
from crewmatch.ui.desk import Desk
from crewmatch.ui.panels.upload import accepting, inputs, preview, questions
from crewmatch.ui.panels.upload.pending import Pending


def upload(desk: Desk) -> None:
    pending = Pending.current()
    inputs.take_files(pending)
    if not pending.sources:
        inputs.show_samples(desk)
        return
    with st.spinner("Reading…"):
        described, outcome = pending.read(desk.depot)
    if isinstance(outcome, Understanding):
        accepting.summary(pending, outcome)
        accepting.offer(desk, pending, outcome)
    elif isinstance(outcome, OneSideError):
        questions.ask_for_other_side(pending, outcome.side)
    elif isinstance(outcome, OnlyStaffListError):
        questions.offer_staff_list(pending, outcome)
    else:
        questions.ask(pending, outcome)
    if described:
        preview.tables(pending, described, outcome)
