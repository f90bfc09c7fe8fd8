"""Rows under the header that are nobody's: totals, signatures and the like."""

import numpy as np

from crewmatch.files import labels
from crewmatch.files.description import Description
from crewmatch.files.mentions import Known
from crewmatch.model.names import LONGEST_NAME

# In a longer table only the ends are looked at. The check still asks about any that stand in between.
_EXAMINED = 2500


def footers(description: Description, ranked: Known) -> tuple[int, ...]:
    """`ranked` holds those whom the other side names, who are people whatever they are called."""
    sheet, rows = description.sheet, description.rows
    if not description.identity or not len(rows):
        return ()
    column = description.name_column
    ends = rows if len(rows) <= _EXAMINED else np.append(rows[:20], rows[-20:])
    is_alone = np.count_nonzero(sheet.codes[ends], axis=1) == 1
    is_double_spaced = np.count_nonzero(np.diff(rows) > 1) > 2

    def is_set_apart(row: int) -> bool:
        is_last = row > rows[0] and row >= rows[-2:][0] and not sheet.codes[row - 1].any()
        is_title = row == rows[0] < rows[-1] and not description.header and not sheet.codes[row + 1].any()
        return (is_last or is_title) and not is_double_spaced

    def is_footer(row: int, alone: bool) -> bool:
        # A footer starts at the left, even if that is the column of staff numbers.
        name = sheet.text(row, int(sheet.codes[row].argmax()) if alone else column)[:LONGEST_NAME]
        if not name:
            return any(map(labels.is_total, filter(None, sheet.row(row)[:40])))
        is_wording = "@" not in name and (
            labels.is_not_a_person(name) or labels.is_total(name) or labels.is_example(name)
        )
        return (is_wording or (alone and (labels.is_sentence(name) or is_set_apart(row)))) and name not in ranked

    return tuple(row for row, alone in zip(ends.tolist(), is_alone.tolist(), strict=True) if is_footer(row, alone))
