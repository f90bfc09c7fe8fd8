"""Rewrite a table that is laid out by teams, in columns or under headings, with a row for each person."""

import re
from dataclasses import replace

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cleaning import Row, Table
from crewmatch.files.blocks.cutting import Clues, SideWords, is_name_header
from crewmatch.files.blocks.remarks import split_remark
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.known_people import has_tag, split_tag
from crewmatch.languages.file_words import written
from crewmatch.model.names import key

TEAM = "Team"
_TEAM_LABEL = re.compile(rf"{printed_lines.TEAM_WORD}|^(?:[a-z]|[a-z]{{0,2}}\d[\d/]*)$")
_FEWEST_UNNAMED_TEAMS = 3  # two columns may be a given name and a surname


def one_row_for_each_person(table: Table, clues: Clues) -> Table:
    """Return a table of teams with a row for each person. Any other table is returned as it is."""
    if not table.rows:
        return table
    table = _from_columns(table, clues) if len(table.headers) > 1 else table
    return _with_chiefs_from_headings(table) if clues.side_words is SideWords.TABLES and table.rows else table


def _from_columns(table: Table, clues: Clues) -> Table:
    """Turn a table with a column for each team into rows of team, role and name.

    The roles stand down the side, or else the first names have a remark such as '(chief)'.
    """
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
    """Whether a row of a table with a column for each team gives their names, trains or dates, and no people."""
    label, texts = row.cells.get(side, ""), [text for team, text in row.cells.items() if team != side]
    are_figures = bool(label) and all(text[0].isdigit() and not split_tag(text) for text in texts)
    is_of_people = keywords.side_named(label) or (are_figures and printed_lines.means_reserve(label))
    return (are_figures or all(map(is_team_label, texts))) and not is_of_people


def _are_headed_by_one_row_of_chiefs(table: Table, roles: list[str], clues: Clues) -> bool:
    """Whether only the first row is of chiefs, over several columns of different words under unknown headers."""
    _, *teams = table.headers
    if len(teams) < _FEWEST_UNNAMED_TEAMS or any(side_of_job_title(role[:80]) == "chief" for role in roles[1:]):
        return False
    texts = [text for team in teams for text in table.column(team) if not is_team_label(text)]
    are_headers = (clues.is_header(team) or keywords.is_name_header(team) or not table.headers[team] for team in teams)
    return len(set(texts)) == len(texts) >= len(teams) + len(roles) and not any((*are_headers, *map(has_tag, texts)))


def _with_chiefs_from_headings(table: Table) -> Table:
    """Give a row to each chief who is named only in the heading of their team, and everyone a role."""
    names = next((label for label in table.headers if is_name_header(label) or keywords.side_heading(label)), None)
    lines = {line.row: line for line in table.asides if len(line.cells) == 1}
    led = {row: found for row, line in lines.items() if (found := printed_lines.team_and_chief(*line.cells.values()))}
    headings = {printed_lines.heading_name(*lines[row].cells.values()): row for row in led}
    if not names or table.rows[0].headings[-1:] not in [(heading,) for heading in headings]:
        return table
    of_role = next(
        (label for label, text in table.rows[0].cells.items() if side_of_job_title(text[:80])), written("Role")
    )
    listed, rows = set(table.column(names)), []
    for row in table.rows:
        if (top := headings.get(row.headings[-1])) is not None:
            (team, chief), line = led[top], lines[top]
            row = row._replace(headings=(*row.headings[:-1], team or chief))
            if chief not in listed:
                cells, columns = {names: chief, of_role: "Chief"}, {names: line.columns[next(iter(line.cells))]}
                rows.append(line._replace(cells=cells, columns=columns, headings=row.headings))
                listed.add(chief)
        is_chief = any(row.cells.get(names) == chief for _, chief in led.values())
        has_role = of_role in table.headers
        rows.append(row if has_role else row._replace(cells={**row.cells, of_role: "Chief" if is_chief else "Steward"}))
    headers = {label: "Name" if label == names else header for label, header in table.headers.items()}
    return replace(table, headers={**headers, of_role: of_role}, rows=rows)


def is_team_label(text: str) -> bool:
    """Whether a text such as 'Crew 2', '一组' or 'B' could be what a team is called."""
    return bool(_TEAM_LABEL.search(key(text)))
