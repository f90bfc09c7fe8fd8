"""Check that the column read as saying who answered does not hold their answers instead."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable, ignoring
from crewmatch.files.checks.ignored_names import people_named
from crewmatch.files.checks.name_shapes import is_header_or_remark
from crewmatch.files.findings import ReadProblem, quoted
from crewmatch.files.layout import NAMES_IN_CELLS, Column, Role
from crewmatch.languages import tr
from crewmatch.model.arrays import Ints

_EXAMINED = 20  # rows and columns
_MOSTLY_ONCE = 2 / 3  # people for each row. A few answer a survey twice, but not so many


def choice_taken_for_name(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask if the column read as the respondents' names looks like a column of choices."""
    column, layout = checked.layout.name_column, checked.layout
    label = check_keywords.normalise(layout.labels[column])
    if layout.columns[column].confirmed:
        return
    is_a_choice = check_keywords.WANTING.search(label) and check_keywords.places(label)
    if is_a_choice or (not _heads_names(label) and _has_better_name_column(checked, label)):
        yield checked.question(
            tr("{column} would be read as saying who answered. Does it?", column=checked.titles([column])),
            [(tr("Yes"), checked.as_guessed([column])), (tr("No"), ignoring([column]))],
            tr("Head the column of those who answer Name."),
        )


def _has_better_name_column(checked: CheckedTable, label: str) -> bool:
    """Whether an unread column differs in every row, while this one repeats or sounds like a choice."""
    rows = checked.top_rows
    repeats = len(np.unique(checked.table.rows.respondent_of_row[rows])) <= _MOSTLY_ONCE * len(rows)
    if not (checked.table.row_per_person and (repeats or check_keywords.CHOICE.search(label))):
        return False
    columns = (checked.sheet.distinct(checked.sheet.codes[rows, at]) for at in checked.unread[:_EXAMINED])
    return any(
        len(texts) == len(rows) and not any(is_header_or_remark(text) or any(map(str.isdigit, text)) for text in texts)
        for texts in columns
    )


def _heads_names(label: str) -> bool:
    """Whether a header plainly asks for the respondent's own name."""
    return bool(check_keywords.OWN_NAME.search(label) or check_keywords.HEADER_WORD.fullmatch(label))


def rival_name_column(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask who answered, if an unread column that asks for a name gives other people of the same side.

    A form records the name of whoever is signed in, and two people may share a phone.
    """
    layout, who, owner = checked.layout, checked.layout.name_column, checked.matched.owner
    if layout.columns[who].confirmed or check_keywords.YOUR_NAME.search(check_keywords.normalise(layout.labels[who])):
        return
    for at in checked.unread[: 3 * _EXAMINED]:
        label = check_keywords.normalise(layout.labels[at])
        if not (check_keywords.OWN_NAME.fullmatch(label) or check_keywords.YOUR_NAME.search(label)):
            continue
        named = {row: checked.own.candidates(checked.sheet.text(row, at)[:300]) for row in checked.top_rows.tolist()}
        if rows := [row for row, people in named.items() if people and owner[row] >= 0 and owner[row] not in people]:
            yield checked.question(
                tr(
                    "{first} and {second} give different people, such as {name} and {other}. Which says who answered?",
                    first=checked.titles([who]),
                    second=checked.titles([at]),
                    name=quoted(checked.table.rows.person(rows[0])),
                    other=quoted(checked.sheet.text(rows[0], at)),
                ),
                [
                    (layout.title(at), ignoring(layout.identity_columns) | {at: Column(Role.WHO)}),
                    (layout.title(who), checked.as_guessed([who]) | ignoring([at])),
                ],
                tr("Delete the other column."),
            )


def names_exchanged(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask which of two columns of names chose the other, if the rows look the other way round."""
    layout, who = checked.layout, checked.layout.name_column
    named = [at for at in checked.table.columns_with(*NAMES_IN_CELLS) if layout.columns[at].role is not Role.NEVER]
    if len(named) != 1 or layout.columns[who].confirmed:
        return
    if checked.table.typed_values:
        is_doubtful = _names_only_beside_first_places(checked)
    else:
        is_doubtful = _is_grouped_by_ranked_names(checked, named[0])
        is_doubtful = is_doubtful or _ranked_names_look_like_respondents(checked, named[0])
    if is_doubtful:
        are_ranked = checked.table.typed_values or _has_repeats(checked.table.entries.about)
        as_answers = {who: Column(Role.NAME)} if are_ranked else ignoring([who])
        yield checked.question(
            tr(
                "those under {who} would be read as choosing those under {named}, but the rows look the "
                "other way round. Which column says who answered?",
                who=checked.titles([who]),
                named=checked.titles(named),
            ),
            [
                (layout.title(named[0]), as_answers | {named[0]: Column(Role.WHO)}),
                (layout.title(who), checked.as_guessed([who, *named])),
            ],
            tr("Put it first and head it Name, and head the wishes Choice 1, or give them a column headed Rank."),
        )


def _names_only_beside_first_places(checked: CheckedTable) -> bool:
    """Whether the names that would be ranked stand beside each first place and no later one, as a respondent's does.

    Someone would then have several first choices, as two people chose them.
    """
    entries, ranks = checked.table.entries, checked.layout.columns_with(Role.RANK_BESIDE)
    has_later_places = bool(ranks) and bool((checked.numbers(ranks) > 1).any())
    are_all_first = bool(len(entries.row)) and bool((entries.value == 1).all())
    return has_later_places and are_all_first and _has_repeats(checked.table.rows.respondent_of_row[entries.row])


def _is_grouped_by_ranked_names(checked: CheckedTable, named: int) -> bool:
    """Whether the rows are grouped by the people ranked, and not by the respondents.

    A list in order of choice keeps each person's rows together.
    """
    entries = checked.table.entries
    is_scattered = _has_repeats(_collapse_runs(checked.table.rows.respondent_of_row[entries.row]))
    is_together = _has_repeats(entries.about) and not _has_repeats(_collapse_runs(entries.about))
    return named < checked.layout.name_column and is_scattered and is_together


def _ranked_names_look_like_respondents(checked: CheckedTable, named: int) -> bool:
    """Whether each ranked name occurs just once, under 'Name' or beside answers that are not read."""
    own, theirs = (check_keywords.normalise(checked.layout.labels[at]) for at in (checked.layout.name_column, named))
    if _has_repeats(checked.table.entries.about) or _heads_names(own):
        return False
    exchanged, rows = replace(checked, others=checked.own), checked.rows[:_EXAMINED].tolist()
    return bool(check_keywords.OWN_NAME.fullmatch(theirs)) or any(
        len(people_named(checked.sheet.text(row, at)[:300], exchanged)) > 1
        for at in checked.unread[:_EXAMINED]
        for row in rows
    )


def _collapse_runs(items: Ints) -> Ints:
    """Keep one item of each run of equal items."""
    return np.asarray(items[np.diff(items, prepend=items[:1] - 1) != 0])


def _has_repeats(items: Ints) -> bool:
    return len(np.unique(items)) < len(items)
