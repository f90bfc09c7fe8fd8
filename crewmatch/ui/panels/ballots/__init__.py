"""The Ballots tab: a round from opening it, through the answers, to publishing the teams."""

import streamlit as st

from crewmatch.store import box
from crewmatch.store.connection import StoreError
from crewmatch.ui.desk import Desk
from crewmatch.ui.panels.ballots import handing_out, office, people, publishing, taking_in, terms
from crewmatch.ui.text import plain

_SECONDS_BETWEEN_LOOKS = 5


def ballots(desk: Desk) -> None:
    try:
        poll = office.load(desk)
    except StoreError as error:
        st.error(plain(str(error)))
        return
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
    _watch(desk, _state(poll))


def sidebar_line(desk: Desk) -> None:
    """The box stops with CrewMatch, and after a restart nothing else would say so."""
    poll = office.load_if_possible(desk)
    if poll and (poll.round.terms.is_open or poll.round.published):
        state = "Ballots are open" if poll.round.terms.is_open else "Teams are published"
        st.sidebar.caption(state if box.is_running(desk.path) else f":orange[{state}, but the ballot box is off]")


def _state(poll: office.Poll | None) -> object:
    return poll and (poll.round, poll.round.terms.is_open, box.is_running(poll.desk.path))


@st.fragment(run_every=_SECONDS_BETWEEN_LOOKS)
def _watch(desk: Desk, drawn_from: object) -> None:
    """Ballots arrive, and the closing time passes, with no click of the manager's."""
    try:
        has_changed = _state(office.load(desk)) != drawn_from
    except StoreError:
        has_changed = True
    if has_changed:
        st.rerun()
