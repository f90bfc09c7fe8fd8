"""Stop requests, deadlines and progress reports for a running solver."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import TypeVar

from crewmatch.model.plan import Bounds, Curve, Plan
from crewmatch.solvers.seating import Outcome

_Item = TypeVar("_Item")
_ITEMS_BETWEEN_CHECKS = 1_000


@dataclass(frozen=True)
class Progress:
    """What a running solver reports."""

    share: float  # of the work, from 0 to 1
    doing: str = ""
    method: str = ""  # that is running. `methods.run` fills this in
    curve: Curve = field(default_factory=Curve)  # a genetic algorithm's, so far
    bounds: Bounds = field(default_factory=Bounds)  # which that curve cannot go below
    outcome: Outcome | None = None  # an exact method's best so far, which keeps the rules
    plan: Plan | None = None  # the same after its audit. `methods.run` fills this in too


@dataclass(frozen=True)
class Control:
    """A solver's link to its caller: it says when to stop, and takes reports."""

    cancelled: Callable[[], bool] = lambda: False
    report: Callable[[Progress], None] = lambda _: None
    deadline: float = float("inf")  # by `time.monotonic`

    def within(self, seconds: float) -> "Control":
        """Return a control that also stops once this many seconds have passed."""
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def step(self, number: int, steps: int, doing: str) -> "Control":
        """Announce one of several steps, and return the control that reports its progress."""

        def report(progress: Progress) -> None:
            self.report(replace(progress, share=(number + progress.share) / steps, doing=doing))

        report(Progress(0))
        return replace(self, report=report)

    def report_outcome(self, outcome: Outcome) -> None:
        """Report the best plan so far of a search that cannot tell how much work is left."""
        self.report(Progress(0, outcome=outcome))

    def seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0)

    def should_stop(self) -> bool:
        """Whether the caller has cancelled or the deadline has passed."""
        return self.cancelled() or not self.seconds_left()

    def watch(self, items: Iterable[_Item]) -> Iterator[_Item]:
        """Yield the items of a loop that may be long, and raise `StoppedError` once it is time to stop."""
        for number, item in enumerate(items):
            if number % _ITEMS_BETWEEN_CHECKS == 0 and self.should_stop():
                raise StoppedError
            yield item


class StoppedError(Exception):
    """The search ended with no plan and no proof that there is none."""
