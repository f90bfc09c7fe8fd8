"""Entries from columns that are headed with a person's name."""

import numpy as np

from crewmatch.files.cells.values import BAN
from crewmatch.files.description import Role
from crewmatch.files.entries.table import Entries, Rows
from crewmatch.files.tables.fields import is_no


def under_names(rows: Rows, headed: list[int]) -> Entries:
    """Each is about its column's place in `headed`."""
    description, columns = rows.description, np.array(headed, dtype=np.int32)
    if not headed:
        return Entries(columns, columns, columns, np.zeros(0))
    codes = rows.sheet.codes[rows.numbers].take(columns, axis=1)
    filled = ~np.isnan(description.values)[codes]
    is_tick = np.array([description.columns[at].role is Role.NEVER_FOR for at in headed])
    if is_tick.any():
        noes = [code for code in np.unique(codes[:, is_tick]).tolist() if is_no(rows.sheet.texts.all[code])]
        filled[:, is_tick] &= ~np.isin(codes[:, is_tick], noes)
    row, column, about = (
        np.broadcast_to(each, codes.shape)[filled]
        for each in (rows.numbers.astype(np.int32)[:, None], columns, np.arange(len(columns), dtype=np.int32))
    )
    value = description.values[codes[filled]]
    return Entries(row, column, about, np.where(is_tick[about], BAN, value) if is_tick.any() else value)
