import numpy as np
import pytest

from crewmatch import Depot, Settings, random_depot, solve
from crewmatch.analysis.convergence import Floor, generations_worth_drawing
from crewmatch.analysis.wishes import seats_by_team, worst_first
from crewmatch.charts import convergence, satisfaction
from crewmatch.charts.choice_colours import BANDS
from crewmatch.charts.seats import seats_heatmap
from crewmatch.exports import choice_bars
from crewmatch.model.plan import Curve, Generation, HeadCount, plan_from_roster
from crewmatch.solvers.methods import METHODS
from tests.depots import awkward, tiny

SHORT = Depot.from_lists(
    {"Ann": ["Cy"], "Bob": ["Cy"], "Kim": []},
    {"Cy": ["Ann"], "Di": ["Ann", "Bob"], "Ed": ["Ann"], "Flo": [], "Gus": ["Bob"]},
)
SHORT_PLAN = plan_from_roster(SHORT, Settings(), {"Cy": "Ann", "Di": "Bob", "Ed": "Kim", "Flo": "Kim"}, "roster")


def heatmaps(chart):
    return [trace for trace in chart.data if trace.type == "heatmap"]


def key(chart):
    return [trace.name for trace in chart.data if trace.showlegend]


def bands_by_row(chart):
    return [[BANDS[int(z)] for z in row if not np.isnan(z)] for row in heatmaps(chart)[0].z]


def test_full_lists_are_coloured_by_satisfaction_with_the_worst_team_first():
    heatmap, labels = seats_heatmap(solve(tiny()), "steward").data
    assert list(labels.text) == ["Bob", "Ann"]
    assert heatmap.z[:, 1:].tolist() == [[0, 100], [100, 100]]
    assert "Flo <b>2</b>" in heatmap.text[0][1]


def test_the_scale_starts_near_the_lowest_satisfaction():
    plan = solve(random_depot(40, 120))
    (heatmap,) = heatmaps(seats_heatmap(plan, "steward"))
    assert 0 < heatmap.zmin <= np.nanmin(heatmap.z) < heatmap.zmin + 10


def test_short_lists_are_coloured_by_choice_and_the_reserve_is_drawn():
    chart = seats_heatmap(SHORT_PLAN, "steward")
    assert list(chart.data[-1].text) == ["Kim", "Bob", "Ann", "Reserve"]
    assert bands_by_row(chart) == [["Not on their list", "Named nobody"], ["2nd"], ["1st"], ["In reserve"]]
    assert key(chart) == ["1st choice", "2nd", "Not on their list", "In reserve", "Named nobody"]


def test_the_heatmap_and_the_bars_give_a_choice_one_colour():
    bars = choice_bars.bars_html(SHORT_PLAN, SHORT_PLAN.roster)
    for entry in seats_heatmap(SHORT_PLAN, "steward").data[1:5]:
        assert f'background:{entry.marker.color}"></b>{entry.name}' in bars


def test_for_both_sides_a_row_has_the_stewards_cells_and_then_the_chiefs():
    chart = seats_heatmap(SHORT_PLAN, None)
    assert bands_by_row(chart)[list(chart.data[-1].text).index("Bob")] == ["2nd", "Not on their list"]


def test_on_short_lists_only_the_pairs_that_were_asked_for_are_coloured():
    teams = seats_by_team(SHORT_PLAN)
    assert bands_by_row(satisfaction.full_heatmap(SHORT_PLAN, teams, "steward")) == [["1st"] * 3, ["2nd", "1st"], []]
    both = satisfaction.full_heatmap(SHORT_PLAN, teams, None)
    assert [key(both)[int(z)] for z in both.data[0].z[:2, 0]] == ["Both asked", "Only the chief asked"]


def test_the_full_heatmap_is_ordered_by_team():
    plan = solve(tiny())
    (heatmap,) = satisfaction.full_heatmap(plan, worst_first(plan, "steward"), "chief").data
    assert list(heatmap.x) == ["Flo", "Ed", "Cy", "Di"]
    assert heatmap.z.round().tolist() == [[33, 100, 67, 0], [0, 33, 100, 67]]


def test_names_are_escaped_and_ids_stay_categories():
    plan = solve(awkward())
    chart = satisfaction.full_heatmap(plan, worst_first(plan, None), None)
    assert {"&lt;i&gt;Al&lt;/i&gt;", "007"} <= set(chart.data[0].x)
    assert chart.layout.xaxis.type == chart.layout.yaxis.type == "category"


def test_the_choices_chart_counts_seats():
    stewards, chiefs = satisfaction.choices_chart(solve(tiny())).data
    assert list(stewards.y) == [3, 1, 0]
    assert list(chiefs.y) == [2, 1, 1]


def curves(chart):
    """The traces with data, without those that only make the key."""
    return [trace for trace in chart.data if trace.x[0] is not None]


def test_convergence_draws_best_mean_and_the_optimum():
    plan = solve(random_depot(6, 18), Settings(method="paper-ga", generations=5))
    best, mean, optimum = curves(convergence.runs_chart({"Run": plan}, [], None))
    assert best.y[-1] == plan.objective
    assert mean.y[0] == plan.history[0].mean
    assert optimum.y[0] == solve(plan.depot).objective


def test_the_generations_before_the_rules_are_kept_are_shaded():
    curve = Curve([Generation(9, 9, 0)] * 4, [HeadCount(best, 7.5) for best in (4, 6, 6, 5)], rule_breaking=2)
    chart = convergence.curves_chart([convergence.Run("Run", "ga", curve)], lambda _: [])
    assert [shade.x1 for shade in chart.layout.shapes] == [2, 2]
    assert list(chart.data[0].y) == [4, 6, 6, 5]


def test_a_late_gain_too_small_to_see_does_not_squeeze_the_curve():
    def curve(last):
        return Curve([Generation(best, 0, 0) for best in [2000, 1500, *[1000] * 197, last]])

    assert generations_worth_drawing([curve(999)]) == 15
    assert generations_worth_drawing([curve(900)]) > 200


@pytest.mark.parametrize("method", METHODS)
def test_any_method_may_report_a_search_for_colleagues(method):
    curve = Curve([Generation(9, 9, 0)] * 2, [HeadCount(1, 1)] * 2, 0, [HeadCount(2, 2), HeadCount(5, 4)])
    chart = convergence.curves_chart([convergence.Run("Run", method, curve)], lambda _: [])
    assert [2, 5] in [list(trace.y) for trace in chart.data]


def test_a_sweep_band_spans_the_seeds():
    runs = [Curve([Generation(best, 0, 0), Generation(best - 1, 0, 0)]) for best in (10, 12, 17)]
    band, line = convergence.sweep_chart({"mutation 0.1": runs}, "objective", []).data
    assert np.array(band.y) == pytest.approx([10, 9, 16, 17])
    assert np.array(line.y) == pytest.approx([12, 11])


@pytest.mark.parametrize("is_overview", [True, False])
def test_among_full_lists_a_partner_who_was_left_out_is_off_the_scale(is_overview):
    depot = Depot.from_lists({"Ann": ["Cy", "Di"], "Bob": ["Cy", "Di"]}, {"Cy": ["Ann"], "Di": ["Ann"]})
    plan = solve(depot)
    every_pair = satisfaction.full_heatmap(plan, worst_first(plan, "steward"), "steward")
    chart = seats_heatmap(plan, "steward") if is_overview else every_pair
    left_out, scale = sorted(heatmaps(chart), key=lambda trace: trace.showscale is not False)
    assert key(chart) == ["Not on their list"]
    assert np.isnan(scale.z[0]).all()
    assert np.isnan(left_out.z[1]).all()


def test_a_method_keeps_its_colour_and_a_poor_mean_does_not_set_the_scale():
    ours = convergence.Run("A", "ga", Curve([Generation(120, 130, 1), Generation(101, 102, 0)]))
    papers = convergence.Run("B", "paper-ga", Curve([Generation(120, 130, 1), Generation(120, 900, 1)]))
    alone, beside = (
        convergence.curves_chart(runs, lambda _: [Floor("Optimum", 100)]) for runs in ([ours], [papers, ours])
    )
    assert alone.data[0].line.color == beside.data[2].line.color != beside.data[0].line.color
    low, high = beside.layout.yaxis.range
    assert low < 100 < 120 < high < 140


@pytest.mark.parametrize("chiefs", [8, 40, 150, 400])
def test_the_overview_holds_every_seat_on_one_screen(chiefs):
    plan = solve(random_depot(chiefs, 3 * chiefs))
    chart, anonymous = (seats_heatmap(plan, "steward", names) for names in (True, False))
    assert np.count_nonzero(~np.isnan(chart.data[0].z)) == 3 * chiefs
    assert chart.layout.height < 600
    hovers = str(chart.data[0].hovertext)
    assert all(f"{name} with" in hovers for name in plan.depot.stewards)
    assert not any(name in anonymous.to_json() for name in (f"{plan.depot.stewards[0]} ", f'"{plan.depot.chiefs[0]}"'))
