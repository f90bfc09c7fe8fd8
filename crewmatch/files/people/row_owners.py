"""Match each row of answers to the person who gave it."""

from collections.abc import Sequence

import numpy as np

from crewmatch.files.entries.answer_table import NOBODY, AnswerTable
from crewmatch.files.findings import MOST_SHOWN, Corrections, Findings, Fix
from crewmatch.files.known_people import Respondent
from crewmatch.files.layout import LayoutOverride
from crewmatch.files.people.side_people import SidePeople, may_have_tag, resolve_namesake
from crewmatch.files.people.unknown_names import UnknownName
from crewmatch.files.spelling import near_misses
from crewmatch.languages import tr
from crewmatch.model.arrays import Ints
from crewmatch.model.names import LONGEST_NAME, key

_MOST_NAMELESS = 10


def corrected_respondents(table: AnswerTable, corrections: Corrections) -> list[Respondent | None]:
    """Return a table's respondents with the manager's corrections applied.

    One that the manager says is not a person becomes None.
    """

    def corrected(respondent: Respondent) -> Respondent | None:
        name = table.side, key(next(filter(None, respondent)))
        if name in corrections.not_people:
            return None
        return respondent._replace(name=corrections.spellings.get(name, respondent.name))

    has_corrections = corrections.not_people or corrections.spellings
    return [corrected(each) if has_corrections else each for each in table.rows.respondents]


def match_rows(
    table: AnswerTable,
    respondents: Sequence[Respondent | None],
    side_people: SidePeople,
    corrections: Corrections,
    findings: Findings,
) -> tuple[Ints, list[UnknownName]]:
    """Return the person for each row of the sheet, and the respondents who match nobody."""
    rows, unknown_names = table.rows, []
    by_respondent = np.full(len(respondents) + 1, NOBODY)  # the last is for rows with no name
    unclear: dict[int, Sequence[int]] = {}
    for at, respondent in enumerate(respondents):
        if respondent is None:
            continue
        among, is_sure = (
            _candidates_for(respondent, side_people) if len(respondent.name) <= LONGEST_NAME else ((), False)
        )
        if is_sure:
            by_respondent[at] = among[0]
        elif among:
            unclear[at] = among
        else:
            cell = rows.first[at], table.layout.name_column
            unknown_names.append(UnknownName(next(filter(None, respondent)), table.sheet, cell))
    owner = by_respondent[rows.respondent_of_row]
    for row in np.flatnonzero(np.isin(rows.respondent_of_row, list(unclear))).tolist() if unclear else ():
        at = int(rows.respondent_of_row[row])
        if len(findings.problems) <= MOST_SHOWN and (table.row_per_person or row == rows.first[at]):
            text = " ".join(filter(None, rows.respondents[at]))
            cell = row, table.layout.name_column
            by_respondent[at] = resolve_namesake(
                side_people, unclear[at], text, table.sheet, cell, corrections, findings
            )
        owner[row] = by_respondent[at]
    _report_nameless_rows(table, findings)
    return owner, unknown_names


def _candidates_for(respondent: Respondent, side_people: SidePeople) -> tuple[Sequence[int], bool]:
    """Return the people whom a respondent may be, and whether the match is sure.

    A name and a number must not contradict each other.
    """
    name, number, email = respondent
    named = side_people.candidates(name) if name else ()
    if not (number or email):
        return named, len(named) == 1
    holders = side_people.holders(number) or side_people.holders(email)
    if both := [person for person in named if person in holders]:
        return both, len(both) == 1
    if len(holders) == 1 and not named:
        return holders, not name or bool(near_misses(name, [side_people.people[holders[0]].name]))
    if name and not named and not holders:
        return side_people.holders_ignoring_zeros(number), False
    # People answer from private addresses, and a list may have no numbers.
    possible = [person for person in named if not number or may_have_tag(side_people.people[person], number)]
    if len(possible) == 1 and not (holders and side_people.is_listed):
        return possible, True
    return list(dict.fromkeys([*named, *holders])), False


def _report_nameless_rows(table: AnswerTable, findings: Findings) -> None:
    """Report the rows that have answers but do not say whose they are."""
    above = Corrections.of_table(table.layout, LayoutOverride(fills_down=True))
    fixes = [] if table.row_per_person else [Fix(tr("An empty cell means the name above"), above)]
    for row in np.flatnonzero(table.has_answers & (table.rows.respondent_of_row == NOBODY))[:_MOST_NAMELESS].tolist():
        left_out = Corrections.of_table(table.layout, LayoutOverride(left_out=frozenset({row})))
        findings.add_problem(
            tr("{where} has answers but no name.", where=table.rows.where(row)),
            [*fixes, Fix(tr("Leave this row out"), left_out)],
            tr("Add the name, or delete them."),
            sheets=[table.sheet],
        )
