import numpy as np
import pytest

from crewmatch import Depot, Settings, random_depot, solve
from crewmatch.analysis.convergence import Floor, floors_for
from crewmatch.analysis.wishes import worst_first
from crewmatch.charts import convergence, satisfaction
from crewmatch.model.plan import Curve, Generation, WithoutWish
from tests.depots import awkward, tiny


def test_the_team_heatmap_puts_the_worst_team_first():
    (heatmap,) = satisfaction.teams_heatmap(worst_first(solve(tiny()), "steward"), "steward").data
    assert list(heatmap.y) == ["Bob", "Ann"]
    assert heatmap.z.tolist() == [[0, 100], [100, 100]]
    assert heatmap.text[0][0] == "Flo<br>2nd choice"


def test_the_full_heatmap_is_ordered_by_team():
    plan = solve(tiny())
    (heatmap,) = satisfaction.full_heatmap(plan, worst_first(plan, "steward"), "chief").data
    assert list(heatmap.x) == ["Flo", "Ed", "Cy", "Di"]
    assert heatmap.z.tolist() == [[33, 100, 67, 0], [0, 33, 100, 67]]


def test_names_are_escaped_and_ids_stay_categories():
    plan = solve(awkward())
    chart = satisfaction.full_heatmap(plan, worst_first(plan, None), None)
    assert {"&lt;i&gt;Al&lt;/i&gt;", "007"} <= set(chart.data[0].x)
    assert chart.layout.xaxis.type == chart.layout.yaxis.type == "category"


def test_the_choices_chart_counts_seats():
    stewards, chiefs = satisfaction.choices_chart(solve(tiny())).data
    assert list(stewards.y) == [3, 1, 0]
    assert list(chiefs.y) == [2, 1, 1]


def test_convergence_draws_best_mean_and_the_optimum():
    plan = solve(random_depot(6, 18), Settings(method="paper-ga", generations=5))
    run = convergence.Run("Run", "paper-ga", plan.curve)
    best, mean, optimum = convergence.curve_chart([run], "objective", floors_for([plan], [], "objective")).data
    assert best.y[-1] == plan.objective
    assert mean.y[0] == plan.history[0].mean
    assert optimum.y[0] == solve(plan.depot).objective


def test_the_generations_before_the_rules_are_kept_are_shaded():
    curve = Curve([Generation(9, 9, 0)] * 4, [WithoutWish(best, 7.5) for best in (4, 6, 6, 5)], rule_breaking=2)
    chart = convergence.curve_chart([convergence.Run("Run", "ga", curve)], "without_wish", [])
    (shade,) = chart.layout.shapes
    assert shade.x1 == 2
    assert list(chart.data[0].y) == [4, 6, 6, 5]


def test_a_sweep_band_spans_the_seeds():
    runs = [Curve([Generation(best, 0, 0), Generation(best - 1, 0, 0)]) for best in (10, 12, 17)]
    band, line = convergence.sweep_chart({"mutation 0.1": runs}, "objective", []).data
    assert np.array(band.y) == pytest.approx([10, 9, 16, 17])
    assert np.array(line.y) == pytest.approx([12, 11])


@pytest.mark.parametrize("draw", [lambda plan, *rest: satisfaction.teams_heatmap(*rest), satisfaction.full_heatmap])
def test_a_partner_who_was_left_out_is_off_the_scale_in_a_colour_of_its_own(draw):
    depot = Depot.from_lists({"Ann": [], "Bob": []}, {"Cy": ["Ann"], "Di": ["Ann"]})
    plan = solve(depot)
    left_out, legend, scale = draw(plan, worst_first(plan, "steward"), "steward").data
    assert legend.name == "Not on their list"
    assert scale.y[0] == "Bob"
    assert np.isnan(scale.z[0]).all()
    assert (np.isnan(left_out.z) == ~np.isnan(scale.z)).all()


def test_a_method_keeps_its_colour_and_a_poor_mean_does_not_set_the_scale():
    ours = convergence.Run("A", "ga", Curve([Generation(120, 130, 1), Generation(101, 102, 0)]))
    papers = convergence.Run("B", "paper-ga", Curve([Generation(120, 130, 1), Generation(120, 900, 1)]))
    alone, beside = (
        convergence.curve_chart(runs, "objective", [Floor("Optimum", 100)]) for runs in ([ours], [papers, ours])
    )
    assert alone.data[0].line.color == beside.data[2].line.color != beside.data[0].line.color
    low, high = beside.layout.yaxis.range
    assert low < 100 < 120 < high < 140


@pytest.mark.parametrize("chiefs", [8, 40, 150])
def test_the_overview_holds_every_seat_on_one_screen(chiefs):
    plan = solve(random_depot(chiefs, 3 * chiefs))
    chart, anonymous = (satisfaction.overview_heatmap(worst_first(plan, None), None, names) for names in (True, False))
    assert np.count_nonzero(~np.isnan(chart.data[0].z)) == 3 * chiefs
    assert chart.layout.height < 500
    assert all(f"{name} with" in str(chart.data[0].hovertext) for name in plan.depot.stewards)
    assert not any(name in anonymous.to_json() for name in (f"{plan.depot.stewards[0]} ", f'"{plan.depot.chiefs[0]}"'))
