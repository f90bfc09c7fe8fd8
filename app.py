"""The dashboard: `streamlit run app.py`."""

from crewmatch.ui.navigation import navigate

navigate()
