"""Rewrite the sheets that name people indirectly: by a grid of ticks, or by calling a team after its chief."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from crewmatch.files.blocks.printed_lines import heading_name, means_reserve
from crewmatch.files.blocks.team_tables import TEAM, is_team_label
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.keywords import is_tick
from crewmatch.files.tables.own_columns import ticks_among
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.languages.file_words import written
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES

_NAMED_TEAM = re.compile(
    r"(?:(?:team|crew) \w{1,3}|.{1,3}[班组])(?: ?[-–—:(] ?|(?=[\u3400-\u9fff]{2}| chief)| )"
    r"(?: ?(?:chief|列?车长):? ?)?(?P<numbered>[^()]+)\)?"
    r"|[^:]{1,40}(?:车长|\bchief) ?: ?(?P<labelled>[^():]+)"
    r"|(?:team|crew)(?: of| led by)?:? (?P<after>.+)"
    r"|(?P<before>.+?)(?:(?:'s?)? (?:team|crew|group)|的?(?:班组|乘务组|包乘组|[班组]))"
)
_DOTS = set("●•☑✅")  # which in a grid are ticks
_LARGEST_GRID = 2_000_000  # cells


def with_chiefs_for_teams(sheet: Sheet, people: PeopleLookup) -> Sheet:
    """Return the sheet with a chief's name in place of each text such as "Ann's team", 'Holm' or '王芳班组'."""
    if any(text in people.on["chief"] for text in sheet.texts.all[1:]):
        return sheet  # its teams need no naming, and 'York' beside Ann York may be a base
    surnames = [(key(chief).split()[-1], chief) for chief in people.depot.chiefs if " " in chief]
    bearers = Counter(key(name).split()[-1] for name in people.depot.chiefs + people.depot.stewards)
    by_surname = {name: chief for name, chief in surnames if bearers[name] == 1 and name.isalpha() and name[2:]}

    def chief_in(text: str) -> str:
        if key(text) in by_surname and text not in people:
            return by_surname[key(text)]
        found = _NAMED_TEAM.fullmatch(key(heading_name(text)))
        name = found[found.lastgroup or 0] if found else ""
        if text in people or len(name) < 2 or name.isdigit():
            return text
        chiefs = people.candidates("chief", name)
        chiefs = chiefs or [chief for chief in people.depot.chiefs if name in key(chief).split()]
        return chiefs[0] if len(chiefs) == 1 else text

    return replace(sheet.rewritten(chief_in), title=sheet.title and chief_in(sheet.title), title_in_file=sheet.title)


def with_names_for_ticks(sheet: Sheet, people: PeopleLookup, headers: tuple[str, str] | None = None) -> Sheet:
    """Turn a grid of ticks into two columns: each row's person, and the chief, stewards or team that it ticks.

    Unless `headers` are given, they say who is on which side. Any other sheet is returned as it is.
    """
    is_person = sheet.where_text(people.has)
    ticks = ticks_among([text for text in sheet.texts.all if is_tick(text) and text not in people])
    ticks = ticks if ticks - {"1", "x", "X"} else _DOTS.intersection(sheet.texts.all) or ticks
    names = int(is_person.sum(axis=0).argmax())
    is_ticked = sheet.where_text(ticks.__contains__) & (is_person | sheet.where_text(means_reserve))[:, [names]]
    is_ticked[:, : names + 1] = False
    if not is_ticked.any() or sheet.codes.size > _LARGEST_GRID:
        return sheet
    above = range(int(is_person[:, names].argmax()))
    heads = {row: _teams_or_people_in(sheet, row, names, people) for row in above}
    header = max(reversed(above), key=lambda row: (is_person[row].sum(), len(heads[row])), default=None)
    if header is None or len(heads[header]) < 2 or not is_ticked[:, heads[header]].any():
        return sheet
    marks = set(sheet.distinct(sheet.codes[is_person[:, names]][:, heads[header]])) - ticks
    if any(map(str.isdigit, marks - {"0"})):
        return sheet  # its 1s are ranks or counts
    rows, titles = [[""] * (names + 2) for _ in sheet.codes], sheet.row(header)
    for row in np.flatnonzero(sheet.codes[:, names] * (np.arange(len(rows)) > header)).tolist():
        ticked = (titles[at] for at in heads[header] if is_ticked[row, at])
        rows[row][names:] = sheet.text(row, names), "; ".join(ticked)
    side = next((side for side in SIDES if any(titles[at] in people.on[side] for at in heads[header])), None)
    by_side = {"chief": ("Steward", "Chief"), "steward": ("Chief", "Stewards"), None: ("Name", TEAM)}
    rows[header][names:] = map(written, headers or by_side[side])
    return replace(sheet.with_rows(rows), merged={})


def _teams_or_people_in(sheet: Sheet, row: int, names: int, people: PeopleLookup) -> list[int]:
    """Return the columns after the `names` in which a row has a person, a team or the reserve."""
    cells = list(enumerate(sheet.row(row)))[names + 1 :]
    return [at for at, text in cells if text and (people.resembles(text) or is_team_label(text) or means_reserve(text))]
