import streamlit as st

from crewmatch.ui import jobs, results, widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import depots
from crewmatch.ui.text import plain

desk = enter()
st.title("Crews that chose each other", anchor=False)
st.markdown(
    "Chief stewards and stewards each say whom they would like to work with. CrewMatch forms the teams "
    "that grant the most of both sides' wishes, and shows why no other teams would do better."
)

with st.container(border=True, horizontal=True, vertical_alignment="center"):
    st.markdown(f"**{plain(desk.workspace.name)}** is open.", width="stretch")
    if desk.plans:
        widgets.go("teams", "See the teams", primary=True)
    elif st.button("Solve", type="primary", icon=":material/play_arrow:", key="solve"):
        jobs.solve(desk, results.runnable(desk) or ["best"])
        widgets.switch("teams")
    widgets.go("preferences", "Upload your own preferences", tab="Upload")

depots.saved(desk)

st.subheader("Examples", anchor=False)
depots.examples(desk)
st.caption("The people in the examples are made up. Nothing is saved until you change or solve one.")

st.subheader("New depot", anchor=False)
with st.expander("From two lists of names"):
    depots.from_names()
with st.expander("A random depot of any size"):
    depots.random_one()
