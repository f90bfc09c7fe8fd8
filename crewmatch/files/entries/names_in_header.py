"""Read the entries from columns that are headed with a person's name."""

import numpy as np

from crewmatch.files.cells.values import BAN
from crewmatch.files.entries.answer_table import Entries, SideRows
from crewmatch.files.keywords import is_no
from crewmatch.files.layout import Role


def entries_under_names(rows: SideRows, headed: list[int]) -> Entries:
    """Return an entry for each filled cell in the `headed` columns. Its `about` is an index into `headed`."""
    layout, columns = rows.layout, np.array(headed, dtype=np.int32)
    if not headed:
        return Entries(columns, columns, columns, np.zeros(0))
    codes = rows.sheet.codes[rows.numbers].take(columns, axis=1)
    filled = ~np.isnan(layout.values)[codes]
    is_tick = np.array([layout.columns[at].role is Role.NEVER_FOR for at in headed])
    if is_tick.any():
        noes = [code for code in np.unique(codes[:, is_tick]).tolist() if is_no(rows.sheet.texts.all[code])]
        filled[:, is_tick] &= ~np.isin(codes[:, is_tick], noes)
    row, column, about = (
        np.broadcast_to(each, codes.shape)[filled]
        for each in (rows.numbers.astype(np.int32)[:, None], columns, np.arange(len(columns), dtype=np.int32))
    )
    value = layout.values[codes[filled]]
    return Entries(row, column, about, np.where(is_tick[about], BAN, value) if is_tick.any() else value)
