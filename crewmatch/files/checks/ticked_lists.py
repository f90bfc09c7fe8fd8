"""Ask whether lists of names were ticked, as a form gives ticked names in its own order and not the person's."""

import math
import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable
from crewmatch.files.entries.answer_table import NOBODY
from crewmatch.files.findings import Corrections, Fix, ReadProblem, quoted
from crewmatch.files.layout import Role
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.names import key

_ORDER_SIGNS = re.compile(r"[>＞→=＝①]|(?:^|[(（])1(?:[.)）、:]|[\u3400-\u9fff])|\b1st\b|第一")
# A needless question costs one click, so weak evidence will do. Eight pairs of four names agree 7 times in 100.
_UNLIKELY = 0.1
_SHUFFLES = 300  # enough to tell that chance to within 0.02
_LISTS_SHUFFLED, _NAMES_SHUFFLED = 60, 8  # leaving the rest out only makes agreement seem likelier


@dataclass(frozen=True)
class _SuspectColumn:
    """A column of lists that look like ticks, and the chance that rankings would look so."""

    checked: CheckedTable
    column: int
    chance: float


def lists_like_ticks(tables: Sequence[CheckedTable]) -> Iterator[ReadProblem]:
    """Ask about the columns whose lists look like ticks, if together that is more than chance would give.

    Both sides' forms are usually made alike, and a few chiefs' lists alone show too little.
    """
    found, pasted = [], []
    for checked, column in ((each, at) for each in tables for at in each.guessed(Role.LIST)):
        lists = _lists_with_no_stated_order(checked, column)
        if lists and (option := _option_before_a_comma(checked, column)):
            found.append(_SuspectColumn(checked, column, chance=0))
            pasted.append(option)
        elif lists and _follow_one_order(lists):
            found.append(_SuspectColumn(checked, column, _chance_of_agreeing(lists, checked.others.shown)))
    if math.prod(each.chance for each in found) >= _UNLIKELY:
        return
    columns = words.listing(
        tr("{column} in {sheet}", column=each.checked.titles([each.column]), sheet=each.checked.sheet.shown_name)
        for each in found
    )
    sign = (
        tr(
            "The lists under {columns} join options such as {option} with commas, as a form does with ticks.",
            columns=columns,
            option=quoted(pasted[0]),
        )
        if pasted
        else tr(
            "All the lists under {columns} give their names in the same order, as a form does with ticks.",
            columns=columns,
        )
    )
    yield ReadProblem(
        words.sentences([sign, tr("Were the names ticked, and so are tied, or put in order?")]),
        [Fix(tr("Ticked, so tied"), _with_role(found, Role.CHOICE)), Fix(tr("In order"), _with_role(found, Role.LIST))],
        tr(
            "If they were ticked, add 'in any order' to the header. If not, add 'best first', or put "
            "> between the names."
        ),
        sheets=[each.checked.sheet for each in found],
    )


def _lists_with_no_stated_order(checked: CheckedTable, column: int) -> list[list[int]]:
    """Return the people in each cell that names several, or nothing if the header or the cells speak of order."""
    if check_keywords.ORDER.search(check_keywords.normalise(checked.layout.labels[column])):
        return []
    entries = checked.matched.entries
    entries = entries.filtered((entries.column == column) & (entries.row <= checked.top_rows[-1]))
    entries = entries.filtered(entries.about != NOBODY)
    rows = np.flatnonzero(np.bincount(entries.row) > 1).tolist()
    if 2 * sum(bool(_ORDER_SIGNS.search(checked.sheet.text(row, column))) for row in rows) > len(rows):
        return []
    return [list(dict.fromkeys(entries.about[entries.row == row].tolist())) for row in rows]


def _option_before_a_comma(checked: CheckedTable, column: int) -> str:
    """Return an option such as 'Cy Oakes - Leeds' that a comma joins to the next, or '' if the column has none.

    Nobody types those, and a form that shuffles its options leaves no other sign of ticks.
    """
    table, others = checked.table, checked.others
    for name, (row, at), person in zip(table.names, table.name_cells, checked.matched.index, strict=True):
        is_name = (others.side, key(name)) in checked.corrections.spellings or others.candidates(name)
        if at == column and person != NOBODY and not is_name and f"{name}," in checked.sheet.text(row, at):
            return name
    return ""


def _follow_one_order(lists: list[list[int]]) -> bool:
    """Whether there is an order of all the people with which every list agrees."""
    order: TopologicalSorter[int] = TopologicalSorter()
    for earlier, later in (pair for people in lists for pair in pairwise(people)):
        order.add(later, earlier)
    try:
        order.prepare()
    except CycleError:
        return False
    return True


def _chance_of_agreeing(lists: list[list[int]], names: Sequence[str]) -> float:
    """Estimate how often these lists would agree as they do, if each were shuffled.

    Lists that share few names agree with some order anyway, but seldom with the alphabet or the list of people.
    """
    lists = [people[:_NAMES_SHUFFLED] for people in lists[:_LISTS_SHUFFLED]]
    usual_orders = [list(map(sorted, lists)), [sorted(people, key=lambda at: key(names[at])) for people in lists]]
    if len(lists) > 1 and lists in usual_orders:
        return len(usual_orders) / math.prod(math.factorial(len(people)) for people in lists)
    shuffler = random.Random(0)  # so that the same file always gets the same question
    shuffles = ([shuffler.sample(people, len(people)) for people in lists] for _ in range(_SHUFFLES))
    return sum(map(_follow_one_order, shuffles)) / _SHUFFLES


def _with_role(columns: list[_SuspectColumn], role: Role) -> Corrections:
    """Make the corrections that give all these columns one role."""
    corrections = Corrections()
    for each in columns:
        layout, at = each.checked.layout, each.column
        corrections = corrections.plus(Corrections.of_columns(layout, {at: replace(layout.columns[at], role=role)}))
    return corrections
