"""Find the rows under the header that are not people: totals, signature lines and the like."""

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks.cutting import filled_texts
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.layout import Layout
from crewmatch.model.names import LONGEST_NAME

# In a longer table only the ends are looked at. The check still asks about any that stand in between.
_EXAMINED = 2500


def find_footer_rows(layout: Layout, ranked: KnownPeople) -> tuple[int, ...]:
    """Return the rows of a table that are totals, examples or other text rather than people.

    `ranked` holds those whom the other side names, who are people whatever they are called.
    """
    sheet, rows = layout.sheet, layout.rows
    if not layout.identity_columns or not len(rows):
        return ()
    column = layout.name_column
    ends = rows if len(rows) <= _EXAMINED else np.append(rows[:20], rows[-20:])
    is_alone = np.count_nonzero(sheet.codes[ends], axis=1) == 1
    is_double_spaced = np.count_nonzero(np.diff(rows) > 1) > 2

    def is_set_apart(row: int) -> bool:
        is_last = row > rows[0] and row >= rows[-2:][0] and not sheet.codes[row - 1].any()
        is_title = row == rows[0] < rows[-1] and not layout.header and not sheet.codes[row + 1].any()
        return (is_last or is_title) and not is_double_spaced

    def is_footer(row: int, alone: bool) -> bool:
        # A footer starts at the left, even if that is the column of staff numbers.
        name = sheet.text(row, int(sheet.codes[row].argmax()) if alone else column)[:LONGEST_NAME]
        if not name:
            return any(map(keywords.is_total, filled_texts(sheet, row)))
        is_wording = "@" not in name and (
            keywords.is_not_a_person(name) or keywords.is_total(name) or keywords.is_example(name)
        )
        return (is_wording or (alone and (keywords.is_sentence(name) or is_set_apart(row)))) and name not in ranked

    return tuple(row for row, alone in zip(ends.tolist(), is_alone.tolist(), strict=True) if is_footer(row, alone))
