"""Times each method alone, on depots that are already in memory."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import median

from benchmarks.bare import full_graph_optimum
from benchmarks.measure import KINDS, seconds
from crewmatch import Depot, Rule, Settings, random_depot, solve
from crewmatch.analysis.why_not import wanted_more, why_not
from crewmatch.model.preferences import Preferences
from crewmatch.solvers.control import Control
from tests.depots import short_lists

SEEDS = range(5)
ONE_CLICK = ("best", "wishes", "stable", "fair")


def solve_uncached(depot: Depot, method: str) -> None:
    """Solve with no ranks left over from the run before."""
    by_chiefs, by_stewards = Preferences(depot.by_chiefs.said), Preferences(depot.by_stewards.said)
    solve(replace(depot, by_chiefs=by_chiefs, by_stewards=by_stewards), Settings(method=method))


def time_flow(agreement: float) -> None:
    """Time `best` at 1000 x 3000 against a bare flow over every pair."""
    depot = random_depot(1000, 3000, agreement=agreement)
    bare = partial(full_graph_optimum, depot.by_chiefs.said, depot.by_stewards.said)
    assert solve(depot).objective == bare()
    ours, theirs = seconds(partial(solve_uncached, depot, "best"), bare)
    print(f"  best, 1000 x 3000: {ours:.2f} s, {theirs / ours:.1f} times as fast as the full graph")


def time_exact_methods(agreement: float, chiefs: int) -> None:
    """Time the four exact methods that one click on Solve runs, on full and on short lists."""
    full = random_depot(chiefs, 3 * chiefs, agreement=agreement)
    for lists, depot in ("full", full), ("short", short_lists(full, longest=8)):
        best, wishes, stable, fair = seconds(*(partial(solve_uncached, depot, method) for method in ONE_CLICK))
        print(
            f"  {chiefs} x {3 * chiefs}, {lists} lists: best {best:.3f} s, wishes {wishes:.3f} s "
            f"({wishes / best:.2f} times best's), stable {stable:.2f} s, fair {fair:.2f} s"
        )


def time_genetic(agreement: float, chiefs: int) -> None:
    """Print how far `ga` and `paper-ga` end above the optimum, and how long they take."""
    depots = [random_depot(chiefs, 3 * chiefs, agreement=agreement, seed=seed) for seed in SEEDS]
    runs = [[solve(depot, Settings(method=method)) for method in ("ga", "paper-ga")] for depot in depots]
    ours, papers = (max(pair[at].gap or 0 for pair in runs) for at in (0, 1))
    ratio = median(pair[0].seconds / pair[1].seconds for pair in runs)
    print(
        f"  ga, {chiefs} x {3 * chiefs}: at worst {ours:.3%} above the optimum (paper-ga {papers:.1%}), "
        f"{median(pair[0].seconds for pair in runs):.2f} s, {ratio:.2f} times paper-ga's time"
    )


def time_what_if(agreement: float) -> None:
    """Time `stable`, `fair`, two replans and "why not" at 150 x 450."""
    depot = random_depot(150, 450, agreement=agreement)
    plan = solve(depot)
    away = replace(depot, rules=(Rule("absent", depot.chiefs[0]),))
    unlucky = max(depot.stewards, key=lambda name: len(wanted_more(plan, name)))
    works: dict[str, Callable[[], object]] = {
        "stable": partial(solve, depot, Settings(method="stable")),
        "fair": partial(solve, depot, Settings(method="fair")),
        "fewest moves": partial(solve, away, previous=plan.roster),
        "within 5 moves": partial(solve, away, previous=plan.roster, max_moves=5),
        "why not, five wishes": partial(why_not, plan, unlucky, wanted_more(plan, unlucky)[:5], Control()),
    }
    print(
        "  150 x 450:",
        ", ".join(f"{name} {taken:.2f} s" for name, taken in zip(works, seconds(*works.values()), strict=True)),
    )


if __name__ == "__main__":
    for kind, share in KINDS.items():
        print(f"People {kind}")
        time_flow(share)
        time_exact_methods(share, 150)
        time_exact_methods(share, 1000)
        time_genetic(share, 64)
        time_genetic(share, 150)
        time_what_if(share)
