"""Two plans side by side, and looking after the list of plans."""

from functools import partial

import streamlit as st

from crewmatch.analysis import comparison, summary
from crewmatch.model import words
from crewmatch.model.names import tidy
from crewmatch.model.plan import Plan
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import results, widgets
from crewmatch.ui.desk import Desk


def manage(desk: Desk, shown: NamedPlan) -> None:
    is_current = desk.workspace.current == shown.id
    st.button(
        "Current plan" if is_current else "Mark as current",
        icon=":material/star:",
        disabled=is_current,
        on_click=partial(desk.change, current=shown.id),
        help="The plan that the depot works to. Replanning starts from it.",
    )
    with st.popover("Rename"):
        rename = widgets.bound("plan_name", shown.name, lambda name: desk.rename_plan(shown.id, tidy(name)))
        st.text_input("Name of the plan", max_chars=80, **rename)
    with st.popover("Delete", key=f"ask_{shown.id}"):
        st.button("Delete this plan for good", on_click=desk.delete_plan, args=(shown.id,))


def compare(desk: Desk, shown: NamedPlan) -> None:
    others = {label: named for label, named in results.labelled_plans(desk).items() if named.id != shown.id}
    # A replan is most usefully set beside the plan that it started from.
    likely = sorted(
        others,
        key=lambda label: (
            others[label].plan.roster != shown.plan.previous,
            others[label].id != desk.workspace.current,
        ),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = st.selectbox("Compare with", likely, key=f"compared_{shown.id}", disabled=not others)
        manage(desk, shown)
    if label is None:
        st.info("There is only one plan so far. Make another to compare it with.")
        results.solve_button(desk, "Make a fair plan", ["fair"], key="another")
        return
    old, new = others[label].plan, shown.plan
    left, right = st.columns(2)
    headers = {"a": st.column_config.TextColumn(label), "b": st.column_config.TextColumn(shown.name)}
    with left:
        rows = [
            (a.label, a.value, b.value) for a, b in zip(summary.headline(old)[:6], summary.headline(new), strict=False)
        ]
        widgets.table(rows, ["Figure", "a", "b"], "The two plans' figures", column_config=headers)
    with right:
        if differing := comparison.differing_settings(old, new):
            rows = [(name, *values) for name, values in differing.items()]
            widgets.table(rows, ["What differs", "a", "b"], "The settings that differ", column_config=headers)
        else:
            st.caption("Both were made from the same data and settings.")
    who_moves(old, new)


def who_moves(old: Plan, new: Plan) -> None:
    changes = comparison.changes(old, new)
    if not changes:
        st.markdown("Both plans have the same teams.")
        return
    gains, loses = (sum(change.effect == effect for change in changes) for effect in ("gains", "loses"))
    st.markdown(
        f"**{words.count(len(changes), 'steward is', 'stewards are')} somewhere else.** Better off: {gains}. Worse off: {loses}."
    )
    rows = [(c.steward, c.before, c.choice_before, c.after, c.choice_after, c.effect.capitalize()) for c in changes]
    widgets.table(rows, ["Steward", "From", "Which was", "To", "Which is", "Effect"], "Who moves")
    if chiefs := comparison.chief_changes(old, new):
        with st.expander(f"The {words.count(len(chiefs), 'chief')} whose teams change"):
            of_chiefs = [
                (
                    chief,
                    summary.percent(was),
                    summary.percent(now),
                    "Gains" if now > was else "Loses" if now < was else "Same",
                )
                for chief, (was, now) in chiefs.items()
            ]
            widgets.table(of_chiefs, ["Chief", "Satisfaction before", "After", "Effect"], "Chiefs who gain or lose")
