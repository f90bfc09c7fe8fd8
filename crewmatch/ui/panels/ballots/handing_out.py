"""The ballot box, and the slips and links that lead to it."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from crewmatch.ballots import addresses, server
from crewmatch.exports import slips
from crewmatch.model import codes
from crewmatch.model.errors import InputError
from crewmatch.model.staffing import Who
from crewmatch.store import box
from crewmatch.store.box import LOOPBACK, Site
from crewmatch.ui import session, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.panels.ballots import office
from crewmatch.ui.panels.ballots.office import Poll
from crewmatch.ui.text import plain


def card(poll: Poll) -> None:
    desk, site = poll.desk, box.last_site(poll.desk.path)
    st.markdown("**1. Hand out the slips**")
    if box.is_running(desk.path):
        _running(poll, site)
    elif session.is_at_the_server():
        _starting(desk, site)
    else:
        st.markdown(
            "The ballot box is off, so no link works. Ask whoever looks after the server to run `crewmatch ballots`."
        )
    with st.container(horizontal=True, gap="xsmall"):
        slips_download(poll, "Slips to print", poll.codes, "slips")
        widgets.download(
            "Links (CSV)", "links.csv", partial(slips.links_csv, desk.depot, poll.codes, site.url), "links"
        )
    if addresses.is_out_of_reach(site):
        st.caption(
            f":orange[:material/warning:] These lead to {plain(site.url)}, which only this computer can open. "
            "For phones, start the box for the local network before you print."
        )


def slips_download(poll: Poll, label: str, people: Iterable[Who], key: str) -> None:
    desk, theirs = poll.desk, {who: poll.codes[who] for who in people}
    site, terms = box.last_site(desk.path), poll.round.terms
    needs_wifi = addresses.is_on_local_network(site)
    build = partial(slips.slips, desk.depot, desk.workspace.name, theirs, terms, site.url, needs_wifi)
    widgets.download(label, "slips.html", build, key)


def link(poll: Poll, who: Who) -> str:
    return codes.link(box.last_site(poll.desk.path).url, poll.codes[who])


def _running(poll: Poll, site: Site) -> None:
    reach = "for this computer only" if addresses.is_out_of_reach(site) else f"at {plain(site.url)}"
    st.markdown(f":green[:material/sensors:] The ballot box is on, {reach}.")
    with st.container(horizontal=True, gap="xsmall"):
        _trial(poll)
        if session.is_at_the_server() and server.runs_here(poll.desk.path):
            st.button("Stop the box", on_click=office.attempt, args=(poll.desk, _stop, poll.desk))
    if poll.round.terms.is_open and poll.silent:
        st.caption(plain(f"Try a ballot opens the real one of {poll.silent[-1][1]}."))
    if server.runs_here(poll.desk.path):
        st.caption("The box stops when CrewMatch does, so leave this computer on.")


def _trial(poll: Poll) -> None:
    """Never a link on which a save would replace someone's ballot."""
    button = partial(st.link_button, icon=":material/open_in_new:")
    if not poll.round.terms.is_open:
        button("See what staff see", link(poll, list(poll.codes)[-1]))
    elif poll.silent:
        button("Try a ballot", link(poll, poll.silent[-1]), help="What you save can be discarded under One person.")


def _starting(desk: Desk, last: Site) -> None:
    choices = [LOOPBACK, *addresses.local_network()]
    st.markdown("The ballot box is off, so no link works.")
    st.radio(
        "Who can reach it",
        choices,
        choices.index(last.address) if last.address in choices else 0,
        format_func=lambda address: "This computer only" if address == LOOPBACK else f"The local network ({address})",
        key="box_address",
        label_visibility="collapsed",
    )
    if last.address not in choices:
        st.warning(plain(f"It last ran at {last.url}. Slips that were printed then work only at that address."))
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Start the ballot box", type="primary", on_click=office.attempt, args=(desk, _start, desk, last))
        with st.popover("Port", type="tertiary"):
            st.number_input("Change it only if it is taken", 1024, 65_535, max(last.port, 1024), key="box_port")


def _start(desk: Desk, last: Site) -> None:
    _check_is_at_the_server()
    address, port = st.session_state["box_address"], st.session_state["box_port"]
    is_as_before = (address, port) == (last.address, last.port)  # and so behind the same proxy, if there was one
    server.start(desk.path, last if is_as_before else addresses.site_at(address, port))


def _stop(desk: Desk) -> None:
    _check_is_at_the_server()
    server.stop(desk.path)


def _check_is_at_the_server() -> None:
    if not session.is_at_the_server():
        raise InputError("The ballot box can be started and stopped only at the server's own computer.")
