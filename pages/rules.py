"""The Rules page: adds, switches and uploads the rules that every plan must keep."""

import streamlit as st

from crewmatch.ui import widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import rules
from crewmatch.ui.widgets import Tab

session = begin_page()


def add_and_list() -> None:
    rules.add_rule_form(session)
    rules.rule_list(session)


widgets.title_with_undo(session, "Rules")
with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    st.markdown("What every plan must respect, whatever people would like.")
    widgets.page_button("solve", "Next: Solve")
widgets.tabs(
    "rules",
    Tab("rules", "Rules", add_and_list),
    Tab("upload", "Upload", lambda: rules.upload_tab(session)),
)
