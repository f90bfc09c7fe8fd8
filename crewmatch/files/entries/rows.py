"""Whose each row is, as far as the row itself says."""

from collections.abc import Mapping

import numpy as np

from crewmatch.files.description import Description, Override, Role, filled_down
from crewmatch.files.entries.table import NOBODY, Rows
from crewmatch.files.findings import Corrections, Findings, quoted
from crewmatch.files.mentions import Known, Signature, signatures
from crewmatch.model.arrays import Ints
from crewmatch.model.rules import SIDES, Side

_MOST_ASKED = 10


def read_rows(description: Description, staff: Mapping[Side, Known] | None, findings: Findings) -> list[Rows]:
    """For each side that has any."""
    sheet = description.sheet
    for row in description.footers:
        text = sheet.text(row, description.name_column) or next(filter(None, sheet.row(row)), "")
        findings.notes.append(f"{sheet.where(row, description.name_column)}: {quoted(text)} was not read as a person.")
    if description.whose != "both":
        return [_signed(description, description.whose, description.rows)]
    by_side = _by_role(description, findings) if description.having(Role.SIDE) else _by_list(description, staff or {})
    return [_signed(description, side, rows) for side, rows in by_side.items() if len(rows)]


def _signed(description: Description, side: Side, rows: Ints) -> Rows:
    distinct, which = signatures(description.sheet, rows, description.identity)
    if (unsigned := Signature("")) in distinct:
        at = distinct.index(unsigned)
        del distinct[at]
        which = np.where(which == at, NOBODY, which - (which > at))
    signed = np.full(len(description.sheet.codes), NOBODY, dtype=np.int32)
    signed[rows] = filled_down(which, which == NOBODY) if description.fills_down else which
    return Rows(description, side, rows, distinct, signed)


def _by_role(description: Description, findings: Findings) -> dict[Side, Ints]:
    sheet, rows, column = description.sheet, description.rows, description.having(Role.SIDE)[0]
    codes = sheet.codes[rows, column]
    codes = filled_down(codes, codes == 0) if description.fills_down or description.roles_fill_down else codes
    said = {code: description.sides.get(sheet.texts.all[code]) for code in np.unique(codes).tolist()}
    for code in [code for code, side in said.items() if side is None][:_MOST_ASKED]:
        text, row = sheet.texts.all[code], rows[codes == code][0]
        fixes = {f"A {side}": Corrections.of_table(description, Override(sides={text: side})) for side in SIDES}
        findings.problem(
            f"{sheet.where(row, column)}: under {quoted(description.title(column))}, "
            f"{quoted(text) if text else 'an empty cell'} does not say whether this is a chief or a steward.",
            fixes,
            "Write one or the other.",
        )
    return {side: rows[np.isin(codes, [code for code in said if said[code] == side])] for side in SIDES}


def _by_list(description: Description, staff: Mapping[Side, Known]) -> dict[Side, Ints]:
    """Someone who is not on the list is put with the stewards, and asked about there."""
    distinct, which = signatures(description.sheet, description.rows, description.identity)
    known = {side: np.array([sum(text in staff[side] for text in each) for each in distinct]) for side in SIDES}
    is_chief = (known["chief"] > known["steward"])[which]
    return {"chief": description.rows[is_chief], "steward": description.rows[~is_chief]}
