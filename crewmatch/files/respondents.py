"""Which rows of a table count, and whose they are."""

import re
from collections import defaultdict
from datetime import datetime

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.values import DATE
from crewmatch.files.findings import Corrections, Findings, quoted
from crewmatch.files.table import Table
from crewmatch.model import words
from crewmatch.model.arrays import Ints
from crewmatch.model.names import Directory, key
from crewmatch.model.rules import Side

NOBODY = -1


def respondents(
    table: Table, side: Side, ranked: Directory, corrections: Corrections, findings: Findings
) -> tuple[Directory, Ints]:
    """The people who have a row, and for each row of the sheet the person whose answer it is, or NOBODY.

    `ranked` holds the names that the other table ranks.
    """
    sheet, column = table.sheet, table.frame.name_column
    has_answers = np.bincount(table.entries.row, minlength=len(sheet.codes)) > 0
    codes, first = np.unique(sheet.codes[table.rows, column], return_index=True)
    people = Directory([])
    by_code = np.full(len(sheet.texts.all), NOBODY)
    for code, row in zip(codes[first.argsort()], table.rows[np.sort(first)], strict=True):
        name = sheet.texts.all[code]
        name = corrections.spellings.get((side, key(name)), name)
        if not name or (side, key(name)) in corrections.not_people:
            continue
        if name not in ranked and _is_footer(table, row, name, bool(has_answers[row])):
            findings.notes.append(f"{sheet.where(row, column)}: {quoted(name)} was not read as a person.")
        else:
            by_code[code] = people.add(name)
    owner = np.full(len(sheet.codes), NOBODY)
    owner[table.rows] = by_code[sheet.codes[table.rows, column]]

    for row in np.flatnonzero(has_answers & (sheet.codes[:, column] == 0))[:10]:
        if any(map(labels.is_total, sheet.row(row))):
            findings.notes.append(f"{sheet.where(row, column)}: a line of totals was passed over.")
        else:
            findings.problem(f"{sheet.where(row, column)} has answers but no name. Add the name, or delete them.")
    if table.heading and table.heading in ranked and table.heading not in people:
        findings.problem(
            f"{sheet.where(table.header, column)}: {quoted(table.heading)} is a {side}, but this row seems to be "
            "the header. Add a header row such as Name, Choice 1, Choice 2."
        )
    if table.row_per_person:
        rows_of = defaultdict(list)
        for row in np.flatnonzero(owner != NOBODY).tolist():
            rows_of[int(owner[row])].append(row)
        for person, rows in rows_of.items():
            if len(rows) > 1:
                owner[rows] = NOBODY
                answered = [row for row in rows if has_answers[row]] or rows
                owner[_one_answer(table, people.names[person], rows, answered, findings)] = person
    return people, owner


def time_column(table: Table) -> int | None:
    """Where a survey says when each answer was sent."""
    headers = table.sheet.row(table.header) if table.header >= 0 else []
    dated = [
        column
        for column in table.skipped_columns
        if any(DATE.search(table.sheet.text(row, column)) for row in table.rows[:5])
    ]
    # A date of birth or of joining says nothing about which answer is the later.
    sent = re.compile(r"stamp|time|submit|start ?date|end ?date|recorded|时间|zeitstempel|horodat")
    return next((column for column in dated if headers and sent.search(key(headers[column]))), None)


def _is_footer(table: Table, row: int, name: str, has_answers: bool) -> bool:
    if labels.is_not_a_person(name):
        return True
    alone = np.count_nonzero(table.sheet.codes[row]) == 1 and not has_answers
    is_set_apart = row > table.rows[0] and row in table.rows[-2:] and not table.sheet.codes[row - 1].any()
    is_double_spaced = np.count_nonzero(np.diff(table.rows) > 1) > 2
    return alone and (labels.is_sentence(name) or (is_set_apart and not is_double_spaced))


def _one_answer(table: Table, name: str, rows: list[int], answered: list[int], findings: Findings) -> int:
    """Of several rows with one name, the one that counts. Only a survey can be answered twice."""
    sheet, column = table.sheet, table.frame.name_column
    places = words.listing(sheet.cell(row, column) for row in rows)
    when = time_column(table)
    headers = sheet.row(table.header) if when is not None else []
    identities = [at for at, text in enumerate(headers) if labels.is_identity(text) and at != column]
    if when is None or any(len({key(sheet.text(row, at)) for row in rows} - {""}) > 1 for at in identities):
        findings.problem(
            f"{sheet.name}: {quoted(name)} is in cells {places}. If these are two people, add a staff number or "
            "id to each name, in both tables. If it is one person, delete the answer that does not count."
        )
        return rows[-1]
    latest = _latest({row: sheet.text(row, when) for row in answered}, sheet.distinct(sheet.codes[table.rows, when]))
    findings.notes.append(
        f"{sheet.name}: {name} answered more than once (cells {places}). "
        f"The latest that ranks anyone, in row {latest + 1}, counts."
    )
    return latest


def _latest(stamps: dict[int, str], whole_column: list[str]) -> int:
    """By the time sent. If it matters whether 3/2 is March or February, by the order of the rows."""
    winners = set()
    for day_first in (False, True):
        if all(_moment(text, day_first) for text in whole_column if DATE.search(text)):
            winners.add(max(stamps, key=lambda row: (_moment(stamps[row], day_first) or datetime.min, row)))
    return max(winners or stamps)


def _moment(text: str, day_first: bool) -> datetime | None:
    found = DATE.search(text)
    if not found:
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in found.groups())
    if len(found[1]) < 4:
        year, month, day = (day, month, year) if day_first else (day, year, month)
    if half := re.search(r"\b(am|pm)\b|上午|下午", text.lower()):
        hour = hour % 12 + 12 * (half[0] in ("pm", "下午"))
    try:
        return datetime(year if year > 99 else 2000 + year, month, day, hour, minute, second)
    except ValueError:
        return None
