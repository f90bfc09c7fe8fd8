"""Who is how satisfied."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from crewmatch.analysis.figures import percent
from crewmatch.analysis.wishes import Seat, choice_counts
from crewmatch.charts.style import NO_ANSWER, NOT_LISTED, SATISFACTION, SIDE_COLOURS, Figure, figure, literal
from crewmatch.model.arrays import Floats, Mask
from crewmatch.model.plan import Plan
from crewmatch.model.preferences import Preferences
from crewmatch.model.rules import SIDES, Side

Teams = Mapping[str, Sequence[Seat]]

# What the full heatmap can show at once, and still be read and sent to a browser quickly.
MOST_TEAMS, MOST_STEWARDS = 150, 800
_MOST_LABELLED_SEATS = 6


def teams_heatmap(teams: Teams, side: Side | None) -> Figure:
    """A row for each team and a cell for each seat. `side` None shows the mean of both."""
    width = max(map(len, teams.values()), default=1)
    shares = np.full((len(teams), width), np.nan)
    left_out = np.zeros(shares.shape, dtype=bool)
    texts, hovers = np.full(shares.shape, "", dtype=object), np.full(shares.shape, "", dtype=object)
    for row, seats in enumerate(teams.values()):
        for column, seat in enumerate(seats):
            shares[row, column], left_out[row, column] = seat.satisfaction(side), seat.is_left_out(side)
            said = seat.wish(side).choice if side else _for_both(seat)
            texts[row, column] = f"{literal(seat.steward, 60 // width + 4)}<br>{said}"
            hovers[row, column] = (
                f"{literal(seat.steward)} with {literal(seat.chief)}<br>"
                f"For the steward: {seat.of_steward.choice}<br>For the chief: {seat.of_chief.choice}"
            )
    labelled = width <= _MOST_LABELLED_SEATS
    heatmap = go.Heatmap(
        z=np.where(left_out, np.nan, shares * 100),
        x=list(range(1, width + 1)),
        y=[literal(chief) for chief in teams],
        text=texts.tolist(),
        texttemplate="%{text}" if labelled else "",
        textfont={"size": 12, "color": "#10161C"},
        hovertext=hovers.tolist(),
        hoverinfo="text",
        xgap=3,
        ygap=3,
        **_scale(),
    )
    height = max(240, 100 + len(teams) * (42 if labelled else 24))
    chart = figure("Seat", "Chief (least satisfied team first)", height, heatmap)
    hover = {"hovertext": hovers.tolist(), "hoverinfo": "text", "xgap": 3, "ygap": 3}
    _paint_apart(chart, left_out, np.isnan(shares) & (texts != ""), side, hover)
    chart.update_xaxes(side="top", dtick=1 + width // 30, range=[0.5, width + 0.5], showgrid=False, zeroline=False)
    return chart.update_yaxes(autorange="reversed", **_names_axis(list(teams)))


def _for_both(seat: Seat) -> str:
    """The mean would make one person's wish look like half a wish for each."""
    if seat.is_left_out(None):
        return "neither asked"
    if seat.of_chief.is_left_out or seat.of_steward.is_left_out:
        return f"only the {'steward' if seat.of_chief.is_left_out else 'chief'} asked"
    return percent(seat.satisfaction(None))


def _paint_apart(chart: Figure, left_out: Mask, silent: Mask, side: Side | None, style: dict[str, Any]) -> None:
    """Cells that are not on the scale get flat colours behind the heatmap, and a legend."""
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
    """These teams' chiefs by their stewards and the reserve, with the plan outlined on the diagonal."""
    depot = plan.depot
    names = [*(seat.steward for seats in teams.values() for seat in seats), *plan.reserve][:MOST_STEWARDS]
    chiefs = [depot.index("chief", chief) for chief in teams]
    stewards = [depot.index("steward", name) for name in names]
    of_chiefs, of_stewards = (
        _shares(depot.by_chiefs, chiefs, stewards),
        _shares(depot.by_stewards, stewards, chiefs).T,
    )
    both = (np.fmin(of_chiefs, of_stewards) + np.fmax(of_chiefs, of_stewards)) / 2
    shares = both if side is None else of_chiefs if side == "chief" else of_stewards
    listed = {
        "chief": depot.by_chiefs.said[np.ix_(chiefs, stewards)] > 0,
        "steward": depot.by_stewards.said[np.ix_(stewards, chiefs)].T > 0,
    }
    left_out = ~np.isnan(shares) & ~(listed[side] if side else listed["chief"] | listed["steward"])
    heatmap = go.Heatmap(
        z=np.where(left_out, np.nan, shares * 100).round().astype(np.float32),
        x=[literal(name) for name in names],
        y=[literal(chief) for chief in teams],
        hovertemplate="%{x} with %{y}: %{z}%<extra></extra>",
        **_scale(),
    )
    chart = figure("Stewards, team by team", "Chiefs", min(780, 260 + 24 * len(teams)), heatmap)
    _paint_apart(chart, left_out, np.isnan(shares), side, {"hoverinfo": "skip"})
    ends = np.cumsum([0, *map(len, teams.values())]) - 0.5
    outline = "".join(f"M{ends[row]},{row - 0.5}H{ends[row + 1]}V{row + 0.5}H{ends[row]}Z" for row in range(len(teams)))
    for colour, width in ("white", 5 if len(teams) < 50 else 2), ("black", 2.5 if len(teams) < 50 else 1):
        chart.add_shape(type="path", path=outline, line={"color": colour, "width": width})
    chart.update_xaxes(tickangle=-60, **_names_axis(names))
    return chart.update_yaxes(autorange="reversed", **_names_axis(list(teams)))


def choices_chart(plan: Plan) -> Figure:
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


def _shares(table: Preferences, rows: list[int], columns: list[int]) -> Floats:
    return np.where(
        table.answered[rows, None],
        table.satisfaction(*np.ix_(np.array(rows, dtype=int), np.array(columns, dtype=int))),
        np.nan,
    )


def _scale() -> dict[str, Any]:
    bar = {"title": {"text": "Satisfaction", "side": "right"}, "ticksuffix": "%", "thickness": 12}
    size = {"lenmode": "pixels", "len": 190, "y": 1, "yanchor": "top"}
    return {"colorscale": SATISFACTION, "zmin": 0, "zmax": 100, "colorbar": bar | size, "hoverongaps": False}


def _names_axis(names: list[str]) -> dict[str, Any]:
    """As categories, or ids such as 007 would turn the axis numeric."""
    aliases = {literal(name): literal(name, 22) for name in names if len(name) > 22}
    return {"type": "category", "labelalias": aliases, "showgrid": False}
