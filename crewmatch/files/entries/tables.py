"""Every described sheet as tables, unless they hold too many people."""

from collections.abc import Mapping, Sequence, Set

from crewmatch.files.description import ANSWERS, NAME_IN_HEADER, NAMES_IN_CELLS, Description, Role
from crewmatch.files.entries import in_cells
from crewmatch.files.entries.in_header import under_names
from crewmatch.files.entries.rows import read_rows
from crewmatch.files.entries.table import Rows, Table
from crewmatch.files.findings import Findings, Name, OneSideError
from crewmatch.files.mentions import Known, loose_keys
from crewmatch.model import words
from crewmatch.model.depot import check_head_count
from crewmatch.model.rules import SIDES, Side, other_side


def read_entries(
    descriptions: Sequence[Description], staff: Mapping[Side, Known] | None, vouched_for: Set[Name], findings: Findings
) -> list[Table]:
    """`vouched_for` are people with no row, who the manager says are people."""
    every = [rows for description in descriptions for rows in read_rows(description, staff, findings)]
    findings.check()
    if staff:
        return [_table(rows, staff[other_side(rows.side)]) for rows in every]
    if len({rows.side for rows in every}) < 2:
        raise _one_side(descriptions, every[0].side)

    known = {
        side: Known.of([each for rows in every if rows.side == side for each in rows.signatures]) for side in SIDES
    }
    check_head_count(*(max(len(known[side]), 1) for side in SIDES))
    people = dict(known)
    for side in {side for side, _ in vouched_for}:
        people[side] = Known.together([known[side], Known([name for whose, name in vouched_for if whose == side])])
    tables = [_table(rows, people[other_side(rows.side)]) for rows in every]
    check_head_count(*(_head_count(side, known[side], tables) for side in SIDES))
    return tables


def _table(rows: Rows, others: Known) -> Table:
    """`others` are the people of the other side, who show where a list of names is to be split."""
    description, columns = rows.description, _answer_columns(rows)
    headed, naming = (
        [at for at in columns if description.columns[at].role in roles] for roles in (NAME_IN_HEADER, NAMES_IN_CELLS)
    )
    names = [description.columns[at].person for at in headed]
    name_cells = [(max(description.header.stop - 1, 0), at) for at in headed]
    entries = under_names(rows, headed)
    if naming:
        mentions = in_cells.mentions_in(rows, naming, others)
        entries = entries.plus(in_cells.ranked(rows, mentions, len(names)))
        names, name_cells = names + mentions.names, name_cells + mentions.first_cells()
    roles = [description.columns[at].role for at in columns]
    typed_values = Role.RANK_FOR in roles or (Role.NAME in roles and bool(description.having(Role.RANK_BESIDE)))
    return Table(rows, names, name_cells, len(headed), entries, columns, typed_values, roles.count(Role.NAME) != 1)


def _answer_columns(rows: Rows) -> list[int]:
    """In a form for both sides, those in this side's section or, with no sections, those that it filled in."""
    description, columns = rows.description, rows.description.having(*ANSWERS)
    if description.whose != "both":
        return columns
    filled = set(description.filled(columns, rows.numbers))
    sections = {at: description.columns[at].asked_of for at in columns}
    return [at for at, section in sections.items() if (section == rows.side if section else at in filled)]


def _head_count(side: Side, with_rows: Known, tables: list[Table]) -> int:
    """At the least. Those who seem to have no row may yet be other spellings of those who have."""
    names = [name for table in tables if table.side != side for name in table.names]
    keys = loose_keys(names)
    strangers = {key for key, is_known in zip(keys, with_rows.among(names, keys), strict=True) if not is_known}
    return max(len(strangers), len(with_rows), 1)


def _one_side(descriptions: Sequence[Description], side: Side) -> OneSideError:
    names = words.listing(description.sheet.name for description in descriptions)
    is_one = len(descriptions) == 1
    found = "has only one table of preferences" if is_one else "hold answers from the same people, or the same side"
    return OneSideError(
        f"{names} {found}. Give both the chiefs' and the stewards': two files, or a workbook with a sheet for each. "
        "One table for both needs a column that says chief or steward. With a staff list, one side is enough.",
        side,
    )
