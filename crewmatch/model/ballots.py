"""A round of ballots: its terms, each person's ballot and the published teams.

People are known by their ids on the roll, so that a renaming changes nothing here.
"""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Literal, get_args
from zoneinfo import ZoneInfo

from crewmatch.languages import LANGUAGES, tr
from crewmatch.languages.audience import Audience
from crewmatch.model.errors import InputError

# Nobody orders more on a phone, and it bounds the size of a request.
MOST_NAMES = 100
# Enough to give the search a choice, in teams that seldom have more than four stewards.
MOST_COLLEAGUES = 3

# How staff answer: on their own phones, in turn at one shared computer, or on paper forms that the manager types in.
Way = Literal["phones", "computer", "paper"]
WAYS: tuple[Way, ...] = get_args(Way)


@dataclass(frozen=True)
class Terms:
    """A round's closing time, its language, how staff answer, and what each person is asked."""

    closes_at: datetime
    zone: str = "UTC"  # the manager's, in which staff are shown times
    fewest: int = 3
    most: int = 8
    most_never: int = 0
    language: str = "en"
    way: Way = "phones"
    asks_colleagues: bool = False  # of stewards only

    def __post_init__(self) -> None:
        if self.fewest > self.most:
            raise InputError(
                tr(
                    "The fewest names ({fewest}) is more than the most ({most}). Change one.",
                    fewest=self.fewest,
                    most=self.most,
                )
            )
        if not (self.fewest >= 0 and 1 <= self.most <= MOST_NAMES and 0 <= self.most_never <= MOST_NAMES):
            raise InputError(tr("A ballot takes from 1 to {most} names.", most=MOST_NAMES))
        if self.language not in LANGUAGES:
            raise InputError(tr("A ballot is in English or Simplified Chinese."))
        if self.way not in WAYS:
            raise InputError(tr("Staff answer on phones, at a shared computer or on paper."))

    @property
    def uses_box(self) -> bool:
        """Whether staff reach this round through the ballot box."""
        return self.way != "paper"

    @property
    def is_open(self) -> bool:
        return datetime.now(UTC) < self.closes_at

    @property
    def audience(self) -> Audience:
        """The language and the clock of all that staff read in this round."""
        return Audience(self.language, ZoneInfo(self.zone))


@dataclass(frozen=True)
class Ballot:
    """One person's saved answer: the ids of those whom they chose, and of those whom they rule out."""

    choices: tuple[str, ...]  # best first
    never: tuple[str, ...]
    saved_at: datetime
    colleagues: tuple[str, ...] | None = None  # None if the ballot did not ask


@dataclass(frozen=True)
class Published:
    """The teams that staff see through their ballot links, by id.

    They stay as they were published, whatever becomes of the plan.
    """

    name: str = field(compare=False)  # of the plan, for the manager only
    teams: Mapping[str, frozenset[str]]
    reserve: frozenset[str]
    at: datetime = field(compare=False)

    def chief_of(self, person: str) -> str | None:
        """Return the id of a person's chief, or None if they are in no team. A chief is in their own team."""
        return next((chief for chief, team in self.teams.items() if person == chief or person in team), None)

    def among(self, people: Set[str]) -> "Published":
        """Return these teams with only the stewards in `people`, as the links show them once others have left."""
        teams = {chief: here for chief, team in self.teams.items() if (here := team.intersection(people))}
        return replace(self, teams=teams, reserve=self.reserve.intersection(people))


@dataclass(frozen=True)
class Round:
    """A depot's round of ballots, with each person's code and ballot by their id."""

    terms: Terms
    codes: Mapping[str, str] = field(repr=False)
    ballots: Mapping[str, Ballot] = field(repr=False)
    published: Published | None = None
