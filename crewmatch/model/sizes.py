"""A team's size, fixed or a range, and reading one from text."""

import re
import unicodedata
from dataclasses import dataclass

from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.columns import RANGE_SIGN
from crewmatch.model.errors import InputError

_LARGEST = 10_000  # far past any real team, so a larger number is a slip
_LONGEST_WRITTEN = 200  # characters, which bounds the work that a huge cell can cause
_WRITTEN = re.compile(rf"(\d{{1,7}})(?:[.,]0+)?\s*(?:{RANGE_SIGN}\s*(\d{{1,7}}))?\s*人?")


@dataclass(frozen=True)
class Size:
    """How many stewards a team has: `Size(3, 3)` is fixed and `Size(2, 5)` is a range."""

    low: int
    high: int

    def __post_init__(self) -> None:
        if not 0 <= self.low <= self.high <= _LARGEST:
            raise InputError(
                tr(
                    "A team size of {size} is not possible. Use numbers from 0 to {most}, "
                    "the smaller first, such as 2-5.",
                    size=self,
                    most=words.figure(_LARGEST),
                )
            )

    @classmethod
    def parse(cls, text: str) -> "Size":
        """Read a size written as '3' or '2-5', or raise `InputError`."""
        found = _WRITTEN.fullmatch(" ".join(unicodedata.normalize("NFKC", text[:_LONGEST_WRITTEN]).lower().split()))
        if not found or len(text) > _LONGEST_WRITTEN:
            raise InputError(
                tr("'{text}' is not a team size. Write a number such as 3 or a range such as 2-5.", text=text[:70])
            )
        return cls(int(found[1]), int(found[2] or found[1]))

    @property
    def fixed(self) -> bool:
        """Whether it is one number and not a range."""
        return self.low == self.high

    def __str__(self) -> str:
        return str(self.low) if self.fixed else f"{self.low}-{self.high}"
