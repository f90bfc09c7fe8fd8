"""Draws step 3 of the Ballots tab, and the Publish buttons and reminders on other pages."""

import streamlit as st

from crewmatch.analysis.comparison import what_changed
from crewmatch.languages import tr, tr_plural
from crewmatch.model import words
from crewmatch.store import box
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.text import plain
from crewmatch.workflow import plan_list, publishing, round_status
from crewmatch.workflow.round_status import RoundStatus
from crewmatch.workflow.session import DepotSession


def card(status: RoundStatus) -> None:
    """Draw what the staff's links show now, and the controls that publish or withdraw a plan."""
    session, published = status.session, status.round.published
    st.markdown(f"**{tr('3. Publish the teams')}**")
    if status.leaderless_teams:
        warning = words.sentences([plain(_describe_lost_chiefs(status)), tr("Replan on What-if, and publish again.")])
        st.markdown(f":orange[:material/warning:] {warning}")
    elif published and status.unpublished_current:
        warning = tr(
            "The links do not show the current plan, but {name} as published on {time}.",
            name=f"**{plain(published.name)}**",
            time=words.moment(published.at),
        )
        st.markdown(f":orange[:material/warning:] {warning}")
    elif published:
        state = tr("The links show the teams of {name}.", name=f"**{plain(published.name)}**")
        st.markdown(f":green[:material/check:] {state}")
    if session.shown:
        plans = result_pages.labelled_plans(session)
        shown = [named.id for named in plans.values()].index(session.shown.id)
        named = plans[st.selectbox(tr("Plan to publish"), list(plans), shown, label_visibility="collapsed")]
    else:
        st.caption(tr("Once you have solved, each link can show that person's own team, with no ranks."))
    with st.container(horizontal=True, gap="xsmall"):
        if session.shown:
            publish_button(status, named)
        if published:
            st.button(tr("Withdraw"), on_click=widgets.attempt, args=(publishing.withdraw, status))


def publish_button(status: RoundStatus, named: NamedPlan) -> None:
    """Draw the Publish menu for a plan, with any reasons to think twice. A round on paper has no links, so none."""
    session = status.session
    if not status.round.terms.uses_box:
        return
    if round_status.is_published(status, named):
        st.button(tr("Published"), icon=":material/check:", disabled=True)
        return
    with st.popover(tr("Publish"), icon=":material/campaign:"), st.container(width=360):
        st.markdown(f"**{plain(plan_list.list_plans(session.workspace).label(named))}**")
        if reason := publishing.why_unpublishable(session, named):
            st.warning(plain(reason))
            return
        closing = tr("The round closes.") if status.round.terms.is_open else ""
        st.markdown(
            words.sentences([tr("Each person's link will show their own team or the reserve, with no ranks."), closing])
        )
        for doubt in _warnings_before_publishing(status, named):
            st.warning(doubt)
        st.button(
            tr("Publish this plan"),
            type="primary",
            key=f"publish_{named.id}",  # or a late click would go to a plan that has just taken this one's place
            on_click=widgets.attempt,
            args=(publishing.publish, session, named),
        )


def remind_to_publish(session: DepotSession, shown: NamedPlan) -> None:
    """Warn if the staff's links show outdated teams, and offer to publish this plan.

    After a replan the links would otherwise go on showing the old teams, unnoticed.
    """
    if (status := round_status.load_if_possible(session)) and (news := _describe_outdated_links(status, shown)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(plain(news))
            publish_button(status, shown)


def _describe_outdated_links(status: RoundStatus, shown: NamedPlan) -> str:
    """Say how the published teams are out of date, or return nothing if they are not."""
    if status.leaderless_teams:
        needs_replan = publishing.why_unpublishable(status.session, shown)
        advice = (
            tr("Replan, and publish again.")
            if needs_replan
            else tr("Publish this plan, {name}, in their place.", name=shown.name)
        )
        return words.sentences([_describe_lost_chiefs(status), advice])
    if not (current := status.unpublished_current):
        return ""
    if shown.id == current.id or round_status.is_published(status, shown):
        return tr("The staff's links do not show the current plan, {name}.", name=current.name)
    return tr("The staff's links show neither the current plan nor this one, {name}.", name=shown.name)


def _describe_lost_chiefs(status: RoundStatus) -> str:
    """Say which stewards of the published teams have lost their chief."""
    stewards = words.listing(name for team in status.leaderless_teams for name in team)
    return tr_plural(
        "The published teams have lost a chief, which leaves {names} without a crew.",
        "The published teams have lost {count} chiefs, which leaves {names} without a crew.",
        len(status.leaderless_teams),
        names=stewards,
    )


def _warnings_before_publishing(status: RoundStatus, named: NamedPlan) -> list[str]:
    """Return a sentence for each reason to think twice before publishing this plan."""
    changed = what_changed(named.plan, status.session.depot, status.session.settings, parameters=False)
    waiting = len(status.new_ballots)
    doubts = {
        tr_plural("{count} ballot is not taken in yet.", "{count} ballots are not taken in yet.", waiting): waiting,
        tr("Changed since this plan was made: {changes}.", changes=words.listing(changed)): changed,
        tr("This plan breaks the depot's sizes or rules."): named.plan.audit.faults,
        tr("The ballot box is off, so no link works until it is started."): not box.is_running(status.session.path),
    }
    return [doubt for doubt, holds in doubts.items() if holds]
