"""What shows at the top of any page: running work, failures, and trouble with saving."""

import streamlit as st

from crewmatch.charts.convergence import objective_chart
from crewmatch.model import edits
from crewmatch.model.errors import NoPlanError
from crewmatch.model.rules import Rule
from crewmatch.ui import session, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.jobs import Job
from crewmatch.ui.text import plain

_MOST_RULES = 12


def show(desk: Desk, job: Job | None) -> None:
    if desk.notice:
        st.info(plain(desk.notice))
        desk.notice = None
    if desk.conflict:
        _conflict(desk)
    elif desk.trouble:
        st.warning(f"{plain(desk.trouble)} Your work is still in this tab.", title="Not saved")
        widgets.depot_download(desk, key="rescue")
    if isinstance(desk.failure, NoPlanError):
        _no_plan(desk, desk.failure)
    elif desk.failure:
        st.error(plain(str(desk.failure)))
        if not job:  # whose end redraws the page, perhaps before this has been read
            desk.failure = None
    if job:
        _progress(job)


def _conflict(desk: Desk) -> None:
    st.warning(
        "Another tab changed or deleted this depot first, so what you see here has not been saved over it.",
        title="Two versions of this depot",
    )
    with st.container(horizontal=True):
        st.button("Keep mine as a copy", type="primary", on_click=desk.keep_as_copy)
        st.button("Load the other version", on_click=session.open_saved, args=(desk.workspace.id,))


def _no_plan(desk: Desk, failure: NoPlanError) -> None:
    """This stays until the depot or the settings change, as the fix may be on another page."""
    st.error(plain(failure.reason), title="No plan")
    for number, rule in enumerate(failure.rules[:_MOST_RULES]):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Switch off", key=f"lift_{number}", on_click=_switch_off, args=(desk, rule))
            st.text(str(rule))
    if len(failure.rules) > _MOST_RULES:
        st.caption(f"And {len(failure.rules) - _MOST_RULES:,} more.")


def _switch_off(desk: Desk, rule: Rule) -> None:
    desk.edit(edits.lift(desk.depot, rule), "switching a rule off")
    desk.failure, desk.notice = None, f"Switched off: {rule}. Now solve again."


@st.fragment(run_every=0.3)
def _progress(job: Job) -> None:
    if job.done.is_set():
        st.rerun()
    progress = job.progress
    history = list(progress.history)
    doing = ", ".join(filter(None, [progress.doing, f"generation {len(history) - 1:,}" if history else ""]))
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            title = "Stopping" if job.stop.is_set() else job.title
            st.progress(min(progress.share, 1.0), f"**{title}…** {doing}")
            st.button("Stop", icon=":material/stop:", on_click=job.stop.set, help="Keeps the best found so far.")
        if history:
            chart = objective_chart({"This run": history}, progress.optimum, height=260)
            widgets.chart(chart, "live", "The best and mean rank total so far")
