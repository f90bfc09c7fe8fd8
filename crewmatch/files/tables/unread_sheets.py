"""Ask about the sheets and blocks that came with the answers and hold people, but were not read."""

from collections.abc import Iterator, Sequence

from crewmatch.files import keywords
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.findings import Corrections, Findings, Fix, ReadProblem
from crewmatch.files.layout import LayoutOverride
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.files.tables.staff_tables import people_on
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.rules import SIDES


def ask_about_unread(sheets: Sequence[Sheet], depot: Depot, corrections: Corrections) -> Iterator[ReadProblem]:
    """Yield a question for each unread sheet without which someone, or someone's only answer, would be lost."""
    for sheet in sheets:
        if corrections.table(sheet.name).whose or keywords.is_archive_title(sheet.title):
            continue
        people = PeopleLookup(depot, Findings())
        silent = {side: set(depot.silent(side)) for side in SIDES}
        lost = [
            name
            for name, has_answer in people_on(sheet)
            if (name not in people and (has_answer or not depot.has_staff_list))
            or (has_answer and any(people.find(side, name) in silent[side] for side in SIDES))
        ]
        if lost:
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
