"""Draws the Start page's Backup section, which downloads and restores depots with their plans."""

from datetime import date
from functools import partial

import streamlit as st

from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.store import backup
from crewmatch.ui import access, opening, widgets
from crewmatch.workflow.session import DepotSession


def backup_and_restore(session: DepotSession, has_saved: bool) -> None:
    """Draw the backup download and the uploader that restores one.

    On the manager's own computer a backup holds every depot. Over a network it holds only the open one.
    """
    everyone = access.is_at_the_server()
    left, right = st.columns(2)
    with left:
        if everyone:
            holds = tr("A backup holds every saved depot, with its plans and ballots.")
        else:
            holds = tr("A backup holds this depot, with its plans and ballots.")
        st.markdown(words.sentences([holds, tr("It has people's rankings in it, so keep it safe.")]))
        st.download_button(
            tr("Download a backup"),
            partial(backup.make, session.path, None if everyone else [session.workspace.id or ""]),
            f"crewmatch-{date.today()}.backup",
            on_click="ignore",
            icon=":material/download:",
            disabled=not has_saved,
        )
    with right:
        key = f"backup_{st.session_state.get('restores', 0)}"
        if file := st.file_uploader(tr("Restore a backup. Nothing is overwritten."), key=key):
            st.button(
                tr("Restore these depots"),
                on_click=widgets.attempt,
                args=(_restore, session, file.name, file.getvalue(), everyone),
            )


def _restore(session: DepotSession, name: str, content: bytes, is_local: bool) -> None:
    """Add a backup's depots to the store, and open the last of them."""
    restored = backup.restore(session.path, name, content, may_replace_damaged=is_local)
    st.session_state["restores"] = st.session_state.get("restores", 0) + 1
    access.known_depot_ids().update(workspace.id or "" for workspace in restored.workspaces)
    opening.open_saved(restored.workspaces[-1].id or "")
    opening.current_session().messages.notify("\n".join(restored.notes))
