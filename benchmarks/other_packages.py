"""Times `stable` against the packages `matching` and `algmatch` at 150 x 450. Needs the `compare` extra."""

import sys
from functools import partial

from algmatch import HospitalResidentsProblem
from matching.games import HospitalResident

from benchmarks.measure import KINDS, seconds
from crewmatch import Depot, Settings, random_depot, solve
from crewmatch.model.plan import plan_from_roster

Lists = dict[str, list[str]]


def with_crewmatch(chiefs: Lists, stewards: Lists) -> dict[str, str | None]:
    """Return the roster that the method `stable` finds."""
    return solve(Depot.from_lists(chiefs, stewards), Settings(method="stable")).roster


def with_matching(chiefs: Lists, stewards: Lists) -> dict[str, str | None]:
    """Return the stable roster that the package `matching` finds."""
    game = HospitalResident.create_from_dictionaries(stewards, chiefs, dict.fromkeys(chiefs, 3))
    return {steward.name: chief.name for chief, team in game.solve(optimal="resident").items() for steward in team}


def with_algmatch(chiefs: Lists, stewards: Lists) -> dict[str, str | None]:
    """Return the stable roster that `algmatch` finds. It takes numbers for names, and gives back r1, h1 and so on."""
    residents = {int(name[1:]): [int(each[1:]) for each in wishes] for name, wishes in stewards.items()}
    hospitals = {
        int(name[1:]): {"capacity": 3, "preferences": [int(each[1:]) for each in wishes]}
        for name, wishes in chiefs.items()
    }
    problem = HospitalResidentsProblem(
        dictionary={"residents": residents, "hospitals": hospitals}, optimised_side="residents"
    )
    found = problem.get_stable_matching()["resident_sided"]
    return {f"S{int(steward[1:]):03}": f"C{int(chief[1:]):03}" for steward, chief in found.items()}


def compare(depot: Depot) -> None:
    """Time the three on one depot, check that each plan is stable, and print the results."""
    chiefs = {
        name: [depot.stewards[at] for at in depot.by_chiefs.in_order(row)] for row, name in enumerate(depot.chiefs)
    }
    stewards = {
        name: [depot.chiefs[at] for at in depot.by_stewards.in_order(row)] for row, name in enumerate(depot.stewards)
    }
    solvers = {"crewmatch": with_crewmatch, "matching": with_matching, "algmatch": with_algmatch}
    works = [partial(solver, chiefs, stewards) for solver in solvers.values()]
    times = seconds(*works, runs=3)
    for name, work, taken in zip(solvers, works, times, strict=True):
        plan = plan_from_roster(depot, Settings(), work(), "roster")
        assert not plan.blocking_pairs
        print(f"  {name}: {taken:.3f} s, {taken / times[0]:.1f} times ours, objective {plan.objective:,}")


if __name__ == "__main__":
    sys.setrecursionlimit(100_000)  # `matching` deep-copies players who refer to each other
    for kind, agreement in KINDS.items():
        print(f"People {kind}")
        compare(random_depot(150, 450, agreement=agreement))
