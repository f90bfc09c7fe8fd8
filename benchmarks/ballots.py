"""Times many people saving ballots at once over loopback, beside the same commits made straight to the store."""

import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median

from crewmatch.ballots.checking import checked_ballot
from crewmatch.store import voters
from tests.ballots.box import ask, free_port, start_alone
from tests.ballots.depot import AT_ONCE, crowd


def measure() -> None:
    """Cast every ballot through the box and then directly, and print both times."""
    (polled, ballots), port = crowd(), free_port()

    def wait_for_receipt(ballot: dict[str, object]) -> float:
        """Send one ballot, and return the seconds until it is accepted."""
        started = time.perf_counter()
        if ask(port, "/save", ballot).status != 200:
            raise RuntimeError("A ballot was refused.")
        return time.perf_counter() - started

    box = start_alone(port)
    try:
        started = time.perf_counter()
        with ThreadPoolExecutor(AT_ONCE) as pool:
            waits = list(pool.map(wait_for_receipt, ballots.values()))
        served = time.perf_counter() - started
    finally:
        box.kill()
    started = time.perf_counter()
    for ballot in ballots.values():
        checked = partial(checked_ballot, choices=ballot["choices"], never=[], colleagues=None)
        voters.cast(polled.path, ballot["code"], checked)
    direct = time.perf_counter() - started
    print(f"{len(ballots)} ballots, {AT_ONCE} at once: {served:.1f} s, {served / direct:.1f} times the commits alone")
    print(f"  wait for a receipt: median {median(waits):.2f} s, longest {max(waits):.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["CREWMATCH_HOME"] = home
        measure()
