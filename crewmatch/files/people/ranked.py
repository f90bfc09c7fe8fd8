"""The people whom a table ranks. With no staff list, those who have no row of their own are added."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from crewmatch.files.entries.table import NOBODY, Table
from crewmatch.files.findings import LEAVE_OUT, MOST_SHOWN, Corrections, Findings, quoted
from crewmatch.files.mentions import split_tag
from crewmatch.files.people.crew import Crew, Matched, which_of
from crewmatch.files.people.doubts import Stranger
from crewmatch.model.arrays import Ints
from crewmatch.model.names import LONGEST_NAME, Directory, key, tidy
from crewmatch.model.rules import other_side
from crewmatch.model.staff import Person, bare_number


def names_of(table: Table, corrections: Corrections) -> list[str | None]:
    """As the manager corrected them. None for what is not a person."""
    if not (corrections.spellings or corrections.not_people):
        return list(table.names)
    keyed = (((other_side(table.side), key(text)), text) for text in table.names)
    return [None if name in corrections.not_people else corrections.spellings.get(name, text) for name, text in keyed]


def with_those_named(crew: Crew, names: Sequence[str]) -> Crew:
    """The crew, with the numbers that were written beside names, and then those who have no row."""
    as_written = set(crew.shown)
    names = [
        name for name in dict.fromkeys(names) if name not in as_written and len(name) <= LONGEST_NAME and key(name)
    ]
    tagged = list(filter(None, map(split_tag, names)))
    # Unless some such name is known, 'Steward 105' is simply a name.
    if any(crew.candidates(name) for name, _ in tagged):
        crew = _with_tagged(crew, tagged)
    newcomers = Directory([])
    for name in names:
        if not crew.candidates(name) and name not in newcomers:
            newcomers.add(name)
    added = [Person(crew.side, name) for name in newcomers.names]
    return replace(crew, people=[*crew.people, *added]) if added else crew


def _with_tagged(crew: Crew, mentions: list[tuple[str, str]]) -> Crew:
    """The only number written beside a name is that person's. Each of several is a namesake's."""
    distinct = {bare_number(tag): (name, tag) for name, tag in mentions if not crew.holders(tag)}
    uses = Counter((key(name), "@" in tag) for name, tag in distinct.values())
    people = list(crew.people)
    for name, tag in distinct.values():
        found = crew.candidates(f"{name} ({tag})")
        is_untagged = len(found) == 1 and not (people[found[0]].email if "@" in tag else people[found[0]].number)
        if is_untagged and uses[key(name), "@" in tag] == 1:
            people[found[0]] = _with_tag(people[found[0]], tag)
        elif is_untagged or not found:
            people.append(_with_tag(Person(crew.side, tidy(name)), tag))
    return replace(crew, people=people)


def _with_tag(person: Person, tag: str) -> Person:
    return replace(person, email=tag) if "@" in tag else replace(person, number=tag)


def match(
    table: Table, owner: Ints, names: Sequence[str | None], crew: Crew, corrections: Corrections, findings: Findings
) -> tuple[Matched, list[Stranger]]:
    """`crew` is the side that is ranked. Returns the names that are nobody's, or only named by others, too."""
    index = [NOBODY] * len(names)
    unclear: dict[int, Sequence[int]] = {}
    strangers = []
    for at, (name, cell) in enumerate(zip(names, table.name_cells, strict=True)):
        if name is None:
            continue
        found = crew.candidates(name) if len(name) <= 2 * LONGEST_NAME else ()
        if len(found) > 1 and at < table.in_header:
            index[at] = which_of(crew, found, name, table.sheet.where(*cell), corrections, findings)
        elif len(found) > 1:
            unclear[at] = found
        elif found or key(name):
            index[at] = found[0] if found else NOBODY
            if not 0 <= index[at] < crew.vouched:
                strangers.append(Stranger(name, table.sheet, cell, index[at]))
        else:
            findings.doubted.add((crew.side, ""))
            findings.problem(
                f"{table.sheet.where(*cell)} needs a name, as there are ranks for it.",
                {"Leave them out": Corrections(not_people=frozenset({(crew.side, "")}))},
                "Add the name, or delete them.",
            )
    people = np.array(index, dtype=np.int32)
    entries = replace(table.entries, about=people[table.entries.about])
    for at in np.flatnonzero(np.isin(table.entries.about, list(unclear))).tolist() if unclear else ():
        if len(findings.problems) <= MOST_SHOWN:
            which, where = int(table.entries.about[at]), table.sheet.where(entries.row[at], entries.column[at])
            text, author = table.names[which], table.rows.person(entries.row[at])
            entries.about[at] = which_of(crew, unclear[which], text, where, corrections, findings, author)
    return Matched(table, owner, people, entries), strangers


def of_right_side(
    strangers: list[Stranger], table: Table, crew: Crew, rankers: Crew, findings: Findings
) -> list[Stranger]:
    """Without those who are on the side that ranks, who are reported.

    A grid may list someone who shares a name with one of those who answer in it, and ids may be the same.
    """
    if table.in_header and not (crew.is_listed or table.description.whose == "both"):
        return strangers
    rest = []
    for stranger in strangers:
        if stranger.text.isdigit() or not any(at < rankers.vouched for at in rankers.candidates(stranger.text)):
            rest.append(stranger)
        elif len(findings.problems) <= MOST_SHOWN:
            name = crew.side, key(stranger.text)
            findings.doubted.add(name)
            findings.problem(
                f"{stranger.where}: {quoted(stranger.text)} is a {rankers.side}. Only {crew.side}s can be ranked here.",
                {LEAVE_OUT: Corrections(not_people=frozenset({name}))},
            )
    return rest
