"""A table's entries as one side's preferences, once its names are matched."""

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.values import BAN, UNREADABLE
from crewmatch.files.findings import Corrections, Findings, Values, quoted
from crewmatch.files.respondents import NOBODY, time_column
from crewmatch.files.table import Entries, Table
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.preferences import Preferences
from crewmatch.model.rules import Side

# What Wenjuanxing and Qualtrics write for a question that was skipped.
_SKIPPED = (-2, -3, -99)
_MOST_CELLS_REPORTED = 25


def read_answers(
    table: Table,
    side: Side,
    owner: Ints,
    index: Ints,
    shape: tuple[int, int],
    corrections: Corrections,
    findings: Findings,
) -> tuple[Preferences, Values]:
    """`owner` gives the person for each row of the sheet, and `index` for each of the table's names."""
    sheet = table.sheet
    entries = table.entries.only((owner[table.entries.row] != NOBODY) & (index[table.entries.about] != NOBODY))
    for at in np.flatnonzero(entries.value == UNREADABLE)[:_MOST_CELLS_REPORTED]:
        row, column = entries.row[at], entries.column[at]
        findings.problem(
            f"{sheet.where(row, column)}: {table.person(row)} gave {table.names[entries.about[at]]} "
            f"{quoted(sheet.text(row, column))}, which is not a rank or a score. "
            "Write a plain number, x for never, or nothing."
        )
    entries = entries.readable_rows()
    if time_column(table) is not None and set(np.unique(entries.value[entries.value < 0])) - {BAN} <= set(_SKIPPED):
        skipped = np.isin(entries.value, _SKIPPED)
        if skipped.any() and (corrections.values.get(side) != "scores" or (entries.value[skipped] == -99).all()):
            findings.notes.append(f"{sheet.name}: the survey's codes -2, -3 and -99 were read as no answer.")
            entries = entries.only(~skipped)

    cells = owner[entries.row] * shape[1] + index[entries.about]
    values = np.full(shape, np.nan)
    values.ravel()[cells] = entries.value
    if np.count_nonzero(~np.isnan(values)) < len(cells):
        _settle_repeats(table, entries, cells, values, corrections, findings)
    banned = values == BAN
    values[banned] = np.nan
    kind = _kind(table, side, entries, values, corrections, findings) if table.typed_values else "ranks"
    if banned.any():
        findings.notes.append(f"{sheet.name} rules out {words.count(int(banned.sum()), 'pair')}.")
    findings.notes += table.notes
    _note_skipped_columns(table, findings)
    return Preferences.from_values(values, banned, scores=kind == "scores"), kind


def _settle_repeats(
    table: Table, entries: Entries, cells: Ints, values: Floats, corrections: Corrections, findings: Findings
) -> None:
    """Someone named twice by one person."""
    _, first, same = np.unique(cells, return_index=True, return_inverse=True)
    values.ravel()[cells[first]] = entries.value[first]
    values.ravel()[cells[entries.value == BAN]] = BAN
    for at in np.flatnonzero(entries.value != entries.value[first[same]])[:_MOST_CELLS_REPORTED]:
        earlier = first[same[at]]
        said = (
            f"{table.sheet.where(entries.row[at], entries.column[at])}: {table.person(entries.row[at])} ranks "
            f"{table.names[entries.about[at]]} twice, first in cell "
            f"{table.sheet.cell(entries.row[earlier], entries.column[earlier])}."
        )
        if corrections.keep_first_mention:
            findings.notes.append(f"{said} The first counts, unless either is a ban.")
        else:
            findings.problem(
                f"{said} Delete one. If they are two people, add a staff number to each name.",
                {"Keep the first": Corrections(keep_first_mention=True)},
            )


def _kind(
    table: Table, side: Side, entries: Entries, values: Floats, corrections: Corrections, findings: Findings
) -> Values:
    """Whether the numbers are ranks or scores. Numbers that cannot be ranks are never read as ranks."""
    sheet, declared = table.sheet, corrections.values.get(side)
    if declared is None and table.says_scores:
        findings.notes.append(f"{sheet.name}: the header says scores, so higher numbers were read as better.")
        return "scores"
    numbers = entries.only(entries.value != BAN)
    if declared == "scores" or not len(numbers.value):
        return declared or "ranks"

    lowest = np.fmin.reduce(values, axis=1)
    lowest, some = lowest[~np.isnan(lowest)], np.sort(values[~np.isnan(lowest)][:200], axis=1)
    tied = (np.diff(some, axis=1) == 0).any(axis=1).mean()
    # People tied first may have been given the mean of their places.
    from_one = max((lowest == 1).mean(), (some[:, 0] == ((some == some[:, :1]).sum(axis=1) + 1) / 2).mean())
    too_high = numbers.value > values.shape[1]
    odd = numbers.value <= 0 if declared else (numbers.value < 1) | (numbers.value * 2 != np.floor(numbers.value * 2))
    if not declared and not odd.any() and (from_one < 0.5 or (tied > 0.2 and too_high.mean() > 0.02)):
        odd = too_high if too_high.any() else numbers.value == np.nanmin(lowest[lowest > 1], initial=np.inf)
    hint = None if declared else next(filter(labels.hints_at_scores, table.about), None)
    is_like_the_other = not declared and tied > 0.5 and "scores" in corrections.values.values()
    if odd.any() or hint or is_like_the_other:
        row, column = numbers.row[odd.argmax()], numbers.column[odd.argmax()]
        fixes = {"They are scores: higher is better": Corrections(values={side: "scores"})}
        advice = "If higher is better, add --values scores."
        zero = " If they are ranks, start from 1 and leave the cell empty for someone who is not ranked."
        if numbers.value.min() > 0:
            fixes["They are ranks: lower is better"] = Corrections(values={side: "ranks"})
            advice, zero = f"{advice} If lower is better, add --values ranks.", ""
        doubt = (
            f"{sheet.where(row, column)}: numbers such as {quoted(sheet.text(row, column))} from "
            f"{table.person(row)} do not look like ranks from 1 to {values.shape[1]}."
            if odd.any()
            else f"{sheet.name} says {quoted(hint)}, so its numbers may not be ranks."
            if hint
            else f"{sheet.name} has many ties, and the other table holds scores."
        )
        findings.problem(f"{doubt} Are they scores?{zero}", fixes, advice)
    elif not declared and too_high.any():
        row, column = numbers.row[too_high.argmax()], numbers.column[too_high.argmax()]
        findings.notes.append(
            f"{sheet.where(row, column)}: {table.person(row)} gave a rank of {sheet.text(row, column)} among "
            f"{values.shape[1]} people. Only the order of each person's numbers counts."
        )
    elif not declared and tied > 0.5:
        findings.notes.append(
            f"{sheet.name} has many ties. It was read as ranks, with 1 the best. "
            "If higher is better, say that they are scores."
        )
    return "ranks"


def _note_skipped_columns(table: Table, findings: Findings) -> None:
    sheet = table.sheet
    used = [column for column in table.skipped_columns if sheet.codes[table.rows, column].any()]
    titles = [sheet.text(table.header, column) if table.header >= 0 else "" for column in used]
    # Those that might have been meant as people come first, so that a long list does not hide them.
    named = sorted(zip(titles, used, strict=True), key=lambda pair: labels.is_not_a_person(pair[0]))
    if named:
        shown = (quoted(title) if title else f"at {sheet.cell(table.rows[0], column)}" for title, column in named)
        findings.notes.append(f"{sheet.name}: not read as preferences: {words.listing(shown)}.")
