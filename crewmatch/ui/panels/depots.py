"""Draws the Start page's ways to open a depot: an example, a new one or a saved one."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from crewmatch.examples import EXAMPLES, random_depot
from crewmatch.languages import tr, tr_lazy
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import tidy
from crewmatch.store import box, deleted, depots, rounds
from crewmatch.store.connection import StoreError
from crewmatch.store.workspace import Workspace
from crewmatch.ui import access, opening, widgets
from crewmatch.ui.text import head_count, plain
from crewmatch.workflow import jobs
from crewmatch.workflow.session import DepotSession

_PER_PAGE = 8


def show_examples(session: DepotSession) -> None:
    """Draw a card for each made-up example, with a button that opens it."""
    with st.grid(5, min_column_width=170):
        for name, example in EXAMPLES.items():
            with st.container(border=True, height="stretch", vertical_alignment="distribute"):
                st.markdown(f"**{example.title}**  \n:small[{example.about}]")
                is_open = session.example == name
                label = tr("Open now") if is_open else tr("Open")
                st.button(label, key=f"example_{name}", disabled=is_open, on_click=opening.open_example, args=(name,))


def _pasted_names(text: str) -> list[str]:
    """Return the tidied names in text that has one on each line."""
    return [tidy(line) for line in text.splitlines() if tidy(line)]


def from_names_form() -> None:
    """Draw the form that creates a depot from two lists of names."""
    with st.form("from_names", border=False):
        name = st.text_input(tr("Name of the depot"), tr("My depot"), max_chars=80)
        left, right = st.columns(2)
        chiefs = _pasted_names(left.text_area(tr("Chiefs, one on each line"), key="new_chiefs", height=140))
        stewards = _pasted_names(right.text_area(tr("Stewards, one on each line"), key="new_stewards", height=140))
        if st.form_submit_button(tr("Create depot"), type="primary"):
            _create(name, lambda: Depot.from_names(chiefs, stewards), tab="ballots")


def random_depot_form() -> None:
    """Draw the form that creates a depot of made-up people with random preferences."""
    with st.form("random", border=False):
        with st.grid(4, min_column_width=150):
            chiefs = st.number_input(tr("Chiefs"), 1, 100_000, 64, key="random_chiefs")
            stewards = st.number_input(tr("Stewards"), 1, 100_000, 192, key="random_stewards")
            agreement = st.slider(tr("Agreement"), 0.0, 1.0, 0.3, 0.05, help=tr("How far people agree on who is good."))
            seed = st.number_input(tr("Seed"), 0, 2**31, 0, help=tr("The same seed gives the same depot."))
        if st.form_submit_button(tr("Create random depot")):
            name = tr("Random {chiefs} x {stewards}", chiefs=chiefs, stewards=stewards)
            _create(name, lambda: random_depot(chiefs, stewards, agreement=agreement, seed=seed), tab="rankings")


def _create(name: str, build: Callable[[], Depot], tab: str) -> None:
    """Open the depot that `build` makes and go to a tab of Preferences, or show why it cannot be made."""
    try:
        opening.open_new(Workspace(tidy(name) or tr("My depot"), build()))
    except InputError as error:
        st.error(plain(str(error)))
    else:
        widgets.switch_page("preferences", tab)


def _visible_depots(session: DepotSession) -> list[depots.Listed]:
    """Return the saved depots that this visitor may see."""
    everyone, own = access.is_at_the_server(), {session.workspace.id, *access.known_depot_ids()}
    return [each for each in depots.listing(session.path) if everyone or each.id in own]


def warn_if_ballot_box_off(session: DepotSession) -> None:
    """Warn of depots whose round is open, or whose teams are published, while the ballot box is off.

    CrewMatch opens on an example, so nothing else would say so.
    """
    if box.is_running(session.path):
        return
    try:
        needs = rounds.depots_needing_box(session.path)
        waiting = [each for each in _visible_depots(session) if each.id in needs]
    except StoreError:  # which the list of saved depots tells of
        return
    if not waiting:
        return
    warnings = {
        "open": tr_lazy("Ballots are open for {names}, but the ballot box is off, so nobody can answer."),
        "published": tr_lazy(
            "Teams are published for {names}, but the ballot box is off, so nobody can look theirs up."
        ),
    }
    with st.container(horizontal=True, vertical_alignment="center"):
        for need, warning in warnings.items():
            if names := [f"**{plain(each.name)}**" for each in waiting if needs[each.id] == need]:
                st.warning(warning.format(names=words.listing(names)))
        if st.button(tr("Go to Ballots"), type="primary"):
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
        st.subheader(tr("Saved depots") if everyone else tr("This depot"), anchor=False)
    if not everyone:
        st.caption(tr("A depot's link is its key. Bookmark the address to come back, and share it only on purpose."))
    if st.session_state.pop("link_replaced", False):  # said here, as the top of the page is out of sight
        st.success(
            tr(
                "The old link no longer works. The new one is in this tab's address bar: bookmark it now, "
                "and give it to those who should have it."
            )
        )
    for each in widgets.paginate(listed, _PER_PAGE, "saved"):
        _saved_depot_row(session, each)
    return bool(listed)


def _saved_depot_row(session: DepotSession, listed: depots.Listed) -> None:
    """Draw one saved depot, with buttons that open, copy, rename and delete it. The open one can get a new link."""
    is_open = listed.id == session.workspace.id
    about = words.series([head_count("chief", listed.chiefs), head_count("steward", listed.stewards)])
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        when = words.moment(listed.saved_at, "full")
        st.markdown(f"**{plain(listed.name)}** :gray[:small[· {about} · {when}]]", width="stretch")
        if is_open:
            _new_link_button(session)
        label = tr("Open now") if is_open else tr("Open")
        st.button(label, key=f"open_{listed.id}", disabled=is_open, on_click=opening.open_saved, args=(listed.id,))
        st.button(
            tr("Copy"), key=f"copy_{listed.id}", on_click=widgets.attempt, args=(_with_saved_depot, _copy, listed.id)
        )
        with st.popover(tr("Rename"), key=f"rename_{listed.id}"):
            widgets.rename_form(
                tr("Name of the depot"),
                listed.name,
                listed.id,
                lambda name: _with_saved_depot(_rename, listed.id, name),
            )
        with st.popover(tr("Delete"), key=f"ask_{listed.id}"):
            st.markdown(tr("It can be restored for {days} days, or erased at once.", days=deleted.DAYS_KEPT))
            st.button(
                tr("Delete this depot"),
                key=f"delete_{listed.id}",
                on_click=widgets.attempt,
                args=(_with_saved_depot, _delete, listed.id),
            )


def _new_link_button(session: DepotSession) -> None:
    """Draw the button that replaces the open depot's link, after saying what that does."""
    with st.popover(tr("New link"), key=f"ask_link_{session.workspace.id}"):
        st.markdown(
            tr(
                "Use this if the depot's link has reached someone who should not have it. The old link stops working, "
                "in every bookmark and open tab. The plans, the ballots and the staff's slips stay as they are."
            )
        )
        st.button(tr("Replace the link"), on_click=widgets.attempt, args=(_replace_link, session))


def _replace_link(session: DepotSession) -> None:
    """Give the open depot a new link, unless a job is running, which would save its plans under the old one."""
    if jobs.running(session):
        raise InputError(
            tr("Something is still running for this depot. Wait for it or stop it, then replace the link.")
        )
    session.replace_link()
    st.session_state["link_replaced"] = True


def _with_saved_depot(action: Callable[..., None], depot_id: str, *arguments: str) -> None:
    """Call `action` with the session, the saved workspace and the arguments. Do nothing if it has been deleted."""
    session = opening.current_session()
    if workspace := depots.load(session.path, depot_id):
        action(session, workspace, *arguments)


def _copy(_: DepotSession, workspace: Workspace) -> None:
    """Save a copy of a depot, and open it."""
    opening.open_new(replace(workspace, id=None, name=tr("{name} (copy)", name=workspace.name)))


def _rename(session: DepotSession, workspace: Workspace, name: str) -> None:
    """Rename a saved depot, whether or not it is the open one."""
    if workspace.id == session.workspace.id:
        session.rename_depot(name)
        return
    try:
        depots.save(session.path, replace(workspace, name=name), workspace)
    except depots.ConflictError:
        raise InputError(tr("That depot has just been changed in another tab. Try again.")) from None


def _delete(session: DepotSession, workspace: Workspace) -> None:
    """Move a depot to the recently deleted ones. If it was open, the example opens instead."""
    deleted.delete_depot(session.path, workspace.id or "")
    access.known_depot_ids().add(workspace.id or "")
    if workspace.id == session.workspace.id:
        opening.open_example()
