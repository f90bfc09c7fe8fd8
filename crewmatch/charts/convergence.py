"""How the genetic algorithms got on, generation by generation."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from crewmatch.charts.style import NEUTRAL, SERIES, Figure, figure, literal
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.plan import Generation

History = Sequence[Generation]

_MOST_POINTS = 600
_OBJECTIVE = "Rank total (lower is better)"


def last_gain(history: History) -> int:
    return next(at for at, each in enumerate(history) if each.best <= history[-1].best)


def telling_length(histories: Iterable[History]) -> int:
    """How many generations are worth drawing. Runs often settle early, and the flat rest squeezes the curve."""
    return max(map(last_gain, histories), default=0) * 3 // 2 + 11


def objective_chart(runs: Mapping[str, History], optimum: float | None, height: int = 400) -> Figure:
    chart = figure("Generation", _OBJECTIVE, height)
    for (name, history), colour in zip(runs.items(), cycle(SERIES)):
        generations, (best, mean, _) = _thinned(history)
        for label, values, line in ("best", best, {"width": 3}), ("mean", mean, {"width": 1.5, "dash": "dot"}):
            name_shown = f"{literal(name, 60)}: {label}"
            chart.add_scatter(x=generations, y=values, mode="lines", name=name_shown, line={"color": colour, **line})
    return _with_optimum(chart, optimum)


def diversity_chart(runs: Mapping[str, History]) -> Figure:
    chart = figure("Generation", "Stewards placed differently", 300)
    for (name, history), colour in zip(runs.items(), cycle(SERIES)):
        generations, (_, _, diversity) = _thinned(history)
        chart.add_scatter(x=generations, y=diversity, mode="lines", name=literal(name, 40), line={"color": colour})
    return chart.update_yaxes(tickformat=".0%", rangemode="tozero").update_layout(showlegend=True)


def sweep_chart(runs: Mapping[str, Sequence[History]], optimum: float | None) -> Figure:
    """For each value, the median of the seeds' best as a line, and their range as a band."""
    chart = figure("Generation", _OBJECTIVE, 400)
    for (name, histories), colour in zip(runs.items(), cycle(SERIES)):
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
