"""Find the header of a table of answers, going by where the other side's names begin."""

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks.headers import header_around, heads_names, is_import_ids
from crewmatch.files.cells.dates import has_date
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.detection.sheet_sample import shorten_headers
from crewmatch.files.detection.table_context import TableContext
from crewmatch.files.layout import FILLER


def whole_header(context: TableContext, main: int) -> range:
    """Return the rows of the header whose main row is given. One that names the other side is an answer."""

    def is_answer(row: int) -> bool:
        names_anyone = context.names_in_cells[0][row].any() and context.who_cell(row) not in FILLER
        return bool(names_anyone) or _has_date(context, row)

    return header_around(context.sample.top, main, context.who_column.column, is_answer)


def header_above_names(context: TableContext) -> range:
    """Find the header of a table that has names in its cells, above the first row that names anyone."""
    if not context.columns:  # a list of people, with no answers
        return range(max(last := context.who_column.heading_row, 0), last + 1)
    sample, naming = context.sample, np.asarray(context.names_in_cells[0].any(axis=1))
    naming[[row for row in sample.top_rows if context.who_cell(row) in FILLER]] = False
    first = int(naming.argmax()) if naming.any() else len(naming)
    above = [row for row in sample.top_rows if row < first and sample.codes[row, context.columns].any()]
    if first in sample.top_rows[:3] and _is_header_despite_names(context, first):
        above.append(first)
    above = [row for row in above if not is_import_ids(sample.top, row) and not _has_date(context, row)] or above[:1]
    worded = [row for row in above if context.who_cell(row) not in FILLER or has_choice_labels(context, row)]
    above = worded or above[:1]
    labelled = [row for row in above if heads_names(context.who_cell(row))]
    labelled = labelled or [row for row in above if has_choice_labels(context, row)]
    if labelled or not above:
        return whole_header(context, labelled[-1]) if labelled else range(0)
    # Of rows that are equally full the first is the header, and the rest are answers that name nobody known.
    joined = [row for row in above if sample.codes[row : above[-1]].any(axis=1).all()]
    main = max(joined, key=lambda row: (is_import_ids(sample.top, row + 1), np.count_nonzero(sample.codes[row]), -row))
    return whole_header(context, main)


def has_choice_labels(context: TableContext, row: int) -> bool:
    """Whether a row has a header for a first choice, such as 'Choice 1'."""
    texts = shorten_headers([context.sheet.text(row, column) for column in context.columns[:40]])
    return any(keywords.choice_number(text) == 1 for text in texts if not text.isdigit() and text not in context.others)


def _is_header_despite_names(context: TableContext, row: int) -> bool:
    """Whether a row that seems to name people is the header all the same.

    Two tables may have the same header, whose words then pass for people. The numbers below give it away.
    """
    values = context.sample.values[:, context.columns]
    below = values[row + 1 :]
    is_numbers = (np.isfinite(below).sum(axis=0) * 2 > len(below)) & ~(below == UNREADABLE).any(axis=0)
    is_once = (
        context.who_column.column is not None
        and context.sample.texts(context.who_column.column).count(context.who_cell(row)) == 1
    )
    # Under a full header, someone such as Jo Staff is a person.
    widths = np.count_nonzero(context.sample.codes[: row + 1], axis=1)
    is_headed = row > 0 and heads_names(context.who_cell(row - 1)) and widths[-2] >= widths[-1]
    return (heads_names(context.who_cell(row)) and not is_headed) or (
        is_once and bool((is_numbers & (values[row] == UNREADABLE)).any())
    )


def _has_date(context: TableContext, row: int) -> bool:
    """Whether a row has a date in a column of sending times, and so is an answer."""
    return any(has_date(context.sheet.text(row, column)) for column in context.sample.time_columns)
