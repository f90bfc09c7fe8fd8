"""Draws who has and has not saved a ballot, and one person's code and link."""

import streamlit as st

from crewmatch.languages import tr, tr_as
from crewmatch.model import codes, words
from crewmatch.ui import widgets
from crewmatch.ui.panels.ballots import handing_out
from crewmatch.workflow import round_actions
from crewmatch.workflow.round_status import RoundStatus

_LINES_IN_VIEW, _HEIGHT = 10, 260


def show_turnout(status: RoundStatus) -> None:
    """Draw the look-up for one person, and the lists of who has and has not answered."""
    with st.grid(3, min_column_width=280):
        for draw in _show_one_person, _show_answered, _show_not_answered:
            with st.container():
                draw(status)


def _show_answered(status: RoundStatus) -> None:
    """List who has saved a ballot, latest first."""
    ballots = status.round.ballots
    saved = sorted(
        ((ballots[each].saved_at, who[1]) for who, each in status.roll.ids.items() if each in ballots), reverse=True
    )
    st.markdown("**" + tr("Answered by ballot ({count})", count=words.figure(len(saved))) + "**")
    if saved:
        rows = [(name, words.moment(at)) for at, name in saved]
        widgets.table(
            rows,
            [tr("Name"), tr_as("time", "Saved")],
            tr("Who has answered"),
            height=_HEIGHT if len(rows) > 6 else "auto",
        )
    else:
        st.caption(tr("Nobody yet."))


def _show_not_answered(status: RoundStatus) -> None:
    """List who has saved no ballot, ready to copy, with a download of their slips."""
    st.markdown("**" + tr("No ballot yet ({count})", count=words.figure(len(status.without_ballot))) + "**")
    if not status.without_ballot:
        st.caption(tr("Everyone has saved one."))
        return
    names = "\n".join(name for _, name in status.without_ballot)
    st.code(names, language=None, height=_HEIGHT if len(status.without_ballot) > _LINES_IN_VIEW else "content")
    st.caption(tr("Point at the list, and copy it with the button in its corner."))
    if len(status.without_ballot) < len(status.codes):
        with st.container(horizontal=True, gap="xsmall"):
            handing_out.slips_download_button(status, tr("Their slips"), status.without_ballot, "silent_slips")
            handing_out.forms_download_button(status, tr("Their forms"), status.without_ballot, "silent_forms")


def _show_one_person(status: RoundStatus) -> None:
    """Draw one person's code and link, with buttons that replace the code or discard their ballot."""
    st.markdown(f"**{tr('One person')}**")
    who = st.selectbox(
        tr("One person"),
        list(status.codes),
        None,
        format_func=widgets.person_label,
        placeholder=tr("Lost a slip? Find them"),
        label_visibility="collapsed",
        key="voter",
    )
    if who is None:
        return
    st.code(codes.printed(status.codes[who]), language=None)
    if status.round.terms.way == "phones":
        st.code(handing_out.ballot_link(status, who), language=None, wrap_lines=True)
    with st.container(horizontal=True, gap="xsmall"):
        handing_out.slips_download_button(status, tr("Slip"), [who], "one_slip")
        handing_out.forms_download_button(status, tr("Form"), [who], "one_form")
        # A new key closes it once the code has changed.
        with st.popover(tr("New code"), key=f"reissue_{hash(status.codes[who])}"), st.container(width=320):
            st.markdown(tr("Their present slip and link stop working. A saved ballot stays."))
            st.button(
                tr("Replace their code"), on_click=widgets.attempt, args=(round_actions.reissue_code, status, who)
            )
        if who not in status.without_ballot:
            with st.popover(tr("Discard ballot")), st.container(width=320):
                st.markdown(tr("For a trial, or one that someone else saved."))
                if status.roll.ids[who] in status.roll.taken:
                    st.markdown(
                        tr("The answer taken in from it goes too, and Undo starts afresh. Plans stay as they are.")
                    )
                st.button(
                    tr("Discard it for good"),
                    on_click=widgets.attempt,
                    args=(round_actions.discard_ballot, status, who),
                )
