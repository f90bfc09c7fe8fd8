"""The trade-off between the sides. Picking a point makes it a plan."""

from functools import partial

import streamlit as st

from crewmatch.analysis.tradeoff import average_ranks, optimal_plans
from crewmatch.charts.style import CONFIG
from crewmatch.charts.what_if import tradeoff_chart
from crewmatch.model.plan import Plan
from crewmatch.ui import jobs, widgets
from crewmatch.ui.desk import Desk


def tradeoff(desk: Desk) -> None:
    depot = desk.depot
    plans: list[Plan] | None = desk.result("trade-off", depot)
    if not plans:
        st.markdown(
            "Pleasing the chiefs more costs the stewards, and the other way round. "
            "This finds the best plan for every balance."
        )
        draw = partial(
            jobs.compute,
            desk,
            "trade-off",
            depot,
            "Drawing the trade-off",
            partial(optimal_plans, depot, desk.settings),
        )
        st.button("Draw the trade-off", type="primary", on_click=draw, disabled=jobs.running(desk) is not None)
        return
    weights = [plan.settings.percent for plan in plans]
    if st.session_state.get("point") not in weights:
        st.session_state["point"] = min(weights, key=lambda weight: abs(weight - desk.settings.percent))

    def click() -> None:
        points = [point for point in st.session_state["tradeoff"]["selection"]["points"] if point["curve_number"] == 0]
        if points:
            st.session_state["point"] = weights[points[0]["point_index"]]

    with st.container(horizontal=True, vertical_alignment="bottom"):
        picked = weights.index(
            st.selectbox("Chiefs' weight", weights, format_func="{}%".format, key="point", width=150)
        )
        st.button(
            "Make this a plan", type="primary", on_click=widgets.attempt, args=(partial(_keep, desk, plans[picked]),)
        )
        chiefs, stewards = average_ranks(plans[picked])
        st.markdown(
            f"Average rank: {chiefs:.2f} for chiefs and {stewards:.2f} for stewards. Click a point to pick another."
        )
    others = {named.name: named.plan for named in desk.plans if named.plan.depot == depot}
    st.plotly_chart(
        tradeoff_chart(plans, others, picked),
        key="tradeoff",
        on_select=click,
        selection_mode="points",
        config=CONFIG,
        alt="Chiefs' against stewards' average rank for each balance",
    )
    if any(plan.status != "optimal" for plan in plans):
        st.caption("Some points were cut short by the time limit or a stop, and are not proved optimal.")


def _keep(desk: Desk, plan: Plan) -> None:
    desk.add_plan(f"Chiefs' weight {plan.settings.percent}%", plan, kept=True)
    desk.configure(chief_weight=plan.settings.chief_weight)
    desk.notice = "Saved as a new plan. The weight on the Solve page now matches it."
