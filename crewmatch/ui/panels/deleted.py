"""Lists recently deleted depots and plans, with buttons that restore or erase them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import streamlit as st

from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.store import deleted
from crewmatch.store.connection import StoreError
from crewmatch.store.deleted import DAYS_KEPT, Deleted
from crewmatch.ui import access, opening, widgets
from crewmatch.ui.text import plain
from crewmatch.workflow.session import DepotSession

_PER_PAGE = 5


def show_depots(session: DepotSession) -> None:
    """List the deleted depots. Over a network it lists only those whose links this visitor has used."""
    everyone, known = access.is_at_the_server(), access.known_depot_ids()
    listed = [
        each for each in _listing_or_empty(partial(deleted.depots, session.path)) if everyone or each.depot_id in known
    ]
    if listed:
        with st.expander(
            tr("Recently deleted ({count})", count=len(listed)), expanded=any(each.depot_id in known for each in listed)
        ):
            _show_rows(session, listed, "depot")


def deleted_plans(session: DepotSession) -> list[Deleted]:
    """Return the open depot's deleted plans that can still be restored."""
    return _listing_or_empty(partial(deleted.plans, session.path, session.workspace.id)) if session.workspace.id else []


def show_plans(session: DepotSession, listed: Sequence[Deleted]) -> None:
    """List these deleted plans, if there are any."""
    if listed:
        with st.expander(tr("Recently deleted plans ({count})", count=len(listed)), type="compact"):
            _show_rows(session, listed, "plan")


def _listing_or_empty(listing: Callable[[], list[Deleted]]) -> list[Deleted]:
    """Return what `listing` reads from the store, or nothing if the store cannot be read."""
    try:
        return listing()
    except StoreError:  # which the page reports already
        return []


def _show_rows(session: DepotSession, listed: Sequence[Deleted], kind: Literal["depot", "plan"]) -> None:
    """Draw a page of deleted depots or plans, each with Restore and Erase buttons."""
    st.caption(tr("Kept for {days} days, with people's rankings. Erasing cannot be undone.", days=DAYS_KEPT))
    for each in widgets.paginate(listed, _PER_PAGE, f"deleted_{kind}s"):
        key = each.plan_id or each.depot_id
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            when = words.moment(each.deleted_at)
            st.markdown(f"{plain(each.name)} :gray[:small[· {when}]]", width="stretch")
            st.button(tr("Restore"), key=f"restore_{key}", on_click=widgets.attempt, args=(_restore, session, each))
            erase = partial(deleted.erase, session.path, each)
            st.button(tr("Erase now"), key=f"erase_{key}", type="tertiary", on_click=widgets.attempt, args=(erase,))
    if len(listed) > 1:
        label = (
            tr("Erase all {count} depots", count=words.figure(len(listed)))
            if kind == "depot"
            else tr("Erase all {count} plans", count=words.figure(len(listed)))
        )
        with st.expander(label, type="compact"):
            erase = partial(deleted.erase, session.path, *listed)
            st.button(tr("Erase them for good"), key=f"erase_{kind}s", on_click=widgets.attempt, args=(erase,))


def _restore(session: DepotSession, wanted: Deleted) -> None:
    """Restore a deleted depot or plan, and open or show it."""
    deleted.restore(session.path, wanted)
    if wanted.plan_id is None:
        opening.open_saved(wanted.depot_id)
    else:
        session.show_plan(wanted.plan_id)
