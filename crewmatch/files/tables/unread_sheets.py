"""Ask about the sheets and blocks that came with the answers and hold people, but were not read."""

import re
from collections.abc import Iterator, Sequence

from crewmatch.files import keywords
from crewmatch.files.blocks.tables import find_tables
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.checks.check_keywords import AGAINST
from crewmatch.files.classification.staff_columns import NAME_FIELDS, STAFF_CLUES, has_name_header, staff_fields
from crewmatch.files.findings import Corrections, Findings, Fix, ReadProblem
from crewmatch.files.layout import LayoutOverride
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.files.tables.staff_tables import names_in_row
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES

_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")


def ask_about_unread(sheets: Sequence[Sheet], depot: Depot, corrections: Corrections) -> Iterator[ReadProblem]:
    """Yield a question for each unread sheet without which someone, or someone's only answer, would be lost."""
    for sheet in sheets:
        if corrections.table(sheet.name).whose or keywords.is_archive_title(sheet.title):
            continue
        if lost := _people_lost(sheet, depot):
            answers = {
                tr("Read it as the chiefs' answers"): LayoutOverride("chief"),
                tr("Read it as the stewards' answers"): LayoutOverride("steward"),
                tr("Leave it out"): LayoutOverride("nobody"),
            }
            yield ReadProblem(
                tr(
                    "{sheet} would not be read, but has rows for {names}. What does it hold?",
                    sheet=sheet.shown_name,
                    names=words.listing(lost, 4),
                ),
                [Fix(label, Corrections(tables={sheet.name: answer})) for label, answer in answers.items()],
                tr("Move its rows to their side's table, or hide or delete it."),
                sheets=[sheet],
            )


def _people_lost(sheet: Sheet, depot: Depot) -> list[str]:
    """Return those whose only answer is on a sheet, or who are known only from a sheet that is titled for a side.

    A phone list or a sign-off sheet loses nobody, and nor does another year's round of mostly the same people.
    """
    people = PeopleLookup(depot, Findings())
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
        around = (key(text[:200]) for text in (*table.headers, *table.rows[0].headings, sheet.title))
        if any(keywords.asks_for_bans(text) or AGAINST.search(text) for text in around):
            choices |= {each for each in table.headers if staff.fields.get(each) in (None, "own")}
        own = staff.labels(*NAME_FIELDS, "number", "email")
        for row in table.rows:
            texts = [] if choices.isdisjoint(row.cells) else [text for at, text in row.cells.items() if at not in own]
            names_somebody = any(people.names_in(text, side) for text in texts for side in SIDES)
            has_answer = names_somebody or not sure.isdisjoint(row.cells)
            yield from ((name, has_answer) for _, name in names_in_row(staff, row) if name)
