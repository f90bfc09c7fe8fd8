"""Draws the Ballots tab: a round from opening it, through the answers, to publishing the teams."""

import streamlit as st

from crewmatch.languages import tr
from crewmatch.store import box
from crewmatch.store.connection import StoreError
from crewmatch.ui import widgets
from crewmatch.ui.panels.ballots import handing_out, paper, publishing, taking_in, terms, turnout
from crewmatch.ui.text import plain
from crewmatch.workflow import round_status
from crewmatch.workflow.round_status import RoundStatus
from crewmatch.workflow.session import DepotSession

_SECONDS_BETWEEN_LOOKS = 5


def ballots_tab(session: DepotSession) -> None:
    """Draw the round's terms, its three steps and who has answered, or the form that opens a round."""
    try:
        status = round_status.load(session)
    except StoreError as error:
        st.error(plain(str(error)))
        return
    st.session_state["ballots_drawn_from"] = _round_snapshot(status)
    if status is None:
        terms.open_round_form(session)
        return
    terms.show_terms(status)
    uses_box = status.round.terms.uses_box
    with st.grid(3, min_column_width=280):
        for draw in (handing_out.card, taking_in.card, publishing.card) if uses_box else paper.CARDS:
            with st.container(border=True, height="stretch"):
                draw(status)
    taking_in.show_replaced_answers(status)
    if uses_box:
        turnout.show_turnout(status)


def rerun_when_round_changes(session: DepotSession) -> None:
    """Check the round at intervals while the Ballots tab is open, and redraw the page if it has changed.

    Ballots arrive, and the closing time passes, with no click of the manager's.
    """
    drawn_from = st.session_state.pop("ballots_drawn_from", None)

    def look() -> None:
        if drawn_from and _round_snapshot(round_status.load_if_possible(session)) != drawn_from:
            st.rerun()

    widgets.draw_repeatedly(look, _SECONDS_BETWEEN_LOOKS if drawn_from else None)


def show_sidebar_status(session: DepotSession) -> None:
    """Say in the sidebar whether ballots are open or teams published, and warn of what is amiss.

    The box may be off and a replan leaves the links behind, and no other page would say so.
    """
    status = round_status.load_if_possible(session)
    if not status or not status.round.terms.uses_box or not (status.round.terms.is_open or status.round.published):
        return
    if warning := _what_is_amiss(status):
        st.sidebar.caption(f":orange[{warning}]")
    else:
        st.sidebar.caption(tr("Ballots are open") if status.round.terms.is_open else tr("Teams are published"))


def _what_is_amiss(status: RoundStatus) -> str:
    """Say why the links of an open or published round fail the staff, or return nothing if they do not."""
    if not box.is_running(status.session.path):
        if status.round.terms.is_open:
            return tr("Ballots are open, but the ballot box is off")
        return tr("Teams are published, but the ballot box is off")
    if status.leaderless_teams:
        return tr("The published teams have lost a chief. Replan on What-if, and publish again")
    return tr("Teams are published, but the links do not show the current plan") if status.unpublished_current else ""


def _round_snapshot(status: RoundStatus | None) -> object:
    """Return a value that changes whenever the Ballots tab needs to be drawn again."""
    return status and (status.round, status.round.terms.is_open, box.is_running(status.session.path))
