"""Find the small tables and rosters, and ask about whatever in them is guessed or would not be read.

The columns may be in any order, or have no header at all.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from itertools import groupby

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Table
from crewmatch.files.blocks.cutting import Clues
from crewmatch.files.blocks.tables import find_tables
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.fields import FieldTable, column_question, counts_rows, headed_fields
from crewmatch.files.classification.kinds import COLLEAGUES, NOT_READ, RULES, TableKind
from crewmatch.files.findings import Corrections, Findings, Fix, ReadProblem, Replies, quoted
from crewmatch.files.tables.asides import names_mentioned, says_who_handled_it
from crewmatch.files.tables.choosing import FoundTables, choose_tables
from crewmatch.files.tables.own_columns import is_column_of_dates
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.files.tables.struck_rows import without_struck
from crewmatch.files.tables.unread_cells import ask_about_unread_cells
from crewmatch.languages import tr
from crewmatch.languages.file_words import written

_ROWS_SEARCHED = 300  # for what a column or a table holds
_MOST_OFFERED = 3  # other columns
_DATE_HEADER = re.compile(r"\bdate\b|日期", re.IGNORECASE)
_REFERENCE = re.compile(r"[^\W\d]{1,4}[-/. ]?\d[\d./-]*")  # such as R1


@dataclass(frozen=True)
class Hints:
    """What the reader of one kind of table knows of its cells."""

    is_value: Callable[[str], object] = lambda _: False  # then a cell is no header or title
    headers: Set[str] = frozenset()  # texts that head columns on these sheets, although they could be values
    guess: Callable[[Table, dict[str, str]], Table] = lambda table, _: table  # adds fields, and may add columns
    fits: Mapping[str, Callable[[str], object]] = field(default_factory=dict)  # whether a cell suits a field
    stands_alone: Callable[[Sheet], bool] = lambda _: False  # it continues no table, even one with its header


def find_small_tables(
    kind: TableKind, sheets: Sequence[Sheet], replies: Replies, people: PeopleLookup | None, hints: Hints
) -> FoundTables:
    """Return the tables of one kind on these sheets. A cell that names one of the `people` is no header or title."""

    def is_data(text: str) -> bool:
        return text not in hints.headers and bool(hints.is_value(text) or (people and people.resembles(text)))

    def is_header(text: str) -> bool:
        return text in hints.headers or kind.is_header(text)

    def people_in(each: FieldTable) -> list[str]:
        texts = (text for row in each.table.rows[:_ROWS_SEARCHED] for text in row.cells.values())
        if not people:
            return []
        names = (
            [text] if text in people else names_mentioned(text, people.everyone) if kind is RULES else []
            for text in texts
        )
        return [name for each in names for name in each if not name.isdigit()]

    sheets = [sheet.rewritten(people.as_listed) if people and not sheet.is_ours else sheet for sheet in sheets]
    candidates: dict[FieldTable, Findings] = {}
    runs = groupby(sheets, lambda sheet: hints.stands_alone(sheet) and id(sheet))
    clues = Clues(is_header, is_data, kind.side_words)
    for table in (table for _, run in runs for table in find_tables(list(run), clues)):
        fields = headed_fields(kind, table, replies)
        headed = set(fields.values()) - {NOT_READ}
        guessed = hints.guess(table, fields)
        is_complete = len(headed) >= min(len(kind.needed), 2) + (not kind.needed)
        is_complete = is_complete or (kind is RULES and _says_its_rules(guessed, fields, hints))
        doubts = _fill_needed_fields(FieldTable(kind, guessed, {}), fields, hints, people, replies)
        candidates[FieldTable(kind, guessed, fields, is_complete)] = doubts
    found = choose_tables(list(candidates), people_in, replies)
    for each in found.tables:
        found.findings.notes += candidates[each].notes
        found.findings.problems += candidates[each].problems
        if people and not each.table.rows[0].sheet.is_ours:
            ask_about_unread_cells(each, people, replies, found.findings)
    return without_struck(found)


def _says_its_rules(table: Table, fields: Mapping[str, str], hints: Hints) -> bool:
    """Whether a header or a heading gives a table's rules, or some column does beside one that is headed as people."""
    has_rule_words = "who" in fields.values() and any(_mostly(hints.fits["rule"], table, at) for at in table.headers)
    return has_rule_words or not {"rule", "rule in header"}.isdisjoint(fields.values())


def _fill_needed_fields(
    bare: FieldTable, fields: dict[str, str], hints: Hints, people: PeopleLookup | None, replies: Replies
) -> Findings:
    """Add to `fields` the needed ones that no header names, and return the notes and questions that this raises.

    A field goes to the column whose cells suit it. Those that cells cannot tell apart go by the columns' order.
    """
    kind, table, findings = bare.kind, bare.table, Findings()
    unnamed = [each for each in kind.needed if each not in fields.values() and "rule in header" not in fields.values()]
    spare = [label for label in _spare_columns(table, fields) if column_question(kind, table, label) not in replies]
    if kind is COLLEAGUES:
        spare = [label for label in spare if not keywords.has_word_against(table.headers[label])]
    has_choice = sum(bool(table.headers[label]) for label in spare) > len(unnamed)
    for each in (each for each in unnamed if each in hints.fits):
        fitting = [label for label in spare if label not in fields and _mostly(hints.fits[each], table, label)]
        if fitting:
            fields[fitting[0]] = each
            # A priority of 1 is the highest, but a weight of 1 is the lowest.
            is_turned = each == "weight" and keywords.mentions_ranks(table.headers[fitting[0]])
            if table.headers[fitting[0]] and (
                is_turned or (fitting[1:] and _is_in_doubt(each, table, fitting[0], people))
            ):
                findings.problems.append(_ask_which_column(bare, each, fitting))
    left, rest = [each for each in unnamed if each not in fields.values()], [at for at in spare if at not in fields]

    def unlikeliness(label: str) -> tuple[bool, bool]:
        has_people = bool(people and any(map(people.has, table.column(label)[:_ROWS_SEARCHED])))
        is_filing = _mostly(_REFERENCE.fullmatch, table, label) or is_column_of_dates("", table.column(label))
        return not has_people, is_filing

    if "rule" in left and people and rest and _mostly(people.has, table, rest[0]):
        left.remove("rule")  # so that the message is about the missing rule
    likeliest = sorted(rest, key=unlikeliness)[: len(left)] if rest[len(left) :] else rest
    if kind is RULES:  # where a rule may need no 'with', so that any column would do
        likeliest = [
            label
            for label in likeliest
            if unlikeliness(label) != (True, True) or (label == rest[-1] and not table.headers[label])
        ]
    fields.update(zip((label for label in rest if label in likeliest), left, strict=False))
    if has_choice:
        findings.notes += [
            tr(
                "{table}: {column} was read as the column {field}.",
                table=table.shown_name,
                column=quoted(label),
                field=quoted(written(fields[label])),
            )
            for label in spare
            if label in fields
        ]
    return findings


def _is_in_doubt(needed: str, table: Table, label: str, people: PeopleLookup | None) -> bool:
    """Whether the first of several columns of numbers is only a guess. Sizes that seat every steward are not."""
    seats = sum(int(text) for text in table.column(label) if text.isdecimal() and not text[5:])
    return needed == "weight" or (needed == "size" and not (people and seats == len(people.depot.stewards)))


def _spare_columns(table: Table, fields: Mapping[str, str]) -> Iterator[str]:
    """Yield the filled columns that have no field, other than row numbers, reasons, dates and who signed."""
    for label, header in table.headers.items():
        is_free = label not in fields and label not in table.added and table.column(label)
        is_of_the_paper = says_who_handled_it(header) or _DATE_HEADER.search(header)
        if is_free and not (counts_rows(table, label) or keywords.asks_for_reason(header) or is_of_the_paper):
            yield label


def _mostly(fits: Callable[[str], object], table: Table, label: str) -> bool:
    """Whether most of a column's first cells fit."""
    texts = table.column(label)[:_ROWS_SEARCHED]
    return 2 * sum(bool(fits(text)) for text in texts) > len(texts)


def _ask_which_column(bare: FieldTable, needed: str, labels: Sequence[str]) -> ReadProblem:
    """Ask which of these columns, if any, has a field that no header names."""
    questions = {label: column_question(bare.kind, bare.table, label) for label in labels[: _MOST_OFFERED + 1]}
    fixes = [
        Fix(tr("Use {column}", column=quoted(label)), Corrections(replies={question: needed}))
        for label, question in questions.items()
    ]
    table, column = bare.table.shown_name, quoted(labels[0])
    if needed == "size":
        message = tr("{table}: more than one column could hold the team sizes. Which one does?", table=table)
        advice = tr("Head it Size, or give the other headers to --ignore-column.")
    else:
        message = tr(
            "{table}: does {column} hold weights, where a larger number counts more?", table=table, column=column
        )
        advice = tr("Head the column of weights Weight, or give the other headers to --ignore-column.")
        fixes.append(Fix(tr("Leave it out"), Corrections(replies={questions[labels[0]]: NOT_READ})))
    return ReadProblem(message, fixes, advice)
