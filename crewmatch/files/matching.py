"""Who each name in a table is. Two people are never merged, and a near miss is never guessed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files.findings import Corrections, Findings, quoted
from crewmatch.files.respondents import NOBODY
from crewmatch.files.spelling import is_chinese, near_misses
from crewmatch.files.table import Table
from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.names import LONGEST_NAME, Directory, key
from crewmatch.model.rules import Side, other_side

_MOST_COMPARISONS = 400_000


@dataclass(frozen=True)
class _Mentions:
    """Who is named in which row, once every name has an index."""

    table: Table
    index: Ints
    head_count: int

    @cached_property
    def who(self) -> Ints:
        return self.index[self.table.entries.about]

    @cached_property
    def times(self) -> Ints:
        named = self.index if self.table.lists_everyone else self.who
        return np.bincount(named[named != NOBODY], minlength=self.head_count)

    def beside(self, person: int) -> Mask:
        """Those in the same list as this person, who are therefore someone else."""
        if self.table.lists_everyone:
            return self.times > 0
        lists = self.table.sheet.codes[self.table.entries.row, self.table.frame.name_column]
        named = self.who[np.isin(lists, lists[self.who == person])]
        return np.bincount(named[named != NOBODY], minlength=self.head_count) > 0


def match_names(
    table: Table, side: Side, people: Directory, rankers: Directory, corrections: Corrections, findings: Findings
) -> Ints:
    """The index in `people` of each name that the table ranks. Those with no row of their own are added.

    `side` is the side of the people ranked.
    """
    with_rows = len(people.names)
    index = np.full(len(table.names), NOBODY)
    first_cell: dict[int, tuple[int, int]] = {}
    for at, (written, cell) in enumerate(zip(table.names, table.name_cells, strict=True)):
        name = corrections.spellings.get((side, key(written)), written)
        where = table.sheet.where(*cell)
        if (side, key(name)) in corrections.not_people:
            continue
        if (found := people.find(name)) is not None:
            index[at] = found
        elif not key(name):
            findings.problem(f"{where} needs a name, as there are ranks for it. Add the name, or delete them.")
        elif len(name) > LONGEST_NAME or (name in rankers and not name.isdigit() and not table.lists_everyone):
            what = f"a {other_side(side)}" if name in rankers else "too long for a name"
            fix = {"Leave it out": Corrections(not_people=frozenset({(side, key(name))}))}
            findings.problem(f"{where}: {quoted(name)} is {what}. Only {side}s can be ranked here.", fix)
        else:
            index[at] = people.add(name)
            first_cell[int(index[at])] = cell

    mentions = _Mentions(table, index, len(people.names))
    # When thousands have no row, they are plainly people who did not answer.
    for stranger in sorted(first_cell, key=lambda person: mentions.times[person])[
        : _MOST_COMPARISONS // max(len(people.names), 1)
    ]:
        name = people.names[stranger]
        if (side, key(name)) not in corrections.new_people and (meant := _meant(stranger, people, with_rows, mentions)):
            findings.problem(
                f"{table.sheet.where(*first_cell[stranger])}: {quoted(name)} has no row among the {side}s. "
                f"Did you mean {quoted(meant)}?",
                {
                    f"Read as {meant}": Corrections(spellings={(side, key(name)): meant}),
                    f"Both are {name}": Corrections(spellings={(side, key(meant)): name}),
                    "Two different people": Corrections(new_people=frozenset({(side, key(name))})),
                },
                f"If so, spell both the same. If not, give them a row in the {side}s' table, even an empty one.",
            )
    return index


def _meant(stranger: int, people: Directory, with_rows: int, mentions: _Mentions) -> str | None:
    """Whom a name with no row of its own may stand for."""
    name, times = people.names[stranger], mentions.times
    possible = ~mentions.beside(stranger) & ((np.arange(len(times)) < with_rows) | (times > times[stranger]))
    # Many Chinese names differ by one character, so a name that several people used is taken as real.
    if is_chinese(name) and times[stranger] > 1:
        possible &= times == 0
    candidates = [people.names[person] for person in np.flatnonzero(possible)]
    if close := near_misses(name, candidates):
        return close[0]
    # A nickname looks like nothing, but takes the place of the one person missing from a full list.
    is_rare = mentions.table.lists_everyone or times[stranger] == 1
    if len(candidates) == 1 and is_rare and (mentions.table.lists_everyone or times[possible].min() > 1):
        return candidates[0]
    return None
