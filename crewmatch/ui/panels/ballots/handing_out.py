"""Draws step 1 of the Ballots tab: starting the ballot box, and the slips and links that lead to it."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from crewmatch.ballots import addresses, server
from crewmatch.exports import forms, slips
from crewmatch.languages import tr
from crewmatch.model import codes
from crewmatch.model.errors import InputError
from crewmatch.model.staffing import Who
from crewmatch.store import box
from crewmatch.store.box import LOOPBACK, Site
from crewmatch.ui import access, widgets
from crewmatch.ui.text import plain
from crewmatch.workflow.round_status import RoundStatus
from crewmatch.workflow.session import DepotSession


def card(status: RoundStatus) -> None:
    """Draw the ballot box's state and controls, and the downloads of slips and links."""
    session, site = status.session, box.last_site(status.session.path)
    is_open = status.round.terms.is_open
    st.markdown(f"**{tr('1. Hand out the slips') if is_open else tr('1. Keep the ballot box on')}**")
    if not is_open:
        st.caption(tr("Staff look up the published teams with the slips that they already have."))
    if box.is_running(session.path):
        _show_running_box(status, site)
    elif access.is_at_the_server():
        _start_box_form(session, site)
    else:
        st.markdown(
            tr(
                "The ballot box is off, so no link works. "
                "Ask whoever looks after the server to run `crewmatch ballots`."
            )
        )
    with st.container(horizontal=True, gap="xsmall"):
        slips_download_button(status, tr("Slips to print"), status.codes, "slips")
        if status.round.terms.way == "phones":
            links = partial(slips.links_csv, session.depot, status.codes, site.url)
            widgets.download_button(tr("Links (CSV)"), tr("links.csv"), links, "links")
        if is_open:
            forms_download_button(status, tr("Paper forms"), status.codes, "forms")
    if status.round.terms.way == "computer":
        warning = tr(
            "Anyone at the computer that runs CrewMatch can open these pages too, and read every answer. "
            "Stay beside it while staff answer, or give them another computer on the network."
        )
        st.caption(f":orange[:material/warning:] {warning}")
    elif addresses.is_loopback_only(site):
        warning = tr(
            "These lead to {address}, which only this computer can open. "
            "For phones, start the box for the local network before you print.",
            address=plain(site.url),
        )
        st.caption(f":orange[:material/warning:] {warning}")


def slips_download_button(status: RoundStatus, label: str, people: Iterable[Who], key: str) -> None:
    """Draw the button that downloads printable slips for these people."""
    session, theirs = status.session, {who: status.codes[who] for who in people}
    site, terms = box.last_site(session.path), status.round.terms
    needs_wifi = addresses.is_on_local_network(site)
    build = partial(slips.slips, session.depot, session.workspace.name, theirs, terms, site.url, needs_wifi)
    widgets.download_button(label, tr("slips.html"), build, key)


def forms_download_button(status: RoundStatus, label: str, people: Iterable[Who], key: str) -> None:
    """Draw the button that downloads printable paper forms for these people."""
    session = status.session
    build = partial(forms.paper_forms, session.depot, session.workspace.name, list(people), status.round.terms)
    widgets.download_button(label, tr("forms.html"), build, key)


def ballot_link(status: RoundStatus, who: Who) -> str:
    """Return the link that opens one person's ballot."""
    return codes.link(box.last_site(status.session.path).url, status.codes[who])


def _show_running_box(status: RoundStatus, site: Site) -> None:
    """Draw where the ballot box is running, with buttons to try it and to stop it."""
    if addresses.is_loopback_only(site):
        state = tr("The ballot box is on, for this computer only.")
    else:
        state = tr("The ballot box is on, at {address}.", address=plain(site.url))
    st.markdown(f":green[:material/sensors:] {state}")
    with st.container(horizontal=True, gap="xsmall"):
        _try_ballot_button(status)
        stop_box_button(status.session)
    if status.round.terms.way == "computer":
        st.caption(tr("Leave the staff's page open. Each person types their code, and presses Done at the end."))
    elif status.round.terms.is_open and status.without_ballot:
        st.caption(plain(tr("Try a ballot opens the real one of {name}.", name=status.without_ballot[-1][1])))
    if server.runs_here(status.session.path):
        st.caption(
            tr("The box runs only while CrewMatch does, so leave this computer on. It comes back after a restart.")
        )


def stop_box_button(session: DepotSession) -> None:
    """Draw the button that stops the ballot box, if this visitor can stop it."""
    if access.is_at_the_server() and server.runs_here(session.path):
        st.button(tr("Stop the box"), on_click=widgets.attempt, args=(_stop_box, session))


def _try_ballot_button(status: RoundStatus) -> None:
    """Draw a link with which the manager sees what staff see. It is never one that would replace a ballot."""
    button = partial(st.link_button, icon=":material/open_in_new:")
    if status.round.terms.way == "computer":
        # A link with a code would stay in this browser's history, for the next person to find.
        button(tr("Open the staff's page"), box.last_site(status.session.path).url)
    elif not status.round.terms.is_open:
        button(tr("See what staff see"), ballot_link(status, list(status.codes)[-1]))
    elif status.without_ballot:
        button(
            tr("Try a ballot"),
            ballot_link(status, status.without_ballot[-1]),
            help=tr("What you save can be discarded under One person."),
        )


def _start_box_form(session: DepotSession, last: Site) -> None:
    """Draw the choice of address and port, and the button that starts the ballot box."""
    choices = [LOOPBACK, *addresses.local_network()]
    st.markdown(tr("The ballot box is off, so no link works."))
    st.radio(
        tr("Who can reach it"),
        choices,
        choices.index(last.address) if last.address in choices else 0,
        format_func=lambda address: (
            tr("This computer only") if address == LOOPBACK else tr("The local network ({address})", address=address)
        ),
        key="box_address",
        label_visibility="collapsed",
    )
    if last.address not in choices:
        st.warning(
            plain(
                tr(
                    "It last ran at {address}. Slips that were printed then work only at that address.",
                    address=last.url,
                )
            )
        )
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            tr("Start the ballot box"), type="primary", on_click=widgets.attempt, args=(_start_box, session, last)
        )
        with st.popover(tr("Port"), type="tertiary"):
            st.number_input(tr("Change it only if it is taken"), 1024, 65_535, max(last.port, 1024), key="box_port")


def _start_box(session: DepotSession, last: Site) -> None:
    """Start the ballot box at the address and port that the form shows."""
    session.require_latest()
    _check_is_at_the_server()
    address, port = st.session_state["box_address"], st.session_state["box_port"]
    is_as_before = (address, port) == (last.address, last.port)  # and so behind the same proxy, if there was one
    server.start(session.path, last if is_as_before else addresses.site_at(address, port))


def _stop_box(session: DepotSession) -> None:
    session.require_latest()
    _check_is_at_the_server()
    server.stop(session.path)


def _check_is_at_the_server() -> None:
    if not access.is_at_the_server():
        raise InputError(tr("The ballot box can be started and stopped only at the server's own computer."))
