"""Working out the ballot box's address and port, and the URL that the slips print for it."""

import ipaddress
from urllib.parse import urlsplit

import ifaddr

from crewmatch.model.errors import InputError
from crewmatch.store.box import Site

_EVERY_ADDRESS = ("0.0.0.0", "::")
_LAST_PORT = 65_535


def local_network() -> list[str]:
    """List this computer's IPv4 addresses on private networks, with Wi-Fi's usual 192.x first.

    They are asked of the system, and of no other host.
    """
    found = {ipaddress.IPv4Address(ip.ip) for each in ifaddr.get_adapters() for ip in each.ips if ip.is_IPv4}
    usable = (each for each in found if each.is_private and not each.is_loopback and not each.is_link_local)
    return [str(each) for each in sorted(usable, key=lambda each: (each.packed[0] != 192, each))]


def site_at(address: str, port: int, url: str | None = None) -> Site:
    """Return the `Site` for an address and port, working out its URL unless one is given. Raises `InputError`."""
    if not 1 <= port <= _LAST_PORT:
        raise InputError(f"A port is a number from 1 to {_LAST_PORT}, not {port}.")
    if url is not None:
        return Site(address, port, _checked_url(url), is_url_given=True)
    host = next(iter(local_network()), None) if address in _EVERY_ADDRESS else address
    if not host:
        raise InputError("This computer's address on the network is not known. Say what the slips print with --url.")
    return Site(address, port, f"http://{f'[{host}]' if ':' in host else host}:{port}")


def site_after(last: Site, address: str, port: int, url: str | None = None) -> Site:
    """Return the `Site` as `site_at` does, but keep the URL that the last one was given, if the box has not moved.

    A proxy that led to this address and port still does.
    """
    keeps_url = url is None and last.is_url_given and (address, port) == (last.address, last.port)
    return last if keeps_url else site_at(address, port, url)


def is_loopback_only(site: Site) -> bool:
    """Whether the site's links work only on the computer that it runs on."""
    host = urlsplit(site.url).hostname or ""
    return host in ("localhost", "::1") or host.startswith("127.")


def is_on_local_network(site: Site) -> bool:
    """Whether the site's URL is a private IP address, which only phones on the same network can reach."""
    try:
        return ipaddress.ip_address(urlsplit(site.url).hostname or "").is_private and not is_loopback_only(site)
    except ValueError:  # a name, which may lead anywhere
        return False


def _checked_url(url: str) -> str:
    """Return a plain http or https URL without its closing slash, or raise `InputError`."""
    try:
        parts = urlsplit(url)
        is_plain = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_plain = False
    if not is_plain or any(mark in "?#@" or mark.isspace() for mark in url):
        raise InputError(f"--url is the address that phones open, such as https://ballots.example.org, not '{url}'.")
    return url.rstrip("/")
