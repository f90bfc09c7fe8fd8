import streamlit as st

from crewmatch.ui import results, solve_job, widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import backup, deleted, depots
from crewmatch.ui.panels.staff import upload
from crewmatch.ui.text import plain

desk = enter()
st.title("Crews that chose each other", anchor=False)
st.markdown(
    "Chief stewards and stewards each say whom they would like to work with. CrewMatch forms teams from both "
    "sides' wishes, and shows who got what and what other teams would change."
)

with st.container(border=True, horizontal=True, vertical_alignment="center"):
    st.markdown(f"**{plain(desk.workspace.name)}** is open.", width="stretch")
    if desk.plans:
        widgets.go("teams", "See the teams", primary=True)
    elif st.button("Solve", type="primary", icon=":material/play_arrow:", key="solve"):
        solve_job.start(desk, results.runnable(desk) or ["best"])
        widgets.switch("teams")
    widgets.go("preferences", "Upload your own preferences", tab="Upload")

has_saved = depots.saved(desk)
deleted.depots(desk)

st.subheader("Examples", anchor=False)
depots.examples(desk)
st.caption("The people in the examples are made up. Nothing is saved until you change or solve one.")

st.subheader("New depot", anchor=False)
with st.expander("From a staff list"):
    upload.for_a_new_depot()
with st.expander("From two lists of names"):
    depots.from_names()
with st.expander("A random depot of any size"):
    depots.random_one()

st.subheader("Backup", anchor=False)
backup.backup_and_restore(desk, has_saved)
