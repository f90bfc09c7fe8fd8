"""Notes on who and what the answers leave out."""

from collections.abc import Mapping, Sequence

import numpy as np

from crewmatch.files import labels
from crewmatch.files.description import Description, Role
from crewmatch.files.entries.table import Table
from crewmatch.files.findings import quoted
from crewmatch.files.opening import Files
from crewmatch.files.people.crew import Crew, Matched
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.rules import SIDES, Side, other_side

_MOST_NAMED = 20
_MOST_SORTED = 200  # titles. A sheet may have 100,000


def on_people(depot: Depot, tables: Sequence[Matched], crews: Mapping[Side, Crew]) -> list[str]:
    notes = []
    for side in SIDES:
        crew, others = crews[side], crews[other_side(side)]
        own = [each for each in tables if each.table.side == side]
        sheets = words.listing((each.table.sheet.name for each in own), 3)
        if not own:
            notes.append(f"There are no answers from the {side}s in these files.")
        elif crew.is_listed and (silent := depot.silent(side)):
            notes.append(
                f"On the staff list but with no answer, so {side}s with no preference: "
                f"{words.listing(silent, _MOST_NAMED)}."
            )
        elif missing := crew.shown[crew.vouched :]:
            notes.append(
                f"Ranked by others but with no row in {sheets}, so read as {side}s with no preference: "
                f"{words.listing(missing, _MOST_NAMED)}."
            )
        if namesakes := [
            name for name, each in zip(crew.shown, crew.people, strict=True) if name != each.name and not crew.is_listed
        ]:
            notes.append(f"Read as different people who share a name: {words.listing(namesakes, _MOST_NAMED)}.")
        if own and all(each.table.in_header for each in own):
            unlisted = np.setdiff1d(np.arange(len(others.people)), np.concatenate([each.index for each in own]))
            if names := words.listing((others.shown[person] for person in unlisted.tolist()), _MOST_NAMED):
                notes.append(f"Not in {sheets}, so on no {side}'s list: {names}.")
    if len(depot.chiefs) > len(depot.stewards) and not crews["chief"].is_listed:
        notes.append(
            f"There are more chiefs ({len(depot.chiefs)}) than stewards ({len(depot.stewards)}). "
            "Check that the two tables are not the wrong way round."
        )
    return notes


def on_sheets(files: Files, descriptions: Sequence[Description]) -> list[str]:
    notes = []
    whose = [description.whose for description in descriptions]
    if files.in_order and whose == ["steward", "chief"] and descriptions[0].sheet.file != descriptions[1].sheet.file:
        notes.append(f"The tables seem to be the other way round, so {descriptions[1].sheet.name} is the chiefs'.")
    read = {description.sheet.name for description in descriptions}
    if unread := [sheet.name for sheet in files.sheets if sheet.name not in read]:
        notes.append(f"Not read, as the preferences are elsewhere: {'; '.join(unread)}.")
    return notes + [note for description in descriptions for note in _on_columns(description)]


def on_unfilled(files: Files, tables: Sequence[Table]) -> list[str]:
    """Among many copies of a form, one that came back blank would pass for an answer."""
    filled = {table.sheet.file for table in tables if (~np.isnan(table.entries.value)).any()}
    blank = list(dict.fromkeys(sheet.file for sheet in files.sheets if sheet.file not in filled))
    return [f"Nobody's answer is in {words.listing(blank, _MOST_NAMED)}."] if blank and filled else []


def _on_columns(description: Description) -> list[str]:
    titles = list(map(description.title, description.filled(description.having(Role.IGNORED), description.rows)))
    # Those that might have been meant as people come first, so that a long list does not hide them.
    titles[:_MOST_SORTED] = sorted(titles[:_MOST_SORTED], key=labels.is_not_a_person)
    note = f"{description.sheet.name}: not read as preferences: {words.listing(map(quoted, titles))}."
    return [note] if titles else []
