"""The dashboard's script, which the `crewmatch` command runs with Streamlit."""

from crewmatch.ui.navigation import navigate

navigate()
