"""One side's preferences, from all of its tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import product

import numpy as np

from crewmatch.files.answers.latest import one_row_each, times_sent
from crewmatch.files.answers.lists import Answers, read_lists
from crewmatch.files.findings import Corrections, Findings, Values
from crewmatch.files.people.crew import Crew, Matched
from crewmatch.model import words
from crewmatch.model.preferences import Preferences
from crewmatch.model.rules import Side, other_side


def read_preferences(
    side: Side, tables: Sequence[Matched], crews: Mapping[Side, Crew], corrections: Corrections, findings: Findings
) -> tuple[Preferences, Values | None]:
    """Also whether its numbers were read as ranks or scores, if it has any."""
    crew, others = crews[side], crews[other_side(side)]
    own = [one_row_each(each, crew, corrections, findings) for each in tables if each.table.side == side]
    answers = [read_lists(each, others, corrections, findings) for each in own]
    said = np.zeros((len(crew.people), len(others.people)), dtype=np.int32)
    source = np.full(len(crew.people), -1)  # the table that each person's answer is from
    for at, later in enumerate(answers):
        counts = np.ones(len(later.people), dtype=bool)
        clashes = defaultdict(list)
        for row in np.flatnonzero(source[later.people] >= 0).tolist():
            if not np.array_equal(said[later.people[row]], later.said[row]):
                clashes[int(source[later.people[row]])].append(row)
        for earlier, rows in clashes.items():
            counts[rows] = _replaces(answers[earlier], later, later.people[rows].tolist(), crew, corrections, findings)
        said[later.people[counts]], source[later.people[counts]] = later.said[counts], at
    return Preferences(said), next((each.values for each in answers if each.values), None)


def _replaces(
    earlier: Answers, later: Answers, people: list[int], crew: Crew, corrections: Corrections, findings: Findings
) -> list[bool]:
    """For people who answer differently in two tables, whether the second counts. Only times can say."""
    first, second = (each.matched.table.sheet.name for each in (earlier, later))
    names = words.listing(crew.shown[person] for person in people)
    for dropped, kept in ((first, second), (second, first)):
        if (dropped, kept) in corrections.replaced:
            findings.notes.append(f"For {names}, the answers in {kept} count, not those in {dropped}.")
            return [kept == second] * len(people)
    before, after = (_times_by_person(each.matched) for each in (earlier, later))
    is_second_later = [_is_later(after.get(person, []), before.get(person, [])) for person in people]
    if None not in is_second_later:
        findings.notes.append(f"{names} answered in both {first} and {second}. The later answer counts.")
        return list(map(bool, is_second_later))
    findings.problem(
        f"{first} and {second} hold different answers from the same people: {names}. Which count?",
        {
            f"Those in {kept}": Corrections(replaced=frozenset({(dropped, kept)}))
            for dropped, kept in ((first, second), (second, first))
        },
        "Delete the answers that do not, and check that each file is the side's that it should be.",
    )
    return [False] * len(people)


def _times_by_person(matched: Matched) -> dict[int, list[datetime]]:
    """More than one where a date can be read in two ways."""
    by_person = defaultdict(list)
    for times in times_sent(matched.table):
        for row, time in times.items():
            by_person[int(matched.owner[row])].append(time)
    return by_person


def _is_later(one: list[datetime], other: list[datetime]) -> bool | None:
    """None unless it is the same however the dates are read."""
    pairs = zip(one, other, strict=True) if len(one) == len(other) else product(one, other)
    verdicts = {None if mine == theirs else mine > theirs for mine, theirs in pairs}
    return verdicts.pop() if len(verdicts) == 1 else None
