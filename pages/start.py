"""The Start page: opens an example, a saved depot or a new one, and makes backups."""

import streamlit as st

from crewmatch.languages import tr
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import backup, deleted, depots, welcome

session = begin_page()
with st.container():
    depots.warn_if_ballot_box_off(session)
st.title(tr("Crews that chose each other"), anchor=False)
st.markdown(
    tr(
        "Chief stewards and stewards each say whom they would like to work with. CrewMatch forms teams from"
        " both sides' wishes, and shows who got what and what other teams would change."
    )
)
welcome.show_sample_teams()
welcome.show_first_steps(session)

has_saved = depots.show_saved(session)
deleted.show_depots(session)

st.subheader(tr("More examples"), anchor=False)
depots.show_examples(session)
st.caption(tr("The people in the examples are made up. Nothing is saved until you change or solve one."))

st.subheader(tr("Other ways to start"), anchor=False)
with st.expander(tr("From two lists of names")):
    depots.from_names_form()
with st.expander(tr("A random depot of any size")):
    depots.random_depot_form()

st.subheader(tr("Backup"), anchor=False)
backup.backup_and_restore(session, has_saved)
