"""Every question that the descriptions raise, given the people whom they would lead to."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import numpy as np

from crewmatch.files.entries.table import NOBODY
from crewmatch.files.findings import MOST_SHOWN, Corrections, Name, Problem
from crewmatch.files.people.crew import Crew, Matched
from crewmatch.files.questions import in_rows, invented, order, unread_people, who_answers, whose
from crewmatch.files.questions.merged import merged_rows
from crewmatch.files.questions.numbers import coded_ranks, other_numbers, wrong_way_round
from crewmatch.files.questions.outsiders import labels_among_names
from crewmatch.files.questions.subject import Subject
from crewmatch.files.questions.unread_names import unread_names
from crewmatch.files.questions.unread_ranks import unread_ranks
from crewmatch.model.arrays import Ints
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side, other_side

_OF_COLUMNS = (
    unread_names,
    unread_ranks,
    unread_people.in_cells,
    order.two_kinds,
    order.unordered,
    order.separate_grids,
    order.not_wishes,
    order.only_bans,
    order.double_negatives,
    wrong_way_round,
    other_numbers,
    coded_ranks,
    in_rows.unread_questions,
    in_rows.rival_questions,
    in_rows.unread_kinds,
    who_answers.choice_taken_for_name,
    who_answers.names_exchanged,
    merged_rows,
    whose.teams_for_wishes,
)


def questions(
    tables: Sequence[Matched], crews: Mapping[Side, Crew], doubted: set[Name], in_order: bool, corrections: Corrections
) -> list[Problem]:
    """`doubted` are the names that are being asked about already, or that the manager has left out.

    `in_order` says that the first file is meant to be the chiefs'.
    """
    times_named = {side: _times_named(crews[side], tables) for side in SIDES}
    in_grids = {side: all(each.table.in_header for each in tables if each.table.side == side) for side in SIDES}

    def about(matched: Matched) -> Iterator[Problem]:
        side, other = matched.table.side, other_side(matched.table.side)
        subject = Subject(matched, crews[side], crews[other], corrections)
        is_doubted = np.array([bool(doubted) and (other, key(name)) in doubted for name in matched.table.names], bool)
        yield from invented.misplaced_header(subject, times_named[side])
        for check in _OF_COLUMNS:
            yield from check(subject)
        yield from (
            list(invented.unknown_questions(subject, is_doubted))
            or list(labels_among_names(subject, is_doubted))
            or invented.odd_names(subject, is_doubted)
        )
        yield from invented.odd_respondents(subject, times_named[side])
        yield from invented.subheadings(subject, times_named[side], in_grids[other])

    found = islice((problem for matched in tables for problem in about(matched)), 2 * MOST_SHOWN)
    distinct = list({problem.message: problem for problem in found}.values())
    # Until those are settled, the head counts may include people who are none.
    descriptions = list(dict.fromkeys(each.table.description for each in tables))
    return distinct or list(whose.more_chiefs_than_stewards(descriptions, crews, in_order, corrections))


def _times_named(crew: Crew, tables: Sequence[Matched]) -> Ints:
    """A name in a header counts once."""
    times = np.zeros(len(crew.people), dtype=np.int64)
    for each in (each for each in tables if each.table.side != crew.side):
        named = each.index if each.table.in_header else each.entries.about
        times += np.bincount(named[named != NOBODY], minlength=len(times))
    return times
