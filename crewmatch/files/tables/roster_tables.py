"""Find the tables of a roster, and which way they give the teams. The depot's people tell the columns apart."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, pairwise, product

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Row, Table
from crewmatch.files.blocks.tables import SECTION, SHEET, with_gaps_filled
from crewmatch.files.blocks.typed_lines import with_team_lines_split, with_typed_lines_split, with_whole_names
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.fields import counts_rows
from crewmatch.files.classification.kinds import ROSTER, TEAM_HEADER, is_side_header
from crewmatch.files.findings import Findings, Replies
from crewmatch.files.name_lists import split_names
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.files.tables.roster_sheets import with_chiefs_for_teams, with_names_for_ticks
from crewmatch.files.tables.shared_cells import means_no_team
from crewmatch.files.tables.small_tables import Hints, find_small_tables
from crewmatch.languages import file_words, tr
from crewmatch.languages.file_words import written
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side

Member = tuple[Side, Mapping[str, str]]  # someone's side, and their cells by column

_ROWS_TO_JUDGE_BY = 300


def find_roster(sheets: Sequence[Sheet], depot: Depot, replies: Replies) -> FoundTables:
    """Return the tables of today's teams on these sheets."""
    people = PeopleLookup(depot, Findings())
    sheets = [with_whole_names(with_team_lines_split(sheet), [], depot.chiefs + depot.stewards) for sheet in sheets]
    sheets = [sheet.rewritten(partial(people.as_listed, is_any_harmless=True)) for sheet in sheets]
    sheets = [with_typed_lines_split(sheet, people.has) for sheet in sheets]
    sheets = [with_names_for_ticks(with_chiefs_for_teams(sheet, people), people) for sheet in sheets]
    return find_small_tables(ROSTER, sheets, replies, people, Hints(guess=partial(_guess_fields, people=people)))


def is_row_of_chiefs(row: Row, people: PeopleLookup) -> bool:
    """Whether a row names some chief and no steward, as the top of a table with a column for each team does."""
    texts = row.cells.values()
    return any(text in people.on["chief"] for text in texts) and not any(text in people.on["steward"] for text in texts)


def team_of(cells: Mapping[str, str], labels: Sequence[str]) -> tuple[str, ...] | None:
    """Return what tells someone's team from the others, or None if they are in none."""
    team = tuple(key(cells.get(label, "")) for label in labels)
    return None if all(map(means_no_team, team)) or any(text and means_no_team(text) for text in team) else team


def team_columns(labels: Sequence[str], members: Sequence[Member], others: Sequence[str]) -> tuple[str, ...]:
    """Return the one or two columns that together give teams with one chief each, or () if none do.

    Each fleet may have its own Team 1, so a second column from `others` may be needed.
    """
    for columns in chain(((label,) for label in labels), product(labels, others)):
        teams = [(side, team_of(cells, columns)) for side, cells in members]
        chiefs = Counter(team for side, team in teams if side == "chief" and team)
        stewards = [team in chiefs for side, team in teams if side == "steward" and team]
        if chiefs and max(chiefs.values()) == 1 and 2 * sum(stewards) > len(stewards):
            return columns
    return ()


def may_name_teams(header: str) -> bool:
    """Whether a column is headed like one of teams, or keeps the sections or sheets that people were under."""
    is_added = header in (*file_words.spellings(SECTION), *file_words.spellings(SHEET))
    return is_added or bool(re.fullmatch(TEAM_HEADER, keywords.bare_header(header)))


def _guess_fields(table: Table, fields: dict[str, str], people: PeopleLookup) -> Table:
    """Complete `fields` for whichever way the table gives the teams."""
    table = _with_chiefs_from_above(table, fields, people)
    counts = {label: _head_counts(table, label, people) for label in table.headers if not counts_rows(table, label)}
    # 'Crew' may head the team's people, and not its name.
    fields.update(
        {
            label: "steward"
            for label in counts
            if fields.get(label) == "team"
            and counts[label]["steward"]
            and not any(map(str.isdigit, table.column(label)[:1]))
        }
    )
    # Teams that are called after their chiefs need no row for them.
    for label in (label for label in counts if fields.get(label) == "team" or label in table.added):
        are_listed = any(counts[other]["chief"] for other in counts if other != label)
        if counts[label]["chief"] and not are_listed and "chief" not in fields.values():
            fields[label] = "chief"
    free = [label for label in counts if label not in fields and label not in table.added]
    named = [label for label in free if counts[label].total() and not keywords.is_number_or_email_header(label)]
    found = set(fields.values())
    tops = [row for row in table.rows[:_ROWS_TO_JUDGE_BY] if is_row_of_chiefs(row, people)]
    side_by_side = (len({people.find("chief", text) for text in row.cells.values()} - {None}) for row in tops)
    are_headings = len(tops) > 1 and len(named) > 1 and all(len(row.cells) == 1 for row in tops)
    are_headings = are_headings and any(counts[label]["steward"] for label in tops[0].cells)
    if not found & {"steward", "chief", "person"} and (max(side_by_side, default=0) > 1 or are_headings):
        fields.update(dict.fromkeys(named, "one team"))
        return table
    is_mixed = {label: min(count["chief"], count["steward"]) > 0 for label, count in counts.items()}
    person = next((label for label, field in fields.items() if field == "person"), None)
    if not found & {"chief", "person"}:
        members = [label for label, field in fields.items() if field == "steward"] or named
        person = next((label for label in members[: 1 if "steward" in found else None] if is_mixed[label]), None)
    chiefs = [label for label in named if counts[label]["chief"] > counts[label]["steward"] and label != person]
    if person and "chief" not in found and not chiefs:
        return _guess_teams(table, fields, person, people)
    if person and "steward" not in found:
        fields[person] = "steward"
    _guess_chiefs_and_stewards(table, fields, chiefs, named, counts)
    return table


def _with_chiefs_from_above(table: Table, fields: dict[str, str], people: PeopleLookup) -> Table:
    """Add a column of chiefs, if no row names one and each block has one beside the word 'Chief' above its rows."""
    above: dict[Sheet, set[str]] = defaultdict(set)
    for line in table.asides:
        for label, name in pairwise(line.cells.values()):
            if is_side_header(label, "chief") and name in people.on["chief"]:
                above[line.sheet].add(name)
    names_a_chief = (text in people.on["chief"] for row in table.rows for text in row.cells.values())
    if any(len(above[row.sheet]) != 1 for row in table.rows) or "chief" in fields.values() or any(names_a_chief):
        return table
    title = f"{written('Chief')}*"  # as the table may have a column of that name
    fields[title] = "chief"
    rows = [row._replace(cells={**row.cells, title: min(above[row.sheet])}) for row in table.rows]
    return replace(table, headers={**table.headers, title: title}, rows=rows, added=[*table.added, title])


def _head_counts(table: Table, label: str, people: PeopleLookup) -> Counter[Side]:
    """Count the chiefs and the stewards in a column's first cells. An id that both sides have counts for neither."""
    texts = table.column(label)[:_ROWS_TO_JUDGE_BY]
    names = (name for text in texts for tier in split_names(text[:1000], people) for name in tier)
    sides = ([side for side, known in people.on.items() if name in known] for name in names)
    return Counter(found[0] for found in sides if len(found) == 1)


def _guess_teams(table: Table, fields: dict[str, str], person: str, people: PeopleLookup) -> Table:
    """Mark the columns of a table with a row for each person that say which team they are in."""
    fields[person] = "person"
    headed = [label for label, field in fields.items() if field == "team"]
    others = [label for label in table.headers if label not in fields and not counts_rows(table, label)]
    for label in (label for label in [*headed, *others] if may_name_teams(label) and label not in table.added):
        table = with_gaps_filled(table, label)
    members: list[Member] = [
        (side, row.cells) for row in table.rows for side in SIDES if people.names_in(row.cells.get(person, ""), side)
    ]
    labels = headed or sorted(others, key=may_name_teams, reverse=True)
    is_chief_first = re.fullmatch("(?:cs+){2,}", "".join(side[0] for side, _ in members))
    named = [label for label in labels[:1] if may_name_teams(label) and not (is_chief_first and label in table.added)]
    found = team_columns(labels, members, others) or named
    fields.update(dict.fromkeys(found, "team"))
    if not found and is_chief_first:
        fields[person] = "one team"
        return replace(
            table,
            notes=[
                *table.notes,
                tr("{table}: each chief's team was read as the people below them.", table=table.shown_name),
            ],
        )
    return table


def _guess_chiefs_and_stewards(
    table: Table, fields: dict[str, str], chiefs: list[str], named: list[str], counts: Mapping[str, Counter[Side]]
) -> None:
    """Mark the columns of a table that has each chief beside one steward or several."""
    free = [label for label in counts if label not in fields and label not in table.added]
    if "chief" not in fields.values() and (chiefs or free[1:]):
        fields[(chiefs or free[1:])[0]] = "chief"
    is_headed = "steward" in fields.values()
    stewards = [label for label in free if label not in fields and (not table.headers[label] or label in named)]
    fields.update({label: "steward" for label in stewards if not (is_headed and table.headers[label])})
    columns = {field: label for label, field in reversed(fields.items())}
    if {"chief", "steward"} <= set(columns):
        chief, steward = columns["chief"], columns["steward"]
        are_swapped = counts[chief]["steward"] > counts[chief]["chief"] and not counts[steward]["steward"]
        if are_swapped and counts[steward]["chief"]:
            fields[chief], fields[steward] = "steward", "chief"
