"""Backing up depots with their plans, and restoring them."""

from datetime import date
from functools import partial

import streamlit as st

from crewmatch.model.errors import InputError
from crewmatch.store import backup
from crewmatch.store.connection import StoreError
from crewmatch.ui import session
from crewmatch.ui.desk import Desk


def backup_and_restore(desk: Desk, has_saved: bool) -> None:
    """On the manager's own computer, every depot. Over a network, only the open one."""
    everyone = session.is_at_the_server()
    left, right = st.columns(2)
    with left:
        what = "every saved depot" if everyone else "this depot"
        st.markdown(
            f"A backup holds {what}, with its plans and ballots. It has people's rankings in it, so keep it safe."
        )
        st.download_button(
            "Download a backup",
            partial(backup.make, desk.path, None if everyone else [desk.workspace.id or ""]),
            f"crewmatch-{date.today()}.backup",
            on_click="ignore",
            icon=":material/download:",
            disabled=not has_saved,
        )
    with right:
        key = f"backup_{st.session_state.get('restores', 0)}"
        if file := st.file_uploader("Restore a backup. Nothing is overwritten.", key=key):
            st.button("Restore these depots", on_click=_restore, args=(desk, file.name, file.getvalue(), everyone))


def _restore(desk: Desk, name: str, content: bytes, is_local: bool) -> None:
    try:
        restored = backup.restore(desk.path, name, content, may_replace_damaged=is_local)
    except StoreError as error:
        desk.failure = InputError(str(error))
        return
    st.session_state["restores"] = st.session_state.get("restores", 0) + 1
    session.links().update(workspace.id or "" for workspace in restored.workspaces)
    session.open_saved(restored.workspaces[-1].id or "")
    session.desk().notice = "\n".join(restored.notes)
