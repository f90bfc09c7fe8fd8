"""The Rules page: adds, switches and uploads the rules that every plan must keep."""

import streamlit as st

from crewmatch.languages import tr
from crewmatch.ui import widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import rules
from crewmatch.ui.widgets import Tab

session = begin_page()


def add_and_list() -> None:
    rules.add_rule_form(session)
    rules.rule_list(session)


widgets.title_with_undo(session, tr("Rules"))
with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    st.markdown(tr("What every plan must respect, whatever people would like."))
    widgets.page_button("solve", tr("Next: Solve"))
widgets.tabs(
    "rules",
    Tab("rules", tr("Rules"), add_and_list),
    Tab("upload", tr("Upload"), lambda: rules.upload_tab(session)),
)
