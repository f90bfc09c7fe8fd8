"""The Ballots tab: a round from opening it, through the answers, to publishing the teams."""

import streamlit as st

from crewmatch.store import box
from crewmatch.store.connection import StoreError
from crewmatch.ui import widgets
from crewmatch.ui.panels.ballots import handing_out, people, publishing, taking_in, terms
from crewmatch.ui.text import plain
from crewmatch.workflow import round_status
from crewmatch.workflow.round_status import RoundStatus
from crewmatch.workflow.session import DepotSession

_SECONDS_BETWEEN_LOOKS = 5


def ballots(session: DepotSession) -> None:
    try:
        status = round_status.load(session)
    except StoreError as error:
        st.error(plain(str(error)))
        return
    st.session_state["ballots_drawn_from"] = _state(status)
    if status is None:
        terms.first_form(session)
        return
    terms.summary(status)
    with st.grid(3, min_column_width=280):
        for draw in handing_out.card, taking_in.card, publishing.card:
            with st.container(border=True, height="stretch"):
                draw(status)
    taking_in.replaced_answers(status)
    people.turnout(status)


def keep_fresh(session: DepotSession) -> None:
    """If the tab was drawn. Ballots arrive, and the closing time passes, with no click of the manager's."""
    drawn_from = st.session_state.pop("ballots_drawn_from", None)

    def look() -> None:
        if drawn_from and _state(round_status.load_if_possible(session)) != drawn_from:
            st.rerun()

    widgets.draw_repeatedly(look, _SECONDS_BETWEEN_LOOKS if drawn_from else None)


def sidebar_line(session: DepotSession) -> None:
    """The box stops with CrewMatch and a replan leaves the links behind, and no other page would say so."""
    status = round_status.load_if_possible(session)
    if not status or not (status.round.terms.is_open or status.round.published):
        return
    state = "Ballots are open" if status.round.terms.is_open else "Teams are published"
    if not box.is_running(session.path):
        state = f":orange[{state}, but the ballot box is off]"
    elif status.leaderless_teams:
        state = ":orange[The published teams have lost a chief. Replan on What-if, and publish again]"
    elif status.unpublished_current:
        state = f":orange[{state}, but the links do not show the current plan]"
    st.sidebar.caption(state)


def _state(status: RoundStatus | None) -> object:
    return status and (status.round, status.round.terms.is_open, box.is_running(status.session.path))
