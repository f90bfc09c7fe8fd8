"""A grid: a row for each person, a column for each of those they rank. Survey grids are the same."""

import numpy as np

from crewmatch.files import labels
from crewmatch.files.table import Entries, Frame, Table
from crewmatch.model.arrays import Floats, Ints

_Named = dict[int, tuple[str, str]]  # a column's question, if it has one, and its name


def grid(frame: Frame) -> Table | None:
    sheet = frame.sheet
    header, known = _header(frame)
    rows = frame.rows_below(header)
    covers_them = 2 * len(known) >= len(frame.others.names) - 1
    if not known or not len(rows) or (sheet.turned and not covers_them):
        return None
    values = sheet.texts.values[sheet.codes[rows]]
    theirs = values[:, list(known)]
    if np.count_nonzero(theirs == np.inf) * 2 > np.count_nonzero(~np.isnan(theirs)):
        # Words where the ranks should be are worth an error, unless they are names in order of choice.
        words = sheet.distinct(sheet.codes[rows[:20]][:, list(known)])
        if sheet.turned or len(known) < 2 or not covers_them or any(word in frame.others for word in words):
            return None
    named = dict(sorted((known | _strangers(frame, header, known, values)).items()))
    columns = np.array(list(named))
    values = values[:, columns]
    filled = ~np.isnan(values)
    row, about = np.nonzero(filled)
    return Table(
        frame,
        "a grid with the people who answered " + ("across the top" if sheet.turned else "down the side"),
        header,
        rows,
        [name for _, name in named.values()],
        Entries(rows[row], columns[about], about, values[filled]),
        [(header, column) for column in named],
        typed_values=True,
        lists_everyone=True,
        about=_words_around(frame, header, {stem for stem, _ in named.values()}),
        skipped_columns=tuple(column for column in frame.columns if column not in named),
    )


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
        if below_words and not (values == np.inf).any():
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
        below_words |= int(np.count_nonzero(values == np.inf)) > max(1, 0.8 * len(values))
    return best


def _has_choice_labels(texts: list[str]) -> bool:
    return sum(labels.choice_number(text) in (1, 2) for text in texts[:40] if not text.isdigit()) > (len(texts) > 3)


def _strangers(frame: Frame, header: int, known: _Named, values: Floats) -> _Named:
    """Columns for people who have no row in the other table. Other columns are not preferences."""
    stems = {stem for stem, _ in known.values()}
    theirs, first, last = values[:, list(known)], min(known), max(known)
    strangers: _Named = {}
    for column in set(frame.columns) - set(known):
        text, own = frame.sheet.text(header, column), values[:, column]
        way = next((way for way in [*labels.stems_and_names(text)][::-1] if way[0] in stems), None)
        if way is None:
            continue
        if not way[0]:
            if np.isnan(own).all() and (
                column < frame.name_column or (column > last and _is_footer(frame, header, column))
            ):
                continue
            is_words = np.count_nonzero(own == np.inf) * 2 > np.count_nonzero(~np.isnan(own))
            if is_words or labels.is_not_a_person(text) or (not text and (column < first or np.isnan(own).all())):
                continue
            if text and not first < column < last and not _belongs(own, theirs, len(frame.columns)):
                continue
        strangers[column] = way
    return strangers


def _is_footer(frame: Frame, header: int, column: int) -> bool:
    return labels.is_sentence(frame.sheet.text(header, column)) or column - 1 not in frame.columns


def _belongs(own: Floats, theirs: Floats, width: int) -> bool:
    """Whether a column of numbers at the edge could be one more person's ranks or scores."""
    rows: Ints = np.flatnonzero(np.isfinite(own))[:30]
    own, theirs = own[rows], np.where(np.isfinite(theirs[rows]), theirs[rows], np.nan)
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
