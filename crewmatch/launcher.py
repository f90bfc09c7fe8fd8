"""Starting the dashboard, from a checkout or from an installed wheel."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from starlette.types import ASGIApp, Message, Receive, Scope, Send

_PACKAGE = Path(__file__).resolve().parent
_EVERY_ADDRESS = ("0.0.0.0", "::")


def dashboard_folder() -> Path:
    """Return the folder that has app.py and pages/.

    A checkout wins, as the copy in an editable install goes stale.
    """
    checkout = _PACKAGE.parent
    is_checkout = (checkout / "pyproject.toml").exists() and (checkout / "app.py").exists()
    return checkout if is_checkout else _PACKAGE / "_dashboard"


def start(port: int | None, address: str | None, hosts: list[str], browser: bool) -> None:
    """Run the dashboard's Streamlit server until it is stopped. `hosts` are further names that visitors may use."""
    from streamlit.web import cli

    _stay_offline()
    _forbid_referrers()
    options = _server_options(port, address, hosts) + ([] if browser else ["--server.headless=true"])
    cli.main(["run", str(dashboard_folder() / "app.py"), *options], prog_name="streamlit")


def _server_options(port: int | None, address: str | None, hosts: list[str]) -> list[str]:
    """Return Streamlit's flags for a port, an address and the allowed hosts. Warn if visitors would be shut out."""
    options = [f"--server.port={port}"] if port else []
    options += [f"--server.address={address}"] if address else []
    if address in _EVERY_ADDRESS and not hosts:
        print(
            f"With --address {address}, other computers get a blank page until you add --allow-host with the name "
            "or address that they type.",
            file=sys.stderr,
        )
    names = [*hosts, *([address] if address and address not in _EVERY_ADDRESS else [])]
    if names:
        options += [f"--server.allowedHosts={name}" for name in ["localhost", "127.0.0.1", *names]]
        # Behind a proxy that rewrites Host, a visitor's page is known only by its origin.
        options += [f"--server.corsAllowedOrigins=http://{f'[{name}]' if ':' in name else name}" for name in names]
    return options


def _stay_offline() -> None:
    """Patch Streamlit so that it never asks an outside service for this machine's address.

    It would whenever a page comes from an unknown origin, and has no setting to stop that. With no address found, it
    refuses the page.
    """
    from streamlit import net_util

    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def _forbid_referrers() -> None:
    """Patch Streamlit so that it tells browsers to send no Referer header. It has no setting for that.

    A page's address has the depot's key, which would go with each request for a script into a proxy's log.
    """
    from starlette.middleware import Middleware
    from streamlit.web.server.starlette import starlette_app

    streamlits_own = starlette_app.create_streamlit_middleware
    starlette_app.create_streamlit_middleware = lambda: [Middleware(_with_referrer_policy), *streamlits_own()]


def _with_referrer_policy(app: "ASGIApp") -> "ASGIApp":
    """Wrap a web app so that each of its responses has the header `Referrer-Policy: no-referrer`."""

    async def wrapped(scope: "Scope", receive: "Receive", send: "Send") -> None:
        async def send_with_policy(message: "Message") -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), (b"referrer-policy", b"no-referrer")]
            await send(message)

        await app(scope, receive, send_with_policy)

    return wrapped
