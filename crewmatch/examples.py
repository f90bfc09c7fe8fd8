"""The made-up example depots, and random depots of any size. No name here is meant as a real person."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from crewmatch.languages import LazyText, audience, pinyin, tr, tr_as, tr_lazy
from crewmatch.model.arrays import Ints
from crewmatch.model.criteria import Criterion
from crewmatch.model.depot import Depot, check_head_count
from crewmatch.model.errors import InputError
from crewmatch.model.preferences import UNLISTED, Preferences
from crewmatch.model.rules import SIDES, Rule
from crewmatch.model.settings import Settings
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
_FAMILY_IN_CHINESE = """王 李 张 刘 陈 杨 黄 赵 吴 周 徐 孙 马 朱 胡 郭 何 高 林 罗
郑 梁 谢 宋 唐 韩 冯 邓 曹 彭 田 董 潘 袁 蔡 蒋 余 杜"""
_GIVEN_IN_CHINESE = """静 敏 燕 磊 涛 军 慧 萍 欣 悦 浩 颖 博 岚 晴 梅 晓雨 一帆 佳慧 子涵 思雨 文杰 美琳 浩然
婷婷 志强 雅楠 俊峰 雪莹 海燕 嘉宁 明轩 丽娟 晓东 若彤 宇航 春华 梦琪 建平 诗涵 国栋 秋月 天佑"""


def random_depot(chiefs: int, stewards: int, *, agreement: float = 0.0, seed: int = 0) -> Depot:
    """Make a random depot with complete, strict rankings and numbered people.

    `agreement` is the share of each opinion that everyone has in common: at 0 rankings are
    independent, and at 1 they are all the same.
    """
    check_head_count(chiefs, stewards)
    if not 0 <= agreement <= 1 or seed < 0:
        raise InputError(tr("The agreement must be from 0 to 1, and the seed 0 or more."))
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
    """Make a random depot whose people have names, each a word from `first` and a word from `second`.

    A Chinese reader gets Chinese names in their place. The rankings go by position, so they are the same.
    """
    space = " "
    if audience.current().language == "zh":
        first, second, space = _FAMILY_IN_CHINESE, _GIVEN_IN_CHINESE, ""
    rng = np.random.RandomState(seed)
    firsts, seconds = rng.permutation(first.split()), rng.permutation(second.split())
    # Each lap of the first names shifts the second names, so no name comes twice.
    names = [
        f"{firsts[index % len(firsts)]}{space}{seconds[(index % len(firsts) + index // len(firsts)) % len(seconds)]}"
        for index in range(chiefs + stewards)
    ]
    depot = random_depot(chiefs, stewards, agreement=0.25, seed=seed)
    return replace(depot, chiefs=_alphabetical(names[:chiefs]), stewards=_alphabetical(names[chiefs:]))


def _alphabetical(names: list[str]) -> tuple[str, ...]:
    """Sort names, and Chinese ones by their pinyin."""
    return tuple(sorted(names, key=lambda name: (pinyin.syllables(name), name)))


def _shortened(table: Preferences, lengths: Ints) -> Preferences:
    """Cut each person's list down to their entry in `lengths`."""
    return Preferences(np.where(table.said <= lengths[:, None], table.said, UNLISTED))


def _circles_of_friends(stewards: list[str]) -> dict[str, tuple[str, ...]]:
    """Put stewards into circles of two and three by turns, in which each names the others as colleagues."""
    circles = [stewards[at + start : at + end] for at in range(0, len(stewards), 5) for start, end in ((0, 2), (2, 5))]
    return {name: tuple(other for other in circle if other != name) for circle in circles for name in circle}


def _small() -> Depot:
    """Make 8 teams of 3, with complete rankings."""
    return replace(_named_depot(8, 24, seed=83), team_size=Size(3, 3))


def _realistic() -> Depot:
    """Make 40 teams, most of them of 4, with staff numbers, short lists, colleagues and some who did not answer."""
    depot = _named_depot(40, 152, seed=2)
    rng = np.random.RandomState(2)
    # People who have worked together tend to like each other, or not, both ways.
    mutual = depot.by_stewards.said / 40 + depot.by_chiefs.said.T / 152
    by_stewards = Preferences(mutual.argsort(axis=1, kind="stable").argsort(axis=1) + 1)
    chief_lists, steward_lists = (rng.randint(3, 9, size=count) for count in (40, 152))
    for lengths in chief_lists, steward_lists:
        lengths[rng.choice(len(lengths), len(lengths) // 10, replace=False)] = 0
    everyone = [(side, name) for side in SIDES for name in depot.people(side)]
    numbers = rng.choice(np.arange(1000, 5000), len(everyone), replace=False)
    answering = [name for name, length in zip(depot.stewards, steward_lists, strict=True) if length]
    return replace(
        depot,
        colleagues=_circles_of_friends(rng.permutation(answering)[:50].tolist()),
        by_chiefs=_shortened(depot.by_chiefs, chief_lists),
        by_stewards=_shortened(by_stewards, steward_lists),
        team_size=Size(4, 4),
        sizes=dict.fromkeys(depot.chiefs[3::7], Size(2, 2)),  # the six who work short trains
        staff={who: Person(*who, str(number)) for who, number in zip(everyone, numbers, strict=True)},
    )


def _with_rules() -> Depot:
    """Make 12 teams with skills, pairs, a pin, a ban and an absence."""
    depot = _named_depot(12, 39, seed=5)
    chiefs, stewards = depot.chiefs, depot.stewards
    first_aid, english = tr("first aid"), tr_as("skill", "English")
    holders = {first_aid: stewards[::3] + stewards[1:6:3], english: stewards[::2]}
    skills = {name: tuple(skill for skill in holders if name in holders[skill]) for name in stewards}
    rules = (
        Rule("require", first_aid),
        Rule("require", english),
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
    columns = tr("Years"), tr("Appraisal"), tr("Base"), tr("Languages")
    years_title, appraisal_title, base_title, languages_title = columns
    english = tr_as("skill", "English")

    def person(at: int, name: str) -> Person:
        is_chief = at < len(named.chiefs)
        years = rng.randint(6, 25) if is_chief else min(int(rng.exponential(5)), 14)
        languages = [language for language in (english, tr("Sign language")) if rng.rand() < 0.35]
        cells = str(years), str(rng.randint(60, 100)), str(rng.choice([tr("North"), tr("South")])), "; ".join(languages)
        details = {title: text for title, text in zip(columns, cells, strict=True) if text}
        return Person("chief" if is_chief else "steward", name, str(1001 + at), details=details)

    depot = Depot.from_people([person(at, name) for at, name in enumerate(names)])
    return replace(
        depot,
        by_chiefs=_shortened(named.by_chiefs, 3 * rng.randint(2, size=24)),
        by_stewards=_shortened(named.by_stewards, 3 * rng.randint(2, size=72)),
        team_size=Size(3, 3),
        own_columns=columns,
        has_staff_list=True,
        criteria=(
            Criterion("chief", appraisal_title, "higher", 2.0),
            Criterion("chief", base_title, "same", 3.0),
            Criterion("chief", languages_title, english),
            Criterion("steward", base_title, "same", 2.0),
            Criterion("steward", years_title, "higher"),
        ),
        rules=(Rule("average", years_title, "2-7"),),
    )


def _paper_sized() -> Depot:
    """Make 90 teams of 3, as in the paper, with complete rankings."""
    return replace(_named_depot(90, 270, 7, _CHINESE_FAMILY, _CHINESE_GIVEN), team_size=Size(3, 3))


@dataclass(frozen=True)
class Example:
    """An example depot on offer: its title, a line about it, the function that makes it, and its first settings."""

    title: LazyText
    about: LazyText
    build: Callable[[], Depot]  # in the reader's language
    settings: Settings = field(default_factory=Settings)


FIRST_EXAMPLE = "realistic"  # the one that the dashboard opens on
EXAMPLES = {
    "realistic": Example(
        tr_lazy("Realistic depot"),
        tr_lazy("40 teams, with short lists and some colleagues."),
        _realistic,
        # From the greedy start the paper's algorithm hardly ever beats its first generation, so its curve is flat.
        Settings(start="random"),
    ),
    "small": Example(tr_lazy("Small depot"), tr_lazy("8 teams of 3, to read at a glance."), _small),
    "rules": Example(
        tr_lazy("Depot with rules"), tr_lazy("12 teams with skills, pairs, a pin and an absence."), _with_rules
    ),
    "criteria": Example(
        tr_lazy("Depot with criteria"), tr_lazy("24 teams from a staff list, balanced by years."), _by_criteria
    ),
    "paper": Example(tr_lazy("The paper's size"), tr_lazy("90 chiefs and 270 stewards, all ranked."), _paper_sized),
}
