"""Find which rows make up a table's header."""

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.dates import has_date
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.detection.identity_columns import heads_names
from crewmatch.files.detection.sheet_sample import shorten_headers
from crewmatch.files.detection.table_context import TableContext
from crewmatch.files.layout import FILLER, IMPORT_ID


def header_around(context: TableContext, main: int) -> range:
    """Extend the main header row with the rows above and below it that belong to the header too."""
    start, stop = main, main + 1
    while start > max(main - 2, 0) and _extends_header_upwards(context, start - 1, start):
        start -= 1
    while stop < min(main + 3, len(context.sample.codes)) and _extends_header_downwards(context, main, stop):
        stop += 1
    return range(start, stop)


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
    above = [row for row in above if not _is_import_ids(context, row) and not _has_date(context, row)] or above[:1]
    above = [row for row in above if context.who_cell(row) not in FILLER or has_choice_labels(context, row)] or above[
        :1
    ]
    labelled = [row for row in above if heads_names(context.who_cell(row))]
    labelled = labelled or [row for row in above if has_choice_labels(context, row)]
    if labelled or not above:
        return header_around(context, labelled[-1]) if labelled else range(0)
    # Of rows that are equally full the first is the header, and the rest are answers that name nobody known.
    joined = [row for row in above if sample.codes[row : above[-1]].any(axis=1).all()]
    main = max(joined, key=lambda row: (_is_import_ids(context, row + 1), np.count_nonzero(sample.codes[row]), -row))
    return header_around(context, main)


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


def _extends_header_upwards(context: TableContext, upper: int, row: int) -> bool:
    """Whether a row heads columns that the one below leaves unnamed or names alike. A title does neither."""
    codes, column = context.sample.codes, context.who_column.column
    if np.count_nonzero(codes[upper]) < 2 - bool(codes[upper, 0] == 0):
        return False
    is_unnamed = (codes[upper] > 0) & (codes[row] == 0) & codes[row + 1 :].any(axis=0)
    named = codes[row][codes[row] > 0]
    has_gaps = np.count_nonzero(codes[upper]) < len(named)
    is_over_names = (
        column is not None and heads_names(context.who_cell(upper)) and not heads_names(context.who_cell(row))
    )
    return bool(
        is_unnamed.any()
        or context.who_cell(row) in FILLER
        or is_over_names
        or (has_gaps and len(np.unique(named)) < len(named))
    )


def _extends_header_downwards(context: TableContext, main: int, row: int) -> bool:
    """Whether a row under the header holds only more words of the header."""
    values = context.sample.values[row]
    is_nobodys = context.who_column.column is not None and context.who_cell(row) in (
        "",
        context.who_cell(main),
        *FILLER,
    )
    numbers = values[np.isfinite(values)]
    is_places = len(numbers) > 1 and np.array_equal(numbers, np.arange(1, len(numbers) + 1))
    is_places = is_places and not context.sample.codes[main, np.isfinite(values)][1:].any()
    is_words = (is_places or ((values == UNREADABLE).any() and not len(numbers))) and not _has_date(context, row)
    names_anyone = context.names_in_cells[0][row].any() and context.who_cell(row) not in FILLER
    is_import_ids = _is_import_ids(context, row if context.sample.codes[row].any() else row + 1)
    return is_import_ids or bool(is_nobodys and is_words and not names_anyone)


def _is_import_ids(context: TableContext, row: int) -> bool:
    """Whether a row is the line of ImportId codes that Qualtrics puts under its header."""
    return row < len(context.sample.codes) and context.sheet.text(row, context.sample.columns[0]).startswith(IMPORT_ID)


def _has_date(context: TableContext, row: int) -> bool:
    """Whether a row has a date in a column of sending times, and so is an answer."""
    return any(has_date(context.sheet.text(row, column)) for column in context.sample.time_columns)
