"""Keeps the results of slow computations, so that a page can show them again without running them again."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

Result = TypeVar("Result")


@dataclass(frozen=True)
class ResultKey(Generic[Result]):
    """Identifies a result by the function that computes it, which also gives its type, and by what it depends on."""

    function: Callable[..., Result]
    inputs: object  # compared with ==
    subject: Hashable = None  # to keep several results of one function at once, such as a cost for each rule


class ResultCache:
    """Holds the latest result for each function and subject."""

    def __init__(self) -> None:
        self._latest: dict[Hashable, tuple[object, Any]] = {}

    def get(self, key: ResultKey[Result]) -> Result | None:
        """Return the result, or None if there is none or it was computed from other inputs."""
        inputs, result = self._latest.get((key.function, key.subject), (None, None))
        return result if inputs == key.inputs else None

    def put(self, key: ResultKey[Result], result: Result) -> None:
        """Store a result in place of the earlier one for the same function and subject."""
        self._latest[key.function, key.subject] = key.inputs, result
