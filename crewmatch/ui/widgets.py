"""Small pieces that several pages use."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal, TypeVar

import pandas as pd
import streamlit as st

from crewmatch.charts.style import CONFIG, Figure
from crewmatch.exports.excel import depot_workbook
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.ui import session
from crewmatch.ui.desk import Desk
from crewmatch.ui.text import file_name

_Item = TypeVar("_Item")
_Width = Literal["content", "stretch"]


def attempt(action: Callable[[], object]) -> None:
    """Bad input becomes a message at the top of the page, and changes nothing."""
    session.desk().failure = None
    try:
        action()
    except InputError as error:
        session.desk().failure = error


def edit(what: str, change: Callable[[Depot], Depot]) -> None:
    desk = session.desk()
    attempt(lambda: desk.edit(change(desk.depot), what))


def bound(key: str, value: object, save: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments that make a widget show `value` and hand changes to `save`, so that it holds no state of its own."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: attempt(lambda: save(st.session_state[key]))}


def rename(label: str, name: str, subject: str, save: Callable[[str], object]) -> None:
    """A form, because a `bound` widget in a closed popover misses updates and later sends back its old value."""
    key = f"rename_{subject}_{name}"
    with st.form(f"{key}_form", border=False):
        st.text_input(label, name, max_chars=80, key=key)
        st.form_submit_button("Rename", on_click=attempt, args=(lambda: save(tidy(st.session_state[key]) or name),))


def go(page: str, label: str, primary: bool = False, tab: str = "") -> None:
    """A button to another page, and to one of its tabs."""
    if st.button(label, type="primary" if primary else "secondary", key=f"go_{page}_{tab}"):
        switch(page, tab)


def switch(page: str, tab: str = "") -> None:
    if tab:
        st.session_state[f"{page}_wanted"] = tab
    st.switch_page(f"pages/{page}.py", query_params=session.link())


def tabs(page: str, contents: dict[str, Callable[[], None]]) -> None:
    """Only the open tab runs, and it is still open on coming back to the page."""
    key, memory = f"{page}_tab", f"{page}_last"
    if wanted := st.session_state.pop(f"{page}_wanted", None) or (
        key not in st.session_state and st.session_state.get(memory)
    ):
        st.session_state[key] = wanted
    for tab, (label, draw) in zip(st.tabs(list(contents), key=key, on_change="rerun"), contents.items(), strict=True):
        if tab.open:
            st.session_state[memory] = label
            with tab:
                draw()


def repeat(draw: Callable[[], None], seconds: float | None) -> None:
    """Draw now, and again at intervals. Call it outside every `with`.

    When a click comes just as a fragment's run ends, Streamlit draws the whole page inside whatever holds
    the fragment, and the browser then goes blank.
    """
    st.fragment(draw, run_every=seconds)()


def title_with_undo(desk: Desk, title: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(title, anchor=False)
        last = f"Undo {desk.history[-1].what}" if desk.history else "Nothing to undo"
        st.button("Undo", icon=":material/undo:", on_click=desk.undo, disabled=not desk.history, help=last, key="undo")


def side_picker(label: str, key: str) -> Side:
    side: Side = st.segmented_control(
        label,
        SIDES,
        default="chief",
        required=True,
        format_func=lambda side: f"{side.capitalize()}s",
        key=key,
        persist_state="session",
    )
    return side


def page_of(items: Sequence[_Item], size: int, key: str) -> Sequence[_Item]:
    """One page of a long list, under its page buttons."""
    if len(items) <= size:
        return items
    pages = -(-len(items) // size)
    with st.container(horizontal=True, vertical_alignment="center"):
        start = (st.pagination(pages, key=f"{key}_{pages}") - 1) * size
        st.caption(f"{start + 1:,} to {min(start + size, len(items)):,} of {len(items):,}")
    return items[start : start + size]


def turn_to(item: int, count: int, size: int, key: str) -> None:
    """Make the next `page_of` show this item."""
    st.session_state[f"{key}_{-(-count // size)}"] = item // size + 1


def chart(figure: Figure, key: str, alt: str) -> None:
    st.plotly_chart(figure, key=key, config=CONFIG, alt=alt)


def table(rows: Sequence[Sequence[object]], columns: Sequence[str], alt: str, **options: Any) -> None:
    """Data frames, unlike `st.table`, never read their cells as Markdown."""
    st.dataframe(pd.DataFrame(list(rows), columns=list(columns)), hide_index=True, alt=alt, **options)


def download(label: str, name: str, build: Callable[[], bytes], key: str, width: _Width = "content") -> None:
    """The file is built only when it is asked for."""
    name = file_name(session.desk().workspace.name, name)
    st.download_button(label, build, name, key=key, on_click="ignore", icon=":material/download:", width=width)


def depot_download(desk: Desk, key: str, width: _Width = "content") -> None:
    download("Whole depot (Excel)", "depot.xlsx", partial(depot_workbook, desk.depot, desk.settings), key, width)
