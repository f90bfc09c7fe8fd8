"""The What-if page: replans, compares plans, and shows the trade-off and how sure a plan is."""

import streamlit as st

from crewmatch.languages import tr
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import compare, replan, roster, sureness, tradeoff
from crewmatch.ui.panels.ballots import publishing
from crewmatch.ui.widgets import Tab

session = begin_page()
if not session.plans:
    st.title(tr("What-if"), anchor=False)
    st.info(tr("There is no plan for this depot yet. Solve, or start from the teams that you have today."))
    result_pages.solve_button(session)
    roster.roster_upload(session)
    st.stop()

shown = result_pages.title_with_plan(session, tr("What-if"), offer_solve=False)
with st.container():
    publishing.remind_to_publish(session, shown)
widgets.tabs(
    "what-if",
    Tab("replan", tr("Replan"), lambda: replan.replan_tab(session, shown)),
    Tab("compare", tr("Compare"), lambda: compare.compare_tab(session, shown)),
    Tab("tradeoff", tr("Trade-off"), lambda: tradeoff.tradeoff_tab(session)),
    Tab("sensitivity", tr("How sure?"), lambda: sureness.how_sure_tab(session, shown)),
    Tab("roster", tr("Upload a roster"), lambda: roster.roster_upload(session)),
)
