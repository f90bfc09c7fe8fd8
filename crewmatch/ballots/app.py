"""The ballot box's web routes: the front page, opening a ballot and saving one.

A code only ever arrives in the body of a POST, which no log or cache keeps.
"""

import json
import logging
import mimetypes
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeGuard

from anyio import fail_after, sleep
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from crewmatch import languages
from crewmatch.ballots import views
from crewmatch.ballots.checking import RefusedError, checked_ballot
from crewmatch.ballots.wrong_codes import WrongCodes
from crewmatch.languages import LazyText, tr_lazy
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model.codes import read_code
from crewmatch.store import voters
from crewmatch.store.connection import StoreError
from crewmatch.store.voters import Voter

MOST_BYTES = 4096  # the longest list that the terms allow, with as many never marks, takes about 2,300
_MOST_SECONDS_TO_SEND = 20
_GUESS_DELAY_SECONDS = 1
_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'"
_HEADERS = {
    "Content-Security-Policy": f"{_POLICY}; form-action 'none'; base-uri 'none'; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}
_FAULT = tr_lazy("The ballot box has a fault. Try again later, and tell your manager.")
_TOO_MANY_CODES = tr_lazy("Too many wrong codes. Check yours against your slip, and try again.")
_UNKNOWN_CODE = tr_lazy("That code is not known. Check your slip, or ask your manager for a new one.")


@dataclass(frozen=True)
class _Posted:
    """The body of a POST: a code as it was typed, and the ids of those whom the person names."""

    code: str
    choices: list[str]
    never: list[str]
    colleagues: list[str] | None = None  # None if the page did not ask


_Action = Callable[[Path, str, _Posted], Voter | None]


def create_app(store: Path) -> ASGIApp:
    """Build the ballot box's ASGI app over the store at this path."""
    mimetypes.add_type("text/javascript", ".js")  # Windows may say text/plain, which browsers refuse to run
    wrong_codes, store_lock = WrongCodes(), threading.Lock()

    def run_alone(action: _Action, code: str, posted: _Posted) -> str | None:
        """Run an action while no other request uses the store. Return the voter's page, or None for a wrong code."""
        # SQLite lets the newest waiter in as readily as the oldest, so in a crowd someone could time out.
        with store_lock:
            voter = action(store, code, posted)
        return views.voter_page(voter) if voter else None

    async def answer_post(action: _Action, request: Request) -> Response:
        """Answer a POST with the voter's page, or with why the code or the list was refused."""
        posted = await _read_post(request, needs_list=action is _save)
        address = request.client.host if request.client else ""
        # Held before the code is looked up, or the speed of the answer would tell. A right code still gets in.
        if is_guessing := wrong_codes.are_too_many(address):
            await sleep(_GUESS_DELAY_SECONDS)
        try:
            code = read_code(posted.code)
            page = await run_in_threadpool(run_alone, action, code, posted) if code else None
        except RefusedError as refusal:
            return PlainTextResponse(str(refusal), 422)
        except StoreError as error:
            logging.getLogger(__name__).error("The ballot box cannot use the saved depots: %s", error)
            return _refusal(request, _FAULT, 503)
        if page:
            return HTMLResponse(page)
        wrong_codes.record(address)
        return _refusal(request, _TOO_MANY_CODES, 429) if is_guessing else _refusal(request, _UNKNOWN_CODE, 404)

    routes = [
        Route("/", _front_page),
        Route("/open", partial(answer_post, _open), methods=["POST"]),
        Route("/save", partial(answer_post, _save), methods=["POST"]),
        Mount("/static", StaticFiles(directory=Path(__file__).with_name("static"))),
    ]
    return _with_security_headers(Starlette(routes=routes))


async def _front_page(request: Request) -> Response:
    return HTMLResponse(views.front_page(_visitors_language(request)))


def _open(store: Path, code: str, _: _Posted) -> Voter | None:
    """Find the voter whose code this is."""
    return voters.find(store, code)


def _save(store: Path, code: str, posted: _Posted) -> Voter | None:
    """Check and save the posted list as the ballot of the voter whose code this is."""
    return voters.cast(
        store, code, lambda voter: checked_ballot(voter, posted.choices, posted.never, posted.colleagues)
    )


def _refusal(request: Request, message: LazyText, status: int) -> Response:
    """Refuse a request in the browser's language, as the visitor's round is not known."""
    with writing_for(Audience(_visitors_language(request))):
        return PlainTextResponse(str(message), status)


def _visitors_language(request: Request) -> str:
    return languages.preferred(request.headers.get("accept-language", ""))


async def _read_post(request: Request, needs_list: bool) -> _Posted:
    """Parse a POST's JSON body. Raise an HTTP error if it is too long, too slow or of the wrong shape."""
    body = b""
    try:
        with fail_after(_MOST_SECONDS_TO_SEND):
            async for piece in request.stream():
                if len(body := body + piece) > MOST_BYTES:
                    raise HTTPException(413, headers={"Connection": "close"})
        posted = json.loads(body)
    except (TimeoutError, ClientDisconnect, ValueError, RecursionError):
        raise HTTPException(400) from None
    match posted:
        case {"code": str(code), **rest} if not rest and not needs_list:
            return _Posted(code, [], [])
        case {"code": str(code), "choices": list(choices), "never": list(never), **rest}:
            colleagues = rest.get("colleagues")
            if _are_ids(choices + never) and (colleagues is None or _are_ids(colleagues)):
                return _Posted(code, choices, never, colleagues)
    raise HTTPException(400)


def _are_ids(posted: object) -> TypeGuard[list[str]]:
    return isinstance(posted, list) and all(isinstance(each, str) for each in posted)


def _with_security_headers(app: ASGIApp) -> ASGIApp:
    """Wrap an app so that every response, errors included, has the security and no-cache headers."""

    async def app_with_headers(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        await app(scope, receive, send_with_headers)

    return app_with_headers
