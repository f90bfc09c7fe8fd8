"""Draws the top of the Preferences page: who has answered, answers that need a look, and downloads."""

from functools import partial

import streamlit as st

from crewmatch.analysis import lists
from crewmatch.exports.excel import blank_form
from crewmatch.exports.text import grid_csv
from crewmatch.languages import tr, tr_plural, tr_side
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.rules import SIDES
from crewmatch.ui import widgets
from crewmatch.ui.text import bullets, grid_file_name
from crewmatch.workflow import round_status
from crewmatch.workflow.session import DepotSession


def has_no_rankings(depot: Depot) -> bool:
    """Whether the depot has no answers and no criteria, so that the next step is to ask people."""
    return not any(depot.table(side).has_ranking.any() for side in SIDES)


def show_who_has_answered(session: DepotSession) -> None:
    """Draw one line on how many have an answer, or on ballots that wait to be taken in."""
    depot = session.depot
    answered = sum(int(depot.table(side).answered.sum()) for side in SIDES)
    everyone = len(depot.chiefs + depot.stewards)
    waiting = len(status.new_ballots) if (status := round_status.load_if_possible(session)) else 0
    if waiting:
        news = tr_plural(
            "{count} ballot is waiting to be taken in, under Ballots.",
            "{count} ballots are waiting to be taken in, under Ballots.",
            waiting,
        )
    elif not answered:
        news = tr("There are no answers yet. Type them in, upload a survey, or ask by ballot.")
    elif answered < everyone:
        news = tr(
            "There is an answer from {answered} of the {everyone} people.",
            answered=words.figure(answered),
            everyone=words.figure(everyone),
        )
    else:
        news = tr("All {everyone} people have an answer here.", everyone=words.figure(everyone))
    st.markdown(news, width="stretch")


def show_odd_answers(session: DepotSession) -> None:
    """Offer the answers that name only one person or rule out most, if there are any.

    They are behind a button, because every list that is typed names only one at first, and the table must not jump.
    """
    if odd := lists.odd_answers(session.depot):
        title = tr_plural("{count} answer needs a look", "{count} answers need a look", len(odd))
        with st.popover(title, icon=":material/flag:"), st.container(width=460):
            st.markdown(bullets(odd))
            st.caption(
                tr(
                    "One name gives the plan only one way to grant that person a wish, so they are likelier to get it, "
                    "or nothing. An x is always obeyed. Ask whether that was meant, and edit the answer under Rankings."
                )
            )


def download_menu(session: DepotSession) -> None:
    """Draw the menu of downloads: the blank form, the whole depot, and each side's table."""
    with st.popover(tr("Download"), icon=":material/download:"), st.container(width=300):
        st.caption(tr("To collect answers without phones. It has the names as drop-downs, and uploads once filled in."))
        widgets.download_button(
            tr("Blank form (Excel)"), tr("form.xlsx"), partial(blank_form, session.depot), "form", width="stretch"
        )
        st.caption(tr("Confidential: these show people's choices. Each can be edited and uploaded again."))
        widgets.depot_download_button(session, "backup", width="stretch")
        for side in SIDES:
            grid = partial(grid_csv, session.depot, side)
            label = tr_side(side, "Chiefs (CSV)", "Stewards (CSV)")
            widgets.download_button(label, grid_file_name(side), grid, f"csv_{side}", width="stretch")
