"""A depot's rules."""

from dataclasses import dataclass
from typing import Literal, get_args

from crewmatch.model import words

Side = Literal["chief", "steward"]
SIDES: tuple[Side, ...] = get_args(Side)
Kind = Literal["pin", "forbid", "together", "apart", "absent", "require"]
KINDS: tuple[Kind, ...] = get_args(Kind)


def other_side(side: Side) -> Side:
    return "steward" if side == "chief" else "chief"


@dataclass(frozen=True)
class Rule:
    """One rule.

    pin, forbid: `who` is a steward and `other` a chief.
    together, apart: both are stewards.
    absent: `who` is anyone. `other` is "chief" or "steward", needed only if both sides have that name.
    require: `who` is a skill, and every team has `count` stewards with it.
    A rule that is not `on` is kept but ignored.
    """

    kind: Kind
    who: str
    other: str = ""
    count: int = 1
    on: bool = True

    @property
    def people(self) -> tuple[tuple[Side, str], ...]:
        match self.kind:
            case "pin" | "forbid":
                return ("steward", self.who), ("chief", self.other)
            case "together" | "apart":
                return ("steward", self.who), ("steward", self.other)
            case "absent":
                return (("chief" if self.other == "chief" else "steward", self.who),)
        return ()

    def __str__(self) -> str:
        return {
            "pin": f"{self.who} is pinned to {self.other}'s team",
            "forbid": f"{self.who} must not be in {self.other}'s team",
            "together": f"{self.who} and {self.other} stay together",
            "apart": f"{self.who} and {self.other} are kept apart",
            "absent": f"{self.who} ({self.other}) is absent",
            "require": f"Every team needs {words.count(self.count, 'steward')} with {self.who}",
        }[self.kind]
