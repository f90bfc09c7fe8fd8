"""Extract an `AnswerTable` for each side from each layout, unless they hold too many people."""

from collections.abc import Mapping, Sequence, Set

from crewmatch.files.entries import names_in_cells
from crewmatch.files.entries.answer_table import AnswerTable, SideRows
from crewmatch.files.entries.names_in_header import entries_under_names
from crewmatch.files.entries.side_rows import read_side_rows
from crewmatch.files.findings import Findings, OneSideError, SideName
from crewmatch.files.known_people import KnownPeople, loose_keys
from crewmatch.files.layout import ANSWERS, NAME_IN_HEADER, NAMES_IN_CELLS, Layout, Role
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import check_head_count
from crewmatch.model.rules import SIDES, Side, other_side


def read_entries(
    layouts: Sequence[Layout],
    staff: Mapping[Side, KnownPeople] | None,
    confirmed_people: Set[SideName],
    findings: Findings,
) -> list[AnswerTable]:
    """Return a table of entries for each side in each sheet.

    `confirmed_people` are the names with no row that the manager says are people.
    """
    every = [rows for layout in layouts for rows in read_side_rows(layout, staff, findings)]
    findings.raise_if_problems()
    if staff:
        return [_read_table(rows, staff[other_side(rows.side)]) for rows in every]
    if len({rows.side for rows in every}) < 2:
        raise _one_side_error(layouts, every[0].side)

    known = {
        side: KnownPeople.of([each for rows in every if rows.side == side for each in rows.respondents])
        for side in SIDES
    }
    check_head_count(*(max(len(known[side]), 1) for side in SIDES))
    people = dict(known)
    for side in {side for side, _ in confirmed_people}:
        people[side] = KnownPeople.union(
            [known[side], KnownPeople([name for whose, name in confirmed_people if whose == side])]
        )
    tables = [_read_table(rows, people[other_side(rows.side)]) for rows in every]
    check_head_count(*(_least_head_count(side, known[side], tables) for side in SIDES))
    return tables


def _read_table(rows: SideRows, others: KnownPeople) -> AnswerTable:
    """Read the entries in one side's rows.

    `others` are the people of the other side, who show where a list of names is to be split.
    """
    layout, columns = rows.layout, _answer_columns(rows)
    headed, naming = (
        [at for at in columns if layout.columns[at].role in roles] for roles in (NAME_IN_HEADER, NAMES_IN_CELLS)
    )
    names = [layout.columns[at].person for at in headed]
    name_cells = [(max(layout.header.stop - 1, 0), at) for at in headed]
    entries = entries_under_names(rows, headed)
    if naming:
        mentions = names_in_cells.mentions_in(rows, naming, others)
        entries = entries.plus(names_in_cells.rank_mentions(rows, mentions, len(names)))
        names, name_cells = names + mentions.names, name_cells + mentions.first_cells()
    roles = [layout.columns[at].role for at in columns]
    typed_values = Role.RANK_FOR in roles or (Role.NAME in roles and bool(layout.columns_with(Role.RANK_BESIDE)))
    return AnswerTable(
        rows, names, name_cells, len(headed), entries, columns, typed_values, roles.count(Role.NAME) != 1
    )


def _answer_columns(rows: SideRows) -> list[int]:
    """Return the columns that one side answers in.

    In a form for both sides these are its section or, with no sections, those that it filled in.
    """
    layout, columns = rows.layout, rows.layout.columns_with(*ANSWERS)
    if layout.whose != "both":
        return columns
    filled = set(layout.filled(columns, rows.numbers))
    sections = {at: layout.columns[at].asked_of for at in columns}
    return [at for at, section in sections.items() if (section == rows.side if section else at in filled)]


def _least_head_count(side: Side, with_rows: KnownPeople, tables: list[AnswerTable]) -> int:
    """Return the fewest people that a side can have.

    Those who seem to have no row may yet be other spellings of those who have.
    """
    names = [name for table in tables if table.side != side for name in table.names]
    keys = loose_keys(names)
    unknown = {key for key, is_known in zip(keys, with_rows.contains_each(names, keys), strict=True) if not is_known}
    return max(len(unknown), len(with_rows), 1)


def _one_side_error(layouts: Sequence[Layout], side: Side) -> OneSideError:
    """Make the error for files that hold only one side's answers."""
    names = words.listing(layout.sheet.shown_name for layout in layouts)
    if len(layouts) == 1:
        found = tr("{name} has only one table of preferences.", name=names)
    else:
        found = tr("{names} hold answers from the same people, or the same side.", names=names)
    advice = tr(
        "Give both the chiefs' and the stewards': two files, or a workbook with a sheet for each. One"
        " table for both needs a column that says chief or steward. With a staff list, one side is "
        "enough."
    )
    return OneSideError(words.sentences([found, advice]), side)
