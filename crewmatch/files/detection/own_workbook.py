"""Give the layouts of a workbook that CrewMatch wrote, which need no guessing."""

from collections.abc import Sequence

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.layout import IGNORED, Column, Layout, Role
from crewmatch.languages import file_words
from crewmatch.model.rules import SIDES, Side, other_side


def own_workbook_layouts(sheets: Sequence[Sheet]) -> list[Layout] | None:
    """Return the layouts of the Chiefs and Stewards sheets, or None if they have been rearranged.

    A column that has no row in the other sheet counts as a rearrangement.
    """
    titled = {file_words.in_english(sheet.title, ("Chiefs", "Stewards")): sheet for sheet in sheets}
    grids = {side: titled[title] for side in SIDES if (title := f"{side.capitalize()}s") in titled}
    has_corners = all(sheet.text(0, 0) in file_words.spellings(side.capitalize()) for side, sheet in grids.items())
    if len(grids) < 2 or not has_corners:
        return None
    for side, sheet in grids.items():
        others = grids[other_side(side)]
        if not all(KnownPeople(others.distinct(others.codes[1:, 0])).contains_each(sheet.distinct(sheet.codes[0, 1:]))):
            return None
    return [_grid_layout(sheet, side) for side, sheet in grids.items()]


def _grid_layout(sheet: Sheet, side: Side) -> Layout:
    """Return the layout of a plain grid: one header row, names first, then a column for each person ranked."""
    is_filled = np.count_nonzero(sheet.codes, axis=0).tolist()
    ranks = (
        Column(Role.RANK_FOR, person=name, confirmed=True) if filled else IGNORED
        for name, filled in zip(sheet.row(0)[1:], is_filled[1:], strict=True)
    )
    return Layout(sheet, range(1), (Column(Role.WHO, confirmed=True), *ranks), side)
