"""Charts the trade-off between the sides, what more moves would buy, and how teams stand against a rule."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from crewmatch.analysis.tradeoff import average_ranks, random_average_ranks
from crewmatch.charts.style import ACCENT, NEUTRAL, SATISFACTION, SERIES, SIDE_COLOURS, Figure, escape_label, figure
from crewmatch.languages import tr
from crewmatch.model.plan import Plan


def tradeoff_chart(optimal: Sequence[Plan], others: Mapping[str, Plan], picked: int) -> Figure:
    """Plot stewards' against chiefs' average rank for optimal plans, other plans and random teams.

    The first trace holds the optimal plans, so that a click on it names one.
    """
    chart = figure(tr("Chiefs' average rank (lower is better)"), tr("Stewards' average rank (lower is better)"), 430)

    ranks = tr("Chiefs {chiefs}, stewards {stewards}", chiefs="%{x:.2f}", stewards="%{y:.2f}")
    hover = "%{hovertext}<br>" + ranks + "<extra></extra>"

    def add(name: str, points: list[tuple[float, float]], hovers: list[str], **style: object) -> None:
        x, y = [point[0] for point in points], [point[1] for point in points]
        fixed = {"unselected": {"marker": {"opacity": 1}}, "hovertemplate": hover}
        chart.add_scatter(x=x, y=y, name=name, hovertext=hovers, **fixed, **style)

    add(
        tr("Optimal plans"),
        [average_ranks(plan) for plan in optimal],
        [tr("Chiefs' weight {percent}%", percent=plan.settings.percent) for plan in optimal],
        mode="lines+markers",
        line={"color": ACCENT},
        marker={"size": [20 if at == picked else 10 for at in range(len(optimal))]},
    )
    add(
        tr("Your plans"),
        [average_ranks(plan) for plan in others.values()],
        [escape_label(name) for name in others],
        mode="markers",
        marker={"color": SERIES[4], "symbol": "diamond-open", "size": 13, "line": {"width": 2}},
    )
    add(
        tr("Random teams, on average"),
        [random_average_ranks(optimal[picked])],
        [tr("Random teams")],
        mode="markers",
        marker={"color": NEUTRAL, "symbol": "x", "size": 13},
    )
    chart.update_xaxes(title_font_color=SIDE_COLOURS["chief"])
    return chart.update_yaxes(title_font_color=SIDE_COLOURS["steward"])


def moves_chart(plans: Sequence[Plan]) -> Figure:
    """Plot the best result that a replan reaches for each number of moves allowed."""
    for_wishes = plans[0].settings.method == "wishes"
    line = go.Scatter(
        x=[plan.moves if plan.max_moves is None else plan.max_moves for plan in plans],
        y=[plan.without_wish if for_wishes else plan.objective for plan in plans],
        mode="lines+markers",
        line={"color": ACCENT, "shape": "hv"},
        marker={"size": 9},
        hovertemplate=tr("Within {moves} moves: {value}", moves="%{x}", value="%{y:,}") + "<extra></extra>",
    )
    chart = figure(tr("Moves allowed"), tr("People without a wish") if for_wishes else tr("Rank total"), 260, line)
    return chart.update_xaxes(dtick=1).update_yaxes(tickformat=",")


def spread_chart(by_team: Mapping[str, float], title: str, low: float, high: float) -> Figure:
    """Plot a dot for each team's value, lowest first, over the range that a rule allows."""
    chiefs = sorted(by_team, key=by_team.__getitem__)
    values = [by_team[chief] for chief in chiefs]
    is_inside = [low <= value <= high for value in values]
    dots = go.Scatter(
        y=values,
        mode="markers",
        hovertext=[escape_label(chief) for chief in chiefs],
        hovertemplate="%{hovertext}: %{y:.3~f}<extra></extra>",
        marker={
            "size": 10,
            "color": [ACCENT if inside else SATISFACTION[0][1] for inside in is_inside],
            "symbol": ["circle" if inside else "x" for inside in is_inside],
        },
    )
    chart = figure(tr("Teams, lowest first"), escape_label(title, 30), 240, dots)
    chart.update_xaxes(showticklabels=False, showgrid=False)
    return chart.add_hrect(y0=low, y1=high, fillcolor=ACCENT, opacity=0.15, line_width=1, line_color=ACCENT)
