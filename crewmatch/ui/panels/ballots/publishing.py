"""Showing each person their own team."""

import streamlit as st

from crewmatch.analysis.comparison import what_changed
from crewmatch.model import words
from crewmatch.store import box, rounds
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import results, shelf
from crewmatch.ui.desk import Desk
from crewmatch.ui.panels.ballots import office
from crewmatch.ui.panels.ballots.office import Poll
from crewmatch.ui.text import plain


def card(poll: Poll) -> None:
    desk, published = poll.desk, poll.round.published
    st.markdown("**3. Publish the teams**")
    if poll.leaderless:
        st.markdown(f":orange[:material/warning:] {plain(_lost_chiefs(poll))} Replan on What-if, and publish again.")
    elif published and poll.unpublished_current:
        st.markdown(
            f":orange[:material/warning:] The links do not show the current plan, but **{plain(published.name)}** "
            f"as published on {poll.round.terms.local(published.at):%d %b, %H:%M}."
        )
    elif published:
        st.markdown(f":green[:material/check:] The links show the teams of **{plain(published.name)}**.")
    if desk.shown:
        plans = results.labelled_plans(desk)
        shown = [named.id for named in plans.values()].index(desk.shown.id)
        named = plans[st.selectbox("Plan to publish", list(plans), shown, label_visibility="collapsed")]
    else:
        st.caption("Once you have solved, each link can show that person's own team, with no ranks.")
    with st.container(horizontal=True, gap="xsmall"):
        if desk.shown:
            offer(poll, named)
        if published:
            st.button("Withdraw", on_click=office.attempt, args=(desk, rounds.withdraw, desk.path, poll.depot_id))


def offer(poll: Poll, named: NamedPlan) -> None:
    desk = poll.desk
    if office.is_published(poll, named):
        st.button("Published", icon=":material/check:", disabled=True)
        return
    with st.popover("Publish", icon=":material/campaign:"), st.container(width=360):
        st.markdown(f"**{plain(shelf.arrange(desk.workspace).label(named))}**")
        if reason := office.why_unpublishable(desk, named):
            st.warning(plain(reason))
            return
        closing = " The round closes." if poll.round.terms.is_open else ""
        st.markdown(f"Each person's link will show their own team or the reserve, with no ranks.{closing}")
        for doubt in _doubts(poll, named):
            st.warning(doubt)
        st.button(
            "Publish this plan",
            type="primary",
            key=f"publish_{named.id}",  # or a late click would go to a plan that has just taken this one's place
            on_click=office.attempt,
            args=(desk, office.publish, desk, named),
        )


def reminder(desk: Desk, shown: NamedPlan) -> None:
    """After a replan the links would otherwise go on showing the old teams, unnoticed."""
    if (poll := office.load_if_possible(desk)) and (news := _what_the_links_lack(poll, shown)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(plain(news))
            offer(poll, shown)


def _what_the_links_lack(poll: Poll, shown: NamedPlan) -> str:
    if poll.leaderless:
        needs_replan = office.why_unpublishable(poll.desk, shown)
        advice = "Replan, and publish again." if needs_replan else f"Publish this plan, {shown.name}, in their place."
        return f"{_lost_chiefs(poll)} {advice}"
    if not (current := poll.unpublished_current):
        return ""
    if shown.id == current.id or office.is_published(poll, shown):
        return f"The staff's links do not show the current plan, {current.name}."
    return f"The staff's links show neither the current plan nor this one, {shown.name}."


def _lost_chiefs(poll: Poll) -> str:
    stewards = words.listing(name for team in poll.leaderless for name in team)
    chiefs = "a chief" if len(poll.leaderless) == 1 else words.count(len(poll.leaderless), "chief")
    return f"The published teams have lost {chiefs}, which leaves {stewards} without a crew."


def _doubts(poll: Poll, named: NamedPlan) -> list[str]:
    changed = what_changed(named.plan, poll.desk.depot, poll.desk.settings, parameters=False)
    doubts = {
        f"{words.count(len(poll.new_ballots), 'ballot is', 'ballots are')} not taken in yet.": poll.new_ballots,
        f"Changed since this plan was made: {words.listing(changed)}.": changed,
        "This plan breaks the depot's sizes or rules.": named.plan.audit.faults,
        "The ballot box is off, so no link works until it is started.": not box.is_running(poll.desk.path),
    }
    return [doubt for doubt, holds in doubts.items() if holds]
