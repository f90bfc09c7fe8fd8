"""How the genetic algorithms got on, generation by generation."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from crewmatch.charts.style import METHOD_COLOURS, NEUTRAL, SERIES, Figure, figure, literal
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.plan import Generation

History = Sequence[Generation]

_MOST_POINTS = 600
_OBJECTIVE = "Rank total (lower is better)"
# A method keeps its colour, so its runs differ in their dashes.
_DASHES = ("solid", "dash", "dashdot", "longdash", "longdashdot")
# Not the colours of the two algorithms, as every line of a sweep is the same one.
_SWEEP_COLOURS = SERIES[2:]


class Run(NamedTuple):
    name: str
    method: str
    history: History


def last_gain(history: History) -> int:
    return next(at for at, each in enumerate(history) if each.best <= history[-1].best)


def telling_length(histories: Iterable[History]) -> int:
    """How many generations are worth drawing. Runs often settle early, and the flat rest squeezes the curve."""
    return max(map(last_gain, histories), default=0) * 3 // 2 + 11


def objective_chart(runs: Sequence[Run], optimum: float | None, height: int = 400) -> Figure:
    """Scaled to the best curves. A poor population's mean leaves the picture, or it would flatten them."""
    chart = figure("Generation", _OBJECTIVE, height)
    for run, line in zip(runs, _lines(runs), strict=True):
        generations, (best, mean, _) = _thinned(run.history)
        styles = ("best", best, {"width": 3}), ("mean", mean, {"width": 1.5, "dash": "dot"})
        for label, values, own in styles:
            name = f"{literal(run.name, 60)}: {label}"
            chart.add_scatter(x=generations, y=values, mode="lines", name=name, line=line | own)
    if runs:
        lowest = min(run.history[-1].best for run in runs) if optimum is None else optimum
        highest = max(run.history[0].best for run in runs)
        span = (highest - lowest) or max(run.history[0].mean for run in runs) - lowest or 1
        chart.update_yaxes(range=[lowest - 0.06 * span, lowest + 1.3 * span])
    return _with_optimum(chart, optimum)


def _lines(runs: Sequence[Run]) -> list[dict[str, Any]]:
    lines, so_far = [], Counter[str]()
    for run in runs:
        lines.append({"color": METHOD_COLOURS[run.method], "dash": _DASHES[so_far[run.method] % len(_DASHES)]})
        so_far[run.method] += 1
    return lines


def diversity_chart(runs: Sequence[Run]) -> Figure:
    chart = figure("Generation", "Stewards placed differently", 300)
    for run, line in zip(runs, _lines(runs), strict=True):
        generations, (_, _, diversity) = _thinned(run.history)
        chart.add_scatter(x=generations, y=diversity, mode="lines", name=literal(run.name, 40), line=line)
    return chart.update_yaxes(tickformat=".0%", rangemode="tozero").update_layout(showlegend=True)


def sweep_chart(runs: Mapping[str, Sequence[History]], optimum: float | None) -> Figure:
    """For each value, the median of the seeds' best as a line, and their range as a band."""
    chart = figure("Generation", _OBJECTIVE, 400)
    for (name, histories), colour in zip(runs.items(), cycle(_SWEEP_COLOURS)):
        length = min(map(len, histories))
        generations = _thinned(histories[0][:length])[0]
        best = np.array([_thinned(history[:length])[1][0] for history in histories])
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
    return _with_optimum(chart, optimum)


def _thinned(history: History) -> tuple[Ints, Floats]:
    generations = np.unique(np.linspace(0, len(history) - 1, _MOST_POINTS).astype(int))
    return generations, np.array([history[generation] for generation in generations]).T


def _with_optimum(chart: Figure, optimum: float | None) -> Figure:
    if optimum is not None and chart.data:
        last = max(trace.x.max() for trace in chart.data)
        name = f"Proved optimum: {words.figure(optimum)}"
        line = {"color": NEUTRAL, "dash": "dash", "width": 2}
        chart.add_scatter(x=[0, last], y=[optimum, optimum], mode="lines", name=name, line=line)
    return chart.update_yaxes(tickformat=",").update_layout(hovermode="x unified")
