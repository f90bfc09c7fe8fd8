"""Draws the three steps of the Ballots tab for a round on paper, which needs no ballot box."""

import streamlit as st

from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.store import box
from crewmatch.ui import widgets
from crewmatch.ui.panels.ballots import handing_out, taking_in
from crewmatch.workflow import round_actions
from crewmatch.workflow.round_status import RoundStatus


def _forms_card(status: RoundStatus) -> None:
    st.markdown(f"**{tr('1. Hand out the forms')}**")
    st.markdown(tr("Each person has a form with their name on it. The first pages list the names to choose from."))
    handing_out.forms_download_button(status, tr("Paper forms"), status.codes, "forms")
    if box.is_running(status.session.path):
        st.caption(tr("The ballot box is still on. This round does not need it, but another depot's may."))
        handing_out.stop_box_button(status.session)


def _typing_card(status: RoundStatus) -> None:
    st.markdown(f"**{tr('2. Type in the answers')}**")
    answered = round_actions.count_answers(status.session.depot)
    st.metric(
        tr("People with an answer"),
        tr("{value} of {total}", value=words.figure(answered), total=words.figure(len(status.codes))),
    )
    st.caption(tr("Sort each role's forms by the number in the corner, and they follow the rows of the table."))
    st.button(tr("Type them in"), type="primary", on_click=widgets.open_tab, args=("preferences", "rankings"))
    if status.new_ballots:  # from before the round was changed to paper
        taking_in.take_in_button(status)


def _notice_board_card(_: RoundStatus) -> None:
    st.markdown(f"**{tr('3. Put up the teams')}**")
    st.markdown(
        tr("Once you have solved, print the **Notice-board sheet** under Download on Teams. It shows no ranks.")
    )


CARDS = _forms_card, _typing_card, _notice_board_card
