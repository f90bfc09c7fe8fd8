"""Tables that may be the other side's, or may hold no wishes at all."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath

import numpy as np

from crewmatch.files.description import IN_ORDER, Description, Override, Role
from crewmatch.files.findings import Corrections, Problem, quoted
from crewmatch.files.people.crew import Crew
from crewmatch.files.questions import vocabulary
from crewmatch.files.questions.subject import Subject
from crewmatch.model import words
from crewmatch.model.rules import Side, other_side

_A_SIDE = re.compile(r"(?:chief|steward|列车[长员]|乘务[长员])s?'?")
_A_SEAT = re.compile(rf"{_A_SIDE.pattern} ?\d*")


def more_chiefs_than_stewards(
    descriptions: Sequence[Description], crews: Mapping[Side, Crew], in_order: bool, corrections: Corrections
) -> Iterator[Problem]:
    """Believed only on plain evidence, as a title may as well name those who are ranked."""
    chiefs, stewards = crews["chief"], crews["steward"]
    if chiefs.is_listed or len(chiefs.people) <= len(stewards.people):
        return
    is_as_given = in_order and descriptions[0].whose == "chief"
    said = [corrections.table(each.sheet.name) for each in descriptions]
    if is_as_given or any(each.whose or each.sides for each in said):
        return
    if any(_is_plainly_headed(each, in_order) for each in descriptions):
        return
    yield Problem(
        f"Going by the wording of {words.listing(each.sheet.name for each in descriptions)}, there would be "
        f"{words.count(len(chiefs.people), 'chief')}, such as {quoted(chiefs.shown[0])}, and only "
        f"{words.count(len(stewards.people), 'steward')}. Is that right?",
        {"No, it is the other way round": _sides(descriptions, swapped=True), "Yes": _sides(descriptions, False)},
        "Head the column of those who answer Chief in one table and Steward in the other, or give a staff list.",
    )


def _is_plainly_headed(description: Description, in_order: bool) -> bool:
    if roles := description.having(Role.SIDE):
        label = vocabulary.plain(description.labels[roles[0]])
        return not (vocabulary.CHOICE.search(label) or vocabulary.WANTING.search(label))
    # Against the order in which the files were given, nothing less than the bare word will do.
    matches = _A_SIDE.fullmatch if in_order else _A_SIDE.match
    titles = description.sheet.title, PurePath(description.sheet.file).stem
    heading = vocabulary.plain(description.labels[description.name_column])
    return bool(_A_SIDE.match(heading)) or any(matches(vocabulary.plain(title)) for title in titles)


def _sides(descriptions: Sequence[Description], swapped: bool) -> Corrections:
    def put(side: Side) -> Side:
        return other_side(side) if swapped else side

    corrections = Corrections()
    for each in descriptions:
        if each.whose == "both":
            override = Override(sides={text: put(side) for text, side in each.sides.items()})
        else:
            override = Override(whose=put(each.whose))
        corrections = corrections.plus(Corrections.of_table(each, override))
    return corrections


def teams_for_wishes(subject: Subject) -> Iterator[Problem]:
    """In a workbook, today's teams or a list of names may stand beside the answers."""
    table, sheet = subject.table, subject.sheet
    columns, title = subject.guessed(*IN_ORDER, Role.NAME), vocabulary.plain(sheet.title)
    if not columns or table.typed_values or subject.corrections.table(sheet.name).whose:
        return
    if not title or _A_SIDE.search(title) or vocabulary.CHOICE.search(title):
        return
    is_headed_so = all(_A_SEAT.fullmatch(vocabulary.plain(subject.description.labels[at])) for at in columns)
    stewards = table.entries.about if table.side == "chief" else table.rows.signed[table.entries.row]
    if is_headed_so and len(np.unique(stewards)) == len(stewards) > 1:
        yield Problem(
            f"{sheet.name} puts each steward with one chief, under {subject.titles(columns)}, as a list of teams "
            f"would. Are these the {table.side}s' wishes?",
            {
                "No, leave it out": Corrections(tables={sheet.name: Override(whose="nobody")}),
                "Yes": Corrections.of_columns(subject.description, subject.as_guessed(columns)),
            },
            "If so, head them Choice 1, Choice 2 and so on. If not, hide or delete the sheet.",
        )
