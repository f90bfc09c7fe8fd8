"""Find the tables of rules. A rule's kind may be in its row, in a column's header, or in a heading above it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Row, Table
from crewmatch.files.blocks.cutting import filled_texts
from crewmatch.files.blocks.sections import SectionClues, split_into_sections
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.fields import counts_rows
from crewmatch.files.classification.kinds import NOT_READ, RULES
from crewmatch.files.findings import Findings, Replies
from crewmatch.files.tables.asides import names_mentioned, says_who_handled_it
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.own_columns import is_column_of_dates
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.files.tables.rule_sentences import with_sentences_as_rows
from crewmatch.files.tables.rule_words import ABOUT_PEOPLE, PAIR_KINDS, rule_in_heading, rule_kind, sounds_like_a_rule
from crewmatch.files.tables.small_tables import Hints, find_small_tables
from crewmatch.languages.file_words import written
from crewmatch.model.depot import Depot
from crewmatch.model.names import key

_HEADER_WITHIN = 8  # filled rows


def find_rules(sheets: Sequence[Sheet], depot: Depot, replies: Replies) -> FoundTables:
    """Return the tables of rules on these sheets. With no column of rules, a header such as 'Never with' is one."""
    people = PeopleLookup(depot, Findings())
    unclear = Findings()
    sheets = [with_sentences_as_rows(sheet, people, replies, unclear) for sheet in sheets]
    clues = SectionClues(
        is_title=rule_in_heading,
        is_header=RULES.is_header,
        names_someone=lambda text: people.resembles(text) or names_mentioned(text, people.everyone),
        needs_no_title=rule_kind,
        is_data=sounds_like_a_rule,
    )
    sheets = [part for sheet in sheets for part in split_into_sections(sheet, clues)]
    headers = {text for sheet in sheets for text in _header_of_rule_words(sheet, people)}

    guess = partial(_guess_fields, people=people)
    hints = Hints(rule_kind, headers, guess, {"rule": rule_kind}, _is_section)
    found = find_small_tables(RULES, sheets, replies, people, hints)
    found.findings.problems += unclear.problems
    return found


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


def _header_of_rule_words(sheet: Sheet, people: PeopleLookup) -> list[str]:
    """Return a header such as 'Steward, Never with', which unlike a rule about people names nobody, or else []."""
    for texts in (filled_texts(sheet, row) for row in sheet.top_rows(_HEADER_WITHIN)):
        if any(map(people.has, texts)):
            break
        has_rule_column = texts[1:] and any(re.fullmatch(RULES.headers["rule"][0], key(text)) for text in texts[:2])
        has_demands = "要求" in texts[1:]  # which in a row's first cell is the rule 'require'
        has_rule_words = any(rule_kind(text) in ABOUT_PEOPLE for text in texts)
        is_headed = any(RULES.is_header(text) or keywords.side_heading(text) for text in texts[:2])
        is_headed = is_headed or (len(texts) > 1 and says_who_handled_it(texts[0]))  # such as who asked for it
        is_headed = is_headed or (has_demands and any(map(RULES.is_header, texts)))
        if is_headed and not rule_kind(texts[0]) and (has_rule_column or has_demands or has_rule_words):
            return texts
    return []
