"""Run every check on the matched tables, and collect the questions for the manager."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import numpy as np

from crewmatch.files.checks import (
    invented_people,
    names_like_words,
    question_rows,
    table_side,
    who_column,
    wish_columns,
    words_around,
)
from crewmatch.files.checks.checked_table import CheckedTable
from crewmatch.files.checks.doubtful_numbers import (
    crosses_in_place_of_ranks,
    numbers_unlike_ranks,
    ranks_under_coded_headers,
    ticks_either_way_round,
    wrong_way_round,
)
from crewmatch.files.checks.ignored_names import ignored_name_columns
from crewmatch.files.checks.ignored_ranks import ignored_rank_columns
from crewmatch.files.checks.labels_among_names import labels_among_names
from crewmatch.files.checks.merged_people import merged_rows
from crewmatch.files.checks.ticked_lists import lists_like_ticks
from crewmatch.files.findings import MOST_SHOWN, Corrections, ReadProblem, SideName
from crewmatch.files.people.side_people import MatchedTable, SidePeople
from crewmatch.files.people.unknown_names import NamedInLists
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side, other_side

_COLUMN_CHECKS = (
    ignored_name_columns,
    ignored_rank_columns,
    names_like_words.in_cells,
    wish_columns.two_ways_of_ranking,
    wish_columns.unclear_order,
    wish_columns.tied_despite_headers,
    wish_columns.order_within_a_choice,
    wish_columns.separate_grids,
    wish_columns.bans_read_as_wishes,
    wish_columns.only_bans,
    wish_columns.double_negatives,
    words_around.title_against,
    words_around.said_to_have_no_order,
    words_around.key_to_marks,
    words_around.objections_in_remarks,
    words_around.objections_in_notes,
    words_around.section_of_an_earlier_round,
    wrong_way_round,
    ticks_either_way_round,
    numbers_unlike_ranks,
    crosses_in_place_of_ranks,
    ranks_under_coded_headers,
    question_rows.unread_questions,
    question_rows.questions_with_same_place,
    question_rows.ignored_answer_kind_column,
    question_rows.rows_marked_against,
    who_column.choice_taken_for_name,
    who_column.names_exchanged,
    who_column.rival_name_column,
    merged_rows,
    table_side.roster_read_as_wishes,
)


def run_checks(
    tables: Sequence[MatchedTable],
    people_by_side: Mapping[Side, SidePeople],
    doubted: set[SideName],
    in_order: bool,
    corrections: Corrections,
) -> list[ReadProblem]:
    """Return the problems that the checks find in these tables.

    `doubted` are the names that are being asked about already, or that the manager has left out. `in_order` says
    that the first file is meant to be the chiefs'.
    """
    lists = {side: NamedInLists.of(people_by_side[side], tables) for side in SIDES}

    every = [
        CheckedTable(each, people_by_side[each.table.side], people_by_side[other_side(each.table.side)], corrections)
        for each in tables
    ]

    def about(checked: CheckedTable) -> Iterator[ReadProblem]:
        matched, side, other = checked.matched, checked.own.side, checked.others.side
        is_doubted = np.array([bool(doubted) and (other, key(name)) in doubted for name in matched.table.names], bool)
        yield from invented_people.misplaced_header(checked, lists[side].times)
        for check in _COLUMN_CHECKS:
            yield from check(checked)
        yield from (
            list(invented_people.columns_naming_nobody_known(checked, is_doubted))
            or list(labels_among_names(checked, is_doubted))
            or invented_people.odd_names(checked, is_doubted)
        )
        yield from invented_people.odd_respondents(checked, lists[side].times)
        yield from invented_people.subheadings(checked, lists[side].times, lists[side].is_all_grids)

    found = islice((problem for checked in every for problem in about(checked)), 2 * MOST_SHOWN)
    distinct = list({problem.message: problem for problem in found}.values())
    # Until those are settled, the head counts and the lists may include people who are none.
    layouts = list(dict.fromkeys(each.table.layout for each in tables))
    return (
        distinct
        or list(table_side.more_chiefs_than_stewards(layouts, people_by_side, in_order, corrections))
        or list(lists_like_ticks(every))
    )


def check_rows_that_count(
    tables: Sequence[MatchedTable], people_by_side: Mapping[Side, SidePeople], corrections: Corrections
) -> Iterator[ReadProblem]:
    """Yield the problems that matter only in the row that counts, for someone who answered more than once."""
    for each in tables:
        own, others = people_by_side[each.table.side], people_by_side[other_side(each.table.side)]
        yield from words_around.answers_said_not_to_count(CheckedTable(each, own, others, corrections))
