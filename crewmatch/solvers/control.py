"""How a running solver is stopped and watched."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from crewmatch.model.plan import Generation

_Item = TypeVar("_Item")
_ITEMS_BETWEEN_CHECKS = 1_000


@dataclass(frozen=True)
class Progress:
    share: float
    doing: str = ""
    history: Sequence[Generation] = ()
    optimum: float | None = None


@dataclass(frozen=True)
class Control:
    cancelled: Callable[[], bool] = lambda: False
    report: Callable[[Progress], None] = lambda _: None
    deadline: float = float("inf")

    def within(self, seconds: float) -> "Control":
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def step(self, number: int, steps: int, doing: str) -> "Control":
        """Announce one of several steps, and return the control that reports its progress."""

        def report(progress: Progress) -> None:
            self.report(replace(progress, share=(number + progress.share) / steps, doing=doing))

        report(Progress(0))
        return replace(self, report=report)

    def seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0)

    def should_stop(self) -> bool:
        return self.cancelled() or not self.seconds_left()

    def watch(self, items: Iterable[_Item]) -> Iterator[_Item]:
        """The items of a loop that may be long. Raises `StoppedError` once it is time to stop."""
        for number, item in enumerate(items):
            if number % _ITEMS_BETWEEN_CHECKS == 0 and self.should_stop():
                raise StoppedError
            yield item


class StoppedError(Exception):
    """The search ended with no plan and no proof that there is none."""
