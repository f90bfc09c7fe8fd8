"""Answering a steward who asks "why not me?"."""

from functools import partial

import streamlit as st

from crewmatch.analysis.why_not import Answer, wanted_more, why_not
from crewmatch.model.plan import Plan
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import jobs, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.text import bullets, plain

_PER_PAGE = 5


def explain(desk: Desk, shown: NamedPlan) -> None:
    plan = shown.plan
    if (wanted := st.session_state.pop("asker_wanted", None)) in plan.roster:
        st.session_state["asker"] = wanted
    steward = st.selectbox("Who is asking", list(plan.roster), index=None, key="asker", width=360)
    if steward is None:
        st.caption("Pick a steward to go through the chiefs that they wanted more, and see what stood in the way.")
        return
    chiefs = wanted_more(plan, steward)
    st.markdown(
        f"**{plain(_standing(plan, steward))}**" + ("" if chiefs else " There is no chief whom they ranked higher.")
    )
    chiefs = list(widgets.page_of(chiefs, _PER_PAGE, "wishes"))
    if not chiefs:
        return
    inputs = shown.id, steward, chiefs
    if desk.result("why not", inputs) is None and not jobs.running(desk) and st.session_state.get("asked") != inputs:
        st.session_state["asked"] = inputs  # or a failure would be tried again on every run
        jobs.compute(desk, "why not", inputs, "Working it out", partial(why_not, plan, steward, chiefs))
        st.rerun()
    answers: list[Answer] = desk.result("why not", inputs) or []
    for answer in answers:
        with st.container(border=True):
            st.markdown(f"**Why not {plain(answer.chief)}** ({answer.choice})?  \n{plain(answer.reason)}")
            if answer.others:
                st.caption(bullets([f"{change}." for change in answer.others], most=15))
    if len(answers) < len(chiefs) and not jobs.running(desk):
        st.button("Work it out again", on_click=_forget, args=(desk,))


def _forget(desk: Desk) -> None:
    desk.results.pop("why not", None)
    st.session_state.pop("asked", None)


def _standing(plan: Plan, steward: str) -> str:
    depot, chief = plan.depot, plan.roster[steward]
    if chief is None:
        return f"{steward} is in reserve."
    choice = depot.by_stewards.choice(depot.index("steward", steward), depot.index("chief", chief))
    return f"{steward} is with {chief} ({choice})."
