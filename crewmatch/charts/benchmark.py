"""Charts the benchmark's results by method and depot size, as the paper's Figure 6 does."""

from collections.abc import Sequence
from typing import Literal

from crewmatch.analysis.experiments import COMPARED, PAPER_RUNS, Run
from crewmatch.charts.style import METHOD_COLOURS, NEUTRAL, Figure, figure
from crewmatch.languages import tr, tr_lazy
from crewmatch.solvers.methods import METHODS

_AXES = {
    "seconds": tr_lazy("Seconds (log scale)"),
    "objective": tr_lazy("Rank total"),
    "ratio": tr_lazy("Rank total ÷ optimum"),
}
# `best` and `milp` have the same objective, so one must show through the other.
_DASHES = ("solid", "dot", "dash", "solid")


def benchmark_chart(means: Sequence[Run], measure: Literal["seconds", "objective", "ratio"]) -> Figure:
    """Plot one measure against the number of chiefs, with a line for each method."""
    chart = figure(tr("Chiefs"), str(_AXES[measure]), 380)
    for method, dash in zip(COMPARED, _DASHES, strict=True):
        runs = [run for run in means if run.method == method]
        chart.add_scatter(
            x=[run.chiefs for run in runs],
            y=[getattr(run, measure) for run in runs],
            name=METHODS[method].title,
            mode="lines+markers",
            line={"color": METHOD_COLOURS[method], "dash": dash},
        )
    sizes = {run.chiefs for run in means}
    if measure == "ratio" and min(sizes) <= PAPER_RUNS[-1].chiefs:
        paper = PAPER_RUNS[-1]
        sizes.add(paper.chiefs)
        marker = {"color": NEUTRAL, "symbol": "x", "size": 12}
        chart.add_scatter(
            x=[paper.chiefs], y=[paper.ratio], name=tr("Reported in the paper"), mode="markers", marker=marker
        )
    chart.update_xaxes(type="log", tickvals=sorted(sizes))
    return chart.update_yaxes(type="log", dtick=1) if measure == "seconds" else chart
