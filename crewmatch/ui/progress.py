"""Draws the running job at the top of every page: its progress bar, its Stop button and what it has so far."""

import streamlit as st

from crewmatch.analysis import figures, summary
from crewmatch.analysis.convergence import Proved, first_generations
from crewmatch.charts.convergence import Run, curves_chart
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.solvers.control import Progress
from crewmatch.ui import widgets
from crewmatch.workflow import jobs
from crewmatch.workflow.jobs import Job

_SECONDS_BETWEEN_REDRAWS = 1.0  # the search shares the interpreter, and crawls if one redraw runs into the next


def show_progress(job: Job | None, plans_seen: object) -> None:
    """Draw the running job's progress, and keep it up to date.

    Its place is kept even with no job, so that the page below is not rebuilt as one starts and ends.
    """

    def draw() -> None:
        if job:
            _show_job(job, plans_seen)

    widgets.draw_repeatedly(draw, _SECONDS_BETWEEN_REDRAWS if job else None)


def _show_job(job: Job, plans_seen: object) -> None:
    """Draw a job's progress bar and Stop button, and its curves or best plan so far."""
    # The page is drawn again for each plan, so that the first does not wait for a slow method.
    if job.done.is_set() or job.plans_so_far != plans_seen:
        st.rerun()
    so_far = job.progress
    generations = len(so_far.curve.history)  # read once, as the curve grows meanwhile
    doing = words.series(
        filter(
            None, [so_far.doing, tr("generation {number}", number=words.figure(generations - 1)) if generations else ""]
        )
    )
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            title = tr("Stopping") if job.stop.is_set() else job.title
            if place := jobs.place_in_line(job):
                title, doing = (
                    tr("Waiting"),
                    tr("The server is busy. You are {place} in line.", place=words.ordinal(place)),
                )
            st.progress(min(so_far.share, 1.0), f"**{title}…** {doing}")
            st.button(
                tr("Stop"), icon=":material/stop:", on_click=job.stop.set, help=tr("Keeps the best found so far.")
            )
        if generations > 1:  # one point makes no line
            _show_live_curves(so_far, generations)
        elif so_far.plan is not None:
            _show_plan_so_far(so_far.plan)


def _show_live_curves(so_far: Progress, generations: int) -> None:
    """Draw a genetic algorithm's curves up to now, side by side in the order of its aims."""
    run = Run(tr("This run"), so_far.method, first_generations(so_far.curve, generations))
    chart = curves_chart([run], Proved(so_far.bounds).floors, height=280)
    widgets.chart(chart, "live", tr("The best plan and the mean so far, by generation"))


def _show_plan_so_far(plan: Plan) -> None:
    """Draw the best plan that an exact method has while it goes on searching."""
    badge = tr("Still improving")
    about = words.sentences([tr("This plan keeps every rule, and **Stop** keeps it."), summary.verdict(plan)])
    st.markdown(f":orange-badge[{badge}] {about}")
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        for figure in figures.headline(plan):
            st.metric(figure.label, figure.value, width="content")
    with st.expander(tr("The teams so far")):
        teams = [(chief, words.series(stewards)) for chief, stewards in plan.teams.items()]
        widgets.table(teams, [tr("Chief"), tr("Stewards")], tr("The teams of the best plan so far"), height=250)
