"""The trade-off between the sides, and what moves buy."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from crewmatch.analysis.tradeoff import average_ranks, random_average_ranks
from crewmatch.charts.style import ACCENT, NEUTRAL, SERIES, SIDE_COLOURS, Figure, figure, literal
from crewmatch.model.plan import Plan

_HOVER = "%{hovertext}<br>Chiefs %{x:.2f}, stewards %{y:.2f}<extra></extra>"


def tradeoff_chart(optimal: Sequence[Plan], others: Mapping[str, Plan], picked: int) -> Figure:
    """The first trace holds the optimal plans, so that a click on it names one."""
    chart = figure("Chiefs' average rank (lower is better)", "Stewards' average rank (lower is better)", 430)

    def add(name: str, points: list[tuple[float, float]], hovers: list[str], **style: object) -> None:
        x, y = [point[0] for point in points], [point[1] for point in points]
        fixed = {"unselected": {"marker": {"opacity": 1}}, "hovertemplate": _HOVER}
        chart.add_scatter(x=x, y=y, name=name, hovertext=hovers, **fixed, **style)

    add(
        "Optimal plans",
        [average_ranks(plan) for plan in optimal],
        [f"Chiefs' weight {plan.settings.percent}%" for plan in optimal],
        mode="lines+markers",
        line={"color": ACCENT},
        marker={"size": [20 if at == picked else 10 for at in range(len(optimal))]},
    )
    add(
        "Your plans",
        [average_ranks(plan) for plan in others.values()],
        [literal(name) for name in others],
        mode="markers",
        marker={"color": SERIES[4], "symbol": "diamond-open", "size": 13, "line": {"width": 2}},
    )
    add(
        "Random teams, on average",
        [random_average_ranks(optimal[picked])],
        ["Random teams"],
        mode="markers",
        marker={"color": NEUTRAL, "symbol": "x", "size": 13},
    )
    chart.update_xaxes(title_font_color=SIDE_COLOURS["chief"])
    return chart.update_yaxes(title_font_color=SIDE_COLOURS["steward"])


def moves_chart(plans: Sequence[Plan]) -> Figure:
    """What the replans aim at, against the moves allowed."""
    for_wishes = plans[0].settings.method == "wishes"
    line = go.Scatter(
        x=[plan.moves if plan.max_moves is None else plan.max_moves for plan in plans],
        y=[plan.without_wish if for_wishes else plan.objective for plan in plans],
        mode="lines+markers",
        line={"color": ACCENT, "shape": "hv"},
        marker={"size": 9},
        hovertemplate="Within %{x} moves: %{y:,}<extra></extra>",
    )
    chart = figure("Moves allowed", "People without a wish" if for_wishes else "Rank total", 260, line)
    return chart.update_xaxes(dtick=1).update_yaxes(tickformat=",")
