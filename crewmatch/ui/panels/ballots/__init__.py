"""The Ballots tab: a round from opening it, through the answers, to publishing the teams."""

import streamlit as st

from crewmatch.store import box
from crewmatch.store.connection import StoreError
from crewmatch.ui import widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.panels.ballots import handing_out, office, people, publishing, taking_in, terms
from crewmatch.ui.panels.ballots.office import Poll
from crewmatch.ui.text import plain

_SECONDS_BETWEEN_LOOKS = 5


def ballots(desk: Desk) -> None:
    try:
        poll = office.load(desk)
    except StoreError as error:
        st.error(plain(str(error)))
        return
    st.session_state["ballots_drawn_from"] = _state(poll)
    if poll is None:
        terms.first_form(desk)
        return
    terms.summary(poll)
    with st.grid(3, min_column_width=280):
        for draw in handing_out.card, taking_in.card, publishing.card:
            with st.container(border=True, height="stretch"):
                draw(poll)
    taking_in.replaced_answers(poll)
    people.turnout(poll)


def keep_fresh(desk: Desk) -> None:
    """If the tab was drawn. Ballots arrive, and the closing time passes, with no click of the manager's."""
    drawn_from = st.session_state.pop("ballots_drawn_from", None)

    def look() -> None:
        if drawn_from and _state(office.load_if_possible(desk)) != drawn_from:
            st.rerun()

    widgets.repeat(look, _SECONDS_BETWEEN_LOOKS if drawn_from else None)


def sidebar_line(desk: Desk) -> None:
    """The box stops with CrewMatch and a replan leaves the links behind, and no other page would say so."""
    poll = office.load_if_possible(desk)
    if not poll or not (poll.round.terms.is_open or poll.round.published):
        return
    state = "Ballots are open" if poll.round.terms.is_open else "Teams are published"
    if not box.is_running(desk.path):
        state = f":orange[{state}, but the ballot box is off]"
    elif poll.leaderless:
        state = ":orange[The published teams have lost a chief. Replan on What-if, and publish again]"
    elif poll.unpublished_current:
        state = f":orange[{state}, but the links do not show the current plan]"
    st.sidebar.caption(state)


def _state(poll: Poll | None) -> object:
    return poll and (poll.round, poll.round.terms.is_open, box.is_running(poll.desk.path))
