"""Deleted depots and plans: bringing them back, or erasing them now."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from crewmatch.model import words
from crewmatch.store import deleted
from crewmatch.store.connection import StoreError
from crewmatch.store.deleted import DAYS_KEPT, Deleted
from crewmatch.ui import access, opening, widgets
from crewmatch.ui.text import plain
from crewmatch.workflow.session import DepotSession

_PER_PAGE = 5


def depots(session: DepotSession) -> None:
    """Over a network, only those whose links this visitor has used."""
    everyone, known = access.is_at_the_server(), access.known_depot_ids()
    listed = [each for each in _read(partial(deleted.depots, session.path)) if everyone or each.depot_id in known]
    if listed:
        with st.expander(f"Recently deleted ({len(listed)})", expanded=any(each.depot_id in known for each in listed)):
            _rows(session, listed, "depot")


def deleted_plans(session: DepotSession) -> list[Deleted]:
    return _read(partial(deleted.plans, session.path, session.workspace.id)) if session.workspace.id else []


def plans(session: DepotSession, listed: Sequence[Deleted]) -> None:
    if listed:
        with st.expander(f"Recently deleted plans ({len(listed)})", type="compact"):
            _rows(session, listed, "plan")


def _read(listing: Callable[[], list[Deleted]]) -> list[Deleted]:
    try:
        return listing()
    except StoreError:  # which the page reports already
        return []


def _rows(session: DepotSession, listed: Sequence[Deleted], kind: str) -> None:
    st.caption(f"Kept for {DAYS_KEPT} days, with people's rankings. Erasing cannot be undone.")
    for each in widgets.paginate(listed, _PER_PAGE, f"deleted_{kind}s"):
        key = each.plan_id or each.depot_id
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            when = f"{each.deleted_at.astimezone():%d %b, %H:%M}"
            st.markdown(f"{plain(each.name)} :gray[:small[· {when}]]", width="stretch")
            st.button("Restore", key=f"restore_{key}", on_click=widgets.attempt, args=(_restore, session, each))
            erase = partial(deleted.erase, session.path, each)
            st.button("Erase now", key=f"erase_{key}", type="tertiary", on_click=widgets.attempt, args=(erase,))
    if len(listed) > 1:
        with st.expander(f"Erase all {words.count(len(listed), kind)}", type="compact"):
            erase = partial(deleted.erase, session.path, *listed)
            st.button("Erase them for good", key=f"erase_{kind}s", on_click=widgets.attempt, args=(erase,))


def _restore(session: DepotSession, wanted: Deleted) -> None:
    deleted.restore(session.path, wanted)
    if wanted.plan_id is None:
        opening.open_saved(wanted.depot_id)
    else:
        session.show_plan(wanted.plan_id)
