"""Compares `ga` and `wishes` with release 024a1a6, on made-up depots with short lists and every kind of rule.

Times and the limit are CPU seconds. Each solve has a process of its own, and pays for the libraries that it loads.
"""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

RELEASE = "024a1a6"
SIZES = (90, 150)
SEEDS = range(10)
TIME_LIMIT = 60
ROOT = Path(__file__).parents[1]

# Run under either release, so it uses only what both have. The depots always come from this checkout.
_SOLVE = """
import json, runpy, sys, time
from crewmatch import NoPlanError, Settings
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem

depots, chiefs, seed, limit, settings = sys.argv[1:]
depot = runpy.run_path(depots)["real_depot"](int(chiefs), int(seed))
started, early = time.process_time(), []

def note(progress):
    if getattr(progress, "plan", None):
        early.append([time.process_time() - started, progress.plan.without_wish])

try:
    problem = Problem(depot, Settings(**json.loads(settings), time_limit=3600))
    plan = methods.run(problem, Control(lambda: time.process_time() - started > float(limit), note))
    found = [plan.status == "optimal", plan.without_wish, plan.objective]
except NoPlanError:
    found = [False, None, None]
print(json.dumps([time.process_time() - started, *found, *(early or [[None, None]])[0]]))
"""


@dataclass(frozen=True)
class Solved:
    """One solve's time and result, and those of the first plan that it reported."""

    seconds: float
    proved: bool
    without_wish: int
    objective: float
    first_seconds: float
    first_without_wish: int

    def __str__(self) -> str:
        return f"{self.seconds:5.1f} s{' ' if self.proved else '*'} {self.without_wish} / {self.objective}"


def solved(checkout: Path, chiefs: int, seed: int, **settings: str) -> Solved:
    """Solve one depot with the code in `checkout`."""
    arguments = ROOT / "tests/depots.py", chiefs, seed, TIME_LIMIT, json.dumps(settings)
    command = [sys.executable, "-c", _SOLVE, *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    return Solved(*json.loads(subprocess.check_output(command, cwd=checkout, env=environment)))


def spread(values: list[float], form: str) -> str:
    """Write the median of some values, and their range."""
    return f"median {median(values):{form}} ({min(values):{form}} to {max(values):{form}})" if values else "none"


def compare(released: Path, chiefs: int) -> None:
    """Solve ten depots of one size with both releases, and print each result and then the ratios."""
    print(f"{chiefs} x {3 * chiefs}: seconds, without a wish / rank total (* not proved within {TIME_LIMIT} s)")
    rows = []
    for seed in SEEDS:
        old, new = (solved(checkout, chiefs, seed, method="wishes") for checkout in (released, ROOT))
        ga = solved(ROOT, chiefs, seed, method="ga", aim="wishes")
        print(f"  {seed}: {RELEASE} {old}   wishes {new}   ga {ga}", flush=True)
        rows.append((old, new, ga))
    both = [(old, new) for old, new, _ in rows if old.proved and new.proved]
    print(f"  proved: {sum(old.proved for old, *_ in rows)} by {RELEASE}, {sum(new.proved for _, new, _ in rows)} now")
    print("  proof's time, where both prove:", spread([new.seconds / old.seconds for old, new in both], ".2f"))
    print("  first plan, seconds:", spread([new.first_seconds for _, new, _ in rows], ".1f"))
    print("  first plan, people more:", spread([new.first_without_wish - new.without_wish for _, new, _ in rows], "g"))
    print(f"  ga's time over {RELEASE}'s:", spread([ga.seconds / old.seconds for old, _, ga in rows], ".2f"))
    more = [(ga.without_wish - new.without_wish) / (4 * chiefs) for _, new, ga in rows]
    print("  ga, more without a wish, of the head count:", spread(more, ".2%"))
    print("  ga, rank total above:", spread([ga.objective / new.objective - 1 for _, new, ga in rows], ".2%"))


def main() -> None:
    """Unpack the earlier release, and compare with it at each size."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE, "crewmatch"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for chiefs in map(int, sys.argv[1:]) if sys.argv[1:] else SIZES:
            compare(Path(folder), chiefs)


if __name__ == "__main__":
    main()
