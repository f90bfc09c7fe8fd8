"""With nobody known yet: which two sheets are the preference tables, which way round, and whose is whose.

A table alone is ambiguous. But the people who answer in one are the people ranked in the other,
so each guess at the two name columns is tried, and kept if both tables then name each other's people.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations, islice, product

from crewmatch.files import labels
from crewmatch.files.descriptions.axes import Axis, Candidate, overlap
from crewmatch.files.descriptions.frame import Frame
from crewmatch.files.descriptions.guess import Guess
from crewmatch.files.descriptions.one_table import guess_table
from crewmatch.files.descriptions.standing import is_beside_the_point
from crewmatch.files.findings import Values
from crewmatch.files.mentions import loose_keys
from crewmatch.model.rules import SIDES, Side

Pairing = tuple[Guess, Guess]  # the chiefs' table and the stewards'

ABOUT_AS_GOOD = 0.65  # of the best fit
_COMPARED = 10  # so many sheets are all tried with each other. Of more, any two that fit are a start
_MOST_TRIES = 600


def best_pairing(candidates: Sequence[Candidate], in_order: bool, values: Mapping[Side, Values]) -> Pairing | None:
    """`in_order` says that the chiefs' sheet is meant to come first."""
    pairings = _all_pairings(candidates, lenient=False) or _all_pairings(candidates[:_COMPARED], lenient=True)
    if not pairings:
        return None
    pairings = _without_other_sheets(pairings)
    most = max(map(_fit, pairings))
    pairings = [pairing for pairing in pairings if _fit(pairing) >= ABOUT_AS_GOOD * most]
    order = [candidate.sheet.name for candidate in candidates]

    def merit(pairing: Pairing) -> tuple[float, ...]:
        chiefs, stewards = pairing
        is_in_order = order.index(chiefs.axis.sheet.name) < order.index(stewards.axis.sheet.name)
        ranked = [guess for side, guess in zip(SIDES, pairing, strict=True) if values.get(side) != "scores"]
        return (
            _ids_line_up(pairing),
            sum(labels.side_named(guess.axis.sheet.title) is not None for guess in pairing),
            sum(guess.likeness_to_ranks[0] for guess in ranked),
            chiefs.agreement("chief") + stewards.agreement("steward"),
            in_order and is_in_order,
            sum(guess.likeness_to_ranks[1] for guess in ranked),
            _head_count(chiefs, stewards) <= _head_count(stewards, chiefs),
            -sum(guess.is_turned for guess in pairing),
            _fit(pairing),
            is_in_order,
        )

    chosen = max(pairings, key=merit)
    return None if _is_one_side_twice(chosen, pairings) else chosen


def _without_other_sheets(pairings: list[Pairing]) -> list[Pairing]:
    """A roster names everyone, so it would fit better than short lists do."""
    best = {guess.axis.sheet.name: guess for pairing in sorted(pairings, key=_fit) for guess in pairing}
    others = {name for name, guess in best.items() if is_beside_the_point(guess)}
    kept = [pairing for pairing in pairings if all(guess.axis.sheet.name not in others for guess in pairing)]
    return kept or pairings


def pairings_of(chiefs: Candidate, stewards: Candidate, words: tuple[str, str], lenient: bool) -> list[Pairing]:
    """For each way of turning the two sheets, the name columns that fit best. `words` are those in each sheet."""
    best: dict[tuple[bool, bool], Pairing] = {}
    for one, other in product(chiefs.axes(words[1]), stewards.axes(words[0])):
        # Two sides may be numbered alike, but where a later column is the same in both, it is not names.
        if (one.column or other.column) and overlap(one, other):
            continue
        guess = _guess(chiefs, one, other, lenient)
        reply = guess and _guess(stewards, other, one, lenient)
        if guess and reply and _names_people(guess, reply) and _names_people(reply, guess):
            way = guess.is_turned, reply.is_turned
            if way not in best or _fit((guess, reply)) > _fit(best[way]):
                best[way] = guess, reply
    return list(best.values())


def _all_pairings(candidates: Sequence[Candidate], lenient: bool) -> list[Pairing]:
    def either_way(one: Candidate, other: Candidate) -> list[Pairing]:
        found = pairings_of(one, other, (one.words, other.words), lenient)
        forwards = found if one.may_be("chief") and other.may_be("steward") else []
        return forwards + [
            (second, first) for first, second in found if other.may_be("chief") and one.may_be("steward")
        ]

    first = [pairing for pair in combinations(candidates[:_COMPARED], 2) for pairing in either_way(*pair)]
    later = (either_way(one, other) for one in candidates[_COMPARED:] for other in candidates[:_COMPARED])
    return first or next(filter(None, islice(later, _MOST_TRIES)), [])


def _guess(candidate: Candidate, own: Axis, other: Axis, lenient: bool) -> Guess | None:
    guess = guess_table(Frame(own, other.known.leniently if lenient else other.known, candidate.override))
    is_blank_form = guess.is_blank_form and not overlap(own, other)
    return guess if guess.body.people.any() and (guess.matched or is_blank_form) else None


def _names_people(guess: Guess, other: Guess) -> bool:
    """Whether a table names someone who answers in the other, and not just its title or header."""
    if guess.is_blank_form:
        return not other.axis.sheet.turned or bool(other.matched)
    sheet = other.axis.sheet
    above = loose_keys(sheet.distinct(sheet.codes[: other.body.header.stop, other.axis.column]))
    return not set(loose_keys(guess.known_names[:1000])) <= set(above)


def _fit(pairing: Pairing) -> float:
    return pairing[0].fit + pairing[1].fit


def _ids_line_up(pairing: Pairing) -> bool:
    """Where both sides are numbered from 1, any way round matches in part, but only the right ways in full."""
    return all(
        guess.is_by_number and guess.known_share == 1 and guess.matched >= len(set(other.body.people.tolist()) - {0})
        for guess, other in (pairing, pairing[::-1])
    )


def _head_count(guess: Guess, other: Guess) -> int:
    return max(len(guess.axis.known), len(other.in_header))


def _is_one_side_twice(chosen: Pairing, pairings: list[Pairing]) -> bool:
    """Two grids from one side match by name once one is turned, but its numbers give it away."""
    is_settled = any(guess.body.frame.override.turned or guess.body.frame.override.whose for guess in chosen)
    if is_settled or chosen[0].axis.sheet.turned == chosen[1].axis.sheet.turned:
        return False
    upright = [guess for pairing in pairings for guess in pairing if not guess.axis.sheet.turned]
    strict = {
        guess.axis.sheet.name
        for guess in upright
        if guess.likeness_to_ranks[1] and guess.body.filled[list(guess.answers)].any()
    }
    is_either = all(guess.axis.sheet.name in strict for guess in chosen)
    return is_either and not all(guess.likeness_to_ranks[1] for guess in chosen)
