"""Adding, renaming and removing people, and the files that go out to them."""

from functools import partial

import streamlit as st

from crewmatch.exports.excel import blank_form
from crewmatch.exports.text import grid_csv
from crewmatch.model import edits, words
from crewmatch.model.rules import SIDES
from crewmatch.ui import widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.panels.depots import pasted_names
from crewmatch.ui.text import plain


def who_has_answered(desk: Desk) -> None:
    depot = desk.depot
    silent = [name for side in SIDES for name in depot.silent(side)]
    counts = f"{words.count(len(depot.chiefs), 'chief')} and {words.count(len(depot.stewards), 'steward')}"
    if len(silent) == len(depot.chiefs) + len(depot.stewards):
        st.markdown(f"{counts}. Nobody has answered yet.")
    else:
        st.markdown(
            plain(f"{counts}. " + (f"No answer from {words.listing(silent)}." if silent else "Everyone has answered."))
        )


def people(desk: Desk) -> None:
    side = widgets.side_picker("Who", "people_side")
    names, state = desk.depot.people(side), st.session_state

    def add() -> None:
        widgets.edit("adding people", lambda depot: edits.add_people(depot, side, pasted_names(state["added"])))
        state["added"] = state["added"] if desk.failure else ""

    def rename() -> None:
        if old := state[f"renamed_{side}"]:
            widgets.attempt(lambda: desk.rename_person(side, old, state["new_name"]))
            state["new_name"] = state["new_name"] if desk.failure else ""

    def remove() -> None:
        widgets.edit("the removal", lambda depot: edits.remove_people(depot, side, state[f"removed_{side}"]))

    with st.grid(3, min_column_width=240):
        with st.form("add", height="stretch"):
            st.text_area(f"New {side}s, one on each line", key="added", height=120)
            st.form_submit_button("Add", on_click=add)
        with st.form("rename", height="stretch"):
            st.selectbox(f"{side.capitalize()} to rename", names, index=None, key=f"renamed_{side}")
            st.text_input("New name", key="new_name")
            st.form_submit_button("Rename", on_click=rename)
        with st.form("remove", height="stretch"):
            st.multiselect(f"{side.capitalize()}s to remove", names, key=f"removed_{side}", select_all=False)
            st.caption("Their rules go too. For someone who is only away, add an absence on the Rules page.")
            st.form_submit_button("Remove", on_click=remove)


def forms_and_backup(desk: Desk) -> None:
    with st.grid(3, min_column_width=240):
        with st.container(border=True, height="stretch", vertical_alignment="distribute"):
            st.markdown(
                "**Collect answers**  \nA form with your people's names as drop-downs. Upload it once it is filled in."
            )
            widgets.download("Blank form (Excel)", "form.xlsx", partial(blank_form, desk.depot), "form")
        with st.container(border=True, height="stretch", vertical_alignment="distribute"):
            st.markdown(
                "**Back up or move**  \nPeople, preferences, sizes, rules and settings. Upload it to get them back."
            )
            widgets.depot_download(desk, "backup")
        with st.container(border=True, height="stretch"):
            st.markdown("**Edit elsewhere**  \nEach table as a plain grid.")
            for side in SIDES:
                widgets.download(
                    f"{side.capitalize()}s (CSV)", f"{side}s.csv", partial(grid_csv, desk.depot, side), f"csv_{side}"
                )
