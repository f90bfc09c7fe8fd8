"""Names in order of choice: across columns, or all in one cell."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.values import BAN
from crewmatch.files.name_lists import split_names
from crewmatch.files.table import Entries, Frame, Table
from crewmatch.model import words
from crewmatch.model.arrays import Ints
from crewmatch.model.names import key

_ROWS = 1500
_GLANCE = 320  # characters of a cell, which hold two names at the least


@dataclass(frozen=True)
class _Survey:
    """What is in a sheet's columns, going by its first rows."""

    header: int
    headers: list[str]
    known_share: dict[int, float]  # of the filled cells, for the columns that name anyone on the other side
    most_names: dict[int, int]  # in one cell
    numbered: dict[int, float]  # the columns headed 'Choice 1' and so on

    @cached_property
    def never(self) -> set[int]:
        return {column for column in self.known_share if labels.is_never(self.headers[column])}


def names_in_one_cell(frame: Frame) -> Table | None:
    survey = _survey(frame)
    lists = [column for column, most in survey.most_names.items() if most > 1 and column not in survey.never]
    if not lists or len(survey.numbered) > 1:
        return None
    column = max(lists, key=lambda at: (labels.is_rank(survey.headers[at]), survey.most_names[at]))
    return _table(frame, "names in order of choice, in one cell", survey, [column], ordered_within=True)


def names_across(frame: Frame) -> Table | None:
    survey, notes = _survey(frame), []
    if len(survey.numbered) > 1 or set(survey.numbered) & set(survey.known_share):
        columns = sorted(survey.numbered, key=lambda column: survey.numbered[column])
    else:
        columns = [
            column
            for column, share in survey.known_share.items()
            if share >= 0.4 and column not in survey.never and not _is_aside(survey.headers[column])
        ]
        # Numbers under unlabelled headers are ranks, even if some ids look the same.
        samples = frame.sheet.sample().codes[survey.header + 1 :, columns]
        if survey.header >= 0 and np.isfinite(frame.sheet.texts.values[samples]).sum() * 2 > (samples > 0).sum():
            columns = []
        if not columns:
            return None
        stems = {survey.headers[column].rstrip("0123456789") for column in columns}
        if len(stems - {""}) > 1:
            titles = words.listing(repr(survey.headers[column]) for column in columns)
            notes.append(f"{frame.sheet.name}: {titles} were read as choices in that order, best first.")
        columns = [at for at in frame.columns if at >= columns[0] and survey.headers[at].rstrip("0123456789") in stems]
    last = max(columns)
    columns += [column for column in frame.columns if column > last and not survey.headers[column]]
    table = _table(frame, "names in order of choice, across columns", survey, columns, ordered_within=False)
    return replace(table, notes=notes)


def names_down(frame: Frame) -> Table | None:
    """A column for each person. Any list turned on its side names a few people, so nearly all must be known."""
    top = frame.sheet.sample().codes
    is_top_row = np.count_nonzero(top[:, : frame.name_column], axis=0).max(initial=0) <= 1
    is_numbers = np.isfinite(frame.sheet.texts.values[top]).mean() > 0.5 and not any(
        map(str.isdigit, frame.others.names)
    )
    table = names_across(frame) if is_top_row and not is_numbers else None
    if table is None or not table.names or max(table.skipped_columns, default=-1) > frame.name_column:
        return None
    is_known = np.array([name in frame.others for name in table.names])
    return (
        replace(table, layout="names in order of choice, down columns")
        if is_known[table.entries.about].mean() > 0.8
        else None
    )


def _is_aside(header: str) -> bool:
    return labels.is_no_wish(header) or labels.heads_other_data(header)


def _survey(frame: Frame) -> _Survey:
    sheet = replace(frame.sheet, codes=frame.sheet.sample().codes[:_ROWS])
    codes, position = np.unique(sheet.codes, return_inverse=True)
    texts = (sheet.texts.all[code][:_GLANCE] for code in codes.tolist())
    found = [sum(name in frame.others for tier in split_names(text, frame.others) for name in tier) for text in texts]
    known = np.array(found)[position.reshape(sheet.codes.shape)]
    known[:, frame.name_column] = 0
    # Serial numbers and durations may look like ids.
    for row in sheet.top_rows(3):
        known[:, [at for at, text in enumerate(sheet.row(row)[:40]) if key(text) in ("id", "no.", "#", "序号")]] = 0
    first = int(known.any(axis=1).argmax()) if known.any() else len(known)

    above = [row for row in sheet.top_rows(15) if row < first and sheet.codes[row, frame.columns].any()]
    labelled = [row for row in above if _is_header(sheet.row(row), frame.name_column)]
    header = (labelled or above or [-1])[-1]
    headers = sheet.row(header) if header >= 0 else [""] * known.shape[1]
    filled = np.count_nonzero(sheet.codes[header + 1 :], axis=0)
    naming = np.flatnonzero(known.any(axis=0)).tolist()
    numbers = {column: labels.choice_number(headers[column]) for column in frame.columns if headers[column]}
    return _Survey(
        header,
        headers,
        {column: np.count_nonzero(known[:, column]) / filled[column] for column in naming},
        {column: int(known[:, column].max()) for column in naming},
        {column: number for column, number in numbers.items() if number is not None},
    )


def _is_header(texts: list[str], name_column: int) -> bool:
    return labels.is_name(texts[name_column]) or any(labels.choice_number(text) == 1 for text in texts[:40])


def _table(frame: Frame, layout: str, survey: _Survey, columns: list[int], ordered_within: bool) -> Table:
    """Names within a cell are in order, or else tied."""
    sheet, rows = frame.sheet, frame.rows_below(survey.header)
    never = [column for column in frame.columns if labels.is_never(survey.headers[column])]
    never = [column for column in never if column in survey.never or survey.headers[column].startswith("Never with")]
    used = np.array([*columns, *(column for column in never if column not in columns)])
    block = sheet.codes[rows][:, used]
    row, place = np.nonzero(block)
    cells = block[row, place]

    # Split each distinct text once, then repeat its names for every cell that has it.
    names: dict[str, int] = {}
    about, tiers = [], []
    counts = np.zeros(len(sheet.texts.all), dtype=np.int64)
    for code in np.flatnonzero(np.bincount(cells)).tolist():
        for tier, tied in enumerate(split_names(sheet.texts.all[code], frame.others)):
            about += [names.setdefault(name, len(names)) for name in tied]
            tiers += [tier] * len(tied)
            counts[code] += len(tied)
    repeats = counts[cells]
    part: Ints = np.repeat(counts.cumsum()[cells] - repeats.cumsum(), repeats) + np.arange(repeats.sum())
    row, place = row.repeat(repeats), place.repeat(repeats)
    ranks = 1.0 + (np.array(tiers)[part] if ordered_within else place)
    entries = Entries(
        rows[row], used[place], np.array(about, dtype=np.int64)[part], np.where(place < len(columns), ranks, BAN)
    )
    skipped = tuple(sorted(set(frame.columns) - set(used.tolist())))
    return Table(
        frame,
        layout,
        survey.header,
        rows,
        list(names),
        entries,
        entries.first_cells(len(names)),
        skipped_columns=skipped,
    )
