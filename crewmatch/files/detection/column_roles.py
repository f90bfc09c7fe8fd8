"""Guess the roles of one table's columns, given who answers and who is on the other side."""

from dataclasses import replace

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.detection import choice_columns, grid_columns, name_rank_columns
from crewmatch.files.detection.header_rows import header_above_names
from crewmatch.files.detection.table_context import ColumnRoles, TableBody, TableContext
from crewmatch.files.detection.table_guess import TableGuess
from crewmatch.files.layout import NAME_IN_HEADER, NAMES_IN_CELLS, Role

# Shares of a table's names that are known. The rest may be people who did not answer.
_ENOUGH_AS_WRITTEN, _NEARLY_ALL = 0.5, 0.8


def guess_table(context: TableContext) -> TableGuess:
    """Guess a table as a grid or as names in cells, whichever finds more of the other side.

    It may find no answers at all.
    """
    as_grid = None
    if found := grid_columns.detect_grid(context):
        as_grid = _with_overrides(found[0], choice_columns.ban_columns(found[0]) | found[1])
        if as_grid.matched * 2 > context.most_to_find and len(as_grid.body.rows):
            return as_grid
    body = TableBody(
        context, header_above_names(context) if context.override.header is None else context.override.header
    )
    as_names = _with_overrides(body, _roles_for_names_in_cells(body))
    return max(filter(None, (as_grid, as_names)), key=lambda guess: (guess.matched, len(guess.body.rows) > 0))


def guess_with_near_spellings(context: TableContext) -> TableGuess:
    """Guess a table, and if few names match as written, try again accepting other spellings."""
    guess = guess_table(context)
    if guess.is_blank_form or (guess.matched and guess.known_share >= _ENOUGH_AS_WRITTEN):
        return guess
    lenient = guess_table(replace(context, others=context.others.leniently))
    return lenient if lenient.matched > guess.matched else guess


def guess_from_headers_alone(context: TableContext) -> TableGuess:
    """Guess a table that may name nobody known, falling back on what its headers and numbers suggest."""
    guess = guess_with_near_spellings(context)
    return (
        guess if guess.answers else _with_overrides(guess.body, grid_columns.guess_grid_of_unknown_people(guess.body))
    )


def _roles_for_names_in_cells(body: TableBody) -> ColumnRoles:
    """Return the column roles of a table that has names in its cells, or none if it is not one."""
    naming = choice_columns.naming_columns(body)
    numbers = choice_columns.number_columns(body, naming)
    naming = [at for at in naming if at not in numbers]
    is_free_to_turn = body.sheet.turned and body.override.turned is None
    roles = (
        {} if is_free_to_turn else name_rank_columns.detect_name_rank_columns(body, naming)
    ) or choice_columns.order_choice_columns(body, naming)
    never = choice_columns.ban_columns(body) | (choice_columns.ban_tick_columns(body) if roles else {})
    roles = never | roles | numbers if roles or body.filled[list(never)].any() else {}
    return roles if not is_free_to_turn or _has_choices_down_columns(body, roles) else {}


def _has_choices_down_columns(body: TableBody, roles: ColumnRoles) -> bool:
    """Whether a turned sheet really has each person's choices down a column.

    Any list turned on its side names a few people, so under the top row nearly all must be known.
    """
    context, own = body.context, body.who_column.column or 0
    is_top_row = np.count_nonzero(context.sample.codes[:, :own], axis=0).max(initial=0) <= 1
    is_counted = keywords.mentions_choice(body.labels[own]) or keywords.mentions_ranks(body.labels[own])
    is_counted = is_counted and all(body.labels[at].isdigit() for at in roles)  # 'Choice' over 1, 2, 3
    if is_top_row and (is_counted or any(keywords.mentions_choice(body.labels[at]) for at in roles)):
        return True
    is_all_read = all(at in roles for at in context.columns if at > own)
    guess = TableGuess(body, roles)
    return bool(is_top_row and is_all_read and guess.known_share > _NEARLY_ALL and guess.matched)


def _with_overrides(body: TableBody, roles: ColumnRoles) -> TableGuess:
    """Make a guess from these roles, with those that the manager has set taking precedence."""
    said = body.override.columns
    kept = {at: column for at, column in roles.items() if at not in said}
    answering = (*NAMES_IN_CELLS, *NAME_IN_HEADER, Role.RANK_BESIDE, Role.NUMBER_BESIDE)
    return TableGuess(body, kept | {at: column for at, column in said.items() if column.role in answering})
