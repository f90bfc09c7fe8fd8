"""Draws the Trade-off tab: the best plan for each chiefs' weight, any of which can be kept."""

from dataclasses import replace
from functools import partial

import streamlit as st

from crewmatch.analysis.tradeoff import average_ranks, optimal_plans
from crewmatch.charts.style import CONFIG
from crewmatch.charts.what_if import tradeoff_chart
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.ui import widgets
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession


def tradeoff_tab(session: DepotSession) -> None:
    """Draw the curve of chiefs' against stewards' average rank, or the button that works it out."""
    depot = session.depot
    key = ResultKey(optimal_plans, depot)
    plans = session.results.get(key)
    if not plans:
        st.markdown(
            tr(
                "Pleasing the chiefs more costs the stewards, and the other way round. This finds the best plan for"
                " every balance."
            )
        )
        work = partial(optimal_plans, depot, session.settings)
        widgets.compute_button(tr("Draw the trade-off"), tr("Drawing the trade-off"), key, work, type="primary")
        return
    weights = [plan.settings.percent for plan in plans]
    if st.session_state.get("point") not in weights:
        st.session_state["point"] = min(weights, key=lambda weight: abs(weight - session.settings.percent))

    def click() -> None:
        points = [point for point in st.session_state["tradeoff"]["selection"]["points"] if point["curve_number"] == 0]
        if points:
            st.session_state["point"] = weights[points[0]["point_index"]]

    with st.container(horizontal=True, vertical_alignment="bottom"):
        picked = weights.index(
            st.selectbox(tr("Chiefs' weight"), weights, format_func="{}%".format, key="point", width=150)
        )
        st.button(
            tr("Make this a plan"), type="primary", on_click=widgets.attempt, args=(_keep_plan, session, plans[picked])
        )
        chiefs, stewards = average_ranks(plans[picked])
        st.markdown(
            tr(
                "Average rank: {chiefs} for chiefs and {stewards} for stewards. Click a point to pick another.",
                chiefs=words.fixed(chiefs, 2),
                stewards=words.fixed(stewards, 2),
            )
        )
    others = {named.name: named.plan for named in session.plans if named.plan.depot == depot}
    st.plotly_chart(
        tradeoff_chart(plans, others, picked),
        key="tradeoff",
        on_select=click,
        selection_mode="points",
        config=CONFIG,
        alt=tr("Chiefs' against stewards' average rank for each balance"),
    )
    st.caption(tr("Anyone not on a list ranks far down it, so short lists make these averages large."))
    if any(plan.status != "optimal" for plan in plans):
        st.caption(tr("Some points were cut short by the time limit or a stop, and are not proved optimal."))


def _keep_plan(session: DepotSession, plan: Plan) -> None:
    """Save one point of the curve as a plan, and set the depot's weight to match it."""
    session.add_plan(tr("Chiefs' weight {percent}%", percent=plan.settings.percent), plan, kept=True)
    session.set_settings(replace(session.settings, chief_weight=plan.settings.chief_weight))
    session.messages.notify(tr("Saved as a new plan. The weight on the Solve page now matches it."))
