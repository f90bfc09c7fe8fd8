"""Find the small tables, read their rows as records with named fields, and look up the people in them.

The columns may be in any order, or have no header at all.
"""

from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import dataclass, replace

from crewmatch.files import keywords
from crewmatch.files.blocks import remarks
from crewmatch.files.blocks.cleaning import Clues, Row, Table
from crewmatch.files.blocks.cutting import is_name_header
from crewmatch.files.blocks.tables import find_tables
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.fields import FieldTable, counts_rows, headed_fields
from crewmatch.files.classification.kinds import NOT_READ, TableKind
from crewmatch.files.findings import Findings, Replies, quoted
from crewmatch.files.name_lists import split_names
from crewmatch.files.spelling import did_you_mean, near_misses
from crewmatch.files.tables.choosing import FoundTables, choose_tables
from crewmatch.languages import tr, tr_lazy
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side

_MOST_COMPARISONS = 50_000
_ROWS_SEARCHED = 300  # for people, in a table that may be of another kind


@dataclass(frozen=True)
class Record:
    """One row of a small table, whose cells are fetched by field name."""

    source: FieldTable
    row: Row

    def __getitem__(self, field: str) -> str:
        return next((text for _, text in self.cells(field)), "")

    def has_column(self, field: str) -> bool:
        return field in self.source.fields.values()

    def cells(self, *fields: str) -> list[tuple[str, str]]:
        """Return the label and text of each filled cell that has one of these fields."""
        return [(label, text) for label, text in self.row.cells.items() if self.source.fields.get(label) in fields]

    def where(self, field: str) -> str:
        """Return the place of a field's cell, for a message."""
        return self.row.where(next((label for label, _ in self.cells(field)), "".join(self.source.labels(field)[:1])))

    def others(self) -> Iterator[tuple[str, str]]:
        """The header and text of each filled cell to which neither a header nor the manager gave a field."""
        cells = self.row.cells.items()
        return ((self.source.table.headers[label], text) for label, text in cells if label not in self.source.fields)


class PeopleLookup:
    """Looks up the names in a record, and reports those that are nobody's."""

    def __init__(self, depot: Depot, findings: Findings) -> None:
        self.depot, self.findings = depot, findings
        self.on = {side: depot.register(side) for side in SIDES}
        self._slips: dict[str, bool] = {}

    def candidates(self, side: Side, text: str) -> list[str]:
        """Return the names of everyone on a side whom a text could mean."""
        return [self.depot.people(side)[index] for index in self.on[side].candidates(text)]

    def find(self, side: Side, text: str) -> str | None:
        """Return the one person on a side whom a text means, or None, without reporting anything."""
        found = self.candidates(side, text)
        return found[0] if len(found) == 1 else None

    def has(self, text: str) -> bool:
        """Whether a text means anyone on either side."""
        return any(text in self.on[side] for side in SIDES)

    __contains__ = has

    def names_in(self, text: str, side: Side) -> list[str]:
        """Return the names in a cell that mean anyone on a side."""
        return [name for tier in split_names(text[:1000], self) for name in tier if name in self.on[side]]

    def without_remark(self, text: str, is_any_harmless: bool = False) -> str:
        """Return a cell with 'Ann' for 'Ann (chief)', 'Chief: Ann' or 'Ann*', and for the staff list's own remarks.

        With `is_any_harmless` any other remark goes too, unless it says that they have left.
        """
        if not remarks.may_have_remark(text) or self.has(text):
            return text
        name, remark = remarks.split_remark(text)
        people = (self.depot.person(side, each) for side in SIDES for each in self.candidates(side, name))
        is_harmless = is_any_harmless and not keywords.says_gone(remark)
        if remark and any(is_harmless or remarks.is_known_remark(remark, person) for person in people):
            return name
        bare = remarks.without_roles(text)
        return bare if bare != text and any(self.names_in(bare, side) for side in SIDES) else text

    def resembles(self, text: str) -> bool:
        """Whether a cell is a name or a slip for one, and so not a header. Only the first few can be slips."""
        if self.has(text):
            return True
        names = (self.depot.chiefs + self.depot.stewards)[: _MOST_COMPARISONS // 10]
        if text not in self._slips and len(self._slips) * len(names) <= 4 * _MOST_COMPARISONS:
            self._slips[text] = not (keywords.side_heading(text) or is_name_header(text)) and bool(
                near_misses(text, names)
            )
        return self._slips.get(text, False)

    def require(self, side: Side, record: Record, field: str) -> str | None:
        """Return the person named in a record's field, or report the problem and return None."""
        return self.named(side, record[field], record, field)

    def named(self, side: Side, text: str, record: Record, field: str) -> str | None:
        """Return the person whom a text means, or report the problem and return None.

        Namesakes are told apart by a number or an address elsewhere in the row.
        """
        found = self.candidates(side, text)
        if len(found) > 1:
            tags = (
                tag
                for header, tag in record.others()
                if keywords.is_number_or_email_header(header) or key(header) == "id"
            )
            found = next(filter(None, (self.candidates(side, f"{text} {tag}") for tag in tags)), found)
        if len(found) == 1:
            return found[0]
        where = record.where(field)
        if found:
            self.findings.add_problem(
                tr(
                    "{where}: {name} could be {people}. Add the staff number.",
                    where=where,
                    name=quoted(text),
                    people=words.alternatives(found[:6]),
                )
            )
        elif not text:
            self.findings.add_problem(
                tr("{where} is empty. It needs the name of a chief.", where=where)
                if side == "chief"
                else tr("{where} is empty. It needs the name of a steward.", where=where)
            )
        else:
            advice = self.advice(text, self.depot.people(side))
            self.findings.add_problem(words.sentences([not_in_depot(side, text, where), advice]))
        return None

    def advice(self, text: str, names: Sequence[str]) -> str:
        """Return a sentence that suggests the closest name.

        Looking for a near miss is slow, so a file full of strangers gets it only for the first few.
        """
        comparisons = (len(self.findings.problems) + 1) * len(names)
        return did_you_mean(text, names if comparisons <= _MOST_COMPARISONS else ())


Guess = Callable[[Table, dict[str, str]], Table]  # adds to the headed fields, and returns the table to read


def find_small_tables(
    kind: TableKind,
    sheets: Sequence[Sheet],
    replies: Replies,
    people: PeopleLookup | None,
    is_value: Callable[[str], object] = lambda _: False,
    guess: Guess | None = None,
    headers: Set[str] = frozenset(),
) -> FoundTables:
    """Return the tables of one kind on these sheets.

    A cell is no header or title if it names one of the `people`, or `is_value` says that it is a value of this kind.
    `headers` are texts that head columns on these sheets, although they could be values.
    """

    def is_data(text: str) -> bool:
        return text not in headers and bool(is_value(text) or (people and people.resembles(text)))

    def is_header(text: str) -> bool:
        return text in headers or kind.is_header(text)

    sheets = [sheet.rewritten(people.without_remark) if people and not sheet.is_ours else sheet for sheet in sheets]
    candidates = []
    for table in find_tables(sheets, Clues(is_header, is_data, kind.side_words)):
        fields = headed_fields(kind, table, replies)
        is_complete = len(set(fields.values()) - {NOT_READ}) >= min(len(kind.needed), 2) + (not kind.needed)
        guessed = guess(table, fields) if guess else table
        candidates.append(FieldTable(kind, _fill_needed_fields(kind, guessed, fields), fields, is_complete))

    def people_in(each: FieldTable) -> list[str]:
        texts = (text for row in each.table.rows[:_ROWS_SEARCHED] for text in row.cells.values())
        return [text for text in texts if not text.isdigit() and people and text in people]

    return choose_tables(candidates, people_in, replies)


def not_in_depot(side: Side, text: str, where: str) -> str:
    """Return the sentence which says that a name is nobody's on this side."""
    return (
        tr("{where}: {name} is not a chief in this depot.", where=where, name=quoted(text))
        if side == "chief"
        else tr("{where}: {name} is not a steward in this depot.", where=where, name=quoted(text))
    )


_READ_AS = {  # for each field that some kind of table needs
    "chief": tr_lazy("{table}: {column} was read as the chief."),
    "steward": tr_lazy("{table}: {column} was read as the steward."),
    "size": tr_lazy("{table}: {column} was read as the size."),
    "colleagues": tr_lazy("{table}: {column} was read as the colleagues."),
    "rule": tr_lazy("{table}: {column} was read as the rule."),
    "who": tr_lazy("{table}: {column} was read as the who."),
    "with": tr_lazy("{table}: {column} was read as the with."),
    "column": tr_lazy("{table}: {column} was read as the column."),
    "prefer": tr_lazy("{table}: {column} was read as the prefer."),
    "weight": tr_lazy("{table}: {column} was read as the weight."),
    "setting": tr_lazy("{table}: {column} was read as the setting."),
    "value": tr_lazy("{table}: {column} was read as the value."),
}


def _fill_needed_fields(kind: TableKind, table: Table, fields: dict[str, str]) -> Table:
    """Add the needed fields that no header names to `fields`, from spare columns. Return the table with any note."""
    free = (label for label in table.headers if label not in fields and label not in table.added)
    spare = [label for label in free if table.column(label) and not counts_rows(table, label)]
    spare = [label for label in spare if not keywords.asks_for_reason(table.headers[label])]
    unnamed = [
        field for field in kind.needed if field not in fields.values() and "rule in header" not in fields.values()
    ]
    fields.update(zip(spare, unnamed, strict=False))
    if unnamed and sum(bool(table.headers[label]) for label in spare) > len(unnamed):
        note = _READ_AS[unnamed[0]].format(table=table.shown_name, column=quoted(spare[0]))
        return replace(table, notes=[*table.notes, note])
    return table


def read_records(found: FoundTables, findings: Findings) -> list[Record]:
    """Return a record for each row that has any field filled, and report what finding the tables raised."""
    found.report_to(findings)
    records = (Record(each, row) for each in found.tables for row in each.table.rows)
    return [record for record in records if record.cells(*record.source.kind.headers)]
