"""Write the notes on the people, sheets and columns that the answers leave out."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.classification.opened_files import OpenedFiles
from crewmatch.files.entries.answer_table import AnswerTable
from crewmatch.files.findings import quoted
from crewmatch.files.layout import IN_ORDER, Layout, Role
from crewmatch.files.people.side_people import MatchedTable, SidePeople
from crewmatch.languages import tr, tr_lazy, tr_side
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.rules import SIDES, Side, other_side

_MOST_NAMED = 20
_MOST_SORTED = 200  # titles. A sheet may have 100,000


def on_people(depot: Depot, tables: Sequence[MatchedTable], people_by_side: Mapping[Side, SidePeople]) -> list[str]:
    """Return notes on people who did not answer, share a name or are on nobody's list."""
    notes = []
    for side in SIDES:
        side_people, others = people_by_side[side], people_by_side[other_side(side)]
        own = [each for each in tables if each.table.side == side]
        sheets = words.listing((each.table.sheet.shown_name for each in own), 3)
        if not own:
            notes.append(
                tr_side(
                    side,
                    "There are no answers from the chiefs in these files.",
                    "There are no answers from the stewards in these files.",
                )
            )
        elif side_people.is_listed and (silent := depot.silent(side)):
            notes.append(
                tr_side(
                    side,
                    "On the staff list but with no answer, so chiefs with no preference: {names}.",
                    "On the staff list but with no answer, so stewards with no preference: {names}.",
                    names=words.listing(silent, _MOST_NAMED),
                )
            )
        elif missing := side_people.shown[side_people.confirmed_count :]:
            notes.append(
                tr_side(
                    side,
                    "Ranked by others but with no row in {sheets}, so read as chiefs with no preference: {names}.",
                    "Ranked by others but with no row in {sheets}, so read as stewards with no preference: {names}.",
                    sheets=sheets,
                    names=words.listing(missing, _MOST_NAMED),
                )
            )
        if namesakes := [
            name
            for name, each in zip(side_people.shown, side_people.people, strict=True)
            if name != each.name and not side_people.is_listed
        ]:
            notes.append(
                tr("Read as different people who share a name: {names}.", names=words.listing(namesakes, _MOST_NAMED))
            )
        if own and all(each.table.in_header for each in own):
            unlisted = np.setdiff1d(np.arange(len(others.people)), np.concatenate([each.index for each in own]))
            if names := words.listing((others.shown[person] for person in unlisted.tolist()), _MOST_NAMED):
                notes.append(
                    tr_side(
                        side,
                        "Not in {sheets}, so on no chief's list: {names}.",
                        "Not in {sheets}, so on no steward's list: {names}.",
                        sheets=sheets,
                        names=names,
                    )
                )
    if len(depot.chiefs) > len(depot.stewards) and not people_by_side["chief"].is_listed:
        notes.append(
            tr(
                "There are more chiefs ({chiefs}) than stewards ({stewards}). Check that the two tables are "
                "not the wrong way round.",
                chiefs=len(depot.chiefs),
                stewards=len(depot.stewards),
            )
        )
    return notes


def on_sheets(files: OpenedFiles, layouts: Sequence[Layout]) -> list[str]:
    """Return notes on swapped files, and on the sheets and columns that were not read."""
    notes = []
    whose = [layout.whose for layout in layouts]
    if files.in_order and whose == ["steward", "chief"] and layouts[0].sheet.file != layouts[1].sheet.file:
        notes.append(
            tr(
                "The tables seem to be the other way round, so {sheet} is the chiefs'.",
                sheet=layouts[1].sheet.shown_name,
            )
        )
    read = {layout.sheet.name for layout in layouts}
    if unread := [sheet.shown_name for sheet in files.sheets if sheet.name not in read]:
        notes.append(tr("Not read, as the preferences are elsewhere: {sheets}.", sheets=words.clauses(unread)))
    return notes + [note for layout in layouts for note in _on_columns(layout)]


def on_blank_files(files: OpenedFiles, tables: Sequence[AnswerTable]) -> list[str]:
    """Return a note on the files that hold no answer.

    Among many copies of a form, one that came back blank would pass for an answer.
    """
    filled = {table.sheet.file for table in tables if (~np.isnan(table.entries.value)).any()}
    blank = list(dict.fromkeys(sheet.file for sheet in files.sheets if sheet.file not in filled))
    return [tr("Nobody's answer is in {files}.", files=words.listing(blank, _MOST_NAMED))] if blank and filled else []


def _on_columns(layout: Layout) -> list[str]:
    """Return notes on a table's filled columns that were not read, and on the choices that had unusual headers."""
    titles = list(map(layout.title, layout.filled(layout.columns_with(Role.IGNORED), layout.rows)))
    if layout.columns_with(Role.RANK_BESIDE):  # with a row for each answer
        titles += [question for question, rank in layout.words.items() if np.isnan(rank)]
    # Those that might have been meant as people come first, so that a long list does not hide them.
    titles[:_MOST_SORTED] = sorted(titles[:_MOST_SORTED], key=keywords.is_not_a_person)
    choices = layout.columns_with(*IN_ORDER)
    uses = Counter(layout.columns[at].place for at in choices)
    is_one_list = len(uses) > 1 and layout.whose != "both"  # and not tick boxes, or a section for each side
    repeated = [layout.title(at) for at in choices if is_one_list and uses[layout.columns[at].place] > 1]
    last = [layout.title(at) for at in choices[1:][-1:] if keywords.means_other_choices(layout.labels[at])]
    notes = {
        tr_lazy("{sheet}: not read as preferences: {titles}."): titles,
        tr_lazy("{sheet}: columns that ask for the same choice were read as one: {titles}."): repeated,
        tr_lazy("{sheet}: {titles} was read as the last choice."): last,
    }
    return [
        note.format(sheet=layout.sheet.shown_name, titles=words.listing(map(quoted, dict.fromkeys(found))))
        for note, found in notes.items()
        if found
    ]
