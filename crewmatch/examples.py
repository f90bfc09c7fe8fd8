"""The made-up example depots, and random depots of any size. No name here is meant as a real person."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from crewmatch.model.arrays import Ints
from crewmatch.model.criteria import Criterion
from crewmatch.model.depot import Depot, check_head_count
from crewmatch.model.errors import InputError
from crewmatch.model.preferences import UNLISTED, Preferences
from crewmatch.model.rules import Rule
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person

_GIVEN = """Ada Amir Anya Ben Carla Dev Elif Emil Fay Felix Gita Hugo Ines Ivan Jade Jonas Kemi Lars Leila Luca
Maya Milo Nadia Noor Oscar Paula Quinn Rafa Rosa Sami Tess Theo Uma Vera Wren Yara Yusuf Zoe"""
_FAMILY = """Abbott Adeyemi Baker Bauer Costa Dahl Duarte Ellis Ferro Garcia Haddad Holm Ito Jansen Khan Kovac
Laine Lopez Meyer Moreau Nair Novak Ortiz Patel Quist Reyes Rossi Silva Tanaka Urban Vogel Walsh Young Zeller"""
_CHINESE_FAMILY = """Wang Li Zhang Liu Chen Yang Huang Zhao Wu Zhou Xu Sun Ma Zhu Hu Guo He Gao Lin Luo Zheng
Liang Xie Song Tang Han Feng Deng Cao Peng"""
_CHINESE_GIVEN = """Jing Min Yan Lei Tao Jun Hui Ping Xin Yue Hao Ying Bo Lan Qing Mei Xiaoyu Yifan Jiahui Zihan
Siyu Wenjie Meilin Haoran"""
_COLUMNS = ("Years", "Appraisal", "Base", "Languages")


def random_depot(chiefs: int, stewards: int, *, agreement: float = 0.0, seed: int = 0) -> Depot:
    """Make a random depot with complete, strict rankings and numbered people.

    `agreement` is the share of each opinion that everyone has in common: at 0 rankings are
    independent, and at 1 they are all the same.
    """
    check_head_count(chiefs, stewards)
    if not 0 <= agreement <= 1 or seed < 0:
        raise InputError("The agreement must be from 0 to 1, and the seed 0 or more.")
    # The legacy generator is frozen, so a seed means the same depot in every NumPy release.
    rng = np.random.RandomState(seed % 2**32)

    def ranks(rankers: int, ranked: int) -> Preferences:
        """Draw one side's table, mixing a common opinion of each person with each ranker's own."""
        opinion = agreement**0.5 * rng.normal(size=ranked)
        opinion = opinion + (1 - agreement) ** 0.5 * rng.normal(size=(rankers, ranked))
        return Preferences(opinion.argsort(axis=1).argsort(axis=1) + 1)

    return Depot(
        tuple(f"C{number:0{len(str(chiefs))}}" for number in range(1, chiefs + 1)),
        tuple(f"S{number:0{len(str(stewards))}}" for number in range(1, stewards + 1)),
        ranks(chiefs, stewards),
        ranks(stewards, chiefs),
    )


def _named_depot(chiefs: int, stewards: int, seed: int, first: str = _GIVEN, second: str = _FAMILY) -> Depot:
    """Make a random depot whose people have names, each a word from `first` and a word from `second`."""
    rng = np.random.RandomState(seed)
    firsts, seconds = rng.permutation(first.split()), rng.permutation(second.split())
    # Each lap of the first names shifts the second names, so no name comes twice.
    names = [
        f"{firsts[index % len(firsts)]} {seconds[(index % len(firsts) + index // len(firsts)) % len(seconds)]}"
        for index in range(chiefs + stewards)
    ]
    depot = random_depot(chiefs, stewards, agreement=0.25, seed=seed)
    return replace(depot, chiefs=tuple(sorted(names[:chiefs])), stewards=tuple(sorted(names[chiefs:])))


def _shortened(table: Preferences, lengths: Ints) -> Preferences:
    """Cut each person's list down to their entry in `lengths`."""
    return Preferences(np.where(table.said <= lengths[:, None], table.said, UNLISTED))


def _small() -> Depot:
    """Make 8 teams of 3, with complete rankings."""
    return replace(_named_depot(8, 24, seed=83), team_size=Size(3, 3))


def _realistic() -> Depot:
    """Make 40 teams of mixed sizes, with short lists and some people who did not answer."""
    depot = _named_depot(40, 152, seed=2)
    rng = np.random.RandomState(2)
    # People who have worked together tend to like each other, or not, both ways.
    mutual = depot.by_stewards.said / 40 + depot.by_chiefs.said.T / 152
    by_stewards = Preferences(mutual.argsort(axis=1, kind="stable").argsort(axis=1) + 1)
    chief_lists, steward_lists = (rng.randint(3, 9, size=count) for count in (40, 152))
    for lengths in chief_lists, steward_lists:
        lengths[rng.choice(len(lengths), len(lengths) // 10, replace=False)] = 0
    sizes = rng.permutation([2] * 12 + [4] * 16 + [5] * 12).tolist()
    return replace(
        depot,
        by_chiefs=_shortened(depot.by_chiefs, chief_lists),
        by_stewards=_shortened(by_stewards, steward_lists),
        sizes={chief: Size(size, size) for chief, size in zip(depot.chiefs, sizes, strict=True)},
    )


def _with_rules() -> Depot:
    """Make 12 teams with skills, pairs, a pin, a ban and an absence."""
    depot = _named_depot(12, 39, seed=5)
    chiefs, stewards = depot.chiefs, depot.stewards
    holders = {"first aid": stewards[::3] + stewards[1:6:3], "English": stewards[::2]}
    skills = {name: tuple(skill for skill in holders if name in holders[skill]) for name in stewards}
    rules = (
        Rule("require", "first aid"),
        Rule("require", "English"),
        Rule("pin", stewards[4], chiefs[2]),
        Rule("forbid", stewards[9], chiefs[6]),
        Rule("together", stewards[12], stewards[25]),
        Rule("apart", stewards[7], stewards[30]),
        Rule("absent", stewards[19]),
    )
    return replace(depot, team_size=Size(3, 3), rules=rules, skills={name: has for name, has in skills.items() if has})


def _by_criteria() -> Depot:
    """Make 24 teams from a staff list with criteria. Half of the people named three others, and two share a name."""
    named, rng = _named_depot(24, 72, seed=11), np.random.RandomState(11)
    names = [*named.chiefs, *named.stewards]
    names[-1] = names[-2]

    def person(at: int, name: str) -> Person:
        is_chief = at < len(named.chiefs)
        years = rng.randint(6, 25) if is_chief else min(int(rng.exponential(5)), 14)
        languages = [language for language in ("English", "Sign language") if rng.rand() < 0.35]
        cells = str(years), str(rng.randint(60, 100)), str(rng.choice(["North", "South"])), "; ".join(languages)
        details = {title: text for title, text in zip(_COLUMNS, cells, strict=True) if text}
        return Person("chief" if is_chief else "steward", name, str(1001 + at), details=details)

    depot = Depot.from_people([person(at, name) for at, name in enumerate(names)])
    return replace(
        depot,
        by_chiefs=_shortened(named.by_chiefs, 3 * rng.randint(2, size=24)),
        by_stewards=_shortened(named.by_stewards, 3 * rng.randint(2, size=72)),
        team_size=Size(3, 3),
        own_columns=_COLUMNS,
        has_staff_list=True,
        criteria=(
            Criterion("chief", "Appraisal", "higher", 2.0),
            Criterion("chief", "Base", "same", 3.0),
            Criterion("chief", "Languages", "English"),
            Criterion("steward", "Base", "same", 2.0),
            Criterion("steward", "Years", "higher"),
        ),
        rules=(Rule("average", "Years", "2-7"),),
    )


def _paper_sized() -> Depot:
    """Make 90 teams of 3, as in the paper, with complete rankings."""
    return replace(_named_depot(90, 270, 7, _CHINESE_FAMILY, _CHINESE_GIVEN), team_size=Size(3, 3))


@dataclass(frozen=True)
class Example:
    """An example depot on offer: its title, a line about it, and the function that makes it."""

    title: str
    about: str
    build: Callable[[], Depot]


EXAMPLES = {
    "small": Example("Small depot", "8 teams of 3, to read at a glance.", _small),
    "realistic": Example("Realistic depot", "40 teams. People name 3 to 8, and a tenth nobody.", _realistic),
    "rules": Example("Depot with rules", "12 teams with skills, pairs, a pin and an absence.", _with_rules),
    "criteria": Example("Depot with criteria", "24 teams from a staff list, balanced by years.", _by_criteria),
    "paper": Example("The paper's size", "90 chiefs and 270 stewards, all ranked.", _paper_sized),
}
