"""One side's preferences, from all of its tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from crewmatch.files.answers.latest import latest, one_row_each, times_sent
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
    sent = [
        {int(each.matched.owner[row]): time for row, time in times_sent(each.matched.table).items()}
        for each in (earlier, later)
    ]
    if all(any(times.get(person, ())) for times in sent for person in people):
        winners = [latest({0: sent[0][person], 1: sent[1][person]}) for person in people]
        if all(len(each) == 1 for each in winners):
            findings.notes.append(f"{names} answered in both {first} and {second}. The later answer counts.")
            return [each == {1} for each in winners]
    findings.problem(
        f"{first} and {second} hold different answers from the same people: {names}. Which count?",
        {
            f"Those in {kept}": Corrections(replaced=frozenset({(dropped, kept)}))
            for dropped, kept in ((first, second), (second, first))
        },
        "Delete the answers that do not, and check that each file is the side's that it should be.",
    )
    return [False] * len(people)
