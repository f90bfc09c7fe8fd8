"""One table's entries as a list for each person who answered in it."""

from dataclasses import dataclass

import numpy as np

from crewmatch.files.answers.numbers import ranks_or_scores
from crewmatch.files.cells.values import BAN, BLANK, SKIP_CODES, UNREADABLE
from crewmatch.files.description import Override, Role
from crewmatch.files.entries.table import NOBODY, Entries, Table
from crewmatch.files.findings import Corrections, Findings, Values, quoted
from crewmatch.files.people.crew import Crew, Matched
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.preferences import Preferences

_NEVER_A_SCORE = -99
_MOST_CELLS_REPORTED = 25
_LONGEST_SCALE = 7  # of words such as 'Keen' and 'Not keen', each of which can be given a number


@dataclass(frozen=True, eq=False)
class Answers:
    matched: Matched
    people: Ints  # those who ranked or ruled out anyone
    said: Ints  # a row for each of them
    values: Values | None  # None where the table has names in order, not numbers


def read_lists(matched: Matched, others: Crew, corrections: Corrections, findings: Findings) -> Answers:
    table, owner, width = matched.table, matched.owner, len(others.people)
    entries = matched.entries.only((owner[matched.entries.row] != NOBODY) & (matched.entries.about != NOBODY))
    _report_words(table, others, entries.only(entries.value == UNREADABLE), findings)
    entries = _without_survey_codes(table, entries.readable_rows(), corrections, findings)

    rows = np.flatnonzero(np.bincount(entries.row))
    people = np.unique(owner[rows])
    cells = np.searchsorted(people, owner)[entries.row] * width + entries.about
    values = np.full((len(people), width), np.nan)
    values.ravel()[cells] = entries.value
    if np.count_nonzero(~np.isnan(values)) < len(cells):
        _settle_repeats(table, others, entries, cells, values, corrections, findings)
    banned = values == BAN
    values[banned] = np.nan
    kind = ranks_or_scores(table, entries, values, corrections, findings) if table.typed_values else None
    if banned.any():
        pairs = words.count(int(banned.sum()), "pair")
        under = "".join(f" under {quoted(table.description.title(at))}" for at in table.having(Role.NEVER)[:1])
        findings.notes.append(f"In {table.sheet.name}, the {table.side}s rule out {pairs}{under}.")
    return Answers(matched, people, Preferences.from_values(values, banned, scores=kind == "scores").said, kind)


def _report_words(table: Table, others: Crew, unreadable: Entries, findings: Findings) -> None:
    """Each word that stands in place of a number, where it first does."""
    sheet = table.sheet
    _, firsts, counts = np.unique(sheet.codes[unreadable.row, unreadable.column], return_index=True, return_counts=True)
    scale = range(1, len(firsts) + 1) if 1 < len(firsts) <= _LONGEST_SCALE else range(1, 2)
    meanings = {**{f"Read as {number}": float(number) for number in scale}, "Not ranked": BLANK, "Never": BAN}
    for at, count in sorted(zip(firsts.tolist(), counts.tolist(), strict=True))[:_MOST_CELLS_REPORTED]:
        row, column = unreadable.row[at], unreadable.column[at]
        text = sheet.text(row, column)
        findings.problem(
            f"{sheet.where(row, column)}: {table.rows.person(row)} gave {others.shown[unreadable.about[at]]} "
            f"{quoted(text)}, which is not a rank or a score." + (f" It is in {count:,} cells." if count > 1 else ""),
            {
                label: Corrections.of_table(table.description, Override(words={text: value}))
                for label, value in meanings.items()
            },
            "Write a plain number, x for never, or nothing.",
        )


def _without_survey_codes(table: Table, entries: Entries, corrections: Corrections, findings: Findings) -> Entries:
    if not table.description.having(Role.TIME) or set(np.unique(entries.value[entries.value < 0])) - {BAN, *SKIP_CODES}:
        return entries
    skipped = np.isin(entries.value, SKIP_CODES)
    may_be_scores = corrections.values.get(table.side) == "scores" and (entries.value[skipped] != _NEVER_A_SCORE).any()
    if skipped.any() and not may_be_scores:
        findings.notes.append(f"{table.sheet.name}: the survey's codes -2, -3 and -99 were read as no answer.")
        return entries.only(~skipped)
    return entries


def _settle_repeats(
    table: Table,
    others: Crew,
    entries: Entries,
    cells: Ints,
    values: Floats,
    corrections: Corrections,
    findings: Findings,
) -> None:
    """Someone named twice by one person."""
    _, first, same = np.unique(cells, return_index=True, return_inverse=True)
    values.ravel()[cells[first]] = entries.value[first]
    values.ravel()[cells[entries.value == BAN]] = BAN
    for at in np.flatnonzero(entries.value != entries.value[first[same]])[:_MOST_CELLS_REPORTED]:
        earlier = first[same[at]]
        said = (
            f"{table.sheet.where(entries.row[at], entries.column[at])}: {table.rows.person(entries.row[at])} ranks "
            f"{others.shown[entries.about[at]]} twice, first in cell "
            f"{table.sheet.cell(entries.row[earlier], entries.column[earlier])}."
        )
        if corrections.keep_first_mention:
            findings.notes.append(f"{said} The first counts, unless either is a ban.")
        else:
            findings.problem(
                f"{said} Delete one. If they are two people, add a staff number to each name.",
                {"Keep the first": Corrections(keep_first_mention=True)},
            )
