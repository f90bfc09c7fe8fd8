"""Read the colleagues whom stewards would like in their team: from a table, or from a column beside their answers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Table
from crewmatch.files.blocks.tables import with_gaps_filled
from crewmatch.files.blocks.typed_lines import with_typed_lines_split
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.kinds import COLLEAGUES
from crewmatch.files.entries.answer_table import NOBODY
from crewmatch.files.findings import LEFT_OUT, MOST_SHOWN, Corrections, Findings, Fix, Replies, leave_out_fix, quoted
from crewmatch.files.layout import Role
from crewmatch.files.name_lists import NamesOrOptions, name_in_option, split_names
from crewmatch.files.people.side_people import MatchedTable
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables.asides import says_who_handled_it
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.records import PeopleLookup, notes_on_unread_columns, read_records
from crewmatch.files.tables.roster_sheets import with_names_for_ticks
from crewmatch.files.tables.small_tables import Hints, find_small_tables
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.names import key

COLLEAGUE_TOPIC = "colleague"
_MOST_OFFERED = 4


class _Cell(NamedTuple):
    """A cell in which a steward names colleagues."""

    steward: str
    text: str
    where: str


def find_colleagues(sheets: Sequence[Sheet], depot: Depot, replies: Replies) -> FoundTables:
    """Return the tables of colleagues on these sheets. Each further column of stewards' names holds more of them."""
    people = PeopleLookup(depot, Findings())

    def guess(table: Table, fields: dict[str, str]) -> Table:
        free = [label for label in table.headers if label not in fields and label not in table.added]
        for label in (label for label in free if _may_hold_wishes(table.headers[label])):
            if any(people.names_in(text, "steward") for text in table.column(label)):
                fields[label] = "colleagues" if "steward" in fields.values() else "steward"
        stewards = [label for label, field in fields.items() if field == "steward"]
        return with_gaps_filled(table, stewards[0]) if stewards else table

    sheets = [
        with_names_for_ticks(with_typed_lines_split(sheet, people.has), people, ("Steward", "Colleagues"))
        for sheet in sheets
    ]
    hints = Hints(guess=guess, fits={"steward": people.on["steward"].__contains__})
    return find_small_tables(COLLEAGUES, sheets, replies, people, hints)


def _may_hold_wishes(header: str) -> bool:
    """Whether a column beside the stewards' names may hold wishes, and not numbers, remarks, facts or objections."""
    tests = keywords.has_word_against, keywords.heads_other_data, keywords.asks_for_reason, says_who_handled_it
    return not any(test(header) for test in (*tests, keywords.is_staff_number_header))


def read_colleagues(found: FoundTables, depot: Depot, findings: Findings) -> Depot:
    """Return the depot with its stewards' colleagues replaced by those in the tables."""
    people = PeopleLookup(depot, findings)
    cells = []
    for record in read_records(found, findings):
        if record["colleagues"] and (steward := people.require("steward", record, "steward")):
            cells += [_Cell(steward, text, record.row.where(label)) for label, text in record.cells("colleagues")]
    findings.notes += notes_on_unread_columns(found)
    return replace(depot, colleagues=_named_in(cells, people, Corrections(replies=found.replies)))


def with_colleagues_in_answers(
    depot: Depot, tables: Sequence[MatchedTable], corrections: Corrections, findings: Findings
) -> Depot:
    """Return the depot with the colleagues whom the stewards' answers name, if any column of them does."""
    asked = [
        each for each in tables if each.table.side == "steward" and each.table.layout.columns_with(Role.COLLEAGUES)
    ]
    if not asked:
        return depot
    for layout in (each.table.layout for each in asked):
        titles = words.series(quoted(layout.title(at)) for at in layout.columns_with(Role.COLLEAGUES))
        findings.notes.append(
            tr(
                "{sheet}: the names under {columns} were read as colleagues to work with.",
                sheet=layout.sheet.shown_name,
                columns=titles,
            )
        )
    cells = (cell for each in asked for cell in _cells_in_answers(each, depot))
    return replace(depot, colleagues=_named_in(cells, PeopleLookup(depot, findings), corrections))


def _cells_in_answers(matched: MatchedTable, depot: Depot) -> Iterator[_Cell]:
    """Yield the filled cells of colleagues in the rows that count."""
    layout, sheet = matched.table.layout, matched.table.sheet
    for row in matched.table.rows.numbers.tolist():
        for at in layout.columns_with(Role.COLLEAGUES) if matched.owner[row] != NOBODY else ():
            if layout.is_answer[sheet.codes[row, at]] or sheet.text(row, at) in depot.stewards:
                yield _Cell(depot.stewards[matched.owner[row]], sheet.text(row, at), sheet.where(row, at))


def _named_in(cells: Iterable[_Cell], people: PeopleLookup, corrections: Corrections) -> dict[str, tuple[str, ...]]:
    """Return each steward's colleagues, and ask about each name that is not plainly one steward's."""
    named: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for cell in cells:
        for text in (text for tier in split_names(cell.text, NamesOrOptions(people)) for text in tier):
            colleague = _steward_meant(text, cell, people, corrections)
            if colleague == cell.steward:
                people.findings.notes.append(
                    tr("{where}: {name} names themselves, which was passed over.", where=cell.where, name=colleague)
                )
            elif colleague:
                named[cell.steward] += (colleague,)
    return dict(named)


def _steward_meant(text: str, cell: _Cell, people: PeopleLookup, corrections: Corrections) -> str | None:
    """Return the steward whom a name means. Otherwise ask, unless the manager has left it out, and return None."""
    found = people.candidates("steward", text)
    if len(found) != 1 and (meant := corrections.spellings.get(("steward", key(text)), name_in_option(text, people))):
        found = people.candidates("steward", meant) or found
    if len(found) == 1:
        return found[0]
    reply = corrections.replies.get(_question(text, cell, found), "")
    if reply == LEFT_OUT or ("steward", key(text)) in corrections.not_people:
        people.findings.notes.append(
            tr("{where}: {text} is left out, as you asked.", where=cell.where, text=quoted(text))
        )
    elif reply in people.depot.stewards:
        return reply
    elif len(people.findings.problems) <= MOST_SHOWN:
        _ask_who_is_meant(text, cell, found, people)
    return None


def _question(text: str, cell: _Cell, namesakes: list[str]) -> tuple[str, str]:
    """Return the key of the reply about a name. A depot shows its replies, so the key does not say who wrote it."""
    return COLLEAGUE_TOPIC, f"{cell.where}: {text}" if namesakes else key(text)


def _ask_who_is_meant(text: str, cell: _Cell, namesakes: list[str], people: PeopleLookup) -> None:
    """Ask about a colleague who could be either of two stewards, is a chief, or is nobody in the depot."""
    question, offered = _question(text, cell, namesakes), namesakes[:_MOST_OFFERED]
    if namesakes:
        message = tr(
            "{where}: {name} is the name of several stewards: {names}. Who is meant?",
            where=cell.where,
            name=quoted(text),
            names=words.series(offered),
        )
    elif text in people:
        message = tr(
            "{where}: {name} is a chief. Only stewards can be named as colleagues.", where=cell.where, name=quoted(text)
        )
    else:
        offered = near_misses(text, people.depot.stewards)[:1]
        message = tr(
            "{where}: {steward} names {name} as a colleague, who is not a steward here.",
            where=cell.where,
            steward=cell.steward,
            name=quoted(text),
        )
        if offered:
            message = words.sentences([message, tr("Did you mean {names}?", names=quoted(offered[0]))])
    fixes = [Fix(tr("Read as {name}", name=name), Corrections(replies={question: name})) for name in offered]
    people.findings.add_problem(
        message,
        [*fixes, leave_out_fix(Corrections(replies={question: LEFT_OUT}))],
        tr("Write a steward's name, with their staff number if two share it, or delete it."),
    )
