"""Give a table's columns their fields, by the manager's corrections and then by their headers."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Table
from crewmatch.files.blocks.tables import LISTED_AS, SECTION, SHEET
from crewmatch.files.classification.kinds import NOT_READ, TableKind
from crewmatch.files.findings import Replies
from crewmatch.languages import file_words
from crewmatch.model.names import key


@dataclass(frozen=True, eq=False)
class FieldTable:
    """A clean table with a field for each column. The manager can see and change these, and reading follows them."""

    kind: TableKind
    table: Table
    fields: Mapping[str, str]  # by the column's label. A column that is left out is not read
    is_complete: bool = True  # it has what a table of its kind needs, by more than the order of its columns

    def labels(self, *fields: str) -> list[str]:
        """Return the labels of the columns that have any of these fields, from the left."""
        if fields not in self._labels:
            self._labels[fields] = [label for label in self.table.headers if self.fields.get(label, NOT_READ) in fields]
        return self._labels[fields]

    @cached_property
    def _labels(self) -> dict[tuple[str, ...], list[str]]:
        return {}


def column_question(kind: TableKind, table: Table, label: str) -> tuple[str, str]:
    """Return the key under which a correction to this column is kept.

    It holds for any later table with that header. For a column with none, it holds only in a file of the same name.
    """
    if not table.headers[label]:
        return f"{kind.id} column", f"{table.name}: {_in_english(label)}"
    return f"{kind.id} column", key(_in_english(label) if label in table.added else label)


def _in_english(label: str) -> str:
    """Return a label that the reader made up as it is in English, so that a correction holds in either language."""
    for made_up in "Column {}", "Row {}":
        if found := re.fullmatch(file_words.written(made_up).format(r"(\w+)"), label):
            return made_up.format(found[1])
    return file_words.in_english(label, (LISTED_AS, SECTION, SHEET))


def headed_fields(kind: TableKind, table: Table, replies: Replies) -> dict[str, str]:
    """Return the field of each column that the manager has set, or whose header means one."""
    said = {label: replies.get(column_question(kind, table, label), "") for label in table.headers}
    fields = {label: field for label, field in said.items() if field in (*kind.headers, NOT_READ)}
    bare = {
        label: keywords.bare_header(header)
        for label, header in table.headers.items()
        if header and label not in table.added and not counts_rows(table, label)
    }
    for field, patterns in kind.headers.items():
        for label in (label for each in patterns for label, header in bare.items() if re.fullmatch(each, header)):
            if field in kind.repeated or field not in fields.values():
                fields.setdefault(label, field)
    return fields


def counts_rows(table: Table, label: str) -> bool:
    """Whether a column is 'No.' over 1, 2, 3, which is nobody's staff number. Each section may start again."""
    header = keywords.bare_header(table.headers[label])
    if header not in ("no", "nr", "#", "s/n", "ref", "item", "序号", "序"):
        return False
    texts = table.column(label)
    numbers = sorted(
        {int(text) for text in texts if text.isascii() and text.isdigit() and text[0] != "0" and not text[9:]}
    )
    return header[0] == "序" or (numbers == list(range(1, len(numbers) + 1)) and len(numbers) == len(set(texts)))
