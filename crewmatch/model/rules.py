"""The kinds of rule that a depot can set, whom each names and how it reads, and the two sides."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, assert_never, get_args

from crewmatch.languages import LazyText, tr, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.columns import NUMBER, RANGE_SIGN

Side = Literal["chief", "steward"]
SIDES: tuple[Side, ...] = get_args(Side)
# Code that treats kinds differently matches on all of them, so mypy lists each place that a new kind must reach.
Kind = Literal["pin", "forbid", "together", "apart", "absent", "require", "limit", "average", "priority"]
KINDS: tuple[Kind, ...] = get_args(Kind)
# How a message names each kind. In English that is the word for it in a file.
QUOTED_KINDS: dict[Kind, LazyText] = {
    "pin": tr_lazy("'pin'"),
    "forbid": tr_lazy("'forbid'"),
    "together": tr_lazy("'together'"),
    "apart": tr_lazy("'apart'"),
    "absent": tr_lazy("'absent'"),
    "require": tr_lazy("'require'"),
    "limit": tr_lazy("'limit'"),
    "average": tr_lazy("'average'"),
    "priority": tr_lazy("'priority'"),
}
# An average is worked out in whole thousandths, so that a team exactly on a bound meets it.
STEPS_IN_ONE = 1000

_RANGE = re.compile(rf"({NUMBER}) ?{RANGE_SIGN} ?({NUMBER})")


def range_in(text: str) -> tuple[float, float] | None:
    """Parse a range such as '3-6' or '2.5 to 4' into its two ends. Return None if the text is not one."""
    found = _RANGE.fullmatch(" ".join(unicodedata.normalize("NFKC", text[:100]).lower().split()))
    return (float(found[1].replace(",", ".")), float(found[2].replace(",", "."))) if found else None


def other_side(side: Side) -> Side:
    return "steward" if side == "chief" else "chief"


@dataclass(frozen=True)
class Rule:
    """One constraint on the teams, such as a pin, a ban or an absence.

    pin, forbid: `who` is a steward and `other` a chief.
    together, apart: both are stewards.
    absent: `who` is anyone. `other` is "chief" or "steward", needed only if both sides have that name.
    priority: `who` and `other` likewise. They come first when wishes are scarce, which is an aim and bars no plan.
    require: `who` is a skill, and every team has `count` stewards with it.
    limit: `who` is a skill or a label, and no team has more than `count` stewards with it.
    average: `who` is a column of the staff list, and `other` a range such as "3-6" for each team's mean.
    A rule that is not `on` is kept but ignored.
    """

    kind: Kind
    who: str
    other: str = ""
    count: int = 1
    on: bool = True

    @property
    def people(self) -> tuple[tuple[Side, str], ...]:
        """The side and name of each person whom the rule names."""
        match self.kind:
            case "pin" | "forbid":
                return ("steward", self.who), ("chief", self.other)
            case "together" | "apart":
                return ("steward", self.who), ("steward", self.other)
            case "absent" | "priority":
                return (("chief" if self.other == "chief" else "steward", self.who),)
            case "require" | "limit" | "average":
                return ()
            case _:
                assert_never(self.kind)

    @property
    def bounds(self) -> tuple[float, float]:
        """The lowest and highest mean that an 'average' rule allows.

        A depot has only rules whose range can be read.
        """
        found = range_in(self.other)
        assert found is not None
        return found

    def renamed(self, names: Mapping[tuple[Side, str], str]) -> "Rule":
        """Return the rule with its people's new `names`, which must hold each of them."""
        new = [names[person] for person in self.people]
        match self.kind:
            case "pin" | "forbid" | "together" | "apart":
                return replace(self, who=new[0], other=new[1])
            case "absent" | "priority":
                return replace(self, who=new[0])
            case "require" | "limit" | "average":
                return self
            case _:
                assert_never(self.kind)

    def __str__(self) -> str:
        match self.kind:
            case "pin":
                return tr("{steward} is pinned to {chief}'s team", steward=self.who, chief=self.other)
            case "forbid":
                return tr("{steward} must not be in {chief}'s team", steward=self.who, chief=self.other)
            case "together":
                return tr("{one} and {other} stay together", one=self.who, other=self.other)
            case "apart":
                return tr("{one} and {other} are kept apart", one=self.who, other=self.other)
            case "absent" if self.other == "chief":
                return tr("{name} (chief) is absent", name=self.who)
            case "absent":
                return tr("{name} (steward) is absent", name=self.who)
            case "priority" if self.other == "chief":
                return tr("{name} (chief) has priority", name=self.who)
            case "priority":
                return tr("{name} (steward) has priority", name=self.who)
            case "require":
                return tr_plural(
                    "Every team needs {count} steward with {skill}",
                    "Every team needs {count} stewards with {skill}",
                    self.count,
                    skill=self.who,
                )
            case "limit":
                return tr_plural(
                    "No team has more than {count} steward with {label}",
                    "No team has more than {count} stewards with {label}",
                    self.count,
                    label=self.who,
                )
            case "average":
                low, high = map(words.figure, self.bounds)
                return tr("Every team's mean {column} is from {low} to {high}", column=self.who, low=low, high=high)
            case _:
                assert_never(self.kind)
