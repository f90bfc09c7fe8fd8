"""Reads cells that were copied from a spreadsheet into rows of the table of lists."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from crewmatch.files import keywords
from crewmatch.files.cells.values import read_value
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, tidy
from crewmatch.model.rules import Side, other_side
from crewmatch.workflow.lists import rows
from crewmatch.workflow.lists.names import Names
from crewmatch.workflow.lists.rows import Cell, Column, Row

_Line = list[str]

_BETWEEN_NAMES = re.compile(r"[;；、\n]")
_COMMA = re.compile(r"[,，]")


@dataclass(frozen=True)
class Target:
    """Where the cursor was. With no `people`, each pasted line must say whose list it is."""

    side: Side
    people: Sequence[str]  # those shown from the cursor's row down
    column: Column
    place: int
    choices_shown: int  # how many columns of choices the table has


@dataclass
class Pasted:
    """The rows that a paste changes, by person, and a sentence for each part that was left out or may be misread."""

    rows: dict[str, Row] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def read_paste(text: str, target: Target, names: Mapping[Side, Names], row_of: Callable[[str], Row]) -> Pasted:
    """Return what pasting tab-separated text does, or raise `InputError` if it does not fit.

    Lines go down the table from the cursor, unless a column says whose they are. A line of headings says
    which columns are choices, bans and colleagues, and without one all are of the cursor's kind.
    """
    lines, pasted = _split_lines(text), Pasted()
    headings = lines.pop(0) if lines and _is_headings(lines[0], names) else None
    if not any(map(any, lines)):
        return pasted
    owner_at = _owner_column(headings, lines, target, names)
    if owner_at is not None:
        by_person = _lines_by_owner(lines, owner_at, names[target.side], pasted.notes)
        headings = headings and headings[:owner_at] + headings[owner_at + 1 :]
        target = replace(target, people=(), column="choices", place=0)
    elif len(lines) > len(target.people):
        raise InputError(
            tr(
                "Nothing was pasted, because the {count} copied rows go past the end of the table. Start higher up,"
                " or copy the column that says whose lists they are too.",
                count=words.figure(len(lines)),
            )
        )
    else:
        by_person = dict(zip(target.people, lines, strict=False))
    width = max(map(len, by_person.values()), default=0)
    columns = _columns_under(headings, target.side, pasted.notes) if headings else [target.column] * width
    if not headings and target.column == "choices" and target.place + width > target.choices_shown:
        pasted.notes.append(
            tr("Every column was pasted as a choice. If one of them is Never with, undo and copy the headings too.")
        )
    for person, line in by_person.items():
        if owner_at is not None and not any(cell for cell, column in zip(line, columns, strict=True) if column):
            continue  # a line with only the person must not wipe an answer that came another way
        row = row_of(person)
        for column in dict.fromkeys(filter(None, columns)):
            among = names[rows.side_named_in(column, target.side)]
            groups = [_read_names(cell, among) for cell, under in zip(line, columns, strict=True) if under == column]
            row = _with_groups(row, column, groups, target)
        pasted.rows[person] = row
    return pasted


def _split_lines(text: str) -> list[_Line]:
    """Split text as a spreadsheet copies it into lines of equally many cells."""
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # a quotation mark that is only part of a name
        lines = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, lines)])
    return [[cell.strip() for cell in line] + [""] * (width - len(line)) for line in lines]


def _is_headings(line: _Line, names: Mapping[Side, Names]) -> bool:
    """Whether a line names nobody, and has a heading such as '1st choice' or 'Never with'."""
    has_name = any(side.meant_by(cell) for side in names.values() for cell in line)
    # A bare number is likelier to be a wrong staff number than a heading.
    return not has_name and any(_column_headed(cell) for cell in line if not cell.isdigit())


def _column_headed(heading: str) -> Column | None:
    """Return the column of the table that a heading stands for, if any."""
    if keywords.asks_for_bans(heading):
        return "never"
    if keywords.asks_for_non_wishes(heading):
        return None
    if keywords.mentions_colleagues(heading):
        return "colleagues"
    return "choices" if keywords.choice_number(heading) or keywords.mentions_choice(heading) else None


def _columns_under(headings: _Line, side: Side, notes: list[str]) -> list[Column | None]:
    """Return the table's column for each heading, and note those that it has none for."""
    columns = [_column_headed(heading) for heading in headings]
    columns = [None if (side, column) == ("chief", "colleagues") else column for column in columns]
    for heading, column in zip(headings, columns, strict=True):
        if column is None:
            notes.append(
                tr(
                    "The column '{heading}' was not pasted, because the table has no such column.",
                    heading=_shortened(heading),
                )
            )
    return columns


def _owner_column(
    headings: _Line | None, lines: list[_Line], target: Target, names: Mapping[Side, Names]
) -> int | None:
    """Return the index of the column that says whose lists these are, or None if they go down from the cursor.

    Without headings only the first can, if more of it fits the table's own side than the other. Stewards are also
    named as colleagues, so that takes someone of the other side further along the lines too.
    """
    own, other = names[target.side], names[other_side(target.side)]

    def count(columns: range, among: Names) -> int:
        cells = (line[at] for line in lines for at in columns)
        return sum(any(cell.problem != "unknown" for cell in _read_names(text, among)) for text in cells)

    if headings and (spare := [at for at, heading in enumerate(headings) if not _column_headed(heading)]):
        # A column that counts the rows may look like staff numbers, so one that is headed as names comes first.
        best = max(spare, key=lambda at: (count(range(at, at + 1), own) > 0, keywords.is_name_header(headings[at])))
        if count(range(best, best + 1), own) or keywords.is_name_header(headings[best]):
            return best
    first, rest = range(1), range(1, len(lines[0]))
    return 0 if not target.people or (count(first, own) > count(first, other) and count(rest, other)) else None


def _lines_by_owner(lines: list[_Line], owner_at: int, owners: Names, notes: list[str]) -> dict[str, _Line]:
    """Return the rest of each line by the person whose it is, and note the lines whose person is in doubt."""
    parted = [(line[owner_at], line[:owner_at] + line[owner_at + 1 :]) for line in lines]
    filled = [(owners.meant_by(owner), owner, rest) for owner, rest in parted if any(rest)]
    line_counts = Counter(meant[0] for meant, *_ in filled if len(meant) == 1)
    by_person = {}
    for meant, owner, rest in filled:
        text = _shortened(owner)
        if not meant:
            notes.append(
                tr("The row of '{name}' was not pasted, because nobody in this table has that name.", name=text)
            )
        elif len(meant) > 1:
            notes.append(tr("The row of '{name}' was not pasted, because several people have that name.", name=text))
        elif line_counts[meant[0]] > 1:
            notes.append(tr("The rows of '{name}' were not pasted, because there is more than one.", name=meant[0]))
        else:
            by_person[meant[0]] = rest
    return by_person


def _read_names(text: str, names: Names) -> list[Cell]:
    """Return a cell for each name in one pasted cell. A comma parts names only if each part is somebody."""
    if names.meant_by(text):
        return [rows.read_cell(text, names)]
    if math.isnan(read_value(text)):  # empty, or a word such as 'none'
        return []
    cells = []
    for part in filter(str.strip, _BETWEEN_NAMES.split(text)):
        pieces = _COMMA.split(part)
        is_several = not names.meant_by(part) and all(map(names.meant_by, pieces))
        cells += [rows.read_cell(each, names) for each in (pieces if is_several else [part])]
    return cells


def _with_groups(row: Row, column: Column, groups: list[list[Cell]], target: Target) -> Row:
    """Return a row with pasted cells over its own, or in place of the whole list if the line said whose it is.

    Names that came in one cell of the choices are tied, unless it was the only cell, which is then a list in order.
    """
    if column != "choices":
        return row.with_cells(column, [cell for group in groups for cell in group])
    place, covered = target.place if target.column == "choices" else 0, len(groups)
    if covered == 1 and len(groups[0]) == 1 and target.people:
        return rows.put(row, column, place, groups[0][0])
    if covered == 1:
        groups = [[cell] for cell in groups[0]]
    cells = [cell._replace(tier=tier) for tier, group in enumerate(groups, row.unused_tier) for cell in group]
    kept_after = row.choices[place + covered :] if target.people else ()
    return row.with_cells(column, [*row.choices[:place], *cells, *kept_after])


def _shortened(text: str) -> str:
    return tidy(text)[:LONGEST_NAME]
