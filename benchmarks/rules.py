"""Times the exact methods under pair, skill and balance rules.

Each set has ten made-up depots: five where people disagree, then five where they largely agree.
"""

import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import highspy
import numpy as np

from benchmarks.measure import KINDS, seconds
from crewmatch import Depot, Plan, Rule, Settings, random_depot, solve
from crewmatch.analysis.sureness import how_sure
from crewmatch.solvers.control import Control
from crewmatch.solvers.methods import milp
from crewmatch.solvers.problem import Problem
from tests.depots import balanced_depot, short_lists

SEEDS = range(5)
TIME_LIMIT = 20
# Left to finish, HiGHS would take most of the benchmark's time. Stopping it can only make the ratio lower.
PLAIN_TIME_LIMIT = 8


def with_rules(depot: Depot, seed: int) -> Depot:
    """Add 30 pair rules to a depot, and two required skills that each steward has with a chance of 40%."""
    rng = np.random.RandomState(seed)
    names = rng.permutation(depot.stewards).tolist()
    pairs = [Rule("together" if at % 2 else "apart", names[2 * at], names[2 * at + 1]) for at in range(30)]
    skills = {name: tuple(skill for skill in "AB" if rng.rand() < 0.4) for name in names}
    return replace(depot, rules=(*pairs, Rule("require", "A"), Rule("require", "B")), skills=skills)


def plain_highs(best: Plan) -> tuple[float, bool]:
    """Time HiGHS on the programme with every pair and no cuts, and return the seconds and whether it finished.

    If it finished, its optimum must be that of `best`.
    """
    problem = Problem(best.depot, best.settings)
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.lp")
        path.write_bytes(milp.lp_file(problem))
        highs.readModel(str(path))
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", float(PLAIN_TIME_LIMIT))
    started = time.perf_counter()
    highs.run()
    finished = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    assert not finished or round(highs.getObjectiveValue()) * problem.unit == best.objective
    return time.perf_counter() - started, finished


def print_times(title: str, plans: list[Plan]) -> None:
    """Print one line with these plans' times, and how many are proved."""
    times = [plan.seconds for plan in plans]
    each = " ".join(f"{plan.seconds:.1f}{'' if plan.status == 'optimal' else '*'}" for plan in plans)
    proved = sum(plan.status == "optimal" for plan in plans)
    print(f"  {title:33} median {median(times):4.1f} s, worst {max(times):4.1f} s, {proved:2} proved: {each}")


def solve_each(depots: list[Depot], method: str, after_adding_rules: bool = False) -> list[Plan]:
    """Solve each depot, or with `after_adding_rules` replan it from its plan without rules."""
    settings = Settings(method=method, time_limit=TIME_LIMIT)
    before = [solve(replace(depot, rules=()), settings).roster if after_adding_rules else None for depot in depots]
    return [solve(depot, settings, previous=previous) for depot, previous in zip(depots, before, strict=True)]


def main() -> None:
    """Time `best` and `wishes` under pair and skill rules at 150 x 450, and plain HiGHS beside them."""
    full = [
        with_rules(random_depot(150, 450, agreement=agreement, seed=seed), seed)
        for agreement in KINDS.values()
        for seed in SEEDS
    ]
    short = [short_lists(depot, longest=8, seed=seed) for seed, depot in enumerate(full)]
    solve(with_rules(random_depot(30, 90), 0))  # loads the integer solvers, which no depot should be charged for

    print(f"30 pair rules and two skills, 150 x 450 (* not proved within {TIME_LIMIT} s)")
    print_times("best", best := solve_each(full, "best"))
    print_times("best, fewest moves", solve_each(full, "best", after_adding_rules=True))
    print_times("best, short lists", solve_each(short, "best"))
    print_times("wishes", solve_each(full, "wishes"))
    print_times("wishes, short lists", solve_each(short, "wishes"))
    print_times("wishes, short lists, fewest moves", solve_each(short, "wishes", after_adding_rules=True))

    times, finished = zip(*map(plain_highs, best), strict=True)
    ratio = sum(times) / sum(plan.seconds for plan in best)
    print(
        f"  HiGHS on the plain programme: {sum(times):.0f} s in all, "
        f"{sum(finished)} proved within {PLAIN_TIME_LIMIT} s. "
        f"best is {'' if all(finished) else 'at least '}{ratio:.0f} times as fast"
    )


def time_balance_rules() -> None:
    """Time `best` and `wishes` under a limit and an average at 90 x 270, and then `how_sure`."""
    depots = [balanced_depot(90, seed, agreement) for agreement in KINDS.values() for seed in SEEDS]
    print("One limit and one average rule, 90 x 270")
    print_times("best", solve_each(depots, "best"))
    print_times("wishes, short lists", solve_each([short_lists(depot, longest=8) for depot in depots], "wishes"))
    print("How sure, 200 variations at 90 x 270")
    full = random_depot(90, 270, agreement=0.3)
    for method, depot in ("best", full), ("wishes", short_lists(full, longest=8)):
        (taken,) = seconds(partial(how_sure, solve(depot, Settings(method=method)), 3, Control()), runs=3)
        print(f"  {method}: {taken:.1f} s")


if __name__ == "__main__":
    main()
    time_balance_rules()
