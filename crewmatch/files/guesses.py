"""Guesses at one sheet: which column says who is answering, and which layout then fits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import DATE, UNREADABLE
from crewmatch.files.layouts import LAYOUTS, TURNED_LAYOUTS, Layout
from crewmatch.files.table import Frame, Table
from crewmatch.model.names import LONGEST_NAME, Directory, key

_NUMBERS = ("rank", "score", "名次", "分数")


@dataclass(frozen=True)
class Axis:
    """A column that may say who is answering."""

    sheet: Sheet
    column: int
    names: Directory


@dataclass(frozen=True)
class Guess:
    axis: Axis
    layout: Layout
    sample: Table
    starts_at_one: bool  # as nearly every row of ranks does
    is_strict: bool  # and has no ties either

    @property
    def is_turned(self) -> bool:
        """Across the top of a grid, or right of those ranked in a row for each pair."""
        is_second = not self.sample.row_per_person and any(at < self.axis.column for _, at in self.sample.name_cells)
        return self.axis.sheet.turned or is_second

    @cached_property
    def fit(self) -> float:
        """The people matched, less what a wrong name column leaves: repeats, and answers with no name."""
        table = self.sample
        names = table.sheet.codes[np.unique(table.entries.row), self.axis.column]
        repeats = np.count_nonzero(names) - len(np.unique(names[names > 0])) if table.row_per_person else 0
        fit = max(table.matched - 0.5 * int(repeats + np.count_nonzero(names == 0)), table.matched / 4)
        # Numbers match ranks by chance, and a header that says so is the best sign of a name column.
        return fit * (0.6 if table.people[-1].isdigit() else 1) + 0.4 * labels.is_name(table.heading)


def overlap(one: Axis, other: Axis) -> bool:
    """Whether they are mostly the same people. Small numbers say nothing, as both sides may count from 1."""
    shared = sum(name in other.names and not name.isdigit() for name in one.names.names)
    return shared > max(min(len(one.names.names), len(other.names.names)) / 2, 1)


def name_axes(sheet: Sheet, other: Sheet) -> list[Axis]:
    mentioned = _loosely("\n".join(other.texts.all[:20_000])[:2_000_000])
    axes = []
    # With a row for each pair the first column repeats, and turning would give thousands of columns to search.
    can_turn = len(sheet.codes) < 200 or any(2 * len(np.unique(column)) > len(column) for column in sheet.codes.T[:8])
    for view in (sheet, sheet.turn()) if can_turn else (sheet,):
        top = view.sample().codes[:, :60]
        filled = np.count_nonzero(top, axis=0)
        is_worded = (view.texts.values[top] == UNREADABLE).sum(axis=0) * 2 > filled
        first = np.flatnonzero(filled * 2 > filled.max())[:1].tolist()
        # A row for each pair may start with its ranks, which would pass for ids.
        headers = {at: key(view.text(int((top[:, at] > 0).argmax()), at)) for at in first}
        first = [at for at in first if is_worded[at] or headers[at] not in _NUMBERS]
        titled = [] if view.turned else [at for at in range(len(filled)) if _is_titled_names(view, at)]
        spoken_of = [
            column
            for column in np.flatnonzero(is_worded).tolist()
            if any(_loosely(text) in mentioned for text in view.distinct(top[:, column])[:50])
        ]
        for column in dict.fromkeys([*first, *titled[:5], *spoken_of[:3]]):
            names = view.distinct(view.codes[:, column])
            if not _is_boilerplate(names[:30]) and (column in first + titled or not _is_titled_otherwise(view, column)):
                axes.append(Axis(view, column, Directory(name for name in names if key(name) not in ("name", "姓名"))))
    return axes


def _is_boilerplate(texts: list[str]) -> bool:
    """Times and headers, which two forms have in common, or whole lists."""

    def is_label(text: str) -> bool:
        if len(text) > LONGEST_NAME:
            return True
        is_choice = not text[0].isdigit() and labels.choice_number(text) is not None and " " in text
        return is_choice or labels.is_never(text) or labels.is_not_a_person(text)

    found = sum(bool(DATE.search(text)) or is_label(text) for text in texts)
    return found == len(texts) or found > max(len(texts) / 2, 1)


def _is_titled_otherwise(sheet: Sheet, column: int) -> bool:
    texts = (sheet.text(row, column) for row in sheet.top_rows(3))
    return any(map(labels.heads_other_data, texts))


def _loosely(text: str) -> str:
    return key.__wrapped__(text).replace(" ", "")


def _is_titled_names(sheet: Sheet, column: int) -> bool:
    texts = (sheet.text(row, column) for row in sheet.top_rows(4))
    return any(labels.is_name(text) or key(text) in ("id", "编号") for text in texts if len(text) < 40)


def guess_layout(axis: Axis, other: Axis) -> Guess | None:
    frame = Frame(axis.sheet.sample(), axis.column, other.names)
    best: tuple[Layout, Table] | None = None
    for layout in TURNED_LAYOUTS if axis.sheet.turned else LAYOUTS:
        table = layout(frame)
        # A form that nobody has filled in yet names no one.
        if table and table.people and (table.matched or not table.names):
            best = best if best and best[1].matched >= table.matched else (layout, table)
        if best and best[1].matched * 2 > len(other.names.names):
            break
    return Guess(axis, *best, *_likeness_to_ranks(best[1])) if best else None


def _likeness_to_ranks(table: Table) -> tuple[bool, bool]:
    entries = table.entries.readable_rows()
    entries = entries.only(np.isfinite(entries.value))
    if not table.typed_values or not len(entries.row):
        return True, True
    person = table.sheet.codes[entries.row, table.frame.name_column]
    order = np.lexsort((entries.value, person))
    person, value = person[order], entries.value[order]
    starts = np.append(True, person[1:] != person[:-1])
    tied = np.unique(person[1:][~starts[1:] & (value[1:] == value[:-1])])
    at_one = bool(((value[starts] >= 1) & (value[starts] < 2)).mean() >= 0.8)
    return at_one, at_one and len(tied) <= 0.2 * starts.sum()
