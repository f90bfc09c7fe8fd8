"""Draws the frame around every page: the menu, the sidebar and the notices."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st

from crewmatch.charts.style import blank_figure
from crewmatch.launcher import dashboard_folder
from crewmatch.model import words
from crewmatch.ui import notices, opening, progress, widgets
from crewmatch.ui.panels import ballots
from crewmatch.ui.text import plain
from crewmatch.workflow import jobs
from crewmatch.workflow.session import DepotSession

_SECTIONS = {
    "": {"start": "home"},
    "Set up": {"staff": "badge", "preferences": "format_list_numbered", "rules": "rule", "solve": "play_circle"},
    "Results": {"teams": "groups", "satisfaction": "grid_view", "convergence": "trending_down"},
    "Explore": {"what-if": "alt_route", "benchmark": "speed"},
}
# The theme has no setting for these widths, and the defaults leave too little of a tablet for the page.
_STYLE = """<style>
.stMainBlockContainer { padding-left: 2.4rem; padding-right: 2.4rem; max-width: 1500px; }
.stSidebar[data-collapsed=false] { width: 230px !important; }
div:has(> .st-key-unseen) { position: absolute; visibility: hidden; width: 100px; height: 0; overflow: hidden; }
.st-key-wide_heatmap { overflow-x: auto; }
.st-key-wide_heatmap > div { min-width: 720px; }
@media (max-width: 1000px) {
  .stMainBlockContainer { padding-left: 1.2rem; padding-right: 1.2rem; }
  .stSidebar[data-collapsed=false] { width: 200px !important; }
}
</style>"""
_HERE = Path(__file__).parent
_navigated = ContextVar("navigated", default=False)


def navigate() -> None:
    """Open the depot that the URL names, draw the frame, and run the page that is picked."""
    st.set_page_config(page_icon=str(_HERE / "mark.svg"), layout="wide")
    st.html(_STYLE)
    st.logo(str(_HERE / "logo.svg"), icon_image=str(_HERE / "mark.svg"), size="large")
    pages = {
        section: [
            st.Page(
                dashboard_folder() / "pages" / f"{name}.py",
                title=name.capitalize(),
                icon=f":material/{icon}:",
                default=name == "start",
            )
            for name, icon in icons.items()
        ]
        for section, icons in _SECTIONS.items()
    }
    page = st.navigation(pages, expanded=True)
    session = opening.follow_url()
    # Looked up before the sync, so that a job which ends in between still gets its page redrawn.
    job = jobs.running(session)
    plans_seen = job and job.plans_so_far
    if session.sync():
        # The rerun also drops any click that was made on the old state.
        session.messages.notify(
            "This depot was changed in another tab. You now see the latest version: check your last step."
        )
        st.rerun()
    jobs.deliver_failure(session)
    _sidebar(session)
    with st.container():
        notices.show_messages(session, job)
    progress.show_progress(job, plans_seen)
    token = _navigated.set(True)
    try:
        page.run()
    finally:
        _navigated.reset(token)
    _preload_plotly()


def begin_page() -> DepotSession:
    """Return the tab's session. Every page script starts with this.

    A deep link to a fresh server skips app.py, so then the frame is drawn from here.
    """
    if not _navigated.get():
        navigate()
        st.stop()
    return opening.current_session()


def _preload_plotly() -> None:
    """Draw a hidden chart once, so that Plotly is loaded before it is needed.

    It takes a second or two to load, here and in the browser.
    """
    if not st.session_state.get("has_plotly"):
        st.session_state["has_plotly"] = True
        with st.sidebar.container(key="unseen"):
            widgets.chart(blank_figure(), "first_chart", "An empty chart")


def _sidebar(session: DepotSession) -> None:
    """Draw the depot's name, its headcount and whether it is saved."""
    depot = session.depot
    state = (
        "Made-up example"
        if session.example
        else ":red[Not saved]"
        if session.save_error or session.has_conflict
        else "Saved"
    )
    st.sidebar.markdown(f"**{plain(session.workspace.name)}**")
    st.sidebar.caption(
        f"{words.count(len(depot.chiefs), 'chief')}, {words.count(len(depot.stewards), 'steward')}  \n{state}"
    )
    ballots.show_sidebar_status(session)
