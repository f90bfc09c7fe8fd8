"""The ballot box's routes. A code only ever arrives in the body of a POST, which no log or cache keeps."""

import json
import logging
import mimetypes
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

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
from crewmatch.ballots.guesses import Guesses
from crewmatch.model.codes import read_code
from crewmatch.store import voters
from crewmatch.store.connection import StoreError
from crewmatch.store.voters import Voter

MOST_BYTES = 4096  # the longest list that the terms allow, with as many never marks, takes about 2,300
_MOST_SECONDS_TO_SEND = 20
_SECONDS_HELD = 1
_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'"
_HEADERS = {
    "Content-Security-Policy": f"{_POLICY}; form-action 'none'; base-uri 'none'; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}


@dataclass(frozen=True)
class _Sent:
    code: str
    choices: list[str]
    never: list[str]


_Action = Callable[[Path, str, _Sent], Voter | None]


def create_app(store: Path) -> ASGIApp:
    mimetypes.add_type("text/javascript", ".js")  # Windows may say text/plain, which browsers refuse to run
    guesses, turn = Guesses(), threading.Lock()

    def in_turn(action: _Action, code: str, sent: _Sent) -> str | None:
        # SQLite lets the newest waiter in as readily as the oldest, so in a crowd someone could time out.
        with turn:
            voter = action(store, code, sent)
        return views.own_page(voter) if voter else None

    async def with_code(action: _Action, request: Request) -> Response:
        sent = await _read(request, needs_list=action is _save)
        address = request.client.host if request.client else ""
        _ = languages.translations(_visitors_language(request)).gettext
        # Held before the code is looked up, or the speed of the answer would tell. A right code still gets in.
        if is_guessing := guesses.are_too_many(address):
            await sleep(_SECONDS_HELD)
        try:
            code = read_code(sent.code)
            page = await run_in_threadpool(in_turn, action, code, sent) if code else None
        except RefusedError as refusal:
            return PlainTextResponse(str(refusal), 422)
        except StoreError as error:
            logging.getLogger(__name__).error("The ballot box cannot use the saved depots: %s", error)
            return PlainTextResponse(_("The ballot box has a fault. Try again later, and tell your manager."), 503)
        if page:
            return HTMLResponse(page)
        guesses.note_wrong(address)
        if is_guessing:
            return PlainTextResponse(_("Too many wrong codes. Check yours against your slip, and try again."), 429)
        return PlainTextResponse(_("That code is not known. Check your slip, or ask your manager for a new one."), 404)

    routes = [
        Route("/", _front_page),
        Route("/open", partial(with_code, _open), methods=["POST"]),
        Route("/save", partial(with_code, _save), methods=["POST"]),
        Mount("/static", StaticFiles(directory=Path(__file__).with_name("static"))),
    ]
    return _with_headers(Starlette(routes=routes))


async def _front_page(request: Request) -> Response:
    return HTMLResponse(views.front_page(_visitors_language(request)))


def _open(store: Path, code: str, _: _Sent) -> Voter | None:
    return voters.find(store, code)


def _save(store: Path, code: str, sent: _Sent) -> Voter | None:
    return voters.cast(store, code, partial(checked_ballot, choices=sent.choices, never=sent.never))


def _visitors_language(request: Request) -> str:
    return languages.preferred(request.headers.get("accept-language", ""))


async def _read(request: Request, needs_list: bool) -> _Sent:
    body = b""
    try:
        with fail_after(_MOST_SECONDS_TO_SEND):
            async for piece in request.stream():
                if len(body := body + piece) > MOST_BYTES:
                    raise HTTPException(413, headers={"Connection": "close"})
        sent = json.loads(body)
    except (TimeoutError, ClientDisconnect, ValueError, RecursionError):
        raise HTTPException(400) from None
    match sent:
        case {"code": str(code), **rest} if not rest and not needs_list:
            return _Sent(code, [], [])
        case {"code": str(code), "choices": list(choices), "never": list(never)}:
            if all(isinstance(each, str) for each in choices + never):
                return _Sent(code, choices, never)
    raise HTTPException(400)


def _with_headers(app: ASGIApp) -> ASGIApp:
    """On every response, errors included."""

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        await app(scope, receive, send_guarded)

    return guarded
