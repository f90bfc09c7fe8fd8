"""Draws the "How sure?" tab, which tests whether small changes of mind would give other teams."""

from functools import partial

import numpy as np
import streamlit as st

from crewmatch.analysis import sureness
from crewmatch.analysis.figures import percent
from crewmatch.analysis.replanning import replan_method
from crewmatch.analysis.sureness import Sureness
from crewmatch.languages import tr, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES
from crewmatch.solvers.methods import METHODS
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import result_pages, widgets
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession

# By how many places each choice shifts.
_SHIFT_LABELS = {0: tr_lazy("Not at all"), 1: tr_lazy("A little"), 3: tr_lazy("A lot")}


def how_sure_tab(session: DepotSession, shown: NamedPlan) -> None:
    """Draw the controls for the sensitivity test of a plan, and its result once there is one."""
    plan = shown.plan
    st.markdown(tr("Would small changes of mind give other teams?"))
    if not any(plan.depot.table(side).answered.any() for side in SIDES):
        st.info(
            tr("Nobody has given an answer that could change. To test the criteria, change a weight and compare plans.")
        )
        return
    if not sureness.can_be_tested(plan):
        method = sureness.testable_method(session.depot)
        st.info(tr("This plan is not proved best in every respect, so the cost cannot be measured from it."))
        result_pages.solve_button(session, tr("Show {method}", method=METHODS[method].title), [method], key="testable")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        places = st.segmented_control(
            tr("Minds change"),
            list(_SHIFT_LABELS),
            format_func=lambda places: str(_SHIFT_LABELS[places]),
            default=1,
            required=True,
            key="amount",
            persist_state="session",
        )
        key = ResultKey(sureness.how_sure, (shown.id, places))
        work = partial(sureness.how_sure, plan, places)
        widgets.compute_button(tr("Test this plan"), tr("Testing"), key, work, type="primary")
    assumption = [
        tr_plural(
            "The assumption: each choice on a list shifts at random by about {count} place, "
            "so nearby choices may change places.",
            "The assumption: each choice on a list shifts at random by about {count} places, "
            "so nearby choices may change places.",
            places,
        ),
        tr("Nobody is added to a list or dropped from one."),
        tr("Ranks from criteria stay as they are.") if plan.depot.criteria else "",
        tr(
            "The depot is solved again for {count} such variations, and where plans tie, this one wins.",
            count=sureness.VARIATIONS,
        ),
    ]
    st.caption(words.sentences(assumption))
    if found := session.results.get(key):
        _show_cost(plan, found)
        _show_close_calls(found)


def _show_cost(plan: Plan, found: Sureness) -> None:
    """Draw what keeping the plan would cost, typically and at worst, across the variations."""
    if replan_method(plan) == "wishes" and found.wishes.any():
        usual, worst = (
            tr_plural("{count} wish", "{count} wishes", round(each(found.wishes))) for each in (np.median, np.max)
        )
        cost = tr("Keeping this plan would typically cost {usual}, and at worst {worst}", usual=usual, worst=worst)
    else:
        usual, worst = (words.percent(float(each(found.rank_shares)), 1) for each in (np.median, np.max))
        cost = (
            tr(
                "Keeping this plan would typically cost {usual}, and at worst {worst} of the rank total, and no wishes",
                usual=usual,
                worst=worst,
            )
            if replan_method(plan) == "wishes"
            else tr(
                "Keeping this plan would typically cost {usual}, and at worst {worst} of the rank total",
                usual=usual,
                worst=worst,
            )
        )
    st.subheader(cost, anchor=False)
    cut_short = (
        tr("Stopped after {count} variations.", count=len(found.moved))
        if len(found.moved) < sureness.VARIATIONS
        else ""
    )
    unproved = "" if found.proved else tr("Some searches ran out of time, so the cost may be higher.")
    share = percent(1 - float(np.median(found.moved)))
    against = tr(
        "That is against the best plan for each variation, which typically keeps {share} of the stewards "
        "where they are.",
        share=share,
    )
    st.markdown(words.sentences([against, cut_short, unproved]))


def _show_close_calls(found: Sureness) -> None:
    """List the stewards whom many variations place in another team."""
    if not found.close_calls:
        st.success(tr("There are no close calls."))
        return
    st.markdown(
        tr_plural(
            "**{count} close call:** stewards who are placed elsewhere in {share} of the variations or more.",
            "**{count} close calls:** stewards who are placed elsewhere in {share} of the variations or more.",
            len(found.close_calls),
            share=percent(sureness.CLOSE_CALL),
        )
    )
    rows = [
        (
            call.steward,
            call.chief or tr("Reserve"),
            percent(call.stays),
            call.runner_up or tr("Reserve"),
            percent(call.goes),
        )
        for call in found.close_calls
    ]
    widgets.table(
        rows,
        [tr("Steward"), tr("Team"), tr("Stays there"), tr("Runner-up team"), tr("Goes there")],
        tr("The close calls"),
    )
