import streamlit as st

from crewmatch.ui import widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import answers, ballots, criteria, rankings, upload

desk = enter()
widgets.title_with_undo(desk, "Preferences")
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    answers.who_has_answered(desk)
    answers.downloads(desk)
    widgets.go("solve", "Next: Solve")
answers.odd_answers(desk)
widgets.tabs(
    "preferences",
    {
        "Rankings": lambda: rankings.rankings(desk),
        "Upload": lambda: upload.upload(desk),
        "Ballots": lambda: ballots.ballots(desk),
        "Criteria": lambda: criteria.criteria(desk),
    },
)
ballots.keep_fresh(desk)
