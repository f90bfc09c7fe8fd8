"""Ask about the rows and names that a workbook shows struck through, and note the rows that it hides."""

from dataclasses import replace

from crewmatch.files.blocks.cleaning import Row
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.findings import LEFT_OUT, READ, Findings, Replies, quoted, reply_fixes
from crewmatch.files.tables.choosing import MOST_NAMED, FoundTables
from crewmatch.languages import tr
from crewmatch.model import words

STRUCK_TOPIC = "struck out"

# A row goes with its subject. Where one row has many people, only the cell goes.
_OF_THE_ROW = "name", "given", "family", "person", "rule", "who", "with", "column"
_OF_ONE_CELL = (
    *("names", "chief", "chiefs", "steward", "stewards", "one team"),
    *("colleagues", "rule in header", "skills", "tick"),
)
_NAMING = _OF_THE_ROW + _OF_ONE_CELL


def without_struck(found: FoundTables) -> FoundTables:
    """Return the tables without what the manager has left out, and with a question about whatever else is struck."""
    tables = [_table_without_struck(each, found.replies, found.findings) for each in found.tables]
    return replace(found, tables=[each for each in tables if each.table.rows])


def _table_without_struck(each: FieldTable, replies: Replies, findings: Findings) -> FieldTable:
    rows, doubted, gone = [], {}, []
    for row in each.table.rows:
        labels = _struck_labels(each, row)
        text = ", ".join(row.cells[label] for label in labels if each.fields.get(label) in _NAMING)
        reply = replies.get((STRUCK_TOPIC, f"{each.kind.id}: {text}")) if text else READ
        if not reply:
            doubted[text] = row.where(labels[0])
        if reply != LEFT_OUT:
            rows.append(row)
            continue
        gone.append(text)
        if kept := {label: cell for label, cell in row.cells.items() if label not in labels}:
            rows.append(row._replace(cells=kept))
    if gone:
        listed = words.listing(map(quoted, gone), 20)
        findings.notes.append(
            tr("{table}: left out, as you asked: {texts}.", table=each.table.shown_name, texts=listed)
        )
    if hidden := [row for row in rows if row.sheet.place(row.row, 0)[0] in row.sheet.struck.hidden_rows]:
        texts = (text for row in hidden for label, text in row.cells.items() if each.fields.get(label) in _NAMING)
        findings.notes.append(
            tr(
                "{where}: hidden rows were read like the others: {texts}. Delete any that should be left out.",
                where=hidden[0].where(),
                texts=words.listing(map(quoted, dict.fromkeys(texts)), 20),
            )
        )
    if doubted:
        findings.add_problem(
            tr(
                "{where}: the workbook strikes through {texts}. Should that be left out?",
                where=next(iter(doubted.values())),
                texts=words.listing(map(quoted, doubted), MOST_NAMED),
            ),
            reply_fixes(
                {tr("Leave it out"): LEFT_OUT, tr("Read it too"): READ},
                *((STRUCK_TOPIC, f"{each.kind.id}: {text}") for text in doubted),
            ),
            tr("If so, delete it. If not, take the line off."),
        )
    return replace(each, table=replace(each.table, rows=rows)) if gone else each


def _struck_labels(each: FieldTable, row: Row) -> list[str]:
    """Return the labels of a row's cells that would go."""
    struck = row.sheet.struck
    if not struck.cells:
        return []
    places = {label: row.sheet.place(row.row, at) for label, at in row.columns.items() if label in row.cells}
    labels = [label for label, place in places.items() if place in struck.cells]
    subjects = _OF_THE_ROW if "steward" in each.kind.repeated else (*_OF_THE_ROW, "steward", "chief")
    return list(row.cells) if any(each.fields.get(label) in subjects for label in labels) else labels
