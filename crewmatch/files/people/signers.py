"""With no staff list, the people are those who have a row. Their own numbers and addresses tell namesakes apart."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from crewmatch.files.description import IGNORED, Role
from crewmatch.files.entries.table import Table
from crewmatch.files.findings import MOST_SHOWN, Corrections, Findings, quoted
from crewmatch.files.mentions import Signature, loose_keys, split_tag
from crewmatch.files.people.crew import Crew
from crewmatch.model import words
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import Side
from crewmatch.model.staff import Person, bare_number


def go_by_parts(names: Sequence[str], mentioned: Sequence[str]) -> bool:
    """Whether rows say '4410 Dev Rao', and other tables only 'Dev Rao' or '4410', or the two the other way round."""
    wholes = set(filter(None, map(split_tag, names)))
    if not wholes:
        return False
    as_written, parts = set(loose_keys(names)), set(loose_keys([part for pair in wholes for part in pair]))
    others = zip(mentioned, loose_keys(mentioned), strict=True)
    return any(loose not in as_written and (loose in parts or split_tag(text) in wholes) for text, loose in others)


def taken_apart(signature: Signature) -> Signature:
    name, tag = split_tag(signature.name) or (signature.name, "")
    if "@" in tag:
        return Signature(name, signature.number, signature.email or tag)
    return Signature(name, signature.number or tag, signature.email)


def people_who_signed(side: Side, signatures: Sequence[Signature]) -> list[Person]:
    by_name: dict[str, list[Signature]] = defaultdict(list)
    named_tags = {key(tag) for name, *tags in signatures if name for tag in tags if tag}
    for each in signatures:
        tag = each.number or each.email
        if each.name or key(tag) not in named_tags:
            by_name[key(each.name or tag)].append(each if each.name else each._replace(name=tag))
    return [person for rows in by_name.values() for person in _told_apart(side, rows)]


def check_numbers_are_own(crew: Crew, tables: Sequence[Table], findings: Findings) -> None:
    """Two names under one staff number are one person, or a slip."""
    holders: dict[str, Person] = {}
    for person in crew.people:
        first = holders.setdefault(key(person.number), person) if person.number else person
        if first is not person and len(findings.problems) <= MOST_SHOWN:
            fixes = {
                f"Both are {kept.name}": Corrections(spellings={(crew.side, key(other.name)): kept.name})
                for kept, other in ((first, person), (person, first))
            }
            findings.problem(
                f"{words.listing(dict.fromkeys(table.sheet.name for table in tables))}: {quoted(first.name)} and "
                f"{quoted(person.name)} both have the staff number {quoted(person.number)}.",
                fixes | {"Ignore the staff numbers": _without_numbers(tables)},
                "If they are one person, spell both the same. If not, correct one number.",
            )


def _told_apart(side: Side, rows: list[Signature]) -> list[Person]:
    """The people behind rows with one name. A number outweighs an address, as one person may have two of those."""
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


def _without_numbers(tables: Sequence[Table]) -> Corrections:
    corrections = Corrections()
    for description in (table.description for table in tables):
        ignored = dict.fromkeys(description.having(Role.NUMBER), IGNORED)
        corrections = corrections.plus(Corrections.of_columns(description, ignored))
    return corrections
