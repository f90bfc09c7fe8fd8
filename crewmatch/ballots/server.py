"""Starting and stopping the ballot box's server: alone, or on a thread of the dashboard."""

import errno
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import uvicorn

from crewmatch.ballots.app import create_app
from crewmatch.languages import tr
from crewmatch.model.errors import InputError
from crewmatch.store import box
from crewmatch.store.box import Site
from crewmatch.store.connection import StoreError

_MOST_CONNECTIONS = 2_000
# Each connection is an open file. These are kept back for the store, on each worker thread, and for the dashboard.
_SPARE_FILES = 500
_MOST_HEADER_BYTES = 16_384
_SECONDS_TO_FINISH = 5  # for the saves that are under way when it stops

_threads: dict[Path, tuple[uvicorn.Server, threading.Thread]] = {}
_threads_lock = threading.Lock()
# The stores whose box this process has tried to bring back.
_resumed: set[Path] = set()


def serve(store: Path, site: Site, as_service: bool = False) -> None:
    """Run the ballot box in the foreground until it is interrupted.

    If it ends in any other way, the dashboard's next start brings it back. A service is left to whatever runs it.
    """
    with _listening(store, site) as listener:
        box.set_left_on(store, not as_service)
        try:
            print(
                f"The ballot box is listening on {site.address}, port {site.port}. Slips print {site.url}", flush=True
            )
            _uvicorn_server(store).run([listener])
        except KeyboardInterrupt:
            box.set_left_on(store, False)
            raise


def start(store: Path, site: Site) -> None:
    """Run the ballot box on a background thread until `stop`. If this process ends first, `resume` brings it back."""
    with _threads_lock, ExitStack() as opened:
        listener, server = opened.enter_context(_listening(store, site)), _uvicorn_server(store)
        box.set_left_on(store, True)

        def run(held: ExitStack) -> None:
            with held:
                server.run([listener])

        thread = threading.Thread(target=run, args=(opened.pop_all(),), name="ballot box", daemon=True)
        thread.start()
        _threads[store] = server, thread


def resume(store: Path) -> None:
    """Start the box as it last ran, if it was left on and is not running. Each process tries this once.

    A failure is only printed, as the dashboard must still start. Its pages then say that the box is off.
    """
    if store in _resumed:
        return
    _resumed.add(store)
    if box.was_left_on(store) and not box.is_running(store):
        site = box.last_site(store)
        try:
            start(store, site)
        except (InputError, StoreError) as error:
            print(error, file=sys.stderr, flush=True)
        else:
            print(f"The ballot box is on again, as it was left. Slips print {site.url}", flush=True)


def stop(store: Path) -> None:
    """Stop the box that this process started for the store, if any, and wait for it to finish. It stays off."""
    with _threads_lock:
        if store in _threads:
            server, thread = _threads.pop(store)
            server.should_exit = True
            thread.join()
            box.set_left_on(store, False)


def runs_here(store: Path) -> bool:
    """Whether the store's ballot box is running on a thread of this process."""
    running = _threads.get(store)
    return running is not None and running[1].is_alive()


@contextmanager
def _listening(store: Path, site: Site) -> Iterator[socket.socket]:
    """Open the site's listening socket and hold the box's lock. Raise `InputError` if either is taken."""
    if box.is_running(store):
        raise InputError(
            tr(
                "The ballot box is running already, at {address}. Stop that one first.",
                address=box.last_site(store).url,
            )
        )
    try:
        family = socket.AF_INET6 if ":" in site.address else socket.AF_INET
        listener = socket.create_server((site.address, site.port), family=family, backlog=_MOST_CONNECTIONS)
    except (OSError, TypeError) as error:  # TypeError is for an address that cannot be encoded
        raise InputError(_why_not_listening(site, getattr(error, "errno", None))) from None
    with listener, box.running_at(store, site):
        yield listener


def _why_not_listening(site: Site, error_number: int | None) -> str:
    """Return the message for a socket that could not be opened. `os.strerror` has no words for Windows' numbers."""
    match error_number:
        case errno.EADDRINUSE:
            return tr(
                "The ballot box cannot use port {port}, as another program has it. Try another port.", port=site.port
            )
        case errno.EACCES:
            return tr(
                "The ballot box cannot use port {port}, as this computer reserves it. Try another port.", port=site.port
            )
        case errno.EADDRNOTAVAIL:
            return tr(
                "The ballot box cannot listen on {address}, as this computer does not have that address now. "
                "Check its network connection, or try another address.",
                address=site.address,
            )
    return tr(
        "The ballot box cannot listen on {address}, port {port}. Try another port or address.",
        address=site.address,
        port=site.port,
    )


def _make_room_for_connections() -> int:
    """Raise this process's limit on open files as far as the box needs and may. Return how many connections fit."""
    if sys.platform == "win32":  # where sockets do not count as open files
        return _MOST_CONNECTIONS
    import resource

    needed = _MOST_CONNECTIONS + _SPARE_FILES
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed, ceiling = (needed if limit == resource.RLIM_INFINITY else min(limit, needed) for limit in limits)
    if allowed < ceiling:
        with suppress(OSError, ValueError):  # the system has a lower ceiling of its own
            resource.setrlimit(resource.RLIMIT_NOFILE, (ceiling, limits[1]))
            allowed = ceiling
    return max(allowed - _SPARE_FILES, allowed // 2)


def _uvicorn_server(store: Path) -> uvicorn.Server:
    """Configure a server for the box, with limits on connections and no access log."""
    config = uvicorn.Config(
        create_app(store),
        loop="asyncio",
        http="h11",
        ws="none",
        lifespan="off",
        log_config=None,  # the dashboard's own server shares these loggers
        access_log=False,
        server_header=False,
        limit_concurrency=_make_room_for_connections(),
        h11_max_incomplete_event_size=_MOST_HEADER_BYTES,
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    return uvicorn.Server(config)
