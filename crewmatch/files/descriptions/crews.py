"""With people known, from the staff list or from other tables: whose table a sheet is, and which way round."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from crewmatch.files.description import Role
from crewmatch.files.descriptions.axes import Axis, Candidate
from crewmatch.files.descriptions.frame import Frame
from crewmatch.files.descriptions.guess import Guess
from crewmatch.files.descriptions.identity import searchable
from crewmatch.files.descriptions.one_table import guess_forgivingly
from crewmatch.files.descriptions.pairing import ABOUT_AS_GOOD
from crewmatch.files.findings import Values
from crewmatch.files.mentions import Known
from crewmatch.model.rules import SIDES, Side, other_side

_ASKED_ABOUT = 300  # of a column's people, to tell which side they are on


@dataclass(frozen=True, eq=False)
class Crews:
    known: Mapping[Side, Known]

    @classmethod
    def answering(cls, guesses: Iterable[tuple[Side, Guess]]) -> "Crews":
        groups: dict[Side, list[Known]] = {side: [] for side in SIDES}
        for side, guess in guesses:
            groups[side].append(guess.people)
        return cls({side: Known.together(groups[side]) for side in SIDES})

    @cached_property
    def words(self) -> str:
        tags = [pair for side in SIDES for pair in self.known[side].tags[:3000]]
        names = [name for side in SIDES for name in self.known[side].names[:6000]]
        return searchable([*names, *(text for name, tag in tags for text in (tag, name + tag))])

    def share(self, side: Side, axis: Axis) -> float:
        """How many of a column's people are on this side."""
        texts = [name for name in axis.known.names[:_ASKED_ABOUT] if name]
        tags = [tag for _, tag in axis.known.tags[:_ASKED_ABOUT]]
        found = max(sum(self.known[side].among(texts)), sum(self.known[side].among(tags)) - 0.5)
        return min((found or sum(self.known[side].leniently.among(texts)) / 2) / max(len(texts), 1), 1)


def against_crews(
    candidate: Candidate, crews: Crews, expected: Side | None, values: Mapping[Side, Values]
) -> tuple[Side, Guess] | None:
    """`expected` is the side that the order of the files suggests."""
    found: list[tuple[float, Side, Guess]] = []
    for axis in _without_hangers_on(candidate.axes(crews.words), crews):
        shares = {side: crews.share(side, axis) for side in SIDES}
        for side in filter(candidate.may_be, SIDES):
            is_vouched_for = (axis.heading_row >= 0 and not axis.sheet.turned) or bool(candidate.override.columns)
            if shares[side] < shares[other_side(side)] / 2 or not (shares[side] or is_vouched_for):
                continue
            guess = guess_forgivingly(Frame(axis, crews.known[other_side(side)], candidate.override))
            if guess.body.people.any() and (guess.matched or (guess.is_blank_form and shares[side])):
                # Either way round a grid names the same people, so shares are compared rather than counts.
                found.append((shares[side] + guess.known_share * guess.tidiness, side, guess))
    most = max((fit for fit, _, _ in found), default=0)

    def merit(each: tuple[float, Side, Guess]) -> tuple[float, ...]:
        fit, side, guess = each
        at_one, is_strict = (False, False) if values.get(side) == "scores" else guess.likeness_to_ranks
        # Where both sides are numbered from 1, any way round matches in part, but only the right ways in full.
        lines_up = fit == most or not guess.is_by_number
        return lines_up, at_one, guess.agreement(side), is_strict, side == expected, not guess.is_turned, fit, guess.fit

    best = max((each for each in found if each[0] >= (1 + ABOUT_AS_GOOD) / 2 * most), key=merit, default=None)
    return best and best[1:]


def _without_hangers_on(axes: list[Axis], crews: Crews) -> list[Axis]:
    """Beside the staff numbers, a column of times or tokens matches as many people as the names do."""

    def tags(axis: Axis) -> tuple[bool, frozenset[int]]:
        return axis.sheet.turned, frozenset(at for at, role in axis.roles.items() if role in (Role.NUMBER, Role.EMAIL))

    def names_anyone(axis: Axis) -> bool:
        texts = axis.glance.texts(axis.column) if axis.column is not None else []
        return any(any(known.among(texts)) for known in crews.known.values())

    named = {tags(axis) for axis in axes if tags(axis)[1] and names_anyone(axis)}
    return [axis for axis in axes if tags(axis) not in named or names_anyone(axis)]
