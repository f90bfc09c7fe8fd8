"""The Preferences page: edits, uploads and collects both sides' answers, and sets criteria."""

import streamlit as st

from crewmatch.languages import tr
from crewmatch.ui import widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import answers, ballots, criteria, rankings, upload
from crewmatch.ui.widgets import Tab

session = begin_page()
widgets.title_with_undo(session, tr("Preferences"))
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    answers.show_who_has_answered(session)
    answers.show_odd_answers(session)
    answers.download_menu(session)
    widgets.page_button("solve", tr("Next: Solve"))
widgets.tabs(
    "preferences",
    Tab("rankings", tr("Rankings"), lambda: rankings.rankings_tab(session)),
    Tab("upload", tr("Upload"), lambda: upload.upload_tab(session)),
    Tab("ballots", tr("Ballots"), lambda: ballots.ballots_tab(session)),
    Tab("criteria", tr("Criteria"), lambda: criteria.criteria_tab(session)),
)
ballots.rerun_when_round_changes(session)
