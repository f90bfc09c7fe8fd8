"""Charts of the genetic algorithms' runs, generation by generation."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from crewmatch.analysis.convergence import Floor, Measure
from crewmatch.charts.style import METHOD_COLOURS, NEUTRAL, SERIES, Figure, escape_label, figure
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.plan import Curve

_MOST_POINTS = 600
TITLES: dict[Measure, str] = {"without_wish": "People without a wish", "objective": "Rank total"}
_AXES: dict[Measure, str] = {"without_wish": "People without a wish", "objective": "Rank total (lower is better)"}
# A method keeps its colour, so its runs differ in their dashes.
_DASHES = ("solid", "dash", "dashdot", "longdash", "longdashdot")
# Not the colours of the two algorithms, as every line of a sweep is the same one.
_SWEEP_COLOURS = SERIES[2:]


class Run(NamedTuple):
    """One run to draw: its label, the method that gives it its colour, and its curve."""

    name: str
    method: str
    curve: Curve


def curve_chart(runs: Sequence[Run], measure: Measure, floors: Sequence[Floor], height: int = 400) -> Figure:
    """Draw each run's best and mean by one measure, and shade its generations with no plan that keeps the rules.

    It is scaled to the best curves. A poor population's mean leaves the picture, or it would flatten them.
    """
    chart = figure("Generation", _AXES[measure], height)
    bests, means = [], []
    for run, line in zip(runs, _lines(runs), strict=True):
        if not _series(run.curve, measure):
            continue
        generations, (best, mean, *_) = _thinned(_series(run.curve, measure))
        styles = ("best", best, {"width": 3}), ("mean", mean, {"width": 1.5, "dash": "dot"})
        for label, values, own in styles:
            name = f"{escape_label(run.name, 60)}: {label}"
            chart.add_scatter(x=generations, y=values, mode="lines", name=name, line=line | own)
        bests += best.tolist()
        means.append(mean[0])
        if run.curve.rule_breaking:
            chart.add_shape(
                type="rect",
                yref="paper",
                y0=0,
                y1=1,
                x0=0,
                x1=min(run.curve.rule_breaking, generations[-1]),
                fillcolor=NEUTRAL,
                opacity=0.25,
                line_width=0,
                layer="below",
                name="No plan keeps the rules yet",
                showlegend=not chart.layout.shapes,
            )
    if bests:
        lowest = min([*bests, *(floor.value for floor in floors)])
        span = (max(bests) - lowest) or max(means) - lowest or 1
        chart.update_yaxes(range=[lowest - 0.06 * span, lowest + 1.3 * span])
    return _with_floors(chart, floors)


def _lines(runs: Sequence[Run]) -> list[dict[str, Any]]:
    """Return each run's colour and dashes."""
    lines, so_far = [], Counter[str]()
    for run in runs:
        lines.append({"color": METHOD_COLOURS[run.method], "dash": _DASHES[so_far[run.method] % len(_DASHES)]})
        so_far[run.method] += 1
    return lines


def diversity_chart(runs: Sequence[Run]) -> Figure:
    """Draw how far each run's population differs from its best plan."""
    chart = figure("Generation", "Stewards placed differently", 300)
    for run, line in zip(runs, _lines(runs), strict=True):
        generations, (_, _, diversity) = _thinned(run.curve.history)
        chart.add_scatter(x=generations, y=diversity, mode="lines", name=escape_label(run.name, 40), line=line)
    return chart.update_yaxes(tickformat=".0%", rangemode="tozero").update_layout(showlegend=True)


def sweep_chart(runs: Mapping[str, Sequence[Curve]], measure: Measure, floors: Sequence[Floor]) -> Figure:
    """Draw, for each value of a parameter, the median of the seeds' best as a line and their range as a band."""
    chart = figure("Generation", _AXES[measure], 400)
    for (name, curves), colour in zip(runs.items(), cycle(_SWEEP_COLOURS)):
        length = min(len(curve.history) for curve in curves)
        generations = _thinned(curves[0].history[:length])[0]
        best = np.array([_thinned(_series(curve, measure)[:length])[1][0] for curve in curves])
        band = go.Scatter(
            x=np.append(generations, generations[::-1]),
            y=np.append(best.min(axis=0), best.max(axis=0)[::-1]),
            fill="toself",
            fillcolor=colour,
            opacity=0.2,
            mode="none",
            hoverinfo="skip",
            showlegend=False,
            legendgroup=name,
        )
        middle = {"x": generations, "y": np.median(best, axis=0), "line": {"color": colour, "width": 2.5}}
        chart.add_trace(band).add_scatter(mode="lines", name=name, legendgroup=name, **middle)
    return _with_floors(chart, floors)


def _series(curve: Curve, measure: Measure) -> Sequence[tuple[float, ...]]:
    """Return, for each generation, a tuple that starts with the best and the mean by this measure."""
    return curve.without_wish if measure == "without_wish" else curve.history


def _thinned(series: Sequence[tuple[float, ...]]) -> tuple[Ints, Floats]:
    """Pick as many generations as a chart can show. Return their numbers, and their figures: fields by generations."""
    generations = np.unique(np.linspace(0, len(series) - 1, _MOST_POINTS).astype(int))
    return generations, np.array([series[generation] for generation in generations]).T


def _with_floors(chart: Figure, floors: Sequence[Floor]) -> Figure:
    """Add a dashed line for each proved limit, and finish the layout."""
    last = max((trace.x.max() for trace in chart.data), default=None)
    for floor, dash in zip(floors if last is not None else (), cycle(_DASHES[1:])):
        line = {"color": NEUTRAL, "dash": dash, "width": 2}
        chart.add_scatter(x=[0, last], y=[floor.value, floor.value], mode="lines", name=floor.label, line=line)
    return chart.update_yaxes(tickformat=",").update_layout(hovermode="x unified")
