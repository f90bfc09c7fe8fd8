"""One side's table of preferences about the other, and the ranks, wishes and satisfaction that follow from it."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.criteria import SCORE_DECIMALS, Scorer

UNLISTED = 0
BANNED = -1


@dataclass(frozen=True, eq=False)
class Preferences:
    """One side's ranks of the other, with a row for each person and a column for each possible partner.

    `said` keeps whole ranks as they were typed, from 1 to the number of columns, so that a grid
    does not renumber itself while it is edited. The other cells are UNLISTED or BANNED.
    The `scorer`, which the depot sets, ranks the unlisted by criteria. That never changes what was said.
    """

    said: Ints
    scorer: Scorer | None = None

    def __post_init__(self) -> None:
        said = np.asarray(self.said)
        if said.flags.writeable or said.dtype != np.int32 or not said.flags.c_contiguous:
            said = np.array(said, dtype=np.int32, order="C")
        if said.max(initial=0) > said.shape[1]:
            said = np.where(said > 0, _competition_ranks(np.where(said > 0, said, np.nan)), said)
        said.flags.writeable = False
        object.__setattr__(self, "said", said)

    @classmethod
    def from_values(cls, values: Floats, banned: Mask, scores: bool = False) -> "Preferences":
        """Make a table from ranks, or from scores where higher is better. NaN is for those left out."""
        filled: Floats | Ints = np.nan_to_num(values, nan=UNLISTED)
        if scores:
            filled = _competition_ranks(-values.round(SCORE_DECIMALS))
        elif filled.max(initial=0) > values.shape[1] or (filled != np.floor(filled)).any():
            filled = _competition_ranks(values)
        return cls(np.where(banned, BANNED, filled).astype(np.int32))

    @cached_property
    def order(self) -> Ints:
        """The table of ranks completed by criteria: those whom they rank come after those who were named."""
        if self.scorer is None:
            return self.said
        is_derived = (self.said == UNLISTED) & self.scorer.applies[:, None]
        derived = _competition_ranks(np.where(is_derived, -self.scorer.scores(), np.nan)) + self.list_lengths[:, None]
        return np.where(is_derived, derived, self.places).astype(np.int32)

    @cached_property
    def doubled(self) -> Ints:
        """Twice each pair's rank, which is whole even where tied people share the mean of their places.

        Everyone who is not ranked is tied for last.
        """
        rows, width = self.said.shape
        tier = np.where(self.order > 0, self.order - 1, width) + np.arange(rows)[:, None] * (width + 1)
        tied = np.bincount(tier.ravel(), minlength=rows * (width + 1)).astype(np.int32).reshape(rows, -1)
        doubled: Ints = (2 * tied.cumsum(axis=1, dtype=np.int32) - tied + 1).ravel()[tier]
        return doubled

    @cached_property
    def answered(self) -> Mask:
        """A mask of the people who named anyone."""
        return np.asarray((self.said > 0).any(axis=1))

    @cached_property
    def has_ranking(self) -> Mask:
        """A mask of the people who rank anyone, by their answer or by criteria."""
        return self.answered if self.scorer is None else np.asarray(self.answered | self.scorer.applies)

    @cached_property
    def digest(self) -> str:
        """The SHA-256 of what was said, by which tables are compared and stored."""
        return hashlib.sha256(repr(self.said.shape).encode() + self.said.astype("<i4").tobytes()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Preferences) and (self is other or self.digest == other.digest)

    def __hash__(self) -> int:
        return hash(self.digest)

    @cached_property
    def list_lengths(self) -> Ints:
        """How many names each person gave."""
        lengths: Ints = np.count_nonzero(self.said > 0, axis=1)
        return lengths

    def satisfaction(self, people: Ints | int, partners: Ints | int) -> Floats:
        """Score partners from 1 for a first choice down to 0 for the last possible, or anyone left out.

        The indices broadcast.
        """
        width = self.said.shape[1]
        by_rank = (width - self.doubled[people, partners] / 2) / (width - 1) if width > 1 else 1.0
        return np.where(self.order[people, partners] > 0, by_rank, 0.0)

    def wishes(self, top: int) -> Mask:
        """Return a mask of each person's first `top` choices, with all who are tied at a place among them."""
        if top not in self._wishes_by_top:
            named = self.said > 0
            last = min(top, self.said.shape[1]) - 1
            cut_off = np.partition(np.where(named, self.said, np.iinfo(np.int32).max), last, axis=1)[:, last, None]
            self._wishes_by_top[top] = named & (self.said <= cut_off)
            self._wishes_by_top[top].flags.writeable = False
        return self._wishes_by_top[top]

    @cached_property
    def _wishes_by_top(self) -> dict[int, Mask]:
        return {}

    def in_order(self, person: int) -> list[int]:
        """Return the indices of those whom a person named, best first."""
        row = self.said[person]
        listed = np.flatnonzero(row > 0)
        order: list[int] = listed[np.argsort(row[listed], kind="stable")].tolist()
        return order

    def ranking(self, person: int) -> list[int]:
        """Return the indices of those whom a person named, and then of those whom criteria rank, best first."""
        row = self.order[person]
        order: list[int] = np.argsort(row, kind="stable")[np.count_nonzero(row <= 0) :].tolist()
        return order

    def is_derived(self, person: int, other: int) -> bool:
        """Whether a person's rank of `other` comes from criteria, and not from their answer."""
        return bool(self.said[person, other] == UNLISTED and self.order[person, other] > 0)

    def place(self, person: int, other: int) -> int | None:
        """Return where `other` stands on a person's list, 1 for first or joint first. None if left out."""
        row = self.said[person]
        return int(np.count_nonzero((row > 0) & (row < row[other]))) + 1 if row[other] > 0 else None

    @cached_property
    def places(self) -> Ints:
        """The table of `place` for every pair, with 0 for someone left out."""
        return _competition_ranks(np.where(self.said > 0, self.said, np.nan))

    def choice(self, person: int, other: int, brief: bool = False) -> str:
        """Describe a person's rank of `other` in words, such as '2nd choice' or 'not on their list'.

        A rank from criteria comes with its reason, unless `brief`.
        """
        if self.scorer and self.is_derived(person, other):
            derived = self.order[person, other]
            nth = words.ordinal(int(derived))
            is_tied = np.count_nonzero(self.order[person] == derived) > 1
            rank = tr("joint {place} by criteria", place=nth) if is_tied else tr("{place} by criteria", place=nth)
            reason = "" if brief else self.scorer.reason(person, other)
            return tr("{rank}: {reason}", rank=rank, reason=reason) if reason else rank
        row = self.said[person]
        place = self.place(person, other)
        if row[other] == BANNED:
            return tr("ruled out")
        if place is None:
            return tr("not on their list") if self.answered[person] else tr("no preference")
        is_tied = np.count_nonzero(row == row[other]) > 1
        return (
            tr("joint {place}", place=words.ordinal(place))
            if is_tied
            else tr("{place} choice", place=words.ordinal(place))
        )


def _competition_ranks(values: Floats) -> Ints:
    """Number each row's values 1, 2, 2, 4 from the lowest, with NaN as UNLISTED."""
    order = np.argsort(values, axis=1)
    ordered = np.take_along_axis(values, order, axis=1)
    starts = np.ones(values.shape, dtype=bool)
    starts[:, 1:] = ordered[:, 1:] != ordered[:, :-1]
    numbered = np.maximum.accumulate(starts * np.arange(1, values.shape[1] + 1, dtype=np.int32), axis=1)
    places = np.empty(values.shape, dtype=np.int32)
    np.put_along_axis(places, order, np.where(np.isnan(ordered), UNLISTED, numbered), axis=1)
    return places
