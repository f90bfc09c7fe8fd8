"""What the result pages share: the plan selector, and the button that fills an empty page."""

from functools import partial

import streamlit as st

from crewmatch.analysis import summary
from crewmatch.analysis.comparison import what_changed
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.solvers.methods import METHODS, unavailable
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import jobs, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.text import bullets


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
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.title(title, anchor=False)
        if shown:
            choose = widgets.bound("shown", plan_label(desk, shown), lambda label: _show(desk, label))
            st.selectbox(
                "Plan",
                list(labelled_plans(desk)),
                width=270,
                label_visibility="collapsed",
                icon=":material/description:",
                **choose,
            )
            _manage(desk, shown)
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


def verdict(plan: Plan) -> None:
    icon = ":green[:material/verified:] " if plan.status == "optimal" else ""
    st.markdown(f"{icon}{summary.verdict(plan)} {summary.leftovers(plan)}")
    faults(plan)


def faults(plan: Plan) -> None:
    if plan.audit.faults:
        st.warning(bullets(plan.audit.faults, most=8), title="This breaks the depot's sizes or rules")


def figures(plan: Plan, before: Plan | None = None) -> None:
    """The headline figures, with what they were `before` if that is given."""
    earlier = {figure.label: figure.value for figure in summary.headline(before)} if before else {}
    with st.container(border=True, horizontal=True, horizontal_alignment="distribute"):
        for figure in summary.headline(plan):
            was = earlier.get(figure.label)
            change = was and ("no change" if was == figure.value else f"was {was}")
            st.metric(figure.label, figure.value, change, "off", help=figure.help, delta_arrow="off", width="content")


def mark_current(desk: Desk, named: NamedPlan, key: str) -> None:
    is_current = desk.workspace.current == named.id
    st.button(
        "This is the current plan" if is_current else "Mark as current",
        icon=":material/star:",
        key=key,
        disabled=is_current,
        on_click=partial(desk.change, current=named.id),
        help="The plan that the depot works to. Replanning starts from it.",
    )


def _manage(desk: Desk, shown: NamedPlan) -> None:
    with st.popover("Manage", key=f"manage_{shown.id}"):
        mark_current(desk, shown, "mark_current")
        widgets.rename("Name of the plan", shown.name, shown.id, partial(desk.rename_plan, shown.id))
        with st.expander("Delete this plan", type="compact"):
            st.button("Delete for good", key=f"delete_{shown.id}", on_click=desk.delete_plan, args=(shown.id,))


def _show(desk: Desk, label: str) -> None:
    if named := labelled_plans(desk).get(label):
        desk.shown_id = named.id


def _out_of_date(desk: Desk, plan: Plan, offer_solve: bool) -> None:
    if changed := what_changed(plan, desk.depot, desk.settings):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"Out of date. Changed since this plan was made: {words.listing(changed)}.")
            if offer_solve:
                solve_button(desk, "Solve again", key="solve_again")
