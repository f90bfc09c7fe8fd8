"""Ask about the columns and lines of rules, colleagues and rosters that name people but would not be read."""

import re

from crewmatch.files import keywords
from crewmatch.files.classification.fields import FieldTable, column_question
from crewmatch.files.classification.kinds import COLLEAGUES, NOT_READ, ROSTER, RULES
from crewmatch.files.findings import LEFT_OUT, Findings, Replies, quoted, reply_fixes
from crewmatch.files.tables.asides import names_mentioned, notes_naming, says_who_handled_it, speaks_of_change
from crewmatch.files.tables.choosing import MOST_NAMED
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.files.tables.rule_words import sounds_like_a_rule
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES

LINE_TOPIC = "line"
_ALSO = re.compile(
    r"^(?:and|also|plus|nor)\b|\b(?:also (?:not|never|with|applies)|too\W*$|as well\W*$)|同时|以及|[还也另]"
)
_LOOKS_AFTER = re.compile(r"\b(?:mentor|trainer|assessor|witness)|师傅|带教|见证")
_TO_A_TEAM = re.compile(r"\bswap|(?<!reports )\bto \w|\b(?:joins|joining|until|from \d)|[调换转](?![入来])|[去到至]")


def ask_about_unread_cells(each: FieldTable, people: PeopleLookup, replies: Replies, findings: Findings) -> None:
    """Ask about each column and each note of a table that may say more of someone than the cells that are read."""
    if each.kind not in (RULES, COLLEAGUES, ROSTER):
        return
    table = each.table
    for label in (label for label in table.headers if label not in each.fields and label not in table.added):
        if column_question(each.kind, table, label) not in replies and (named := _people_lost_in(each, label, people)):
            _ask_about_column(each, label, named, findings)
    # A row with none of its fields filled is a note too.
    blank = [row for row in table.rows if all(label not in each.fields for label in row.cells)]
    doubted = {
        text: line
        for line, text, named in notes_naming([*table.asides, *blank], people.everyone)
        if each.kind is not ROSTER or _speaks_of_a_move(text) or _names_both_sides(named, people)
    }
    for line in (*table.asides, *blank) if each.kind is RULES else ():
        doubted |= dict.fromkeys(filter(sounds_like_a_rule, line.cells.values()), line)
    for text, line in doubted.items():
        if (LINE_TOPIC, text) not in replies:
            findings.add_problem(
                tr(
                    "{where}: {text} would not be read. Does it change anything?",
                    where=line.where(),
                    text=quoted(text),
                ),
                reply_fixes({tr("Leave it out"): LEFT_OUT}, (LINE_TOPIC, text)),
                tr("If so, write that in the table's rows. Then delete the line."),
            )


def _speaks_of_a_move(text: str) -> bool:
    return speaks_of_change(text) or bool(_TO_A_TEAM.search(key(text[:400])))


def _names_both_sides(named: list[str], people: PeopleLookup) -> bool:
    return all(any(name in people.on[side] for name in named) for side in SIDES)


def _people_lost_in(each: FieldTable, label: str, people: PeopleLookup) -> list[str]:
    """Return those whom an unread column names and the rest of their row does not.

    In a roster, a steward who has a seat in another row is only a mentor or the like, and a column that gives a
    few people another team is about them.
    """
    header = each.table.headers[label]
    is_of_the_past = keywords.asks_for_non_wishes(header) and not keywords.asks_for_bans(header)
    # Where one of a pair is missing, 'Requested by' may be that one.
    lacks_a_side = each.kind is COLLEAGUES and not each.labels("colleagues")
    is_of_the_paper = says_who_handled_it(header) and not lacks_a_side
    if is_of_the_paper or is_of_the_past or keywords.is_number_or_email_header(header):
        return []
    if each.kind is RULES and _LOOKS_AFTER.search(key(header)):
        return []
    if each.kind is RULES and not header:
        return []  # the reader reports each row that names too many

    def meant(text: str) -> list[str]:
        names = ((side, name) for side in SIDES for name in people.names_in(text, side))
        return [found for side, name in names for found in people.candidates(side, name)]

    chiefs, lost = set(people.depot.chiefs), []
    for team in each.labels("team")[:1] if not re.search("^原|old|from", key(header)) else ():
        teams = set(each.table.column(team))
        if set(each.table.column(label)) <= teams and 2 * len(each.table.column(label)) < len(each.table.rows):
            moving = (row.cells for row in each.table.rows if row.cells.get(label) not in (None, row.cells.get(team)))
            return [cells[at] for cells in moving for at in each.labels("person") if at in cells]
    is_remark = keywords.asks_for_reason(header)
    for row in (row for row in each.table.rows if not row.cells.get(label, "0").isdigit()):
        text = row.cells[label]
        named = [] if is_remark else meant(text)
        if each.kind is ROSTER and not named and _speaks_of_a_move(text):
            named = names_mentioned(text, chiefs)
        elif each.kind is RULES and is_remark and _ALSO.search(key(text)):
            named = names_mentioned(text, people.everyone)
        read = {name for at in row.cells if named and at in each.fields for name in meant(row.cells[at])}
        lost += [name for name in named if name not in read]
    if lost and each.kind is ROSTER:
        seated = {name for at in each.fields for text in each.table.column(at) for name in meant(text)} - chiefs
        lost = [name for name in lost if name not in seated]
    return list(dict.fromkeys(lost))


def _ask_about_column(each: FieldTable, label: str, named: list[str], findings: Findings) -> None:
    """Ask whether a column of people may be left out."""
    table, column, names = each.table.shown_name, quoted(label), words.listing(named, MOST_NAMED)
    message = tr("{table}: {column} is about {names}, but would not be read.", table=table, column=column, names=names)
    replies = {tr("Leave it out"): NOT_READ}
    advice = tr("To leave a column out, give its header to --ignore-column.")
    if each.kind is ROSTER:
        question = tr("Does it say who is in which team?")
        advice = tr("If so, move those names to the columns of chiefs and stewards. If not, delete the column.")
        replies = {tr("They are in that row's team"): "steward", **replies} if each.labels("steward") else replies
    elif each.kind is RULES:
        question = tr("If the rules are about them too, write a row for each pair.")
    else:
        question = tr("Only wishes are read here. To keep people apart, write a rule.")
    fixes = reply_fixes(replies, column_question(each.kind, each.table, label))
    findings.add_problem(words.sentences([message, question]), fixes, advice)
