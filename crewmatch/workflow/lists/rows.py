"""One person's row in the table of lists: its cells, the edits to them, and what they mean for the depot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal, NamedTuple, get_args

import numpy as np

from crewmatch.model import edits
from crewmatch.model.depot import Depot
from crewmatch.model.names import LONGEST_NAME, tidy
from crewmatch.model.preferences import BANNED, UNLISTED
from crewmatch.model.rules import Side, other_side
from crewmatch.model.staffing import Who
from crewmatch.workflow.lists.names import Names

Column = Literal["choices", "never", "colleagues"]
COLUMNS: tuple[Column, ...] = get_args(Column)
# Why a cell does not count. The first two are about its text, and the others about the rest of its row.
Problem = Literal["unknown", "ambiguous", "repeated", "ruled_out", "themselves"]


class Cell(NamedTuple):
    """A person's shown name, or else some text with the reason why it does not count."""

    text: str
    problem: Problem | None = None
    tier: int = 0  # among choices, neighbours of the same tier are tied


@dataclass(frozen=True)
class Row:
    """One person's answer as cells. Choices are in order with no gaps, and the other two columns have no order."""

    choices: tuple[Cell, ...] = ()
    never: tuple[Cell, ...] = ()
    colleagues: tuple[Cell, ...] = ()

    def cells(self, column: Column) -> tuple[Cell, ...]:
        cells: tuple[Cell, ...] = getattr(self, column)
        return cells

    def with_cells(self, column: Column, cells: Sequence[Cell]) -> "Row":
        return replace(self, **{column: tuple(cells)})

    def is_tied(self, place: int) -> bool:
        """Whether the choice at this index is tied with the one before."""
        return 0 < place < len(self.choices) and self.choices[place].tier == self.choices[place - 1].tier

    @property
    def unused_tier(self) -> int:
        return max((cell.tier for cell in self.choices), default=0) + 1


def side_named_in(column: Column, side: Side) -> Side:
    """Return the side whose people are named in a column of this side's table."""
    return "steward" if column == "colleagues" else other_side(side)


def read_cell(text: str, names: Names) -> Cell:
    """Return the cell for typed or pasted text. It is a person only if it can mean nobody else."""
    meant = names.meant_by(text)
    if len(meant) == 1:
        return Cell(meant[0])
    return Cell(tidy(text)[:LONGEST_NAME], "ambiguous" if meant else "unknown")


def saved_row(depot: Depot, who: Who, most_choices: int | None = None) -> Row:
    """Return a person's answer in the depot as a row, with only their first choices if a limit is given."""
    side, name = who
    table, others, index = depot.table(side), depot.people(other_side(side)), depot.index(side, name)
    said, chosen = table.said[index], table.in_order(index)[:most_choices]
    return Row(
        choices=tuple(Cell(others[at], tier=rank) for at, rank in zip(chosen, said[chosen].tolist(), strict=True)),
        never=tuple(Cell(others[at]) for at in np.flatnonzero(said == BANNED)),
        colleagues=tuple(map(Cell, depot.colleagues.get(name, ()) if side == "steward" else ())),
    )


def put(row: Row, column: Column, place: int, cell: Cell) -> Row:
    """Put a cell at an index, or at the end if the column is shorter. It takes over any tie of the one it replaces."""
    cells = list(row.cells(column))
    tier = cells[place].tier if place < len(cells) else row.unused_tier
    cells[place : place + 1] = [cell._replace(tier=tier)]
    return row.with_cells(column, cells)


def remove(row: Row, column: Column, place: int) -> Row:
    """Take out the cell at an index. Those after it move up, and keep their ties with each other."""
    return row.with_cells(column, [cell for at, cell in enumerate(row.cells(column)) if at != place])


def set_tie(row: Row, place: int, tied: bool) -> Row:
    """Tie the choice at an index with the one before, or untie them. Each keeps its other ties."""
    if not 0 < place < len(row.choices):
        return row
    earlier, tier = row.choices[place - 1].tier, row.choices[place].tier if tied else row.unused_tier
    before = [cell._replace(tier=tier) if cell.tier == earlier else cell for cell in row.choices[:place]]
    return row.with_cells("choices", [*before, *row.choices[place:]])


def swap(row: Row, place: int) -> Row:
    """Exchange the name at an index of the choices with the one before."""
    if not 0 < place < len(row.choices):
        return row
    return put(put(row, "choices", place - 1, row.choices[place]), "choices", place, row.choices[place - 1])


def checked(row: Row, person: str) -> Row:
    """Mark the cells that name somebody, but clash with the rest of the row. A ban outweighs a choice."""

    def marked(cells: tuple[Cell, ...], barred: Mapping[str, Problem]) -> tuple[Cell, ...]:
        problems, result = dict(barred), []
        for cell in cells:
            result.append(cell if cell.problem else cell._replace(problem=problems.get(cell.text)))
            if not cell.problem:
                problems.setdefault(cell.text, "repeated")
        return tuple(result)

    return Row(
        choices=marked(row.choices, dict.fromkeys(_names(row.never), "ruled_out")),
        never=marked(row.never, {}),
        colleagues=marked(row.colleagues, {person: "themselves"}),
    )


def with_rows(depot: Depot, side: Side, rows: Mapping[str, Row]) -> Depot:
    """Return the depot with some people's answers replaced by the cells of their rows that count."""
    said, colleagues = depot.table(side).said.copy(), {}
    for person, typed in rows.items():
        row, ranks = checked(typed, person), said[depot.index(side, person)]
        if not is_saved(typed, depot, (side, person)):  # or else ranks such as 1, 2, 5 would be renumbered for nothing
            ranks[:] = UNLISTED
            for name, rank in (_ranks(row) | dict.fromkeys(_names(row.never), BANNED)).items():
                ranks[depot.index(other_side(side), name)] = rank
        if side == "steward":
            colleagues[person] = _names(row.colleagues)
    return edits.with_colleagues(edits.with_table(depot, side, said), colleagues)


def is_saved(row: Row, depot: Depot, who: Who) -> bool:
    """Whether the depot has this person, and their answer is just what the row says."""

    def meaning(each: Row) -> object:
        return _ranks(each), set(_names(each.never)), set(_names(each.colleagues))

    return depot.has(*who) and meaning(checked(row, who[1])) == meaning(saved_row(depot, who))


def _names(cells: Sequence[Cell]) -> list[str]:
    """Return the names in the cells that count."""
    return [cell.text for cell in cells if not cell.problem]


def _ranks(row: Row) -> dict[str, int]:
    """Number a checked row's choices 1, 2, 2, 4, passing over the cells that do not count."""
    ranks: dict[str, int] = {}
    for _, tied in groupby(row.choices, key=lambda cell: cell.tier):
        ranks |= dict.fromkeys(_names(list(tied)), len(ranks) + 1)
    return ranks
