"""Read the rows of a small table as records with named fields, and look up the people in them.

The columns may be in any order, under a title, or have no header at all.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.table_headers import HeaderTests, find_header
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.spelling import did_you_mean, near_misses
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side

_MOST_COMPARISONS = 50_000


@dataclass(frozen=True)
class Record:
    """One row of a small table, whose cells are fetched by field name."""

    sheet: Sheet
    row: int
    columns: Mapping[str, int]
    header: int

    def __getitem__(self, field: str) -> str:
        return self.sheet.text(self.row, self.columns[field]) if field in self.columns else ""

    def where(self, field: str) -> str:
        """Return the place of a field's cell, for a message."""
        return self.sheet.where(self.row, self.columns.get(field, max(self.columns.values()) + 1))

    def others(self) -> Iterator[tuple[str, str]]:
        """The header and text of each filled cell that is not one of the fields."""
        for column, text in enumerate(self.sheet.row(self.row)):
            if text and column not in self.columns.values():
                yield self.sheet.text(self.header, column) if self.header >= 0 else "", text


class PeopleLookup:
    """Looks up the names in a record, and reports those that are nobody's."""

    def __init__(self, depot: Depot, findings: Findings) -> None:
        self.depot, self.findings = depot, findings
        self.on = {side: depot.register(side) for side in SIDES}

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

    def resembles(self, text: str) -> bool:
        """Whether a cell is a name or a slip for one, and so not a header."""
        names = (self.depot.chiefs + self.depot.stewards)[: _MOST_COMPARISONS // 10]
        return self.has(text) or bool(near_misses(text, names))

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
                f"{where}: {quoted(text)} could be {' or '.join(found[:6])}. Add the staff number."
            )
        elif not text:
            self.findings.add_problem(f"{where} is empty. It needs the name of a {side}.")
        else:
            advice = self.advice(text, self.depot.people(side))
            self.findings.add_problem(f"{where}: {quoted(text)} is not a {side} in this depot. {advice}")
        return None

    def advice(self, text: str, names: Sequence[str]) -> str:
        """Return a sentence that suggests the closest name.

        Looking for a near miss is slow, so a file full of strangers gets it only for the first few.
        """
        comparisons = (len(self.findings.problems) + 1) * len(names)
        return did_you_mean(text, names if comparisons <= _MOST_COMPARISONS else ())


def read_records(sheet: Sheet, fields: HeaderTests, is_data: Callable[[str], bool], findings: Findings) -> list[Record]:
    """Return a record for each row under the header.

    Fields that it does not name take the other columns, from the left.
    """
    header, columns = find_header(sheet, fields)
    top = sheet.top_rows(8)
    first = next((row for row in top if any(text and is_data(text) for text in sheet.row(row))), None)
    if header < 0 or (first is not None and first <= header and len(columns) < 2):
        above = [row for row in top if first is not None and row < first]
        header, columns = max(above, default=-1), {}
        if above:
            findings.notes.append(f"{sheet.name}: row {header + 1} was read as a header, not as data.")
    body = sheet.codes[header + 1 :]
    spare = [at for at in np.flatnonzero(body.any(axis=0)).tolist() if at not in columns.values()]
    unnamed = [field for field in fields if field not in columns and not field.endswith("?")]
    titled = [at for at in spare if header >= 0 and sheet.codes[header, at]]
    if unnamed and len(titled) > len(unnamed):
        findings.notes.append(f"{sheet.name}: {quoted(sheet.text(header, titled[0]))} was read as the {unnamed[0]}.")
    columns |= zip(unnamed, spare, strict=False)
    rows = header + 1 + np.flatnonzero(body[:, list(columns.values())].any(axis=1))
    return [
        Record(sheet, row, columns, header)
        for row in rows.tolist()
        if header < 0 or (sheet.codes[row] != sheet.codes[header]).any()
    ]
