"""Rank a workbook's sheets that name the same people by how likely each is to hold wishes."""

import re

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.detection.table_guess import TableGuess
from crewmatch.files.layout import NAMES_IN_CELLS, Role
from crewmatch.model.arrays import Ints

_ABSENCES = re.compile(r"(?:annual )?leave|holidays?|absences?|(?:[休请]假|考勤)表?", re.IGNORECASE)


def sheet_priority(guess: TableGuess) -> tuple[bool, bool]:
    """Return a sort key that is higher for sheets likelier to hold wishes.

    The header is not used, as a roster is headed Chief and Steward more often than the answers are.
    """
    return not is_roster_or_archive(guess), keywords.side_named(guess.sheet.title) is not None


def is_roster_or_archive(guess: TableGuess) -> bool:
    """Whether a sheet holds today's teams, absences, the names for a drop-down list, or last year's answers."""
    title = guess.sheet.title
    return (
        bool(title)
        and not keywords.side_heading(title)
        and (keywords.is_archive_title(title) or bool(_ABSENCES.fullmatch(title)) or _looks_like_roster(guess))
    )


def _looks_like_roster(guess: TableGuess) -> bool:
    """Whether a table has no ranks and no word of choices, and gives each steward just one place."""
    body, columns = guess.body, guess.columns_with(*NAMES_IN_CELLS)
    headers = [body.labels[at] for at in columns]
    if (
        not columns
        or guess.in_header
        or guess.columns_with(Role.RANK_BESIDE)
        or any(map(keywords.mentions_choice, headers))
    ):
        return False
    named = body.sample.codes[body.rows][:, columns]
    names_one_each = len(columns) == 1 and body.names[:, columns].max(initial=0) <= 1
    is_headed_so = all(keywords.side_named(header) or not header for header in headers) and any(headers)
    return is_headed_so and (_has_no_repeats(named) or (names_one_each and _has_no_repeats(body.people)))


def _has_no_repeats(codes: Ints) -> bool:
    """Whether no filled cell occurs twice."""
    return len(np.unique(codes[codes > 0])) == np.count_nonzero(codes)
