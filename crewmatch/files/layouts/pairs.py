"""A row for each pair: who answers, whom they rank, and the rank or score."""

import numpy as np

from crewmatch.files import labels
from crewmatch.files.table import Entries, Frame, Table
from crewmatch.model.arrays import Ints, Mask

_WIDEST = 12


def row_per_pair(frame: Frame) -> Table | None:
    if len(frame.columns) > _WIDEST:
        return None
    sheet, top = frame.sheet, frame.sheet.sample().codes
    is_number = np.isfinite(sheet.texts.values[top])
    codes, position = np.unique(top, return_inverse=True)
    is_known = np.array([sheet.texts.all[code] in frame.others for code in codes])[position.reshape(top.shape)]
    naming = [column for column in frame.columns if _mostly(is_known[:, column], top[:, column], 0.3)]
    if not naming:
        return None
    # Where ids are numbers, ranks look like ids too.
    worded = [column for column in naming if not is_number[:, column].any()]
    target = (worded or [column for column in naming if column > frame.name_column] or naming)[0]
    first = int(is_known[:, target].argmax())
    header = max((row for row in range(first) if top[row, target] and not is_number[row].any()), default=-1)
    headers = sheet.row(header) if header >= 0 else [""] * top.shape[1]
    rest = [column for column in frame.columns if column != target and column not in worded]
    titled = [column for column in rest if labels.is_rank(headers[column]) or labels.is_score(headers[column])]
    numbers = [column for column in rest if _mostly(is_number[:, column], top[:, column], 0.5)]
    titled = [column for column in titled if column in numbers]
    numbers = titled or [
        column for column in numbers if column > target and not labels.is_not_a_person(headers[column])
    ]

    rows = frame.rows_below(header)
    rows = rows[(rows >= first) | (sheet.codes[rows, target] > 0)] if header < 0 else rows
    people = sheet.codes[rows, frame.name_column]
    repeats = len(np.unique(people)) <= 0.75 * len(rows) and not any(map(labels.is_time, headers))
    is_choices = any(labels.choice_number(text) is not None for text in headers)
    if not len(rows) or len(worded) > 1 or len(numbers) > 1 or is_choices or not (titled or repeats):
        return None
    return _table(frame, header, rows, target, numbers[0] if numbers else None)


def _mostly(hits: Mask, codes: Ints, share: float) -> bool:
    return bool(hits.any() and np.count_nonzero(hits) >= share * (np.count_nonzero(codes) - 1))


def _table(frame: Frame, header: int, rows: Ints, target: int, numbers: int | None) -> Table:
    """With no column of numbers, the rows are in order of choice."""
    sheet = frame.sheet
    values = 1.0 + rows if numbers is None else sheet.texts.values[sheet.codes[rows, numbers]]
    filled = (sheet.codes[rows, target] > 0) | (~np.isnan(values) & (numbers is not None))
    if not sheet.codes[rows[-1], target] and any(map(labels.is_total, sheet.row(rows[-1]))):
        filled[-1] = False
    codes, about = np.unique(sheet.codes[rows[filled], target], return_inverse=True)
    named = Entries(rows[filled], np.full(len(about), target), about, values[filled])
    entries = Entries(named.row, np.full(len(about), target if numbers is None else numbers), about, named.value)
    return Table(
        frame,
        "a row for each pair" + (", in order of choice" if numbers is None else ""),
        header,
        rows,
        [sheet.texts.all[code] for code in codes],
        entries.only(~np.isnan(entries.value)),
        named.first_cells(len(codes)),
        typed_values=numbers is not None,
        row_per_person=False,
        says_scores=numbers is not None and header >= 0 and labels.is_score(sheet.text(header, numbers)),
        skipped_columns=tuple(column for column in frame.columns if column not in (target, numbers)),
    )
