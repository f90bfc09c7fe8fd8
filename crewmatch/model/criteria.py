"""Scoring people by columns of the staff list, to rank those whom nobody ranked by hand."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from crewmatch.languages import tr
from crewmatch.model import columns, words
from crewmatch.model.arrays import Floats, Mask
from crewmatch.model.names import key
from crewmatch.model.rules import Side, other_side

ON_A_SCALE = ("higher", "lower")
SCORE_DECIMALS = 9  # scores that agree to so many are tied, so that rounding in a sum orders nobody
# Far past any useful ratio between weights, yet scores keep those decimals.
MOST_WEIGHT = 1_000_000

Cells = tuple[str, ...]


@dataclass(frozen=True)
class Criterion:
    """A column of the staff list by which one side, or one `person` of it, ranks the other side.

    A person's own criteria replace their side's.
    """

    side: Side
    column: str
    prefer: str  # higher, lower, same, or a text that the cell should have
    weight: float = 1.0
    person: str = ""


@dataclass(frozen=True)
class _AppliedCriterion:
    """A criterion with the indices of those who rank by it, and the cells that it looks at."""

    criterion: Criterion
    rankers: tuple[int, ...]
    ranker_cells: Cells  # the column for all of the rankers' side, if the criterion looks at it
    candidate_cells: Cells

    def scores(self) -> Floats:
        """Score how well each candidate meets the criterion, from 0 to 1.

        The shape is (candidates,), or (rankers, candidates) when the criterion prefers 'same'.
        """
        prefer = self.criterion.prefer
        if prefer == "same":
            both = self.ranker_cells, self.candidate_cells
            texts = dict.fromkeys(map(key, ("", *self.ranker_cells, *self.candidate_cells)))
            codes = {text: code for code, text in enumerate(texts)}  # an empty cell is 0, and matches nothing
            own, theirs = (np.array([codes[key(text)] for text in cells]) for cells in both)
            return np.asarray((own[list(self.rankers), None] == theirs) & (theirs > 0), dtype=float)
        if prefer not in ON_A_SCALE:
            return columns.holding(self.candidate_cells, prefer).astype(float)
        values = columns.numbers_in(self.candidate_cells)
        known = values[~np.isnan(values)]
        if not len(known) or not np.ptp(known):
            return np.full(len(values), 0.5)
        share = np.nan_to_num((values - known.min()) / np.ptp(known), nan=0.5)
        return np.asarray(share if prefer == "higher" else 1 - share)

    def in_words(self, ranker: int, other: int) -> str:
        """Describe how one candidate stands on this criterion, such as 'same base' or '8 years'."""
        prefer, value = self.criterion.prefer, self.candidate_cells[other]
        title = columns.shown_title(self.criterion.column)
        title = title.lower() if title[1:].islower() else title
        if prefer == "same":
            is_same = value and key(value) == key(self.ranker_cells[ranker])
            return tr("same {column}", column=title) if is_same else tr("not the same {column}", column=title)
        if prefer not in ON_A_SCALE:
            return prefer if columns.holding([value], prefer)[0] else tr("not {label}", label=prefer)
        if not value:
            return tr("{column} unknown", column=title)
        return f"{value} {title}" if title.endswith("s") else f"{title} {value}"


@dataclass(frozen=True)
class Scorer:
    """Scores every pair by one side's criteria. Equal scorers give equal ranks."""

    shape: tuple[int, int]
    applied: tuple[_AppliedCriterion, ...]

    @cached_property
    def applies(self) -> Mask:
        """A mask of the people on this side who have any criteria."""
        applies = np.zeros(self.shape[0], dtype=bool)
        for each in self.applied:
            applies[list(each.rankers)] = True
        return applies

    def scores(self) -> Floats:
        """Return the weighted sum over the criteria, as (rankers, candidates). Higher is better."""
        scores = np.zeros(self.shape)
        for each in self.applied:
            scores[list(each.rankers)] += each.criterion.weight * each.scores()
        return scores.round(SCORE_DECIMALS)

    def reason(self, ranker: int, other: int) -> str:
        """Explain one pair's score in words, such as 'same base, 8 years', with the weightiest first."""
        return words.series(each.in_words(ranker, other) for each in self._by_ranker[ranker] if each.criterion.weight)

    @cached_property
    def _by_ranker(self) -> list[list[_AppliedCriterion]]:
        """Each ranker's criteria, the weightiest first."""
        by_ranker: list[list[_AppliedCriterion]] = [[] for _ in range(self.shape[0])]
        for each in sorted(self.applied, key=lambda each: -each.criterion.weight):
            for ranker in each.rankers:
                by_ranker[ranker].append(each)
        return by_ranker


def scorer(
    criteria: Sequence[Criterion], side: Side, names: Sequence[str], others: int, cells: Callable[[Side, str], Cells]
) -> Scorer | None:
    """Build the `Scorer` of one side, whose people are `names`. Return None if it has no criteria.

    `others` is the head count of the other side, and `cells` gives a side's cells in a column.
    """
    own = [criterion for criterion in criteria if criterion.side == side]
    if not own:
        return None
    column, index = cache(cells), {name: at for at, name in enumerate(names)}
    with_own = {criterion.person for criterion in own}
    the_rest = tuple(at for name, at in index.items() if name not in with_own)
    applied = (
        _AppliedCriterion(
            criterion,
            (index[criterion.person],) if criterion.person else the_rest,
            column(side, criterion.column) if criterion.prefer == "same" else (),
            column(other_side(side), criterion.column),
        )
        for criterion in own
    )
    return Scorer((len(names), others), tuple(applied))
