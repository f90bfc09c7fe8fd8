"""Opens a depot in this browser tab, and keeps it named in the URL so that it survives a refresh."""

from contextlib import suppress

import streamlit as st

from crewmatch.examples import EXAMPLES, FIRST_EXAMPLE
from crewmatch.languages import tr, tr_lazy
from crewmatch.model.errors import InputError
from crewmatch.store import deleted, depots, links
from crewmatch.store.connection import StoreError, default_path
from crewmatch.store.workspace import Workspace
from crewmatch.ui import access, language
from crewmatch.workflow.session import DepotSession

_LINK_REPLACED = tr_lazy(
    "This link has been replaced, and no longer opens its depot. Ask the manager for the new link."
)


def current_session() -> DepotSession:
    """Return the session of the depot that this tab has open."""
    current: DepotSession = st.session_state["session"]
    return current


def open_example(name: str = FIRST_EXAMPLE) -> None:
    """Open a made-up example, which is not saved until it is changed."""
    example = EXAMPLES[name]
    workspace = Workspace(str(example.title), example.build(), example.settings)
    _switch_unless_unsaved(DepotSession(default_path(), workspace, example=name))


def open_new(workspace: Workspace) -> None:
    """Save a new depot and open it."""
    _switch_unless_unsaved(DepotSession(default_path(), workspace))


def open_saved(depot_id: str, discard: bool = False) -> None:
    """Open a saved depot, or else keep what is open and say why. With `discard`, unsaved work is dropped."""
    try:
        workspace = depots.load(default_path(), depot_id)
        problem = tr("There is no saved depot at this link. It may have been deleted.")
        if workspace is None and any(each.depot_id == depot_id for each in deleted.depots(default_path())):
            access.known_depot_ids().add(depot_id)
            problem = tr("The depot at this link was deleted. You can still restore it on the Start page.")
        elif workspace is None and links.was_replaced(default_path(), depot_id):
            problem = str(_LINK_REPLACED)
    except StoreError as error:
        workspace, problem = None, str(error)
    if workspace:
        (switch_to if discard else _switch_unless_unsaved)(DepotSession(default_path(), workspace))
        return
    if "session" not in st.session_state:
        open_example()
    current_session().messages.fail(InputError(problem))


def follow_url() -> DepotSession:
    """Open the depot that the URL names if that has changed, make the URL name what is open, and return it."""
    asked = st.query_params.to_dict()
    if "session" not in st.session_state and asked.get("ranks") == "hidden":
        st.session_state["ranks_hidden"] = True
    if "session" not in st.session_state or asked != st.session_state.get("url"):
        if asked.get("depot") and (
            "session" not in st.session_state or asked["depot"] != current_session().workspace.id
        ):
            open_saved(asked["depot"])
        elif "session" not in st.session_state:
            open_example(asked["example"] if asked.get("example") in EXAMPLES else FIRST_EXAMPLE)
    if asked != query_params():
        st.query_params.from_dict(query_params())
    st.session_state["url"] = query_params()
    return current_session()


def leave_if_link_replaced(session: DepotSession) -> None:
    """Close the tab's depot and say why, if another tab has replaced its link.

    Work that could not be saved stays, so that it can be kept as a copy.
    """
    with suppress(StoreError):  # which the page tells of
        is_lost = session.has_conflict and not session.has_unsaved_work
        if is_lost and links.was_replaced(session.path, session.workspace.id or ""):
            open_example()
            current_session().messages.fail(InputError(str(_LINK_REPLACED)))
            st.rerun()


def query_params() -> dict[str, str]:
    """Return the query parameters that lead back to the open depot.

    They include whether ranks are hidden, as a refresh must not put ranks on the projector.
    """
    depot_id, example = current_session().workspace.id, current_session().example
    view = ({"ranks": "hidden"} if st.session_state.get("ranks_hidden") else {}) | language.query_params()
    if depot_id:
        return {"depot": depot_id} | view
    return ({"example": example} if example and example != FIRST_EXAMPLE else {}) | view


def switch_to(opened: DepotSession) -> None:
    """Make this the tab's open depot without asking, and save it if it is new."""
    st.session_state["session"] = opened
    cancel_opening()
    if opened.has_unsaved_work:
        opened.save()


def waiting_to_open() -> DepotSession | None:
    """Return the depot that will be opened if the manager gives up this tab's unsaved work."""
    waiting: DepotSession | None = st.session_state.get("waiting_to_open")
    return waiting


def cancel_opening() -> None:
    """Forget the depot that was waiting to be opened, and stay with the present one."""
    st.session_state.pop("waiting_to_open", None)


def _switch_unless_unsaved(opened: DepotSession) -> None:
    """Switch to a depot, unless that would drop work which could not be saved. Then the manager is asked first."""
    present: DepotSession | None = st.session_state.get("session")
    if present and present.has_unsaved_work:
        present.sync()
    if present and present.has_unsaved_work:
        st.session_state["waiting_to_open"] = opened
    else:
        switch_to(opened)
