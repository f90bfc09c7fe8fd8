"""What shows at the top of any page: running work, failures, and trouble with saving."""

from functools import partial

import streamlit as st

from crewmatch.charts.convergence import Run, objective_chart
from crewmatch.model import edits, words
from crewmatch.model.errors import NoPlanError
from crewmatch.model.rules import Rule
from crewmatch.solvers.methods import METHODS
from crewmatch.store import backup
from crewmatch.ui import jobs, session, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.jobs import Job
from crewmatch.ui.text import plain

_MOST_RULES = 12
_SECONDS_BETWEEN_REDRAWS = 0.3


def show(desk: Desk, job: Job | None) -> None:
    if desk.notice:
        st.info(plain(desk.notice))
        desk.notice = None
    if not desk.has_unsaved_work:
        desk.leaving_for = None
    if desk.leaving_for:
        _leaving(desk, desk.leaving_for)
    elif desk.conflict:
        _conflict(desk)
    elif desk.trouble:
        st.warning(f"{plain(desk.trouble)} Your work is still in this tab.", title="Not saved")
        with st.container(horizontal=True):
            _rescue(desk)
    if isinstance(desk.failure, NoPlanError):
        _no_plan(desk, desk.failure)
    elif desk.failure:
        st.error(plain(str(desk.failure)))
        if not job:  # whose end redraws the page, perhaps before this has been read
            desk.failure = None


def progress(job: Job | None, plans_seen: object) -> None:
    """Its place is kept even with no job, so that the page below is not rebuilt as one starts and ends."""

    def draw() -> None:
        if job:
            _progress(job, plans_seen)

    widgets.repeat(draw, _SECONDS_BETWEEN_REDRAWS if job else None)


def _rescue(desk: Desk) -> None:
    widgets.download("Backup, with plans", "depot.backup", partial(backup.of_unsaved, desk.workspace), "rescue_backup")
    widgets.depot_download(desk, key="rescue")


def _leaving(desk: Desk, other: Desk) -> None:
    names = plain(other.workspace.name), plain(desk.workspace.name)
    st.warning(
        f"Opening **{names[0]}** would lose the changes to **{names[1]}** that could not be saved. "
        "Download them first, or stay.",
        title="Unsaved work",
    )
    with st.container(horizontal=True):
        st.button("Stay here", type="primary", on_click=setattr, args=(desk, "leaving_for", None))
        _rescue(desk)
        st.button("Open it anyway", on_click=session.switch_to, args=(other,))


def _conflict(desk: Desk) -> None:
    st.warning(
        "Another tab changed or deleted this depot first, so what you see here has not been saved over it."
        + (" Any ballots stay with the other version." if desk.workspace.roll.ids else ""),
        title="Two versions of this depot",
    )
    with st.container(horizontal=True):
        st.button("Keep mine as a copy", type="primary", on_click=desk.keep_as_copy)
        st.button("Load the other version", on_click=session.open_saved, args=(desk.workspace.id, True))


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


def _progress(job: Job, plans_seen: object) -> None:
    # The page is drawn again for each plan, so that the first does not wait for a slow method.
    if job.done.is_set() or job.plans_so_far != plans_seen:
        st.rerun()
    so_far = job.progress
    history = list(so_far.history)
    doing = ", ".join(filter(None, [so_far.doing, f"generation {len(history) - 1:,}" if history else ""]))
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            title = "Stopping" if job.stop.is_set() else job.title
            if place := jobs.place_in_line(job):
                title, doing = "Waiting", f"The server is busy. You are {words.ordinal(place)} in line."
            st.progress(min(so_far.share, 1.0), f"**{title}…** {doing}")
            st.button("Stop", icon=":material/stop:", on_click=job.stop.set, help="Keeps the best found so far.")
        if history:
            method = "paper-ga" if so_far.doing.startswith(METHODS["paper-ga"].title) else "ga"
            chart = objective_chart([Run("This run", method, history)], so_far.optimum, height=260)
            widgets.chart(chart, "live", "The best and mean rank total so far")
