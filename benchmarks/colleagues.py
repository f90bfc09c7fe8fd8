"""What colleagues and priority gain and cost on short lists: `python -m benchmarks.colleagues`."""

import time
from dataclasses import replace
from statistics import median

from crewmatch import Depot, Settings, random_depot, solve
from crewmatch.model import edits
from crewmatch.model.staffing import Who
from tests.depots import real_depot, short_lists, with_colleagues

WISHES = Settings(method="wishes")
SEEDS = range(3)
ROUNDS = 4


def colleagues_row(label: str, depots: list[Depot]) -> None:
    """Print the medians of what seeking colleagues changes, against the plan of `wishes` that knows none."""
    rows = []
    for seed, depot in enumerate(depots):
        named = with_colleagues(depot, seed)
        unaware = replace(solve(depot, WISHES), depot=named)
        started = time.process_time()
        plan = solve(named, WISHES)
        lost_wishes, dearer = plan.without_wish - unaware.without_wish, plan.objective / unaware.objective - 1
        rows.append((unaware.with_colleague, plan.with_colleague, lost_wishes, dearer, time.process_time() - started))
    by_chance, found, lost, dearer, taken = map(median, zip(*rows, strict=True))
    print(
        f"{label}: {found} with a colleague, {by_chance} by chance; {lost} more without a wish; "
        f"rank total {dearer:+.1%}; {taken:.1f} CPU s, at worst {max(row[-1] for row in rows):.1f}"
    )


def share_never_granted(depot: Depot, use_priority: bool) -> float:
    """Return the share of stewards with no wish in any of some rounds with the same answers.

    With `use_priority`, each round gives it to those who have had no wish so far.
    """
    unlucky = set(solve(depot, WISHES).audit.without_wish["steward"])
    for _ in range(ROUNDS - 1):
        first: list[Who] = [("steward", name) for name in sorted(unlucky) if use_priority]
        unlucky &= set(solve(edits.with_priority(depot, first), WISHES).audit.without_wish["steward"])
    return len(unlucky) / len(depot.stewards)


def main() -> None:
    for stewards in (270, 360):
        depots = [short_lists(random_depot(90, stewards, agreement=0.3, seed=seed), 8, seed) for seed in SEEDS]
        colleagues_row(f"90 x {stewards}", depots)
        shares = (median(share_never_granted(depot, used) for depot in depots) for used in (False, True))
        print("  no wish in any round: {:.1%} without priority, {:.1%} with it".format(*shares))
    colleagues_row("90 x 270, every kind of rule", [real_depot(90, seed) for seed in SEEDS])


if __name__ == "__main__":
    main()
