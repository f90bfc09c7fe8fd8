"""Opening a depot: an example, a new one or a saved one."""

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


def examples(session: DepotSession) -> None:
    with st.grid(5, min_column_width=170):
        for name, example in EXAMPLES.items():
            with st.container(border=True, height="stretch", vertical_alignment="distribute"):
                st.markdown(f"**{example.title}**  \n:small[{example.about}]")
                is_open = session.example == name
                label = "Open now" if is_open else "Open"
                st.button(label, key=f"example_{name}", disabled=is_open, on_click=opening.open_example, args=(name,))


def pasted_names(text: str) -> list[str]:
    return [tidy(line) for line in text.splitlines() if tidy(line)]


def from_names() -> None:
    with st.form("from_names", border=False):
        name = st.text_input("Name of the depot", "My depot", max_chars=80)
        left, right = st.columns(2)
        chiefs = pasted_names(left.text_area("Chiefs, one on each line", key="new_chiefs", height=140))
        stewards = pasted_names(right.text_area("Stewards, one on each line", key="new_stewards", height=140))
        if st.form_submit_button("Create depot", type="primary"):
            _create(name, lambda: Depot.from_names(chiefs, stewards), tab="ballots")


def random_one() -> None:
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
    try:
        opening.open_new(Workspace(tidy(name) or "My depot", build()))
    except InputError as error:
        st.error(plain(str(error)))
    else:
        widgets.switch_page("preferences", tab)


def _visible(session: DepotSession) -> list[depots.Listed]:
    """All of them on the manager's own computer. Over a network, only those whose links the visitor holds."""
    everyone, own = access.is_at_the_server(), {session.workspace.id, *access.known_depot_ids()}
    return [each for each in depots.listing(session.path) if everyone or each.id in own]


def rounds_without_box(session: DepotSession) -> None:
    """The box stops with CrewMatch, which then opens on an example, so nothing else would say so."""
    if box.is_running(session.path):
        return
    try:
        polling = rounds.depots_with_open_round(session.path)
        waiting = [each for each in _visible(session) if each.id in polling]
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


def saved(session: DepotSession) -> bool:
    """True if there are any."""
    everyone = access.is_at_the_server()
    try:
        listed = _visible(session)
    except StoreError as error:
        st.error(plain(str(error)))
        return False
    if listed:
        st.subheader("Saved depots" if everyone else "This depot", anchor=False)
    if not everyone:
        st.caption("A depot's link is its key. Bookmark the address to come back, and share it only on purpose.")
    for each in widgets.paginate(listed, _PER_PAGE, "saved"):
        _row(session, each)
    return bool(listed)


def _row(session: DepotSession, listed: depots.Listed) -> None:
    is_open = listed.id == session.workspace.id
    about = f"{words.count(listed.chiefs, 'chief')}, {words.count(listed.stewards, 'steward')}"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        when = f"{listed.saved_at.astimezone():%d %b %Y, %H:%M}"
        st.markdown(f"**{plain(listed.name)}** :gray[:small[· {about} · {when}]]", width="stretch")
        label = "Open now" if is_open else "Open"
        st.button(label, key=f"open_{listed.id}", disabled=is_open, on_click=opening.open_saved, args=(listed.id,))
        st.button("Copy", key=f"copy_{listed.id}", on_click=_act, args=(_copy, listed.id))
        with st.popover("Rename", key=f"rename_{listed.id}"):
            widgets.rename_form(
                "Name of the depot", listed.name, listed.id, lambda name: _act(_rename, listed.id, name)
            )
        with st.popover("Delete", key=f"ask_{listed.id}"):
            st.markdown(f"It can be restored for {deleted.DAYS_KEPT} days, or erased at once.")
            st.button("Delete this depot", key=f"delete_{listed.id}", on_click=_act, args=(_delete, listed.id))


def _act(action: Callable[..., None], depot_id: str, *arguments: str) -> None:
    session = opening.current_session()
    try:
        if workspace := depots.load(session.path, depot_id):
            action(session, workspace, *arguments)
    except (StoreError, depots.ConflictError) as error:
        session.messages.fail(InputError(str(error) or "That depot has just been changed in another tab. Try again."))


def _copy(_: DepotSession, workspace: Workspace) -> None:
    opening.open_new(replace(workspace, id=None, name=f"{workspace.name} (copy)"))


def _rename(session: DepotSession, workspace: Workspace, name: str) -> None:
    if workspace.id == session.workspace.id:
        session.rename_depot(name)
    else:
        depots.save(session.path, replace(workspace, name=name), workspace)


def _delete(session: DepotSession, workspace: Workspace) -> None:
    deleted.delete_depot(session.path, workspace.id or "")
    access.known_depot_ids().add(workspace.id or "")
    if workspace.id == session.workspace.id:
        opening.open_example()
