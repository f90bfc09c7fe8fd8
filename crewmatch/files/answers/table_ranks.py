"""Turn one table's entries into a row of ranks for each person who answered in it."""

from dataclasses import dataclass

import numpy as np

from crewmatch.files.answers.ranks_or_scores import ranks_or_scores
from crewmatch.files.cells.values import BAN, BLANK, SKIP_CODES, UNREADABLE
from crewmatch.files.entries.answer_table import NOBODY, AnswerTable, Entries
from crewmatch.files.findings import Corrections, Findings, Fix, ValueKind, quoted
from crewmatch.files.layout import LayoutOverride, Role
from crewmatch.files.people.side_people import MatchedTable, SidePeople
from crewmatch.languages import tr, tr_plural
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.preferences import Preferences

_NEVER_A_SCORE = -99
_MOST_CELLS_REPORTED = 25
_LONGEST_SCALE = 7  # of words such as 'Keen' and 'Not keen', each of which can be given a number


@dataclass(frozen=True, eq=False)
class TableRanks:
    """The ranks in one table, with shape (people who answered, people on the other side)."""

    matched: MatchedTable
    people: Ints  # those who ranked or ruled out anyone
    said: Ints  # a row for each of them
    values: ValueKind | None  # None where the table has names in order, not numbers


def read_ranks(matched: MatchedTable, others: SidePeople, corrections: Corrections, findings: Findings) -> TableRanks:
    """Build one table's ranks, reporting words, repeated names and doubtful numbers."""
    table, owner, width = matched.table, matched.owner, len(others.people)
    entries = matched.entries.filtered((owner[matched.entries.row] != NOBODY) & (matched.entries.about != NOBODY))
    _report_words(table, others, entries.filtered(entries.value == UNREADABLE), findings)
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
        findings.notes.append(_note_on_bans(table, int(banned.sum())))
    return TableRanks(matched, people, Preferences.from_values(values, banned, scores=kind == "scores").said, kind)


def _note_on_bans(table: AnswerTable, count: int) -> str:
    """Return the note on how many pairs a table rules out, with the column that does so if there is one."""
    if columns := table.columns_with(Role.NEVER):
        header = quoted(table.layout.title(columns[0]))
        return (
            tr_plural(
                "In {sheet}, the chiefs rule out {count} pair under {header}.",
                "In {sheet}, the chiefs rule out {count} pairs under {header}.",
                count,
                sheet=table.sheet.shown_name,
                header=header,
            )
            if table.side == "chief"
            else tr_plural(
                "In {sheet}, the stewards rule out {count} pair under {header}.",
                "In {sheet}, the stewards rule out {count} pairs under {header}.",
                count,
                sheet=table.sheet.shown_name,
                header=header,
            )
        )
    return (
        tr_plural(
            "In {sheet}, the chiefs rule out {count} pair.",
            "In {sheet}, the chiefs rule out {count} pairs.",
            count,
            sheet=table.sheet.shown_name,
        )
        if table.side == "chief"
        else tr_plural(
            "In {sheet}, the stewards rule out {count} pair.",
            "In {sheet}, the stewards rule out {count} pairs.",
            count,
            sheet=table.sheet.shown_name,
        )
    )


def _report_words(table: AnswerTable, others: SidePeople, unreadable: Entries, findings: Findings) -> None:
    """Report each word that stands in place of a number, at its first cell."""
    sheet = table.sheet
    _, firsts, counts = np.unique(sheet.codes[unreadable.row, unreadable.column], return_index=True, return_counts=True)
    scale = range(1, len(firsts) + 1) if 1 < len(firsts) <= _LONGEST_SCALE else range(1, 2)
    meanings = [
        *((tr("Read as {number}", number=number), float(number)) for number in scale),
        (tr("Not ranked"), BLANK),
        (tr("Never"), BAN),
    ]
    for at, count in sorted(zip(firsts.tolist(), counts.tolist(), strict=True))[:_MOST_CELLS_REPORTED]:
        row, column = unreadable.row[at], unreadable.column[at]
        text = sheet.text(row, column)
        message = tr(
            "{where}: {name} gave {other} {text}, which is not a rank or a score.",
            where=sheet.where(row, column),
            name=table.rows.person(row),
            other=others.shown[unreadable.about[at]],
            text=quoted(text),
        )
        how_often = tr("It is in {count} cells.", count=words.figure(count)) if count > 1 else ""
        findings.add_problem(
            words.sentences([message, how_often]),
            [
                Fix(label, Corrections.of_table(table.layout, LayoutOverride(words={text: value})))
                for label, value in meanings
            ],
            tr("Write a plain number, x for never, or nothing."),
            sheets=[table.sheet],
        )


def _without_survey_codes(
    table: AnswerTable, entries: Entries, corrections: Corrections, findings: Findings
) -> Entries:
    """Drop the entries that are a survey's codes for a skipped question, unless they may be scores."""
    if not table.layout.columns_with(Role.TIME) or set(np.unique(entries.value[entries.value < 0])) - {
        BAN,
        *SKIP_CODES,
    }:
        return entries
    skipped = np.isin(entries.value, SKIP_CODES)
    may_be_scores = corrections.values.get(table.side) == "scores" and (entries.value[skipped] != _NEVER_A_SCORE).any()
    if skipped.any() and not may_be_scores:
        findings.notes.append(
            tr("{sheet}: the survey's codes -2, -3 and -99 were read as no answer.", sheet=table.sheet.shown_name)
        )
        return entries.filtered(~skipped)
    return entries


def _settle_repeats(
    table: AnswerTable,
    others: SidePeople,
    entries: Entries,
    cells: Ints,
    values: Floats,
    corrections: Corrections,
    findings: Findings,
) -> None:
    """Keep the first rank, or the ban, where one person names someone twice, and report it."""
    _, first, same = np.unique(cells, return_index=True, return_inverse=True)
    values.ravel()[cells[first]] = entries.value[first]
    values.ravel()[cells[entries.value == BAN]] = BAN
    for at in np.flatnonzero(entries.value != entries.value[first[same]])[:_MOST_CELLS_REPORTED]:
        earlier = first[same[at]]
        said = tr(
            "{where}: {name} ranks {other} twice, first in cell {cell}.",
            where=table.sheet.where(entries.row[at], entries.column[at]),
            name=table.rows.person(entries.row[at]),
            other=others.shown[entries.about[at]],
            cell=table.sheet.cell(entries.row[earlier], entries.column[earlier]),
        )
        if corrections.keep_first_mention:
            findings.notes.append(words.sentences([said, tr("The first counts, unless either is a ban.")]))
        else:
            findings.add_problem(
                words.sentences([said, tr("Delete one. If they are two people, add a staff number to each name.")]),
                [Fix(tr("Keep the first"), Corrections(keep_first_mention=True))],
                sheets=[table.sheet],
            )
