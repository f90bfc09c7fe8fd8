"""Read the entries from columns that have names in their cells."""

import math
from dataclasses import dataclass

import numpy as np

from crewmatch.files.cells.values import BAN
from crewmatch.files.entries.answer_table import Entries, SideRows, first_occurrences
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.layout import IN_ORDER, NAMES_IN_CELLS, Column, Role
from crewmatch.files.name_lists import NamesOrOptions, split_names
from crewmatch.files.spelling import staff_number
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.depot import MOST_PEOPLE, check_head_count
from crewmatch.model.names import key


@dataclass(frozen=True)
class Mentions:
    """The distinct names in some columns, and one item for each time that any is written."""

    columns: list[int]
    names: list[str]
    row: Ints
    place: Ints  # an index into `columns`
    about: Ints  # and into `names`
    tier: Ints  # within the cell

    def first_cells(self) -> list[tuple[int, int]]:
        """Return the row and column where each name first appears."""
        first = first_occurrences(self.about, len(self.names))
        return [
            (row, self.columns[at])
            for row, at in zip(self.row[first].tolist(), self.place[first].tolist(), strict=True)
        ]


def mentions_in(rows: SideRows, columns: list[int], others: KnownPeople) -> Mentions:
    """Find every name written in these columns.

    Each distinct text is split once, and its names are repeated for every cell that has it.
    """
    texts, block = _name_cells(rows, columns)
    row, place = np.nonzero(block)
    cells = block[row, place]
    used = np.flatnonzero(np.bincount(cells)).tolist()
    names: dict[str, int] = {}
    about: list[int] = []
    tiers: list[int] = []
    counts = np.zeros(len(texts), dtype=np.int64)
    for code, is_known in zip(used, others.contains_each([texts[code][:400] for code in used]), strict=True):
        before = len(about)
        found = [[texts[code]]] if is_known or not texts[code] else _split_cell(texts[code], others)
        about += [names.setdefault(name, len(names)) for tied in found for name in tied]
        tiers += [tier for tier, tied in enumerate(found) for _ in tied]
        counts[code] = len(about) - before
    repeats = counts[cells]
    part = np.repeat(counts.cumsum()[cells] - repeats.cumsum(), repeats) + np.arange(repeats.sum())
    named, tiered = (np.array(each, dtype=np.int32)[part] for each in (about, tiers))
    return Mentions(columns, list(names), rows.numbers[row.repeat(repeats)], place.repeat(repeats), named, tiered)


def rank_mentions(rows: SideRows, mentions: Mentions, first_name: int) -> Entries:
    """Turn mentions into entries, each with its rank, the number beside it, or a ban.

    `first_name` is where the names of these mentions start among the table's.
    """
    layout, place = rows.layout, mentions.place
    columns = [layout.columns[at] for at in mentions.columns]
    is_list, is_never, is_name = (
        np.array([column.role is role for column in columns], dtype=bool) for role in (Role.LIST, Role.NEVER, Role.NAME)
    )
    value = 1.0 + _places_in_order(mentions, columns, mentions.tier * is_list[place])
    ranks = layout.partner_columns(Role.RANK_BESIDE, Role.NAME)
    column = np.array([ranks.get(at, at) for at in mentions.columns], dtype=np.int32)[place]
    if ranks:
        value = np.where(is_name[place], layout.values[rows.sheet.codes[mentions.row, column]], value)
    elif is_name.any():  # in order of choice as they stand
        value = np.where(is_name[place], 1.0 + mentions.row * len(columns) + place, value)
    value[is_never[place]] = BAN
    return Entries(mentions.row, column, mentions.about + first_name, value).filtered(~np.isnan(value))


def _places_in_order(mentions: Mentions, columns: list[Column], tier: Ints) -> Floats:
    """Return each mention's place in its row's ranking, from 0.

    A choice takes up one place, even if it is left empty, and a list one for each of its tiers.
    """
    order = {at: nth for nth, at in enumerate(sorted({each.place for each in columns if each.role in IN_ORDER}))}
    nth = np.array([order.get(column.place, 0) for column in columns], dtype=np.int32)[mentions.place]
    if len(order) < 2 or not tier.any():
        return np.asarray(nth + tier, dtype=float)
    taken = np.ones((mentions.row.max() + 1, len(order)), dtype=np.int32)
    np.maximum.at(taken, (mentions.row, nth), tier + 1)
    return np.asarray((taken.cumsum(axis=1) - taken)[mentions.row, nth] + tier, dtype=float)


def _split_cell(text: str, others: KnownPeople) -> list[list[str]]:
    """Split a cell into groups of tied names, trying other spellings if no name matches as written."""
    # So long a line is past the limit on people whoever they are, and would take seconds to split.
    if len(text) > MOST_PEOPLE:
        check_head_count(1, max(1, *map(text.count, ";,>→、\n")))
    known = NamesOrOptions(others)
    tiers = split_names(text, known)
    if text.replace(" ", "").isalnum() or any(name in known for tier in tiers for name in tier):
        return tiers
    # At spaces, a stranger would fall apart into one colleague's first name and another's surname.
    return split_names(text, others.leniently, at_spaces=False)


def _name_cells(rows: SideRows, columns: list[int]) -> tuple[list[str], Ints]:
    """Return a list of texts, and the name cells as indices into it.

    A name takes in the number beside it, and a rank with no name gets ''.
    """
    layout, codes = rows.layout, rows.sheet.codes
    texts, block = [*rows.sheet.texts.all, ""], codes[:, columns][rows.numbers]
    unnamed = len(texts) - 1
    tags, ranks = (
        layout.partner_columns(Role.NUMBER_BESIDE, *NAMES_IN_CELLS),
        layout.partner_columns(Role.RANK_BESIDE, Role.NAME),
    )
    for place, column in enumerate(columns):
        if column in tags:
            both = block[:, place].astype(np.int64) * unnamed + codes[rows.numbers, tags[column]]
            pairs, which = np.unique(both, return_inverse=True)
            block[:, place] = np.where(both > 0, len(texts) + which, 0)
            texts += [
                _name_with_tag(texts[pair // unnamed], staff_number(texts[pair % unnamed])) for pair in pairs.tolist()
            ]
        # Along a row, a form may have numbered its empty places.
        if column in ranks and len(ranks) == 1:
            beside = codes[rows.numbers, ranks[column]]
            is_rank = np.array([text.replace(".", "", 1).isdigit() for text in texts[:unnamed]])
            is_other_question = np.array([math.isnan(layout.words.get(text, 0)) for text in texts[:unnamed]])
            block[is_rank[beside] & (block[:, place] == 0), place] = unnamed
            block[is_other_question[beside], place] = 0
    return texts, block


def _name_with_tag(name: str, tag: str) -> str:
    """Join a name and its staff number or address as 'Ann (0101)', unless the name has it already."""
    return f"{name} ({tag})" if name and tag and key(tag) not in key(name) else name or tag
