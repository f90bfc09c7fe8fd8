"""The roles of one table's columns, given who answers and who is on the other side."""

from dataclasses import replace

import numpy as np

from crewmatch.files import labels
from crewmatch.files.description import NAME_IN_HEADER, NAMES_IN_CELLS, Role
from crewmatch.files.descriptions import grids, lists, pairs, wording
from crewmatch.files.descriptions.frame import Body, Frame, Roles, header_above_names
from crewmatch.files.descriptions.guess import Guess

# Shares of a table's names that are known. The rest may be people who did not answer.
_ENOUGH_AS_WRITTEN, _NEARLY_ALL = 0.5, 0.8


def guess_table(frame: Frame) -> Guess:
    """As a grid or as names in cells, whichever finds more of the other side. It may find no answers at all."""
    as_grid = None
    if found := grids.grid(frame):
        as_grid = _settled(found[0], lists.never_columns(found[0]) | found[1])
        if as_grid.matched * 2 > frame.most_to_find and len(as_grid.body.rows):
            return as_grid
    body = Body(frame, header_above_names(frame) if frame.override.header is None else frame.override.header)
    as_names = _settled(body, _names_in_cells(body))
    return max(filter(None, (as_grid, as_names)), key=lambda guess: (guess.matched, len(guess.body.rows) > 0))


def guess_forgivingly(frame: Frame) -> Guess:
    """Where few names match as they are written, also with those that nearly do."""
    guess = guess_table(frame)
    if guess.is_blank_form or (guess.matched and guess.known_share >= _ENOUGH_AS_WRITTEN):
        return guess
    lenient = guess_table(replace(frame, others=frame.others.leniently))
    return lenient if lenient.matched > guess.matched else guess


def guess_blindly(frame: Frame) -> Guess:
    """For a table that names nobody known: what its headers and numbers suggest, for the manager to mend."""
    guess = guess_forgivingly(frame)
    return guess if guess.answers else _settled(guess.body, grids.grid_of_strangers(guess.body))


def _names_in_cells(body: Body) -> Roles:
    naming = lists.naming_columns(body)
    numbers = lists.number_columns(body, naming)
    naming = [at for at in naming if at not in numbers]
    is_free_to_turn = body.frame.sheet.turned and body.frame.override.turned is None
    roles = ({} if is_free_to_turn else pairs.names_with_ranks(body, naming)) or lists.choices(body, naming)
    never = lists.never_columns(body) | (lists.never_ticks(body) if roles else {})
    roles = never | roles | numbers if roles or body.filled[list(never)].any() else {}
    return roles if not is_free_to_turn or _runs_down(body, roles) else {}


def _runs_down(body: Body, roles: Roles) -> bool:
    """Any list turned on its side names a few people, so under the top row nearly all must be known."""
    frame, own = body.frame, body.frame.axis.column or 0
    is_top_row = np.count_nonzero(frame.glance.codes[:, :own], axis=0).max(initial=0) <= 1
    is_counted = wording.says_choice(body.labels[own]) or labels.is_rank(body.labels[own])
    is_counted = is_counted and all(body.labels[at].isdigit() for at in roles)  # 'Choice' over 1, 2, 3
    if is_top_row and (is_counted or any(wording.says_choice(body.labels[at]) for at in roles)):
        return True
    is_all_read = all(at in roles for at in frame.columns if at > own)
    guess = Guess(body, roles)
    return bool(is_top_row and is_all_read and guess.known_share > _NEARLY_ALL and guess.matched)


def _settled(body: Body, roles: Roles) -> Guess:
    """What the manager said of a column stands."""
    said = body.frame.override.columns
    kept = {at: column for at, column in roles.items() if at not in said}
    answering = (*NAMES_IN_CELLS, *NAME_IN_HEADER, Role.RANK_BESIDE, Role.NUMBER_BESIDE)
    return Guess(body, kept | {at: column for at, column in said.items() if column.role in answering})
