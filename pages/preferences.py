import streamlit as st

from crewmatch.ui import widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import answers, ballots, criteria, rankings, upload
from crewmatch.ui.widgets import Tab

session = begin_page()
widgets.title_with_undo(session, "Preferences")
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    answers.who_has_answered(session)
    answers.downloads(session)
    widgets.page_button("solve", "Next: Solve")
answers.odd_answers(session)
widgets.tabs(
    "preferences",
    Tab("rankings", "Rankings", lambda: rankings.rankings_tab(session)),
    Tab("upload", "Upload", lambda: upload.upload_tab(session)),
    Tab("ballots", "Ballots", lambda: ballots.ballots(session)),
    Tab("criteria", "Criteria", lambda: criteria.criteria(session)),
)
ballots.keep_fresh(session)
