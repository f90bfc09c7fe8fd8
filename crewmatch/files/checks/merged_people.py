"""Ask before rows are taken for one person's, if a column of numbers or addresses tells them apart."""

import re
from collections.abc import Iterator

import numpy as np

from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable, ignoring
from crewmatch.files.entries.answer_table import NOBODY
from crewmatch.files.findings import ReadProblem, quoted
from crewmatch.files.layout import Column, Role
from crewmatch.languages import tr, tr_as
from crewmatch.model.arrays import Ints

_TAG = re.compile(r"[^\s@]{1,64}@\S{1,80}|[a-z]{0,6}[ _-]?\+?\d[\d -]{0,20}[a-z]?", re.IGNORECASE)
_EXAMINED_COLUMNS = 60
_NEARLY_ALL = 0.9  # allowing for a slip
_REPEATING = 0.75  # distinct tags for each row


def merged_rows(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about an ignored column that gives one respondent two different numbers or addresses."""
    columns = [at for at in checked.unread[:_EXAMINED_COLUMNS] if checked.layout.columns[at].role is Role.IGNORED]
    rows = checked.rows[checked.matched.owner[checked.rows] != NOBODY] if columns else checked.rows[:0]
    owner, texts = checked.matched.owner[rows], checked.sheet.texts.all
    if np.bincount(owner, minlength=1).max() < 2:
        return
    for column in columns:
        codes = checked.sheet.codes[rows, column]
        if not _holds_tags(checked, column, codes):
            continue
        person, code = np.divmod(np.unique((owner.astype(np.int64) * len(texts) + codes)[codes > 0]), len(texts))
        split = np.flatnonzero(np.bincount(person) > 1)
        # A tag is one person's, and most people have just one. In a row for each pair, a counter is neither.
        is_own = len(np.unique(code)) >= _NEARLY_ALL * len(code)
        is_steady = checked.table.row_per_person or len(code) <= _REPEATING * np.count_nonzero(codes)
        if len(split) and is_own and is_steady:
            one, other = (texts[each] for each in code[person == split[0]][:2])
            role = Role.EMAIL if "@" in one else Role.NUMBER
            displaced = ignoring(checked.layout.columns_with(role))
            yield checked.question(
                tr(
                    "{name} has rows with both {one} and {other} under {column}. Are these two people?",
                    name=quoted(checked.own.shown[split[0]]),
                    one=quoted(one),
                    other=quoted(other),
                    column=checked.titles([column]),
                ),
                [
                    (tr("Two people: it tells them apart"), displaced | {column: Column(role)}),
                    (tr_as("not two", "One person"), ignoring([column])),
                ],
                tr("If so, head the column Email. If not, delete it.")
                if role is Role.EMAIL
                else tr("If so, head the column Staff number. If not, delete it."),
            )
            return


def _holds_tags(checked: CheckedTable, column: int, codes: Ints) -> bool:
    """Whether a column holds staff numbers or addresses, and not a counter or other figures."""
    label = check_keywords.normalise(checked.layout.labels[column])
    texts = [checked.sheet.texts.all[code] for code in codes[codes > 0][:50].tolist()]
    if not texts or 4 * sum(bool(_TAG.fullmatch(text)) for text in texts) < 3 * len(texts):
        return False
    if "@" in texts[0]:
        return True
    # A survey numbers its answers by itself, as they come in.
    steps = np.diff([int(text) for text in texts]) if all(map(str.isdecimal, texts)) else np.zeros(1)
    is_counter = (not label or check_keywords.COUNTER.fullmatch(label)) and ((steps > 0).all() or (steps < 0).all())
    if check_keywords.NOT_AN_ID.search(label) or (
        is_counter and (checked.layout.columns_with(Role.TIME) or texts[0] == "1")
    ):
        return False
    # Ages, ranks and the like are short.
    return bool(check_keywords.AN_ID.search(label)) or all(len(text) > 2 for text in texts)
