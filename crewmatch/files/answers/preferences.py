"""Merge all of one side's tables into its `Preferences`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import product

import numpy as np

from crewmatch.files.answers.repeated_answers import times_sent
from crewmatch.files.answers.table_ranks import TableRanks, read_ranks
from crewmatch.files.findings import Corrections, Findings, Fix, ValueKind
from crewmatch.files.people.side_people import MatchedTable, SidePeople
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.preferences import Preferences
from crewmatch.model.rules import Side, other_side


def read_preferences(
    side: Side,
    tables: Sequence[MatchedTable],
    people_by_side: Mapping[Side, SidePeople],
    corrections: Corrections,
    findings: Findings,
) -> tuple[Preferences, ValueKind | None]:
    """Return one side's preferences, and whether its numbers, if any, were read as ranks or scores."""
    side_people, others = people_by_side[side], people_by_side[other_side(side)]
    answers = [read_ranks(each, others, corrections, findings) for each in tables if each.table.side == side]
    said = np.zeros((len(side_people.people), len(others.people)), dtype=np.int32)
    source = np.full(len(side_people.people), -1)  # the table that each person's answer is from
    for at, later in enumerate(answers):
        counts = np.ones(len(later.people), dtype=bool)
        clashes = defaultdict(list)
        for row in np.flatnonzero(source[later.people] >= 0).tolist():
            if not np.array_equal(said[later.people[row]], later.said[row]):
                clashes[int(source[later.people[row]])].append(row)
        for earlier, rows in clashes.items():
            counts[rows] = _second_table_counts(
                answers[earlier], later, later.people[rows].tolist(), side_people, corrections, findings
            )
        said[later.people[counts]], source[later.people[counts]] = later.said[counts], at
    return Preferences(said), next((each.values for each in answers if each.values), None)


def _second_table_counts(
    earlier: TableRanks,
    later: TableRanks,
    people: list[int],
    side_people: SidePeople,
    corrections: Corrections,
    findings: Findings,
) -> list[bool]:
    """For people who answer differently in two tables, whether the second counts. Only times can say."""
    sheets = [each.matched.table.sheet for each in (earlier, later)]
    first, second = sheets
    names = words.listing(side_people.shown[person] for person in people)
    for dropped, kept in ((first, second), (second, first)):
        if (dropped.name, kept.name) in corrections.replaced:
            findings.notes.append(
                tr(
                    "For {names}, the answers in {kept} count, not those in {dropped}.",
                    names=names,
                    kept=kept.shown_name,
                    dropped=dropped.shown_name,
                )
            )
            return [kept is second] * len(people)
    before, after = (_times_by_person(each.matched) for each in (earlier, later))
    is_second_later = [_is_later(after.get(person, []), before.get(person, [])) for person in people]
    if None not in is_second_later:
        findings.notes.append(
            tr(
                "{names} answered in both {first} and {second}. The later answer counts.",
                names=names,
                first=first.shown_name,
                second=second.shown_name,
            )
        )
        return list(map(bool, is_second_later))
    findings.add_problem(
        tr(
            "{first} and {second} hold different answers from the same people: {names}. Which count?",
            first=first.shown_name,
            second=second.shown_name,
            names=names,
        ),
        [
            Fix(
                tr("Those in {sheet}", sheet=kept.shown_name),
                Corrections(replaced=frozenset({(dropped.name, kept.name)})),
            )
            for dropped, kept in ((first, second), (second, first))
        ],
        tr("Delete the answers that do not, and check that each file is the side's that it should be."),
        sheets=sheets,
    )
    return [False] * len(people)


def _times_by_person(matched: MatchedTable) -> dict[int, list[datetime]]:
    """Return when each person answered, with more than one time where a date can be read in two ways."""
    by_person = defaultdict(list)
    for times in times_sent(matched.table):
        for row, time in times.items():
            by_person[int(matched.owner[row])].append(time)
    return by_person


def _is_later(one: list[datetime], other: list[datetime]) -> bool | None:
    """Whether one answer is later than another, or None if that depends on how the dates are read."""
    pairs = zip(one, other, strict=True) if len(one) == len(other) else product(one, other)
    verdicts = {None if mine == theirs else mine > theirs for mine, theirs in pairs}
    return verdicts.pop() if len(verdicts) == 1 else None
