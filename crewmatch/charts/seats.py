"""Draws the whole depot as one heatmap: a row for each team and a cell for each seat, set in columns."""

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from crewmatch.analysis import wishes
from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.charts import choice_colours
from crewmatch.charts.choice_colours import BANDS, NO_BAND
from crewmatch.charts.style import Figure, escape_label, figure
from crewmatch.languages import tr
from crewmatch.model.arrays import Mask
from crewmatch.model.names import display_width
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES, Side

# In pixels. Plotly cannot say how much room it has, so the labels are cut for a laptop's page.
_PAGE_WIDTH, _HEIGHT = 940, 540
_SCALE_BAR_WIDTH, _PADDING = 80, 6
_LETTER_WIDTH = 0.47  # on average, as a share of the font size
_BOLD_WIDTH = 1.15  # times that, with a little room to the cells before
_MOST_LETTERS_OF_A_CHIEF, _NARROWEST_CHIEF_LABEL = 22, 55
_CHIEF_LABEL_SHARE = 0.58  # of a column at most, so that the cells are still the picture
_SHARE_OF_NAMES_THAT_MUST_FIT = 0.75  # or else the cells have only numbers, as stumps of names are noise
_NARROWEST_CELL_WITH_A_NUMBER, _LETTERS_FOR_A_NUMBER = 14, 3
_MOST_LABELLED_ROWS = 28  # in a column. Any more are lower than a line of text
# Rows for each column across: a small depot gets wide cells with names, and a huge one nearly square cells.
_SHAPE_WITH_NAMES, _SHAPE_WITHOUT = 12, 2.5
_MOST_SEATS_IN_A_ROW = 12  # a larger team goes on in the next row
# No real depot comes near these, which keep the chart small enough to send.
_MOST_IN_A_TEAM, _MOST_IN_RESERVE = 100, 1_000


class _Cell(NamedTuple):
    """One seat as one side sees it, or one steward in reserve."""

    band: int  # a position in BANDS, or NO_BAND if it is coloured by its satisfaction
    satisfaction: float  # NaN if it is coloured by its band
    place: int | None
    name: str  # the steward's, or "" where it is not shown
    hover: str


_BLANK = _Cell(NO_BAND, np.nan, None, "", "")


class _Row(NamedTuple):
    """One line of cells, with its chief's name."""

    label: str
    cells: list[_Cell]


@dataclass(frozen=True)
class _Layout:
    """How the rows are set in columns, and how wide the parts of a column are in pixels."""

    columns: int
    rows: int  # in each column
    cells: int  # in each row
    label_width: float
    cell_width: float
    font_size: int

    def letters_in(self, width: float) -> int:
        """Return about how many letters fit in so many pixels."""
        return int((width - _PADDING) / (_LETTER_WIDTH * self.font_size))

    @property
    def edges(self) -> list[float]:
        """Where each label and cell starts from left to right, and where the last ends."""
        return list(accumulate([self.label_width, *[self.cell_width] * self.cells] * self.columns, initial=0))


def seats_heatmap(plan: Plan, side: Side | None, names: bool = True, width: int = _PAGE_WIDTH) -> Figure:
    """Plot every seat, least satisfied team first and the reserve last. With no `side`, a row has a half for each.

    Cells are coloured by choice where lists are short, and otherwise by satisfaction. Names are written as far as
    they fit in `width` pixels. Without `names`, the chart holds none at all.
    """
    by_choice = lists_are_mostly_short(plan.depot)
    rows = _rows(plan, side, names, by_choice)
    layout = _layout(rows, width - (0 if by_choice else _SCALE_BAR_WIDTH))
    shape = layout.rows, layout.columns * (layout.cells + 1)
    bands, shares = np.full(shape, NO_BAND), np.full(shape, np.nan)
    texts, hovers = np.full(shape, "", dtype=object), np.full(shape, "", dtype=object)
    has_room_for_names = _has_room_for_names(rows, layout)
    for number, row in enumerate(rows):
        column, line = divmod(number, layout.rows)
        for across, cell in enumerate(row.cells, start=column * (layout.cells + 1) + 1):
            at = line, across
            bands[at], shares[at], hovers[at] = cell.band, cell.satisfaction, cell.hover
            texts[at] = _text(cell, layout, has_room_for_names)

    def cells(is_drawn: Mask) -> dict[str, Any]:
        gap = 2 if layout.rows <= _MOST_LABELLED_ROWS else 1
        return {
            "x": layout.edges,
            "y": list(range(layout.rows + 1)),
            "text": np.where(is_drawn, texts, "").tolist(),
            "texttemplate": "%{text}",
            "textfont": {"size": layout.font_size},
            "hovertext": np.where(is_drawn, hovers, "").tolist(),
            "hoverinfo": "text",
            "xgap": gap,
            "ygap": gap,
        }

    title = tr("A row for each team, from the least satisfied to the most")
    chart = figure(title, "", min(_HEIGHT, 130 + 50 * layout.rows))
    choice_colours.add_banded_cells(chart, bands, choice_colours.colours_by_label(), **cells(bands != NO_BAND))
    choice_colours.add_scaled_cells(chart, shares, **cells(~np.isnan(shares)))
    _add_row_labels(chart, rows, layout)
    bare = {"showgrid": False, "zeroline": False, "showticklabels": False, "ticks": ""}
    chart.update_xaxes(range=[0, layout.edges[-1]], title_standoff=6, **bare)
    return chart.update_yaxes(range=[layout.rows, 0], automargin=False, **bare)


def _rows(plan: Plan, side: Side | None, names: bool, by_choice: bool) -> list[_Row]:
    """Return the rows of the teams and then of the reserve. Those with many stewards take several rows."""
    teams = wishes.worst_first(plan, side)
    across = min(max(map(len, teams.values()), default=_MOST_SEATS_IN_A_ROW), _MOST_SEATS_IN_A_ROW)

    def cells(seats: list[wishes.Seat]) -> list[_Cell]:
        if side:
            return [_seat_cell(seat, side, names, by_choice) for seat in seats]
        stewards, chiefs = ([_seat_cell(seat, each, names, by_choice) for seat in seats] for each in SIDES[::-1])
        return [*stewards, *[_BLANK] * (across - len(seats) + 1), *chiefs]

    rows = [
        _Row(chief if names and not start else "", cells(seats[start : start + across]))
        for chief, seats in teams.items()
        for start in range(0, min(len(seats), _MOST_IN_A_TEAM), across)
    ]
    reserve = [_reserve_cell(plan, name, names) for name in plan.reserve[:_MOST_IN_RESERVE]]
    starts = range(0, len(reserve), across)
    return rows + [_Row("" if start else tr("Reserve"), reserve[start : start + across]) for start in starts]


def _seat_cell(seat: wishes.Seat, side: Side, names: bool, by_choice: bool) -> _Cell:
    """Return the cell that shows which choice a seat is for one side."""
    wish = seat.wish(side)
    hover = wish.brief
    if names:
        lines = (
            tr("{steward} with {chief}", steward=escape_label(seat.steward), chief=escape_label(seat.chief)),
            tr("For the steward: {choice}", choice=escape_label(seat.of_steward.choice)),
            tr("For the chief: {choice}", choice=escape_label(seat.of_chief.choice)),
        )
        hover = "<br>".join(lines)
    name = seat.steward if names else ""
    if not by_choice and wish.satisfaction is not None and not wish.is_left_out:
        return _Cell(NO_BAND, wish.satisfaction, wish.place, name, hover)
    return _Cell(BANDS.index(_band_of(wish)), np.nan, wish.place, name, hover)


def _band_of(wish: wishes.Wish) -> str:
    """Return the band that a choice falls in."""
    if wish.place:
        return next(band for band, last in wishes.BANDS.items() if wish.place <= last)
    if wish.satisfaction is None:
        return choice_colours.NAMED_NOBODY
    return wishes.BY_CRITERIA if wish.by_criteria else wishes.NOT_LISTED


def _reserve_cell(plan: Plan, steward: str, names: bool) -> _Cell:
    """Return the cell of a steward in reserve. One who named nobody has lost no wish, and is coloured to say so."""
    has_answered = plan.depot.by_stewards.answered[plan.depot.index("steward", steward)]
    band = choice_colours.IN_RESERVE if has_answered else choice_colours.NAMED_NOBODY
    hover = tr("{steward} is in reserve", steward=escape_label(steward)) if names else tr("In reserve")
    return _Cell(BANDS.index(band), np.nan, None, steward if names else "", hover)


def _layout(rows: list[_Row], width: int) -> _Layout:
    """Choose how many columns the rows are set in, so that they fill one screen."""
    count, cells = max(len(rows), 1), max((len(row.cells) for row in rows), default=1)
    to_be_read = min(count / _MOST_LABELLED_ROWS, math.sqrt(count / _SHAPE_WITHOUT))
    columns = math.ceil(max(math.sqrt(count / _SHAPE_WITH_NAMES), to_be_read))
    column_width, height = width / columns, math.ceil(count / columns)
    font_size = {1: 14, 2: 11}.get(columns, 10)
    letters = min(max((display_width(row.label) for row in rows), default=0), _MOST_LETTERS_OF_A_CHIEF)
    needed = max(((letters + 1) * _LETTER_WIDTH * font_size + _PADDING) * _BOLD_WIDTH, _NARROWEST_CHIEF_LABEL)
    label_width = min(needed, _CHIEF_LABEL_SHARE * column_width)
    if label_width < _NARROWEST_CHIEF_LABEL or height > _MOST_LABELLED_ROWS:
        label_width = _PADDING
    return _Layout(columns, height, cells, label_width, (column_width - label_width) / cells, font_size)


def _has_room_for_names(rows: list[_Row], layout: _Layout) -> bool:
    """Whether most stewards' names fit whole in a cell."""
    letters = layout.letters_in(layout.cell_width) - _LETTERS_FOR_A_NUMBER
    fits = [display_width(cell.name) <= letters for row in rows for cell in row.cells if cell.name]
    return sum(fits) >= _SHARE_OF_NAMES_THAT_MUST_FIT * len(fits)


def _text(cell: _Cell, layout: _Layout, with_name: bool) -> str:
    """Return what is written in a cell: which choice it was, after the steward's name if that is wanted."""
    if layout.cell_width < _NARROWEST_CELL_WITH_A_NUMBER or layout.rows > _MOST_LABELLED_ROWS:
        return ""
    place = str(cell.place or "")
    name = _shortened(cell.name, layout.letters_in(layout.cell_width) - _LETTERS_FOR_A_NUMBER) if with_name else ""
    text = f"{name} <b>{place}</b>" if name and place else name or place
    return text and f'<span style="color:{choice_colours.ink_on(cell.band, cell.satisfaction)}">{text}</span>'


def _shortened(name: str, letters: int) -> str:
    """Escape a name, cut to about the width of so many letters."""
    widths = accumulate(map(display_width, name))
    return escape_label(name, max(sum(width <= letters for width in widths), 2))


def _add_row_labels(chart: Figure, rows: list[_Row], layout: _Layout) -> None:
    """Write each chief's name to the left of their team, if there is room."""
    if layout.label_width < _NARROWEST_CHIEF_LABEL:
        return
    places = [divmod(number, layout.rows) for number in range(len(rows))]
    first_cells = layout.edges[1 :: layout.cells + 1]
    chart.add_scatter(
        x=[first_cells[column] - _PADDING / 2 for column, _ in places],
        y=[line + 0.5 for _, line in places],
        text=[_shortened(row.label, layout.letters_in(layout.label_width / _BOLD_WIDTH)) for row in rows],
        mode="text",
        textposition="middle left",
        textfont={"size": layout.font_size, "weight": 600},
        hoverinfo="skip",
        showlegend=False,
        cliponaxis=False,
    )
