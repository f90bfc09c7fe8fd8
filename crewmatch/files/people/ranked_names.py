"""Match the names that a table ranks to people.

With no staff list, those who have no row of their own are added.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from crewmatch.files.entries.answer_table import NOBODY, AnswerTable
from crewmatch.files.findings import MOST_SHOWN, Corrections, Findings, Fix, leave_out_fix, quoted
from crewmatch.files.known_people import split_tag
from crewmatch.files.people.side_people import MatchedTable, SidePeople, resolve_namesake
from crewmatch.files.people.unknown_names import UnknownName
from crewmatch.languages import tr, tr_side
from crewmatch.model.arrays import Ints
from crewmatch.model.names import LONGEST_NAME, Directory, key, tidy
from crewmatch.model.rules import other_side
from crewmatch.model.staff import Person, bare_number


def corrected_names(table: AnswerTable, corrections: Corrections) -> list[str | None]:
    """Return the names that a table ranks, with the manager's corrections applied.

    One that the manager says is not a person becomes None.
    """
    if not (corrections.spellings or corrections.not_people):
        return list(table.names)
    keyed = (((other_side(table.side), key(text)), text) for text in table.names)
    return [None if name in corrections.not_people else corrections.spellings.get(name, text) for name, text in keyed]


def add_people_only_named(side_people: SidePeople, names: Sequence[str]) -> SidePeople:
    """Add to a side the people who are ranked but have no row, and the numbers written beside names."""
    as_written = set(side_people.shown)
    names = [
        name for name in dict.fromkeys(names) if name not in as_written and len(name) <= LONGEST_NAME and key(name)
    ]
    tagged = list(filter(None, map(split_tag, names)))
    # Unless some such name is known, 'Steward 105' is simply a name.
    if any(side_people.candidates(name) for name, _ in tagged):
        side_people = _add_written_tags(side_people, tagged)
    newcomers = Directory([])
    for name in names:
        if not side_people.candidates(name) and name not in newcomers:
            newcomers.add(name)
    added = [Person(side_people.side, name) for name in newcomers.names]
    return replace(side_people, people=[*side_people.people, *added]) if added else side_people


def _add_written_tags(side_people: SidePeople, mentions: list[tuple[str, str]]) -> SidePeople:
    """Give people the numbers or addresses that were written beside their names.

    The only number written beside a name is that person's. Each of several is a namesake's.
    """
    distinct = {bare_number(tag): (name, tag) for name, tag in mentions if not side_people.holders(tag)}
    uses = Counter((key(name), "@" in tag) for name, tag in distinct.values())
    people = list(side_people.people)
    for name, tag in distinct.values():
        found = side_people.candidates(f"{name} ({tag})")
        is_untagged = len(found) == 1 and not (people[found[0]].email if "@" in tag else people[found[0]].number)
        if is_untagged and uses[key(name), "@" in tag] == 1:
            people[found[0]] = _with_tag(people[found[0]], tag)
        elif is_untagged or not found:
            people.append(_with_tag(Person(side_people.side, tidy(name)), tag))
    return replace(side_people, people=people)


def _with_tag(person: Person, tag: str) -> Person:
    """Return the person with this staff number or address."""
    return replace(person, email=tag) if "@" in tag else replace(person, number=tag)


def match_names(
    table: AnswerTable,
    owner: Ints,
    names: Sequence[str | None],
    side_people: SidePeople,
    corrections: Corrections,
    findings: Findings,
) -> tuple[MatchedTable, list[UnknownName]]:
    """Match a table's names to `side_people`, the side that is ranked. Also returns the unknown names."""
    index = [NOBODY] * len(names)
    unclear: dict[int, Sequence[int]] = {}
    unknown_names = []
    for at, (name, cell) in enumerate(zip(names, table.name_cells, strict=True)):
        if name is None:
            continue
        found = side_people.candidates(name) if len(name) <= 2 * LONGEST_NAME else ()
        if len(found) > 1 and at < table.in_header:
            index[at] = resolve_namesake(side_people, found, name, table.sheet, cell, corrections, findings)
        elif len(found) > 1:
            unclear[at] = found
        elif found or key(name):
            index[at] = found[0] if found else NOBODY
            if not 0 <= index[at] < side_people.confirmed_count:
                unknown_names.append(UnknownName(name, table.sheet, cell, index[at]))
        else:
            findings.doubted.add((side_people.side, ""))
            findings.add_problem(
                tr("{where} needs a name, as there are ranks for it.", where=table.sheet.where(*cell)),
                [Fix(tr("Leave them out"), Corrections(not_people=frozenset({(side_people.side, "")})))],
                tr("Add the name, or delete them."),
                sheets=[table.sheet],
            )
    people = np.array(index, dtype=np.int32)
    entries = replace(table.entries, about=people[table.entries.about])
    for at in np.flatnonzero(np.isin(table.entries.about, list(unclear))).tolist() if unclear else ():
        if len(findings.problems) <= MOST_SHOWN:
            which, cell = int(table.entries.about[at]), (entries.row[at], entries.column[at])
            text, author = table.names[which], table.rows.person(entries.row[at])
            entries.about[at] = resolve_namesake(
                side_people, unclear[which], text, table.sheet, cell, corrections, findings, author
            )
    return MatchedTable(table, owner, people, entries), unknown_names


def reject_own_side_names(
    unknown_names: list[UnknownName],
    table: AnswerTable,
    side_people: SidePeople,
    rankers: SidePeople,
    findings: Findings,
) -> list[UnknownName]:
    """Report the unknown names that belong to the side that ranks, and return the rest.

    A grid may list someone who shares a name with one of those who answer in it, and ids may be the same.
    """
    if table.in_header and not (side_people.is_listed or table.layout.whose == "both"):
        return unknown_names
    rest = []
    for unknown_name in unknown_names:
        if unknown_name.text.isdigit() or not any(
            at < rankers.confirmed_count for at in rankers.candidates(unknown_name.text)
        ):
            rest.append(unknown_name)
        elif len(findings.problems) <= MOST_SHOWN:
            name = side_people.side, key(unknown_name.text)
            findings.doubted.add(name)
            findings.add_problem(
                tr_side(
                    rankers.side,
                    "{where}: {name} is a chief. Only stewards can be ranked here.",
                    "{where}: {name} is a steward. Only chiefs can be ranked here.",
                    where=unknown_name.where,
                    name=quoted(unknown_name.text),
                ),
                [leave_out_fix(Corrections(not_people=frozenset({name})))],
                sheets=[table.sheet],
            )
    return rest
