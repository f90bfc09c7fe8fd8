"""Times the command line from CSV files to the answer at 1000 x 3000, start-up included."""

import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measure import KINDS, peak_megabytes, seconds, write_grids
from crewmatch import random_depot


def compare(files: list[str]) -> None:
    """Time `best`, `stable` and the bare script on these files, each as a process of its own."""
    best = [str(Path(sys.executable).with_name("crewmatch")), "solve", *files, "--json"]
    commands = [sys.executable, str(Path(__file__).with_name("bare.py")), *files], best, [*best, "--method", "stable"]
    bare, ours, stable = seconds(*(partial(peak_megabytes, command) for command in commands))
    print(f"  best: {ours:.2f} s, {ours / bare:.2f} times the bare script, {peak_megabytes(best):.0f} MB")
    print(f"  stable: {stable:.2f} s, {stable / ours:.2f} times best")


if __name__ == "__main__":
    for kind, agreement in KINDS.items():
        print(f"People {kind}")
        with tempfile.TemporaryDirectory() as folder:
            compare(write_grids(random_depot(1000, 3000, agreement=agreement), folder))
