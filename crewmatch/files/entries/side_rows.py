"""Split a table's rows by side, and read who each row says answered it."""

from collections.abc import Mapping

import numpy as np

from crewmatch.files.entries.answer_table import NOBODY, SideRows
from crewmatch.files.findings import Corrections, Findings, Fix, quoted
from crewmatch.files.known_people import KnownPeople, Respondent, read_respondents
from crewmatch.files.layout import Layout, LayoutOverride, Role, filled_down
from crewmatch.languages import tr, tr_side
from crewmatch.model.arrays import Ints
from crewmatch.model.rules import SIDES, Side

_MOST_ASKED = 10


def read_side_rows(layout: Layout, staff: Mapping[Side, KnownPeople] | None, findings: Findings) -> list[SideRows]:
    """Return the rows of each side that answers in this table, and note the footers that are left out."""
    sheet = layout.sheet
    for row in layout.footers:
        text = sheet.text(row, layout.name_column) or next(filter(None, sheet.row(row)), "")
        findings.notes.append(
            tr(
                "{where}: {text} was not read as a person.",
                where=sheet.where(row, layout.name_column),
                text=quoted(text),
            )
        )
    if layout.whose != "both":
        return [_with_respondents(layout, layout.whose, layout.rows)]
    by_side = (
        _split_by_role_column(layout, findings)
        if layout.columns_with(Role.SIDE)
        else _split_by_staff_list(layout, staff or {})
    )
    return [_with_respondents(layout, side, rows) for side, rows in by_side.items() if len(rows)]


def _with_respondents(layout: Layout, side: Side, rows: Ints) -> SideRows:
    """Read the respondent of each of these rows."""
    distinct, which = read_respondents(layout.sheet, rows, layout.identity_columns)
    if (nameless := Respondent("")) in distinct:
        at = distinct.index(nameless)
        del distinct[at]
        which = np.where(which == at, NOBODY, which - (which > at))
    respondent_of_row = np.full(len(layout.sheet.codes), NOBODY, dtype=np.int32)
    respondent_of_row[rows] = filled_down(which, which == NOBODY) if layout.fills_down else which
    return SideRows(layout, side, rows, distinct, respondent_of_row)


def _split_by_role_column(layout: Layout, findings: Findings) -> dict[Side, Ints]:
    """Return each side's rows, going by the role column. Asks about each role that is unclear."""
    sheet, rows, column = layout.sheet, layout.rows, layout.columns_with(Role.SIDE)[0]
    codes = sheet.codes[rows, column]
    codes = filled_down(codes, codes == 0) if layout.fills_down or layout.roles_fill_down else codes
    said = {code: layout.sides.get(sheet.texts.all[code]) for code in np.unique(codes).tolist()}
    for code in [code for code, side in said.items() if side is None][:_MOST_ASKED]:
        text, row = sheet.texts.all[code], rows[codes == code][0]
        fixes = [
            Fix(
                tr_side(side, "A chief", "A steward"),
                Corrections.of_table(layout, LayoutOverride(sides={text: side})),
            )
            for side in SIDES
        ]
        where, header = sheet.where(row, column), quoted(layout.title(column))
        if text:
            message = tr(
                "{where}: under {header}, {text} does not say whether this is a chief or a steward.",
                where=where,
                header=header,
                text=quoted(text),
            )
        else:
            message = tr(
                "{where}: under {header}, an empty cell does not say whether this is a chief or a steward.",
                where=where,
                header=header,
            )
        findings.add_problem(message, fixes, tr("Write one or the other."), sheets=[sheet])
    return {side: rows[np.isin(codes, [code for code in said if said[code] == side])] for side in SIDES}


def _split_by_staff_list(layout: Layout, staff: Mapping[Side, KnownPeople]) -> dict[Side, Ints]:
    """Return each side's rows, going by the staff list.

    Someone who is not on the list is put with the stewards, and asked about there.
    """
    distinct, which = read_respondents(layout.sheet, layout.rows, layout.identity_columns)
    if layout.fills_down:
        which = filled_down(which, np.array([not any(each) for each in distinct])[which])

    def matches(respondent: Respondent, known: KnownPeople) -> tuple[int, bool]:
        """Count the exact matches. With none, another spelling tells the side, and is asked about later."""
        exact = sum(text in known for text in respondent)
        return exact, not exact and respondent.name in known.leniently

    is_chief = np.array([matches(each, staff["chief"]) > matches(each, staff["steward"]) for each in distinct])[which]
    return {"chief": layout.rows[is_chief], "steward": layout.rows[~is_chief]}
