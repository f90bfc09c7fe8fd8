"""Which two sheets are the preference tables, which way round, and whose is whose.

A table alone is ambiguous. But the people who answer in one are the people ranked in the other,
so each guess at the two name columns is tried, and kept if layouts then fit on both sides.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product

import numpy as np

from crewmatch.files import labels
from crewmatch.files.findings import Corrections, Findings, OneTableError, Problem, ReadError, quoted
from crewmatch.files.layouts import LAYOUTS, TURNED_LAYOUTS, Layout
from crewmatch.files.respondents import DATE
from crewmatch.files.sheets import Sheet
from crewmatch.files.table import Frame, Table
from crewmatch.files.values import UNREADABLE
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, Directory, key
from crewmatch.model.rules import SIDES, other_side


@dataclass(frozen=True)
class _Axis:
    """A column that may say who is answering."""

    sheet: Sheet
    column: int
    names: Directory


@dataclass(frozen=True)
class _Guess:
    axis: _Axis
    layout: Layout
    sample: Table
    starts_at_one: bool  # as nearly every row of ranks does
    is_strict: bool  # and has no ties either

    @property
    def is_turned(self) -> bool:
        """Across the top of a grid, or right of those ranked in a row for each pair."""
        is_second = not self.sample.row_per_person and any(at < self.axis.column for _, at in self.sample.name_cells)
        return self.axis.sheet.turned or is_second

    @cached_property
    def fit(self) -> float:
        """The people matched, less what a wrong name column leaves: repeats, and answers with no name."""
        table = self.sample
        names = table.sheet.codes[np.unique(table.entries.row), self.axis.column]
        repeats = np.count_nonzero(names) - len(np.unique(names[names > 0])) if table.row_per_person else 0
        fit = max(table.matched - 0.5 * int(repeats + np.count_nonzero(names == 0)), table.matched / 4)
        # Numbers match ranks by chance, and a header that says so is the best sign of a name column.
        return fit * (0.6 if table.people[-1].isdigit() else 1) + 0.4 * labels.is_name(table.heading)


_Pairing = tuple[_Guess, _Guess]  # the chiefs' table and the stewards'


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
                f"The tables seem to be the other way round, so {chosen[0].axis.sheet.name} was read as the chiefs'."
            )
    chiefs, stewards = (_in_full(guess, other) for guess, other in (chosen, chosen[::-1]))
    return (chiefs, stewards), readings


def _pairings(first: Sheet, second: Sheet) -> list[_Pairing]:
    """For each way of turning the two sheets, the name columns that fit best. Either sheet may be the chiefs'."""
    best: dict[tuple[bool, ...], _Pairing] = {}
    for one, other in product(_axes(first, second), _axes(second, first)):
        # Two sides may be numbered alike, but where a later column is the same in both, it is not names.
        is_shared = bool(one.column or other.column) and _overlap(one, other)
        guess = None if is_shared else _guess(one, other)
        if guess and (reply := _guess(other, one)) and _names_people(guess, reply) and _names_people(reply, guess):
            way = guess.is_turned, reply.is_turned
            if way not in best or _fit((guess, reply)) > _fit(best[way]):
                best[way] = guess, reply
    return [either for pairing in best.values() for either in (pairing, pairing[::-1])]


def _overlap(one: _Axis, other: _Axis) -> bool:
    """Whether they are mostly the same people. Small numbers say nothing, as both sides may count from 1."""
    shared = sum(name in other.names and not name.isdigit() for name in one.names.names)
    return shared > max(min(len(one.names.names), len(other.names.names)) / 2, 1)


def _names_people(guess: _Guess, other: _Guess) -> bool:
    """Whether a table names someone who answers in the other, and not just its title or header."""
    sheet, column = other.axis.sheet, other.axis.column
    above = {other.axis.names.find(text) for text in sheet.distinct(sheet.codes[: other.sample.rows[0], column])}
    found = (other.axis.names.find(name) for name in guess.sample.names)
    if not guess.sample.names:
        return not other.axis.sheet.turned or bool(other.sample.names)
    return any(index is not None and index not in above for index in found)


def _axes(sheet: Sheet, other: Sheet) -> list[_Axis]:
    mentioned = _loosely("\n".join(other.texts.all[:20_000])[:2_000_000])
    axes = []
    # With a row for each pair the first column repeats, and turning would give thousands of columns to search.
    can_turn = len(sheet.codes) < 200 or any(2 * len(np.unique(column)) > len(column) for column in sheet.codes.T[:8])
    for view in (sheet, sheet.turn()) if can_turn else (sheet,):
        top = view.sample().codes[:, :60]
        filled = np.count_nonzero(top, axis=0)
        is_worded = (view.texts.values[top] == UNREADABLE).sum(axis=0) * 2 > filled
        first = np.flatnonzero(filled * 2 > filled.max())[:1].tolist()
        titled = [] if view.turned else [at for at in range(len(filled)) if _is_titled_names(view, at)]
        spoken_of = [
            column
            for column in np.flatnonzero(is_worded).tolist()
            if any(_loosely(text) in mentioned for text in view.distinct(top[:, column])[:50])
        ]
        for column in dict.fromkeys([*first, *titled[:5], *spoken_of[:3]]):
            names = view.distinct(view.codes[:, column])
            if not _is_boilerplate(names[:30]) and (column in first + titled or not _is_titled_otherwise(view, column)):
                axes.append(_Axis(view, column, Directory(name for name in names if key(name) not in ("name", "姓名"))))
    return axes


def _is_boilerplate(texts: list[str]) -> bool:
    """Times and headers, which two forms have in common, or whole lists."""

    def is_label(text: str) -> bool:
        if len(text) > LONGEST_NAME:
            return True
        is_choice = not text[0].isdigit() and labels.choice_number(text) is not None and " " in text
        return is_choice or labels.is_never(text) or labels.is_not_a_person(text)

    found = sum(bool(DATE.search(text)) or is_label(text) for text in texts)
    return found == len(texts) or found > max(len(texts) / 2, 1)


def _is_titled_otherwise(sheet: Sheet, column: int) -> bool:
    texts = (sheet.text(row, column) for row in sheet.top_rows(3))
    return any(labels.is_not_a_person(text) and not text.endswith(("?", "？")) for text in texts)


def _loosely(text: str) -> str:
    return key.__wrapped__(text).replace(" ", "")


def _is_titled_names(sheet: Sheet, column: int) -> bool:
    texts = (sheet.text(row, column) for row in sheet.top_rows(4))
    return any(labels.is_name(text) or key(text) in ("id", "编号") for text in texts if len(text) < 40)


def _guess(axis: _Axis, other: _Axis) -> _Guess | None:
    frame = Frame(axis.sheet.sample(), axis.column, other.names)
    best: tuple[Layout, Table] | None = None
    for layout in TURNED_LAYOUTS if axis.sheet.turned else LAYOUTS:
        table = layout(frame)
        # A form that nobody has filled in yet names no one.
        if table and table.people and (table.matched or not table.names):
            best = best if best and best[1].matched >= table.matched else (layout, table)
        if best and best[1].matched * 2 > len(other.names.names):
            break
    return _Guess(axis, *best, *_likeness_to_ranks(best[1])) if best else None


def _likeness_to_ranks(table: Table) -> tuple[bool, bool]:
    entries = table.entries.readable_rows()
    entries = entries.only(np.isfinite(entries.value))
    if not table.typed_values or not len(entries.row):
        return True, True
    person = table.sheet.codes[entries.row, table.frame.name_column]
    order = np.lexsort((entries.value, person))
    person, value = person[order], entries.value[order]
    starts = np.append(True, person[1:] != person[:-1])
    tied = np.unique(person[1:][~starts[1:] & (value[1:] == value[:-1])])
    at_one = bool(((value[starts] >= 1) & (value[starts] < 2)).mean() >= 0.8)
    return at_one, at_one and len(tied) <= 0.2 * starts.sum()


def _fit(pairing: _Pairing) -> float:
    return pairing[0].fit + pairing[1].fit


def _ids_line_up(pairing: _Pairing) -> bool:
    """Where both sides are numbered from 1, any way round matches in part, but only the right ways in full."""
    return all(
        guess.sample.people[-1].isdigit()
        and guess.sample.matched == len(guess.sample.names) >= len(other.sample.people)
        for guess, other in (pairing, pairing[::-1])
    )


def _head_count(guess: _Guess, other: _Guess) -> int:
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


def _in_full(guess: _Guess, other: _Guess) -> Table:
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
    for one, other in product(_axes(first, second), _axes(second, first)):
        if not (one.sheet.turned or other.sheet.turned) and _overlap(one, other):
            return _same_side(first, second)
    starts = (
        f"{sheet.name} starts {', '.join(quoted(text) for text in sheet.texts.all[1:5])}" for sheet in (first, second)
    )
    return InputError(
        f"No matching tables of preferences were found in {words.listing(sheet.name for sheet in sheets)}. "
        "The people who answer in one table must be the people ranked in the other, under the same names, "
        f"with a row for each person who answers. {'. '.join(starts)}."
    )
