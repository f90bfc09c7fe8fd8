"""Deleted depots and plans: bringing them back, or erasing them now."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.store import deleted
from crewmatch.store.connection import StoreError
from crewmatch.store.deleted import DAYS_KEPT, Deleted
from crewmatch.ui import session, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.text import plain

_PER_PAGE = 5


def depots(desk: Desk) -> None:
    """Over a network, only those whose links this visitor has used."""
    everyone, known = session.is_at_the_server(), session.links()
    listed = [each for each in _read(partial(deleted.depots, desk.path)) if everyone or each.depot_id in known]
    if listed:
        with st.expander(f"Recently deleted ({len(listed)})", expanded=any(each.depot_id in known for each in listed)):
            _rows(desk, listed, "depot")


def deleted_plans(desk: Desk) -> list[Deleted]:
    return _read(partial(deleted.plans, desk.path, desk.workspace.id)) if desk.workspace.id else []


def plans(desk: Desk, listed: Sequence[Deleted]) -> None:
    if listed:
        with st.expander(f"Recently deleted plans ({len(listed)})", type="compact"):
            _rows(desk, listed, "plan")


def _read(listing: Callable[[], list[Deleted]]) -> list[Deleted]:
    try:
        return listing()
    except StoreError:  # which the page reports already
        return []


def _rows(desk: Desk, listed: Sequence[Deleted], kind: str) -> None:
    st.caption(f"Kept for {DAYS_KEPT} days, with people's rankings. Erasing cannot be undone.")
    for each in widgets.page_of(listed, _PER_PAGE, f"deleted_{kind}s"):
        key = each.plan_id or each.depot_id
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            when = f"{each.deleted_at.astimezone():%d %b, %H:%M}"
            st.markdown(f"{plain(each.name)} :gray[:small[· {when}]]", width="stretch")
            st.button("Restore", key=f"restore_{key}", on_click=_try, args=(partial(_restore, desk, each),))
            erase = partial(deleted.erase, desk.path, each)
            st.button("Erase now", key=f"erase_{key}", type="tertiary", on_click=_try, args=(erase,))
    if len(listed) > 1:
        with st.expander(f"Erase all {words.count(len(listed), kind)}", type="compact"):
            erase = partial(deleted.erase, desk.path, *listed)
            st.button("Erase them for good", key=f"erase_{kind}s", on_click=_try, args=(erase,))


def _restore(desk: Desk, wanted: Deleted) -> None:
    deleted.restore(desk.path, wanted)
    if wanted.plan_id is None:
        session.open_saved(wanted.depot_id)
    else:
        desk.shown_id = wanted.plan_id


def _try(action: Callable[[], None]) -> None:
    try:
        action()
    except StoreError as error:
        session.desk().failure = InputError(str(error))
