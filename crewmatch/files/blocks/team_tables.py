"""Rewrite a table that is laid out by teams, in columns or under headings, with a row for each person."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cleaning import Row, Table
from crewmatch.files.blocks.cutting import Clues, is_plain_name_header
from crewmatch.files.blocks.printed_lines import LONGEST_HEADING
from crewmatch.files.blocks.remarks import split_remark
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.known_people import has_tag, split_tag
from crewmatch.files.spelling import normal_forms
from crewmatch.languages.file_words import written
from crewmatch.model.names import key

TEAM = "Team"
_TEAM_LABEL = re.compile(rf"{printed_lines.TEAM_WORD}|^(?:[a-z]|[a-z]{{0,2}}\d[\d/]*)$")
_OF_THE_TEAM = re.compile(r"(?:home )?(?:depot|base)|route|diagram|train|rest days?|(?:担当)?(?:车次|交路)|车队")
_FEWEST_UNNAMED_TEAMS = 3  # two columns may be a given name and a surname


def with_teams_as_rows(table: Table, clues: Clues) -> Table:
    """Turn a table with a column for each team into rows of team, role and name.

    The roles stand down the side, or else the first names have a remark such as '(chief)'.
    """
    if len(table.headers) < 2 or not table.rows:
        return table
    side, *teams = table.headers
    roles = [row.cells.get(side, "") for row in table.rows if not _only_labels_teams(row, side)]
    first = "".join(roles[:1])
    if is_marked := side_of_job_title(split_remark(first)[1]) == "chief":
        side, teams = "", [side, *teams]
    are_teams = 2 * sum(is_team_label(table.headers[team]) for team in teams) > len(teams) > 1
    are_teams = are_teams or (not is_marked and _are_headed_by_one_row_of_chiefs(table, roles, clues))
    if not are_teams or side_of_job_title(first) != "chief":
        return table
    rows, role, names = [], "", dict(zip(teams, teams, strict=True))
    of_name, of_role, of_team = map(written, ("Name", "Role", TEAM))
    for row in table.rows:
        if _only_labels_teams(row, side):
            names = dict(row.cells) if row.cells.get(side, "") in ("", side) else names  # the next band, or trains
            continue
        role = row.cells.get(side, role)
        if is_marked and row.headings != table.rows[0].headings:
            names = dict.fromkeys(teams, row.headings[-1])  # such as 'Standby', under all the teams
        in_teams = dict.fromkeys(teams, role) if printed_lines.means_reserve(role) else names
        rows += [
            row._replace(cells={of_name: text, of_role: role, of_team: in_teams.get(team, team)}, columns={of_name: at})
            for team, at in row.columns.items()
            if team != side and (text := row.cells.get(team)) and not keywords.is_not_a_person(team)
        ]
    labels = (of_name, of_team) if is_marked else (of_name, of_role, of_team)
    rows = [row._replace(cells={label: row.cells[label] for label in labels}) for row in rows]
    return replace(table, headers={label: label for label in labels}, rows=rows)


def _only_labels_teams(row: Row, side: str) -> bool:
    """Whether a row of a table with a column for each team gives their names, trains, dates or base, and no people."""
    label, texts = row.cells.get(side, ""), [text for team, text in row.cells.items() if team != side]
    are_figures = bool(label) and all(text[0].isdigit() and not split_tag(text) for text in texts)
    is_of_people = keywords.side_named(label) or (are_figures and printed_lines.means_reserve(label))
    is_of_teams = are_figures or bool(_OF_THE_TEAM.fullmatch(key(label))) or all(map(is_team_label, texts))
    return is_of_teams and not is_of_people


def _are_headed_by_one_row_of_chiefs(table: Table, roles: list[str], clues: Clues) -> bool:
    """Whether only the first row is of chiefs, over several columns of different words under unknown headers."""
    _, *teams = table.headers
    if len(teams) < _FEWEST_UNNAMED_TEAMS or any(
        side_of_job_title(role[:LONGEST_HEADING]) == "chief" for role in roles[1:]
    ):
        return False
    texts = [text for team in teams for text in table.column(team) if not is_team_label(text)]
    are_headers = (clues.is_header(team) or keywords.is_name_header(team) or not table.headers[team] for team in teams)
    return len(set(texts)) == len(texts) >= len(teams) + len(roles) and not any((*are_headers, *map(has_tag, texts)))


def with_chiefs_from_headings(table: Table, sheets: Sequence[Sheet]) -> Table:
    """Give a row to each chief who is named only in the heading of their team, and everyone a role.

    `sheets` are all of the list's, as a chief may have a row on another.
    """
    names = next((label for label in table.headers if is_plain_name_header(label) or keywords.side_heading(label)), "")
    lines = {printed_lines.heading_name(*line.cells.values()): line for line in table.asides if len(line.cells) == 1}
    found = {heading: printed_lines.team_and_chief(heading) for heading in lines}
    led = {heading: each for heading, each in found.items() if each and is_team_label(each[0])}
    headings = ["".join(row.headings[-1:]) for row in table.rows]
    if not (names and led and led.keys() >= {*headings[:1]} and _has_no_other_chiefs(table, names, led)):
        return table
    first = (*table.rows, *lines.values())[0]
    roles = next(
        (at for at in table.headers if side_of_job_title(first.cells.get(at, "")[:LONGEST_HEADING])), written("Role")
    )
    chiefs = {heading: _name_key(chief) for heading, (_, chief) in led.items()}
    listed = {_name_key(text) for text in (*table.column(names), *chain(*map(_texts_of_chiefs, sheets)))}

    def in_team(row: Row, heading: str) -> Row:
        is_chief = _name_key(row.cells.get(names, "")) in chiefs.values()
        role = {} if roles in table.headers else {roles: written("Chief" if is_chief else "Steward")}
        team = led[heading][0] if heading in led else heading
        return row._replace(cells={**row.cells, **role}, headings=(*first.headings[:-1], team))

    rows = list(map(in_team, table.rows, headings))
    for heading in (heading for heading in led if chiefs[heading] not in listed):
        line, cells = lines[heading], {names: led[heading][1], roles: written("Chief")}
        rows.append(in_team(line._replace(cells=cells, columns={names: line.columns[next(iter(line.cells))]}), heading))
    headers = {label: "Name" if label == names else header for label, header in table.headers.items()}
    return replace(table, headers={**headers, roles: roles}, rows=sorted(rows, key=lambda row: row.row))


def _name_key(text: str) -> str:
    """Return the key of a name, without any remark beside it."""
    return key(split_remark(text)[0])


def _texts_of_chiefs(sheet: Sheet) -> list[str]:
    """Return the texts in the rows that give a chief's role, or all of them on a sheet that is titled for chiefs."""
    if keywords.side_named(sheet.title) == "chief":
        return sheet.texts.all
    is_role = sheet.where_text(lambda text: keywords.side_heading(text[:LONGEST_HEADING]) == "chief")
    return sheet.distinct(sheet.codes[is_role.any(axis=1)])


def _has_no_other_chiefs(table: Table, names: str, led: Mapping[str, tuple[str, str]]) -> bool:
    """Whether the `led` headings are all that says who is a chief, and none has a row's name in another spelling."""
    said = {text for row in table.rows for text in (*row.headings[-1:], *row.cells.values())} - led.keys()
    listed = [split_remark(text)[0] for text in table.column(names)]
    chiefs = (split_remark(chief)[0] for _, chief in led.values())
    are_shortened = any(normal_forms(chief)[0] in normal_forms(name)[1:] for chief in chiefs for name in listed)
    return not are_shortened and all(keywords.side_named(text[:LONGEST_HEADING]) != "chief" for text in said)


def is_team_label(text: str) -> bool:
    """Whether a text such as 'Crew 2', '一组' or 'B' could be what a team is called."""
    return bool(_TEAM_LABEL.search(key(text)))
