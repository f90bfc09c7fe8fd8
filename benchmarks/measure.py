"""Helpers that the benchmarks share: timing, peak memory, and writing a depot as CSV grids."""

import os
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median

from crewmatch import Depot
from crewmatch.exports.text import grid_csv
from crewmatch.model.rules import SIDES

KINDS = {"disagree": 0.0, "largely agree": 0.8}


def seconds(*works: Callable[[], object], runs: int = 5) -> list[float]:
    """Return each function's median running time. They take turns, so that a busy moment hits all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(runs):
        for work, taken in zip(works, times, strict=True):
            started = time.perf_counter()
            work()
            taken.append(time.perf_counter() - started)
    return [median(taken) for taken in times]


def peak_megabytes(command: Sequence[str]) -> float:
    """Run a command to its end, and return its peak memory in megabytes. Linux reports it in kilobytes."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return usage.ru_maxrss / 1024


def write_grids(depot: Depot, folder: str) -> list[str]:
    """Write each side's ranks to a CSV file in `folder`, and return the two paths."""
    paths = [Path(folder, f"{side}s.csv") for side in SIDES]
    for side, path in zip(SIDES, paths, strict=True):
        path.write_bytes(grid_csv(depot, side))
    return [str(path) for path in paths]
