"""Read the small tables' rows as records with named fields, and look up the people in them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines, remarks
from crewmatch.files.blocks.cleaning import Row
from crewmatch.files.blocks.cutting import is_plain_name_header
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.known_people import has_tag
from crewmatch.files.name_lists import split_names
from crewmatch.files.spelling import did_you_mean, near_misses
from crewmatch.files.tables.asides import names_mentioned, says_who_handled_it
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.names import LONGEST_NAME, key
from crewmatch.model.rules import SIDES, Side

_MOST_COMPARISONS = 50_000
_LONGEST_LIST = 1000  # characters of a cell of names
_IN_BRACKETS = re.compile(r"(?<=\w) ?[(（][^()（）]{1,30}[)）]")
_END_OF_SENTENCE = re.compile(r" [a-z]+ \w+\.$|。$")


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
        self.everyone = {*depot.chiefs, *depot.stewards}
        self._slips: dict[str, bool] = {}

    @cached_property
    def _brackets_in_names(self) -> set[str]:
        return {found.strip() for name in self.everyone for found in _IN_BRACKETS.findall(name)}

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
        return [name for tier in split_names(text[:_LONGEST_LIST], self) for name in tier if name in self.on[side]]

    def as_listed(self, text: str, is_any_harmless: bool = False) -> str:
        """Return a cell with its names as the depot has them, and without the remarks that say nothing new.

        With `is_any_harmless` any other remark goes too, unless it says that they have left.
        """
        if (" " in text or "," in text) and len(text) < _LONGEST_LIST and not self.has(text):
            for name in (r"[^;/&\n]+", r"[^,;\n]+,[^,;\n]+"):
                text = re.sub(name, lambda part: self._turned_round(part[0]), text)
        return self._without_remark(text, is_any_harmless)

    def _turned_round(self, text: str) -> str:
        """Return 'Ann Hale' for 'Hale, Ann', or the reverse, if only that is someone's name."""
        if len(text) > LONGEST_NAME or self.has(text):
            return text
        name = remarks.split_remark(text.strip())[0]
        halves = [half.strip() for half in name.split(",")]
        given, _, surname = name.rpartition(" ")
        turned = " ".join(halves[::-1]) if len(halves) == 2 else f"{surname}, {given}"
        is_meant = self.has(turned) and not any(map(self.has, halves))
        return text.replace(name, turned, 1) if is_meant else text

    def _without_remark(self, text: str, is_any_harmless: bool) -> str:
        """Return a cell with 'Ann' for 'Ann (chief)', 'Chief: Ann' or 'Ann*', and for the staff list's own remarks."""
        if not remarks.may_have_remark(text) or self.has(text):
            return text
        name, remark = remarks.split_remark(text)
        people = (self.depot.person(side, each) for side in SIDES for each in self.candidates(side, name))
        is_harmless = is_any_harmless and not keywords.says_gone(remark)
        if remark and any(
            (is_harmless and not self._has_more_names(remark, text)) or remarks.is_known_remark(remark, person)
            for person in people
        ):
            return name
        bare = remarks.without_roles(text)
        if is_any_harmless and len(text) < _LONGEST_LIST:
            bare = _IN_BRACKETS.sub(self._unless_harmless, bare)
        return bare if bare != text and any(self.names_in(bare, side) for side in SIDES) else text

    def _has_more_names(self, remark: str, text: str) -> bool:
        """Whether what follows a name is more of a list. In brackets, as in '(covering Di)', a name may be a remark."""
        is_listed = any(self.names_in(remark, side) for side in SIDES if not remark.isdigit())
        return is_listed or (text[-1] not in ")）" and bool(names_mentioned(remark, self.everyone)))

    def _unless_harmless(self, brackets: re.Match[str]) -> str:
        """Return the brackets after one name of a list, or '' if they say neither who it is nor that they have left."""
        text = brackets[0].strip()
        is_needed = (
            text in self._brackets_in_names
            or has_tag(text)
            or keywords.says_gone(text)
            or self._has_more_names(text[1:-1], text)
        )
        return brackets[0] if is_needed else ""

    def resembles(self, text: str) -> bool:
        """Whether a cell is a name or a slip for one, and so not a header. Only the first few can be slips."""
        if self.has(text):
            return True
        if printed_lines.is_signature([text]) or says_who_handled_it(text) or _END_OF_SENTENCE.search(text):
            return False
        names = (self.depot.chiefs + self.depot.stewards)[: _MOST_COMPARISONS // 10]
        if text not in self._slips and len(self._slips) * len(names) <= 4 * _MOST_COMPARISONS:
            self._slips[text] = not (keywords.side_heading(text) or is_plain_name_header(text)) and bool(
                near_misses(text, names)
            )
        return self._slips.get(text, False)

    def require(self, side: Side, record: Record, field: str) -> str | None:
        """Return the person named in a record's field, or report the problem and return None."""
        return self.named(side, record[field], record, field)

    def require_each(self, side: Side, record: Record, field: str) -> list[str]:
        """Return the people named in a record's field, which may list several, and report any other name."""
        texts = [name for tier in split_names(record[field][:_LONGEST_LIST], self) for name in tier]
        is_list = len(texts) > 1 and len(record[field]) <= _LONGEST_LIST
        return list(
            filter(None, (self.named(side, text, record, field) for text in (texts if is_list else [record[field]])))
        )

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


def not_in_depot(side: Side, text: str, where: str) -> str:
    """Return the sentence which says that a name is nobody's on this side."""
    return (
        tr("{where}: {name} is not a chief in this depot.", where=where, name=quoted(text))
        if side == "chief"
        else tr("{where}: {name} is not a steward in this depot.", where=where, name=quoted(text))
    )


def read_records(found: FoundTables, findings: Findings) -> list[Record]:
    """Return a record for each row that has any field filled, and report what finding the tables raised."""
    found.report_to(findings)
    records = (Record(each, row) for each in found.tables for row in each.table.rows)
    return [record for record in records if record.cells(*record.source.kind.headers)]


def notes_on_unread_columns(found: FoundTables) -> Iterator[str]:
    """Yield a note for each table that has columns with no field."""
    for each in found.tables:
        if unread := [label for label in each.table.headers if label not in (*each.fields, *each.table.added)]:
            yield tr(
                "{table}: these columns were not read: {columns}.",
                table=each.table.shown_name,
                columns=words.series(map(quoted, unread)),
            )
