"""What the result pages share: the plan selector, and the button that fills an empty page."""

import streamlit as st

from crewmatch.analysis.comparison import what_changed
from crewmatch.analysis.summary import headline
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.solvers.methods import METHODS, unavailable
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import jobs, widgets
from crewmatch.ui.desk import Desk


def runnable(desk: Desk) -> list[str]:
    """The ticked methods that can keep the rules in force."""
    return [name for name in METHODS if name in desk.workspace.methods and not unavailable(name, desk.depot)]


def solve_button(desk: Desk, label: str = "Solve", methods: list[str] | None = None, key: str = "solve") -> None:
    chosen = (runnable(desk) or ["best"]) if methods is None else methods
    disabled = not chosen or jobs.running(desk) is not None
    icon = ":material/play_arrow:"
    st.button(label, type="primary", icon=icon, key=key, disabled=disabled, on_click=jobs.solve, args=(desk, chosen))


def title_with_plan(desk: Desk, title: str, offer_solve: bool = True) -> NamedPlan:
    """The title and the plan selector. With no plan yet, the page ends here with a Solve button."""
    shown = desk.shown
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(title, anchor=False)
        if shown:
            choose = widgets.bound("shown", plan_label(desk, shown), lambda label: _show(desk, label))
            st.selectbox("Plan", [plan_label(desk, named) for named in desk.plans[::-1]], width=300, **choose)
    if shown is None:
        st.info("There is no plan for this depot yet.")
        solve_button(desk)
        st.stop()
    with st.container():
        _out_of_date(desk, shown.plan, offer_solve)
    return shown


def plan_label(desk: Desk, named: NamedPlan) -> str:
    # Two tabs can each add a plan of the same name.
    twins = [each.id for each in desk.plans if each.name == named.name]
    copy = f" ({twins.index(named.id) + 1})" if len(twins) > 1 else ""
    return f"{named.name}{copy}{' ★ current' * (named.id == desk.workspace.current)}"


def labelled_plans(desk: Desk) -> dict[str, NamedPlan]:
    """Latest first."""
    return {plan_label(desk, named): named for named in desk.plans[::-1]}


def figures(plan: Plan) -> None:
    with st.grid(6, min_column_width=150, gap="xsmall"):
        for figure in headline(plan)[:6]:
            st.metric(figure.label, figure.value, help=figure.help, border=True)


def _show(desk: Desk, label: str) -> None:
    if named := labelled_plans(desk).get(label):
        desk.shown_id = named.id


def _out_of_date(desk: Desk, plan: Plan, offer_solve: bool) -> None:
    if changed := what_changed(plan, desk.depot, desk.settings):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"Out of date. Changed since this plan was made: {words.listing(changed)}.")
            if offer_solve:
                solve_button(desk, "Solve again", key="solve_again")
