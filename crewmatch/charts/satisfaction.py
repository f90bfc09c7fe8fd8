"""Who is how satisfied."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from crewmatch.analysis.summary import percent
from crewmatch.analysis.wishes import Seat, choice_counts
from crewmatch.charts.style import SATISFACTION, SIDE_COLOURS, Figure, figure, literal
from crewmatch.model.arrays import Floats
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
    texts, hovers = np.full(shares.shape, "", dtype=object), np.full(shares.shape, "", dtype=object)
    for row, seats in enumerate(teams.values()):
        for column, seat in enumerate(seats):
            shares[row, column] = seat.satisfaction(side)
            said = seat.wish(side).choice if side else percent(seat.satisfaction(None))
            texts[row, column] = f"{literal(seat.steward, 60 // width + 4)}<br>{said}"
            hovers[row, column] = (
                f"{literal(seat.steward)} with {literal(seat.chief)}<br>"
                f"For the steward: {seat.of_steward.choice}<br>For the chief: {seat.of_chief.choice}"
            )
    labelled = width <= _MOST_LABELLED_SEATS
    heatmap = go.Heatmap(
        z=shares * 100,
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
    silent = np.where(np.isnan(shares) & (texts != ""), 1, np.nan)
    if not np.isnan(silent).all():
        # Someone who ranked nobody has no figure, and gets a grey seat behind their name.
        grey = {"colorscale": [[0, "#C4C9CF"], [1, "#C4C9CF"]], "showscale": False, "hoverinfo": "skip"}
        chart.add_heatmap(z=silent, x=heatmap.x, y=heatmap.y, xgap=3, ygap=3, **grey)
        chart.data = chart.data[::-1]
    chart.update_xaxes(side="top", dtick=1 + width // 30, range=[0.5, width + 0.5], showgrid=False, zeroline=False)
    return chart.update_yaxes(autorange="reversed", **_names_axis(list(teams)))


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
    heatmap = go.Heatmap(
        z=(shares * 100).round().astype(np.float32),
        x=[literal(name) for name in names],
        y=[literal(chief) for chief in teams],
        hovertemplate="%{x} with %{y}: %{z}%<extra></extra>",
        **_scale(),
    )
    chart = figure("Stewards, team by team", "Chiefs", min(780, 260 + 24 * len(teams)), heatmap)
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
    return np.where(table.answered[rows, None], table.satisfaction(*np.ix_(rows, columns)), np.nan)


def _scale() -> dict[str, Any]:
    bar = {"title": {"text": "Satisfaction", "side": "right"}, "ticksuffix": "%", "thickness": 12}
    size = {"lenmode": "pixels", "len": 190, "y": 1, "yanchor": "top"}
    return {"colorscale": SATISFACTION, "zmin": 0, "zmax": 100, "colorbar": bar | size, "hoverongaps": False}


def _names_axis(names: list[str]) -> dict[str, Any]:
    """As categories, or ids such as 007 would turn the axis numeric."""
    aliases = {literal(name): literal(name, 22) for name in names if len(name) > 22}
    return {"type": "category", "labelalias": aliases, "showgrid": False}
