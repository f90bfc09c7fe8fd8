"""Ask about the sheets and blocks that came with the answers and hold people, but were not read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, compress

from crewmatch.files import keywords
from crewmatch.files.blocks.cutting import filled_texts
from crewmatch.files.blocks.tables import find_tables
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.checks.check_keywords import AGAINST
from crewmatch.files.classification.staff_columns import NAME_FIELDS, STAFF_CLUES, has_name_header, staff_fields
from crewmatch.files.findings import LEFT_OUT, READ, Corrections, Findings, Fix, ReadProblem, Replies, reply_fixes
from crewmatch.files.layout import LayoutOverride
from crewmatch.files.tables.choosing import MOST_NAMED, TABLE_TOPIC
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.files.tables.rule_tables import find_rules
from crewmatch.files.tables.rule_words import rule_kind
from crewmatch.files.tables.rules import read_rules
from crewmatch.files.tables.staff_tables import names_in_row
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES

_MOST_COLUMNS = 60  # whose headers are judged, as a grid may have thousands
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")


def ask_about_unread(sheets: Sequence[Sheet], depot: Depot, corrections: Corrections) -> Iterator[ReadProblem]:
    """Yield a question for each unread sheet without which someone, their only answer or an objection would be lost."""
    people = PeopleLookup(depot, Findings())
    for sheet in sheets:
        if corrections.table(sheet.name).whose or keywords.is_archive_title(sheet.title):
            continue
        objecting = _people_objecting(sheet, people)
        is_settled = bool(objecting) and _question(sheet) in corrections.replies
        if is_settled or not (lost := objecting or _people_lost(sheet, people)):
            continue
        if objecting:
            fixes = reply_fixes({tr("Read it as rules"): READ, tr("Leave it out"): LEFT_OUT}, _question(sheet))
            advice = tr("If it holds rules, put it on a sheet named Rules. If not, hide or delete it.")
        else:
            answers = {
                tr("Read it as the chiefs' answers"): LayoutOverride("chief"),
                tr("Read it as the stewards' answers"): LayoutOverride("steward"),
                tr("Leave it out"): LayoutOverride("nobody"),
            }
            fixes = [Fix(label, Corrections(tables={sheet.name: answer})) for label, answer in answers.items()]
            advice = tr("Move its rows to their side's table, or hide or delete it.")
        message = tr(
            "{sheet} would not be read, but has rows for {names}. What does it hold?",
            sheet=sheet.shown_name,
            names=words.listing(lost, MOST_NAMED),
        )
        yield ReadProblem(message, fixes, advice, sheets=[sheet])


def holds_rules(sheet: Sheet, replies: Replies) -> bool:
    """Whether the manager has said that an unread sheet is to be read as rules."""
    return replies.get(_question(sheet)) == READ


def with_objections(depot: Depot, sheets: Sequence[Sheet], replies: Replies, findings: Findings) -> Depot:
    """Return the depot with the rules on these sheets added to its own."""
    for sheet in sheets:
        more = read_rules(find_rules([sheet], depot, replies), depot, findings).rules
        depot = replace(depot, rules=tuple(dict.fromkeys((*depot.rules, *more))))
        findings.notes.append(tr("{sheet} was read as rules, which are added to any others.", sheet=sheet.shown_name))
    return depot


def _question(sheet: Sheet) -> tuple[str, str]:
    """Return the key of the reply about a sheet of objections, which holds for a later file with such a sheet.

    The top row is part of the key, as a title such as 'Sheet3' may hold anything next month.
    """
    title = sheet.name.removeprefix(sheet.file).lstrip(", ")
    top_row = [text for row in sheet.top_rows(1) for text in filled_texts(sheet, row)]
    return TABLE_TOPIC, f"objections: {', '.join((title, *top_row))}"


def _people_objecting(sheet: Sheet, people: PeopleLookup) -> list[str]:
    """Return who is first in each row that names two people, if a title or a header over them speaks of not wanting."""

    def names_in(text: str) -> list[str]:
        return [name for side in SIDES for name in people.names_in(text, side) if not name.isdigit()]

    top = sheet.sample()
    named = [list(dict.fromkeys(chain(*map(names_in, filled_texts(top, row))))) for row in range(len(top.codes))]
    if not (pairs := [row for row, names in enumerate(named) if names[1:]]):
        return []
    has_people = [any(map(names_in, top.distinct(column))) for column in top.codes[pairs, :_MOST_COLUMNS].T]
    words_above = [sheet.title]
    for row in (row for row in range(pairs[0]) if not named[row]):
        texts = filled_texts(top, row)
        words_above += texts if len(texts) == 1 else compress(top.row(row), has_people)
    return [named[row][0] for row in pairs] if any(_is_against(text[:200]) for text in words_above) else []


def _is_against(text: str) -> bool:
    return bool(keywords.asks_for_bans(text) or AGAINST.search(key(text))) or rule_kind(text) in ("forbid", "apart")


def _people_lost(sheet: Sheet, people: PeopleLookup) -> list[str]:
    """Return those whose only answer is on a sheet, or who are known only from a sheet that is titled for a side.

    A phone list or a sign-off sheet loses nobody, and nor does another year's round of mostly the same people.
    """
    depot = people.depot
    silent = {side: set(depot.silent(side)) for side in SIDES}
    lists_people = not depot.has_staff_list and keywords.side_named(sheet.title) is not None
    rows = list(_people_on(sheet, people))
    lost = [
        name
        for name, has_answer in rows
        if (name not in people and (has_answer or lists_people))
        or (has_answer and any(people.find(side, name) in silent[side] for side in SIDES))
    ]
    return [] if _YEAR.search(sheet.title) and 2 * len(lost) < len(rows) else lost


def _people_on(sheet: Sheet, people: PeopleLookup) -> Iterator[tuple[str, bool]]:
    """Yield the first people who have a row on a sheet that is no roster, and whether the row holds any choice."""
    for table in find_tables([sheet.sample()], STAFF_CLUES):
        staff = staff_fields(table, {})
        if not has_name_header(staff) or len(staff.labels("chiefs", "stewards")) > 1:
            continue
        choices = {each for each in table.headers if keywords.mentions_ranks(each) or keywords.mentions_choice(each)}
        # Any other such header, as 'Position' or 'Preferred size', counts only in a row that names somebody.
        sure = {each for each in choices if keywords.choice_number(each) or keywords.side_named(each)}
        sure |= {each for each in table.headers if each not in staff.fields and each in people}  # a grid
        if any(_is_against(text[:200]) for text in (*table.headers, *table.rows[0].headings, sheet.title)):
            choices |= {each for each in table.headers if staff.fields.get(each) in (None, "own")}
        own = staff.labels(*NAME_FIELDS, "number", "email")
        for row in table.rows:
            texts = [] if choices.isdisjoint(row.cells) else [text for at, text in row.cells.items() if at not in own]
            names_somebody = any(people.names_in(text, side) for text in texts for side in SIDES)
            has_answer = names_somebody or not sure.isdisjoint(row.cells)
            yield from ((name, has_answer) for _, name in names_in_row(staff, row) if name)
