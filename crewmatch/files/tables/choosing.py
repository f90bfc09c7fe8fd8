"""Choose which of a file's tables to read, and ask about any other that holds people."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from crewmatch.files import keywords
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.classification.kinds import ROSTER, RULES, STAFF
from crewmatch.files.findings import LEFT_OUT, READ, Corrections, Findings, Fix, Replies
from crewmatch.files.known_people import split_tag
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.names import key

TABLE_TOPIC = "table"
MOST_NAMED = 4  # people in a question


@dataclass(frozen=True)
class FoundTables:
    """The tables of one kind that will be read, with the notes and questions that finding them raised."""

    tables: Sequence[FieldTable]
    replies: Replies
    findings: Findings

    def report_to(self, findings: Findings) -> None:
        """Add these notes and questions to those of a reading."""
        findings.notes += [*self.findings.notes, *(note for each in self.tables for note in each.table.notes)]
        findings.problems += self.findings.problems


def choose_tables(
    candidates: Sequence[FieldTable], people_in: Callable[[FieldTable], list[str]], replies: Replies
) -> FoundTables:
    """Return the likeliest table, and each further one that is complete and about other people."""
    findings = Findings()
    read: list[FieldTable] = []
    passed_over = []
    for each in sorted(candidates, key=lambda each: _priority(each, replies), reverse=True):
        reply = replies.get(_question(each))
        if reply == READ or not (read or reply):
            read.append(each)
            continue
        people = [] if reply or keywords.is_archive_title(each.table.title) else people_in(each)
        listed = {key(text) for one in read for row in one.table.rows for text in row.cells.values()}
        listed |= {key(name) for one in read for name in people_in(one)}
        new = [name for name in people if listed.isdisjoint(map(key, (name, *(split_tag(name) or ()))))]
        is_rival = bool(people) and any(_is_version_of(one, each) for one in read)
        # Someone may be in any number of rules, so only another version of the first table is in doubt.
        is_more = 2 * len(new) > len(people) or (each.kind is RULES and bool(people) and not is_rival)
        if each.is_complete and is_more and not _is_titled_otherwise(each, read[0]):
            read.append(each)
        elif is_rival or (
            (new or is_more)
            and (each.kind is STAFF or _rules_in_headings(each) or not _is_titled_otherwise(each, read[0]))
        ):
            _ask_about_table(each, new or people, read, findings)
        elif each.kind is STAFF and not people and any(one.table.name.startswith(each.table.name) for one in read):
            continue  # a report's heading of several cells. A note would seem to be about the table under it
        elif new or each.kind is not ROSTER or reply or keywords.is_archive_title(each.table.title):
            passed_over.append(each.table.shown_name)
    if passed_over:
        findings.notes.append(
            tr("Not read, as another table was read instead: {tables}.", tables=words.clauses(passed_over))
        )
    return FoundTables([each for each in candidates if each in read], replies, findings)


def _question(candidate: FieldTable) -> tuple[str, str]:
    """Return the key of the reply about a table, which holds for a later file with such a sheet or block."""
    table = candidate.table
    return TABLE_TOPIC, f"{candidate.kind.id}: {table.name.removeprefix(table.rows[0].sheet.file).lstrip(', ')}"


def _priority(candidate: FieldTable, replies: Replies) -> tuple[bool, ...]:
    """Return a sort key that is higher for tables likelier to be the one that is meant."""
    title, is_complete = candidate.table.title, candidate.is_complete
    is_asked_for = replies.get(_question(candidate)) == READ
    return is_complete, not keywords.is_archive_title(title), candidate.kind.is_title(title), is_asked_for


def _is_titled_otherwise(candidate: FieldTable, first: FieldTable) -> bool:
    """Whether a table is on another sheet of a workbook that has one titled for this kind, such as Rules."""
    own, theirs = (each.table.rows[0].sheet.tab for each in (candidate, first))
    return first.kind.is_title(theirs) and own != theirs


def _rules_in_headings(each: FieldTable) -> set[str]:
    """Return the rules that a table's headings or title give to its rows."""
    return {text for label in each.labels("rule") if label in each.table.added for text in each.table.column(label)}


def _is_version_of(one: FieldTable, other: FieldTable) -> bool:
    """Whether two tables have the same header, and are not the lists of different rules."""
    rules = _rules_in_headings(one), _rules_in_headings(other)
    is_same_sheet = one.table.rows[0].sheet.tab == other.table.rows[0].sheet.tab
    return one.table.headers == other.table.headers and not (any(rules) and (is_same_sheet or rules[0] != rules[1]))


def _ask_about_table(candidate: FieldTable, people: list[str], read: list[FieldTable], findings: Findings) -> None:
    """Ask whether to read a table that holds people."""
    instead = dict.fromkeys(map(_question, read), LEFT_OUT)
    fixes = [
        Fix(tr("Read it too"), Corrections(replies={_question(candidate): READ})),
        Fix(tr("Read it instead"), Corrections(replies={**instead, _question(candidate): READ})),
        Fix(tr("Leave it out"), Corrections(replies={_question(candidate): LEFT_OUT})),
    ]
    findings.add_problem(
        tr(
            "{table} also names people: {names}. Should it be read, as well as {other}?",
            table=candidate.table.shown_name,
            names=words.listing(dict.fromkeys(people), MOST_NAMED),
            other=read[0].table.shown_name,
        ),
        fixes,
        tr("Move those who belong to the first table, then hide or delete the other."),
    )
