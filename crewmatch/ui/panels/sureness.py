"""Draws the "How sure?" tab, which tests whether small changes of mind would give other teams."""

from functools import partial

import numpy as np
import streamlit as st

from crewmatch.analysis import sureness
from crewmatch.analysis.choosing import suggested_method
from crewmatch.analysis.figures import percent
from crewmatch.analysis.replanning import replan_method
from crewmatch.analysis.sureness import Sureness
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES
from crewmatch.solvers.methods import METHODS
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import result_pages, widgets
from crewmatch.workflow import jobs
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession

# By how many places each choice shifts.
_SHIFT_LABELS = {0: "Not at all", 1: "A little", 3: "A lot"}


def how_sure_tab(session: DepotSession, shown: NamedPlan) -> None:
    """Draw the controls for the sensitivity test of a plan, and its result once there is one."""
    plan = shown.plan
    st.markdown("Would small changes of mind give other teams?")
    if not any(plan.depot.table(side).answered.any() for side in SIDES):
        st.info(
            "Nobody has given an answer that could change. To test the criteria, change a weight and compare plans."
        )
        return
    if not sureness.can_be_tested(plan):
        method = suggested_method(session.depot)
        st.info("This needs a plan that is proved best for its wishes or its rank total, to measure the cost from.")
        result_pages.solve_button(session, f"Show {METHODS[method].title}", [method], key="testable")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        places = st.segmented_control(
            "Minds change",
            list(_SHIFT_LABELS),
            format_func=_SHIFT_LABELS.__getitem__,
            default=1,
            required=True,
            key="amount",
            persist_state="session",
        )
        key = ResultKey(sureness.how_sure, (shown.id, places))
        test = partial(jobs.compute, session, key, "Testing", partial(sureness.how_sure, plan, places))
        st.button("Test this plan", type="primary", on_click=test, disabled=jobs.running(session) is not None)
    by_criteria = " Ranks from criteria stay as they are." if plan.depot.criteria else ""
    st.caption(
        f"The assumption: each choice on a list shifts at random by about {words.count(places, 'place')}, so nearby "
        f"choices may change places. Nobody is added to a list or dropped from one.{by_criteria} The depot is solved "
        f"again for {sureness.VARIATIONS} such variations, and where plans tie, this one wins."
    )
    if found := session.results.get(key):
        _show_cost(plan, found)
        _show_close_calls(found)


def _show_cost(plan: Plan, found: Sureness) -> None:
    """Draw what keeping the plan would cost, typically and at worst, across the variations."""
    if replan_method(plan) == "wishes" and found.wishes.any():
        usual, worst = (words.count(round(each(found.wishes)), "wish", "wishes") for each in (np.median, np.max))
        unit = ""
    else:
        usual, worst = (f"{each(found.rank_shares):.1%}" for each in (np.median, np.max))
        unit = " of the rank total" + (", and no wishes" if replan_method(plan) == "wishes" else "")
    st.subheader(f"Keeping this plan would typically cost {usual}, and at worst {worst}{unit}", anchor=False)
    cut_short = f" Stopped after {len(found.moved)} variations." if len(found.moved) < sureness.VARIATIONS else ""
    unproved = "" if found.proved else " Some searches ran out of time, so the cost may be higher."
    st.markdown(
        "That is against the best plan for each variation, which typically keeps "
        f"{percent(1 - float(np.median(found.moved)))} of the stewards where they are.{cut_short}{unproved}"
    )


def _show_close_calls(found: Sureness) -> None:
    """List the stewards whom many variations place in another team."""
    if not found.close_calls:
        st.success("There are no close calls.")
        return
    st.markdown(
        f"**{words.count(len(found.close_calls), 'close call')}:** stewards who are placed elsewhere in "
        f"{percent(sureness.CLOSE_CALL)} of the variations or more."
    )
    rows = [
        (call.steward, call.chief or "Reserve", percent(call.stays), call.runner_up or "Reserve", percent(call.goes))
        for call in found.close_calls
    ]
    widgets.table(rows, ["Steward", "Team", "Stays there", "Runner-up team", "Goes there"], "The close calls")
