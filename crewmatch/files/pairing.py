"""Which two sheets are the preference tables, which way round, and whose is whose.

A table alone is ambiguous. But the people who answer in one are the people ranked in the other,
so each guess at the two name columns is tried, and kept if layouts then fit on both sides.
"""

from dataclasses import replace
from itertools import combinations, product

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.findings import Corrections, Findings, OneTableError, Problem, ReadError, quoted
from crewmatch.files.guesses import Guess, guess_layout, name_axes, overlap
from crewmatch.files.table import Frame, Table
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.names import Directory
from crewmatch.model.rules import SIDES, other_side

_Pairing = tuple[Guess, Guess]  # the chiefs' table and the stewards'


def find_tables(
    sheets: list[Sheet], in_order: bool, corrections: Corrections, findings: Findings
) -> tuple[tuple[Table, Table], list[str]]:
    """The chiefs' and stewards' tables, and a description of each possible reading, likeliest first.

    `in_order` says that the chiefs' sheet is meant to come first.
    """
    pairings = [pairing for pair in combinations(sheets, 2) for pairing in _pairings(*pair)]
    if not pairings:
        raise _nothing_fits(sheets)
    most = max(map(_fit, pairings))
    pairings = [pairing for pairing in pairings if _fit(pairing) >= 0.65 * most]
    order = [sheet.texts for sheet in sheets]

    def is_in_order(pairing: _Pairing) -> bool:
        return order.index(pairing[0].axis.sheet.texts) < order.index(pairing[1].axis.sheet.texts)

    def merit(pairing: _Pairing) -> tuple[float, ...]:
        ranked = [guess for side, guess in zip(SIDES, pairing, strict=True) if corrections.values.get(side) != "scores"]
        return (
            _ids_line_up(pairing),
            sum(guess.starts_at_one for guess in ranked),
            _agreement_with_labels(pairing),
            in_order and is_in_order(pairing),
            sum(guess.is_strict for guess in ranked),
            _head_count(*pairing) <= _head_count(*pairing[::-1]),
            -sum(guess.is_turned for guess in pairing),
            _fit(pairing),
            is_in_order(pairing),
        )

    pairings.sort(key=merit, reverse=True)
    readings = [_described(pairing) for pairing in pairings]
    chosen = pairings[min(corrections.pairing or 0, len(pairings) - 1)]
    if corrections.pairing is None:
        _refuse_one_side_twice(chosen, pairings)
        _refuse_rival_sheets([each for each in pairings if merit(each)[:-2] == merit(chosen)[:-2]], pairings)
        if in_order and not is_in_order(chosen):
            findings.notes.append(
                f"The tables seem to be the other way round, so {chosen[0].axis.sheet.name} is the chiefs'."
            )
    chiefs, stewards = (_in_full(guess, other) for guess, other in (chosen, chosen[::-1]))
    return (chiefs, stewards), readings


def _pairings(first: Sheet, second: Sheet) -> list[_Pairing]:
    """For each way of turning the two sheets, the name columns that fit best. Either sheet may be the chiefs'."""
    best: dict[tuple[bool, ...], _Pairing] = {}
    for one, other in product(name_axes(first, second), name_axes(second, first)):
        # Two sides may be numbered alike, but where a later column is the same in both, it is not names.
        is_shared = bool(one.column or other.column) and overlap(one, other)
        guess = None if is_shared else guess_layout(one, other)
        if (
            guess
            and (reply := guess_layout(other, one))
            and _names_people(guess, reply)
            and _names_people(reply, guess)
        ):
            way = guess.is_turned, reply.is_turned
            if way not in best or _fit((guess, reply)) > _fit(best[way]):
                best[way] = guess, reply
    return [either for pairing in best.values() for either in (pairing, pairing[::-1])]


def _names_people(guess: Guess, other: Guess) -> bool:
    """Whether a table names someone who answers in the other, and not just its title or header."""
    sheet, column = other.axis.sheet, other.axis.column
    above = {other.axis.names.find(text) for text in sheet.distinct(sheet.codes[: other.sample.rows[0], column])}
    found = (other.axis.names.find(name) for name in guess.sample.names)
    if not guess.sample.names:
        return not other.axis.sheet.turned or bool(other.sample.names)
    return any(index is not None and index not in above for index in found)


def _fit(pairing: _Pairing) -> float:
    return pairing[0].fit + pairing[1].fit


def _ids_line_up(pairing: _Pairing) -> bool:
    """Where both sides are numbered from 1, any way round matches in part, but only the right ways in full."""
    return all(
        guess.sample.people[-1].isdigit()
        and guess.sample.matched == len(guess.sample.names) >= len(other.sample.people)
        for guess, other in (pairing, pairing[::-1])
    )


def _head_count(guess: Guess, other: Guess) -> int:
    return max(len(guess.axis.names.names) - 1, len(other.sample.names))


def _agreement_with_labels(pairing: _Pairing) -> int:
    agreement = 0
    for side, guess in zip(SIDES, pairing, strict=True):
        sheet, heading = guess.axis.sheet, labels.side_heading(guess.sample.heading)
        # The corner of a turned grid heads those who are ranked.
        heading = other_side(heading) if heading and sheet.turned else heading
        for said, weight in ((heading, 3), (labels.side_named(sheet.title) or labels.side_named(sheet.file), 2)):
            agreement += 0 if said is None else weight if said == side else -weight
    return agreement


def _in_full(guess: Guess, other: Guess) -> Table:
    """Read the whole sheet, now that the other side's titles and headers can be told from its people."""
    start = int(other.sample.rows[0])
    names = other.axis.sheet.distinct(other.axis.sheet.codes[start:, other.axis.column])
    frame = Frame(guess.axis.sheet, guess.axis.column, Directory(names))
    table = guess.layout(frame) or guess.layout(replace(frame, others=other.axis.names))
    if table is None:
        raise InputError(f"{frame.sheet.name} starts as {guess.sample.layout} but does not go on so. Check its rows.")
    return table


def _described(pairing: _Pairing) -> str:
    return " ".join(
        f"{side.capitalize()}s: {guess.sample.person(guess.sample.rows[0])} and others, "
        f"{'across the top' if guess.axis.sheet.turned else 'down the side'} of {guess.axis.sheet.name}."
        for side, guess in zip(SIDES, pairing, strict=True)
    )


def _refuse_one_side_twice(chosen: _Pairing, pairings: list[_Pairing]) -> None:
    """Two grids from one side match by name once one is turned, but its numbers give it away."""
    if chosen[0].axis.sheet.turned == chosen[1].axis.sheet.turned:
        return
    upright = [guess for pairing in pairings for guess in pairing if not guess.axis.sheet.turned]
    strict = {guess.axis.sheet.texts for guess in upright if guess.is_strict and len(guess.sample.entries.row)}
    if all(guess.axis.sheet.texts in strict for guess in chosen) and not all(guess.is_strict for guess in chosen):
        raise _same_side(chosen[0].axis.sheet, chosen[1].axis.sheet)


def _refuse_rival_sheets(equals: list[_Pairing], pairings: list[_Pairing]) -> None:
    rivals = {frozenset(guess.axis.sheet.name for guess in pairing): pairing for pairing in equals[::-1]}
    if len(rivals) > 1:
        sheets = sorted(frozenset.union(*rivals) - frozenset.intersection(*rivals))
        fixes = {
            f"Use {' and '.join(guess.axis.sheet.title or guess.axis.sheet.file for guess in pairing)}": Corrections(
                pairing=[each is pairing for each in pairings].index(True)
            )
            for pairing in list(rivals.values())[::-1][:4]
        }
        message = f"More than one sheet could be the same table: {'; '.join(sheets)}. Hide or delete the extra ones."
        raise ReadError([Problem(message, fixes)])


def _same_side(first: Sheet, second: Sheet) -> InputError:
    return InputError(
        f"{first.name} and {second.name} both hold answers from the same people. "
        "One table must have the chiefs' answers and the other the stewards'."
    )


def _nothing_fits(sheets: list[Sheet]) -> InputError:
    if len(sheets) < 2:
        return (OneTableError if sheets else InputError)(
            f"{sheets[0].name if sheets else 'The file'} has {'only one table' if sheets else 'no table'} of "
            "preferences. Give both the chiefs' and the stewards': two files, or a workbook with a sheet for each."
        )
    first, second = sorted(sheets, key=lambda sheet: -np.count_nonzero(sheet.codes))[:2]
    for one, other in product(name_axes(first, second), name_axes(second, first)):
        if not (one.sheet.turned or other.sheet.turned) and overlap(one, other):
            return _same_side(first, second)
    starts = (
        f"{sheet.name} starts {', '.join(quoted(text) for text in sheet.texts.all[1:5])}" for sheet in (first, second)
    )
    return InputError(
        f"No matching tables of preferences were found in {words.listing(sheet.name for sheet in sheets)}. "
        "The people who answer in one table must be the people ranked in the other, under the same names, "
        f"with a row for each person who answers. {'. '.join(starts)}."
    )
