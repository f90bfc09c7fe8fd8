"""Ask about tables that may be the other side's, or may be a roster rather than wishes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath

import numpy as np

from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable
from crewmatch.files.findings import Corrections, Fix, ReadProblem, quoted
from crewmatch.files.layout import IN_ORDER, Layout, LayoutOverride, Role
from crewmatch.files.people.side_people import SidePeople
from crewmatch.languages import tr, tr_plural, tr_side
from crewmatch.model import words
from crewmatch.model.rules import Side, other_side

_A_SIDE = re.compile(r"(?:chief|steward|列车[长员]|乘务[长员])s?'?")
_A_SEAT = re.compile(rf"{_A_SIDE.pattern} ?\d*")


def more_chiefs_than_stewards(
    layouts: Sequence[Layout], people_by_side: Mapping[Side, SidePeople], in_order: bool, corrections: Corrections
) -> Iterator[ReadProblem]:
    """Ask whether the sides are swapped, if there would be more chiefs than stewards.

    Only plain evidence spares the question, as a title may as well name those who are ranked.
    """
    chiefs, stewards = people_by_side["chief"], people_by_side["steward"]
    if chiefs.is_listed or len(chiefs.people) <= len(stewards.people):
        return
    is_as_given = in_order and layouts[0].whose == "chief"
    said = [corrections.table(each.sheet.name) for each in layouts]
    if is_as_given or any(each.whose or each.sides for each in said):
        return
    if any(_is_plainly_headed(each, in_order) for each in layouts):
        return
    sheets = words.listing(each.sheet.shown_name for each in layouts)
    example, chief_count = quoted(chiefs.shown[0]), words.figure(len(chiefs.people))
    yield ReadProblem(
        tr_plural(
            "Going by the wording of {sheets}, there would be {chiefs} chiefs, such as {example}, and"
            " only {count} steward. Is that right?",
            "Going by the wording of {sheets}, there would be {chiefs} chiefs, such as {example}, and"
            " only {count} stewards. Is that right?",
            len(stewards.people),
            sheets=sheets,
            chiefs=chief_count,
            example=example,
        ),
        [
            Fix(tr("No, it is the other way round"), _confirm_sides(layouts, swapped=True)),
            Fix(tr("Yes"), _confirm_sides(layouts, False)),
        ],
        tr("Head the column of those who answer Chief in one table and Steward in the other, or give a staff list."),
        sheets=[each.sheet for each in layouts],
    )


def _is_plainly_headed(layout: Layout, in_order: bool) -> bool:
    """Whether a table's header, title or file name plainly says whose answers it holds."""
    if roles := layout.columns_with(Role.SIDE):
        label = check_keywords.normalise(layout.labels[roles[0]])
        return not (check_keywords.CHOICE.search(label) or check_keywords.WANTING.search(label))
    # Against the order in which the files were given, nothing less than the bare word will do.
    matches = _A_SIDE.fullmatch if in_order else _A_SIDE.match
    titles = layout.sheet.title, PurePath(layout.sheet.file).stem
    heading = check_keywords.normalise(layout.labels[layout.name_column])
    return bool(_A_SIDE.match(heading)) or any(matches(check_keywords.normalise(title)) for title in titles)


def _confirm_sides(layouts: Sequence[Layout], swapped: bool) -> Corrections:
    """Make the corrections that set each table's side, as detected or swapped."""

    def put(side: Side) -> Side:
        return other_side(side) if swapped else side

    corrections = Corrections()
    for each in layouts:
        if each.whose == "both":
            override = LayoutOverride(sides={text: put(side) for text, side in each.sides.items()})
        else:
            override = LayoutOverride(whose=put(each.whose))
        corrections = corrections.plus(Corrections.of_table(each, override))
    return corrections


def roster_read_as_wishes(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about a workbook's sheet that puts each steward with one chief, as a list of teams would."""
    table, sheet = checked.table, checked.sheet
    columns, title = checked.guessed(*IN_ORDER, Role.NAME), check_keywords.normalise(sheet.title)
    if not columns or table.typed_values or checked.corrections.table(sheet.name).whose:
        return
    if not title or _A_SIDE.search(title) or check_keywords.CHOICE.search(title):
        return
    is_headed_so = all(_A_SEAT.fullmatch(check_keywords.normalise(checked.layout.labels[at])) for at in columns)
    stewards = table.entries.about if table.side == "chief" else table.rows.respondent_of_row[table.entries.row]
    if is_headed_so and len(np.unique(stewards)) == len(stewards) > 1:
        yield ReadProblem(
            tr_side(
                table.side,
                "{sheet} puts each steward with one chief, under {columns}, as a list of teams would. Are"
                " these the chiefs' wishes?",
                "{sheet} puts each steward with one chief, under {columns}, as a list of teams would. Are"
                " these the stewards' wishes?",
                sheet=sheet.shown_name,
                columns=checked.titles(columns),
            ),
            [
                Fix(tr("No, leave it out"), Corrections(tables={sheet.name: LayoutOverride(whose="nobody")})),
                Fix(tr("Yes"), Corrections.of_columns(checked.layout, checked.as_guessed(columns))),
            ],
            tr("If so, head them Choice 1, Choice 2 and so on. If not, hide or delete the sheet."),
            sheets=[checked.sheet],
        )
