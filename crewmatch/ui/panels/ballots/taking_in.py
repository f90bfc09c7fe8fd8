"""Bringing new ballots into the depot's answers."""

import streamlit as st

from crewmatch.analysis import intake
from crewmatch.model import words
from crewmatch.ui import results, solve_job, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.panels.ballots import office
from crewmatch.ui.panels.ballots.office import Poll
from crewmatch.ui.text import plain

_MOST_NAMED = 5


def card(poll: Poll) -> None:
    everyone = len(poll.codes)
    st.markdown("**2. Take in the answers**")
    st.metric("Ballots saved", f"{everyone - len(poll.silent):,} of {everyone:,}")
    if poll.new_ballots:
        _button(poll)
        st.caption(_what_it_replaces(poll) or "No typed answer is replaced.")
    elif len(poll.silent) < everyone:
        st.markdown("No new ballot is waiting.")
        if st.button("Solve with them", type="secondary" if poll.round.published else "primary"):
            solve_job.start(poll.desk, results.runnable(poll.desk) or ["best"])
            widgets.switch("solve")
    else:
        st.caption("They show here as they arrive, and count once you take them in.")
    _overwritten(poll)
    if poll.from_leavers:
        st.caption(f"Not counted: {words.count(poll.from_leavers, 'ballot')} from people who are no longer on Staff.")


def _overwritten(poll: Poll) -> None:
    if changed := intake.overwritten(poll.desk.depot, poll.roll, poll.round.ballots):
        people = poll.roll.people
        names = words.listing((people[person][1] for person in changed), _MOST_NAMED)
        st.caption(plain(f"Edited or uploaded over since, and so not as on the ballot: {names}."))
        st.button(
            "Use their ballots again", on_click=office.attempt, args=(poll.desk, office.take_in, poll.desk, changed)
        )


def replaced_answers(poll: Poll) -> None:
    if poll.replacements and not results.ranks_hidden():
        with st.expander(f"Answers that would be replaced ({len(poll.replacements):,})"):
            rows = [(each.who[1], str(each.typed), str(each.ballot)) for each in poll.replacements]
            widgets.table(rows, ["Name", "In the depot now", "On their ballot"], "Answers that ballots replace")


def reminder(desk: Desk) -> None:
    """For the Solve page, where it is easy to forget that ballots are waiting."""
    if (poll := office.load_if_possible(desk)) and poll.new_ballots:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(f"New ballots count only once they are taken in. {_what_it_replaces(poll)}")
            _button(poll)


def _button(poll: Poll) -> None:
    st.button(
        f"Take in {words.count(len(poll.new_ballots), 'new ballot')}",
        type="primary",
        key="take_in",
        on_click=office.attempt,
        args=(poll.desk, office.take_in, poll.desk, poll.new_ballots),
    )


def _what_it_replaces(poll: Poll) -> str:
    names = [each.who[1] for each in poll.replacements]
    return plain(f"This replaces the typed or earlier answers of {words.listing(names, _MOST_NAMED)}.") if names else ""
