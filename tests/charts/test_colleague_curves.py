import pytest

from crewmatch.charts.convergence import Run, curves_chart
from crewmatch.model.plan import Curve, Generation, HeadCount


@pytest.mark.parametrize("method", ["wishes", "fair"])
def test_each_method_that_may_search_for_colleagues_can_draw_its_curve(method):
    history = [Generation(9, 12, 0.5), Generation(7, 8, 0.1)]
    curve = Curve(history=history, with_colleague=[HeadCount(2, 1.0), HeadCount(5, 4.5)])
    chart = curves_chart([Run("This run", method, curve)], lambda _: [])
    assert [2, 5] in [list(trace.y) for trace in chart.data]
