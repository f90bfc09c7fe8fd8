"""How a running solver is stopped and watched."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from crewmatch.model.plan import Generation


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


class StoppedError(Exception):
    """The search ended with no plan and no proof that there is none."""
