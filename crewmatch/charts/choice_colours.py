"""The colours of 1st, 2nd, 3rd choices and so on, which the heatmaps and the bars share, and how cells take them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import plotly.colors

from crewmatch.analysis import wishes
from crewmatch.charts.style import NO_ANSWER, NOT_LISTED, SATISFACTION, Figure
from crewmatch.languages import tr, tr_lazy
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.preferences import Preferences

IN_RESERVE, NAMED_NOBODY = "In reserve", "Named nobody"
# From dark to light as the choice falls, and then those who have no place on a list.
COLOURS = {
    **dict(
        zip(wishes.BANDS, ("#075E54", "#0E8071", "#35A894", "#74C7B6", "#A5DACE", "#D3EBE5", "#EBAFCF"), strict=True)
    ),
    wishes.BY_CRITERIA: "#A9BFE8",
    wishes.NOT_LISTED: NOT_LISTED,
    IN_RESERVE: "#B58BC4",
    NAMED_NOBODY: NO_ANSWER,
}
BANDS = tuple(COLOURS)
_LABELS = (
    tr_lazy("1st choice"),
    tr_lazy("2nd"),
    tr_lazy("3rd"),
    tr_lazy("4th–5th"),
    tr_lazy("6th–10th"),
    tr_lazy("11th–20th"),
    tr_lazy("Lower"),
    tr_lazy("By criteria"),
    tr_lazy("Not on their list"),
    tr_lazy("In reserve"),
    tr_lazy("Named nobody"),
)
_LABEL_OF_BAND = dict(zip(BANDS, _LABELS, strict=True))
NO_BAND = -1  # for a cell that is empty, or takes its colour from the scale of satisfaction
_DARK_BANDS, _DARK_FROM = 2, 0.96  # the first bands and the top of the scale need white text
_SCALE_STEP = 10  # the scale starts at a round percentage


def band_label(band: str) -> str:
    """Return a band's label for a key, where only the first says "choice"."""
    return str(_LABEL_OF_BAND[band])


def colours_by_label() -> dict[str, str]:
    """Return each band's colour under its label, in the order of `BANDS`."""
    return {band_label(band): colour for band, colour in COLOURS.items()}


def bands_of(table: Preferences, people: Ints, partners: Ints) -> Ints:
    """Return the position in `BANDS` of the choice that each partner is for each person. The indices broadcast."""
    places = table.places[people, partners]
    bands: Ints = np.select(
        [places > 0, table.order[people, partners] > 0, table.has_ranking[people]],
        [
            np.searchsorted(list(wishes.BANDS.values()), places),
            BANDS.index(wishes.BY_CRITERIA),
            BANDS.index(wishes.NOT_LISTED),
        ],
        BANDS.index(NAMED_NOBODY),
    )
    return bands


def add_banded_cells(chart: Figure, bands: Ints, colours: Mapping[str, str], **cells: Any) -> None:
    """Add a heatmap whose cells hold a position in `colours`, or `NO_BAND`, and a key of the labels that it uses."""
    used = np.unique(bands[bands != NO_BAND]).tolist()
    if not used:
        return
    steps = [[(at + end) / len(colours), colour] for at, colour in enumerate(colours.values()) for end in (0, 1)]
    z = np.where(bands == NO_BAND, np.nan, bands).astype(np.float32)
    limits = {"zmin": -0.5, "zmax": len(colours) - 0.5}
    chart.add_heatmap(z=z, colorscale=steps, showscale=False, hoverongaps=False, **limits, **cells)
    for at, (label, colour) in enumerate(colours.items()):
        if at in used:
            marker = {"color": colour, "symbol": "square", "size": 14}
            chart.add_scatter(x=[None], y=[None], mode="markers", name=label, marker=marker, showlegend=True)
    chart.update_layout(
        legend={"yref": "container", "y": 1, "yanchor": "top", "itemclick": False, "itemdoubleclick": False}
    )


def ink_on(band: int, satisfaction: float = 0) -> str:
    """Return the colour for text on a cell of this band, or with `NO_BAND` of this satisfaction."""
    is_dark = satisfaction >= _DARK_FROM if band == NO_BAND else band < _DARK_BANDS
    return "white" if is_dark else "#10161C"


def _colour_at(satisfaction: float) -> str:
    """Return the colour of a satisfaction from 0 to 1."""
    return str(plotly.colors.sample_colorscale([list(stop) for stop in SATISFACTION], satisfaction)[0])


def add_scaled_cells(chart: Figure, shares: Floats, **cells: Any) -> None:
    """Add a heatmap of satisfaction, with NaN for no cell. Its bar shows only the part of the scale that is used."""
    if np.isnan(shares).all():
        return
    lowest = min(int(100 * np.nanmin(shares)) // _SCALE_STEP * _SCALE_STEP, 100 - _SCALE_STEP)
    start = lowest / 100
    stops = [[0, _colour_at(start)]]
    stops += [[(at - start) / (1 - start), colour] for at, colour in SATISFACTION if at > start]
    bar = {"title": {"text": tr("Satisfaction"), "side": "right"}, "ticksuffix": "%", "thickness": 12}
    z = (100 * shares).round(1).astype(np.float32)
    chart.add_heatmap(z=z, colorscale=stops, zmin=lowest, zmax=100, colorbar=bar, hoverongaps=False, **cells)
