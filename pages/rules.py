import streamlit as st

from crewmatch.ui import widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import rules

desk = enter()


def add_and_list() -> None:
    rules.add_rule(desk)
    rules.rule_list(desk)


widgets.title_with_undo(desk, "Rules")
with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    st.markdown("What every plan must respect, whatever people would like.")
    widgets.go("solve", "Next: Solve")
widgets.tabs(
    "rules",
    {
        "Rules": add_and_list,
        "Upload": lambda: rules.from_files(desk),
    },
)
