"""Draws the Start page's ways to open a depot: an example, a new one or a saved one."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from crewmatch.examples import EXAMPLES, random_depot
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import tidy
from crewmatch.store import box, deleted, depots, rounds
from crewmatch.store.connection import StoreError
from crewmatch.store.workspace import Workspace
from crewmatch.ui import access, opening, widgets
from crewmatch.ui.text import plain
from crewmatch.workflow.session import DepotSession

_PER_PAGE = 8


def show_examples(session: DepotSession) -> None:
    """Draw a card for each made-up example, with a button that opens it."""
    with st.grid(5, min_column_width=170):
        for name, example in EXAMPLES.items():
            with st.container(border=True, height="stretch", vertical_alignment="distribute"):
                st.markdown(f"**{example.title}**  \n:small[{example.about}]")
                is_open = session.example == name
                label = "Open now" if is_open else "Open"
                st.button(label, key=f"example_{name}", disabled=is_open, on_click=opening.open_example, args=(name,))


def _pasted_names(text: str) -> list[str]:
    """Return the tidied names in text that has one on each line."""
    return [tidy(line) for line in text.splitlines() if tidy(line)]


def from_names_form() -> None:
    """Draw the form that creates a depot from two lists of names."""
    with st.form("from_names", border=False):
        name = st.text_input("Name of the depot", "My depot", max_chars=80)
        left, right = st.columns(2)
        chiefs = _pasted_names(left.text_area("Chiefs, one on each line", key="new_chiefs", height=140))
        stewards = _pasted_names(right.text_area("Stewards, one on each line", key="new_stewards", height=140))
        if st.form_submit_button("Create depot", type="primary"):
            _create(name, lambda: Depot.from_names(chiefs, stewards), tab="ballots")


def random_depot_form() -> None:
    """Draw the form that creates a depot of made-up people with random preferences."""
    with st.form("random", border=False):
        with st.grid(4, min_column_width=150):
            chiefs = st.number_input("Chiefs", 1, 100_000, 64, key="random_chiefs")
            stewards = st.number_input("Stewards", 1, 100_000, 192, key="random_stewards")
            agreement = st.slider("Agreement", 0.0, 1.0, 0.3, 0.05, help="How far people agree on who is good.")
            seed = st.number_input("Seed", 0, 2**31, 0, help="The same seed gives the same depot.")
        if st.form_submit_button("Create random depot"):
            name = f"Random {chiefs} x {stewards}"
            _create(name, lambda: random_depot(chiefs, stewards, agreement=agreement, seed=seed), tab="rankings")


def _create(name: str, build: Callable[[], Depot], tab: str) -> None:
    """Open the depot that `build` makes and go to a tab of Preferences, or show why it cannot be made."""
    try:
        opening.open_new(Workspace(tidy(name) or "My depot", build()))
    except InputError as error:
        st.error(plain(str(error)))
    else:
        widgets.switch_page("preferences", tab)


def _visible_depots(session: DepotSession) -> list[depots.Listed]:
    """Return the saved depots that this visitor may see."""
    everyone, own = access.is_at_the_server(), {session.workspace.id, *access.known_depot_ids()}
    return [each for each in depots.listing(session.path) if everyone or each.id in own]


def warn_if_ballot_box_off(session: DepotSession) -> None:
    """Warn of depots whose round is open while the ballot box is off.

    The box stops with CrewMatch, which then opens on an example, so nothing else would say so.
    """
    if box.is_running(session.path):
        return
    try:
        polling = rounds.depots_with_open_round(session.path)
        waiting = [each for each in _visible_depots(session) if each.id in polling]
    except StoreError:  # which the list of saved depots tells of
        return
    if not waiting:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        names = words.listing(f"**{plain(each.name)}**" for each in waiting)
        st.warning(f"Ballots are open for {names}, but the ballot box is off, so nobody can answer.")
        if st.button("Go to Ballots", type="primary"):
            if waiting[0].id != session.workspace.id:
                opening.open_saved(waiting[0].id)
            widgets.switch_page("preferences", "ballots")


def show_saved(session: DepotSession) -> bool:
    """List the saved depots that this visitor may see, and return whether there are any."""
    everyone = access.is_at_the_server()
    try:
        listed = _visible_depots(session)
    except StoreError as error:
        st.error(plain(str(error)))
        return False
    if listed:
        st.subheader("Saved depots" if everyone else "This depot", anchor=False)
    if not everyone:
        st.caption("A depot's link is its key. Bookmark the address to come back, and share it only on purpose.")
    for each in widgets.paginate(listed, _PER_PAGE, "saved"):
        _saved_depot_row(session, each)
    return bool(listed)


def _saved_depot_row(session: DepotSession, listed: depots.Listed) -> None:
    """Draw one saved depot, with buttons that open, copy, rename and delete it."""
    is_open = listed.id == session.workspace.id
    about = f"{words.count(listed.chiefs, 'chief')}, {words.count(listed.stewards, 'steward')}"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        when = f"{listed.saved_at.astimezone():%d %b %Y, %H:%M}"
        st.markdown(f"**{plain(listed.name)}** :gray[:small[· {about} · {when}]]", width="stretch")
        label = "Open now" if is_open else "Open"
        st.button(label, key=f"open_{listed.id}", disabled=is_open, on_click=opening.open_saved, args=(listed.id,))
        st.button("Copy", key=f"copy_{listed.id}", on_click=widgets.attempt, args=(_with_saved_depot, _copy, listed.id))
        with st.popover("Rename", key=f"rename_{listed.id}"):
            widgets.rename_form(
                "Name of the depot", listed.name, listed.id, lambda name: _with_saved_depot(_rename, listed.id, name)
            )
        with st.popover("Delete", key=f"ask_{listed.id}"):
            st.markdown(f"It can be restored for {deleted.DAYS_KEPT} days, or erased at once.")
            st.button(
                "Delete this depot",
                key=f"delete_{listed.id}",
                on_click=widgets.attempt,
                args=(_with_saved_depot, _delete, listed.id),
            )


def _with_saved_depot(action: Callable[..., None], depot_id: str, *arguments: str) -> None:
    """Call `action` with the session, the saved workspace and the arguments. Do nothing if it has been deleted."""
    session = opening.current_session()
    if workspace := depots.load(session.path, depot_id):
        action(session, workspace, *arguments)


def _copy(_: DepotSession, workspace: Workspace) -> None:
    """Save a copy of a depot, and open it."""
    opening.open_new(replace(workspace, id=None, name=f"{workspace.name} (copy)"))


def _rename(session: DepotSession, workspace: Workspace, name: str) -> None:
    """Rename a saved depot, whether or not it is the open one."""
    if workspace.id == session.workspace.id:
        session.rename_depot(name)
        return
    try:
        depots.save(session.path, replace(workspace, name=name), workspace)
    except depots.ConflictError:
        raise InputError("That depot has just been changed in another tab. Try again.") from None


def _delete(session: DepotSession, workspace: Workspace) -> None:
    """Move a depot to the recently deleted ones. If it was open, the example opens instead."""
    deleted.delete_depot(session.path, workspace.id or "")
    access.known_depot_ids().add(workspace.id or "")
    if workspace.id == session.workspace.id:
        opening.open_example()
