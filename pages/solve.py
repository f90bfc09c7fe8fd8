import streamlit as st

from crewmatch.ui import jobs, results
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import solving

desk = enter()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Solve", anchor=False)
    results.solve_button(desk, methods=results.runnable(desk))
with st.container():
    if not results.runnable(desk):
        st.info("Tick at least one method.")
    elif not jobs.running(desk):
        solving.latest_result(desk)

with st.grid(2, min_column_width=330):
    with st.container(border=True, height="stretch"):
        solving.team_size(desk)
    with st.container(border=True, height="stretch"):
        solving.balance(desk)
    with st.container(border=True, height="stretch"):
        solving.method_choice(desk)
        solving.lp_download(desk)
    with st.container(border=True, height="stretch"):
        solving.genetic_parameters(desk)
