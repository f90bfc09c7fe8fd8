"""The What-if page: replans, compares plans, and shows the trade-off and how sure a plan is."""

import streamlit as st

from crewmatch.ui import result_pages, widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import compare, replan, sureness, tradeoff
from crewmatch.ui.panels.ballots import publishing
from crewmatch.ui.widgets import Tab

session = begin_page()
if not session.plans:
    st.title("What-if", anchor=False)
    st.info("There is no plan for this depot yet. Solve, or start from the teams that you have today.")
    result_pages.solve_button(session)
    replan.roster_upload(session)
    st.stop()

shown = result_pages.title_with_plan(session, "What-if", offer_solve=False)
with st.container():
    publishing.remind_to_publish(session, shown)
widgets.tabs(
    "what-if",
    Tab("replan", "Replan", lambda: replan.replan_tab(session, shown)),
    Tab("compare", "Compare", lambda: compare.compare_tab(session, shown)),
    Tab("tradeoff", "Trade-off", lambda: tradeoff.tradeoff_tab(session)),
    Tab("sensitivity", "How sure?", lambda: sureness.how_sure_tab(session, shown)),
    Tab("roster", "Upload a roster", lambda: replan.roster_upload(session)),
)
