"""Draws the frame around every page: the menu, the sidebar and the notices."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st

from crewmatch.ballots import server
from crewmatch.charts.style import blank_figure
from crewmatch.languages import tr, tr_lazy
from crewmatch.launcher import dashboard_folder
from crewmatch.model import words
from crewmatch.ui import language, notices, opening, progress, streamlit_words, widgets
from crewmatch.ui.panels import ballots
from crewmatch.ui.text import head_count, plain
from crewmatch.workflow import jobs
from crewmatch.workflow.session import DepotSession

# By section, each page's route, title and icon.
_SECTIONS = {
    None: [("start", tr_lazy("Start"), "home")],
    tr_lazy("Set up"): [
        ("staff", tr_lazy("Staff"), "badge"),
        ("preferences", tr_lazy("Preferences"), "format_list_numbered"),
        ("rules", tr_lazy("Rules"), "rule"),
        ("solve", tr_lazy("Solve"), "play_circle"),
    ],
    tr_lazy("Results"): [
        ("teams", tr_lazy("Teams"), "groups"),
        ("satisfaction", tr_lazy("Satisfaction"), "grid_view"),
        ("convergence", tr_lazy("Convergence"), "trending_down"),
    ],
    tr_lazy("Explore"): [("what-if", tr_lazy("What-if"), "alt_route"), ("benchmark", tr_lazy("Benchmark"), "speed")],
}
# The theme has no setting for these widths, and the defaults leave too little of a tablet for the page.
# On a tablet, the picker of who is absent takes a row of its own, or it would hide the names.
_STYLE = """<style>
.stMainBlockContainer { padding-left: 2.4rem; padding-right: 2.4rem; max-width: 1500px; }
.stSidebar[data-collapsed=false] { width: 230px !important; }
.stSidebar [data-testid=stCaptionContainer] { text-wrap: balance; }
div:has(> .st-key-unseen) { position: absolute; visibility: hidden; width: 100px; height: 0; overflow: hidden; }
/* The table's own toolbar would cover the page's Columns and Excel buttons. */
[class*=st-key-staff_] [data-testid=stElementToolbar] { display: none; }
.language-switch a { color: inherit; opacity: 0.7; font-size: 0.875rem; }
@media (max-width: 1000px) {
  .stMainBlockContainer { padding-left: 1.2rem; padding-right: 1.2rem; }
  .stSidebar[data-collapsed=false] { width: 200px !important; }
  .st-key-away { flex-basis: 100% !important; }
}
</style>"""
_HERE = Path(__file__).parent
_navigated = ContextVar("navigated", default=False)


def navigate() -> None:
    """Open the depot that the URL names, draw the frame, and run the page that is picked."""
    language.choose()
    st.set_page_config(page_icon=str(_HERE / "mark.svg"), layout="wide")
    st.html(_STYLE + streamlit_words.style())
    st.logo(str(_HERE / "logo.svg"), icon_image=str(_HERE / "mark.svg"), size="large")
    pages = {
        str(section or ""): [
            st.Page(
                dashboard_folder() / "pages" / f"{name}.py",
                title=str(title),
                icon=f":material/{icon}:",
                default=name == "start",
            )
            for name, title, icon in listed
        ]
        for section, listed in _SECTIONS.items()
    }
    page = st.navigation(pages, expanded=True)
    session = opening.follow_url()
    server.resume(session.path)  # for `streamlit run`, as the `crewmatch` command has done it already
    # Looked up before the sync, so that a job which ends in between still gets its page redrawn.
    job = jobs.running(session)
    plans_seen = job and job.plans_so_far
    if session.sync():
        # The rerun also drops any click that was made on the old state.
        session.messages.notify(
            tr("This depot was changed in another tab. You now see the latest version: check your last step.")
        )
        st.rerun()
    opening.leave_if_link_replaced(session)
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
            widgets.chart(blank_figure(), "first_chart", tr("An empty chart"))


def _sidebar(session: DepotSession) -> None:
    """Draw the depot's name, its headcount and whether it is saved."""
    depot = session.depot
    state = (
        tr("Made-up example")
        if session.example
        else f":red[{tr('Not saved')}]"
        if session.save_error or session.has_conflict
        else tr("Saved")
    )
    counts = words.series([head_count("chief", len(depot.chiefs)), head_count("steward", len(depot.stewards))])
    st.sidebar.markdown(f"**{plain(session.workspace.name)}**")
    st.sidebar.caption(f"{counts}  \n{state}")
    ballots.show_sidebar_status(session)
    language.draw_switch(may_reload=not session.has_unsaved_work)
