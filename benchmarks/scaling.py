"""Measures how the time and memory of importing, solving, saving and exporting grow with the depot."""

import tempfile
import tracemalloc
from collections.abc import Callable
from pathlib import Path

from benchmarks.measure import KINDS, seconds, write_grids
from crewmatch import Depot, Settings, random_depot, read_depot, solve
from crewmatch.exports.excel import depot_workbook, plan_workbook
from crewmatch.model.preferences import Preferences
from crewmatch.store import depots
from crewmatch.store.workspace import Workspace


def measure(chiefs: int, agreement: float) -> dict[str, tuple[float, float]]:
    """Return the seconds and megabytes of each step. The memory is Python's and NumPy's, not OR-Tools' or SQLite's."""
    depot = random_depot(chiefs, 3 * chiefs, agreement=agreement)
    plan = solve(depot)

    def fresh() -> Depot:
        """Copy the depot without its cached ranks."""
        return Depot(
            depot.chiefs, depot.stewards, Preferences(depot.by_chiefs.said), Preferences(depot.by_stewards.said)
        )

    with tempfile.TemporaryDirectory() as folder:
        files = write_grids(depot, folder)
        steps: dict[str, Callable[[], object]] = {
            "import": lambda: read_depot(*files),
            "solve": lambda: solve(fresh()),
            "save": lambda: depots.save(Path(folder, "store"), Workspace("Depot", fresh()), None),
            "export": lambda: (plan_workbook(plan), depot_workbook(depot, Settings())),
        }
        return {name: (seconds(step, runs=3)[0], _megabytes(step)) for name, step in steps.items()}


def _megabytes(step: Callable[[], object]) -> float:
    """Run a step, and return the peak of the memory that Python traced."""
    tracemalloc.start()
    step()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


if __name__ == "__main__":
    for kind, share in KINDS.items():
        print(f"People {kind}: 1500 x 4500, and its ratio to 150 x 450, which has a hundredth of the pairs")
        small, large = measure(150, share), measure(1500, share)
        for name, (taken, memory) in large.items():
            slower, larger = taken / small[name][0], memory / small[name][1]
            print(f"  {name}: {taken:.2f} s ({slower:.0f}x), {memory:.0f} MB ({larger:.0f}x)")
