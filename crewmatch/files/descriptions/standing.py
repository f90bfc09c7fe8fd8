"""Of a workbook's sheets that name the same people, which is likelier to hold their wishes."""

import numpy as np

from crewmatch.files import labels
from crewmatch.files.description import NAMES_IN_CELLS, Role
from crewmatch.files.descriptions import wording
from crewmatch.files.descriptions.guess import Guess
from crewmatch.model.arrays import Ints


def standing(guess: Guess) -> tuple[bool, bool]:
    """A header has no say here, as a roster is headed Chief and Steward more often than the answers are."""
    return not is_beside_the_point(guess), labels.side_named(guess.axis.sheet.title) is not None


def is_beside_the_point(guess: Guess) -> bool:
    """Today's teams, the names for a drop-down list, or last year's answers."""
    title = guess.axis.sheet.title
    return bool(title) and not labels.side_heading(title) and (wording.is_set_aside(title) or _shares_people_out(guess))


def _shares_people_out(guess: Guess) -> bool:
    """Whether it has no ranks and no word of choices, and gives each steward just one place."""
    body, columns = guess.body, guess.having(*NAMES_IN_CELLS)
    headers = [body.labels[at] for at in columns]
    if not columns or guess.in_header or guess.having(Role.RANK_BESIDE) or any(map(wording.says_choice, headers)):
        return False
    named = body.frame.glance.codes[body.rows][:, columns]
    names_one_each = len(columns) == 1 and body.names[:, columns].max(initial=0) <= 1
    is_headed_so = all(labels.side_named(header) or not header for header in headers) and any(headers)
    return is_headed_so and (_has_no_repeats(named) or (names_one_each and _has_no_repeats(body.people)))


def _has_no_repeats(codes: Ints) -> bool:
    return len(np.unique(codes[codes > 0])) == np.count_nonzero(codes)
