"""With nobody known yet, find the two sheets that are the chiefs' and the stewards' tables.

A table alone is ambiguous. But the people who answer in one are the people ranked in the other, so each guess at
the two name columns is tried, and kept if both tables then name each other's people.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations, islice, product
from typing import NamedTuple

from crewmatch.files import keywords
from crewmatch.files.detection.candidates import CandidateSheet, WhoColumn, mostly_same_people
from crewmatch.files.detection.column_roles import guess_table
from crewmatch.files.detection.sheet_priority import is_roster_or_archive
from crewmatch.files.detection.table_context import TableContext
from crewmatch.files.detection.table_guess import TableGuess
from crewmatch.files.findings import ValueKind
from crewmatch.files.known_people import loose_keys
from crewmatch.model.rules import SIDES, Side

Pairing = tuple[TableGuess, TableGuess]  # the chiefs' table and the stewards'

ABOUT_AS_GOOD = 0.65  # of the best fit
_COMPARED = 10  # so many sheets are all tried with each other. Of more, any two that fit are a start
_MOST_TRIES = 600


class _PairingPriority(NamedTuple):
    """The sort key for pairings that fit about equally well. Higher is better, and earlier fields decide first."""

    ids_line_up: bool
    titles_naming_a_side: int
    tables_ranked_from_one: int
    wording_agreement: int  # how far headers, titles and file names say that each table is that side's
    is_in_promised_order: bool  # the caller said that the chiefs' file comes first, and here it does
    tables_without_ties: int
    has_no_more_chiefs_than_stewards: bool
    upright_tables: int
    fit: float
    is_chiefs_sheet_first: bool


def best_pairing(
    candidates: Sequence[CandidateSheet], in_order: bool, values: Mapping[Side, ValueKind]
) -> Pairing | None:
    """Return the likeliest guesses for the chiefs' and the stewards' tables, or None if no two sheets fit.

    `in_order` says that the chiefs' sheet is meant to come first.
    """
    pairings = _all_pairings(candidates, lenient=False) or _all_pairings(candidates[:_COMPARED], lenient=True)
    if not pairings:
        return None
    pairings = _without_other_sheets(pairings)
    most = max(map(_total_fit, pairings))
    pairings = [pairing for pairing in pairings if _total_fit(pairing) >= ABOUT_AS_GOOD * most]
    order = [candidate.sheet.name for candidate in candidates]

    def priority(pairing: Pairing) -> _PairingPriority:
        chiefs, stewards = pairing
        is_in_order = order.index(chiefs.sheet.name) < order.index(stewards.sheet.name)
        ranked = [guess for side, guess in zip(SIDES, pairing, strict=True) if values.get(side) != "scores"]
        return _PairingPriority(
            ids_line_up=_ids_line_up(pairing),
            titles_naming_a_side=sum(keywords.side_named(guess.sheet.title) is not None for guess in pairing),
            tables_ranked_from_one=sum(guess.rank_likeness.starts_at_one for guess in ranked),
            wording_agreement=chiefs.wording_agreement("chief") + stewards.wording_agreement("steward"),
            is_in_promised_order=in_order and is_in_order,
            tables_without_ties=sum(guess.rank_likeness.is_strict for guess in ranked),
            has_no_more_chiefs_than_stewards=_head_count(chiefs, stewards) <= _head_count(stewards, chiefs),
            upright_tables=sum(not guess.is_turned for guess in pairing),
            fit=_total_fit(pairing),
            is_chiefs_sheet_first=is_in_order,
        )

    chosen = max(pairings, key=priority)
    return None if _is_one_side_twice(chosen, pairings) else chosen


def _without_other_sheets(pairings: list[Pairing]) -> list[Pairing]:
    """Drop the pairings that use a roster or an old sheet, unless no others are left.

    A roster names everyone, so it would fit better than short lists do.
    """
    best = {guess.sheet.name: guess for pairing in sorted(pairings, key=_total_fit) for guess in pairing}
    others = {name for name, guess in best.items() if is_roster_or_archive(guess)}
    kept = [pairing for pairing in pairings if all(guess.sheet.name not in others for guess in pairing)]
    return kept or pairings


def pairings_of(
    chiefs: CandidateSheet, stewards: CandidateSheet, words: tuple[str, str], lenient: bool
) -> list[Pairing]:
    """Return the best pair of guesses for each way of turning two sheets. `words` are those in each sheet."""
    best: dict[tuple[bool, bool], Pairing] = {}
    for one, other in product(chiefs.who_columns(words[1]), stewards.who_columns(words[0])):
        # Two sides may be numbered alike, but where a later column is the same in both, it is not names.
        if (one.column or other.column) and mostly_same_people(one, other):
            continue
        guess = _guess_against(chiefs, one, other, lenient)
        reply = guess and _guess_against(stewards, other, one, lenient)
        if guess and reply and _names_people(guess, reply) and _names_people(reply, guess):
            way = guess.is_turned, reply.is_turned
            if way not in best or _total_fit((guess, reply)) > _total_fit(best[way]):
                best[way] = guess, reply
    return list(best.values())


def _all_pairings(candidates: Sequence[CandidateSheet], lenient: bool) -> list[Pairing]:
    """Try the sheets two at a time, with either as the chiefs', and return the pairings that fit."""

    def either_way(one: CandidateSheet, other: CandidateSheet) -> list[Pairing]:
        found = pairings_of(one, other, (one.words, other.words), lenient)
        forwards = found if one.may_be("chief") and other.may_be("steward") else []
        return forwards + [
            (second, first) for first, second in found if other.may_be("chief") and one.may_be("steward")
        ]

    first = [pairing for pair in combinations(candidates[:_COMPARED], 2) for pairing in either_way(*pair)]
    later = (either_way(one, other) for one in candidates[_COMPARED:] for other in candidates[:_COMPARED])
    return first or next(filter(None, islice(later, _MOST_TRIES)), [])


def _guess_against(candidate: CandidateSheet, own: WhoColumn, other: WhoColumn, lenient: bool) -> TableGuess | None:
    """Guess a table against the people in another sheet's column, or return None if it names none of them."""
    guess = guess_table(TableContext(own, other.known.leniently if lenient else other.known, candidate.override))
    is_blank_form = guess.is_blank_form and not mostly_same_people(own, other)
    return guess if guess.body.people.any() and (guess.matched or is_blank_form) else None


def _names_people(guess: TableGuess, other: TableGuess) -> bool:
    """Whether a table names someone who answers in the other, and not just its title or header."""
    if guess.is_blank_form:
        return not other.sheet.turned or bool(other.matched)
    sheet = other.sheet
    above = loose_keys(sheet.distinct(sheet.codes[: other.body.header.stop, other.who_column.column]))
    return not set(loose_keys(guess.known_names[:1000])) <= set(above)


def _total_fit(pairing: Pairing) -> float:
    return pairing[0].fit + pairing[1].fit


def _ids_line_up(pairing: Pairing) -> bool:
    """Whether both tables go by numbers, and each names all of the other's people and nobody else.

    Where both sides are numbered from 1, any way round matches in part, but only the right ways in full.
    """
    return all(
        guess.is_by_number and guess.known_share == 1 and guess.matched >= len(set(other.body.people.tolist()) - {0})
        for guess, other in (pairing, pairing[::-1])
    )


def _head_count(guess: TableGuess, other: TableGuess) -> int:
    """Count one table's side: those who answer in it, or those in the other's header if they are more."""
    return max(len(guess.who_column.known), len(other.in_header))


def _is_one_side_twice(chosen: Pairing, pairings: list[Pairing]) -> bool:
    """Whether the chosen pairing is really two tables from the same side.

    Two grids from one side match by name once one is turned, but its numbers give it away.
    """
    is_settled = any(guess.override.turned or guess.override.whose for guess in chosen)
    if is_settled or chosen[0].sheet.turned == chosen[1].sheet.turned:
        return False
    upright = [guess for pairing in pairings for guess in pairing if not guess.sheet.turned]
    strict = {
        guess.sheet.name
        for guess in upright
        if guess.rank_likeness.is_strict and guess.body.filled[list(guess.answers)].any()
    }
    is_either = all(guess.sheet.name in strict for guess in chosen)
    return is_either and not all(guess.rank_likeness.is_strict for guess in chosen)
