"""Starting and stopping the ballot box's server: alone, or on a thread of the dashboard."""

import os
import socket
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import uvicorn

from crewmatch.ballots.app import create_app
from crewmatch.model.errors import InputError
from crewmatch.store import box
from crewmatch.store.box import Site

_MOST_CONNECTIONS = 2_000
_MOST_HEADER_BYTES = 16_384
_SECONDS_TO_FINISH = 5  # for the saves that are under way when it stops

_threads: dict[Path, tuple[uvicorn.Server, threading.Thread]] = {}
_threads_lock = threading.Lock()


def serve(store: Path, site: Site) -> None:
    """Run the ballot box in the foreground until it is interrupted."""
    with _listening(store, site) as listener:
        print(f"The ballot box is listening on {site.address}, port {site.port}. Slips print {site.url}", flush=True)
        _uvicorn_server(store).run([listener])


def start(store: Path, site: Site) -> None:
    """Run the ballot box on a background thread, until `stop` or the end of this process."""
    with _threads_lock, ExitStack() as opened:
        listener, server = opened.enter_context(_listening(store, site)), _uvicorn_server(store)

        def run(held: ExitStack) -> None:
            with held:
                server.run([listener])

        thread = threading.Thread(target=run, args=(opened.pop_all(),), name="ballot box", daemon=True)
        thread.start()
        _threads[store] = server, thread


def stop(store: Path) -> None:
    """Stop the box that this process started for the store, if any, and wait for it to finish."""
    with _threads_lock:
        if store in _threads:
            server, thread = _threads.pop(store)
            server.should_exit = True
            thread.join()


def runs_here(store: Path) -> bool:
    """Whether the store's ballot box is running on a thread of this process."""
    running = _threads.get(store)
    return running is not None and running[1].is_alive()


@contextmanager
def _listening(store: Path, site: Site) -> Iterator[socket.socket]:
    """Open the site's listening socket and hold the box's lock. Raise `InputError` if either is taken."""
    if box.is_running(store):
        raise InputError(f"The ballot box is running already, at {box.last_site(store).url}. Stop that one first.")
    try:
        family = socket.AF_INET6 if ":" in site.address else socket.AF_INET
        listener = socket.create_server((site.address, site.port), family=family, backlog=_MOST_CONNECTIONS)
    except (OSError, TypeError) as error:  # TypeError is for an address that cannot be encoded
        number = getattr(error, "errno", None) or 0
        reason = os.strerror(number) if number > 0 else "no such address"
        raise InputError(
            f"The ballot box cannot listen on {site.address}, port {site.port} ({reason}). Try another port or address."
        ) from None
    with listener, box.running_at(store, site):
        yield listener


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
        limit_concurrency=_MOST_CONNECTIONS,
        h11_max_incomplete_event_size=_MOST_HEADER_BYTES,
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    return uvicorn.Server(config)
