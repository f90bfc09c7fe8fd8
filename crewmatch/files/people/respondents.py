"""Build a side's people from those who have a row, when there is no staff list.

Their own numbers and addresses tell namesakes apart.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from crewmatch.files.entries.answer_table import AnswerTable
from crewmatch.files.findings import MOST_SHOWN, Corrections, Findings, Fix, quoted
from crewmatch.files.known_people import Respondent, loose_keys, split_tag
from crewmatch.files.layout import IGNORED, Role
from crewmatch.files.people.side_people import SidePeople
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import Side
from crewmatch.model.staff import Person, bare_number


def are_named_by_parts(names: Sequence[str], mentioned: Sequence[str]) -> bool:
    """Whether rows say '4410 Dev Rao', and other tables only 'Dev Rao' or '4410', or the two the other way round."""
    wholes = set(filter(None, map(split_tag, names)))
    if not wholes:
        return False
    as_written, parts = set(loose_keys(names)), set(loose_keys([part for pair in wholes for part in pair]))
    others = zip(mentioned, loose_keys(mentioned), strict=True)
    return any(loose not in as_written and (loose in parts or split_tag(text) in wholes) for text, loose in others)


def split_name_and_tag(respondent: Respondent) -> Respondent:
    """Move a staff number or address that is written in a respondent's name to its own field."""
    name, tag = split_tag(respondent.name) or (respondent.name, "")
    if "@" in tag:
        return Respondent(name, respondent.number, respondent.email or tag)
    return Respondent(name, respondent.number or tag, respondent.email)


def distinct_people(side: Side, respondents: Sequence[Respondent]) -> list[Person]:
    """Return one person for each distinct respondent, telling namesakes apart by number or address."""
    by_name: dict[str, list[Respondent]] = defaultdict(list)
    named_tags = {key(tag) for name, *tags in respondents if name for tag in tags if tag}
    for each in respondents:
        tag = each.number or each.email
        if each.name or key(tag) not in named_tags:
            by_name[key(each.name or tag)].append(each if each.name else each._replace(name=tag))
    return [person for rows in by_name.values() for person in _split_namesakes(side, rows)]


def check_numbers_are_unique(side_people: SidePeople, tables: Sequence[AnswerTable], findings: Findings) -> None:
    """Report each staff number that two names share, as they are one person or there is a slip."""
    holders: dict[str, Person] = {}
    for person in side_people.people:
        first = holders.setdefault(key(person.number), person) if person.number else person
        if first is not person and len(findings.problems) <= MOST_SHOWN:
            fixes = [
                Fix(
                    tr("Both are {name}", name=kept.name),
                    Corrections(spellings={(side_people.side, key(other.name)): kept.name}),
                )
                for kept, other in ((first, person), (person, first))
            ]
            findings.add_problem(
                tr(
                    "{sheets}: {first} and {second} both have the staff number {number}.",
                    sheets=words.listing(dict.fromkeys(table.sheet.shown_name for table in tables)),
                    first=quoted(first.name),
                    second=quoted(person.name),
                    number=quoted(person.number),
                ),
                [*fixes, Fix(tr("Ignore the staff numbers"), _ignore_number_columns(tables))],
                tr("If they are one person, spell both the same. If not, correct one number."),
                sheets=[table.sheet for table in tables],
            )


def _split_namesakes(side: Side, rows: list[Respondent]) -> list[Person]:
    """Return the different people behind rows with one name.

    A number outweighs an address, as one person may have two of those.
    """
    name = tidy(rows[0].name)
    if len(rows) == 1:
        return [Person(side, name, rows[0].number and tidy(rows[0].number), rows[0].email)]
    by_number: dict[str, Person] = {}
    for _, number, email in (each for each in rows if each.number):
        person = by_number.setdefault(bare_number(number), Person(side, name, tidy(number)))
        by_number[bare_number(number)] = replace(person, email=person.email or email)
    taken = {key(each.email) for each in rows if each.number}
    addresses = list({key(email): email for _, _, email in rows if email and key(email) not in taken}.values())
    people = list(by_number.values())
    if len(people) == len(addresses) == 1 and not people[0].email:
        return [replace(people[0], email=addresses[0])]
    return [*people, *(Person(side, name, email=email) for email in addresses)] or [Person(side, name)]


def _ignore_number_columns(tables: Sequence[AnswerTable]) -> Corrections:
    """Make the corrections that ignore every column of staff numbers in these tables."""
    corrections = Corrections()
    for layout in (table.layout for table in tables):
        ignored = dict.fromkeys(layout.columns_with(Role.NUMBER), IGNORED)
        corrections = corrections.plus(Corrections.of_columns(layout, ignored))
    return corrections
