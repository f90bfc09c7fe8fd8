import streamlit as st

from crewmatch.model import words
from crewmatch.ui import widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import answers
from crewmatch.ui.panels.staff import table, upload

desk = enter()
widgets.title_with_undo(desk, "Staff")
with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    chiefs, stewards = words.count(len(desk.depot.chiefs), "chief"), words.count(len(desk.depot.stewards), "steward")
    st.markdown(f"{chiefs} and {stewards} work here.")
    widgets.go("preferences", "Next: Preferences", tab="Ballots" if answers.is_unasked(desk.depot) else "")
widgets.tabs("staff", {"People": lambda: table.people(desk), "Upload": lambda: upload.staff_list(desk)})
