"""Charts how satisfied people are with a plan: heatmaps of seats and of all pairs, and counts of choices."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from crewmatch.analysis.figures import percent
from crewmatch.analysis.wishes import Seat, choice_counts
from crewmatch.charts.style import NO_ANSWER, NOT_LISTED, SATISFACTION, SIDE_COLOURS, Figure, escape_label, figure
from crewmatch.model.arrays import Floats, Mask
from crewmatch.model.plan import Plan
from crewmatch.model.preferences import Preferences
from crewmatch.model.rules import SIDES, Side

Teams = Mapping[str, Sequence[Seat]]

# What the full heatmap can show at once, and still be read and sent to a browser quickly.
MOST_TEAMS, MOST_STEWARDS = 150, 800
_MOST_LABELLED_SEATS = 6
_TEAMS_THAT_FIT_WITH_NAMES, _SEATS_THAT_FIT_A_TABLET = 8, 3
# Fifty columns are still wide enough to point at on a tablet.
_TEAMS_IN_A_BAND, _MOST_BANDS, _MOST_SEATS_IN_OVERVIEW = 50, 8, 100
# Among many people a first and a fifth choice have nearly one colour. One digit fits in a cell.
_LAST_PLACE_SHOWN = 9
_LONGEST_AXIS_NAME = 22
_TEAMS_FOR_THIN_OUTLINE = 50  # from here on rows are so low that a thick one would hide them
_BARE = {"showgrid": False, "zeroline": False}


def overview_heatmap(teams: Teams, side: Side | None, names: bool = True) -> Figure:
    """Plot every seat's satisfaction on one screen: a column for each team, wrapped like lines of text.

    A depot small enough gets the view with names.
    """
    depth = min(max(map(len, teams.values()), default=1), _MOST_SEATS_IN_OVERVIEW)
    if names and len(teams) <= _TEAMS_THAT_FIT_WITH_NAMES and depth <= _SEATS_THAT_FIT_A_TABLET:
        return teams_heatmap(teams, side)
    bands = min(-(-len(teams) // _TEAMS_IN_A_BAND), _MOST_BANDS) or 1
    across = -(-len(teams) // bands) or 1
    seats = {
        (at // across * (depth + 1) + place, at % across): seat
        for at, team in enumerate(teams.values())
        for place, seat in enumerate(team[:depth])
    }
    shape = bands * (depth + 1) - 1, across
    height = 90 + min(shape[0] * (64 if len(teams) <= _TEAMS_IN_A_BAND else 32), 380)
    chart = _seats_heatmap(seats, shape, side, names, letters=0)
    chart.update_layout(height=max(height, 290), margin_t=40)
    chart.update_xaxes(title="Teams, from the least satisfied to the most", range=[-0.5, across - 0.5], **_BARE)
    chart.update_xaxes(showticklabels=False)
    starts = range(0, len(teams), across)
    spans = [f"Teams<br>{start + 1:,}–{min(start + across, len(teams)):,}" for start in starts]
    middles = [band * (depth + 1) + (depth - 1) / 2 for band in range(len(spans))]
    ticks = {"tickvals": middles, "ticktext": spans} if bands > 1 else {"title": "Seats", "showticklabels": False}
    return chart.update_yaxes(range=[shape[0] - 0.5, -0.5], **ticks, **_BARE)


def teams_heatmap(teams: Teams, side: Side | None) -> Figure:
    """Plot satisfaction with a row for each team and a named cell for each seat. With no `side`, the mean of both."""
    width = max(map(len, teams.values()), default=1)
    seats = {(row, column): seat for row, team in enumerate(teams.values()) for column, seat in enumerate(team)}
    is_labelled = width <= _MOST_LABELLED_SEATS
    letters = 60 // width + 4 if is_labelled else 0
    chart = _seats_heatmap(seats, (len(teams), width), side, names=True, letters=letters)
    chart.update_traces(
        {"x": list(range(1, width + 1)), "y": [escape_label(chief) for chief in teams]}, {"type": "heatmap"}
    )
    chart.update_layout(height=max(240, 120 + len(teams) * (42 if is_labelled else 24)))
    chart.update_xaxes(title="Seat", side="top", dtick=1 + width // 30, range=[0.5, width + 0.5], **_BARE)
    return chart.update_yaxes(
        title="Chief (least satisfied team first)", autorange="reversed", **_names_axis(list(teams))
    )


def _seats_heatmap(
    seats: Mapping[tuple[int, int], Seat], shape: tuple[int, int], side: Side | None, names: bool, letters: int
) -> Figure:
    """Plot seats given by row and column. With `letters`, each cell shows that much of the steward's name."""
    shares, left_out = np.full(shape, np.nan), np.zeros(shape, dtype=bool)
    texts, hovers = np.full(shape, "", dtype=object), np.full(shape, "", dtype=object)
    for cell, seat in seats.items():
        shares[cell], left_out[cell] = seat.satisfaction(side), seat.is_left_out(side)
        said = hovers[cell] = seat.wish(side).brief if side else _label_for_both_sides(seat)
        if letters:
            texts[cell] = f"{escape_label(seat.steward, letters)}<br>{said}"
        elif side and shape[1] <= _TEAMS_IN_A_BAND and 0 < (place := seat.wish(side).place or 0) <= _LAST_PLACE_SHOWN:
            texts[cell] = str(place)
        if names:
            hovers[cell] = (
                f"{escape_label(seat.steward)} with {escape_label(seat.chief)}<br>"
                f"For the steward: {escape_label(seat.of_steward.choice)}<br>"
                f"For the chief: {escape_label(seat.of_chief.choice)}"
            )
    gap = 3 if shape[1] <= _TEAMS_IN_A_BAND else 1
    cells = {"hovertext": hovers.tolist(), "hoverinfo": "text", "xgap": gap, "ygap": gap}
    labels = {
        "text": texts.tolist(),
        "texttemplate": "%{text}",
        "textfont": {"size": 12 if letters else 10, "color": "#10161C"},
    }
    heatmap = go.Heatmap(z=np.where(left_out, np.nan, shares * 100), **cells, **labels, **_colour_scale())
    chart = figure("", "", 240, heatmap)
    _add_off_scale_cells(chart, left_out, np.isnan(shares) & (hovers != ""), side, cells)
    return chart


def _label_for_both_sides(seat: Seat) -> str:
    """Label a seat for the view of both sides.

    The mean alone would make one person's wish look like half a wish for each.
    """
    if seat.is_left_out(None):
        return "neither asked"
    if seat.of_chief.by_criteria or seat.of_steward.by_criteria:
        return f"{percent(seat.satisfaction(None))} by criteria"
    if seat.of_chief.is_left_out or seat.of_steward.is_left_out:
        return f"only the {'steward' if seat.of_chief.is_left_out else 'chief'} asked"
    return percent(seat.satisfaction(None))


def _add_off_scale_cells(chart: Figure, left_out: Mask, silent: Mask, side: Side | None, style: dict[str, Any]) -> None:
    """Add flat colours and a legend for cells with no place on the scale: not listed, or no answer."""
    (heatmap,) = chart.data
    kinds = (
        ("Not on their list" if side else "On neither's list", NOT_LISTED, left_out),
        ("Named nobody", NO_ANSWER, silent),
    )
    for name, colour, cells in kinds:
        if cells.any():
            flat = {"colorscale": [[0, colour], [1, colour]], "showscale": False, "hoverongaps": False}
            z = np.where(cells, 1, np.nan).astype(np.float32)
            chart.add_heatmap(z=z, x=heatmap.x, y=heatmap.y, name=name, **flat, **style)
            marker = {"color": colour, "symbol": "square", "size": 14}
            chart.add_scatter(x=[None], y=[None], mode="markers", name=name, marker=marker, showlegend=True)
    chart.data = (*chart.data[1:], chart.data[0])
    chart.update_layout(legend={"yref": "container", "y": 1, "yanchor": "top", "itemclick": False})


def full_heatmap(plan: Plan, teams: Teams, side: Side | None) -> Figure:
    """Plot the satisfaction of every pair of these teams' chiefs and stewards, with the plan outlined.

    The reserve follows the teams' stewards.
    """
    depot = plan.depot
    names = [*(seat.steward for seats in teams.values() for seat in seats), *plan.reserve][:MOST_STEWARDS]
    chiefs = [depot.index("chief", chief) for chief in teams]
    stewards = [depot.index("steward", name) for name in names]
    of_chiefs, of_stewards = (
        _satisfaction_grid(depot.by_chiefs, chiefs, stewards),
        _satisfaction_grid(depot.by_stewards, stewards, chiefs).T,
    )
    both = (np.fmin(of_chiefs, of_stewards) + np.fmax(of_chiefs, of_stewards)) / 2
    shares = both if side is None else of_chiefs if side == "chief" else of_stewards
    listed = {
        "chief": depot.by_chiefs.order[np.ix_(chiefs, stewards)] > 0,
        "steward": depot.by_stewards.order[np.ix_(stewards, chiefs)].T > 0,
    }
    left_out = ~np.isnan(shares) & ~(listed[side] if side else listed["chief"] | listed["steward"])
    heatmap = go.Heatmap(
        z=np.where(left_out, np.nan, shares * 100).round().astype(np.float32),
        x=[escape_label(name) for name in names],
        y=[escape_label(chief) for chief in teams],
        hovertemplate="%{x} with %{y}: %{z}%<extra></extra>",
        **_colour_scale(),
    )
    chart = figure("Stewards, team by team", "Chiefs", min(780, 260 + 24 * len(teams)), heatmap)
    _add_off_scale_cells(chart, left_out, np.isnan(shares), side, {"hoverinfo": "skip"})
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
    bands = [band for at, band in enumerate(counts["chief"]) if at < 3 or any(counts[side][band] for side in SIDES)]
    bars = (
        go.Bar(
            x=bands,
            y=[counts[side][band] for band in bands],
            name=f"{side.capitalize()}'s choice",
            marker_color=SIDE_COLOURS[side],
            texttemplate="%{y}",
            textposition="outside",
            cliponaxis=False,
        )
        for side in SIDES[::-1]
    )
    return figure("Choice", "Seats", 360, *bars).update_xaxes(type="category")


def _satisfaction_grid(table: Preferences, rows: list[int], columns: list[int]) -> Floats:
    """Return each row person's satisfaction with each column person, or NaN for one with no ranking."""
    return np.where(
        table.has_ranking[rows, None],
        table.satisfaction(*np.ix_(np.array(rows, dtype=int), np.array(columns, dtype=int))),
        np.nan,
    )


def _colour_scale() -> dict[str, Any]:
    """Return the heatmap arguments for the satisfaction colours and their bar."""
    bar = {"title": {"text": "Satisfaction", "side": "right"}, "ticksuffix": "%", "thickness": 12}
    size = {"lenmode": "pixels", "len": 190, "y": 1, "yanchor": "top"}
    return {"colorscale": SATISFACTION, "zmin": 0, "zmax": 100, "colorbar": bar | size, "hoverongaps": False}


def _names_axis(names: list[str]) -> dict[str, Any]:
    """Return the arguments for an axis of names, with long ones cut short.

    They are categories, or ids such as 007 would turn the axis numeric.
    """
    aliases = {
        escape_label(name): escape_label(name, _LONGEST_AXIS_NAME) for name in names if len(name) > _LONGEST_AXIS_NAME
    }
    return {"type": "category", "labelalias": aliases, "showgrid": False}
