"""Choose the row that counts when one person answered more than once."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.dates import has_date, read_time
from crewmatch.files.entries.answer_table import NOBODY, AnswerTable
from crewmatch.files.findings import MOST_SHOWN, Corrections, Findings, Fix, quoted
from crewmatch.files.layout import Role
from crewmatch.files.people.side_people import MatchedTable, SidePeople
from crewmatch.languages import tr, tr_lazy
from crewmatch.model import words
from crewmatch.model.names import key

Times = Mapping[int, datetime]  # by row

_COUNTS = {  # by what settled it: the manager's choice, the times, or which answers were finished
    "first": tr_lazy("The first that ranks anyone, in row {row}, counts."),
    "last": tr_lazy("The last that ranks anyone, in row {row}, counts."),
    "latest": tr_lazy("The latest that ranks anyone, in row {row}, counts."),
    "finished": tr_lazy("The latest that was finished, in row {row}, counts."),
}
_FINISHED_HEADERS = ("finished", "complete", "completed", "是否完成")
_NO_TIMES = tr_lazy("{sheet}: {name} is in cells {cells}.")
_UNCLEAR_TIMES = tr_lazy("{sheet}: {name} is in cells {cells}, and the times do not say which is the later.")


def keep_one_row_each(
    matched: MatchedTable, side_people: SidePeople, corrections: Corrections, findings: Findings
) -> MatchedTable:
    """Keep only each person's latest row, and ask where the times do not say which that is.

    A table with a row for each pair is returned as it is.
    """
    table, owner = matched.table, matched.owner.copy()
    if not table.row_per_person:
        return matched
    rows = np.flatnonzero(owner != NOBODY)
    rows_of = defaultdict(list)
    for row in rows[np.bincount(owner[rows])[owner[rows]] > 1].tolist():
        rows_of[int(owner[row])].append(row)
    readings = times_sent(table) if rows_of else []
    directions = [_sort_direction(times) for times in readings]
    for person, own in rows_of.items():
        places = words.listing(table.sheet.cell(row, table.layout.name_column) for row in own)
        answered = [row for row in own if table.has_answers[row]] or own
        finished = [row for row in answered if not _is_unfinished(table, row)]
        settled_by = "finished" if finished and finished != answered else "latest"
        answered = finished or answered
        latest = _latest_row(table, answered, readings, directions)
        counts = latest if latest is not None else answered[0 if corrections.row_that_counts == "first" else -1]
        owner[own], owner[counts] = NOBODY, person
        if latest is not None or corrections.row_that_counts:
            which = corrections.row_that_counts if latest is None and corrections.row_that_counts else settled_by
            repeated = tr(
                "{sheet}: {name} answered more than once (cells {cells}).",
                sheet=table.sheet.shown_name,
                name=side_people.shown[person],
                cells=places,
            )
            findings.notes.append(
                words.sentences([repeated, _COUNTS[which].format(row=table.sheet.origin[0] + counts + 1)])
            )
        elif len(findings.problems) <= MOST_SHOWN:
            doubt = _UNCLEAR_TIMES if readings else _NO_TIMES
            findings.add_problem(
                words.sentences(
                    [
                        doubt.format(
                            sheet=table.sheet.shown_name, name=quoted(side_people.shown[person]), cells=places
                        ),
                        tr(
                            "If these are two people, give each a staff number in a column of that name, "
                            "and beside their name in the other table."
                        ),
                    ]
                ),
                [
                    Fix(tr("One person: the last row counts"), Corrections(row_that_counts="last")),
                    Fix(tr("One person: the first row counts"), Corrections(row_that_counts="first")),
                ],
                tr("If it is one person, delete the answer that does not count."),
                sheets=[table.sheet],
            )
    return replace(matched, owner=owner)


def _is_unfinished(table: AnswerTable, row: int) -> bool:
    """Whether a survey's export says that this answer was broken off."""
    columns = (at for at, label in enumerate(table.layout.labels) if key(label) in _FINISHED_HEADERS)
    return any(keywords.is_no(table.sheet.text(row, at)) for at in columns)


def times_sent(table: AnswerTable) -> list[Times]:
    """Return each row's sending time, once for each date order (month or day first) that suits every row."""
    columns = table.layout.columns_with(Role.TIME)
    cells = [(row, table.sheet.text(row, at)) for row in table.rows.numbers.tolist() for at in columns]
    dated = [(row, text) for row, text in cells if has_date(text)]
    readings: list[Times] = []
    for day_first in (False, True):
        read = [(row, time) for row, text in dated if (time := read_time(text, day_first))]
        times = dict(sorted(read))  # of a row's times, such as sent and changed, the last
        if times and len(read) == len(dated) and times not in readings:
            readings.append(times)
    return readings


def _latest_row(
    table: AnswerTable, rows: list[int], readings: Sequence[Times], directions: Sequence[int]
) -> int | None:
    """Return the latest of one person's rows, or None if the times do not say.

    Where they tie, or 3/2 may be either month, the order of the rows may.
    """
    rivals = sorted({row for times in readings for row in _perhaps_latest(rows, times)})
    if not rivals:
        return None
    answers = table.sheet.codes[rivals][:, table.answer_columns]
    if (answers == answers[0]).all():
        return rivals[-1]
    agreed = set(directions) - {0}
    if len(agreed) == 1 and all(row in readings[0] for row in rivals):
        return rivals[-1] if agreed == {1} else rivals[0]
    return None


def _perhaps_latest(rows: list[int], times: Times) -> list[int]:
    """Return those of these rows that may be the latest.

    Among timed rows, one with no time was never sent. Below them all, it may have been typed in afterwards.
    """
    timed = [row for row in rows if row in times]
    if not timed:
        return rows
    latest = max(times[row] for row in timed)
    return [row for row in rows if times.get(row) == latest or (row not in times and row > max(times))]


def _sort_direction(times: Times) -> int:
    """Return 1 if the oldest answer is first, -1 if the newest is, and 0 if neither shows."""
    steps = {1 if later > earlier else -1 for earlier, later in pairwise(times.values()) if later != earlier}
    return steps.pop() if len(steps) == 1 else 0
