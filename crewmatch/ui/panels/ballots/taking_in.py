"""Draws step 2 of the Ballots tab, which copies new ballots into the depot's answers."""

import streamlit as st

from crewmatch.analysis import intake
from crewmatch.languages import tr, tr_plural
from crewmatch.model import words
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.text import plain
from crewmatch.workflow import round_actions, round_status, solve_job
from crewmatch.workflow.round_status import RoundStatus
from crewmatch.workflow.session import DepotSession

_MOST_NAMED = 5


def card(status: RoundStatus) -> None:
    """Draw how many ballots are saved, and the button that takes in the new ones."""
    everyone = len(status.codes)
    st.markdown(f"**{tr('2. Take in the answers')}**")
    saved = everyone - len(status.without_ballot)
    st.metric(tr("Ballots saved"), tr("{value} of {total}", value=words.figure(saved), total=words.figure(everyone)))
    if status.new_ballots:
        take_in_button(status)
        st.caption(_describe_replacements(status) or tr("No typed answer is replaced."))
    elif saved:
        st.markdown(tr("No new ballot is waiting."))
        if st.button(tr("Solve with them"), type="secondary" if status.round.published else "primary"):
            solve_job.start(status.session)
            widgets.switch_page("solve")
    elif status.round.terms.is_open:
        st.caption(tr("They show here as they arrive, and count once you take them in."))
    _offer_overwritten_ballots(status)
    if status.ballots_from_leavers:
        st.caption(
            tr_plural(
                "Not counted: {count} ballot from people who are no longer on Staff.",
                "Not counted: {count} ballots from people who are no longer on Staff.",
                status.ballots_from_leavers,
            )
        )


def _offer_overwritten_ballots(status: RoundStatus) -> None:
    """Name those whose ballot was overwritten by an edit or upload, and offer to use it again."""
    if changed := intake.overwritten(status.session.depot, status.roll, status.round.ballots):
        people = status.roll.people
        names = words.listing((people[person][1] for person in changed), _MOST_NAMED)
        st.caption(plain(tr("Edited or uploaded over since, and so not as on the ballot: {names}.", names=names)))
        st.button(
            tr("Use their ballots again"),
            on_click=widgets.attempt,
            args=(round_actions.take_in, status.session, changed),
        )


def show_replaced_answers(status: RoundStatus) -> None:
    """List the typed answers that new ballots would replace, beside those ballots."""
    if status.replacements and not result_pages.ranks_hidden():
        with st.expander(tr("Answers that would be replaced ({count})", count=words.figure(len(status.replacements)))):
            rows = [(each.who[1], str(each.typed), str(each.ballot)) for each in status.replacements]
            widgets.table(
                rows, [tr("Name"), tr("In the depot now"), tr("On their ballot")], tr("Answers that ballots replace")
            )


def remind_to_take_in(session: DepotSession) -> None:
    """Remind the manager on the Solve page that ballots are waiting, and offer to take them in."""
    if (status := round_status.load_if_possible(session)) and status.new_ballots:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(
                words.sentences([tr("New ballots count only once they are taken in."), _describe_replacements(status)])
            )
            take_in_button(status)


def take_in_button(status: RoundStatus) -> None:
    """Draw the button that takes in the new ballots."""
    st.button(
        tr_plural("Take in {count} new ballot", "Take in {count} new ballots", len(status.new_ballots)),
        type="primary",
        key="take_in",
        on_click=widgets.attempt,
        args=(round_actions.take_in, status.session, status.new_ballots),
    )


def _describe_replacements(status: RoundStatus) -> str:
    """Say whose answers the new ballots would replace, or return nothing if nobody's."""
    names = [each.who[1] for each in status.replacements]
    return (
        plain(tr("This replaces the typed or earlier answers of {names}.", names=words.listing(names, _MOST_NAMED)))
        if names
        else ""
    )
