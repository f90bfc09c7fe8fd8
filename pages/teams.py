import streamlit as st

from crewmatch.ui import results, shelf, widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import teams

desk = enter()
plan = results.title_with_plan(desk, "Teams").plan
with st.container(horizontal=True, vertical_alignment="center"):
    with st.container():
        results.verdict(plan)
    if len(shelf.latest_solve(desk.workspace)) > 1:
        widgets.go("solve", "Compare plans")
results.figures(plan)
teams.without_wish(plan)
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    found = teams.find_person(plan)
    teams.downloads(desk, plan)
teams.team_cards(plan, found)
teams.checks(plan)
