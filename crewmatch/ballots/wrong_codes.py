"""Counting wrong ballot codes by the address that they came from, so that guessing can be slowed down."""

import time
from collections import deque
from collections.abc import Callable

# Enough for a staff room's slips of the finger, as a whole depot may share one address.
ALLOWANCE, WINDOW_SECONDS = 20, 60
_MOST_ADDRESSES = 10_000  # which bounds the memory that a flood of addresses takes


class WrongCodes:
    """The times of the latest wrong codes from each network address."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._latest: dict[str, deque[float]] = {}  # the address that was wrong longest ago comes first

    def record(self, address: str) -> None:
        """Note that a wrong code has just come from this address."""
        times = self._latest.pop(address, None) or deque(maxlen=ALLOWANCE)
        times.append(self._clock())
        self._latest[address] = times
        if len(self._latest) > _MOST_ADDRESSES:
            del self._latest[next(iter(self._latest))]

    def are_too_many(self, address: str) -> bool:
        """Whether this address has used up its allowance of wrong codes within the window."""
        times = self._latest.get(address)
        return times is not None and len(times) == ALLOWANCE and self._clock() - times[0] < WINDOW_SECONDS
