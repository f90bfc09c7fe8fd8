"""Tell a form's options, such as 'Cy Oakes | Leeds' and '7. Cy Oakes', from lists with bars or places in them."""

import re
from collections import defaultdict
from collections.abc import Sequence

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.known_people import loose_keys

_BAR = re.compile(r" ?[|｜] ?")
_BETWEEN_OPTIONS = re.compile(r"[;；,，、\n→>┋\[\]]")
_NUMBERED = re.compile(r"(?:^|(?<=[;；,，→┋])) ?(\d{1,3})[.、)] ?([^\d;；,，→┋]+)(?![^;；,，→┋])")
_COMPARED = 20_000  # texts of a sheet


def with_dashes_for_bars(sheet: Sheet, sheets: Sequence[Sheet], listed_names: Sequence[str]) -> Sheet:
    """Return the sheet with 'Cy Oakes - Leeds' for 'Cy Oakes | Leeds', if what follows its bars is details.

    It is if each name always has the same, and none of it is anybody: on the staff list, or else in a cell of its own.
    """
    barred = [text[:2000] for text in sheet.texts.all[:_COMPARED] if "|" in text or "｜" in text]
    if not barred:
        return sheet
    details = defaultdict(set)
    for option in (option for text in barred for option in _BETWEEN_OPTIONS.split(text)):
        name, *rest = loose_keys(_BAR.split(option.strip()))
        if rest:
            details[name].add(tuple(rest))
    listed = set(listed_names)
    cells = [text[:200] for each in sheets for text in each.texts.all[1:_COMPARED] if not text.isdigit()]
    people = set(loose_keys(listed_names or cells))
    followers = {part for ways in details.values() for way in ways for part in way}
    # Namesakes are what details are for, so a few names may have two.
    is_steady = 4 * sum(len(ways) > 1 for ways in details.values()) < len(details)
    if is_steady and not people.isdisjoint(details) and followers.isdisjoint({*people, *details}):
        return sheet.rewritten(lambda text: text if text in listed else _BAR.sub(" - ", text))
    return sheet


def without_option_numbers(sheet: Sheet) -> Sheet:
    """Return the sheet with 'Di;Cy' for '2. Di;1. Cy', if those are the form's numbers for its options and no places.

    They are if each name always has the same number, and some list skips one.
    """
    texts = (text[:2000] for text in sheet.texts.all[:_COMPARED] if text[:1].isdigit() and not text.isdigit())
    lists = [found for found in map(_NUMBERED.findall, texts) if len(found) > 1]
    options = {option for found in lists for option in found}
    is_steady = len({name for _, name in options}) == len(options) < sum(map(len, lists))
    if not (is_steady and any(max(int(number) for number, _ in found) > len(found) for found in lists)):
        return sheet
    return sheet.rewritten(lambda text: _NUMBERED.sub(lambda at: at[2] if at.groups() in options else at[0], text))
