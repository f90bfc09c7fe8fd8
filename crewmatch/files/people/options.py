"""Recognise names that are written as a form's options: 'Cy Oakes (Leeds)' or 'cy_oakes' for Cy Oakes."""

from collections import Counter
from collections.abc import Sequence

from crewmatch.files.entries.answer_table import AnswerTable
from crewmatch.files.findings import Findings, SideName, quoted
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.name_lists import name_in_option
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES


def spellings_of_options(tables: Sequence[AnswerTable], staff: Depot | None, findings: Findings) -> dict[SideName, str]:
    """Return the name that each option stands for, with a note for each table that has options."""
    spellings: dict[SideName, str] = {}
    for side in SIDES:
        written = {
            table: [each.name for each in table.rows.respondents] if table.side == side else table.names
            for table in tables
        }
        everyone = [text for texts in written.values() for text in texts]
        known = KnownPeople([staff.person(side, name).name for name in staff.people(side)] if staff else everyone)
        for table, texts in written.items():
            if names := _names_in_options(texts, known, is_staff_list=staff is not None):
                spellings |= {(side, key(option)): name for option, name in names.items()}
                option, name = next(iter(names.items()))
                findings.notes.append(
                    f"{table.sheet.name}: options such as {quoted(option)} were read as names such as {quoted(name)}."
                )
    return spellings


def _names_in_options(texts: Sequence[str], known: KnownPeople, is_staff_list: bool) -> dict[str, str]:
    """Map each text that is an option to its name, if most are options and some name a known person.

    A form writes each person in one way. A name with several endings has remarks or namesakes, and is asked about.
    """
    distinct = {key(text): text for text in texts if text}.values()
    names = {text: name for text in distinct if (name := name_in_option(text, known))}
    endings = Counter(map(key, names.values()))
    names = {text: name for text, name in names.items() if endings[key(name)] == 1}
    names = {text: name for text, name in names.items() if not (is_staff_list and text in known)}
    return names if 2 * len(names) > len(distinct) and any(name in known for name in names.values()) else {}
