"""The Solve page: team size, the chiefs' weight, the genetic parameters, and the plans side by side."""

import streamlit as st

from crewmatch.languages import tr
from crewmatch.ui import result_pages
from crewmatch.ui.lists import page as lists_page
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import choosing, solving
from crewmatch.ui.panels.ballots import taking_in
from crewmatch.workflow import solve_job

session = begin_page()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title(tr("Solve"), anchor=False)
    result_pages.solve_button(session, methods=solve_job.runnable_methods(session))
with st.container():
    if not solve_job.runnable_methods(session):
        st.info(tr("Tick at least one method below."))
    taking_in.remind_to_take_in(session)
    lists_page.remind_of_unsaved_names(session)
    choosing.show_plan_choices(session)

with st.grid(2, min_column_width=330):
    with st.container(border=True, height="stretch"):
        solving.team_size_controls(session)
        solving.chief_weight_controls(session)
    with st.container(border=True, height="stretch"):
        solving.genetic_parameter_controls(session)
with st.expander(tr("Methods, and what counts as a wish")), st.grid(2, min_column_width=330):
    with st.container():
        solving.method_checkboxes(session)
    with st.container():
        solving.wish_count_input(session)
        solving.lp_download_button(session)
