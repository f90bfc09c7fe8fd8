"""The grids of a workbook that CrewMatch wrote, which need no guessing."""

from collections.abc import Sequence

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.description import IGNORED, Column, Description, Role
from crewmatch.files.mentions import Known
from crewmatch.model.rules import SIDES, Side, other_side


def own_grids(sheets: Sequence[Sheet]) -> list[Description] | None:
    """None if they have been rearranged since, or have gained a column that has no row in the other."""
    titled = {sheet.title: sheet for sheet in sheets}
    grids = {side: titled[title] for side in SIDES if (title := f"{side.capitalize()}s") in titled}
    if len(grids) < 2 or any(sheet.text(0, 0) != side.capitalize() for side, sheet in grids.items()):
        return None
    for side, sheet in grids.items():
        others = grids[other_side(side)]
        if not all(Known(others.distinct(others.codes[1:, 0])).among(sheet.distinct(sheet.codes[0, 1:]))):
            return None
    return [_grid(sheet, side) for side, sheet in grids.items()]


def _grid(sheet: Sheet, side: Side) -> Description:
    is_filled = np.count_nonzero(sheet.codes, axis=0).tolist()
    ranks = (
        Column(Role.RANK_FOR, person=name, confirmed=True) if filled else IGNORED
        for name, filled in zip(sheet.row(0)[1:], is_filled[1:], strict=True)
    )
    return Description(sheet, range(1), (Column(Role.WHO, confirmed=True), *ranks), side)
