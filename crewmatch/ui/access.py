"""Decides which saved depots a visitor may see: all at the server's computer, elsewhere those they have links to."""

import ipaddress
from collections.abc import Mapping
from urllib.parse import urlsplit

import streamlit as st


def known_depot_ids() -> set[str]:
    """Return the live set of depots that this visitor has deleted or restored, or whose dead link they followed."""
    known: set[str] = st.session_state.setdefault("known_depot_ids", set())
    return known


def is_at_the_server() -> bool:
    """Whether the visitor sits at the server's own computer.

    Only then may they list every depot, or start and stop the ballot box.
    """
    return is_local(st.get_option("server.address"), st.context.url, st.context.headers.to_dict())


def is_local(address: str | None, url: str | None, headers: Mapping[str, str]) -> bool:
    """Whether the server listens only on loopback, and this visitor came straight to localhost."""
    headers = {name.lower(): value for name, value in headers.items()}
    if any(name.startswith(("x-forwarded", "forwarded", "x-real-ip", "via")) for name in headers):
        return False
    # A proxy may rewrite Host without saying so, but the browser still reports where it really is.
    reported = [
        url or "",
        *([f"//{headers['host']}"] if "host" in headers else []),
        *filter(None, [headers.get("origin")]),
    ]
    try:
        hosts = [address, *(urlsplit(each).hostname for each in reported)]
        return all(host == "localhost" or ipaddress.ip_address(host or "").is_loopback for host in hosts)
    except ValueError:
        return False
