"""Criteria: ranking people by the staff list, where nobody could rank them all by hand."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from crewmatch.model import columns
from crewmatch.model.arrays import Floats, Mask
from crewmatch.model.names import key
from crewmatch.model.rules import Side, other_side

ON_A_SCALE = ("higher", "lower")
MOST_WEIGHT = 1_000_000

Cells = tuple[str, ...]


@dataclass(frozen=True)
class Criterion:
    """What one side, or one `person` of it, looks for in the other. A person's own replace their side's."""

    side: Side
    column: str
    prefer: str  # higher, lower, same, or a text that the cell should have
    weight: float = 1.0
    person: str = ""


@dataclass(frozen=True)
class _Applied:
    criterion: Criterion
    rankers: tuple[int, ...]
    own: Cells  # the column for all of the rankers' side, if the criterion looks at it
    theirs: Cells

    def fits(self) -> Floats:
        """From 0 to 1, for each candidate, or for each ranker and candidate."""
        prefer = self.criterion.prefer
        if prefer == "same":
            codes = {text: code for code, text in enumerate(dict.fromkeys(map(key, ("", *self.own, *self.theirs))))}
            own, theirs = (np.array([codes[key(text)] for text in cells]) for cells in (self.own, self.theirs))
            return np.asarray((own[list(self.rankers), None] == theirs) & (theirs > 0), dtype=float)
        if prefer not in ON_A_SCALE:
            return columns.holding(self.theirs, prefer).astype(float)
        values = columns.numbers_in(self.theirs)
        known = values[~np.isnan(values)]
        if not len(known) or not np.ptp(known):
            return np.full(len(values), 0.5)
        share = np.nan_to_num((values - known.min()) / np.ptp(known), nan=0.5)
        return np.asarray(share if prefer == "higher" else 1 - share)

    def in_words(self, ranker: int, other: int) -> str:
        title, prefer, value = self.criterion.column, self.criterion.prefer, self.theirs[other]
        title = title.lower() if title[1:].islower() else title
        if prefer == "same":
            return f"{'same' if value and key(value) == key(self.own[ranker]) else 'not the same'} {title}"
        if prefer not in ON_A_SCALE:
            return prefer if columns.holding([value], prefer)[0] else f"not {prefer}"
        if not value:
            return f"{title} unknown"
        return f"{value} {title}" if title.endswith("s") else f"{title} {value}"


@dataclass(frozen=True)
class Scorer:
    """One side's criteria, with the cells that they look at. Equal scorers give equal ranks."""

    shape: tuple[int, int]
    applied: tuple[_Applied, ...]

    @cached_property
    def applies(self) -> Mask:
        """Those who have any criteria."""
        applies = np.zeros(self.shape[0], dtype=bool)
        for each in self.applied:
            applies[list(each.rankers)] = True
        return applies

    def scores(self) -> Floats:
        scores = np.zeros(self.shape)
        for each in self.applied:
            scores[list(each.rankers)] += each.criterion.weight * each.fits()
        return scores.round(9)

    def reason(self, ranker: int, other: int) -> str:
        """Such as 'same base, 8 years', with the weightiest first."""
        return ", ".join(each.in_words(ranker, other) for each in self._by_ranker[ranker] if each.criterion.weight)

    @cached_property
    def _by_ranker(self) -> list[list[_Applied]]:
        by_ranker: list[list[_Applied]] = [[] for _ in range(self.shape[0])]
        for each in sorted(self.applied, key=lambda each: -each.criterion.weight):
            for ranker in each.rankers:
                by_ranker[ranker].append(each)
        return by_ranker


def scorer(
    criteria: Sequence[Criterion], side: Side, names: Sequence[str], others: int, cells: Callable[[Side, str], Cells]
) -> Scorer | None:
    """For one side, whose people are `names`. None if it has no criteria."""
    own = [criterion for criterion in criteria if criterion.side == side]
    if not own:
        return None
    column, index = cache(cells), {name: at for at, name in enumerate(names)}
    with_own = {criterion.person for criterion in own}
    the_rest = tuple(at for name, at in index.items() if name not in with_own)
    applied = (
        _Applied(
            criterion,
            (index[criterion.person],) if criterion.person else the_rest,
            column(side, criterion.column) if criterion.prefer == "same" else (),
            column(other_side(side), criterion.column),
        )
        for criterion in own
    )
    return Scorer((len(names), others), tuple(applied))
