"""Detect a grid in which people tick those whom they want, although an x otherwise means never."""

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.values import BAN, BLANK, read_value
from crewmatch.files.detection.table_context import ColumnRoles, TableBody
from crewmatch.files.layout import Role

_TICKS = {"✓", "✔", "√"}
_MOST_MARKS = 6  # different texts. More are words for a scale


def ticks_that_are_wishes(body: TableBody, answers: ColumnRoles) -> dict[str, float]:
    """Map a grid's ticks to a first place, if it has nothing else and the words around it ask only who is wanted."""
    columns = [at for at, column in answers.items() if column.role is Role.RANK_FOR]
    if not columns or np.isfinite(body.values[:, columns]).any():
        return {}
    sheet, codes = body.sheet, body.sample.codes
    marks = sheet.distinct(codes[body.rows][:, columns])
    if len(marks) > _MOST_MARKS or not all(keywords.is_tick(text) or keywords.is_no(text) for text in marks):
        return {}
    ticks = set(filter(keywords.is_yes, marks)) or set(filter(keywords.is_tick, marks))
    outside = np.delete(codes, [*columns, *body.who_column.roles], axis=1)[: body.header.stop]
    lone = codes[np.count_nonzero(codes, axis=1) == 1]
    around = [sheet.title, *sheet.distinct(outside), *sheet.distinct(lone), body.labels[body.who_column.column or 0]]
    question = body.labels[columns[0]].replace(answers[columns[0]].person, "")
    wording = " ".join([question, *around])[:5000]
    # With no title or question to say otherwise, ticks in a file of answers are wishes.
    is_unworded = (
        not (question or lone.any()) and ticks <= _TICKS and not keywords.has_word_against(f"{wording} {sheet.file}")
    )
    if not (keywords.asks_for_wishes(wording) or is_unworded):
        return {}
    # Beside ticks, a cross may be a ban or only a no, which the check asks.
    return {text: 1.0 if text in ticks else BLANK for text in marks if text in ticks or read_value(text) != BAN}
