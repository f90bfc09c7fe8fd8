"""Ask one question about many names that differ in the same way, such as 'Rao, Dev' for 'Dev Rao'.

One answer settles them all.
"""

from collections import defaultdict
from collections.abc import Sequence

from crewmatch.files.entries.answer_table import NOBODY
from crewmatch.files.findings import Corrections, Findings, Fix, quoted
from crewmatch.files.people.side_people import SidePeople
from crewmatch.files.people.unknown_names import NamedInLists, UnknownName
from crewmatch.files.spelling import normal_forms
from crewmatch.languages import tr, tr_side
from crewmatch.model import words
from crewmatch.model.names import key

_FEWEST = 2  # one alone is asked about like any other slip
_MOST_LOOKED_UP = 200  # in the lists, which takes a pass over all of them


def ask_about_spelling_patterns(
    unknown_names: Sequence[UnknownName], side_people: SidePeople, lists: NamedInLists, findings: Findings
) -> list[UnknownName]:
    """Ask about names that follow a spelling pattern, and return the other unknown names.

    Whole names are asked about apart from shortened ones.
    """
    if len(unknown_names) < _FEWEST:
        return list(unknown_names)
    whole, shortened = _index_by_normal_form(side_people)
    in_full: dict[UnknownName, int] = {}
    in_part: dict[UnknownName, int] = {}
    looked_up = 0
    for unknown_name in unknown_names:
        own, *parts = normal_forms(unknown_name.text)
        people = whole.get(own) or shortened.get(own) or {person for part in parts for person in whole.get(part, ())}
        if len(people) != 1 or not own:
            continue
        (person,) = people
        if unknown_name.person != NOBODY and lists.times[person]:
            looked_up += 1
            if looked_up > _MOST_LOOKED_UP or lists.listed_with(unknown_name.person)[person]:
                continue
        (in_full if own in whole else in_part)[unknown_name] = person
    patterns = [pattern for pattern in (in_full, in_part) if len(pattern) >= _FEWEST]
    for pattern in patterns:
        _ask_about_pattern(pattern, side_people, findings)
    return [each for each in unknown_names if not any(each in pattern for pattern in patterns)]


def _index_by_normal_form(side_people: SidePeople) -> tuple[dict[str, set[int]], dict[str, set[int]]]:
    """Index the confirmed people by the normal forms of their whole names, and of their shortened names."""
    whole: dict[str, set[int]] = defaultdict(set)
    shortened: dict[str, set[int]] = defaultdict(set)
    for at, person in enumerate(side_people.people[: side_people.confirmed_count]):
        own, *parts = normal_forms(person.name)
        whole[own].add(at)
        if person.number:
            whole[normal_forms(person.number)[0]].add(at)
        for form in parts:
            shortened[form].add(at)
    return whole, shortened


def _ask_about_pattern(pattern: dict[UnknownName, int], side_people: SidePeople, findings: Findings) -> None:
    """Ask whether all of these names mean the people whom they are mapped to."""
    side, first = side_people.side, next(iter(pattern))
    meant = {unknown_name.text: side_people.shown[person] for unknown_name, person in pattern.items()}
    written = frozenset((side, key(text)) for text in meant)
    as_known = Corrections(spellings={(side, key(text)): name for text, name in meant.items()})
    fixes = [Fix(tr("Same people: write all like {name}", name=meant[first.text]), as_known)]
    if not side_people.is_listed:
        if len(set(meant.values())) == len(meant):
            as_written = Corrections(spellings={(side, key(name)): text for text, name in meant.items()})
            fixes.append(Fix(tr("Same people: write all like {name}", name=first.text), as_written))
        fixes.append(Fix(tr("All different people"), Corrections(new_people=written)))
    pairs = list(meant.items())[:3]
    examples = words.clauses(words.listing(map(quoted, pair)) for pair in pairs)
    if side_people.is_listed:
        message = tr(
            "{where}: {count} names nearly match those on the staff list, such as {examples}. Are they "
            "the same people?",
            where=first.where,
            count=len(meant),
            examples=examples,
        )
    else:
        message = tr_side(
            side,
            "{where}: {count} names nearly match those of the chiefs who answered, such as {examples}. "
            "Are they the same people?",
            "{where}: {count} names nearly match those of the stewards who answered, such as {examples}. "
            "Are they the same people?",
            where=first.where,
            count=len(meant),
            examples=examples,
        )
    findings.doubted |= written
    findings.add_problem(
        message,
        fixes,
        tr("If so, write the names the same way everywhere, or accept them all at once in the dashboard."),
        sheets=[first.sheet],
    )
