"""Find the rows that printing may have added, but that only the other side's people tell from a person's.

The blocks step has cleared those that cannot be anybody's.
"""

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cutting import filled_texts
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.layout import Layout, Role
from crewmatch.model.arrays import Floats, Mask
from crewmatch.model.names import LONGEST_NAME

# In a longer table only the ends are looked at. The check still asks about any that stand in between.
_EXAMINED = 2500
_MOST_TALLIES = 5  # rows under a grid
_MOST_COUNTED = 50  # columns
_FEWEST_COUNTED = 3  # rows and columns. With fewer, somebody's ties match a tally by chance


def find_footer_rows(layout: Layout, ranked: KnownPeople) -> tuple[int, ...]:
    """Return the rows of a table that are totals, examples or other text rather than people.

    `ranked` holds those whom the other side names, who are people whatever they are called.
    """
    sheet, rows = layout.sheet, layout.rows
    if not layout.identity_columns or not len(rows):
        return ()
    ends = rows if len(rows) <= _EXAMINED else np.append(rows[:20], rows[-20:])
    is_alone = np.count_nonzero(sheet.codes[ends], axis=1) == 1
    is_double_spaced = np.count_nonzero(np.diff(rows) > 1) > 2
    counted = [] if layout.columns_with(Role.TIME) else layout.columns_with(Role.RANK_FOR)[:_MOST_COUNTED]
    tallies = set(rows[mark_tallies(layout.values[sheet.codes[:, counted][rows]])].tolist())

    # With no header, titles end at the last empty row above the first answer.
    top = rows[: 2 if is_alone.all() else int(is_alone.argmin()) + 1]
    last_gap_above = top[1:][np.diff(top) > 1].max(initial=0)

    def is_set_apart(row: int) -> bool:
        is_last = row > rows[0] and row >= rows[-2:][0] and not sheet.codes[row - 1].any()
        is_title = not layout.header and row < last_gap_above
        return (is_last or is_title) and not is_double_spaced

    def is_footer(row: int, alone: bool) -> bool:
        # A footer starts at the left, even if that is the column of staff numbers.
        name = sheet.text(row, int(sheet.codes[row].argmax()) if alone else layout.name_column)[:LONGEST_NAME]
        if not name:
            texts = [text for text in filled_texts(sheet, row) if not text.isdigit()]
            is_tally = row in tallies or any(map(printed_lines.is_tally, texts))
            return is_tally and not any(text in ranked for text in texts if not printed_lines.is_tally(text))
        is_wording = "@" not in name and (
            keywords.is_not_a_person(name) or printed_lines.is_tally(name) or keywords.is_example(name)
        )
        is_aside = alone and (keywords.is_sentence(name) or is_set_apart(row))
        return (is_wording or is_aside or row in tallies) and name not in ranked

    return tuple(row for row, alone in zip(ends.tolist(), is_alone.tolist(), strict=True) if is_footer(row, alone))


def is_plainly_a_footer(sheet: Sheet, row: int, column: int) -> bool:
    """Whether one of a column's last cells is a total, or a sentence that stands alone below an empty row."""
    text = sheet.text(row, column)[:LONGEST_NAME]
    is_set_apart = np.count_nonzero(sheet.codes[row]) == 1 and not sheet.codes[row - 1].any()
    return printed_lines.is_tally(text) or bool(is_set_apart and keywords.is_sentence(text))


def mark_tallies(values: Floats) -> Mask:
    """Mark a grid's last rows whose numbers count, add or average those above them, whatever their label."""
    is_tally, values = np.zeros(len(values), dtype=bool), values[:, :_MOST_COUNTED]
    values = np.where(np.isfinite(values), values, 0)
    for start in range(max(len(values) - _MOST_TALLIES, _FEWEST_COUNTED), len(values)):
        if values.shape[1] >= _FEWEST_COUNTED and _is_tally(values[start], values[:start]):
            is_tally[start:] = [_is_tally(row, values[:start]) for row in values[start:]]
            break
    return is_tally


def _is_tally(row: Floats, above: Floats) -> bool:
    """Whether a row's numbers are a tally of those above, and are neither a ranking, ticks nor anyone's answer."""
    given, counts = row[row != 0], np.count_nonzero(above, axis=0)
    is_ranking = np.array_equal(np.sort(given), np.arange(1, len(given) + 1))
    if is_ranking or (given == 1).all() or (above == row).all(axis=1).any():
        return False
    tallies = [counts, above.sum(axis=0), *((above == place).sum(axis=0) for place in (1, 2, 3))]
    if (row % 1).any():
        tallies.append(above.sum(axis=0) / np.maximum(counts, 1))
    return any(np.allclose(row, each, rtol=0, atol=0.051) for each in tallies)  # an average is rounded
