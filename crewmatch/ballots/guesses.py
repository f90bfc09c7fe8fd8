"""Counting wrong codes by the address that they came from."""

import time
from collections import deque
from collections.abc import Callable

# Enough for a staff room's slips of the finger, as a whole depot may share one address.
ALLOWANCE, WINDOW_SECONDS = 20, 60
_MOST_ADDRESSES = 10_000


class Guesses:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._latest: dict[str, deque[float]] = {}  # the address that was wrong longest ago comes first

    def note_wrong(self, address: str) -> None:
        times = self._latest.pop(address, None) or deque(maxlen=ALLOWANCE)
        times.append(self._clock())
        self._latest[address] = times
        if len(self._latest) > _MOST_ADDRESSES:
            del self._latest[next(iter(self._latest))]

    def are_too_many(self, address: str) -> bool:
        times = self._latest.get(address)
        return times is not None and len(times) == ALLOWANCE and self._clock() - times[0] < WINDOW_SECONDS
