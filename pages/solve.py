import streamlit as st

from crewmatch.ui import results
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import choosing, solving
from crewmatch.ui.panels.ballots import taking_in

desk = enter()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Solve", anchor=False)
    results.solve_button(desk, methods=results.runnable(desk))
with st.container():
    if not results.runnable(desk):
        st.info("Tick at least one method below.")
    taking_in.reminder(desk)
    choosing.comparison(desk)

with st.grid(2, min_column_width=330):
    with st.container(border=True, height="stretch"):
        solving.team_size(desk)
        solving.balance(desk)
    with st.container(border=True, height="stretch"):
        solving.genetic_parameters(desk)
with st.expander("Methods, and what counts as a wish"), st.grid(2, min_column_width=330):
    with st.container():
        solving.method_choice(desk)
    with st.container():
        solving.wishes(desk)
        solving.lp_download(desk)
