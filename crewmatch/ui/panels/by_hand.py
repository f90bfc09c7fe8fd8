"""Moving and swapping people by hand."""

from dataclasses import replace

import streamlit as st

from crewmatch.analysis import comparison
from crewmatch.model import edits
from crewmatch.model.audit import Roster
from crewmatch.model.plan import Plan
from crewmatch.ui import results, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.text import bullets

_RESERVE = "The reserve"


def by_hand(desk: Desk, plan: Plan) -> None:
    # Judged by today's depot, so that the effect shown is that of the move alone.
    before = comparison.by_hand(plan, desk.depot, desk.settings, {})
    moves = _pick(before)
    if not moves:
        st.caption("Pick a steward, and whom they swap with or where they go. Nothing changes until you accept.")
        return
    after = comparison.by_hand(before, desk.depot, desk.settings, moves)
    st.markdown(bullets([f"{change}." for change in comparison.changes(before, after)]))
    results.figures(after, before)
    results.faults(after)
    if not after.audit.faults:
        st.success("Every team size and rule is still met.")
    pin = st.checkbox("Pin them there, so that the next solve keeps it", value=True, key="pin_moves")
    if pin and None in moves.values():
        st.caption("A pin needs a chief, so the next solve may bring someone back from the reserve.")
    st.button(
        "Accept the change", type="primary", on_click=widgets.attempt, args=(lambda: _accept(desk, after, moves, pin),)
    )


def _pick(plan: Plan) -> Roster:
    roster = plan.roster
    places = {f"{name} (with {chief})" if chief else f"{name} (in reserve)": name for name, chief in roster.items()}
    how = st.segmented_control("Change", ["Swap", "Move"], default="Swap", required=True, key="how")
    with st.grid(2, min_column_width=300):
        steward = places.get(st.selectbox("Steward", list(places), index=None, key="mover") or "")
        if how == "Swap":
            elsewhere = [label for label, name in places.items() if steward is None or roster[name] != roster[steward]]
            other = places.get(st.selectbox("Other steward", elsewhere, index=None, key="swapped") or "")
            return {steward: roster[other], other: roster[steward]} if steward and other else {}
        teams: dict[str, str | None] = {f"{chief}'s team": chief for chief in plan.teams} | {_RESERVE: None}
        target = st.selectbox("Team", list(teams), index=None, key="target")
        return {steward: teams[target]} if steward and target and teams[target] != roster[steward] else {}


def _accept(desk: Desk, plan: Plan, moves: Roster, pin: bool) -> None:
    depot = edits.repin(desk.depot, moves) if pin else desk.depot
    desk.add_plan("Changed by hand", replace(plan, depot=depot), kept=True)
    desk.edit(depot, "the pins")
    st.session_state.update(mover=None, swapped=None, target=None)
    desk.notice = "The change is saved as a new plan."
