"""Recognise names that are written as a form's options: 'Cy Oakes (Leeds)' or 'cy_oakes' for Cy Oakes."""

from collections import Counter
from collections.abc import Sequence

from crewmatch.files.blocks import remarks
from crewmatch.files.entries.answer_table import AnswerTable
from crewmatch.files.findings import Findings, SideName, quoted
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.name_lists import name_and_side, name_in_option
from crewmatch.languages import tr
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side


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
        own = (
            known if staff else KnownPeople([text for table in tables if table.side == side for text in written[table]])
        )
        with_jobs = ((text, *name_and_side(text)) for text in everyone)
        spellings |= {(side, key(text)): name for text, name, job in with_jobs if job == side and text not in own}
        if staff:
            spellings |= _spellings_with_remarks(everyone, side, staff)
        for table, texts in written.items():
            if names := _names_in_options(texts, known, is_staff_list=staff is not None):
                spellings |= {(side, key(option)): name for option, name in names.items()}
                option, name = next(iter(names.items()))
                findings.notes.append(
                    tr(
                        "{sheet}: options such as {option} were read as names such as {name}.",
                        sheet=table.sheet.shown_name,
                        option=quoted(option),
                        name=quoted(name),
                    )
                )
    return spellings


def _spellings_with_remarks(texts: Sequence[str], side: Side, staff: Depot) -> dict[SideName, str]:
    """Return the name in each text that was copied from the staff list with its remark or footnote mark."""
    split = {text: parts for text in texts if (parts := remarks.split_remark(text))[1]}
    register = staff.register(side) if split else None
    return {
        (side, key(text)): name
        for text, (name, remark) in split.items()
        if register and text not in register
        if any(remarks.is_known_remark(remark, register.people[at]) for at in register.candidates(name))
    }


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
