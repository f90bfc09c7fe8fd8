"""Detect the columns in which stewards name the other stewards whom they would like in their team."""

from dataclasses import replace

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.known_people import KnownPeople, loose_keys, read_respondents, split_tag
from crewmatch.files.layout import IN_ORDER, Column, Layout, Role
from crewmatch.files.name_lists import NamesOrOptions, name_in_option, split_names

_ROWS_TO_JUDGE_BY, _MOST_COLUMNS = 300, 200


def with_colleague_columns(layout: Layout, stewards: KnownPeople, chiefs: KnownPeople) -> Layout:
    """Give the role COLLEAGUES to each column that asks for a wish, and that stewards answer with other stewards."""
    if layout.whose == "chief" or not layout.identity_columns:
        return layout
    free = (
        at for at in layout.columns_with(Role.IGNORED, *IN_ORDER)[:_MOST_COLUMNS] if not layout.columns[at].confirmed
    )
    found = [at for at in free if _holds_colleagues(layout, at, stewards, chiefs)]
    columns = (Column(Role.COLLEAGUES) if at in found else column for at, column in enumerate(layout.columns))
    return replace(layout, columns=tuple(columns)) if found else layout


def _holds_colleagues(layout: Layout, column: int, stewards: KnownPeople, chiefs: KnownPeople) -> bool:
    """Whether a column asks for colleagues, and its cells bear that out.

    One that would be read as choices must name no chief, and in a form for both sides have no answer from one.
    """
    sheet, label = layout.sheet, layout.labels[column]
    is_unread = layout.columns[column].role is Role.IGNORED
    if not (keywords.asks_for_colleagues(label) and (is_unread or keywords.mentions_colleagues(label))):
        return False
    rows = layout.rows[sheet.codes[layout.rows, column] > 0][:_ROWS_TO_JUDGE_BY].tolist()
    known, answers = NamesOrOptions(stewards), []
    for row in (row for row in rows if layout.is_answer[sheet.codes[row, column]]):
        own, text = sheet.text(row, layout.name_column), sheet.text(row, column)[:1000]
        names = [name for tier in split_names(text, known) for name in tier]
        if not is_unread and any(name in chiefs and name not in stewards for name in (own, *names)):
            return False
        if names:  # small numbers are likelier to be marks than ids
            answers.append(
                any(
                    name in known
                    and not _is_own(name, layout, row, stewards)
                    and not (name.isdigit() and name[2:] == "")
                    for name in names
                )
            )
    return 2 * sum(answers) >= len(answers) > 0


def _is_own(name: str, layout: Layout, row: int, stewards: KnownPeople) -> bool:
    """Whether a name is that of whoever answers in this row, as a signature is, however either is written."""

    def parts(text: str) -> list[str]:
        return [text, *(split_tag(text) or ()), *filter(None, [name_in_option(text, stewards)])]

    (respondent,), _ = read_respondents(layout.sheet, np.array([row]), layout.identity_columns)
    own = [part for text in respondent if text for part in parts(text)]
    is_by_number = any(stewards.has_together(part, tag) for part in parts(name) for tag in own)
    return is_by_number or loose_keys(parts(name))[-1] in loose_keys(own)
