"""Decide a sheet's side and orientation by matching it to people known from the staff list or other tables."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from crewmatch.files.detection.candidates import CandidateSheet, WhoColumn
from crewmatch.files.detection.column_roles import guess_with_near_spellings
from crewmatch.files.detection.identity_columns import searchable
from crewmatch.files.detection.sheet_pairing import ABOUT_AS_GOOD
from crewmatch.files.detection.table_context import TableContext
from crewmatch.files.detection.table_guess import TableGuess
from crewmatch.files.findings import ValueKind
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.layout import Role
from crewmatch.model.rules import SIDES, Side, other_side

_ASKED_ABOUT = 300  # of a column's people, to tell which side they are on


@dataclass(frozen=True, eq=False)
class KnownSides:
    """The chiefs and the stewards who are known so far."""

    known: Mapping[Side, KnownPeople]

    @classmethod
    def answering(cls, guesses: Iterable[tuple[Side, TableGuess]]) -> "KnownSides":
        """Collect the people who answer in these tables."""
        groups: dict[Side, list[KnownPeople]] = {side: [] for side in SIDES}
        for side, guess in guesses:
            groups[side].append(guess.people)
        return cls({side: KnownPeople.union(groups[side]) for side in SIDES})

    @cached_property
    def words(self) -> str:
        """The known names, numbers and addresses as one `searchable` string."""
        tags = [pair for side in SIDES for pair in self.known[side].tags[:3000]]
        names = [name for side in SIDES for name in self.known[side].names[:6000]]
        return searchable([*names, *(text for name, tag in tags for text in (tag, name + tag))])

    def share(self, side: Side, who_column: WhoColumn) -> float:
        """Return the share of a column's people who are on this side, from 0 to 1."""
        texts = [name for name in who_column.known.names[:_ASKED_ABOUT] if name]
        tags = [tag for _, tag in who_column.known.tags[:_ASKED_ABOUT]]
        found = max(sum(self.known[side].contains_each(texts)), sum(self.known[side].contains_each(tags)) - 0.5)
        return min((found or sum(self.known[side].leniently.contains_each(texts)) / 2) / max(len(texts), 1), 1)


class _GuessPriority(NamedTuple):
    """The sort key for guesses that fit about equally well. Higher is better, and earlier fields decide first."""

    ids_line_up: bool
    starts_at_one: bool
    wording_agreement: int
    has_no_ties: bool
    is_expected_side: bool
    is_upright: bool
    share_known: float  # of those who answer, plus that of those ranked
    fit: float


def fit_to_known_sides(
    candidate: CandidateSheet, known_sides: KnownSides, expected: Side | None, values: Mapping[Side, ValueKind]
) -> tuple[Side, TableGuess] | None:
    """Return the side and the guess with which a sheet best fits the known people, or None.

    `expected` is the side that the order of the files suggests.
    """
    found: list[tuple[float, Side, TableGuess]] = []
    for who_column in _drop_non_name_columns(candidate.who_columns(known_sides.words), known_sides):
        shares = {side: known_sides.share(side, who_column) for side in SIDES}
        for side in filter(candidate.may_be, SIDES):
            is_vouched_for = (who_column.heading_row >= 0 and not who_column.sheet.turned) or bool(
                candidate.override.columns
            )
            if shares[side] < shares[other_side(side)] / 2 or not (shares[side] or is_vouched_for):
                continue
            guess = guess_with_near_spellings(
                TableContext(who_column, known_sides.known[other_side(side)], candidate.override)
            )
            if guess.body.people.any() and (guess.matched or (guess.is_blank_form and shares[side])):
                # Either way round a grid names the same people, so shares are compared rather than counts.
                found.append((shares[side] + guess.known_share * guess.consistency, side, guess))
    most = max((fit for fit, _, _ in found), default=0)

    def priority(each: tuple[float, Side, TableGuess]) -> _GuessPriority:
        fit, side, guess = each
        at_one, is_strict = (False, False) if values.get(side) == "scores" else guess.rank_likeness
        # Where both sides are numbered from 1, any way round matches in part, but only the right ways in full.
        lines_up = fit == most or not guess.is_by_number
        return _GuessPriority(
            ids_line_up=lines_up,
            starts_at_one=at_one,
            wording_agreement=guess.wording_agreement(side),
            has_no_ties=is_strict,
            is_expected_side=side == expected,
            is_upright=not guess.is_turned,
            share_known=fit,
            fit=guess.fit,
        )

    best = max((each for each in found if each[0] >= (1 + ABOUT_AS_GOOD) / 2 * most), key=priority, default=None)
    return best and best[1:]


def _drop_non_name_columns(who_columns: list[WhoColumn], known_sides: KnownSides) -> list[WhoColumn]:
    """Drop the columns that name nobody, where another with the same staff numbers does.

    Beside the staff numbers, a column of times or tokens matches as many people as the names do.
    """

    def tags(who_column: WhoColumn) -> tuple[bool, frozenset[int]]:
        return who_column.sheet.turned, frozenset(
            at for at, role in who_column.roles.items() if role in (Role.NUMBER, Role.EMAIL)
        )

    def names_anyone(who_column: WhoColumn) -> bool:
        texts = who_column.sample.texts(who_column.column) if who_column.column is not None else []
        return any(any(known.contains_each(texts)) for known in known_sides.known.values())

    named = {tags(who_column) for who_column in who_columns if tags(who_column)[1] and names_anyone(who_column)}
    return [who_column for who_column in who_columns if tags(who_column) not in named or names_anyone(who_column)]
