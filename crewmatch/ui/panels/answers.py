"""Who has answered, which answers need a look, and the files that go out to people."""

from functools import partial

import streamlit as st

from crewmatch.analysis import lists
from crewmatch.exports.excel import blank_form
from crewmatch.exports.text import grid_csv
from crewmatch.model import words
from crewmatch.model.rules import SIDES
from crewmatch.ui import widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.text import bullets, plain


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


def odd_answers(desk: Desk) -> None:
    if odd := lists.odd_answers(desk.depot):
        title = f"{words.count(len(odd), 'answer needs', 'answers need')} a look"
        with st.expander(title, icon=":material/flag:"):
            st.markdown(bullets([f"{each.name} ({each.side}) {each.reason}." for each in odd]))
            st.caption(
                "One name gives the plan only one way to grant that person a wish, so they are likelier to get it, "
                "or nothing. An x is always obeyed. Ask whether that was meant, and edit the answer under Rankings."
            )


def downloads(desk: Desk) -> None:
    with st.grid(3, min_column_width=240):
        with st.container(border=True, height="stretch", vertical_alignment="distribute"):
            st.markdown(
                "**Collect answers**  \nA form with your people's names as drop-downs. Upload it once it is filled in."
            )
            widgets.download("Blank form (Excel)", "form.xlsx", partial(blank_form, desk.depot), "form")
        with st.container(border=True, height="stretch", vertical_alignment="distribute"):
            st.markdown("**The depot in Excel**  \nEverything but the plans. Upload it to get the depot back.")
            widgets.depot_download(desk, "backup")
        with st.container(border=True, height="stretch"):
            st.markdown("**Edit elsewhere**  \nEach table as a plain grid.")
            for side in SIDES:
                widgets.download(
                    f"{side.capitalize()}s (CSV)", f"{side}s.csv", partial(grid_csv, desk.depot, side), f"csv_{side}"
                )
