"""Widgets and callback helpers that several pages use."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple, TypeVar

import pandas as pd
import streamlit as st

from crewmatch.charts.style import CONFIG, Figure
from crewmatch.exports.excel import depot_workbook
from crewmatch.languages import pinyin, tr, tr_side
from crewmatch.languages.audience import for_same_audience
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.staffing import Who
from crewmatch.solvers.control import Control
from crewmatch.store.connection import StoreError
from crewmatch.ui import opening
from crewmatch.ui.text import file_name
from crewmatch.workflow import jobs
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession

_Item = TypeVar("_Item")
_Width = Literal["content", "stretch"]


class Tab(NamedTuple):
    """One tab of a page. Code refers to it by its id, so that its label can be reworded or translated."""

    id: str
    label: str
    draw: Callable[[], None]


def attempt(action: Callable[..., object], *arguments: object) -> None:
    """Run a widget's callback, and show bad input or a store error as a message at the top of the page."""
    opening.current_session().messages.clear_failure()
    try:
        action(*arguments)
    except InputError as error:
        opening.current_session().messages.fail(error)
    except StoreError as error:
        opening.current_session().messages.fail(InputError(str(error)))


def edit_depot(what: str, change: Callable[[Depot], Depot]) -> None:
    """Apply `change` to the latest depot as an edit that can be undone, showing any bad input as a message.

    `what` is a whole translated label for the Undo button, such as "new rule".
    """
    session = opening.current_session()
    attempt(lambda: session.edit(change(session.depot), what))


def bind_value(key: str, value: object, save: Callable[[Any], object]) -> dict[str, Any]:
    """Return the arguments that make a widget show `value` and pass each change to `save`.

    The value is set again on every run, so the widget cannot drift from the depot.
    """
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: attempt(lambda: save(st.session_state[key]))}


def compute_button(
    label: str,
    title: str,
    result: ResultKey[_Item],
    work: Callable[[Control], _Item],
    disabled: bool = False,
    **look: Any,
) -> None:
    """Draw a button that starts `work` as a job with this title, and is off while the depot has one running."""
    session = opening.current_session()
    disabled = disabled or jobs.running(session) is not None
    st.button(label, on_click=partial(jobs.compute, session, result, title, work), disabled=disabled, **look)


def rename_form(label: str, name: str, subject: str, save: Callable[[str], object]) -> None:
    """Draw a text box with a Rename button, which passes the new name to `save`.

    It is a form, because a bound widget in a closed popover misses updates and later sends back its old value.
    """
    key = f"rename_{subject}_{name}"
    with st.form(f"{key}_form", border=False):
        st.text_input(label, name, max_chars=80, key=key)
        st.form_submit_button(tr("Rename"), on_click=attempt, args=(lambda: save(tidy(st.session_state[key]) or name),))


def page_button(page: str, label: str, primary: bool = False, tab: str = "") -> None:
    """Draw a button that goes to another page, and to the tab with that id if one is given."""
    if st.button(label, type="primary" if primary else "secondary", key=f"go_{page}_{tab}"):
        switch_page(page, tab)


def switch_page(page: str, tab: str = "") -> None:
    """Go to another page now, keeping the open depot in the URL."""
    if tab:
        open_tab(page, tab)
    st.switch_page(f"pages/{page}.py", query_params=opening.query_params())


def open_tab(page: str, tab_id: str) -> None:
    """Make this the open tab when the page is next drawn."""
    st.session_state[f"{page}_wanted"] = tab_id


def tabs(page: str, *contents: Tab) -> None:
    """Draw a page's tabs. Only the open one runs, and it is still open on coming back to the page."""
    key, last_open = f"{page}_tab", f"{page}_last"
    labels = {each.id: each.label for each in contents}
    wanted = st.session_state.pop(f"{page}_wanted", None)
    if not wanted and key not in st.session_state:
        wanted = st.session_state.get(last_open)
    if wanted:
        st.session_state[key] = labels[wanted]  # Streamlit knows a tab only by its label
    for container, each in zip(st.tabs(list(labels.values()), key=key, on_change="rerun"), contents, strict=True):
        if container.open:
            st.session_state[last_open] = each.id
            with container:
                each.draw()


def draw_repeatedly(draw: Callable[[], None], seconds: float | None) -> None:
    """Call `draw` now, and again at intervals of `seconds` unless that is None. Call it outside every `with`.

    When a click comes just as a fragment's run ends, Streamlit draws the whole page inside whatever holds the fragment,
    and the browser then goes blank.
    """
    st.fragment(draw, run_every=seconds)()


def title_with_undo(session: DepotSession, title: str) -> None:
    """Draw the page's title with the Undo button beside it."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(title, anchor=False)
        last = tr("Undo: {change}", change=session.last_edit) if session.last_edit else tr("Nothing to undo")
        st.button(
            tr("Undo"),
            icon=":material/undo:",
            on_click=session.undo,
            disabled=not session.last_edit,
            help=last,
            key="undo",
        )


def side_picker(label: str, key: str, label_visibility: Literal["visible", "collapsed"] = "visible") -> Side:
    """Draw a Chiefs or Stewards switch, and return the side that is picked."""
    side: Side = st.segmented_control(
        label,
        SIDES,
        default="chief",
        required=True,
        format_func=lambda side: tr_side(side, "Chiefs", "Stewards"),
        label_visibility=label_visibility,
        key=key,
        persist_state="session",
    )
    return side


def name_label(name: str, side: Side | None = None) -> str:
    """Return a name as a picker's option, with its side if one is given, and then its pinyin if it is Chinese.

    Pickers match typed letters in order and favour those that start a word, so spaced syllables let initials work too.
    """
    label = tr_side(side, "{name} (chief)", "{name} (steward)", name=name) if side else name
    return " ".join([label, *pinyin.syllables(name)])


def person_label(who: Who) -> str:
    """Return someone's name with their side, for a picker that offers both sides."""
    side, name = who
    return name_label(name, side)


def paginate(items: Sequence[_Item], size: int, key: str) -> Sequence[_Item]:
    """Draw page buttons for a long list, and return the items on the page that is picked."""
    if len(items) <= size:
        return items
    pages = -(-len(items) // size)
    with st.container(horizontal=True, vertical_alignment="center"):
        start = (st.pagination(pages, key=f"{key}_{pages}") - 1) * size
        st.caption(
            tr(
                "{first} to {last} of {total}",
                first=words.figure(start + 1),
                last=words.figure(min(start + size, len(items))),
                total=words.figure(len(items)),
            )
        )
    return items[start : start + size]


def turn_to_item(item: int, count: int, size: int, key: str) -> None:
    """Make the next `paginate` with this key show the page that holds this item."""
    st.session_state[f"{key}_{-(-count // size)}"] = item // size + 1


def chart(figure: Figure, key: str, alt: str) -> None:
    """Draw a Plotly figure with our toolbar and its alternative text."""
    st.plotly_chart(figure, key=key, config=CONFIG, alt=alt)


def table(rows: Sequence[Sequence[object]], columns: Sequence[str], alt: str, **options: Any) -> None:
    """Draw rows of cells under `columns` as a read-only table, which `alt` describes to a screen reader.

    Data frames, unlike `st.table`, never read their cells as Markdown.
    """
    st.dataframe(pd.DataFrame(list(rows), columns=list(columns)), hide_index=True, alt=alt, **options)


def download_button(label: str, name: str, build: Callable[[], bytes], key: str, width: _Width = "content") -> None:
    """Draw a button that downloads a file named after the depot. The file is built only on a click."""
    name = file_name(opening.current_session().workspace.name, name)
    st.download_button(
        label, for_same_audience(build), name, key=key, on_click="ignore", icon=":material/download:", width=width
    )


def depot_download_button(session: DepotSession, key: str, width: _Width = "content") -> None:
    """Draw the button that downloads the whole depot as a workbook."""
    download_button(
        tr("Whole depot (Excel)"),
        tr("depot.xlsx"),
        partial(depot_workbook, session.depot, session.settings),
        key,
        width,
    )
