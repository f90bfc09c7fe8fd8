"""Which depot this tab has open. The URL says so, and therefore survives a refresh."""

import ipaddress
from collections.abc import Mapping
from urllib.parse import urlsplit

import streamlit as st

from crewmatch.examples import EXAMPLES
from crewmatch.model.errors import InputError
from crewmatch.store import deleted, depots
from crewmatch.store.connection import StoreError, default_path
from crewmatch.store.workspace import Workspace
from crewmatch.ui.desk import Desk

_FIRST_EXAMPLE = "small"


def desk() -> Desk:
    current: Desk = st.session_state["desk"]
    return current


def open_example(name: str = _FIRST_EXAMPLE) -> None:
    example = EXAMPLES[name]
    _use(Desk(default_path(), Workspace(example.title, example.build()), example=name))


def open_new(workspace: Workspace) -> None:
    _use(Desk(default_path(), workspace))


def open_saved(depot_id: str, discard: bool = False) -> None:
    """If that fails, what was open stays open."""
    try:
        workspace = depots.load(default_path(), depot_id)
        problem = "There is no saved depot at this link. It may have been deleted."
        if workspace is None and any(each.depot_id == depot_id for each in deleted.depots(default_path())):
            links().add(depot_id)
            problem = "The depot at this link was deleted. You can still restore it on the Start page."
    except StoreError as error:
        workspace, problem = None, str(error)
    if workspace:
        (switch_to if discard else _use)(Desk(default_path(), workspace))
        return
    if "desk" not in st.session_state:
        open_example()
    desk().failure = InputError(problem)


def follow_url() -> Desk:
    """Open what the URL names if that is news, then make the URL name what is open."""
    asked = st.query_params.to_dict()
    if "desk" not in st.session_state and asked.get("ranks") == "hidden":
        st.session_state["ranks_hidden"] = True
    if "desk" not in st.session_state or asked != st.session_state.get("url"):
        if asked.get("depot") and ("desk" not in st.session_state or asked["depot"] != desk().workspace.id):
            open_saved(asked["depot"])
        elif "desk" not in st.session_state:
            open_example(asked["example"] if asked.get("example") in EXAMPLES else _FIRST_EXAMPLE)
    if asked != link():
        st.query_params.from_dict(link())
    st.session_state["url"] = link()
    return desk()


def link() -> dict[str, str]:
    """The query parameters that lead back to the open depot. A refresh must not put ranks on the projector."""
    depot_id, example = desk().workspace.id, desk().example
    hidden = {"ranks": "hidden"} if st.session_state.get("ranks_hidden") else {}
    if depot_id:
        return {"depot": depot_id} | hidden
    return ({"example": example} if example and example != _FIRST_EXAMPLE else {}) | hidden


def links() -> set[str]:
    """The depots that this visitor has deleted or restored, or whose dead link they followed."""
    known: set[str] = st.session_state.setdefault("links", set())
    return known


def is_at_the_server() -> bool:
    """Only then may a visitor list every depot, or change what listens."""
    return is_local(st.get_option("server.address"), st.context.url, st.context.headers.to_dict())


def is_local(address: str | None, url: str | None, headers: Mapping[str, str]) -> bool:
    """Whether the server listens only on loopback, and this visitor came straight to localhost."""
    headers = {name.lower(): value for name, value in headers.items()}
    if any(name.startswith(("x-forwarded", "forwarded", "x-real-ip", "via")) for name in headers):
        return False
    # A proxy may rewrite Host without saying so, but the browser still reports where it really is.
    reported = [
        url or "",
        *([f"//{headers['host']}"] if "host" in headers else []),
        *filter(None, [headers.get("origin")]),
    ]
    try:
        hosts = [address, *(urlsplit(each).hostname for each in reported)]
        return all(host == "localhost" or ipaddress.ip_address(host or "").is_loopback for host in hosts)
    except ValueError:
        return False


def switch_to(opened: Desk) -> None:
    st.session_state["desk"] = opened
    if opened.has_unsaved_work:
        opened.change()


def _use(opened: Desk) -> None:
    """Unless that would drop work which could not be saved. Then the manager is asked first."""
    present: Desk | None = st.session_state.get("desk")
    if present and present.has_unsaved_work:
        present.sync()
    if present and present.has_unsaved_work:
        present.leaving_for = opened
    else:
        switch_to(opened)
