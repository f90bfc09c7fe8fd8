"""Depots that tests share."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from crewmatch.examples import random_depot
from crewmatch.model import staffing
from crewmatch.model.depot import Depot
from crewmatch.model.preferences import Preferences
from crewmatch.model.rules import Rule
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person

AWKWARD = ["=Bo", "a*b*", "<i>Al</i>", ":smile:", "007", "www.example.org", "Wolfeschlegel" * 4 + " Berghaus"]


def tiny(**changes):
    """Two teams of two. The best plan is Ann with Cy and Di, and Bob with Ed and Flo."""
    depot = Depot.from_lists(
        {"Ann": ["Cy", "Di", "Ed", "Flo"], "Bob": ["Ed", "Cy", "Flo", "Di"]},
        {"Cy": ["Ann", "Bob"], "Di": ["Ann", "Bob"], "Ed": ["Bob", "Ann"], "Flo": ["Ann", "Bob"]},
    )
    return replace(depot, **changes)


def rename(depot, side, old, new):
    return staffing.amend(depot, {(side, old): replace(depot.person(side, old), name=new)})


def awkward():
    chiefs, stewards = ["<b>王芳</b>", "+Jo & Co"], [*AWKWARD, "陈静"]
    return Depot.from_lists(
        {chiefs[0]: stewards, chiefs[1]: stewards[::-1]},
        {name: chiefs[:: 1 if index < 3 else -1] for index, name in enumerate(stewards)},
    )


def small_depot(seed, kinds=(), ties=True, fixed=False, most=(3, 6)):
    """Small enough for brute force, with uneven sizes, reserve, shortages, bans and ties."""
    rng = np.random.default_rng(seed)
    m, n = (int(rng.integers(1 if rng.random() < 0.1 else 2 + (top > 4), top + 1)) for top in most)
    chiefs, stewards = tuple(f"C{i}" for i in range(m)), tuple(f"S{i}" for i in range(n))

    def table(rows, width):
        said = rng.permuted(np.tile(np.arange(1, width + 1), (rows, 1)), axis=1)
        if ties and rng.random() < 0.6:
            said = rng.integers(0, width + 1, (rows, width)) * (rng.random((rows, 1)) < 0.9)
        return Preferences(np.where(rng.random((rows, width)) < rng.choice([0, 0.1]), -1, said))

    def size():
        low = int(rng.integers(0, 3))
        return Size(low, low + (0 if fixed else int(rng.integers(0, 3))))

    def rule(kind):
        one, other = (str(name) for name in rng.choice(stewards, 2, replace=n < 2))
        if kind in ("pin", "forbid"):
            return Rule(kind, one, str(rng.choice(chiefs)))
        if kind in ("absent", "priority"):
            return Rule(kind, str(rng.choice(chiefs + stewards)))
        if kind == "limit":
            return Rule(kind, "first aid", count=int(rng.integers(0, 3)))
        if kind == "average":
            return Rule(kind, "Years", str(rng.choice(["1-4", "0.1 to 2.1", "2-9", "-1 to 3"])))
        return Rule("require", "first aid") if kind == "require" or n < 2 else Rule(kind, one, other)

    years = np.random.default_rng([seed, 1]).choice(["", "0", "0.1", "1", "2", "2.1", "4", "7"], n).tolist()
    staff = {
        ("steward", name): Person("steward", name, details={"Years": text})
        for name, text in zip(stewards, years, strict=True)
        if text and "average" in kinds
    }
    return Depot(
        chiefs,
        stewards,
        table(m, n),
        table(n, m),
        team_size=size() if fixed or rng.random() < 0.6 else None,
        sizes={chief: size() for chief in chiefs if rng.random() < 0.4},
        rules=tuple(rule(str(rng.choice(kinds))) for _ in range(rng.integers(0, 4) if kinds and n > 1 else 0)),
        skills={name: ("First aid",) for name in stewards if rng.random() < 0.65},
        staff=staff,
        own_columns=("Years",) * ("average" in kinds),
    )


def short_lists(depot, longest=5, seed=0):
    """Everyone names from 3 to `longest` others, but a tenth name nobody."""
    rng = np.random.default_rng(seed)

    def cut(table):
        lengths = rng.integers(3, longest + 1, len(table.said)) * (rng.random(len(table.said)) < 0.9)
        return Preferences(np.where(table.said <= lengths[:, None], table.said, 0))

    return replace(depot, by_chiefs=cut(depot.by_chiefs), by_stewards=cut(depot.by_stewards))


def balanced_depot(chiefs, seed, agreement=0.3):
    """Teams of three with at most one trainee, who are a quarter, and mean years within two of the depot's."""
    rng = np.random.RandomState(seed)
    depot = random_depot(chiefs, 3 * chiefs, agreement=agreement, seed=seed)
    trainees = depot.stewards[: len(depot.stewards) // 4]
    years = [0 if name in trainees else rng.randint(1, 15) for name in depot.stewards]
    mean = round(np.mean(years))
    return replace(
        depot,
        skills=dict.fromkeys(trainees, ("trainee",)),
        staff={
            ("steward", name): Person("steward", name, details={"Years": str(value)})
            for name, value in zip(depot.stewards, years, strict=True)
        },
        own_columns=("Years",),
        rules=(Rule("limit", "trainee"), Rule("average", "Years", f"{mean - 2}-{mean + 2}")),
    )


def real_depot(chiefs, seed, agreement=0.3, stewards=None, size=Size(3, 3)):  # noqa: B008
    """Short lists under every kind of rule: two skills, a limit on trainees, an average of years, and pair rules."""
    rng = np.random.RandomState(seed)
    depot = short_lists(random_depot(chiefs, stewards or 3 * chiefs, agreement=agreement, seed=seed), 8, seed)
    names = depot.stewards

    def some(share):
        return set(rng.permutation(names)[: round(share * len(names))].tolist())

    holders = {"first aid": some(0.45), "English": some(0.5), "trainee": some(1 / 6)}
    years = [rng.randint(3) if name in holders["trainee"] else min(1 + int(rng.gamma(2, 2.6)), 19) for name in names]
    paired = rng.permutation(sorted(set(names) - holders["trainee"])).tolist()
    pairs = [
        Rule("together" if at % 5 < 2 else "apart", *paired[2 * at : 2 * at + 2]) for at in range(min(20, chiefs // 2))
    ]
    value = dict(zip(names, years, strict=True))
    return replace(
        depot,
        team_size=size,
        skills={name: tuple(skill for skill in holders if name in holders[skill]) for name in names},
        staff={("steward", name): Person("steward", name, details={"Years": str(value[name])}) for name in names},
        own_columns=("Years",),
        rules=(
            Rule("require", "first aid"),
            Rule("require", "English"),
            Rule("limit", "trainee"),
            Rule("average", "Years", "3-8"),
            # Two old hands who stay together would leave no plan.
            *(rule for rule in pairs if rule.kind == "apart" or value[rule.who] + value[rule.other] <= 20),
        ),
    )


def ruled_depot(seed, chiefs=12):
    """Tight with groups of two and three, people kept apart, and two skills. Sizes and reserve vary with the seed."""
    rng = np.random.default_rng(seed)
    low, high, each = [(3, 3, 3), (2, 4, 3), (3, 3, 3.5), (4, 4, 4), (5, 5, 5.2), (3, 5, 4)][seed % 6]
    depot = random_depot(chiefs, int(each * chiefs), agreement=0.7 * rng.random(), seed=seed)
    names = rng.permutation(depot.stewards).tolist()
    links = [at for at in range(len(names) // 2) if at % 5 in (0, 2, 3)]
    needs = {"A": 1 + (high > 3 and low > 2), "B": 1}
    rules = (
        *(Rule("together", names[at], names[at + 1]) for at in links),
        *(Rule("apart", names[at], names[-1 - at]) for at in range(0, len(names) // 2, 2)),
        *(Rule("require", skill, count=count) for skill, count in needs.items()),
    )
    # Each group of three has someone with both skills, or most of these depots would have no plan.
    holders = {
        skill: [*names[3 : len(names) // 2 + 1 : 5], *rng.permutation(names)[: int(1.2 * chiefs * count)]]
        for skill, count in needs.items()
    }
    skills = {name: tuple(skill for skill in needs if name in holders[skill]) for name in names}
    return replace(depot, team_size=Size(low, high), rules=rules, skills=skills)


TOPS = st.sampled_from([1, 1, 2, 3, 5])
SEEDS = st.integers(0, 2**32)
WEIGHTS = st.sampled_from([0.5, 0.5, 0.0, 1.0, 0.3, 0.83])


def with_colleagues(depot, seed=0, circle=6):
    """Most stewards name one to three others, from a circle of friends who have no chief in common."""
    rng = np.random.default_rng([seed, 2])
    names = rng.permutation(depot.stewards).tolist()
    colleagues = {}
    for at, name in enumerate(names):
        friends = [other for other in names[at - at % circle :][:circle] if other != name]
        colleagues[name] = tuple(rng.permutation(friends)[: rng.choice([0, 1, 2, 2, 3, 3, 3])].tolist())
    return replace(depot, colleagues=colleagues)


def with_priority(depot, seed=0, share=0.3):
    rng = np.random.default_rng([seed, 3])
    first = (Rule("priority", name) for name in depot.chiefs + depot.stewards if rng.random() < share)
    return replace(depot, rules=(*depot.rules, *first))
