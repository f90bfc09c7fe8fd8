"""Charts of the genetic algorithms' runs, generation by generation."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from crewmatch.analysis.convergence import Floor, Measure, first_generations, floors_for, measures_of, series
from crewmatch.charts.style import METHOD_COLOURS, NEUTRAL, SERIES, Figure, escape_label, figure
from crewmatch.languages import LazyText, tr, tr_lazy
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.plan import Curve, Plan

_MOST_POINTS = 600  # in a line: about one for each pixel across a panel
_LONGEST_RUN_NAME = 60  # a panel's lines and their entry in the key are grouped by this cut name
TITLES: dict[Measure, LazyText] = {
    "without_wish": tr_lazy("People without a wish"),
    "with_colleague": tr_lazy("Stewards with a colleague"),
    "objective": tr_lazy("Rank total (lower is better)"),
}
_BEST, _MEAN = {"width": 3}, {"width": 1.5, "dash": "dot"}
_GAP_BETWEEN_PANELS = 0.1  # of the width, for the next panel's axis
_FEW_PEOPLE = 6  # on an axis that spans fewer, Plotly would mark half a person
# A method keeps its colour, so its runs differ in their dashes.
_DASHES = ("solid", "dash", "dashdot", "longdash", "longdashdot")
# Not the colours of the two algorithms, as every line of a sweep is the same one.
_SWEEP_COLOURS = SERIES[2:]
_COLLEAGUE_SEARCH_COLOUR = SERIES[2]  # for `wishes`, and any method that falls back on it


class Run(NamedTuple):
    """One run to draw: its label, the method that gives it its colour, and its curve."""

    name: str
    method: str
    curve: Curve


def runs_chart(runs: Mapping[str, Plan], known: Sequence[Plan], length: int | None) -> Figure:
    """Draw so many generations of the named runs, against what they and the `known` plans prove."""
    return curves_chart(_as_runs(runs, length), partial(floors_for, list(runs.values()), known))


def curves_chart(runs: Sequence[Run], floors_of: Callable[[Measure], Sequence[Floor]], height: int = 400) -> Figure:
    """Draw each run's best and mean, with a panel for each measure side by side and one key for them all."""
    measures = measures_of((run.method, run.curve) for run in runs)
    chart = figure("", "", height)
    chart.set_subplots(cols=max(len(measures), 1), horizontal_spacing=_GAP_BETWEEN_PANELS)
    for column, measure in enumerate(measures, start=1):
        _draw_panel(chart, column, runs, measure, floors_of(measure))
    for run, line in zip(runs, _lines(runs), strict=True):
        name = escape_label(run.name, _LONGEST_RUN_NAME)
        chart.add_scatter(x=[None], y=[None], mode="lines", name=name, legendgroup=name, line=line | _BEST)
    mean = {"color": NEUTRAL} | _MEAN
    chart.add_scatter(x=[None], y=[None], mode="lines", name=tr("Mean of the population"), line=mean)
    return chart.update_layout(showlegend=True, legend_traceorder="normal")


def _draw_panel(chart: Figure, column: int, runs: Sequence[Run], measure: Measure, floors: Sequence[Floor]) -> None:
    """Draw the runs by one measure, and shade their generations with no plan that keeps the rules.

    It is scaled to the best curves. A poor population's mean leaves the picture, or it would flatten them.
    """
    panel = {"row": 1, "col": column}
    bests, last = [floor.value for floor in floors], 1
    first_means: list[float] = []
    for run, line in zip(runs, _lines(runs), strict=True):
        if not (figures := series(run.method, run.curve, measure)):
            continue
        generations, (best, mean, *_) = _thinned(figures)
        name = escape_label(run.name, _LONGEST_RUN_NAME)
        shared = {"x": generations, "mode": "lines", "legendgroup": name, "showlegend": False}
        chart.add_scatter(y=best, name=tr("{run}: best", run=name), line=line | _BEST, **shared, **panel)
        chart.add_scatter(y=mean, name=tr("{run}: mean", run=name), line=line | _MEAN, **shared, **panel)
        bests, first_means, last = [*bests, *best], [*first_means, mean[0]], max(last, generations[-1])
        if run.curve.rule_breaking:
            shade = {"fillcolor": NEUTRAL, "opacity": 0.25, "line_width": 0, "layer": "below"}
            key = {"name": tr("No plan keeps the rules yet"), "showlegend": not chart.layout.shapes}
            chart.add_vrect(0, min(run.curve.rule_breaking, generations[-1]), **shade, **key, **panel)
    lowest = min(bests)
    span = (max(bests) - lowest) or abs(max(first_means) - lowest) or 1
    chart.update_yaxes(range=[lowest - 0.1 * span, lowest + 1.2 * span], **panel)
    if measure != "objective" and span < _FEW_PEOPLE:
        chart.update_yaxes(dtick=1, **panel)
    _finish_panel(chart, column, measure, floors, last)


def _as_runs(plans: Mapping[str, Plan], length: int | None) -> list[Run]:
    """Return the named plans' curves, cut short after so many generations."""
    return [Run(name, plan.settings.method, first_generations(plan.curve, length)) for name, plan in plans.items()]


def _lines(runs: Sequence[Run]) -> list[dict[str, Any]]:
    """Return each run's colour and dashes."""
    lines, so_far = [], Counter[str]()
    for run in runs:
        colour = METHOD_COLOURS.get(run.method, _COLLEAGUE_SEARCH_COLOUR)
        lines.append({"color": colour, "dash": _DASHES[so_far[run.method] % len(_DASHES)]})
        so_far[run.method] += 1
    return lines


def diversity_chart(plans: Mapping[str, Plan], length: int | None) -> Figure:
    """Draw, for so many generations, how far each named run's population differs from its best plan."""
    runs = _as_runs(plans, length)
    chart = figure(tr("Generation"), tr("Stewards placed differently"), 300)
    for run, line in zip(runs, _lines(runs), strict=True):
        generations, (_, _, diversity) = _thinned(run.curve.history)
        chart.add_scatter(x=generations, y=diversity, mode="lines", name=escape_label(run.name, 40), line=line)
    return chart.update_yaxes(tickformat=".0%", rangemode="tozero").update_layout(showlegend=True)


def sweep_chart(runs: Mapping[str, Sequence[Curve]], measure: Measure, floors: Sequence[Floor]) -> Figure:
    """Draw, for each value of a parameter, the median of the seeds' best as a line and their range as a band."""
    chart, last = figure("", "", 400).set_subplots(), 1
    for (name, curves), colour in zip(runs.items(), cycle(_SWEEP_COLOURS)):
        length = min(len(curve.history) for curve in curves)
        generations = _thinned(curves[0].history[:length])[0]
        best = np.array([_thinned(series("ga", curve, measure)[:length])[1][0] for curve in curves])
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
        last = max(last, generations[-1])
    _finish_panel(chart, 1, measure, floors, last)
    return chart


def _thinned(figures: Sequence[tuple[float, ...]]) -> tuple[Ints, Floats]:
    """Pick as many generations as a chart can show. Return their numbers, and their figures: fields by generations."""
    generations = np.unique(np.linspace(0, len(figures) - 1, _MOST_POINTS).astype(int))
    return generations, np.array([figures[generation] for generation in generations]).T


def _finish_panel(chart: Figure, column: int, measure: Measure, floors: Sequence[Floor], last: int) -> None:
    """Title a panel's axes, and draw each proved limit as a dashed line with its label beside it."""
    panel = {"row": 1, "col": column}
    for at, floor in enumerate(sorted(floors, key=lambda floor: floor.value)):
        line = {"color": NEUTRAL, "dash": "dash", "width": 2}
        ends = {"x": [0, last], "y": [floor.value, floor.value]}
        chart.add_scatter(
            mode="lines", name=floor.label, line=line, showlegend=False, hoverinfo="skip", **ends, **panel
        )
        # Labels go on the side that curves do not reach. Two floors may be close, so theirs are at opposite ends.
        place = {"x": last, "xanchor": "right"} if at else {"x": 0, "xanchor": "left"}
        place["yanchor"] = "bottom" if measure == "with_colleague" else "top"
        chart.add_annotation(text=floor.label, y=floor.value, showarrow=False, font_size=12, **place, **panel)
    chart.update_xaxes(title=tr("Generation"), range=[-0.02 * last, last], automargin=True, **panel)
    chart.update_yaxes(title=str(TITLES[measure]), title_standoff=12, tickformat=",", automargin=True, **panel)
    chart.update_layout(hovermode="x unified")
