"""Draws who has and has not saved a ballot, and one person's code and link."""

import streamlit as st

from crewmatch import languages
from crewmatch.model import codes
from crewmatch.model.staffing import Who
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
    ballots, terms = status.round.ballots, status.round.terms
    saved = sorted(
        ((ballots[each].saved_at, who[1]) for who, each in status.roll.ids.items() if each in ballots), reverse=True
    )
    st.markdown(f"**Answered by ballot ({len(saved):,})**")
    if saved:
        rows = [(name, languages.moment(terms.local(at), "en")) for at, name in saved]
        widgets.table(rows, ["Name", "Saved"], "Who has answered", height=_HEIGHT if len(rows) > 6 else "auto")
    else:
        st.caption("Nobody yet.")


def _show_not_answered(status: RoundStatus) -> None:
    """List who has saved no ballot, ready to copy, with a download of their slips."""
    st.markdown(f"**No ballot yet ({len(status.without_ballot):,})**")
    if not status.without_ballot:
        st.caption("Everyone has saved one.")
        return
    names = "\n".join(name for _, name in status.without_ballot)
    st.code(names, language=None, height=_HEIGHT if len(status.without_ballot) > _LINES_IN_VIEW else "content")
    st.caption("Point at the list, and copy it with the button in its corner.")
    if len(status.without_ballot) < len(status.codes):
        handing_out.slips_download_button(status, "Their slips", status.without_ballot, "silent_slips")


def _show_one_person(status: RoundStatus) -> None:
    """Draw one person's code and link, with buttons that replace the code or discard their ballot."""
    people: dict[str, Who] = {f"{name} ({side})": (side, name) for side, name in status.codes}
    st.markdown("**One person**")
    label = st.selectbox(
        "One person",
        list(people),
        None,
        placeholder="Lost a slip? Find them",
        label_visibility="collapsed",
        key="voter",
    )
    if label is None:
        return
    who = people[label]
    st.code(codes.printed(status.codes[who]), language=None)
    st.code(handing_out.ballot_link(status, who), language=None, wrap_lines=True)
    with st.container(horizontal=True, gap="xsmall"):
        handing_out.slips_download_button(status, "Slip", [who], "one_slip")
        # A new key closes it once the code has changed.
        with st.popover("New code", key=f"reissue_{hash(status.codes[who])}"), st.container(width=320):
            st.markdown("Their present slip and link stop working. A saved ballot stays.")
            st.button("Replace their code", on_click=widgets.attempt, args=(round_actions.reissue_code, status, who))
        if who not in status.without_ballot:
            with st.popover("Discard ballot"), st.container(width=320):
                st.markdown("For a trial, or one that someone else saved. An answer taken in from it goes too.")
                st.button(
                    "Discard it for good", on_click=widgets.attempt, args=(round_actions.discard_ballot, status, who)
                )
