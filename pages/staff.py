"""The Staff page: edits or uploads the list of people."""

import streamlit as st

from crewmatch.languages import tr
from crewmatch.model.rules import SIDES
from crewmatch.ui import widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import answers
from crewmatch.ui.panels.staff import table, upload
from crewmatch.ui.text import head_count
from crewmatch.ui.widgets import Tab

session = begin_page()
widgets.title_with_undo(session, tr("Staff"))
with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    chiefs, stewards = (head_count(side, len(session.depot.people(side))) for side in SIDES)
    st.markdown(tr("{chiefs} and {stewards} work here.", chiefs=chiefs, stewards=stewards))
    widgets.page_button(
        "preferences", tr("Next: Preferences"), tab="ballots" if answers.has_no_rankings(session.depot) else ""
    )
widgets.tabs(
    "staff",
    Tab("people", tr("People"), lambda: table.people_tab(session)),
    Tab("upload", tr("Upload"), lambda: upload.upload_tab(session)),
)
