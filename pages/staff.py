"""The Staff page: edits or uploads the list of people."""

import streamlit as st

from crewmatch.model import words
from crewmatch.ui import widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import answers
from crewmatch.ui.panels.staff import table, upload
from crewmatch.ui.widgets import Tab

session = begin_page()
widgets.title_with_undo(session, "Staff")
with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    chiefs, stewards = (
        words.count(len(session.depot.chiefs), "chief"),
        words.count(len(session.depot.stewards), "steward"),
    )
    st.markdown(f"{chiefs} and {stewards} work here.")
    widgets.page_button(
        "preferences", "Next: Preferences", tab="ballots" if answers.has_no_rankings(session.depot) else ""
    )
widgets.tabs(
    "staff",
    Tab("people", "People", lambda: table.people_tab(session)),
    Tab("upload", "Upload", lambda: upload.upload_tab(session)),
)
