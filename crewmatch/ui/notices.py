"""Draws the messages at the top of every page: failures, and trouble with saving."""

from functools import partial

import streamlit as st

from crewmatch.languages import tr
from crewmatch.model import edits, words
from crewmatch.model.errors import NoPlanError
from crewmatch.model.rules import Rule
from crewmatch.store import backup
from crewmatch.ui import opening, widgets
from crewmatch.ui.text import plain
from crewmatch.workflow.jobs import Job
from crewmatch.workflow.session import DepotSession

_MOST_RULES = 12


def show_messages(session: DepotSession, job: Job | None) -> None:
    """Draw the waiting notice, any warning about unsaved work, and the latest failure."""
    if notice := session.messages.take_notice():
        st.info(plain(notice))
    if not session.has_unsaved_work:
        opening.cancel_opening()
    if other := opening.waiting_to_open():
        _ask_before_leaving(session, other)
    elif session.has_conflict:
        _ask_about_conflict(session)
    elif session.save_error:
        st.warning(
            words.sentences([plain(session.save_error), tr("Your work is still in this tab.")]), title=tr("Not saved")
        )
        with st.container(horizontal=True):
            _rescue_downloads(session)
    if isinstance(session.messages.failure, NoPlanError):
        _show_no_plan(session, session.messages.failure)
    elif session.messages.failure:
        st.error(plain(str(session.messages.failure)))
        if not job:  # whose end redraws the page, perhaps before this has been read
            session.messages.clear_failure()


def _rescue_downloads(session: DepotSession) -> None:
    """Draw the downloads that keep work which could not be saved."""
    widgets.download_button(
        tr("Backup, with plans"), "depot.backup", partial(backup.of_unsaved, session.workspace), "rescue_backup"
    )
    widgets.depot_download_button(session, key="rescue")


def _ask_before_leaving(session: DepotSession, other: DepotSession) -> None:
    """Ask whether to open another depot, although that would lose unsaved work."""
    st.warning(
        tr(
            "Opening **{other}** would lose the changes to **{depot}** that could not be saved. "
            "Download them first, or stay.",
            other=plain(other.workspace.name),
            depot=plain(session.workspace.name),
        ),
        title=tr("Unsaved work"),
    )
    with st.container(horizontal=True):
        st.button(tr("Stay here"), type="primary", on_click=opening.cancel_opening)
        _rescue_downloads(session)
        st.button(tr("Open it anyway"), on_click=opening.switch_to, args=(other,))


def _ask_about_conflict(session: DepotSession) -> None:
    """Ask which version to keep when another tab has changed the same depot first."""
    conflict = tr("Another tab changed or deleted this depot first, so what you see here has not been saved over it.")
    ballots = tr("Any ballots stay with the other version.") if session.workspace.roll.ids else ""
    st.warning(
        words.sentences([conflict, ballots]),
        title=tr("Two versions of this depot"),
    )
    with st.container(horizontal=True):
        st.button(tr("Keep mine as a copy"), type="primary", on_click=session.keep_as_copy)
        st.button(tr("Load the other version"), on_click=opening.open_saved, args=(session.workspace.id, True))


def _show_no_plan(session: DepotSession, failure: NoPlanError) -> None:
    """Draw why there is no plan, with a button that switches off each clashing rule.

    This stays until the depot or the settings change, as the fix may be on another page.
    """
    st.error(plain(failure.reason), title=tr("No plan"))
    for number, rule in enumerate(failure.rules[:_MOST_RULES]):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(tr("Switch off"), key=f"lift_{number}", on_click=_switch_off, args=(session, rule))
            st.text(str(rule))
    if len(failure.rules) > _MOST_RULES:
        st.caption(tr("And {count} more.", count=words.figure(len(failure.rules) - _MOST_RULES)))


def _switch_off(session: DepotSession, rule: Rule) -> None:
    """Switch off one of the clashing rules, and ask the manager to solve again."""
    session.edit(edits.switch_off_clashing(session.depot, rule), tr("switching a rule off"))
    session.messages.clear_failure()
    session.messages.notify(tr("Switched off: {rule}. Now solve again.", rule=rule))
