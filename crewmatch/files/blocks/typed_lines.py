"""Turn lines that were typed by hand into tables: 'Name: a, b, c', 'Chief: a, Stewards: b, c', or just a name.

A text file has been split at its commas or spaces already, so each line is first put together again.
"""

import re
from collections.abc import Callable, Sequence, Set
from dataclasses import replace
from itertools import dropwhile

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.remarks import CHIEF_LABEL, STEWARDS_LABEL
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.known_people import loose_keys, split_tag
from crewmatch.languages.file_words import written

_COLON = re.compile(r"(?<!\d)[:：]|[:：](?!\d)")  # but not that of 8:30
_BULLETS = "-", "–", "•", "·"
_BULLET = re.compile(rf"^[{''.join(_BULLETS)}] (?=\w)")
_SIGN_OFF = re.compile(r"(?:many )?thank|(?:kind |best )?regards|cheers|谢谢", re.IGNORECASE)
_DASH = re.compile(r"(?<=[^\W\d]) [-–—] (?=\w)")
_LINE_NUMBER = re.compile(r"^\d{1,3}(?:[.)] |、)")
_TEAM_LINE = re.compile(rf"(?P<heading>.+?)[\s,，;；.。|\-–—]*{STEWARDS_LABEL}(?P<stewards>[^:：]*?)[.。]?")
_MOST_LINES, _MOST_PIECES, _LONGEST_TEAM = 3000, 200, 600  # nobody types more
_COMPARED = 20_000  # texts of another sheet, and characters of each


def with_typed_lines_split(
    sheet: Sheet, is_name: Callable[[str], bool] | None = None, comma: str = ",", elsewhere: Set[str] = frozenset()
) -> Sheet:
    """Return a sheet of typed lines as a table, with names first and lists after. Any other is returned as it is.

    `is_name` knows the depot's people, if any are known yet, and otherwise they are among the texts `elsewhere`.
    In a list that has no semicolon, `comma` replaces each comma.
    """
    if (teams := with_team_lines_split(sheet)) is not sheet:
        return teams
    sheet = sheet if sheet.title else sheet.rewritten(lambda text: _BULLET.sub("", text))
    has_signs = any(sign in text for text in sheet.texts.all[:_COMPARED] for sign in ":：-–—")
    rows, is_split_at_spaces = _typed_rows(sheet) if has_signs else [], _may_be_split_at_spaces(sheet)
    if is_name and not sheet.is_split_at_spaces and any(is_name(row[0]) for row in rows if row[1:]):
        return sheet  # its names have a column already, or a line has run on
    rows = rows if sheet.title else _with_colons_for_dashes(rows, is_split_at_spaces, None if is_name else elsewhere)
    lists = _names_and_lists(rows, is_split_at_spaces)
    table = [[name, *(each if ";" in each else each.replace(",", comma) for each in rest)] for name, *rest in lists]
    return replace(sheet.with_rows(table), is_split_at_spaces=False) if table else sheet


def with_team_lines_split(sheet: Sheet) -> Sheet:
    """Return a sheet of lines such as 'Crew 1, Chief: Ann, Stewards: Cy, Di' as a table of teams, or else as it is.

    Below its titles every line must be understood, as any other may name people.
    """
    rows = _typed_rows(sheet) if any(re.search(CHIEF_LABEL, text) for text in sheet.texts.all[:_MOST_PIECES]) else []
    joiner = " " if _may_be_split_at_spaces(sheet) else ", "
    table = [_team_in(_LINE_NUMBER.sub("", joiner.join(row))) for row in rows]
    teams = list(dropwhile(lambda team: not team[1], table))
    others = (line for line, chief, stewards in teams if line and not (chief or stewards))
    are_teams = teams and all(printed_lines.is_signature([line]) or printed_lines.is_total([line]) for line in others)
    return with_header(sheet, ("Team", "Chief", "Stewards"), table) if are_teams else sheet


def with_header(sheet: Sheet, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Sheet:
    """Return a sheet with other cells in its rows, under a header that is no row of the file and so moves none."""
    table = sheet.with_rows([list(map(written, header)), *rows])
    return replace(table, origin=(sheet.origin[0] - 1, sheet.origin[1]), merged={}, is_split_at_spaces=False)


def with_whole_lines(sheet: Sheet, joiner: str = " ") -> Sheet:
    """Return a text file that was split at its spaces as one column again, without any bullets."""
    lines = (joiner.join(text.strip('"') for text in sheet.row(row) if text) for row in range(len(sheet.codes)))
    return replace(sheet.with_rows([[_BULLET.sub("", line)] for line in lines]), is_split_at_spaces=False)


def with_whole_names(sheet: Sheet, others: Sequence[Sheet], listed_names: Sequence[str]) -> Sheet:
    """Return a sheet as one column, if many of its lines are names in the other sheets or on the staff list."""
    rows = _typed_rows(sheet) if _may_be_split_at_spaces(sheet) else []
    split = [
        [cell.strip('"') for cell in row if cell not in _BULLETS]
        for row in rows
        if row[1:] and not any(map(str.isdigit, row))
    ]
    if not split:
        return sheet
    texts = [*listed_names, *(text[:_COMPARED] for other in others for text in other.texts.all[:_COMPARED])]
    elsewhere = "\n".join(loose_keys(texts))
    for joiner in (" ", ", "):
        if 3 * sum(name in elsewhere for name in loose_keys([joiner.join(row) for row in split])) > len(rows):
            return with_whole_lines(sheet, joiner)
    return sheet


def _typed_rows(sheet: Sheet) -> list[list[str]]:
    """Return each row's filled cells, or no rows if there are more than anybody would type."""
    height, width = sheet.codes.shape
    if sheet.is_ours or height > _MOST_LINES or width > _MOST_PIECES:
        return []
    return [list(filter(None, sheet.row(row))) for row in range(height)]


def _may_be_split_at_spaces(sheet: Sheet) -> bool:
    return not sheet.title and not any(" " in text for text in sheet.texts.all)


def _with_colons_for_dashes(
    rows: list[list[str]], is_split_at_spaces: bool, elsewhere: Set[str] | None
) -> list[list[str]]:
    """Return 'Ann: Cy, Di' for 'Ann - Cy, Di', if every line of several cells has one dash after its first words.

    In 'Ann - Leeds, Cy, Di' a detail follows the dash. Given the texts `elsewhere`, some word after one must recur.
    """
    lines = [" ".join(row) if is_split_at_spaces else "".join(row[:1]) for row in rows]
    parts = [_DASH.split(line) for line in lines]
    are_dashed = [len(each) == 2 for each, row in zip(parts, rows, strict=True) if row[1:] or each[1:]]
    if len(are_dashed) < 2 or not all(are_dashed) or any(map(_COLON.search, lines)):
        return rows
    if is_split_at_spaces:
        return [": ".join(each).split() for each in parts]
    own = {*(each[0] for each in parts), *(cell for row in rows for cell in row[1:])}
    if elsewhere is not None and not any(text in own or text in elsewhere for each in parts for text in each[1:]):
        return rows
    return [row and [": ".join(each), *row[1:]] for each, row in zip(parts, rows, strict=True)]


def _team_in(line: str) -> list[str]:
    """Return the team, the chief and the stewards in a line. The reserve has no chief, and a title stays whole."""
    found = _TEAM_LINE.fullmatch(line) if len(line) < _LONGEST_TEAM else None
    if found and (led := printed_lines.team_and_chief(found["heading"])):
        return [*led, found["stewards"]]
    label, *listed = _COLON.split(line, maxsplit=1)
    return [label, "", "".join(listed)] if printed_lines.means_reserve(label) else [line, "", ""]


def _names_and_lists(rows: list[list[str]], is_split_at_spaces: bool) -> list[list[str]]:
    """Split each line at its colon, or return [] unless most have one and the sheet has no columns of its own."""
    is_plainly_typed = is_split_at_spaces and any(cell.endswith((":", "：", ">")) for row in rows for cell in row[:-1])
    has_spaces = is_plainly_typed or (is_split_at_spaces and not all(_COLON.search(row[0]) for row in rows if row[1:]))
    lines = [_COLON.split(_LINE_NUMBER.sub("", (" " if has_spaces else ", ").join(row))) for row in rows]
    typed = [at for at, parts in enumerate(lines) if len(parts) == 2]
    if 2 * len(typed) <= sum(map(bool, rows)):
        return []
    # '4410: Cy' is one person.
    if not is_plainly_typed and any(
        rows[at][1:] and split_tag(rows[at][0]) and not rows[at][1].isdigit() for at in typed
    ):
        return []
    odd = [at for at, parts in enumerate(lines) if parts[2:] or (rows[at][1:] and not (parts[1:] or is_plainly_typed))]
    have_colon_first = is_plainly_typed or all(_COLON.search(rows[at][0]) for at in typed)
    if odd and (not have_colon_first or keywords.is_name_header(rows[odd[0]][0])):
        return []  # a header, or the colons are in a column of remarks
    table = [[parts[0], ":".join(parts[1:]).lstrip(", ")] for parts in lines]
    for at in (at for at in odd if not lines[at][1:]):
        is_set_apart = [] in rows[at : typed[:2][-1]] or (at > typed[-1] and _SIGN_OFF.match(rows[at][0]))
        if at < typed[0] and not is_set_apart:
            table[at] = ["", lines[at][0]]  # as a title over the lists
        elif not is_set_apart:
            table[at] = ["", rows[at][0], ", ".join(rows[at][1:])]  # it ran on or lacks its colon, which is asked about
    width = max(map(len, table))
    return [row + [""] * (width - len(row)) for row in table]
