"""Of several answers from one person, the one that counts."""

import re
from collections import defaultdict
from dataclasses import replace
from datetime import datetime

import numpy as np

from crewmatch.files.cells.values import DATE
from crewmatch.files.description import Role
from crewmatch.files.entries.table import NOBODY, Table
from crewmatch.files.findings import MOST_SHOWN, Corrections, Findings, quoted
from crewmatch.files.people.crew import Crew, Matched
from crewmatch.model import words

_Sent = tuple[datetime | None, datetime | None]  # with the month first, and with the day first


def one_row_each(matched: Matched, crew: Crew, corrections: Corrections, findings: Findings) -> Matched:
    """Without the rows that do not count. Only a survey can be answered twice."""
    table, owner = matched.table, matched.owner.copy()
    if not table.row_per_person:
        return matched
    rows = np.flatnonzero(owner != NOBODY)
    rows_of = defaultdict(list)
    for row in rows[np.bincount(owner[rows])[owner[rows]] > 1].tolist():
        rows_of[int(owner[row])].append(row)
    sent = times_sent(table) if rows_of else {}
    for person, own in rows_of.items():
        places = words.listing(table.sheet.cell(row, table.description.name_column) for row in own)
        answered = [row for row in own if table.has_answers[row]] or own
        last = max(latest({row: sent[row] for row in answered}) or answered) if sent else answered[-1]
        owner[own], owner[last] = NOBODY, person
        if sent or corrections.keep_last_row:
            findings.notes.append(
                f"{table.sheet.name}: {crew.shown[person]} answered more than once (cells {places}). "
                f"The latest that ranks anyone, in row {last + 1}, counts."
            )
        elif len(findings.problems) <= MOST_SHOWN:
            findings.problem(
                f"{table.sheet.name}: {quoted(crew.shown[person])} is in cells {places}. If these are two people, "
                "give each a staff number in a column of that name, and beside their name in the other table.",
                {"One person: the last row counts": Corrections(keep_last_row=True)},
                "If it is one person, delete the answer that does not count.",
            )
    return replace(matched, owner=owner)


def times_sent(table: Table) -> dict[int, _Sent]:
    """For each row of a survey. A way of reading dates that fails for any row is used for none."""
    columns = table.description.having(Role.TIME)
    if not columns:
        return {}
    texts = {row: table.sheet.text(row, columns[0])[:60] for row in table.rows.numbers.tolist()}
    dated = {text for text in texts.values() if DATE.search(text)}
    ways = [{text: _moment(text, day_first) for text in dated} for day_first in (False, True)]
    month_first, day_first = (way if all(way.values()) else {} for way in ways)
    return {row: (month_first.get(text), day_first.get(text)) for row, text in texts.items()}


def latest(sent: dict[int, _Sent]) -> set[int]:
    """More than one if it matters whether 3/2 is March or February, and none if there are no times."""
    ways = [way for way in (0, 1) if any(times[way] for times in sent.values())]
    return {max(sent, key=lambda at: (sent[at][way] or datetime.min, at)) for way in ways}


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
