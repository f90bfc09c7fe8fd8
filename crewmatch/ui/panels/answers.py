"""Draws the top of the Preferences page: who has answered, answers that need a look, and downloads."""

from functools import partial

import streamlit as st

from crewmatch.analysis import lists
from crewmatch.exports.excel import blank_form
from crewmatch.exports.text import grid_csv
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.rules import SIDES
from crewmatch.ui import widgets
from crewmatch.ui.text import bullets, plain
from crewmatch.workflow import round_status
from crewmatch.workflow.session import DepotSession


def has_no_rankings(depot: Depot) -> bool:
    """Whether the depot has no answers and no criteria, so that the next step is to ask people."""
    return not any(depot.table(side).has_ranking.any() for side in SIDES)


def show_who_has_answered(session: DepotSession) -> None:
    """Draw one line on how many have an answer, or on ballots that wait to be taken in."""
    depot = session.depot
    silent, everyone = [name for side in SIDES for name in depot.silent(side)], len(depot.chiefs + depot.stewards)
    if (status := round_status.load_if_possible(session)) and status.new_ballots:
        news = (
            f"{words.count(len(status.new_ballots), 'ballot is', 'ballots are')} waiting to be taken in, under Ballots."
        )
    elif len(silent) == everyone:
        news = "There are no answers here yet. Ask by ballot, upload a survey, or set criteria."
    elif silent:
        news = f"{everyone - len(silent):,} of {everyone:,} have an answer here. None from {words.listing(silent, 4)}."
    else:
        news = f"All {everyone:,} people have an answer here."
    st.markdown(plain(news), width="stretch")


def show_odd_answers(session: DepotSession) -> None:
    """List answers that name only one person or rule out most, if there are any."""
    if odd := lists.odd_answers(session.depot):
        title = f"{words.count(len(odd), 'answer needs', 'answers need')} a look"
        with st.expander(title, icon=":material/flag:"):
            st.markdown(bullets([f"{each.name} ({each.side}) {each.reason}." for each in odd]))
            st.caption(
                "One name gives the plan only one way to grant that person a wish, so they are likelier to get it, "
                "or nothing. An x is always obeyed. Ask whether that was meant, and edit the answer under Rankings."
            )


def download_menu(session: DepotSession) -> None:
    """Draw the menu of downloads: the blank form, the whole depot, and each side's table."""
    with st.popover("Download", icon=":material/download:"), st.container(width=300):
        st.caption("To collect answers without phones. It has the names as drop-downs, and uploads once filled in.")
        widgets.download_button(
            "Blank form (Excel)", "form.xlsx", partial(blank_form, session.depot), "form", width="stretch"
        )
        st.caption("Confidential: these show people's choices. Each can be edited and uploaded again.")
        widgets.depot_download_button(session, "backup", width="stretch")
        for side in SIDES:
            grid = partial(grid_csv, session.depot, side)
            widgets.download_button(f"{side.capitalize()}s (CSV)", f"{side}s.csv", grid, f"csv_{side}", width="stretch")
