"""Charts how satisfied people are with a plan: the heatmap of all pairs, and counts of choices."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.analysis.wishes import BY_CRITERIA, NOT_LISTED, Seat, choice_counts
from crewmatch.charts import choice_colours
from crewmatch.charts.choice_colours import BANDS, NO_BAND
from crewmatch.charts.style import ACCENT, SIDE_COLOURS, Figure, escape_label, figure
from crewmatch.languages import tr
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES, Side

# What the full heatmap can show at once, and still be read and sent to a browser quickly.
MOST_TEAMS, MOST_STEWARDS = 150, 800
_ALWAYS_CHARTED = BANDS[:3]  # as it is worth seeing that nobody got one of these
_LONGEST_AXIS_NAME = 22  # characters, so that the names leave room for the picture
_TEAMS_FOR_THIN_OUTLINE = 20  # from here on rows are so low that a thick one would hide them


def full_heatmap(plan: Plan, teams: Mapping[str, Sequence[Seat]], side: Side | None) -> Figure:
    """Plot every pair of these teams' chiefs and stewards, with the plan outlined and the reserve last.

    Where lists are short only the pairs that someone asked for are coloured, as they are a small share of all.
    """
    depot = plan.depot
    names = [*(seat.steward for seats in teams.values() for seat in seats), *plan.reserve][:MOST_STEWARDS]
    chiefs = np.array([depot.index("chief", chief) for chief in teams], dtype=int)[:, None]
    stewards = np.array([depot.index("steward", name) for name in names], dtype=int)[None, :]
    axes = {"x": [escape_label(name) for name in names], "y": [escape_label(chief) for chief in teams]}
    chart = figure(tr("Stewards, team by team"), tr("Chiefs, least satisfied team first"), 560)
    pair = tr("{steward} with {chief}", steward="%{x}", chief="%{y}")
    if lists_are_mostly_short(depot):
        bands, colours = _asked_for(depot, chiefs, stewards, side)
        choice_colours.add_banded_cells(chart, bands, colours, hovertemplate=f"{pair}<extra></extra>", **axes)
    else:
        shares, bands = _satisfactions(depot, chiefs, stewards, side)
        hover = tr("{label}: {value}", label=pair, value="%{z:.0f}%")
        choice_colours.add_scaled_cells(chart, shares, hovertemplate=f"{hover}<extra></extra>", **axes)
        choice_colours.add_banded_cells(chart, bands, choice_colours.colours_by_label(), hoverinfo="skip", **axes)
    ends = np.cumsum([0, *map(len, teams.values())]) - 0.5
    outline = "".join(f"M{ends[row]},{row - 0.5}H{ends[row + 1]}V{row + 0.5}H{ends[row]}Z" for row in range(len(teams)))
    stroke = 2.5 if len(teams) < _TEAMS_FOR_THIN_OUTLINE else 1
    for colour, width in ("white", 2 * stroke), ("black", stroke):
        chart.add_shape(type="path", path=outline, line={"color": colour, "width": width})
    chart.update_xaxes(tickangle=-60, **_names_axis(names))
    return chart.update_yaxes(autorange="reversed", **_names_axis(list(teams)))


def choices_chart(plan: Plan) -> Figure:
    """Plot how many seats were each side's 1st, 2nd, 3rd choice and so on, as bars."""
    counts = {side: choice_counts(plan, side) for side in SIDES}
    bands = [band for band in counts["chief"] if band in _ALWAYS_CHARTED or any(counts[side][band] for side in SIDES)]
    bars = (
        go.Bar(
            x=[choice_colours.band_label(band) for band in bands],
            y=[counts[side][band] for band in bands],
            name=tr("Chief's choice") if side == "chief" else tr("Steward's choice"),
            marker_color=SIDE_COLOURS[side],
            texttemplate="%{y}",
            textposition="outside",
            cliponaxis=False,
        )
        for side in SIDES[::-1]
    )
    return figure(tr("Choice"), tr("Seats"), 300, *bars).update_xaxes(type="category")


def _bands(depot: Depot, chiefs: Ints, stewards: Ints, side: Side) -> Ints:
    """Return which band of choice each pair is for one side: chiefs by stewards."""
    pairs = (chiefs, stewards) if side == "chief" else (stewards, chiefs)
    return choice_colours.bands_of(depot.table(side), *pairs)


def _asked_for(depot: Depot, chiefs: Ints, stewards: Ints, side: Side | None) -> tuple[Ints, Mapping[str, str]]:
    """Return the band of each pair that is on a list, and the bands' colours. For both sides, they say who asked."""
    bands = {each: _bands(depot, chiefs, stewards, each) for each in SIDES}
    is_named = {each: bands[each] < BANDS.index(BY_CRITERIA) for each in SIDES}
    if side:
        return np.where(is_named[side], bands[side], NO_BAND), choice_colours.colours_by_label()
    cases = [is_named["steward"] & is_named["chief"], is_named["chief"], is_named["steward"]]
    return np.select(cases, [2, 1, 0], NO_BAND), {
        tr("Only the steward asked"): SIDE_COLOURS["steward"],
        tr("Only the chief asked"): SIDE_COLOURS["chief"],
        tr("Both asked"): ACCENT,
    }


def _satisfactions(depot: Depot, chiefs: Ints, stewards: Ints, side: Side | None) -> tuple[Floats, Ints]:
    """Return each pair's satisfaction for one side or on average, and the bands of pairs that nobody ranks."""
    pairs = {"chief": (chiefs, stewards), "steward": (stewards, chiefs)}
    sides = (side,) if side else SIDES
    shares = np.array([depot.table(each).satisfaction(*pairs[each]) for each in sides])
    bands = np.array([_bands(depot, chiefs, stewards, each) for each in sides])
    rankers = (bands != BANDS.index(choice_colours.NAMED_NOBODY)).sum(axis=0)
    is_ranked = bands.min(axis=0) < BANDS.index(NOT_LISTED)
    mean = shares.sum(axis=0) / np.maximum(rankers, 1)
    return np.where(is_ranked, mean, np.nan), np.where(is_ranked, NO_BAND, bands.min(axis=0))


def _names_axis(names: list[str]) -> dict[str, Any]:
    """Return the arguments for an axis of names, with long ones cut short.

    They are categories, or ids such as 007 would turn the axis numeric.
    """
    aliases = {
        escape_label(name): escape_label(name, _LONGEST_AXIS_NAME) for name in names if len(name) > _LONGEST_AXIS_NAME
    }
    return {"type": "category", "labelalias": aliases, "showgrid": False}
