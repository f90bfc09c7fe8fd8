"""A grid: a row for each person, a column for each of those they rank. Survey grids are the same."""

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.table import Entries, Frame, Table
from crewmatch.model.arrays import Floats, Ints

_TELLING_ROWS = 100
_Named = dict[int, tuple[str, str]]  # a column's question, if it has one, and its name


def grid(frame: Frame) -> Table | None:
    sheet = frame.sheet
    header, known = _header(frame)
    rows = frame.rows_below(header)
    covers_them = 2 * len(known) >= len(frame.others.names) - 1
    if not known or not len(rows) or (sheet.turned and not covers_them):
        return None
    top = sheet.texts.values[sheet.codes[rows[:_TELLING_ROWS]][:, list(known)]]
    if _mostly_words(top):
        # Words where the ranks should be are worth an error, unless they are names in order of choice.
        words = sheet.distinct(sheet.codes[rows[:20]][:, list(known)])
        if sheet.turned or len(known) < 2 or not covers_them or any(word in frame.others for word in words):
            return None
    named = dict(sorted((known | _strangers(frame, header, known, rows)).items()))
    columns = np.array(list(named), dtype=np.int32)
    codes = sheet.codes[rows].take(columns, axis=1)
    filled = ~np.isnan(sheet.texts.values)[codes]
    row, column, about = (
        np.broadcast_to(each, codes.shape)[filled]
        for each in (rows.astype(np.int32)[:, None], columns, np.arange(len(columns), dtype=np.int32))
    )
    return Table(
        frame,
        "a grid with the people who answered " + ("across the top" if sheet.turned else "down the side"),
        header,
        rows,
        [name for _, name in named.values()],
        Entries(row, column, about, sheet.texts.values[codes[filled]]),
        [(header, column) for column in named],
        typed_values=True,
        lists_everyone=True,
        about=_words_around(frame, header, {stem for stem, _ in named.values()}),
        skipped_columns=tuple(column for column in frame.columns if column not in named),
    )


def _mostly_words(values: Floats) -> bool:
    return bool(np.count_nonzero(values == UNREADABLE) * 2 > np.count_nonzero(~np.isnan(values)))


def _words_around(frame: Frame, header: int, questions: set[str]) -> list[str]:
    """The titles, the corner and the survey's question."""
    sheet = frame.sheet
    above = sheet.codes[:, : frame.name_column] if sheet.turned else sheet.codes[:header]
    return [sheet.title, *sheet.distinct(above)[:10], sheet.text(header, frame.name_column), *sorted(questions)]


def _header(frame: Frame) -> tuple[int, _Named]:
    """The first row that names the most of the other side, and the columns where it does."""
    best: tuple[int, _Named] = -1, {}
    most, below_words = 0, False
    for row in frame.sheet.top_rows(15):
        texts = frame.sheet.row(row)
        values = frame.sheet.texts.values[frame.sheet.codes[row, frame.columns]]
        # Under a full row of words, numbers that look like ids are ranks.
        if below_words and not (values == UNREADABLE).any():
            break
        found: _Named = {}
        for column in frame.columns:
            ways = labels.stems_and_names(texts[column]) if texts[column] else ()
            way = next((way for way in ways if way[1] in frame.others), None)
            # In "8:00:12" or "Never with (1)", the number is nobody's id.
            if way and not (way[0] and (way[0][-2:-1].isdigit() or labels.is_never(way[0])) and way[1].isdigit()):
                found[column] = way
        if (count := len({name for _, name in found.values()})) > most:
            best, most = (row, found), count
        if most > 1 and most * 2 > len(frame.columns):
            break
        if not most and _has_choice_labels(texts):
            break
        below_words |= int(np.count_nonzero(values == UNREADABLE)) > max(1, 0.8 * len(values))
    return best


def _has_choice_labels(texts: list[str]) -> bool:
    return sum(labels.choice_number(text) in (1, 2) for text in texts[:40] if not text.isdigit()) > (len(texts) > 3)


def _strangers(frame: Frame, header: int, known: _Named, rows: Ints) -> _Named:
    """Columns for people who have no row in the other table. Other columns are not preferences."""
    stems = {stem for stem, _ in known.values()}
    sheet, first, last = frame.sheet, min(known), max(known)
    strangers: _Named = {}
    for column in set(frame.columns) - set(known):
        text, own = sheet.text(header, column), sheet.texts.values[sheet.codes[rows, column]]
        way = next((way for way in [*labels.stems_and_names(text)][::-1] if way[0] in stems), None)
        if way is None:
            continue
        if not way[0]:
            if np.isnan(own).all() and (
                column < frame.name_column or (column > last and _is_footer(frame, header, column))
            ):
                continue
            if (
                _mostly_words(own)
                or labels.is_not_a_person(text)
                or (not text and (column < first or np.isnan(own).all()))
            ):
                continue
            if (
                text
                and not first < column < last
                and not _belongs(frame, rows[np.isfinite(own)][:30], column, list(known))
            ):
                continue
        strangers[column] = way
    return strangers


def _is_footer(frame: Frame, header: int, column: int) -> bool:
    return labels.is_sentence(frame.sheet.text(header, column)) or column - 1 not in frame.columns


def _belongs(frame: Frame, rows: Ints, column: int, known: list[int]) -> bool:
    """Whether a column of numbers at the edge could be one more person's ranks or scores."""
    values, width = frame.sheet.texts.values[frame.sheet.codes[rows]], len(frame.columns)
    own, theirs = values[:, column], np.where(np.isfinite(values[:, known]), values[:, known], np.nan)
    if np.isnan(theirs).all():
        return True
    low, high = np.nanmin(theirs), np.nanmax(theirs)
    if low >= 1 and high <= width and not np.nansum(theirs % 0.5):
        if ((own < 1) | (own > width) | (own % 0.5 != 0)).mean() > 0.5:
            return False
        has_ties = (np.diff(np.sort(theirs, axis=1), axis=1) == 0).any()
        return bool(has_ties or len(rows) < 3 or (theirs == own[:, None]).any(axis=1).mean() <= 0.7)
    room = (high - low) / 2 or abs(high)
    return bool(theirs.shape[1] < 3 or ((low - room <= own) & (own <= high + room)).mean() >= 0.5)
