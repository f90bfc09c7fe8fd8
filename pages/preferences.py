import streamlit as st

from crewmatch.ui import widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import people, rankings, upload

desk = enter()
widgets.title_with_undo(desk, "Preferences")
with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    people.who_has_answered(desk)
    widgets.go("solve", "Next: Solve")
widgets.tabs(
    "preferences",
    {
        "Rankings": lambda: rankings.rankings(desk),
        "Upload": lambda: upload.upload(desk),
        "People": lambda: people.people(desk),
        "Forms and backup": lambda: people.forms_and_backup(desk),
    },
)
