"""Whose language and clock the running code writes for.

Nothing is set for the whole process, as visitors differ. Outside the dashboard, the default is English.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import tzinfo
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Audience:
    """The language and the time zone of whoever will read a text."""

    language: str = "en"
    zone: tzinfo | None = None  # None is this computer's


_chosen: ContextVar[Audience | None] = ContextVar("audience", default=None)
_find_visitor: Callable[[], Audience] = Audience


def current() -> Audience:
    """Return the audience that `writing_for` set, or else the dashboard's visitor on this thread, or else English."""
    return _chosen.get() or _find_visitor()


def find_visitors_with(find: Callable[[], Audience]) -> None:
    """Have `current` ask this function. Streamlit runs callbacks and fragments before any of our code could set it."""
    global _find_visitor
    _find_visitor = find


@contextmanager
def writing_for(audience: Audience) -> Iterator[None]:
    """Write for this audience within a `with` block, on this thread alone."""
    token = _chosen.set(audience)
    try:
        yield
    finally:
        _chosen.reset(token)


def for_same_audience(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Wrap a function so that it writes for the present audience, on whichever thread it later runs."""
    audience = current()

    def run(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        with writing_for(audience):
            return function(*arguments, **options)

    return run
