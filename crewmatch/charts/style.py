"""Colours and helpers that all charts share. The colours suit light, dark and colour-blind readers."""

import html
from typing import Any, TypeAlias

import plotly.graph_objects as go
import plotly.io
import plotly.offline

from crewmatch.model.rules import Side

Figure: TypeAlias = Any

SIDE_COLOURS: dict[Side, str] = {"chief": "#D9822B", "steward": "#3F83D6"}
ACCENT, NEUTRAL = "#14907F", "#8A9099"
SERIES = (ACCENT, "#C2559B", "#8272D8", "#B39B00", "#5BA8C9", "#B5654A")
METHOD_COLOURS = dict(zip(("ga", "paper-ga", "best", "milp"), SERIES, strict=False))
# It darkens fastest at the top, where most seats of a good plan are.
SATISFACTION = (
    (0, "#D4589B"),
    (0.3, "#EBAFCF"),
    (0.55, "#F7F1F3"),
    (0.8, "#A5DACE"),
    (0.94, "#35A894"),
    (1, "#075E54"),
)
NOT_LISTED, NO_ANSWER = "#EBCF8A", "#C4C9CF"
CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "sendChartToCloud"]}


def escape_label(name: str, most: int = 200) -> str:
    """Escape a name so that Plotly shows it as typed, cut short at `most` characters."""
    return html.escape(name if len(name) <= most else name[: most - 1] + "…", quote=False)


def figure(x_title: str, y_title: str, height: int, *traces: Any) -> Figure:
    """Return a figure of these traces with our margins, axis titles and legend."""
    return go.Figure(
        list(traces),
        layout={
            "height": height,
            "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
            "xaxis": {"title": x_title, "automargin": True},
            "yaxis": {"title": y_title, "automargin": True},
            "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "x": 0},
        },
    )


def blank_figure() -> Figure:
    """Return a tiny figure with each kind of trace that the pages draw, to load Plotly ahead of need."""
    return figure("", "", 100, go.Heatmap(z=[[0]]), go.Scatter(x=[0], y=[0]), go.Bar(x=[0], y=[0]))


def as_html(chart: Figure) -> str:
    """Return a chart as HTML, for a page that includes `plotly_script()`."""
    # Labels are cut to fit a narrow font, which Plotly's own is not.
    chart.update_layout(template="plotly_white", font_family="Calibri, Carlito, Arial, sans-serif")
    return str(plotly.io.to_html(chart, config=CONFIG, include_plotlyjs=False, full_html=False))


def plotly_script() -> str:
    """Return Plotly's JavaScript, to embed in a page that must work offline."""
    return str(plotly.offline.get_plotlyjs())
