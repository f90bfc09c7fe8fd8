"""Find the tables of rules. A rule's kind may be in its row, in a column's header, or in a heading above it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cleaning import Row, Table
from crewmatch.files.blocks.cutting import filled_texts
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.fields import counts_rows
from crewmatch.files.classification.kinds import NOT_READ, RULES
from crewmatch.files.findings import Findings, Replies
from crewmatch.files.tables.asides import names_mentioned
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.own_columns import is_column_of_dates
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.files.tables.rule_words import ABOUT_PEOPLE, PAIR_KINDS, rule_in_heading, rule_kind, sounds_like_a_rule
from crewmatch.files.tables.small_tables import Hints, find_small_tables
from crewmatch.languages.file_words import written
from crewmatch.model.depot import Depot
from crewmatch.model.names import key

_HEADER_WITHIN = 8  # filled rows
_MOST_ROWS = 2000  # of a sheet in sections. A longer one was not typed


def find_rules(sheets: Sequence[Sheet], depot: Depot, replies: Replies) -> FoundTables:
    """Return the tables of rules on these sheets. With no column of rules, a header such as 'Never with' is one."""
    people = PeopleLookup(depot, Findings())
    halves = (half for sheet in sheets for half in _side_by_side(_with_whole_lines(sheet)))
    sheets = [part for half in halves for part in _sections(half, people)]
    headers = {text for sheet in sheets for text in _header_of_rule_words(sheet, people)}

    guess = partial(_guess_fields, people=people)
    return find_small_tables(
        RULES, sheets, replies, people, Hints(rule_kind, headers, guess, {"rule": rule_kind}, _is_section)
    )


def _is_section(sheet: Sheet) -> bool:
    """Whether a sheet is the part under a heading, or has a rule for its title."""
    return sheet.title != sheet.tab or bool(rule_in_heading(sheet.title))


def _guess_fields(table: Table, fields: dict[str, str], people: PeopleLookup) -> Table:
    """Complete `fields` for a table whose rows do not say their rule."""
    ruled = [label for label, header in table.headers.items() if rule_kind(header) in ABOUT_PEOPLE]
    # Alone, 'With' heads the other person of any rule.
    ruled = [] if all(key(label) == "with" for label in ruled) else ruled
    others = [label for label in table.headers if label not in (*ruled, *table.added)]
    others = [label for label in others if not (counts_rows(table, label) or keywords.asks_for_reason(label))]
    sheet, headings = table.rows[0].sheet, {text for row in table.rows for text in row.headings}
    is_headed = _is_section(sheet) or any(map(rule_in_heading, headings))
    has_rules = any(rule_kind(text) for label in others for text in table.column(label))
    if has_rules or ("rule" in fields.values() and not is_headed):
        return table
    if _is_section(sheet):
        ruled = [label for label in ruled if table.column(label) and rule_in_heading(sheet.title)]
    fields.update({label: "rule in header" for label in ruled if fields.get(label) != NOT_READ})
    names = (label for label in others if any(people.has(text) for text in table.column(label)))
    if ruled and "who" not in fields.values() and (who := next(names, None)):
        fields[who] = "who"
    return _with_rule_column(table, fields) if is_headed and not ruled else table


def _with_rule_column(table: Table, fields: dict[str, str]) -> Table:
    """Return a table with a column that gives each row the rule in its heading."""

    def rule_above(row: Row) -> str:
        return next(filter(None, map(rule_in_heading, (*row.headings[::-1], row.sheet.title))), row.sheet.title)

    title = written("Rule")
    title += "*" * (title in table.headers)
    rows = [row._replace(cells={**row.cells, title: rule_above(row)}) for row in table.rows]
    # In a list of people with priority, a column of chiefs only says where they work.
    has_pairs = any(rule_kind(row.cells[title]) in PAIR_KINDS for row in rows)
    unread = ("rule",) if has_pairs else ("rule", "with")
    fields.update({label: NOT_READ for label in fields if fields[label] in unread} | {title: "rule"})
    if not has_pairs and "who" in fields.values():
        others = (label for label, header in table.headers.items() if header and not keywords.asks_for_reason(header))
        fields.update(
            {
                label: NOT_READ
                for label in others
                if label not in fields and not is_column_of_dates("", table.column(label))
            }
        )
    return replace(table, headers={**table.headers, title: title}, rows=rows, added=[*table.added, title])


def _with_whole_lines(sheet: Sheet) -> Sheet:
    """Undo the splitting of a text file at spaces, if any of its lines is a rule's heading."""
    rows = range(len(sheet.codes) if sheet.is_split_at_spaces else 0)
    lines = [" ".join(filled_texts(sheet, row)) for row in rows[:_MOST_ROWS]]
    if len(rows) > _MOST_ROWS or not any(map(rule_in_heading, lines)):
        return sheet
    return replace(sheet.with_rows([[line] for line in lines]), is_split_at_spaces=False)


def _side_by_side(sheet: Sheet) -> list[Sheet]:
    """Cut a sheet where a row has nothing but the headings of several rules, each over its own columns."""
    for row in () if sheet.is_ours else sheet.top_rows(_HEADER_WITHIN):
        starts, texts = np.flatnonzero(sheet.codes[row]).tolist(), filled_texts(sheet, row)
        if texts[1:] and all(map(rule_in_heading, texts)) and not sheet.codes[row:, : starts[0]].any():
            rows = range(row, len(sheet.codes))
            return [sheet.part(rows, range(*ends)) for ends in pairwise([*starts, sheet.codes.shape[1]])]
    return [sheet]


def _sections(sheet: Sheet, people: PeopleLookup) -> Iterator[Sheet]:
    """Yield the part under each heading as a sheet of that title, if any heading names a rule.

    A heading that names none starts a part too, or its rows would pass for those of the rule above.
    """
    height, width = sheet.codes.shape
    lines = [] if sheet.is_ours or height > _MOST_ROWS else [filled_texts(sheet, row) for row in range(height)]
    if not any(len(texts) == 1 and rule_in_heading(texts[0]) for texts in lines):
        yield sheet
        return
    is_rule = [
        any(people.resembles(text) or names_mentioned(text, people.everyone) for text in texts) for texts in lines
    ]
    titles: dict[int, str] = {}
    for above, row in pairwise([-1, *np.flatnonzero(is_rule).tolist()]):
        alone = [at for at in range(above + 1, row) if len(lines[at]) == 1]
        named = [at for at in alone if rule_in_heading(lines[at][0])]
        others = [
            at for at in alone if titles and not (_keeps_the_rule(lines[at][0]) or any(map(rule_kind, lines[row])))
        ]
        titles |= {at: lines[at][0] for at in (named or others)[-1:]}
    first = min(titles, default=height)
    shared = [] if any(is_rule[:first]) else [at for at in range(first) if any(map(RULES.is_header, lines[at]))][-1:]
    is_only_titles = not any(is_rule[:first]) and not any(
        texts[1:] or sounds_like_a_rule(*texts) for texts in lines[:first] if texts
    )
    if not (shared or is_only_titles):
        yield sheet.part(range(first), range(width))
    for start, stop in pairwise([*titles, height]):
        part = sheet.part(range(start, stop), range(width))
        codes = part.codes.copy()
        has_header = any(lines[at][1:] for at in range(start, is_rule.index(True, start)))
        codes[0] = sheet.codes[shared[0]] if shared and not has_header else 0
        yield replace(part, codes=codes, title=titles[start], title_in_file=sheet.title, corner=part.cell(0, 0))


def _keeps_the_rule(text: str) -> bool:
    """Whether a line among one rule's rows is only a fleet, a page number or the header of a single column."""
    is_group = printed_lines.is_heading(text) and not keywords.has_word_against(text) and len(text.split()) <= 2
    return is_group or printed_lines.is_page_line([text]) or RULES.is_header(text)


def _header_of_rule_words(sheet: Sheet, people: PeopleLookup) -> list[str]:
    """Return a header such as 'Steward, Never with', which unlike a rule about people names nobody, or else []."""
    for texts in (filled_texts(sheet, row) for row in sheet.top_rows(_HEADER_WITHIN)):
        if any(map(people.has, texts)):
            break
        is_of_rules = any(re.fullmatch(RULES.headers["rule"][0], key(text)) for text in texts[:2]) and texts[1:]
        is_headed = any(RULES.is_header(text) or keywords.side_heading(text) for text in texts[:2])
        if (
            is_headed
            and not rule_kind(texts[0])
            and (is_of_rules or any(rule_kind(text) in ABOUT_PEOPLE for text in texts))
        ):
            return texts
    return []
