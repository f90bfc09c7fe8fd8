import streamlit as st

from crewmatch.ui import results
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import teams

desk = enter()
plan = results.title_with_plan(desk, "Teams").plan
results.verdict(plan)
results.figures(plan)
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    found = teams.find_person(plan)
    teams.downloads(desk, plan)
teams.team_cards(plan, found)
teams.checks(plan)
